"""The whole of `ricker-edu grade`, from a class's files to the summary that is printed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..course.registry import written_editions
from .assignment import Assignment, Part, choose, default_title, installed_units
from .collecting.authors import Author
from .collecting.ids import Supplied
from .collecting.inbox import Inbox
from .marking import gradebook
from .marking.hand_marks import Marks
from .marking.rows import Student, by_unit
from .reporting import canvas, moodle, results_folder
from .reporting.results_folder import PRIVATE
from .reviewing import others_numbers, same_text
from .running.batch import Batch
from .running.papers import Paper
from .running.supervisor import Limits
from .wording import counted


@dataclass(frozen=True)
class Options:
    assignment: Assignment | None = None
    limits: Limits = Limits()
    jobs: int = 1
    fresh: bool = False
    marks: Sequence[Path] = ()
    worksheet: moodle.Worksheet | None = None
    canvas_column: str | None = None
    canvas_class: Sequence[Author] = ()
    ids: Sequence[str] = ()  # each is WHO=ID


def grade(sources: Sequence[Path], out: Path, options: Options) -> list[str]:
    """Grade, write every output, and return the lines of a summary."""
    if any(out.resolve() == source.resolve() for source in sources) or out.is_file():
        raise ValueError(f"The results need a folder of their own, and {out} cannot be it.")
    _read_marks(out, options.marks)  # so that a slip in them is reported before the wait
    supplied = Supplied(out / PRIVATE / "ids.json", options.ids)
    batch = Batch(
        options.assignment or choose(installed_units()), options.limits, out / PRIVATE, options.fresh, supplied
    )
    with Inbox(sources, skip=out) as inbox:
        if not inbox.submissions:
            raise ValueError(f"There are no files in {', '.join(map(str, sources))}.")
        supplied.require_clear(inbox.submissions)
        (out / PRIVATE).mkdir(parents=True, exist_ok=True)
        papers = batch.grade(inbox, options.jobs)
    assignment = options.assignment or _as_handed_in(batch.assignment, papers)
    marks = _read_marks(out, options.marks)  # again, as more may have been entered meanwhile
    roster = options.worksheet.roster(paper.author.name for paper in papers) if options.worksheet else []
    students = gradebook.make(papers, assignment, marks, [*roster, *options.canvas_class], supplied)
    for work in by_unit(students, assignment).values():
        same_text.note(work)
        others_numbers.note(work)
    notes = results_folder.write(out, students, assignment, inbox.ignored, options.worksheet, options.canvas_column)
    marks.save()  # last, so that no failure comes between replacing a mark and saying so
    notes += canvas.cautions(students) + marks.cautions + supplied.save()
    notes += [
        f"{row.paper.file} was matched by its name to {student.name}."
        for student in students
        for row in student.rows
        if row.paper.author.added
    ]
    if unclaimed := marks.unclaimed():
        notes.append(f"Kept in marks.csv, but matching nothing graded this time: {', '.join(unclaimed)}.")
    return [*_summary(students, batch.reused, out), *notes]


def _as_handed_in(everything: Assignment, papers: Sequence[Paper]) -> Assignment:
    """The units that the class has done, without any question that is newer than all of their sheets."""
    units = {}
    for unit, part in everything.units.items():
        if editions := [paper.edition for paper in papers if paper.unit == unit]:
            known = [exercise.id for exercise in everything.exercises(unit) if exercise.edition <= max(editions)]
            asked = [name for name in part.written if written_editions(unit).get(name, 1) <= max(editions)]
            units[unit] = Part({n: part.exercises[n] for n in known}, {n: part.written[n] for n in asked})
    return replace(everything, title=default_title(list(units)), units=units)


def _read_marks(out: Path, others: Sequence[Path]) -> Marks:
    marks = Marks(out / "marks.csv", out / PRIVATE)
    for path in others:
        marks.merge(path)
    return marks


def _summary(students: Sequence[Student], reused: int, out: Path) -> Iterator[str]:
    rows = [row for student in students for row in student.rows]
    files, before = counted(len({row.paper.file for row in rows}), "file"), f" ({reused} run before)" * bool(reused)
    people = counted(sum(student.is_person for student in students), "student")
    yield f"Graded {files} from {people}{before}. Start with {out / 'report.html'}"
    reviews = [row for row in rows if row.reasons]
    yield f"Needing review: {len(reviews) or 'none'}."
    yield from (f"  {row.paper.file}: {row.reasons[0]}" for row in reviews[:10])
    if len(reviews) > 10:
        yield "  The rest are in the report."
    if unmarked := sum(len(row.unmarked) for row in rows):
        yield f"The scores leave out {counted(unmarked, 'answer')} still to be marked in {out / 'written.html'}"
