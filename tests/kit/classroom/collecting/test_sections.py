"""What a student added, and under which question."""

import base64
import io

import classwork as work
import pytest
from classwork import NUMBER, PROOF, UNIT, WRITTEN, code, text
from PIL import Image

from ricker_kit.classroom.assigning import handout
from ricker_kit.classroom.assignment import Assignment, Part
from ricker_kit.classroom.collecting import pictures, reading, sections
from ricker_kit.classroom.collecting.ids import Id, typed_ids
from ricker_kit.course.outline import outline
from ricker_kit.course.units import UNITS


def cells_of(cells):
    return reading.read_cells(work.dumps(cells))


def added(cells, unit=UNIT):
    found = sections.work_by_question(cells_of(cells), unit)
    return {name: sections.own_text(pieces) for name, pieces in found.items()}


def below(name, *more):
    cells = work.blank()
    i = work.place(cells, "answer", name) + 1
    return [*cells[:i], *more, *cells[i:]]


@pytest.mark.parametrize("unit", UNITS)
def test_a_sheet_as_it_is_handed_out_has_no_work_on_it(unit):
    part = Part(dict.fromkeys(outline(unit).blanks, 2), dict.fromkeys(outline(unit).written, 3))
    given = handout.notebooks(Assignment(title="A", seed="s", units={unit: part}))[f"exercises/{unit}.ipynb"]
    found = sections.work_by_question(reading.read_cells(given), unit)
    assert set(found) <= {sections.ELSEWHERE} and not sections.stray(found, unit)
    assert added(work.blank(unit), unit) == added(work.blank(unit)[::-1], unit) == {}


def test_only_markdown_outside_the_written_questions_is_stray():
    cells = [*work.with_essay(work.blank(), "In its place."), text("Crowding."), code("x = 1")]
    assert sections.own_text(sections.stray(sections.work_by_question(cells_of(cells), UNIT), UNIT)) == "Crowding."


@pytest.mark.parametrize("how", ["in place", "beside the prompt", "no label", "new cells", "moved", "in the question"])
def test_a_written_answer_is_found_wherever_it_was_typed(how):
    cells, essay = work.blank(), "Too many spawners compete.\n\nSo the catch falls."
    i = work.place(cells, "written", WRITTEN)
    if how == "in place":
        cells = work.with_essay(cells, essay)
    elif how == "beside the prompt":
        cells[i]["source"] += essay
    elif how == "no label":
        cells[i] = text(essay)
    elif how == "new cells":
        cells[i + 1 : i + 1] = [text(essay.split("\n\n")[0]), code(essay.split("\n\n")[1])]
    elif how == "moved":
        cells = work.with_essay(work.completed(), essay)[::-1]
    else:
        cells[i - 1]["source"] += f"\n\n{essay}"
    assert added(cells)[WRITTEN] == essay


@pytest.mark.parametrize(
    "cell",
    [
        text("It is 742."),
        text("$$742$$"),
        text("![](attachment:a.png)"),
        code("# 742, I think"),
        code("biggest = 742"),
        code("P / r * np.exp(r - 1)"),
        code('check("largest-run", 742)'),
        text("742") | {"cell_type": "raw"},
    ],
)
def test_whatever_is_added_under_an_exercise_is_its_work(cell):
    assert added(below(NUMBER.id, cell)) == {NUMBER.id: cell["source"]}


def test_an_answer_typed_into_the_question_is_its_work():
    cells = work.blank()
    cells[work.place(cells, "question", PROOF.id)]["source"] += "\n\nBy the series."
    assert added(cells) == {PROOF.id: "By the series."}


@pytest.mark.parametrize("typed", ["LargestRun = 742", "# Exercise 2.3\nx = 742", 'check("2.3", 742)'])
@pytest.mark.parametrize("kind", [code, text])
def test_a_cell_that_names_its_exercise_may_stand_anywhere(typed, kind):
    assert list(added([*work.blank(), kind(typed)])) == [NUMBER.id]


@pytest.mark.parametrize(
    "typed",
    ['hint("largest-run")', 'hint("largest-run", "steps")', "practice(2)", 'q = given("largest-run")', "x = ..."],
)
def test_asking_for_help_is_no_work(typed):
    assert added(below(NUMBER.id, code(typed))) == {}


def test_work_on_a_joined_sheet_stays_with_its_own_unit():
    other = work.with_essay(work.blank("04_chaos"), "Too steep.")
    assert sections.work_by_question(cells_of([*work.blank(), *other]), UNIT, [UNIT, "04_chaos"]) == {}


def test_a_formula_keeps_the_lines_that_the_sheet_has_too():
    (piece,) = sections.work_by_question(cells_of(below(PROOF.id, text("$$\nx < y\n$$"))), UNIT)[PROOF.id]
    assert (piece.text, piece.own) == ("$$\nx < y\n$$", "x < y")


@pytest.mark.parametrize(
    ("source", "ids"),
    [
        ('student_id = " AB 123 "  # me', [Id("ab123", ("ab123",))]),
        ("student_id=4821", [Id("4821", ("4821",))]),
        ('student_id = ""\nsign_in("ab1", seed="s")', [Id("ab1", ("ab1",))]),
        ('# student_id = "example"\nstudent_id = "..."', []),
        ("student_id = 'a'\nstudent_id = 'A'\nstudent_id = 'b'", [Id("a", ("a",)), Id("b", ("b",))]),
        ('student_id = "CS/21/004"', [Id("cs/21/004", ("cs/21/004",))]),
        ('student_id = "b2, A1"', [Id("b2,a1", ("a1", "b2"))]),
        ('student_id = "a1 and b2 & c3"', [Id("a1andb2&c3", ("a1", "b2", "c3"))]),
        ('student_id = ["a1", "b2"]', [Id("['a1','b2']", ("a1", "b2"))]),
        ("student_id = 11, 12", [Id("(11,12)", ("11", "12"))]),
    ],
)
def test_the_typed_id(source, ids):
    assert typed_ids(cells_of([code(source)])) == ids


def encoded(colour, size=(40, 30), kind="png"):
    Image.new("RGB", size, colour).save(file := io.BytesIO(), kind)
    return base64.b64encode(file.getvalue()).decode()


def test_each_pasted_picture_is_kept_under_a_link_of_its_own(tmp_path):
    def attached(name, link, data, kind="image/png"):
        return text(f"![](attachment:{link})") | {"attachments": {name: {kind: data}}}

    cells = cells_of(
        [
            attached("image.png", "image.png", encoded("red")),
            attached("image.png", "image.png", [encoded("blue")]),
            attached("my (1).jpg", "my%20%281%29.jpg", encoded("black", (4000, 3000), "jpeg"), "image/jpeg"),
            text(f"![](data:image/png;base64,{encoded('lime', (900, 900), 'bmp')})"),
            attached("a.png", "a.png", base64.b64encode(b"<svg onload='x()'/>").decode()),
            attached("b.svg", "b.svg", "<svg/>", "image/svg+xml"),
        ]
    )
    kept = pictures.keep(cells, tmp_path, {})
    shown = [Image.open(kept[cell.text[4:-1]]) for cell in cells[:4]]
    assert [image.getpixel((0, 0)) for image in shown] == [(255, 0, 0), (0, 0, 255), (0, 0, 0), (0, 255, 0)]
    assert shown[2].size == (1600, 1200) and len(kept) == 4
