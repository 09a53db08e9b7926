"""Grading every file in an inbox, on all cores. Each result is saved as it comes, so that a run can resume."""

import asyncio
import hashlib
import json
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from functools import cache
from pathlib import Path

from tqdm import tqdm

from ...course.files import source_files
from ...course.outline import outline
from ...writing import write_atomically
from ..assignment import Assignment
from ..collecting import reading
from ..collecting.authors import Author
from ..collecting.inbox import Inbox, Submission, Unreadable
from ..collecting.reading import Cell
from . import one_notebook
from .one_notebook import Job
from .open_files import jobs_that_fit
from .supervisor import Limits, NoKernel
from .verdicts import Outcome, Verdict

NO_ID = "This exercise has personal numbers, and the notebook has no student id to fix them."


@dataclass
class Paper:
    """One unit's work in one file. A file that cannot be graded has no unit, and a problem that says why."""

    file: str
    author: Author
    unit: str = ""
    student_id: str = ""
    outcome: Outcome = field(default_factory=Outcome)
    written: dict[str, str] = field(default_factory=dict)
    stray: str = ""  # Markdown that the student added under no written question
    edition: int = 1  # of its sheet

    def to_mark(self, question: str) -> str:
        return self.written.get(question) or self.stray


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _package_digest() -> str:
    """Changes with the checks, the mathematics under them and the grader, so that stale results are never used."""
    digest = hashlib.sha256()
    for path in source_files():
        digest.update(path.read_bytes())
    return digest.hexdigest()


@dataclass
class Batch:
    assignment: Assignment
    limits: Limits = Limits()
    saved: Path | None = None  # a folder for the results
    fresh: bool = False
    reused: int = 0

    def grade(self, inbox: Inbox, jobs: int) -> list[Paper]:
        papers: list[Paper] = []
        pause = 0.1 if sys.stderr.isatty() else 10
        with (
            tqdm(total=len(inbox.submissions), desc="Grading", unit="file", mininterval=pause) as bar,
            asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as loop,  # ZeroMQ cannot use Windows's default
        ):
            loop.run(self._share(self._work(inbox, bar), papers, jobs_that_fit(jobs), bar))
        return papers

    def _work(self, inbox: Inbox, bar: tqdm) -> Iterator[tuple[Paper, Job | None]]:
        """Files are read one by one as a worker comes free, so memory does not grow with the class."""
        for submission in inbox.submissions:
            for i, item in enumerate(self._open(inbox, submission)):
                bar.total += i > 0  # a zip, or two units in one notebook
                yield item

    async def _share(self, work: Iterator[tuple[Paper, Job | None]], papers: list[Paper], jobs: int, bar: tqdm) -> None:
        async def worker() -> None:
            for paper, job in work:
                papers.append(paper)
                if job is not None:
                    found = await self._outcome(job)
                    paper.outcome.verdicts |= found.verdicts
                    paper.outcome.problems += found.problems
                    paper.outcome.errors += found.errors
                bar.update()
                await asyncio.sleep(0)  # lets Ctrl-C in, even when every result is a saved one

        workers = [asyncio.ensure_future(worker()) for _ in range(jobs)]
        try:
            await asyncio.wait(workers, return_when=asyncio.FIRST_EXCEPTION)
        finally:
            for task in workers:
                task.cancel()
            ends = await asyncio.gather(*workers, return_exceptions=True)
        for end in ends:
            if isinstance(end, Exception):
                raise end

    def _open(self, inbox: Inbox, submission: Submission) -> Iterator[tuple[Paper, Job | None]]:
        try:
            content = submission.read()
            if not (content.startswith(b"PK") and submission.file.lower().endswith(".zip")):
                cells = reading.read_cells(content)
                del content
                yield from self._prepare(submission, cells)
                return
            members = inbox.inside(submission, content)
            if not members:
                raise Unreadable("It is a zip with no notebook in it.")
        except Unreadable as reason:
            yield _ungraded(submission, str(reason))
            return
        for member in members:
            try:
                yield from self._prepare(member, reading.read_cells(member.read()))
            except Unreadable as reason:
                yield _ungraded(member, str(reason))

    def _prepare(self, submission: Submission, cells: list[Cell]) -> Iterator[tuple[Paper, Job | None]]:
        seed, ids, found = self.assignment.seed, reading.typed_ids(cells), reading.units_of(cells)
        units = [unit for unit in found if unit in self.assignment.units]
        if not units:
            raise Unreadable(f"It holds the exercises of unit {int(found[0][:2])}, which was not set.")
        student, stray = ids[0] if ids else "", reading.stray_text(cells, found)
        for unit in units:
            chosen = self.assignment.exercises(unit)
            barred = [e.id for e in chosen if seed is not None and not student and e.vary is not None]
            outcome = Outcome(
                {name: Verdict("unanswered", NO_ID) for name in barred},
                list(_doubts(seed, reading.typed_seed(cells), ids)),
            )
            names = tuple(exercise.id for exercise in chosen if exercise.id not in barred)
            job = Job(unit, names, seed, student, tuple(cell for cell in cells if cell.code))
            written, edition = reading.written_answers(cells, unit), reading.edition(cells, unit)
            paper = Paper(submission.file, submission.author, unit, student, outcome, written, stray, edition)
            yield paper, job if names else None

    async def _outcome(self, job: Job) -> Outcome:
        recipe = json.dumps([_package_digest(), outline(job.unit).setup, asdict(self.limits), asdict(job)])
        path = self.saved and self.saved / f"{hashlib.sha256(recipe.encode()).hexdigest()[:32]}.json"
        if path and not self.fresh:
            with suppress(OSError, ValueError, KeyError, TypeError):  # missing or damaged: run it again
                stored = json.loads(path.read_bytes())
                verdicts = {name: Verdict(**stored["verdicts"][name]) for name in job.exercises}
                outcome = Outcome(verdicts, stored["problems"], stored["errors"])
                self.reused += 1
                return outcome
        try:
            outcome = await self._run(job)
        except NoKernel:
            raise
        except Exception as error:  # whatever one notebook has done to the grader, the others are still graded
            problem = f"The grader failed on this notebook ({type(error).__name__}: {error})."
            return Outcome(dict.fromkeys(job.exercises, Verdict()), [problem])
        if path:
            write_atomically(path, json.dumps(asdict(outcome)).encode())
        return outcome

    async def _run(self, job: Job) -> Outcome:
        try:
            return await one_notebook.run(job, self.limits)
        except NoKernel:  # two kernels may have wanted the same port
            return await one_notebook.run(job, self.limits)


def _ungraded(submission: Submission, reason: str) -> tuple[Paper, None]:
    return Paper(submission.file, submission.author, outcome=Outcome(problems=[reason])), None


def _doubts(seed: str | None, typed_seed: str | None, ids: list[str]) -> Iterator[str]:
    if seed is None:
        if typed_seed is not None:
            yield "The notebook has personal numbers, but was graded with the published ones. Give its --assignment."
        return
    if typed_seed not in (None, seed):
        yield "The notebook's seed is not this assignment's. It was graded with this assignment's numbers."
    if not ids:
        yield "The student id is blank, so the exercises with personal numbers earned nothing."
    if len(ids) > 1:
        yield "The notebook has more than one student id. The first was used."
