"""The rules for what students read: a unit's questions, its size, and its three notebooks."""

import io
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any
from unittest.mock import patch

import nbformat
from nbformat import NotebookNode

from ...declare import Exercise, Number, Proof
from .. import colab, masters
from ..build import master
from ..outline import rubric_points
from ..registry import declared, every_exercise
from ..units import UNITS
from .errors import stops_with
from .python import python_faults
from .tutoring import lesson_faults

WIDEST = 102  # characters of code, which is what JupyterLab shows in a window of 1,000 pixels
WORDS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def master_faults(root: Path, unit: str) -> list[str]:
    """Every rule that a unit's two masters break."""
    _, sections, faults = masters.read_questions(master(root, "exercises", unit))
    checks = {exercise.id: exercise for exercise in declared(unit)}
    for section in sections:
        if exercise := checks.get(section.id):
            faults += [f"{exercise.id}: {fault}" for fault in (*_question(section, exercise), *_names(exercise, unit))]
        faults += [f"{section.id}: {fault}" for fault in _rubric(section)]
    if unit != next(iter(UNITS)):  # the first only shows the ropes
        faults += [f"{unit}: {fault}" for fault in _size(sections, declared(unit), master(root, "notebooks", unit))]
        faults += [f"{unit}: {fault}" for fault in lesson_faults(root, unit)]
    return [*faults, *python_faults(root, unit)]


def _question(section: masters.Section, exercise: Exercise) -> Iterator[str]:
    sources, kind = [cell.source.strip() for cell in section.question], exercise.kind
    if isinstance(kind, Number) and (wordings := _precision(kind)):
        text = " ".join(" ".join(sources).lower().split())
        if not any(wording in text for wording in wordings):
            yield f'Its question must state the precision that its check asks for, with the words "{wordings[0]}".'
    given = f'given("{exercise.id}")'
    if exercise.numbers and given not in sources:
        yield f"Its question must show its numbers. Add a `python` cell that holds only `{given}`."
    if given in sources and not exercise.numbers:
        yield f"Its question has `{given}`, but its check has no `numbers`. Declare them, or take that cell out."


def _rubric(section: masters.Section) -> Iterator[str]:
    count = len(set(rubric_points("\n".join(cell.source for cell in section.rubric))))
    if section.checked and section.rubric:
        yield f"Its check marks it, so take out its '{masters.RUBRIC}'."
    elif not section.checked and count != 3:
        yield f"After its solution it needs '{masters.RUBRIC}', with 3 points that each begin '- '. It has {count}."


def _precision(kind: Number) -> list[str]:
    """The ways of saying how precise an answer must be, if it need not be exact."""
    for count, what in ((kind.decimals, "decimal place"), (kind.figures, "significant figure")):
        if count is not None:
            counts = [*WORDS[count : count + 1], count]
            return [f"{n} {what}{'s' * (count > 1)}" for n in counts] if count > 0 else ["nearest"]
    return ["within"] * (kind.within is not None)


def _names(exercise: Exercise, unit: str) -> Iterator[str]:
    for other in (other for other in every_exercise() if other is not exercise):
        if other.id == exercise.id and other not in declared(unit):
            yield "Another unit has an exercise with that id. Give the newer one another."
        elif other.id != exercise.id and other.variable == exercise.variable:
            yield f"{other.id} keeps its answer in `{other.variable}` too. Give the newer one another variable."


def _size(sections: Sequence[masters.Section], checks: Sequence[Exercise], lesson: Path) -> Iterator[str]:
    if len(checks) < 7:
        yield f"A unit needs at least 7 checked exercises, and this has {len(checks)}."
    if (varying := sum(exercise.vary is not None for exercise in checks)) < 3:
        yield f"A unit needs at least 3 exercises with personal numbers, and this has {varying}. Give more a `vary`."
    if not any(isinstance(exercise.kind, Proof) for exercise in checks):
        yield "A unit needs at least one `Proof`."
    if not 1 <= (written := sum(not section.checked for section in sections)) <= 2:
        yield f"A unit needs 1 or 2 written questions, and this has {written}."
    words = len(re.sub(r"\$\$.*?\$\$", "", _prose(masters.lesson(lesson)), flags=re.S).split())
    if not 1400 <= words <= 2600:
        yield f"To fill one class, a lesson needs from 1400 to 2600 words, and this has {words}."


