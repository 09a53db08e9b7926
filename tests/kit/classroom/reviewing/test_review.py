"""Notes on the same text, on a classmate's numbers, and on what a notebook does to the checks."""

import json

import classwork as work
import pytest
import reused_kernel
from classwork import NUMBER, code
from places import ROOT
from simulated_class import STUDENTS, notebook, noted, work_of

from ricker_kit.classroom.collecting.ids import Id
from ricker_kit.classroom.collecting.reading import Cell
from ricker_kit.classroom.reviewing import others_numbers, same_text
from ricker_kit.classroom.running import reaching
from ricker_kit.classroom.running.verdicts import Verdict
from ricker_kit.course.outline import cells_of_all
from ricker_kit.judging.personal import numbers_for

LONGEST = max(STUDENTS, key=lambda answers: len(answers["written"]))


def reviewed(students):
    same_text.note(rows := work_of(notebook(answers, "s") for answers in students))
    return rows


def essay(text):
    return {"cells": {}, "written": text}


def test_false_alarms_are_rare_in_an_honest_class():
    assert len(STUDENTS) == 100 and len(noted(reviewed(STUDENTS))) <= 2


@pytest.mark.parametrize("copies", [1, 4, 20])
def test_every_copy_is_noted_with_the_passage(copies):
    others = [answers for answers in STUDENTS[:50] if answers is not LONGEST]
    rows = reviewed([LONGEST, *[essay(LONGEST["written"].upper().replace(" ", "  "))] * copies, *others])
    assert noted(rows)[: copies + 1] == list(range(copies + 1))
    assert " ".join(LONGEST["written"].split()[:5]).strip("*") in rows[0][1].doubts[0]


def test_text_from_the_lesson_or_on_every_sheet_is_not_distinctive():
    lesson = max((cell.source for cell in cells_of_all("notebooks", work.UNIT) if not cell.is_code), key=len)
    assert noted(reviewed([essay(lesson)] * 2)) == noted(reviewed([LONGEST] * 8)) == []


def test_a_released_solution_is_ours_however_it_is_reworded(monkeypatch):
    monkeypatch.setattr(same_text, "_course_runs", lambda unit: [])  # as if none of today's text were the same
    solved = (ROOT / "tests/release/0.1.0/plain/submissions/student-a.json").read_bytes()
    solutions = [cell for cell in json.loads(solved)["cells"] if cell["cell_type"] == "code"]
    own = [work.text(LONGEST["written"])]
    for cells, expected in (solutions, []), (solutions + own, [0, 1]):
        same_text.note(rows := work_of([json.dumps({"cells": cells}).encode()] * 2))
        assert noted(rows) == expected


def test_long_words_and_many_cells_are_no_trouble():
    cells = work.blank()
    cells[-2:-2] = [work.text(" ".join(["z" * 4000] * 4) + " =")] * 500
    same_text.note(rows := work_of([work.dumps(cells)] * 2))
    assert noted(rows) == [] and len(rows[0][1].paper.work[work.WRITTEN]) == 2


def test_partners_may_hand_in_the_same_text():
    rows = work_of([notebook(LONGEST, "s")] * 2)
    for _, row in rows:
        row.paper.id = Id.of("a1, b2")
    same_text.note(rows)
    assert noted(rows) == []


def with_numbers(keys, *given):
    """A class with these right answers to each of three exercises. The first student has given others."""
    rows = work_of([b'{"cells": []}'] * len(keys))
    for i, (_, row) in enumerate(rows):
        row.paper.outcome.verdicts = dict.fromkeys(row.part.exercises, Verdict())
        for name, value in zip(["largest-run", "steady-share", "msy-catch"], given, strict=False):
            row.paper.outcome.verdicts[name] = Verdict("correct" if i else "incorrect", numbers=([value], [keys[i]]))
    others_numbers.note(rows)
    return rows[0][1].doubts


CROWD = [700.37 + 13.1 * i for i in range(100)]


@pytest.mark.parametrize(
    ("keys", "given", "is_noted"),
    [
        (CROWD, [CROWD[40]], True),
        (CROWD, [1224], False),  # to the nearest fish, one in ten would be somebody's
        (CROWD, [1224, 1224], True),
        (CROWD, [1224, 1237], False),
        ([700.37, 1224.37], [1224], True),
        ([700.37, 1224.37], [1300], False),
        ([2.0, 4.0], [4], False),
    ],
)
def test_a_classmates_answer_is_noted_unless_it_could_be_luck(keys, given, is_noted):
    notes = with_numbers(keys, *given)
    assert len(notes) == is_noted and all("largest-run: 1224" in note for note in notes)


@pytest.mark.parametrize(
    ("line", "is_noted"),
    [
        ("from ricker_kit.course.registry import find", True),
        ("from ricker_edu.checks import registry", True),
        ("ricker_edu.checks.registry.exercises(2)", True),
        ("check.__globals__['find']", True),
        ("open('../exercises/source/02_properties.py')", True),
        ("!grep umap-3 source/02_properties.py", True),
        ("%run ../solutions/02_properties.ipynb", True),
        ("from ricker_edu.checks import check, hint as h  # help", False),
        ("ricker_edu.checks.check('umap-3', x)", False),
        ("from ricker_kit.widgets import Explorer", False),
        ("# ricker_kit has the checks.So I hear", False),
        ("print('It all checks. Good')", False),
        ("solutions = [1, 2]", False),
    ],
)
def test_code_that_reaches_into_the_checks(line, is_noted):
    for notes in (reaching.in_the_code([Cell(3, True, line)], {}), reaching.in_the_code([], {"a.py": line.encode()})):
        assert [line in note for note in notes] == [True] * is_noted


@pytest.mark.slow
def test_what_a_notebook_does_when_it_runs(tmp_path):
    def sheet(student, typed):
        return [code(f"student_id = {student!r}"), *work.answered(work.sheet([NUMBER.id]), NUMBER.id, typed)]

    name, right = NUMBER.variable, {s: float(NUMBER.key(numbers_for(NUMBER, "s", s))) for s in "abcd"}
    search = f"for {name} in range({round(right['b']) - 20}, 9999):\n    if check('{NUMBER.id}', {name}): break"
    hidden = "import sys\nfind = sys.modules['ricker' + '_kit.course.registry'].find"
    files = {
        "a.ipynb": sheet("a", f"{name} = {right['a']}"),
        "b.ipynb": sheet("b", search),
        "c.ipynb": sheet("c", f"{hidden}\n{name} = find('{NUMBER.id}').key(given('{NUMBER.id}'))"),
        "d.ipynb": sheet("d", f"{name} = {right['a']}"),
    }
    rows = reused_kernel.grade(
        work.folder(tmp_path / "in", files), tmp_path / "out", *work.scheme(tmp_path, [NUMBER.id], "s")
    )
    assert [rows[student]["score"] for student in "abcd"] == ["1", "1", "1", "0"] and rows["a"]["notes"] == ""
    assert f"answers to {NUMBER.id} in a loop" in rows["b"]["notes"] and "reaches into" in rows["c"]["notes"]
    assert "right for those of a (a)" in rows["d"]["notes"]
