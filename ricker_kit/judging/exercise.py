"""An exercise as a declaration: what is right, the known slips, the hints, and the numbers that may vary."""

import textwrap
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from types import CodeType, SimpleNamespace
from typing import Any

import numpy as np

from ..feedback import Result, Unanswered, Unusable
from .draws import Draw

Given = SimpleNamespace  # an exercise's numbers, as in q.r and q.P
OTHER_NUMBERS = "That is the answer for the {} numbers."


@dataclass(frozen=True)
class Slip:
    """A known wrong answer, written the way the right one is, and what to say to whoever gives it."""

    answer: Any
    message: str


class Kind(ABC):
    """A way of judging answers."""

    right: Any

    def value(self, declared: Any, q: Given) -> Any:
        """A declared answer (the right one or a slip's) as a student with the numbers q would give it."""
        return declared(q) if callable(declared) else declared

    @abstractmethod
    def judge(self, answer: Any, q: Given, slips: Sequence[Slip]) -> Result:
        """Judge an answer, or raise Unanswered or Unusable."""

    def named(self, variable: str) -> "Kind":
        """This check, for an answer that the notebook keeps under that name."""
        return self

    def belongs_to(self, answer: Any, q: Given) -> bool:
        """Whether the answer is right for the numbers q, where that is unlikely to be luck."""
        return False


@dataclass(frozen=True)
class Step:
    """A smaller question on the way to an exercise's answer. `then` follows a right answer, and leads on."""

    question: str  # Markdown. The precision of a `Number` is added to it
    kind: Kind
    then: str = ""
    slips: Sequence[Slip] = ()


def correct() -> Result:
    return Result("correct", "")


def wrong(message: str) -> Result:
    return Result("incorrect", message)


def known_slip(slips: Sequence[Slip], matches: Callable[[Slip], bool]) -> Result | None:
    """The feedback for the first slip that matches."""
    for i, slip in enumerate(slips):
        with suppress(ArithmeticError, ValueError):  # on some students' numbers, a slip may have no value
            if matches(slip):
                return Result("incorrect", slip.message, slip=i)
    return None


def listing(q: Given) -> str:
    """An exercise's numbers as Python, ready to copy."""
    parts = [f"{name} = {np.asarray(value).tolist()!r}" for name, value in vars(q).items()]
    between = "`\n`" if any(np.ndim(value) for value in vars(q).values()) else "; "
    return f"`{between.join(parts)}`" if parts else ""


def assignments(q: Given) -> str:
    """An exercise's numbers as lines of a cell: the single numbers together, and each list as an array."""
    values = {name: repr(np.asarray(value).tolist()) for name, value in vars(q).items()}
    single = [name for name, value in vars(q).items() if not np.ndim(value)]
    lines = [f"{', '.join(single)} = {', '.join(values[name] for name in single)}"] * bool(single)
    lists = [f"{name} = np.array({values[name]})" for name in values if name not in single]
    return "\n".join(
        lines + [textwrap.fill(line, 100, subsequent_indent="    ", break_on_hyphens=False) for line in lists]
    )


def _is_unfinished(answer: Any) -> bool:
    """Whether it is a function with a `...` still in it."""
    code = answer if isinstance(answer, CodeType) else getattr(answer, "__code__", None)
    return isinstance(code, CodeType) and any(item is ... or _is_unfinished(item) for item in code.co_consts)


def is_blank(answer: Any) -> bool:
    if isinstance(answer, str):
        return not answer.strip(" .…\n\t")
    if isinstance(answer, list | tuple | set):
        return all(item is ... or isinstance(item, str) and is_blank(item) for item in answer)
    return answer is ...


