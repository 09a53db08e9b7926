"""The rules for a unit's wording on paper: each question stands alone, and a calculator can answer it."""

import re
from collections.abc import Iterator

import numpy as np

from ...declare import Choice, Exercise, Number
from ...judging.exercise import listing
from ...judging.personal import fresh_numbers
from ...typeset import typeset
from .. import paper
from ..registry import declared
from ..units import UNITS
from .errors import stops_with

OF_THE_NOTEBOOK = re.compile(
    r"`|\b(?:the cell|exercises?|lesson|explorer|helper|python|quotes|simulate|type)\b", re.IGNORECASE
)
LONGEST = 110  # words, so that half a page leaves room to work


def paper_faults(unit: str) -> Iterator[str]:
    """This reads the built notebooks."""
    checks, sections = {exercise.id: exercise for exercise in declared(unit)}, paper.sections(unit)
    for name in (name for name, text in sections.items() if name and not text.startswith(paper.LEFT_OUT)):
        if name not in checks or not isinstance(checks[name].kind, paper.KINDS):
            yield f"{name}: It is in paper/{unit}.md, but this unit has no such number, formula, choice or proof."
            continue
        try:
            yield from (f"{name}: On paper, {fault}" for fault in dict.fromkeys(_faults(checks[name])))
        except Exception as error:
            yield f"{name}: On paper, it {stops_with(error)}"
    suited = [exercise for exercise in checks.values() if not paper.why_not(exercise)]
    too_few = len(suited) < 4 or sum(exercise.fresh is not None for exercise in suited) < 2
    if too_few and sections.keys() != {""} and unit != next(iter(UNITS)):
        yield f"{unit}: A quiz needs at least 4 exercises in paper/{unit}.md, and 2 of them with fresh numbers."


def _faults(exercise: Exercise) -> Iterator[str]:
    worded, kind = paper.wording(exercise), exercise.kind
    shown = paper.problem(worded, exercise.published())
    asked = "\n\n".join([shown.question, *worded.options.values()])
    for part, text in (("question", asked), ("working", shown.working)):
        typeset(text)
        if found := OF_THE_NOTEBOOK.search(text):
            yield f"its {part} has {found[0]!r}, which belongs to the notebook. Word it so that it stands alone."
        if text.count("$") % 2:
            yield f"a $ in its {part} has no partner."
    if (words := len(re.sub(r"\$.*?\$", "x", asked.replace("|", ""), flags=re.S).split())) > LONGEST:
        yield f"its question has {words} words. Keep to {LONGEST}, which leaves room to work."
    if isinstance(kind, Choice) and list(worded.options) != list(kind.options):
        yield "a choice needs its options on the sheet, each on one line that begins as '- **a.** ' does."
    if exercise.numbers and not isinstance(kind, Number):
        yield "only a `Number` can have `numbers`."
    if not isinstance(kind, Number):
        return
    for name in vars(exercise.published()):
        if not re.search(rf"\b{name}\b", " ".join([worded.code, *map(str, paper.PLACE.findall(worded.question))])):
            yield f"its question must show its number `{name}`, as <<{name}>>."
    if (parts := np.size(exercise.key(exercise.published()))) != (len(worded.blanks) or 1):
        yield f"its answer has {parts} parts. Label each, in a line such as 'Blanks: $r$; $P$'."
    for q in [fresh_numbers(exercise, "rules", f"s{i}") for i in range(20 if exercise.fresh else 1)]:
        reached = paper.problem(worded, q).reached
        if not reached or not exercise.judge(", ".join(paper.rounded(kind, reached)), q):
            yield f"its working must reach the answer, marked as <<= ...>>. It has {reached} for {listing(q) or 'it'}."
            return
