"""Rules for the whole test run. They are here, not in tests/, because they cover the notebooks too."""

import os
from pathlib import Path

import pytest

SANITISE = Path(__file__).parent / "tests" / "nbval.cfg"


def pytest_configure(config):
    config.option.nbval_sanitize_with = str(SANITISE)


@pytest.hookimpl(tryfirst=True)
def pytest_xdist_auto_num_workers(config):
    """Two workers for the whole suite, and none for named files."""
    return 0 if config.option.file_or_dir else 2


@pytest.hookimpl(wrapper=True)
def pytest_runtest_setup(item):
    """nbval starts a notebook's kernel here. In it, a wrong answer raises and an explorer is a still picture."""
    with pytest.MonkeyPatch.context() as patch:
        if item.path.suffix == ".ipynb":
            patch.setenv("RICKER_EDU_STRICT", "1")
            patch.setenv("RICKER_EDU_STILL", "1")
            patch.setenv("RICKER_EDU_CACHE", str(SANITISE.parent / "no-downloads"))  # saved pages show the simulation
        return (yield)


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport(item, call):
    return _no_skips_in_ci((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report(collector):
    return _no_skips_in_ci((yield))


def _no_skips_in_ci(report):
    """With CI=true a skip fails. RICKER_EDU_NO_AGENCY_DATA=1 excuses the `agency_data` fixture's, and no other."""
    if report.skipped and not hasattr(report, "wasxfail") and os.environ.get("CI") == "true":
        reason = report.longrepr[-1]
        excused = os.environ.get("RICKER_EDU_NO_AGENCY_DATA") == "1" and "needs agency data files" in reason
        if not excused:
            report.outcome, report.longrepr = "failed", f"Nothing may be skipped when CI=true. {reason}"
    return report
