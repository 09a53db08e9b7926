"""What a student added to a sheet, by the question that it stands under."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from ...course.colab import is_installer
from ...course.masters import ANSWER_LABEL, ANSWER_PROMPT
from ...course.outline import outline
from ...course.registry import exercises
from ...course.sheet_cells import ASSIGNED
from ..handed_out import has_only_our_sentences, is_our_line
from ..wording import cut
from .reading import MAX_WRITTEN, Cell, defined_names

ELSEWHERE = ""  # in place of a question: above the first, or below the last
SECTION = re.compile(r"#+ (?:Written question (?P<written>[a-z0-9-]+)|Exercise (?P<name>[a-z0-9.-]+):|Your progress)")
BANNER = re.compile(r'# Exercises\b|<a href="https://colab\.')  # our title in any release, and Colab's badge
LABEL = re.compile(r"\**" + ANSWER_LABEL.strip("*").format(id="(?P<written>[a-z0-9-]+)") + r":?\**:?")
ADDED = re.compile(r"!\[|<img|<-|[✅✔✓☑←👈]")  # a picture or a tick, which adds no word to a line
CLAIM = re.compile(r"""^# Exercise ([\d.]+)$|\bcheck\(\s*["']([a-z0-9.-]+)["']""", re.MULTILINE)
ASKS_THE_TUTOR = re.compile(  # which is no work of the student's
    r"""\s*(#\s*)?(([\w, ]+=\s*)?(hint|practice|progress|given)\([^()]*\)(\.show\(\))?|check\(\s*["'][^"']* step .*"""
    rf"""|{ASSIGNED} = True.*|(pass|\.\.\.|[\w ]+=\s*["']*[.\s]*["']*))\s*"""
)


@dataclass(frozen=True)
class Piece:
    """A cell, or the part of one that is under a question."""

    code: bool
    text: str  # to show, with as much of the sheet as it needs to make sense
    own: str  # only the lines that the sheet did not come with


Work = dict[str, list[Piece]]


def work_by_question(cells: Sequence[Cell], unit: str, units: Sequence[str] = ()) -> Work:
    """`units` are all those in the notebook, if sheets were joined. What is under another's questions is left out."""
    work: Work = defaultdict(list)
    sizes: Counter[str | None] = Counter()
    for name, code, lines in _runs(cells, unit):
        is_essay = name in outline(unit).written
        lines = [line.replace(ANSWER_PROMPT, "") for line in lines]
        ours = {line for line in lines if line.strip() and _is_ours(line, units or [unit], code, is_essay)}
        if (
            name is not None
            and sizes[name] <= MAX_WRITTEN
            and (own := _joined([line for line in lines if line not in ours]))
        ):
            shown = [line for line in lines if code or line not in ours or len(re.findall("[a-z]{3,}", line)) < 2]
            sizes[name] += len(own)
            more = "\n\n[Any more under this question is left out.]" * (sizes[name] > MAX_WRITTEN)
            work[name].append(Piece(code, _joined(shown) + more, own))
    return dict(work)


def own_text(pieces: Sequence[Piece]) -> str:
    return _joined([f"{piece.own}\n" for piece in pieces])


def stray(work: Work, unit: str) -> list[Piece]:
    """The Markdown outside every written question. It may be a misplaced answer."""
    outside = (pieces for name, pieces in work.items() if name not in outline(unit).written)
    return list(dict.fromkeys(piece for pieces in outside for piece in pieces if not piece.code))


def naming(work: Work, unit: str, exercise: str) -> list[Piece]:
    """The Markdown under no question that mentions this exercise, as in "Proof of 2.4"."""
    names = "|".join(map(re.escape, [exercise, outline(unit).numbers[exercise]]))
    mention = re.compile(rf"(?<![\w.-])({names})(?![\w-]|\.\d)")
    return [piece for piece in work.get(ELSEWHERE, ()) if not piece.code and mention.search(piece.own)]


def unplaced(work: Work) -> list[Piece]:
    """The Markdown under no question that has a formula or a picture, and so is more than a name or a greeting."""
    return [piece for piece in work.get(ELSEWHERE, ()) if not piece.code and re.search(r"[=$]|!\[|<img", piece.own)]


def _is_ours(line: str, units: Sequence[str], code: bool, is_essay: bool) -> bool:
    if any(is_our_line(line, unit) for unit in units):
        return True
    if code:
        return not is_essay and bool(ASKS_THE_TUTOR.fullmatch(line[:500]))
    return not is_essay and bool(BANNER.match(line) or not ADDED.search(line) and has_only_our_sentences(line, units))


def _joined(lines: Sequence[str]) -> str:
    return cut(re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip(), MAX_WRITTEN)


def _runs(cells: Sequence[Cell], unit: str) -> Iterator[tuple[str | None, bool, list[str]]]:
    """Each run of lines in one cell and under one question, and whether it is code."""
    name: str | None = ELSEWHERE
    for cell in (cell for cell in cells if not is_installer(cell.text)):
        owner = _owner(cell, unit)
        if owner or cell.code and re.match(r"(progress|given|check)\(", cell.text):
            is_essay = name in outline(unit).written
            yield owner or (None if is_essay else name), True, cell.text.split("\n")
            name = name if is_essay else owner or name
            continue
        lines: list[str] = []
        for line in cell.text.split("\n"):
            if found := SECTION.match(line) or LABEL.match(line):
                yield name, cell.code, lines
                known = found["written"] or found.groupdict().get("name")
                name = _names(unit).get(known) if known else ELSEWHERE
                lines = [line[found.end() :]] if found.re is LABEL else []
            else:
                lines.append(line)
        yield name, cell.code, lines


@cache
def _names(unit: str) -> dict[str, str]:
    """The id that goes with each id, number and variable. A variable's case and underscores do not matter."""
    about = outline(unit)
    names = {f"={_plain(exercise.variable)}": exercise.id for exercise in exercises(unit)}
    return names | {name: name for name in about.titles} | {number: name for name, number in about.numbers.items()}


def _plain(variable: str) -> str:
    return variable.replace("_", "").lower()


def _owner(cell: Cell, unit: str) -> str | None:
    """The exercise whose cell this is, wherever it stands, and even if it has been turned into text."""
    if not cell.code and any(SECTION.match(line) or LABEL.match(line) for line in cell.text.split("\n")):
        return None
    claims = [number or name for number, name in CLAIM.findall(cell.text)]
    variables = [f"={_plain(name)}" for name in sorted(defined_names(Cell(cell.number, True, cell.text)))]
    return next(filter(None, map(_names(unit).get, claims + variables)), None)
