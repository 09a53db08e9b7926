"""Running one notebook, and deciding what each of its answers was.

When a statement hangs or kills the kernel, the notebook starts again in a new one, without that statement.
"""

import asyncio
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...course.outline import outline
from ...course.registry import declared, find
from ...feedback import Status, quote
from ..collecting.reading import MAX_WRITTEN, Cell, defined_names
from ..handed_out import is_untouched
from ..wording import cut
from . import reaching
from .journal import CheckFailed, Event, Flooded, Judged, Orders, Prompted, Raised, Reached, Searched, Unstored
from .supervisor import Limits, Session, Stopped, session
from .verdicts import Outcome, Verdict

KERNELS = 6  # at most, for one notebook
WHOLE = 20  # a notebook may take this many times the limit for one statement, and two minutes more
LACKING = ("ModuleNotFoundError", "FileNotFoundError")
NOT_STORED = "Your answer went straight into `check(...)`, which earns nothing. It must be stored in `{}`."
DIRECT = {"wrong": "A wrong answer", "undecided": "An undecided answer", "right": "A right answer"}  # worst first
Found = dict[str, tuple[Verdict, Cell | None]]  # the verdicts from one cell, each with the failure that may spoil it


@dataclass(frozen=True)
class Job:
    unit: str
    exercises: tuple[str, ...]
    seed: str | None
    student: str
    cells: tuple[Cell, ...]  # the code cells
    files: Mapping[str, bytes] = field(default_factory=dict)  # to put beside it


async def run(job: Job, limits: Limits, at_most: float = math.inf) -> Outcome:
    attempt, allowed = _Run(job), min(WHOLE * limits.seconds + 120, at_most)
    try:
        async with asyncio.timeout(allowed):
            await attempt.repeat(limits)
    except TimeoutError:
        attempt.problems.append(f"The notebook as a whole was stopped after {allowed:.0f} seconds.")
    return attempt.outcome()


