"""From graded files to a class's scores: which file counts, the marks entered by hand, and what needs a review."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from ...feedback import quote
from ..assignment import Assignment, Part
from ..collecting.authors import Author
from ..collecting.ids import Supplied
from ..collecting.sections import own_text
from ..running.papers import Paper
from ..running.verdicts import NO_ANSWER, NO_ID
from . import partners
from .hand_marks import ADJUSTMENT, Marks
from .people import Identity, People, identity
from .rows import Row, Student


def make(
    papers: Sequence[Paper],
    assignment: Assignment,
    marks: Marks,
    roster: Sequence[Author] = (),
    supplied: Supplied | None = None,
) -> list[Student]:
    """The class, in order of name. `roster` is the class list from Canvas or Moodle."""
    supplied = supplied or Supplied()
    people = People([paper.author for paper in papers], roster, supplied.ids)
    everyone = [_row(paper, assignment, people) for paper in papers]
    grouped: dict[Identity, list[Row]] = defaultdict(list)
    for row in sorted(everyone, key=lambda r: (r.paper.author.name.casefold(), r.paper.unit or "~", r.paper.file)):
        grouped[identity(row.paper.author)].append(row)
    students = [Student(rows[0].paper.author, rows[0].paper.author.name, rows) for rows in grouped.values()]
    for student in students:
        author = student.author
        if not author.is_group and (author.key, True) in grouped:  # a group has the same number, and so its key
            author = Author(author.name)
        for unit in assignment.units:
            if rows := [row for row in student.rows if row.paper.unit == unit]:
                _add_marks(_choose(rows), author, marks)
    people.learn(row.paper for row in everyone)
    partners.share(students, people)
    supplied.used |= people.found
    uses = Counter(student.name for student in students)
    for student in students:
        if uses[student.name] > 1 and student.author.lms_id:
            student.name += f" ({student.author.lms_id})"
        _flag_earlier_attempts(student, assignment)
    if assignment.seed is not None:
        partners.flag_ids(students, people)
    return sorted(students, key=lambda student: student.author.name.casefold())


def _row(paper: Paper, assignment: Assignment, people: People) -> Row:
    author, doubts = people.place(paper.author)
    part = assignment.units.get(paper.unit, Part({}, {}))
    return Row(replace(paper, author=author), part, assignment.part_marks, people.is_late(author), doubts=doubts)


def _flag_earlier_attempts(student: Student, assignment: Assignment) -> None:
    done = {row.paper.unit for row in student.work}
    missing = [str(int(unit[:2])) for unit in assignment.units if unit not in done]
    if missing and student.counted and any(row.paper.author.upload for row in student.rows):
        student.counted[0].doubts.append(
            f"There is no notebook for unit {', '.join(missing)}. Canvas's download holds only a student's latest "
            "attempt, so look for an earlier one in SpeedGrader."
        )


def _choose(rows: list[Row]) -> Row:
    """Of one student's files for a unit: one added to the download, or else the latest on Canvas, or else the best."""
    best = max(rows, key=_merit)
    best.counted = True
    for row in rows:
        row.repeated = len(rows) > 1
    if best.paper.author.added and len(rows) > 1:
        others = ", ".join(row.paper.file for row in rows if row is not best)
        best.doubts.append(f"This file was matched to the student by its name, and counted in place of {others}.")
    elif any(row.checked > best.checked for row in rows):
        best.doubts.append("This is the latest of the student's files for the unit, but an earlier one scores more.")
    elif rival := next((row for row in rows if row.at_best > best.at_best), None):
        best.doubts.append(f"{rival.paper.file} was not counted, but may score more if it is marked by hand.")
    elif len(rows) > 1 and not best.paper.author.lms:
        best.doubts.append(f"{len(rows)} files for this unit seem to be one student's. The best was counted.")
    return best


def _merit(row: Row) -> tuple[float, ...]:
    author, written = row.paper.author, sum(len(own_text(row.paper.work.get(name, []))) for name in row.part.written)
    return author.added, author.upload, row.checked, row.at_best, written


def _add_marks(row: Row, author: Author, marks: Marks) -> None:
    """An exercise is marked by hand if the check is undecided. That mark then stands, unless the check passes it."""
    paper, row.key = row.paper, author.key
    for name, most in row.part.exercises.items():
        verdict = paper.outcome.verdicts[name]
        if verdict.undecided or not verdict.right and marks.has(author, paper.unit, name):
            row.marks[name] = marks.get(author, paper.unit, name, most, verdict.answer)
            if row.marks[name].value is None and verdict.message != NO_ID:  # which has a note of its own
                seen = f": {quote(own_text(paper.work.get(name, [])))}" * (verdict.undecided == NO_ANSWER)
                row.doubts.append(f"The answer to {name} is to be marked by hand, as {verdict.doubt}{seen}.")
    for name, most in row.part.written.items():
        row.marks[name] = marks.get(author, paper.unit, name, most, paper.to_mark(name))
    stale = [name for name, mark in row.marks.items() if mark.stale]
    row.doubts += [f"The answer to {name} has changed since it was marked. The mark was kept." for name in stale]
    row.marks[ADJUSTMENT] = marks.get(author, paper.unit, ADJUSTMENT)
