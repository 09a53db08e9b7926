"""Judging each answer whenever it changes. Students reuse names such as r and P, so it cannot wait until the end."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass, replace
from types import CodeType, FunctionType
from typing import Any

import numpy as np

from ....course.registry import exercises
from ....feedback import Result, Unanswered, Unusable
from ....judging.choice import Choice
from ....judging.exercise import Exercise, Given, wrong
from ....judging.guard import brief
from ....judging.number import Number
from ....judging.personal import numbers_for
from ....maths.notation import restore_backslashes
from ....tutor import notebook
from ...wording import cut
from ..journal import CheckFailed, Event, Judged, Orders, Searched, Step, Unstored
from ..verdicts import Verdict

SMALL = 10_000  # items of a list or an array that are watched for changes
LONGEST = 50_000  # characters of any text in a verdict: far more than the longest working that a check will read
SEARCH = 8  # wrong answers from one statement. A method that converges, with `check` to stop it, takes fewer
UNJUDGED = wrong("The check could not judge this answer.")


@dataclass
class Snapshot:
    """A value and all that its meaning depends on: a list's items, or the outside names that a function uses."""

    parts: list[Any]
    whole: bool = True  # False if some part could change unseen

    @classmethod
    def of(cls, value: Any, namespace: dict[str, Any]) -> "Snapshot":
        parts, whole, visited = [value], True, set()
        for part in parts:
            if id(part) in visited or len(parts) > SMALL:
                continue
            visited.add(id(part))
            if type(part) in (list, tuple, set) and len(part) <= SMALL:
                parts += part
            elif type(part) is dict and len(part) <= SMALL:
                parts += part.values()
            elif type(part) is np.ndarray and part.size <= SMALL:
                parts.append(part.tobytes())
            elif isinstance(part, FunctionType) and part.__globals__ is namespace:
                parts += [part.__code__, part.__defaults__]
                with suppress(ValueError):  # a name that has no value yet
                    parts += [cell.cell_contents for cell in part.__closure__ or ()]
            elif isinstance(part, CodeType):
                parts += [namespace.get(name) for name in part.co_names]
                parts += [inner for inner in part.co_consts if isinstance(inner, CodeType)]
            elif not isinstance(part, Hashable) or type(part).__module__ == "__main__":
                whole = False
        return cls(parts, whole and len(parts) <= SMALL)

    def matches(self, other: "Snapshot", by_value: tuple[type, ...] = (bytes,)) -> bool:
        """Whether the parts are the very same objects, or equal ones of these types."""
        return len(self.parts) == len(other.parts) and all(
            a is b or type(a) is type(b) and type(a) in by_value and a == b
            for a, b in zip(self.parts, other.parts, strict=True)
        )


