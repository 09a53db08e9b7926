"""An answer on which the check is undecided goes to the instructor, and is never a silent zero."""

import html
import shutil

import classwork as work
import pytest
import reused_kernel
from classwork import FIRST, PROOF, UNIT, UNREADABLE

from ricker_kit.classroom.assignment import choose
from ricker_kit.classroom.collecting.authors import Author
from ricker_kit.classroom.marking import gradebook
from ricker_kit.classroom.marking.hand_marks import Marks
from ricker_kit.classroom.reporting import pages
from ricker_kit.classroom.running.papers import Paper
from ricker_kit.classroom.running.verdicts import Outcome, Verdict

IDS = (FIRST.id, PROOF.id)
DONE = work.completed(work.sheet(IDS))
WORKING = "\n".join(f"{UNREADABLE} # <b>line {i} ".ljust(400, "z") for i in range(20))
WRONG = "1 = 2\n2 = 3"


def proving(working, before=""):
    return work.answered(DONE, PROOF.id, f"{before}{PROOF.variable} = {working!r}")


CLASS = {
    "unread.ipynb": proving(WORKING),
    "after-an-error.ipynb": proving(UNREADABLE + " # \ud800", "1 / 0\n"),
    "mended.ipynb": [work.code(f"{PROOF.variable} = {UNREADABLE!r}"), *DONE],
    "wrong.ipynb": proving(WRONG),
    "only-checked.ipynb": [*proving(WRONG), work.code(f"check({PROOF.id!r}, {UNREADABLE!r})")],
}


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    top = tmp_path_factory.mktemp("undecided")
    reused_kernel.grade(work.folder(top / "in", CLASS), top / "out", *work.scheme(top, IDS))
    return top


def below_the_message(working):
    lines = str(PROOF.judge(working, PROOF.published())).split("\n")[1:]
    assert len(lines) >= 2
    return [line.partition("`")[0] for line in lines]


def test_who_needs_review(first):
    rows = work.rows(first / "out")
    assert {name: (row["score"], row["status"], row["unmarked"]) for name, row in rows.items()} == {
        "unread": ("1", "needs review", "1"),
        "after-an-error": ("1", "needs review", "1"),
        "mended": ("2", "graded", "0"),
        "wrong": ("1", "graded", "0"),
        "only-checked": ("1", "needs review", "0"),
    }
    assert f"{PROOF.id} is to be marked by hand, as the check could not read it" in rows["unread"]["notes"]
    assert "2 × left undecided" in (first / "out" / "report.html").read_text(encoding="utf-8")


def test_both_are_shown_the_working_and_the_reason(first):
    theirs, ours = work.page(first / "out", "unread"), (first / "out" / "written.html").read_text(encoding="utf-8")
    reason = PROOF.judge(WORKING, PROOF.published()).message.partition("`")[0]
    for page in (theirs, ours):
        assert WORKING in html.unescape(page) and reason in html.unescape(page) and "<b>" not in page
    assert "Awaits your instructor" in theirs and "Not right" not in theirs and "Model answer" not in theirs
    assert ours.count(f'data-question="{PROOF.id}"') == 2


def test_a_wrong_proofs_feedback_has_the_checks_lines(first):
    shown = html.unescape(work.page(first / "out", "wrong"))
    assert all(line in shown for line in below_the_message(WRONG)) and "Awaits" not in shown


@pytest.mark.parametrize("how", ["marks.csv", "--marks"])
@pytest.mark.parametrize(("mark", "score"), [("0.5", "1.5"), ("0", "1")])
def test_a_mark_settles_it(first, tmp_path, how, mark, score):
    out, options = shutil.copytree(first / "out", tmp_path / "out"), ["--assignment", first]
    if how == "marks.csv":
        work.enter(out, "unread", PROOF.id, mark=mark, comment="Half way")
    else:
        saved = f"unit,question,mark,comment,key\n2,{PROOF.id},{mark},Half way,{Author('unread').key}"
        options += ["--marks", work.folder(tmp_path, {"saved.csv": saved.encode()}) / "saved.csv"]
    row = work.grade(first / "in", out, *options)["unread"]
    assert (row["score"], row["by_hand"], row["status"], row["unmarked"]) == (score, mark, "graded", "0")
    shown = work.page(out, "unread")
    assert f"Marked by your instructor: {mark} of 1" in shown and "Half way" in shown and "Awaits" not in shown


SET = choose([], [PROOF.id], each=2)
STUCK = Verdict("incorrect", "A leap.", answer="a = b", lines="? 1 a = b: <i>true", undecided="could not follow")


def book(out, *verdicts, author=None):
    """One student's row that counts, given a file for each verdict, with the marks in `out`."""
    marks, author = Marks(out / "marks.csv", out), author or Author("a")
    papers = [Paper(f"{i}.ipynb", author, UNIT, outcome=Outcome({PROOF.id: v})) for i, v in enumerate(verdicts)]
    (student,) = gradebook.make(papers, SET, marks)
    marks.save()
    return student, student.counted[0], marks


def test_the_mark_on_each_line_is_shown_to_both(tmp_path):
    student, row, _ = book(tmp_path, STUCK)
    assert "could not follow it" in row.reasons[0]
    for page in (pages.feedback(student, SET), b"".join(pages.written([student], SET))):
        assert b"? 1 a = b: &lt;i&gt;true" in page


@pytest.mark.parametrize(
    ("later", "score", "changed", "unclaimed"),
    [
        (Verdict("incorrect", answer="a = b"), 1.5, False, []),  # a new check refuses the same working
        (Verdict("incorrect", answer="a = c", undecided="could not follow"), 1.5, True, []),
        (Verdict("correct", answer="a = b"), 2, False, [f"a ({PROOF.id})"]),
    ],
)
def test_the_mark_stands_unless_the_check_passes_the_answer(tmp_path, later, score, changed, unclaimed):
    book(tmp_path, STUCK)
    work.enter(tmp_path, "a", PROOF.id, mark="1.5")
    _, row, marks = book(tmp_path, later)
    assert (row.score, "changed since" in " ".join(row.reasons), marks.unclaimed()) == (score, changed, unclaimed)


def test_of_two_equal_files_the_one_that_may_earn_more_counts(tmp_path):
    _, row, _ = book(tmp_path, Verdict(), STUCK, author=Author("a", "moodle", "1"))
    assert (row.paper.file, row.unmarked) == ("1.ipynb", [PROOF.id])


def test_an_earlier_upload_that_may_earn_more_is_pointed_out(tmp_path):
    papers = [
        Paper(f"{i}.ipynb", Author("a", "canvas", "1", upload=i), UNIT, outcome=Outcome({PROOF.id: verdict}))
        for i, verdict in enumerate([STUCK, Verdict()], 1)
    ]
    (student,) = gradebook.make(papers, SET, Marks(tmp_path / "marks.csv", tmp_path))
    assert student.counted[0].reasons == ["1.ipynb was not counted, but may score more if it is marked by hand."]
