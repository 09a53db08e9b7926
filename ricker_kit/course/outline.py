"""What a unit's published notebooks say about it: titles, set-up code, blank answers and written questions."""

import json
import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from .files import course_root

HEADING = re.compile(r"## (?:Exercise (?P<number>[\w.-]+)|Written question [\w-]+): (?P<title>.+)")


@dataclass(frozen=True)
class Cell:
    source: str
    is_code: bool
    role: str
    exercise: str
    outputs: list[dict[str, Any]]
    paper: str  # the unit's wording for a quiz, which the solutions' title cell carries unseen


@dataclass(frozen=True)
class Outline:
    titles: dict[str, str]  # of exercises and written questions, by id, in the sheet's order
    numbers: dict[str, str]  # by which people know the exercises, such as 2.3
    questions: dict[str, str]
    written: tuple[str, ...]
    setup: str
    blanks: dict[str, str]  # each exercise's answer cell as it is handed out
    lines: frozenset[str]  # every line of the notebook as it is handed out


def published(folder: str, unit: str) -> Path:
    return course_root() / folder / f"{unit}.ipynb"


@cache
def _cells(folder: str, unit: str) -> list[Cell]:
    """Empty if this copy lacks it. A class's bundle has only the sheets that were set, and no solutions."""
    path, cells = published(folder, unit), []
    for cell in json.loads(path.read_bytes())["cells"] if path.is_file() else ():
        ours, is_code = cell["metadata"].get("ricker_edu", {}), cell["cell_type"] == "code"
        role, name = ours.get("role", ""), ours.get("exercise", "")
        cells.append(Cell("".join(cell["source"]), is_code, role, name, cell.get("outputs", []), ours.get("paper", "")))
    return cells


def cells_of_all(folder: str, unit: str) -> list[Cell]:
    return list(_cells(folder, unit))


def cells_of(folder: str, unit: str, exercise: str, role: str) -> list[Cell]:
    return [cell for cell in _cells(folder, unit) if (cell.exercise, cell.role) == (exercise, role)]


def _by_role(folder: str, unit: str) -> dict[str, dict[str, str]]:
    """The text of a published notebook, by role and then by exercise."""
    parts: dict[str, dict[str, str]] = defaultdict(dict)
    for cell in _cells(folder, unit):
        role = cell.role + " code" * (cell.role == "setup" and cell.is_code)
        parts[role][cell.exercise] = f"{parts[role].get(cell.exercise, '')}\n\n{cell.source}".strip()
    return parts


@cache
def outline(unit: str) -> Outline:
    parts = _by_role("exercises", unit)
    headings = {name: HEADING.match(text) for name, text in parts["question"].items()}
    return Outline(
        titles={name: heading["title"] if heading else name for name, heading in headings.items()},
        numbers={name: heading["number"] for name, heading in headings.items() if heading and heading["number"]},
        questions={name: text.partition("\n")[2].strip() for name, text in parts["question"].items()},
        written=tuple(parts["written"]),
        setup=parts["setup code"].get("", ""),
        blanks=parts["answer"],
        lines=frozenset(line.strip() for role in parts.values() for text in role.values() for line in text.split("\n")),
    )


def forget() -> None:
    """Call this when a notebook has been rebuilt."""
    _cells.cache_clear()
    outline.cache_clear()


def rubric(unit: str, question: str) -> tuple[str, ...]:
    """What a marker ticks in an answer to a written question, in Markdown. Empty if this copy has no solutions."""
    return rubric_points("\n".join(cell.source for cell in cells_of("solutions", unit, question, "rubric")))


def rubric_points(markdown: str) -> tuple[str, ...]:
    """The items of a list. Each may run on over indented lines."""
    return tuple(" ".join(item.split()) for item in re.findall(r"^- (.+(?:\n +\S.*)*)", markdown, re.M))


def worked_code(unit: str, exercise: str) -> str:
    return "\n\n".join(cell.source for cell in cells_of("solutions", unit, exercise, "solution") if cell.is_code)
