"""Which of a student's files counts, and what is flagged."""

import classwork as work
import pytest
from canvas_class import GOOD, POOR
from classwork import FULL

from ricker_kit.classroom.assignment import Assignment
from ricker_kit.classroom.collecting.authors import Author
from ricker_kit.classroom.collecting.ids import Id
from ricker_kit.classroom.marking import gradebook
from ricker_kit.classroom.marking.hand_marks import Marks
from ricker_kit.classroom.running.papers import Paper


def test_late_and_repeated_submissions_are_marked(graded):
    rows = work.table(graded / "out" / "grades.csv")
    assert list(rows[0])[:6] == ["student", "unit", "score", "max_score", "status", "file"]
    assert [[row[c] for c in ("student", "score", "status", "late", "repeated", "counted")] for row in rows] == [
        ["studenta (101)", str(FULL), "graded", "no", "no", "yes"],
        ["studenta (104)", str(FULL - 2), "graded", "no", "no", "yes"],
        ["studentb", str(FULL - 1), "graded", "yes", "no", "yes"],
        ["studentc", str(FULL), "graded", "no", "yes", "no"],
        ["studentc", str(FULL - 1), "needs review", "no", "yes", "yes"],
        ["studente", "0", "needs review", "no", "no", "no"],
    ]
    assert (rows[0]["unmarked"], rows[2]["unmarked"]) == ("1", "0")


def test_a_student_may_hand_in_a_zip(regrade, tmp_path):
    inner = work.zip_of(tmp_path / "inner.zip", {"my-work/a.ipynb": GOOD, "b.ipynb": POOR, "run.py": b""})
    assert regrade(files={"studenta_101_1_all.zip": inner.read_bytes()})["101"]["score"] == str(FULL)
    assert [path.name for path in (tmp_path / "out" / "feedback").iterdir()] == ["studenta-101.html"]


@pytest.mark.parametrize(("name", "flagged"), [("a", False), ("b", True), ("nobody", True)])
def test_a_loose_file_does_not_hide_a_shared_id(tmp_path, name, flagged):
    people = [(Author("a", "canvas", "1"), "x"), (Author("b", "canvas", "2"), "y"), (Author(name), "x")]
    papers = [Paper(f"{i}.ipynb", author, id=Id.of(typed)) for i, (author, typed) in enumerate(people)]
    students = gradebook.make(papers, Assignment(title="A", seed="s", units={}), Marks(tmp_path / "m.csv", tmp_path))
    shared = [row.paper.file for s in students for row in s.rows if "shared" in " ".join(row.reasons)]
    assert shared == ["0.ipynb", "2.ipynb"] * flagged
