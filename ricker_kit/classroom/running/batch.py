"""Grading every file in an inbox, on all cores. Each result is saved as it comes, so that a run can resume."""

import asyncio
import hashlib
import json
import math
import os
import sys
import time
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
from ..collecting.ids import Supplied
from ..collecting.inbox import Inbox
from . import one_notebook
from .one_notebook import Job
from .open_files import jobs_that_fit
from .papers import Item, Opener, Paper
from .supervisor import Limits, NoKernel
from .verdicts import Outcome, Verdict


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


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
    private: Path | None = None  # a folder for the results of runs, and for pictures
    fresh: bool = False
    supplied: Supplied = field(default_factory=Supplied)
    deadline: float = math.inf  # by time.monotonic. No notebook gets more than half of the time that is left
    reused: int = 0

    def grade(self, inbox: Inbox, jobs: int) -> list[Paper]:
        papers: list[Paper] = []
        pause = 0.1 if sys.stderr.isatty() else 10
        with (
            tqdm(total=len(inbox.submissions), desc="Grading", unit="file", mininterval=pause) as bar,
            asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as loop,  # ZeroMQ cannot use Windows's default
        ):
            loop.run(self._share(self._work(inbox, bar), papers, jobs_that_fit(jobs), bar))
        used = {file for paper in papers for file in paper.beside}
        return [paper for paper in papers if paper.unit or paper.file not in used]

    def _work(self, inbox: Inbox, bar: tqdm) -> Iterator[Item]:
        """Files are read one by one as a worker comes free, so memory does not grow with the class."""
        opener = Opener(inbox, self.assignment, self.supplied, self.private and self.private / "pictures")
        for submission in inbox.submissions:
            for i, item in enumerate(opener.open(submission)):
                bar.total += i > 0  # a zip, or two units in one notebook
                yield item

    async def _share(self, work: Iterator[Item], papers: list[Paper], jobs: int, bar: tqdm) -> None:
        async def worker() -> None:
            for paper, job in work:
                papers.append(paper)
                paper.hear(await self._outcome(job) if job else Outcome())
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

    async def _outcome(self, job: Job) -> Outcome:
        recipe = json.dumps(
            [_package_digest(), outline(job.unit).setup, asdict(self.limits), asdict(job)], default=_digest
        )
        path = self.private and self.private / "runs" / f"{_digest(recipe.encode())}.json"
        if path and not self.fresh:
            with suppress(OSError, ValueError, KeyError, TypeError):  # missing or damaged: run it again
                stored = json.loads(path.read_bytes())
                verdicts = {name: Verdict(**stored["verdicts"][name]) for name in job.exercises}
                outcome = Outcome(verdicts, stored["problems"], stored["errors"], stored["notes"])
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
        at_most = (self.deadline - time.monotonic()) / 2
        try:
            return await one_notebook.run(job, self.limits, at_most)
        except NoKernel:  # two kernels may have wanted the same port
            return await one_notebook.run(job, self.limits, at_most)
