"""From the files in an inbox to papers, each with the job of running it."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ...course.registry import find
from ...feedback import quote
from ...judging.exercise import Kind
from ...proofs.proof import Proof
from ..assignment import Assignment
from ..collecting import ids, pictures, reading, sections, side_files
from ..collecting.authors import Author
from ..collecting.ids import Id, Supplied
from ..collecting.inbox import Inbox, Submission, Unreadable
from ..collecting.reading import Cell
from ..collecting.sections import Piece, Work
from ..wording import cut
from . import reaching
from .one_notebook import Job
from .verdicts import NO_ANSWER, NO_ID, UNSEEN, Outcome, Verdict

UNREAD = re.compile("(Name|Syntax|Indentation|Tab)Error")  # as when quotes are missing


@dataclass
class Paper:
    """One unit's work in one file. A file that cannot be graded has no unit, and a problem that says why."""

    file: str
    author: Author
    unit: str = ""
    id: Id = Id()
    outcome: Outcome = field(default_factory=Outcome)
    work: Work = field(default_factory=dict)
    edition: int = 1  # of its sheet
    pictures: dict[str, Path] = field(default_factory=dict)
    beside: list[str] = field(default_factory=list)  # the other files that it was run with
    is_supplied: bool = False  # the id is from the instructor

    def essay(self, question: str) -> list[Piece]:
        """The answer to a written question or, failing that, what may be one."""
        return self.work.get(question) or sections.stray(self.work, self.unit)

    def to_mark(self, question: str) -> str:
        return sections.own_text(self.essay(question))

    def hear(self, found: Outcome) -> None:
        """Take the outcome of its run. Work from which the check got no answer is left to the instructor."""
        self.outcome.verdicts |= found.verdicts
        self.outcome.problems += found.problems
        self.outcome.errors += found.errors
        has_reached = any(reaching.SAYS in note for note in self.outcome.notes)
        self.outcome.notes += [note for note in found.notes if not (has_reached and reaching.SAYS in note)]
        for name, verdict in self.outcome.verdicts.items():
            if not verdict.right:
                self.work[name] = self.work.get(name, []) + sections.naming(self.work, self.unit, name)
                self.outcome.verdicts[name] = _with_the_work(verdict, self.work[name], find(name).kind)
        shown = [piece for name in self.outcome.verdicts for piece in self.work.get(name, ())]
        unplaced = [piece for piece in sections.unplaced(self.work) if piece not in shown]
        if unplaced and any(v.status == "unanswered" and not v.undecided for v in self.outcome.verdicts.values()):
            seen = quote(sections.own_text(unplaced))
            self.outcome.notes.append(f"An exercise is unanswered, and there is work under no question: {seen}.")


def _with_the_work(verdict: Verdict, pieces: Sequence[Piece], kind: Kind) -> Verdict:
    """A verdict that is not a pass, left undecided if the check cannot have seen all that the student wrote."""
    has_text = not all(piece.code for piece in pieces)
    is_unread = has_text or UNREAD.search(verdict.message)
    if pieces and (verdict.status == "unanswered" or verdict.has_no_value and is_unread):
        answer = cut("\n\n".join(piece.text for piece in pieces), reading.MAX_WRITTEN)
        return replace(verdict, undecided=NO_ANSWER, answer=answer)
    return replace(verdict, undecided=verdict.undecided or UNSEEN) if has_text and isinstance(kind, Proof) else verdict


Item = tuple[Paper, Job | None]