@dataclass(frozen=True, eq=False)
class Exercise:
    """One checked exercise. Its id, its variable and the numbers a seed gives it must never change."""

    id: str
    variable: str  # the name that holds the answer in the notebook, and that the grader reads
    kind: Kind
    slips: Sequence[Slip] = ()
    hints: Sequence[str] = ()
    praise: str = ""  # follows "Correct.": what the answer means
    numbers: Mapping[str, Any] | Callable[[], Mapping[str, Any]] = field(default_factory=dict)
    vary: Callable[[Draw], Mapping[str, Any]] | None = None
    redraw: Callable[[Given], bool] | None = None  # true of a draw that no student should get
    frozen: str = ""  # a digest of the personal numbers, by which a change to them is noticed
    also: Sequence[Any] | Callable[[], Sequence[Any]] = ()  # other right answers, for the published numbers
    edition: int = 1  # of the sheets in which it first appeared, so that older sheets are not marked on it
    lesson: Mapping[str, Any] = field(default_factory=dict)  # what the lesson had in place of some of the `numbers`
    steps: Sequence[Step] | None = None  # () if there is only one
    practice: Callable[[Draw], Mapping[str, Any]] | None = None  # like `vary`, but no assignment uses it
    fixed: str = ""  # why a numerical exercise cannot have fresh numbers

    @property
    def fresh(self) -> Callable[[Draw], Mapping[str, Any]] | None:
        """What draws its numbers in practice."""
        return self.practice or self.vary

    def step(self, number: int) -> "Exercise":
        """One of its steps, counted from 1, as an exercise with the same numbers."""
        if not 1 <= number <= len(steps := self.steps or ()):
            raise ValueError(f"`{self.id}` has no step {number}. It has {len(steps) or 'none'}.")
        step = steps[number - 1]
        return Exercise(f"{self.id} step {number}", "your_answer", step.kind, step.slips, (), step.then, self.numbers)

    def written_key(self, q: Given) -> str:
        """A right answer, as it would be typed in a box."""
        return ", ".join(item if isinstance(item, str) else f"{item:.6g}" for item in np.ravel(self.key(q)).tolist())

    def published(self) -> Given:
        """The numbers in the public notebooks."""
        return Given(**(self.numbers() if callable(self.numbers) else self.numbers))

    def key(self, q: Given) -> Any:
        """A right answer for the numbers q."""
        return self.kind.value(self.kind.right, q)

    def right_answers(self) -> list[Any]:
        """The key for the published numbers, and the other ways of giving it."""
        return [self.key(self.published()), *(self.also() if callable(self.also) else self.also)]

    def judge(self, answer: Any, q: Given) -> Result:
        try:
            if is_blank(answer):
                raise Unanswered
            if answer is None:
                raise Unusable(
                    f"`{self.variable}` is `None`. That is what `print(...)` gives back, "
                    "and so does a function with no `return`."
                )
            with np.errstate(all="ignore"):
                result = self._borrowed(answer, q)
                if result is None:
                    result = self.kind.named(self.variable).judge(answer, q, self.slips)
        except Unanswered:
            return self._unanswered()
        except Unusable as problem:
            result = Result("incorrect", str(problem), undecided=problem.undecided)
        if not result and not result.undecided and _is_unfinished(answer):
            return self._unanswered()
        return replace(result, message=f"{result.message} {self.praise}".strip()) if result else result

    def _unanswered(self) -> Result:
        return Result("unanswered", f"Replace the `...` in `{self.variable}`, and run the cell again.")

    def _borrowed(self, answer: Any, q: Given) -> Result | None:
        """The feedback for an answer that was worked out from other numbers than the student's."""
        if not (self.fresh or self.lesson) or self.kind.belongs_to(answer, q):
            return None
        published = vars(self.published()) if self.fresh else {}
        for whose, numbers in (("published", published), ("lesson's", self.lesson)):
            changed = {name: v for name, v in numbers.items() if not np.array_equal(v, getattr(q, name))}
            with suppress(ArithmeticError, ValueError):
                if changed and self.kind.belongs_to(answer, Given(**{**vars(q), **changed})):
                    own = listing(Given(**{name: getattr(q, name) for name in changed})).replace("\n", " and ")
                    return wrong(f"{OTHER_NUMBERS.format(whose)} Did you use those? Your own are {own}.")
        return None