def _prose(notebook: NotebookNode) -> str:
    return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")


def notebook_faults(path: Path) -> list[str]:
    """Every rule that a built notebook breaks."""
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    notebook = colab.without_cells(notebook)
    faults = [f"{path.parent.name}/{path.name}: {fault}" for fault in _page(notebook, path)]
    return [*faults, *_untouched(notebook, path.stem)] if path.parent.name == "exercises" else faults


def _page(notebook: NotebookNode, path: Path) -> Iterator[str]:
    if path.stat().st_size >= 400_000:
        yield f"It must be under 400 kB, and is {path.stat().st_size // 1000} kB. Use fewer or smaller figures."
    if "ricker_edu" not in next((cell.source for cell in notebook.cells if cell.cell_type == "code"), ""):
        yield "Import from `ricker_edu` in its first `python` cell. That is what warns a student who is on Binder."
    pages = [*UNITS, masters.REFERENCE]
    for link in re.findall(r"\]\((?!\w+:)([^)#]+)[^)]*\)", _prose(notebook)):
        if link not in [f"{folder}{unit}.ipynb" for folder in ("", "../notebooks/", "../exercises/") for unit in pages]:
            yield f"The link to {link} is dead in a student's folder. Link to a lesson, a sheet or the web."
    if "### Solution" in _prose(notebook) and path.parent.name != "solutions":
        yield "It shows '### Solution'. That belongs in the questions' master, on a line of its own."
    for cell in notebook.cells:
        start = repr(cell.source[:40])
        if cell.source.count("<details") != cell.source.count("</details>"):
            yield f"In the cell that begins {start}, close each <details>. It can hold no heading or `python` cell."
        if cell.source.count("$") % 2:
            yield f"In the cell that begins {start}, a $ has no partner."
        is_read = cell.cell_type == "code" and not cell.metadata.get("jupyter", {}).get("source_hidden")
        if is_read and max(map(len, cell.source.split("\n"))) > WIDEST:
            yield f"In the cell that begins {start}, a line is over {WIDEST} characters. Split it."


def _untouched(sheet: NotebookNode, unit: str) -> Iterator[str]:
    """A student who runs the whole sheet before answering must meet no error, and earn nothing."""
    names: dict[str, Any] = {}
    faults: dict[str, str] = {}
    shared = {exercise.variable for exercise in declared(unit)}
    with patch.dict(os.environ, RICKER_EDU_STRICT="0"), redirect_stdout(io.StringIO()):
        for cell in (cell for cell in sheet.cells if cell.cell_type == "code"):
            role, owner = cell.metadata.ricker_edu.role, cell.metadata.ricker_edu.get("exercise", unit)
            try:
                code, _, last = cell.source.rpartition("\n") if role == "answer" else (cell.source, "", "")
                exec(code, names)
                if last and eval(last, names).status != "unanswered":
                    faults.setdefault(owner, 'its check must say "Not answered yet". Leave `...` as the answer.')
            except Exception as error:
                mend = "Make its blank cell set that variable." if role == "answer" else "It must run as it is."
                faults.setdefault(owner, f"its {role} cell {stops_with(error)} {mend}")
                if role == "setup":
                    break
            if role == "setup":
                shared |= set(names)
    for exercise in declared(unit):
        if taken := sorted(shared & set(vars(exercise.published()))):
            faults.setdefault(exercise.id, f"its numbers replace `{taken[0]}`, which the set-up defines. Rename that.")
    yield from (f"{owner}: On an untouched sheet, {fault}" for owner, fault in faults.items())
