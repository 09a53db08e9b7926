"""From a jupytext master to the notebooks that people open. docs/authoring.md describes the masters."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from ..judging.exercise import Exercise, listing
from .registry import declared
from .sheet_cells import answer_cell
from .units import UNITS

HEADING = re.compile(r"## (?P<kind>Exercise|Written question) (?P<id>[a-z0-9-]+): (?P<title>.+)")
ANSWER_LABEL = "**Your answer to {id}**"
ANSWER_PROMPT = "*Double-click here, and write your answer in place of this line.*"
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
HOW_TO = """\
Run the cell below first. Then, in each exercise, replace `...` with your answer and run its cell. You may try as \
often as you like. If you are stuck, press the button under the feedback. The Python that you need is all on \
[one page](../notebooks/python.ipynb)."""
CLOSING = """\
## Your progress

For the whole course, run `progress()`. To meet this unit again with fresh numbers, run `practice({unit})`."""
RUBRIC = "### Rubric"
SELF_MARKING = "There is a point for each of these that an answer does, in any words."
REFERENCE = "python"  # the one page of Python, which stands beside the lessons
TEACHES = re.compile(r"\s*<!-- teaches: (.*?) -->")
FOLDED = "# Draw the picture. Run this as usual; there is no need to read it."
CITED = re.compile(r"\b[Ee]xercises? `[a-z0-9-]+`(?:(?:,| and| or| to) `[a-z0-9-]+`)*")


def read_cells(master: Path) -> list[NotebookNode]:
    """A master's cells. A heading always starts a new one."""
    import jupytext

    text = master.read_text(encoding="utf-8")
    return list(
        jupytext.reads(text, fmt={"extension": ".md", "format_name": "markdown", "split_at_heading": True}).cells
    )


def assemble(cells: Sequence[NotebookNode]) -> NotebookNode:
    """A notebook whose cell ids come from the cells' text, so that a rebuild gives the same bytes."""
    seen: Counter[str] = Counter()
    for cell in cells:
        digest = hashlib.sha256(cell.source.encode()).hexdigest()[:8]
        seen[digest] += 1
        cell.id = f"{digest}-{seen[digest]}"
    return nbformat.from_dict({"cells": list(cells), "metadata": METADATA, "nbformat": 4, "nbformat_minor": 5})


def _cell(source: str, code: bool, **ours: str) -> NotebookNode:
    return (new_code_cell if code else new_markdown_cell)(source, metadata={"ricker_edu": ours} if ours else {})


def draws(cell: NotebookNode) -> bool:
    return cell.cell_type == "code" and "plots.show(" in cell.source and "interact(" not in cell.source


def _copy(cell: NotebookNode, master: Path, **ours: str) -> NotebookNode:
    source = cell.source.strip("\n")
    if cell.cell_type == "code":
        return _cell(source, True, **ours)
    # A bar beside an open fold-out shows where it ends, and a margin keeps a closed one from the next paragraph.
    source = source.replace("<details>", '<details style="margin-bottom:1em">')
    source = source.replace("<summary>", "<summary><b>").replace("</summary>", "</b></summary><blockquote>")
    source = TEACHES.sub("", source.replace("</details>", "</blockquote></details>"))
    numbers = numbering(master.parents[2]) if CITED.search(source) else {}  # it reads every unit's questions
    source = CITED.sub(lambda cited: re.sub("`(.*?)`", lambda id_: numbers.get(id_[1], id_[0]), cited[0]), source)
    return _cell(source.strip("\n"), False, **ours)


def numbering(root: Path) -> dict[str, str]:
    """The number by which people know each exercise. It follows the exercise's place, so only the id is for ever."""
    found: dict[str, str] = {}
    for master in sorted((root / "exercises" / "source").glob("[0-9]*.md")):
        names = re.findall(r"^## Exercise ([a-z0-9-]+):", master.read_text(encoding="utf-8"), re.M)
        found |= {name: f"{int(master.name[:2])}.{n}" for n, name in enumerate(names, 1)}
    return found


def _page(master: Path) -> list[NotebookNode]:
    """A master's cells, with those that draw folded away, in JupyterLab and in the book."""
    cells = [_copy(cell, master) for cell in read_cells(master)]
    for cell in filter(draws, cells):
        cell.source = f"{FOLDED}\n{cell.source}"
        cell.metadata.update(jupyter={"source_hidden": True}, tags=["hide-input"])
    return [cell for cell in cells if cell.source.strip()]


def reference(master: Path) -> NotebookNode:
    return assemble(_page(master))


def lesson(master: Path) -> NotebookNode:
    """The lesson, closed by links to its exercises and its neighbours."""
    names, unit = list(UNITS), master.stem
    i = names.index(unit)
    links = [f"**Now try [the exercises](../exercises/{unit}.ipynb).**"]
    links += [f"Next lesson: [{UNITS[name]}]({name}.ipynb)" for name in names[i + 1 : i + 2]]
    links += [f"Previous lesson: [{UNITS[name]}]({name}.ipynb)" for name in names[max(i - 1, 0) : i]]
    return assemble([*_page(master), _cell("\n\n".join(links), False)])


