"""What the tutor knows in one kernel: who is working, how each exercise stands, and what to show after a cell."""

import hashlib
import os
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any

from ..course.registry import unit_of
from ..course.sheet_cells import ASSIGNED
from ..course.worked import has_solution
from ..feedback import Result, Status, markup
from ..judging.exercise import Exercise, Given
from ..judging.personal import numbers_for
from . import panel
from .ladder import Ladder
from .mishaps import word_of_help
from .practising import Practice
from .record import Keeper, Record, work_folder

Judge = Callable[[Exercise, Any, Given], Result]


def shell() -> Any:
    """The IPython that is running, if any."""
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


@dataclass
class Session:
    seed: str | None = None
    student: str = ""
    grader: Judge | None = None
    results: dict[str, Result] = field(default_factory=dict)
    unstored: dict[str, bool] = field(default_factory=dict)  # right, but not where the grader will look
    ladders: dict[str, Ladder] = field(default_factory=dict)
    practising: Practice | None = None  # the latest problem
    stuck: tuple[str, Ladder, Result] | None = None  # the running cell's last check, if it did not pass

    @property
    def is_attended(self) -> bool:
        """Whether a person is at the notebook. No one is in grading, in a build or in nbval."""
        return self.grader is None and shell() is not None and panel.is_live() and "RICKER_EDU_STRICT" not in os.environ

    @cached_property
    def _folder(self) -> Path | None:
        """Where the notebook is, if its progress is to be kept. To run the worked solutions is no progress."""
        try:
            here = Path(shell().user_ns["_dh"][0]) if self.is_attended else None
        except (KeyError, IndexError):
            return None
        return None if here is None or here.name == "solutions" else here

    @cached_property
    def keeper(self) -> Keeper:
        return Keeper(self._folder and work_folder(self._folder))

    @property
    def _whose_numbers(self) -> str:
        return "" if self.seed is None else hashlib.sha256(repr((self.seed, self.student)).encode()).hexdigest()[:8]

    def lacks_id(self, exercise: Exercise) -> bool:
        return self.seed is not None and exercise.vary is not None and not self.student

    def may_tell(self, exercise: Exercise) -> bool:
        is_assigned = self.seed is not None or hasattr(sys.modules["__main__"], ASSIGNED)  # the notebook's own names
        return not is_assigned and self.grader is None and has_solution(exercise)

    def practise(self, queue: Sequence[Exercise]) -> Practice:
        return Practice(queue, self.keeper, self.may_tell, lambda opened: setattr(self, "practising", opened))

    def ladder(self, exercise: Exercise) -> Ladder:
        if exercise.id not in self.ladders:
            self.ladders[exercise.id] = Ladder(
                exercise,
                numbers_for(exercise, self.seed, self.student),
                self.may_tell(exercise),
                lambda: self.keeper.change(lambda record: record.entry(exercise.id).missed(date.today())),
                lambda: self.practise([exercise]),
            )
        return self.ladders[exercise.id]

    def hear(self, exercise: Exercise, result: Result) -> None:
        """Take note of a check on a sheet."""
        before, self.results[exercise.id] = self.results.get(exercise.id), result
        if self.grader is not None:
            return
        self.ladder(exercise).hear(result)
        self.stuck = None if result else (exercise.id, self.ladder(exercise), result)
        today, whose = date.today(), self._whose_numbers

        def note(record: Record) -> None:
            entry, record.last = record.entry(exercise.id), f"exercises/{unit_of(exercise)}.ipynb"
            entry.status, entry.numbers = result.status, whose
            if result:
                entry.solved(today, counts=False)
            elif not result.undecided:
                entry.missed(today)

        is_news = result.status != "unanswered" and (before is None or before.status != result.status)
        if is_news and not (self._folder and self._folder.name == "notebooks"):  # a lesson's check is a demonstration
            self.keeper.change(note)

    def answered(self, ask: str, unit: str) -> None:
        def note(record: Record) -> None:
            record.asked, record.last = list(dict.fromkeys([*record.asked, ask])), f"notebooks/{unit}.ipynb"

        self.keeper.change(note)

    def statuses(self) -> dict[str, Status]:
        """Of each exercise's latest check with the present numbers, in this kernel or an earlier one."""
        stored = {k: e.status for k, e in self.keeper.read().exercises.items() if e.numbers == self._whose_numbers}
        found: dict[str, Any] = {name: status for name, status in stored.items() if status in ("correct", "incorrect")}
        return found | {name: result.status for name, result in self.results.items()}

    def after_cell(self, outcome: Any) -> None:
        """Below a check that did not pass, offer help. Below an error in an answer, say what it means."""
        from IPython.display import display

        stuck, self.stuck = self.stuck, None
        if not self.is_attended or outcome is None:
            return
        if error := outcome.error_before_exec or outcome.error_in_exec:
            if note := word_of_help(outcome.info.raw_cell, error):
                display(note)
        elif stuck and outcome.result is stuck[2]:
            name, ladder, _ = stuck
            twin = f'{ladder.nudge()} For help, run `hint("{name}")`.'.strip()
            display({"text/html": panel.IF_REOPENED}, raw=True)
            display(panel.Panel(ladder, markup(twin), twin))
