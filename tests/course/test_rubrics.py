"""A written question's rubric is in the solutions, and nowhere that a class can see."""

import pytest
from places import ROOT

from ricker_kit.course import outline
from ricker_kit.course.units import UNITS


@pytest.mark.parametrize("unit", UNITS)
def test_each_written_question_has_three_points_that_only_the_solutions_show(unit):
    sheet = outline.outline(unit)
    master = (ROOT / "exercises" / "source" / f"{unit}.md").read_text(encoding="utf-8")
    models = [cell.source for name in sheet.titles for cell in outline.cells_of("solutions", unit, name, "solution")]
    elsewhere = "\n".join([*sheet.lines, *models])
    assert sheet.written and "Rubric" not in elsewhere
    for question in sheet.written:
        points = outline.rubric(unit, question)
        assert len(points) == 3
        assert all(f"- {point}\n" in master and point not in elsewhere for point in points)


def test_there_is_no_rubric_for_an_exercise_or_without_the_solutions(tmp_path, monkeypatch):
    assert outline.rubric("02_properties", "umap-3") == ()
    monkeypatch.setattr(outline, "course_root", lambda: tmp_path)
    outline.forget()
    try:
        assert outline.rubric("02_properties", "full-river") == ()
    finally:
        outline.forget()


def test_a_point_may_run_over_two_lines():
    assert outline.rubric_points("Tick these.\n\n- One\n  and more.\n- Two.") == ("One and more.", "Two.")
