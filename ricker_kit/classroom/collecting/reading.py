"""What can be learnt from a notebook without running it. No name, cell id, metadata or saved output is used."""

import json
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from urllib.parse import quote

from ...course.outline import outline
from ...course.registry import exercises, written_editions
from ...course.units import UNITS
from ...judging.exercise import Exercise
from ..assignment import installed_units
from .inbox import Unreadable

MAX_CELLS = 2000
MAX_WRITTEN = 20_000  # characters kept of one written answer
DEFINITION = re.compile(r"^[ \t]*(?:def[ \t]+(\w+)|([\w, \t()]{1,200})(?::[^=\n]{1,40})?=(?!=))", re.MULTILINE)
MENTION = re.compile(r"""(?:^#+ (?:Exercise|Written question) |\bcheck\(\s*["'])([a-z0-9-]+)""", re.MULTILINE)
PASTED = re.compile(r"data:image/[\w.+-]+;base64,([A-Za-z0-9+/=]+)")  # as Colab pastes a picture
NOT_A_NOTEBOOK = (
    "It is not a notebook. If it was exported from one, hand in the notebook itself, whose name ends in .ipynb: "
    "choose File > Download in JupyterLab, or File > Download > Download .ipynb in Colab."
)


@dataclass(frozen=True)
class Cell:
    number: int  # its place in the notebook, from 1
    code: bool
    text: str
    count: int | None = None  # when the student last ran it
    pictures: tuple[tuple[str, str], ...] = ()  # each by its link's target, in base64


def read_cells(content: bytes) -> list[Cell]:
    """A notebook's cells. Much that nbformat would reject is let through, since only their text is needed."""
    if not content.strip():
        raise Unreadable("The file is empty.")
    try:
        stored = json.loads(content.decode(json.detect_encoding(content), errors="replace"), strict=False)["cells"]
    except (ValueError, KeyError, TypeError, RecursionError):
        stored = None
    if not isinstance(stored, list):
        damaged = b'"cell_type"' in content and content.lstrip().startswith(b"{")
        raise Unreadable("The notebook is damaged or cut short." if damaged else NOT_A_NOTEBOOK)
    if len(stored) > MAX_CELLS:
        raise Unreadable(f"The notebook has {len(stored):,} cells, and the limit is {MAX_CELLS:,}.")
    cells, taken = [], set[str]()
    for number, cell in enumerate(stored, 1):
        source = cell.get("source") if isinstance(cell, dict) else None
        text = "".join(map(str, source)) if isinstance(source, list) else source
        if isinstance(text, str) and text.strip():
            text = text.replace("\r\n", "\n").encode(errors="replace").decode()  # JSON allows half a character
            code, count = cell.get("cell_type") == "code", cell.get("execution_count")
            text, pictures = (text, {}) if code else _pictures(text, cell.get("attachments"), number, taken)
            cells.append(Cell(number, code, text, count if type(count) is int else None, tuple(pictures.items())))
    return cells


def _pictures(text: str, attachments: object, number: int, taken: set[str]) -> tuple[str, dict[str, str]]:
    """A cell's text and its pictures, linked by names that no other cell has `taken`."""
    found = {}
    for name, forms in attachments.items() if isinstance(attachments, dict) else ():
        link = "attachment:" + re.sub(r"[^A-Za-z0-9.-]", "_", f"{number}-{name}" if name in taken else name)
        for spelling in (quote(name, errors="replace"), name):
            text = text.replace(f"attachment:{spelling}", link)
        taken.add(name)
        if isinstance(forms, dict) and link in text:
            data = next((data for kind, data in forms.items() if re.match("image/(?!svg)", kind)), "")
            found[link] = "".join(map(str, data)) if isinstance(data, list) else str(data)

    def lift(pasted: re.Match[str]) -> str:
        found[link := f"attachment:pasted-{number}-{len(found)}"] = pasted[1]
        return link

    return PASTED.sub(lift, text), found


def defined_names(cell: Cell) -> set[str]:
    """The names that a cell seems to set. It works on code with syntax errors too."""
    found = DEFINITION.findall(cell.text) if cell.code else []
    return {name for function, targets in found for name in re.findall(r"\w+", function or targets)}


@cache
def _checked() -> dict[str, tuple[Exercise, ...]]:
    return {unit: exercises(unit) for unit in installed_units()}


def units_of(cells: Sequence[Cell]) -> list[str]:
    """The unit whose exercises these are, or several if notebooks were joined."""
    mentioned = {name for cell in cells for name in MENTION.findall(cell.text)}
    if len(mentioned) < 3 and _is_lesson(cells):  # a lesson may show a check or two
        raise Unreadable("It is a lesson, not its exercises.")
    defined = set().union(*map(defined_names, cells))
    evidence: Counter[str] = Counter()
    for unit, checked in _checked().items():
        evidence[unit] = 2 * len(mentioned & set(outline(unit).titles)) + sum(e.variable in defined for e in checked)
    best, most = evidence.most_common(1)[0]
    if not most:
        raise Unreadable("It holds no exercise of this course.")
    return [unit for unit, count in evidence.items() if unit == best or count >= 6]


def _is_lesson(cells: Sequence[Cell]) -> bool:
    first = next((cell.text.partition("\n")[0] for cell in cells if cell.text.startswith("# ") and not cell.code), "")
    return any(first.strip() == f"# {int(unit[:2])}. {title}" for unit, title in UNITS.items())


def edition(cells: Sequence[Cell], unit: str) -> int:
    """That of the sheet, going by the newest exercise or written question on it."""
    marks = {exercise.variable: exercise.edition for exercise in exercises(unit)} | written_editions(unit)
    return max((n for name, n in marks.items() if any(name in cell.text for cell in cells)), default=1)
