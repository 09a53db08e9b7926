"""Rules for the whole test run. They are here, not in tests/, because they cover the notebooks too."""

import os
import platform
import sys
from collections import Counter
from pathlib import Path

import pytest
from ports import reserve_kernels_ports

SANITISE = Path(__file__).parent / "tests" / "nbval.cfg"
QUICK_UNITS = ("00_", "02_")  # whose notebooks --quick runs

# Each worker has one core, on which a second BLAS thread only spins. Kernels and commands inherit this.
for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
    os.environ.setdefault(name, "1")
# Containers often set this. The suite starts Python hundreds of times, and would compile the same files in each.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(SANITISE.parent / "unloaded"), os.getenv("PYTHONPATH")]))


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the tests marked slow, and most notebooks")


def pytest_configure(config):
    config.option.nbval_sanitize_with = str(SANITISE)
    config.option.loadscopereorder = False  # xdist would start with the files that have most tests
    reserve_kernels_ports()


def pytest_collection_modifyitems(config, items):
    """Start with the files that are wholly slow and end with the notebooks, so that the workers end together."""
    slow = Counter(item.path for item in items if item.get_closest_marker("slow"))
    if not config.option.file_or_dir:
        quick = {item.path for item in items if not item.get_closest_marker("slow")}
        items.sort(key=lambda item: (item.path.suffix == ".ipynb", item.path in quick, -slow[item.path], item.path))
    if config.option.quick:
        _keep(config, items, _is_quick)
    if platform.system() == "Windows":  # not by a skip, which would fail in CI
        _keep(config, items, lambda item: not item.get_closest_marker("unix"))


def _keep(config, items, wanted):
    config.hook.pytest_deselected(items=[item for item in items if not wanted(item)])
    items[:] = filter(wanted, items)


def _is_quick(item):
    if item.path.suffix == ".ipynb":
        return item.path.name.startswith(QUICK_UNITS)
    return not item.get_closest_marker("slow")


@pytest.hookimpl(tryfirst=True)
def pytest_xdist_auto_num_workers(config):
    """Three workers for the whole suite, since on two cores one is usually waiting. None for named files."""
    return 0 if config.option.file_or_dir else 3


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
