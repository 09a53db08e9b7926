"""The feedback pages, the class report and the page for marking by hand. Students' text is always escaped."""

import re
import secrets
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from statistics import median
from typing import Any
from urllib.parse import unquote

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from ...course.outline import cells_of, outline, rubric
from ...course.registry import find
from ...course.units import UNITS
from ...feedback import MARKS, markup
from ...judging.exercise import OTHER_NUMBERS, Exercise, listing
from ...judging.number import Number
from ...judging.personal import numbers_for
from ...typeset import preformatted, typeset, typeset_theirs
from ..assignment import Assignment
from ..collecting.pictures import as_source
from ..collecting.sections import Piece
from ..marking.hand_marks import ADJUSTMENT, POINTS, digest
from ..marking.rows import Row, Student, by_unit
from ..running.papers import Paper
from ..running.verdicts import NO_ANSWER
from ..wording import figure


@dataclass(frozen=True)
class Tally:
    """How a class did on one exercise."""

    exercise: Exercise
    statuses: Counter[str]
    slips: list[tuple[str, int]]  # the commonest first
    undecided: int
    published: int  # right for the published numbers, and not for the student's
    other: int  # wrong in a way that the check does not know

    @property
    def percent(self) -> int:
        return round(100 * self.statuses["correct"] / self.statuses.total())


def tally(exercise: Exercise, rows: Sequence[Row]) -> Tally:
    verdicts = [row.paper.outcome.verdicts[exercise.id] for row in rows]
    decided = [verdict for verdict in verdicts if not verdict.undecided]
    slips = Counter(exercise.slips[verdict.slip].message for verdict in decided if verdict.slip is not None)
    statuses = Counter[str](verdict.status for verdict in verdicts)
    published = sum(verdict.message.startswith(OTHER_NUMBERS.format("published")) for verdict in decided)
    other = sum(verdict.status == "incorrect" for verdict in decided) - slips.total() - published
    return Tally(exercise, statuses, slips.most_common(), len(verdicts) - len(decided), published, other)


def _their_work(pieces: Sequence[Piece], paper: Paper) -> Markup:
    unshown = dict(paper.pictures)  # each is shown once, however often it is linked

    def picture(link: str) -> str | None:
        path = unshown.pop(unquote(link).removeprefix("./"), None)
        return as_source(path) if path else None

    return Markup("".join(preformatted(p.text) if p.code else typeset_theirs(p.text, picture) for p in pieces))


def _our_cells(folder: str, unit: str, name: str, role: str) -> Markup:
    """A question or its model answer, without the heading."""
    cells = [(cell.is_code, cell.source) for cell in cells_of(folder, unit, name, role)]
    return Markup("".join(preformatted(t) if code else typeset(re.sub(r"\A#+ .*", "", t)) for code, t in cells))


def _own_numbers(name: str, seed: str, student: str) -> Markup:
    """What the marker needs to judge an answer with personal numbers."""
    exercise = find(name)
    if not (exercise.vary and isinstance(exercise.kind, Number)):
        return Markup()
    q = numbers_for(exercise, seed, student)
    said = markup(f"With {listing(q)}, the answer is {exercise.written_key(q)}.")
    return Markup(f'<p class="faint">{said}</p>')


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader(__name__), autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    templates.filters.update(
        figure=figure,
        digest=digest,
        message=lambda text: Markup(markup(text)),  # markup() escapes
        phrase=lambda text: Markup(typeset(text, inline=True)),
        their_work=_their_work,
        unit=lambda unit: f"Unit {int(unit[:2])}: {UNITS[unit]}",
    )
    templates.globals.update(outline=outline, rubric=rubric, our_cells=_our_cells, own_numbers=_own_numbers)
    templates.globals.update(MARKS=MARKS, ADJUSTMENT=ADJUSTMENT, POINTS=POINTS, NO_ANSWER=NO_ANSWER)
    return templates


def _render(name: str, **values: Any) -> bytes:
    return _templates().get_template(name).render(**values).encode(errors="replace")


def feedback(student: Student, assignment: Assignment) -> bytes:
    """No hint, no right answer, and not even the praise for one, which often says what it is."""
    missing = [unit for unit in assignment.units if all(row.paper.unit != unit for row in student.work)]
    return _render("feedback.html", student=student, assignment=assignment, missing=missing)


def report(students: Sequence[Student], assignment: Assignment, ignored: Sequence[str]) -> bytes:
    units = {unit: [row for _, row in pairs] for unit, pairs in by_unit(students, assignment).items()}
    scores = [student.score for student in students if student.score is not None and student.is_person]
    return _render(
        "report.html",
        students=students,
        assignment=assignment,
        ignored=ignored,
        middle=median(scores) if scores else None,
        reviews=[(student, row) for student in students for row in student.rows if row.reasons],
        tallies={unit: [tally(e, rows) for e in assignment.exercises(unit)] for unit, rows in units.items()},
    )


def written(students: Sequence[Student], assignment: Assignment) -> Iterator[bytes]:
    """A little at a time, since it holds the whole class's pictures. The answers are in no order of name."""
    units = {
        unit: sorted(pairs, key=lambda p: p[0].author.key) for unit, pairs in by_unit(students, assignment).items()
    }
    template = _templates().get_template("written.html")
    for text in template.generate(assignment=assignment, units=units, nonce=secrets.token_hex(16)):
        yield text.encode(errors="replace")