class Opener:
    """Reads one submission at a time. `album` is a folder for pasted pictures."""

    def __init__(self, inbox: Inbox, assignment: Assignment, supplied: Supplied, album: Path | None) -> None:
        self._inbox, self._assignment, self._supplied, self._album = inbox, assignment, supplied, album
        self._owned: dict[str, list[Submission]] = defaultdict(list)  # what is no notebook, by its author
        self._loose: dict[str, list[Submission]] = defaultdict(list)  # what has no author but itself, by its folder
        self._writers: dict[str, set[str]] = defaultdict(set)  # who has a notebook in each folder
        self._index(inbox.submissions)

    def _index(self, submissions: Sequence[Submission]) -> None:
        writers = {one.author.key for one in submissions if one.is_notebook}
        for one in submissions:
            if one.is_notebook:
                self._writers[posixpath.dirname(one.file)].add(one.author.key)
            elif one.author.lms or one.author.key in writers:
                self._owned[one.author.key].append(one)
            else:
                self._loose[posixpath.dirname(one.file)].append(one)

    def open(self, submission: Submission) -> Iterator[Item]:
        try:
            content = submission.read()
            if not (content.startswith(b"PK") and submission.file.lower().endswith(".zip")):
                cells = reading.read_cells(content)
                del content
                yield from self._prepare(submission, cells, ())
                return
            members = self._inbox.inside(submission, content)
            if not any(member.is_notebook or member.author != submission.author for member in members):
                raise Unreadable("It is a zip with no notebook in it.")
        except Unreadable as reason:
            yield _ungraded(submission, str(reason))
            return
        for member in (member for member in members if member.is_notebook or member.author != submission.author):
            packed = [one for one in members if one.author.key == member.author.key and not one.is_notebook]
            try:
                yield from self._prepare(member, reading.read_cells(member.read()), packed)
            except Unreadable as reason:
                yield _ungraded(member, str(reason))

    def _prepare(self, submission: Submission, cells: list[Cell], packed: Sequence[Submission]) -> Iterator[Item]:
        seed, found = self._assignment.seed, reading.units_of(cells)
        units = [unit for unit in found if unit in self._assignment.units]
        if not units:
            raise Unreadable(f"It holds the exercises of unit {int(found[0][:2])}, which was not set.")
        typed, supplied = ids.typed_ids(cells), self._supplied.id_for(submission)
        if supplied and typed and len(typed[0].members) > 1 and supplied.whole in typed[0].members:
            supplied = None  # it only says which of the group this is
        typed = [supplied] if supplied else typed
        student = typed[0] if typed else Id()
        files, notes = self._beside(submission, cells, packed)
        contents = {path: content for path, (_, content) in files.items()}
        notes += reaching.in_the_code(cells, contents)
        kept = pictures.keep(cells, self._album, contents) if self._album else {}
        beside = list(dict.fromkeys(one.file for one, _ in files.values()))
        for unit in units:
            chosen = self._assignment.exercises(unit)
            barred = [e.id for e in chosen if seed is not None and not student.whole and e.vary is not None]
            verdicts = {name: Verdict("unanswered", NO_ID) for name in barred}
            outcome = Outcome(verdicts, list(_doubts(seed, ids.typed_seed(cells), typed)), notes=list(notes))
            work, edition = sections.work_by_question(cells, unit, found), reading.edition(cells, unit)
            paper = Paper(submission.file, submission.author, unit, student, outcome, work, edition, kept, beside)
            paper.is_supplied = supplied is not None
            names = tuple(exercise.id for exercise in chosen if exercise.id not in barred)
            job = Job(unit, names, seed, student.whole, tuple(cell for cell in cells if cell.code), contents)
            yield paper, job if names else None

    def _beside(
        self, notebook: Submission, cells: list[Cell], packed: Sequence[Submission]
    ) -> tuple[dict[str, tuple[Submission, bytes]], list[str]]:
        """The files that it needs, and a note on each that may be somebody else's."""
        folder = posixpath.dirname(notebook.file)
        loose = [] if notebook.author.lms else self._loose.get(folder, [])
        files = side_files.needed(notebook, cells, [*loose, *self._owned.get(notebook.author.key, ()), *packed])
        doubtful = [one.file for one, _ in files.values() if len(self._writers[folder]) > 1 and one in loose]
        return files, [f"It was run with {file}, which lay among several students' files." for file in doubtful]


def _ungraded(submission: Submission, reason: str) -> Item:
    return Paper(submission.file, submission.author, outcome=Outcome(problems=[reason])), None


def _doubts(seed: str | None, typed_seed: str | None, typed: list[Id]) -> Iterator[str]:
    if seed is None:
        if typed_seed is not None:
            yield "The notebook has personal numbers, but was graded with the published ones. Give its --assignment."
        return
    if typed_seed not in (None, seed):
        yield "The notebook's seed is not this assignment's. It was graded with this assignment's numbers."
    if not typed:
        yield "The student id is blank, so the exercises with personal numbers earned nothing."
    if len(typed) > 1:
        yield "The notebook has more than one student id. The first was used."
