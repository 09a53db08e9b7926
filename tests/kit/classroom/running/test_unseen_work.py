"""Work that the check cannot have seen goes to the instructor. No notebook is run."""

import io

import classwork as work
import pytest
from classwork import NUMBER, PROOF, text
from PIL import Image

from ricker_kit.classroom.assignment import choose
from ricker_kit.classroom.collecting.ids import Supplied
from ricker_kit.classroom.collecting.inbox import Inbox
from ricker_kit.classroom.marking import gradebook
from ricker_kit.classroom.marking.hand_marks import Marks
from ricker_kit.classroom.reporting import pages
from ricker_kit.classroom.running.papers import Opener
from ricker_kit.classroom.running.verdicts import Outcome, Verdict

SET = choose([], [NUMBER.id, PROOF.id])
WRONG, RIGHT = Verdict("incorrect", answer="see below"), Verdict("correct")


def heard(tmp_path, cell, under, verdict, **beside):
    """The row and the marking page, if both exercises get this verdict."""
    cells = work.sheet([NUMBER.id, PROOF.id])
    cells.insert(work.place(cells, "answer", under) + 1 if under else len(cells), cell)
    with Inbox([work.folder(tmp_path / "in", {"a.ipynb": cells} | beside)]) as inbox:
        ((paper, _),) = Opener(inbox, SET, Supplied(), tmp_path).open(inbox.submissions[0])
    paper.hear(Outcome(dict.fromkeys([NUMBER.id, PROOF.id], verdict)))
    students = gradebook.make([paper], SET, Marks(tmp_path / "m.csv", tmp_path))
    return students[0].rows[0], b"".join(pages.written(students, SET)).decode()


@pytest.mark.parametrize(
    ("words", "under", "verdict", "undecided"),
    [
        ("By the series", PROOF.id, WRONG, [PROOF.id]),
        ("By the series", PROOF.id, RIGHT, []),
        ("By the series", NUMBER.id, WRONG, []),
        ("By the series, for 2.4:", None, Verdict(), [PROOF.id]),
        ("By the series, with r of 12.45", None, Verdict(), []),
    ],
)
def test_markdown_that_may_hold_the_answer(tmp_path, words, under, verdict, undecided):
    row, page = heard(tmp_path, text(words), under, verdict)
    assert (row.undecided, bool(row.reasons), words in page) == (undecided, bool(undecided), bool(undecided))


def test_a_formula_under_no_question_is_pointed_out_if_an_answer_is_missing(tmp_path):
    assert "under no question: `So $x = 2$`" in heard(tmp_path, text("So $x = 2$"), None, Verdict())[0].reasons[0]
    assert heard(tmp_path, text("So $x = 2$"), None, WRONG)[0].reasons == []


def test_a_photograph_beside_the_notebook_is_shown(tmp_path):
    Image.new("RGB", (9, 9)).save(photo := io.BytesIO(), "jpeg")
    row, page = heard(tmp_path, text("![](my%20proof.jpg)"), PROOF.id, Verdict(), **{"my proof.jpg": photo.getvalue()})
    assert row.paper.beside == ["my proof.jpg"] and '<img src="data:image/' in page
