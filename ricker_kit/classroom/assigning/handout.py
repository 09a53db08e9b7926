"""The notebooks as a class gets them: only what was set, with personal numbers if wanted, and no dead links."""

import json
import posixpath
import re
from collections.abc import Iterator

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from ...course import colab
from ...course.masters import REFERENCE, assemble
from ...course.outline import outline, published, worked_code
from ...course.registry import exercises, find
from ...course.sheet_cells import ASSIGNED, with_own_numbers
from ...course.units import UNITS
from ..assignment import Assignment
from ..wording import counted

LINK = r"\[(?P<words>[^\]\n]*)\]\((?P<target>[^():\s]+\.(?:ipynb|md))(?:#[^)\s]*)?\)"
# A sentence that only points somewhere goes with its link. Any other link leaves its words behind.
POINTER = re.compile(rf"(?:\*\*Now try |(?:Next|Previous) lesson: ){LINK}\.(?:\*\*)? ?")
ABOUT_SOLUTIONS = re.compile(r" ?[^.\n]*`ricker-edu start --solutions`[^.\n]*\.")
ALWAYS = (next(iter(UNITS)), REFERENCE)  # the first lesson, which explains notebooks, and the page of Python
SIGN_IN = """\
# Type your student id between the quotes, and run this cell first. It gives you numbers of your own.
student_id = ""

from ricker_edu import given, sign_in

sign_in(student_id, seed={seed})"""


def notebooks(assignment: Assignment) -> dict[str, bytes]:
    """By path: the pages that every class gets, and each unit's lesson and exercises."""
    lessons = dict.fromkeys([*ALWAYS, *assignment.units])
    found = {f"notebooks/{unit}.ipynb": nbformat.read(published("notebooks", unit), 4) for unit in lessons}
    found |= {f"exercises/{unit}.ipynb": assemble(list(_cells(assignment, unit))) for unit in assignment.units}
    found = {path: colab.without_cells(notebook) for path, notebook in found.items()}  # they lead to the public course
    for path, notebook in found.items():
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                cell.source = _without_dead_links(ABOUT_SOLUTIONS.sub("", cell.source), path, set(found))
        notebook.cells = [cell for cell in notebook.cells if cell.source.strip()]
    return {path: (nbformat.writes(notebook) + "\n").encode() for path, notebook in found.items()}


def _without_dead_links(text: str, path: str, present: set[str]) -> str:
    def is_live(link: re.Match[str]) -> bool:
        return posixpath.normpath(posixpath.join(posixpath.dirname(path), link["target"])) in present

    text = POINTER.sub(lambda link: link[0] if is_live(link) else "", text)
    return re.sub(LINK, lambda link: link[0] if is_live(link) else link["words"], text)


def _cells(assignment: Assignment, unit: str) -> Iterator[NotebookNode]:
    part, personal = assignment.units[unit], assignment.seed is not None
    points = part.exercises | part.written
    alike = set(part.exercises.values()) <= {1} and not any(part.written.values())
    if personal:
        yield new_code_cell(SIGN_IN.format(seed=json.dumps(assignment.seed)))
    for cell in nbformat.read(published("exercises", unit), 4).cells:
        ours = cell.metadata.get("ricker_edu", {})
        name, role = ours.get("exercise"), ours.get("role")
        if name is not None and name not in points:
            continue
        if role == "answer" and personal:
            cell.source = with_own_numbers(find(name), cell.source)
        elif role == "setup" and cell.cell_type == "code":
            cell.source += f"\n\n{ASSIGNED} = True  # the tutor gives hints and steps, but no worked solutions"
        elif role == "question" and cell.source.startswith("## ") and not alike:
            heading, _, rest = cell.source.partition("\n")
            cell = new_markdown_cell(f"{heading} ({counted(points[name], 'point')})\n{rest}", metadata=cell.metadata)
        elif role == "progress" and cell.cell_type == "code" and set(part.exercises) != set(outline(unit).blanks):
            cell.source = f"progress({int(unit[:2])}, only={json.dumps(list(part.exercises))})"
        yield cell


def cautions(assignment: Assignment) -> Iterator[str]:
    """What an instructor may not have meant."""
    for unit, part in assignment.units.items():
        about, chosen = outline(unit), part.exercises | part.written
        for name in chosen:
            for other in (other for other in exercises(unit) if other.id not in chosen):
                cited = (
                    rf"`{other.id}`|\b([Ee]xercises?|and) ({other.id}|{re.escape(about.numbers[other.id])})(?![\w-])"
                )
                mentioned = re.search(cited, about.questions[name])
                if mentioned or re.search(rf"(?<![\w.])(?<!def ){other.variable}\(", worked_code(unit, name)):
                    yield f"{name} builds on {other.id}, which is not set."
        if assignment.seed is not None and not any(exercise.vary for exercise in assignment.exercises(unit)):
            yield f"None of the exercises set from unit {int(unit[:2])} has personal numbers."