class _Run:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.variables = {name: find(name).variable for name in job.exercises}
        self.defines = {cell: defined_names(cell) for cell in job.cells}
        self.blanks = {cell for cell in job.cells if is_untouched(cell.text, job.unit)}
        self.cells = [cell for cell in job.cells if not self._is_spare(cell)]
        self.verdicts: dict[str, Verdict] = {}
        self.history: dict[str, list[Status]] = {}  # of each answer, from the top of the notebook down
        self.errors: dict[Cell, Raised] = {}
        self.halts: dict[Cell, str] = {}
        self.problems: list[str] = []
        self.notes: dict[str, str] = {}  # the latest on each subject
        self.direct: dict[str, str] = {}  # the best of the answers that went straight into `check`
        self.prompting: set[Cell] = set()  # the cells that called input()
        self.untyped: dict[str, Cell] = {}  # the names that such a cell failed to set
        self.spoilt: dict[str, Cell] = {}  # the answers that were worked out after an error, and where that was

    def _is_spare(self, cell: Cell) -> bool:
        """Whether this is an untouched answer cell, and the answer is somewhere else."""
        own = self.defines[cell] & {exercise.variable for exercise in declared(self.job.unit)}
        return cell in self.blanks and any(own & self.defines[other] for other in set(self.job.cells) - self.blanks)

    def _is_right(self, name: str) -> bool:
        return name in self.verdicts and self.verdicts[name].right

    async def repeat(self, limits: Limits) -> None:
        job = self.job
        skip: list[str] = []
        for _ in range(KERNELS):
            orders = Orders(job.unit, list(job.exercises), job.seed, job.student, skip)
            try:
                async with session(orders, limits) as kernel:
                    await kernel.execute(outline(job.unit).setup, lambda event: None, ours=True)
                    kernel.put(job.files)
                    await self._passes(kernel)
                    return
            except Stopped:
                skip += [kernel.step.name] if kernel.step else []
        self.problems.append(f"After {KERNELS} tries the rest of the notebook was not run.")

    async def _passes(self, kernel: Session) -> None:
        """Top to bottom. If marks are missing, the cells that failed again, then all in the order last used."""
        seen = set()
        for cell in list(self.cells):
            await self._execute(kernel, cell, first=cell.text not in seen)
            seen.add(cell.text)
        failed = len(self.cells) + 1
        while 0 < len(self.errors) < failed and not all(map(self._is_right, self.variables)):
            failed = len(self.errors)
            for cell in [cell for cell in self.errors if cell not in self.halts]:
                await self._execute(kernel, cell, first=False)
        counted = [cell for cell in self.cells if cell.count is not None]
        as_used = sorted(counted, key=lambda cell: cell.count or 0)
        if as_used != counted and not all(map(self._is_right, self.variables)):
            for cell in as_used:
                await self._execute(kernel, cell, first=False)

    async def _execute(self, kernel: Session, cell: Cell, first: bool) -> None:
        found: Found = {}
        self.errors.pop(cell, None)
        try:
            await kernel.execute(cell.text, lambda event: self._hear(event, cell, found))
        except Stopped as reason:
            if kernel.step and (name := kernel.step.exercise):
                self.problems.append(f"The answer to {name} {reason} when it was tried.")
                found[name] = Verdict("incorrect", f"When it was tried, your answer {reason}."), None
            else:
                self.halts[cell] = f"Cell {cell.number} {reason}."
                self.problems.append(self.halts[cell])
            if not kernel.step:  # it got no further than being read
                self.cells.remove(cell)
            raise
        finally:
            for name, (verdict, cause) in found.items():
                better = verdict.right or verdict.undecided or (name in self.spoilt and not cause)
                if not self._is_right(name) and (first or better or name not in self.verdicts):
                    self.verdicts[name] = verdict
                    self.spoilt.pop(name, None)
                    if cause and not verdict.right:
                        self.spoilt[name] = cause
                if first:
                    self.history.setdefault(name, []).append(verdict.status)
            self.untyped = {name: at for name, at in self.untyped.items() if name not in self.defines[cell]}
            if cell in self.prompting and cell in self.errors:
                self.untyped |= dict.fromkeys(self.defines[cell], cell)

    def _failure_before(self, name: str, cell: Cell) -> Cell | None:
        """The cell whose error means that this answer, just set, may rest on another exercise's leftover numbers."""
        if self.variables[name] not in self.defines[cell]:
            return None
        used = sorted((set(re.findall(r"\w+", cell.text)) - self.defines[cell]) & self.untyped.keys())
        return cell if cell in self.errors else self.untyped[used[0]] if used else None

    def _hear(self, event: Event, cell: Cell, found: Found) -> None:
        match event:
            case Judged(name, verdict):
                found[name] = verdict, None if verdict.undecided else self._failure_before(name, cell)
            case Raised(error):
                self.errors.setdefault(cell, event)
                if "MemoryError" in error:
                    self.problems.append(f"Cell {cell.number} ran out of memory.")
            case Flooded():
                self.problems.append(f"Cell {cell.number} gave a flood of output.")
            case CheckFailed(name, error):
                self.problems.append(f"The check of {name} stopped with {error}.")
            case Unstored(name, how):
                self.direct[name] = max(self.direct.get(name, how), how, key=list(DIRECT).index)
            case Prompted():
                self.prompting.add(cell)
            case Searched(name, tries):
                line = next((line for line in cell.text.split("\n") if "check(" in line), cell.text)
                self.notes[name] = f"Cell {cell.number} tries {tries} answers to {name} in a loop: {quote(line, 120)}."
            case Reached():
                self.notes.setdefault("", f"Cell {cell.number} {reaching.SAYS}: {quote(cell.text, 200)}.")

    def outcome(self) -> Outcome:
        errors = {
            cell: f"Cell {cell.number} stopped with {quote(f'{error.name}: {error.text}', 200)}."
            for cell, error in self.errors.items()
            if cell not in self.blanks and not cell.text.startswith("check(")
        }
        verdicts = {name: self._verdict(name, errors | self.halts) for name in self.variables}
        problems = self.problems + [
            f"The right answer to {name} is replaced by a wrong one further down. The right one was counted."
            for name, statuses in self.history.items()
            if "correct" in statuses and statuses[-1] != "correct"
        ]
        problems += self._maybe_earned()
        if not all(verdict.right for verdict in verdicts.values()):
            lacking = [c for c in errors if self.errors[c].name in LACKING and "google" not in errors[c]]
            problems += [f"{errors[cell]} It may work on the student's computer." for cell in lacking]
        in_order = [errors[cell] for cell in sorted(errors, key=lambda cell: cell.number)]
        return Outcome(verdicts, _few(problems), _few(in_order), _few(list(self.notes.values())))

    def _maybe_earned(self) -> Iterator[str]:
        """Why a missing mark may be deserved after all."""
        missing = [name for name in self.variables if not self._is_right(name)]
        for name in missing:
            if name in self.direct and (self.direct[name] != "wrong" or name not in self.verdicts):
                yield (
                    f"{DIRECT[self.direct[name]]} to {name} was given to `check(...)`, "
                    f"but is not in `{self.variables[name]}`. It earned nothing."
                )
        if missing and self.prompting:
            yield (
                f"Cell {min(cell.number for cell in self.prompting)} calls `input()`, but nobody types during grading. "
                f"That may be why there is no mark for {', '.join(missing)}."
            )

    def _verdict(self, name: str, failures: dict[Cell, str]) -> Verdict:
        variable = self.variables[name]
        if name in self.spoilt and (failure := failures.get(self.spoilt[name])):
            return Verdict("incorrect", f"{failure} So `{variable}` could not be worked out.", has_no_value=True)
        if verdict := self.verdicts.get(name):
            if verdict.undecided and not verdict.answer:  # a function, of which the instructor needs the code
                code = [cell.text for cell in self.cells if variable in self.defines[cell]]
                return replace(verdict, answer=cut("\n\n".join(code), MAX_WRITTEN))
            return verdict
        if causes := [text for cell, text in failures.items() if variable in self.defines[cell]]:
            return Verdict("incorrect", f"{causes[-1]} So `{variable}` got no value.", has_no_value=True)
        if name in self.direct:
            return Verdict("unanswered", NOT_STORED.format(variable))
        if not any(variable in names for names in self.defines.values()):
            return Verdict("unanswered", f"No cell sets `{variable}`, which is the name that is marked.")
        return Verdict()


def _few(sentences: Sequence[str]) -> list[str]:
    different = list(dict.fromkeys(sentences))
    return different[:10] + [f"And {len(different) - 10} more."] * (len(different) > 10)
