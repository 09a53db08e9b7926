"""Made-up submissions, built from the course's real notebooks so that they follow any change of wording."""

import copy
import csv
import json
import zipfile

from ricker_edu.cli import main
from ricker_kit.classroom.assigning.answer_key import as_python
from ricker_kit.classroom.assignment import choose
from ricker_kit.course.masters import ANSWER_PROMPT
from ricker_kit.course.outline import outline, published, worked_code
from ricker_kit.course.registry import find, unit_of
from ricker_kit.course.sheet_cells import stub_of
from ricker_kit.judging.personal import numbers_for

UNIT = "02_properties"
QUICK = ("umap-3", "largest-run", "newton-method", "msy-catch", "steady-share")  # what most tests set: no proof
FULL = len(QUICK)
FIRST, NUMBER, FUNCTION = map(find, QUICK[:3])
PROOF, UNREADABLE = find("umap-4"), "x = ) ("
WRITTEN = outline(UNIT).written[0]


def code(source):
    return {"cell_type": "code", "source": source, "metadata": {}, "outputs": [], "execution_count": None}


def text(source):
    return {"cell_type": "markdown", "source": source, "metadata": {}}


def read(path):
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return [cell | {"source": "".join(cell["source"])} for cell in cells]


def tag(cell):
    ours = cell["metadata"].get("ricker_edu", {})
    return ours.get("role"), ours.get("exercise")


def place(cells, role, name=None):
    return next(i for i, cell in enumerate(cells) if tag(cell) == (role, name))


def blank(unit=UNIT):
    return read(published("exercises", unit))


def sheet(ids=QUICK):
    """The blank sheet, with only these exercises and the written question."""
    return [cell for cell in blank() if tag(cell)[1] in (None, WRITTEN, *ids)]


def scheme(path, ids=QUICK, seed=None, written=0):
    """Write the assignment file for such a sheet, and return the options that give it to `grade`."""
    assignment = choose([], [*ids, WRITTEN], each_written=written, title="Week 1", seed=seed)
    return "--assignment", folder(path, {"assignment.json": assignment.to_json().encode()})


def solutions(unit=UNIT):
    return read(published("solutions", unit))


def completed(handout=None, unit=UNIT):
    """The exercises, with the code of the worked solutions typed into the answer cells."""
    cells, solved = copy.deepcopy(handout or sheet()), solutions(unit)
    for cell in cells:
        role, name = tag(cell)
        if role == "answer":
            parts = [c["source"] for c in solved if tag(c) == ("solution", name) and c["cell_type"] == "code"]
            cell["source"] = "\n".join(parts)
    return cells


def answered(cells, name, source):
    cells = copy.deepcopy(cells)
    cells[place(cells, "answer", name)]["source"] = source
    return cells


def inserted(cells, *sources):
    """With more cells, just after the first exercise's answer."""
    i = place(cells, "answer", FIRST.id) + 1
    return [*cells[:i], *map(code, sources), *cells[i:]]


def with_essay(cells, essay):
    return [cell | {"source": cell["source"].replace(ANSWER_PROMPT, essay)} for cell in cells]


def signed(cells, student):
    return [c | {"source": c["source"].replace('student_id = ""', f"student_id = {student!r}")} for c in cells]


def worked(name):
    return worked_code(unit_of(find(name)), name)


def from_key(cells, seed, student):
    """With the answers in this student's printed key."""
    for name in [tag(cell)[1] for cell in cells if tag(cell)[0] == "answer"]:
        exercise = find(name)
        key = exercise.key(numbers_for(exercise, seed, student))
        cell = cells[place(cells, "answer", name)]["source"]
        typed = worked(name) if callable(key) else f"{exercise.variable} = {as_python(key)}"
        cells = answered(cells, name, cell.replace(stub_of(exercise, cell), typed))
    return cells


def slipped(cells, exercise=NUMBER, slip=0):
    value = exercise.kind.value(exercise.slips[slip].answer, exercise.published())
    return answered(cells, exercise.id, f"{exercise.variable} = {as_python(value)}")


def dumps(cells, **more):
    return json.dumps({"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 4, **more}).encode()


def folder(path, files):
    for name, content in files.items():
        (path / name).parent.mkdir(parents=True, exist_ok=True)
        (path / name).write_bytes(content if isinstance(content, bytes) else dumps(content))
    return path


def zip_of(path, files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content if isinstance(content, bytes) else dumps(content))
    return path


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def assign(out, *options):
    """The folder of the bundle."""
    assert run("assign", "--out", out, "--title", "Set", *options) == 0
    return out / "set"


def run(*words):
    return main([str(word) for word in words])


def grade(source, out, *options):
    assert run("grade", source, "--out", out, *options) == 0
    return rows(out)


def rows(out):
    """The rows of grades.csv, by file name without its ending."""
    return {row["file"].removesuffix(".ipynb"): row for row in table(out / "grades.csv")}


def page(out, student):
    (path,) = (path for path in out.glob("feedback/*.html") if path.stem.rpartition("-")[0] == student)
    return path.read_text(encoding="utf-8")


def enter(out, student, question, **cells):
    """Type into marks.csv."""
    marks = table(out / "marks.csv")
    (row,) = (row for row in marks if (row["student"], row["question"]) == (student, question))
    row.update(cells)
    with (out / "marks.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(row))
        writer.writeheader()
        writer.writerows(marks)
