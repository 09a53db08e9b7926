"""Which of the files handed in beside a notebook are put beside it."""

import io

import classwork as work
import pytest
from classwork import FULL, FUNCTION, code

from ricker_kit.classroom.assignment import choose
from ricker_kit.classroom.collecting.ids import Supplied
from ricker_kit.classroom.collecting.inbox import Inbox
from ricker_kit.classroom.running.papers import Opener

USES = [*work.blank(), code("import numpy, random, ricker_edu\nfrom tools import f\nopen('data/runs.csv')")]


def packed(files):
    return work.zip_of(io.BytesIO(), files).getvalue()


def opened(tmp_path, files):
    with Inbox([work.zip_of(tmp_path / "in.zip", files)]) as inbox:
        opener = Opener(inbox, choose([work.UNIT]), Supplied(), None)
        return next(item for one in inbox.submissions for item in opener.open(one) if item[1])


@pytest.mark.parametrize(
    "files",
    [
        {"a/x.ipynb": USES, "a/tools.py": b"1", "b/tools.py": b"2", "b/y.ipynb": b""},
        {"x.ipynb": USES, "tools.py": b"1", "unused.py": b"2"},
        {"a_1_7_x.ipynb": USES, "a_1_8_tools.py": b"1", "b_2_9_tools.py": b"2"},
        {"A_1_assignsubmission_file/x.ipynb": USES, "A_1_assignsubmission_file/tools.py": b"1"},
        {"A_1_assignsubmission_file_x.ipynb": USES, "A_1_assignsubmission_file_tools.py": b"1"},
        {"a_1_7_all.zip": packed({"w/x.ipynb": USES, "w/tools.py": b"1", "elsewhere/tools.py": b"2"})},
        {"a_1_7_all.zip": packed({"w/x.ipynb": USES}), "a_1_8_tools.py": b"1"},
        {"a_1_7_x.ipynb": USES, "a_1_8_tools-1.py": b"1"},
    ],
)
def test_a_students_own_module_is_found(tmp_path, files):
    paper, job = opened(tmp_path, files)
    assert (job.files, paper.outcome.notes) == ({"tools.py": b"1"}, [])


def test_packages_data_and_what_they_import_come_too(tmp_path):
    wanted = {"tools/__init__.py": b"import more", "more.py": b"", "data/runs.csv": b"1"}
    unwanted = dict.fromkeys(["numpy.py", "random.py", "ricker_edu/__init__.py", "../runs.csv", "C:/runs.csv"], b"")
    assert opened(tmp_path, {"a_1_7_all.zip": packed({"x.ipynb": USES} | wanted | unwanted)})[1].files == wanted


def test_a_file_that_may_be_anybodys_is_used_and_noted(tmp_path):
    paper, job = opened(tmp_path, {"x.ipynb": USES, "y.ipynb": USES, "tools.py": b"1"})
    assert job.files == {"tools.py": b"1"} and "among several students" in paper.outcome.notes[0]


@pytest.mark.slow
def test_a_change_to_the_module_alone_runs_the_notebook_again(tmp_path):
    cells = work.answered(work.completed(), FUNCTION.id, f"from tools import {FUNCTION.variable}")
    right = next(cell["source"] for cell in work.completed() if work.tag(cell) == ("answer", FUNCTION.id))
    for module, scores_all in ((f"def {FUNCTION.variable}(*given): return 0", False), (right.split("\n\n\n")[0], True)):
        source = work.folder(tmp_path / "in", {"a/x.ipynb": cells, "a/tools.py": module.encode()})
        rows = work.grade(source, tmp_path / "out", *work.scheme(tmp_path))
        assert list(rows) == ["a/x"] and (rows["a/x"]["score"] == str(FULL)) == scores_all
