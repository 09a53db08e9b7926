"""The suite can fail: on a wrong answer, on a changed output, and on a skip in CI."""

import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output
from places import ROOT

pytestmark = pytest.mark.slow
SKIPS = """
import os, pytest
def test_data(agency_data): pass
def test_other(): pytest.skip("no browser")
@pytest.mark.skip(reason="marked")
def test_marked(): pass
@pytest.mark.slow
def test_not_strict(): assert "RICKER_EDU_STRICT" not in os.environ
"""


def outcomes(folder, *paths, **env):
    """Run pytest with this project's settings on other files. Returns each test's outcome, by name."""
    for name in ("pyproject.toml", "conftest.py", "tests/conftest.py", "tests/nbval.cfg", "tests/ports.py"):
        (folder / name).parent.mkdir(exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    command = [sys.executable, "-m", "pytest", "-v", "--continue-on-collection-errors", *paths]
    env = os.environ | {"CI": "", "RICKER_EDU_NO_AGENCY_DATA": "", "PYTEST_ADDOPTS": ""} | env
    said = subprocess.run(command, cwd=folder, env=env, capture_output=True, errors="replace").stdout
    found = dict(re.findall(r"::(Cell \d|test_\w+) ([A-Z]+)", said))
    return found | {"module": "ERROR"} if "ERROR collecting" in said else found


def test_nbval_fails_on_wrong_answers_and_changed_words_but_not_on_picture_bytes(tmp_path):
    def picture(base64, alt):
        html = '<img src="data:image/png;base64,{}" alt="{}">'
        saved = new_output("display_data", {"text/html": html.format("AAAA", "a hump")})
        source = f"display({{'text/html': {html.format(base64, alt)!r}}}, raw=True)"
        return new_code_cell(source, execution_count=1, outputs=[saved])

    # These have no saved output to differ from, so only the check itself can fail them.
    answers = ['"e^(r(1 - N/P)) (1 - rN/P)"', '"e^(r(1 - N/P))"', "..."]
    cells = [new_code_cell(f'from ricker_edu import check\ncheck("umap-3", {answer})') for answer in answers]
    cells += [picture("B+/9==", "a hump"), picture("AAAA", "a dip")]
    nbformat.write(new_notebook(cells=cells), tmp_path / "sheet.ipynb")
    (tmp_path / "test_after.py").write_text(SKIPS, encoding="utf-8")
    found = outcomes(tmp_path, "sheet.ipynb", "test_after.py::test_not_strict")
    assert list(found.values()) == ["PASSED", "FAILED", "FAILED", "PASSED", "FAILED", "PASSED"]


def test_a_skip_fails_in_ci_unless_it_is_for_agency_data_and_excused(tmp_path):
    project = tmp_path / "project"
    (project / "tests").mkdir(parents=True)
    (project / "tests" / "test_skips.py").write_text(SKIPS, encoding="utf-8")
    (project / "tests" / "test_whole.py").write_text("import pytest\npytest.importorskip('absent')", encoding="utf-8")
    lenient = dict.fromkeys(("test_data", "test_other", "test_marked"), "SKIPPED") | {"test_not_strict": "PASSED"}
    strict = lenient | {"test_data": "ERROR", "test_other": "FAILED", "test_marked": "ERROR", "module": "ERROR"}
    assert outcomes(project, "tests") == lenient
    assert outcomes(project, "tests", CI="true") == strict
    assert outcomes(project, "tests", CI="true", RICKER_EDU_NO_AGENCY_DATA="1") == strict | {"test_data": "SKIPPED"}


def test_quick_leaves_out_slow_tests_and_most_notebooks(tmp_path):
    tests = "import pytest\ndef test_fast(): pass\n@pytest.mark.slow\ndef test_slow(): pass"
    (tmp_path / "test_both.py").write_text(tests, encoding="utf-8")
    for name, count in (("00_first.ipynb", 1), ("05_later.ipynb", 2)):
        nbformat.write(new_notebook(cells=[new_code_cell("pass") for _ in range(count)]), tmp_path / name)
    assert outcomes(tmp_path, ".", "--quick") == {"Cell 0": "PASSED", "test_fast": "PASSED"}


@pytest.mark.parametrize(("system", "run"), [("Windows", ["test_any"]), ("Darwin", ["test_any", "test_unix"])])
def test_only_windows_leaves_out_the_tests_for_unix_and_ci_allows_it(tmp_path, system, run):
    tests = f"import platform, pytest\nplatform.system = lambda: {system!r}\n"
    tests += "def test_any(): pass\n@pytest.mark.unix\ndef test_unix(): pass"
    (tmp_path / "test_both.py").write_text(tests, encoding="utf-8")
    assert outcomes(tmp_path, ".", CI="true") == dict.fromkeys(run, "PASSED")