class Watcher:
    def __init__(self, orders: Orders, namespace: dict[str, Any], record: Callable[[Event], object]) -> None:
        self._namespace, self._skip, self._record = namespace, set(orders.skip), record
        self._numbers = {
            exercise: numbers_for(exercise, orders.seed, orders.student)
            for exercise in exercises(orders.unit)
            if exercise.id in orders.exercises
        }
        self._seen: dict[Exercise, Snapshot] = {}  # what each variable held when it was last looked at
        self._recorded: dict[Exercise, tuple[Any, Result]] = {}
        self._judged: dict[Exercise, tuple[Snapshot, Result]] = {}  # the latest, whether for us or for `check`
        self._tries: dict[str, tuple[int, Result]] = {}  # in the running statement: how many, and the last
        self._is_personal = orders.seed is not None
        notebook.grade_with(self._check, orders.student, orders.seed)

    def begin(self, step: Step) -> bool:
        """Announce a statement or a check. False if it brought an earlier kernel down, and must be left out."""
        if step.name not in self._skip:
            self._record(step)
        return step.name not in self._skip

    def look(self) -> None:
        """Record a verdict on every answer that has changed. A function that has once been right stays so."""
        self._tries.clear()
        for exercise in self._numbers:
            if exercise.variable not in self._namespace:
                continue
            value = self._namespace[exercise.variable]
            answer, result = self._recorded.get(exercise, (None, None))
            if callable(value) and result and value is answer:
                continue
            now = Snapshot.of(value, self._namespace)
            if exercise not in self._seen or not now.matches(self._seen[exercise]):
                self._seen[exercise] = now
                if self.begin(_check_of(exercise)):
                    self._report(exercise, value)

    def _report(self, exercise: Exercise, value: Any) -> None:
        try:
            result = self._judge(exercise, value, self._numbers[exercise])
            verdict = replace(_verdict(result, value), numbers=self._own_numbers(exercise, value))
        except BaseException as error:  # an answer can be any object at all
            self._record(CheckFailed(exercise.id, type(error).__name__))
            result, verdict = UNJUDGED, _verdict(UNJUDGED, "")
        if result.status != "unanswered":
            self._recorded[exercise] = value, result
            self._record(Judged(exercise.id, verdict))
        elif exercise in self._recorded:  # a blank copy of the cell erases nothing
            self._namespace[exercise.variable] = self._recorded[exercise][0]

    def _own_numbers(self, exercise: Exercise, value: Any) -> tuple[list[float], list[float]] | None:
        if self._is_personal and exercise.vary and isinstance(exercise.kind, Number):
            with suppress(Unanswered, Unusable):
                given, right = exercise.kind.read(value, self._numbers[exercise])
                return given.tolist() if len(given) == len(right) else [], right.tolist()
        return None

    def _judge(self, exercise: Exercise, value: Any, q: Given) -> Result:
        """The check's result, which is worked out again only if the answer may have changed."""
        now = Snapshot.of(value, self._namespace)
        before, result = self._judged.get(exercise, (now, None))
        if result is None or not (now.whole and now.matches(before, (bytes, str, int, float))):
            result = exercise.judge(value, q)
            self._judged[exercise] = now, result
        return result

    def _check(self, exercise: Exercise, answer: Any, q: Given) -> Result:
        """What the student's own `check` is told. It earns nothing, and its time counts as its statement's."""
        stored = exercise.variable in self._namespace and answer is self._namespace[exercise.variable]
        if stored and _check_of(exercise).name in self._skip:
            return UNJUDGED
        result = self._judge(exercise, answer, q)
        if exercise in self._numbers and result.status != "unanswered":
            self._count(exercise, result)
            if not stored:
                self._record(Unstored(exercise.id, "right" if result else "undecided" if result.undecided else "wrong"))
            elif result is not self._recorded.get(exercise, (None, None))[1]:
                self._seen.pop(exercise, None)  # it has changed, even if in a way that a snapshot misses
        return result

    def _count(self, exercise: Exercise, result: Result) -> None:
        """Among a few options, a second try is already a search."""
        is_choice, (tries, last) = isinstance(exercise.kind, Choice), self._tries.get(exercise.id, (0, None))
        if result is not last and (is_choice or not result):  # the same answer again has the very same result
            self._tries[exercise.id] = tries + 1, result
            if tries + 1 >= (2 if is_choice else SEARCH):
                self._record(Searched(exercise.id, tries + 1))


def _check_of(exercise: Exercise) -> Step:
    return Step(f"check {exercise.id}", exercise.id)


def _verdict(result: Result, value: Any) -> Verdict:
    if isinstance(value, list | tuple) and (result.undecided or result.read_as):  # working, as a list of lines
        value = "\n".join(map(str, value))
    answer = "" if callable(value) else restore_backslashes(value) if isinstance(value, str) else brief(value)
    lines = "" if result else str(replace(result, message="")).partition("\n")[2]
    message, answer, lines = (cut(text, LONGEST) for text in (result.message, answer, lines))
    return Verdict(result.status, message, result.slip, answer, lines, result.undecided, result.share)
