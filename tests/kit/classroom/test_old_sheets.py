"""Sheets of a past release, graded after their questions have changed."""

from types import SimpleNamespace

import pytest

from ricker_kit.classroom.assignment import choose
from ricker_kit.classroom.collecting.reading import Cell, edition
from ricker_kit.classroom.collecting.sections import own_text, work_by_question
from ricker_kit.classroom.grading import _as_handed_in
from ricker_kit.classroom.handed_out import is_untouched
from ricker_kit.course.outline import outline
from ricker_kit.course.registry import find
from ricker_kit.course.sheet_cells import with_own_numbers


def test_a_question_that_has_been_reworded_is_not_taken_for_an_answer():
    old = "Write one equation on each line, using `S`, `C(S)`, `C'(S)`, `f(S)` and `f'(S)`."
    old += " There is no need to write $f$ out."
    assert old not in outline("02_properties").lines
    cells = [Cell(1, False, f"## Exercise umap-5: Title\n\n{old}"), Cell(2, False, "My own words.")]
    assert own_text(work_by_question(cells, "02_properties")["umap-5"]) == "My own words."


@pytest.mark.parametrize(("question", "asked"), [("chaos-or-noise", 1), ("own-experiments", 2)])
def test_a_sheet_is_not_marked_on_a_written_question_that_is_newer(question, asked):
    cells = [Cell(1, False, f"## Written question {question}: Title")]
    paper = SimpleNamespace(unit="05_simulation", edition=edition(cells, "05_simulation"))
    assert len(_as_handed_in(choose(["05_simulation"]), [paper]).units["05_simulation"].written) == asked


def test_a_blank_cell_of_any_release_is_known_for_one():
    new, exercise = outline("02_properties").blanks["largest-run"], find("largest-run")
    for cell in "def newton(g, slope, x, steps):\n    return ...", new, with_own_numbers(exercise, new):
        assert is_untouched(cell, "02_properties")
        assert not is_untouched(cell.replace("...", "7  # ..."), "02_properties")