@dataclass(frozen=True)
class Section:
    """An exercise or a written question. A checked question ends with the cell that students fill in."""

    id: str
    checked: bool
    question: list[NotebookNode]
    solution: list[NotebookNode]
    rubric: list[NotebookNode]


def read_questions(master: Path) -> tuple[list[NotebookNode], list[Section], list[str]]:
    """A master's set-up cells and its sections, and whatever stops a sheet from being made of them."""
    groups: list[list[NotebookNode]] = [[]]
    for cell in read_cells(master):
        if cell.cell_type == "markdown" and cell.source.startswith("## "):
            groups.append([])
        if cell.source.strip():
            groups[-1].append(cell)
    sections, faults = [], []
    for cells in groups[1:]:
        heading = HEADING.match(cells[0].source)
        if heading is None:
            faults.append(
                f"{master.name}: {cells[0].source.splitlines()[0]!r} should read '## Exercise ID: Title' or "
                "'## Written question ID: Title', with an id of small letters, digits and hyphens."
            )
            continue
        rubric = [cell for cell in cells if cell.source.startswith(RUBRIC)]
        cells = [cell for cell in cells if cell not in rubric]
        split = next((i for i, cell in enumerate(cells) if cell.source.startswith("### Solution")), len(cells))
        section = Section(heading["id"], heading["kind"] == "Exercise", cells[:split], cells[split:], rubric)
        last = section.question[-1]
        if not section.solution or section.checked and (last.cell_type != "code" or "..." not in last.source):
            after = ", just after a `python` cell with `...` for students to fill in" * section.checked
            faults.append(f"{section.id}: It needs '### Solution'{after}.")
        sections.append(section)
    return groups[0], sections, [*faults, *_unmatched(master, sections)]


def _unmatched(master: Path, sections: Sequence[Section]) -> Iterator[str]:
    asked = [section.id for section in sections if section.checked]
    checks = [exercise.id for exercise in declared(master.stem)]
    for name in (name for name in asked if name not in checks):
        yield f"{name}: It has no check. Add an `Exercise` with that id to `EXERCISES` in {master.stem}.py."
    for name in (name for name in checks if name not in asked):
        yield f"{name}: It has a check but no question. Add '## Exercise {name}: Title' to {master.name}."
    for name, count in (Counter(section.id for section in sections) | Counter(checks)).items():
        if count > 1:
            yield f"{name}: That id is used twice. Give the newer exercise another."


def worksheet(master: Path, solved: bool) -> NotebookNode:
    """The exercises with their answers taken out or, if `solved`, the worked solutions.

    Each cell's metadata says which exercise it belongs to and its role there. Grading never relies on that.
    """
    unit = master.stem
    setup, sections, faults = read_questions(master)
    if faults:
        raise ValueError("\n".join(faults))
    checks = {exercise.id: exercise for exercise in declared(unit)}
    title = f"# {'Solutions' if solved else 'Exercises'} {int(unit[:2])}. {UNITS[unit]}"
    opening = f"{title}\n\nThese go with [the lesson](../notebooks/{unit}.ipynb)."
    cells = [_cell(opening if solved else f"{opening} {HOW_TO}", False, role="title")]
    if solved and (paper := master.parent / "paper" / master.name).is_file():  # no master is shipped
        cells[0].metadata.ricker_edu["paper"] = paper.read_text(encoding="utf-8")
    cells += [_copy(cell, master, role="setup") for cell in setup]
    for section in sections:
        cells += _section(section, checks[section.id] if section.checked else None, solved, master)
    closing = [
        _cell(CLOSING.format(unit=int(unit[:2])), False, role="progress"),
        _cell(f"progress({int(unit[:2])})", True, role="progress"),
    ]
    return assemble(cells + closing)


def _section(section: Section, exercise: Exercise | None, solved: bool, master: Path) -> Iterator[NotebookNode]:
    name, number = section.id, numbering(master.parents[2]).get(section.id, "")
    for cell in section.question[:-1] if exercise else section.question:
        if not exercise or cell.source.strip() != f'given("{name}")':
            copy = _copy(cell, master, exercise=name, role="question")
            copy.source = copy.source.replace(f"## Exercise {name}:", f"## Exercise {number}:")
            yield copy
        elif solved:  # on a sheet, the numbers are in the answer's cell
            numbers = listing(exercise.published()).replace("\n", "\n\n")
            yield _cell(f"**Your numbers:** {numbers}", False, exercise=name, role="given")
    if solved:
        yield from (_copy(cell, master, exercise=name, role="solution") for cell in section.solution)
        for cell in (_copy(cell, master, exercise=name, role="rubric") for cell in section.rubric):
            cell.source = cell.source.replace(RUBRIC, f"{RUBRIC}\n\n{SELF_MARKING}", 1)
            yield cell
        if exercise:
            yield _cell(f'check("{name}", {exercise.variable})', True, exercise=name, role="check")
    elif exercise:
        yield _cell(answer_cell(exercise, number, section.question[-1].source), True, exercise=name, role="answer")
    else:
        yield _cell(f"{ANSWER_LABEL.format(id=name)}\n\n{ANSWER_PROMPT}", False, exercise=name, role="written")
