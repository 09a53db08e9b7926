"""What macOS does to grading, brought about on any Unix: few open files, and a psutil that fails."""

import subprocess
import sys

import classwork as work
import psutil
import pytest

from ricker_kit.classroom.running import open_files

pytestmark = pytest.mark.slow

DONE = work.from_key(work.sheet(), None, "")
LIMITED = """
import resource, sys
from ricker_edu.cli import main
resource.setrlimit(resource.RLIMIT_NOFILE, (int(sys.argv[1]), int(sys.argv[2])))
sys.exit(main(sys.argv[3:]))
"""


def grade_within(soft, hard, folder):
    files = {f"s{n}.ipynb": [*DONE, work.code(f"n = {n}")] for n in range(3)}
    words = [soft, hard, "grade", work.folder(folder / "in", files), "--out", folder / "out", "--jobs", 3]
    command = [sys.executable, "-c", LIMITED, *map(str, [*words, *work.scheme(folder / "set")])]
    return subprocess.run(command, capture_output=True, text=True, timeout=240)


if sys.platform != "win32":  # which has no such limit
    import resource

    @pytest.mark.parametrize(("soft", "hard"), [(30, 1024), (90, 90)], ids=["raised", "one job at a time"])
    def test_a_class_is_graded_with_few_open_files(soft, hard, tmp_path):
        done = grade_within(soft, hard, tmp_path)
        assert done.returncode == 0, done.stderr
        assert [float(row["score"]) for row in work.rows(tmp_path / "out").values()] == [work.FULL] * 3

    def test_too_few_open_files_are_explained(tmp_path):
        done = grade_within(40, 40, tmp_path)
        assert done.returncode == 1 and "allows only 40" in done.stderr and "Traceback" not in done.stderr

    def test_a_ceiling_that_is_not_reported_is_found(monkeypatch):
        limits = [256, resource.RLIM_INFINITY]

        def as_macos(_, wanted):
            if wanted[0] > 1000:
                raise ValueError("current limit exceeds maximum limit")
            limits[:] = wanted

        monkeypatch.setattr(resource, "getrlimit", lambda _: tuple(limits))
        monkeypatch.setattr(resource, "setrlimit", as_macos)
        monkeypatch.setattr(psutil.Process, "num_fds", lambda _: 8)
        assert open_files.jobs_that_fit(2) == 2 and limits[0] == 256
        assert open_files.jobs_that_fit(100) == 29 and limits == [984, resource.RLIM_INFINITY]


def test_a_process_whose_environment_cannot_be_read_costs_no_marks(tmp_path, monkeypatch):
    asked = []

    def environ(process):
        asked.append(process)
        raise SystemError("<built-in function proc_environ> returned a result with an exception set")

    monkeypatch.setattr(psutil.Process, "environ", environ)
    record = work.code(f"import os, pathlib\npathlib.Path({str(tmp_path / 'pid')!r}).write_text(str(os.getpid()))")
    inbox = work.folder(tmp_path / "in", {"a.ipynb": [*DONE, record]})
    rows = work.grade(inbox, tmp_path / "out", *work.scheme(tmp_path / "set"))
    kernel = int((tmp_path / "pid").read_text())
    assert kernel in [process.pid for process in asked] and not psutil.pid_exists(kernel)
    assert float(rows["a"]["score"]) == work.FULL
