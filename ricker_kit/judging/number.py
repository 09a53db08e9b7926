"""Numbers and short lists of numbers, judged to the precision that the question states."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..feedback import Result, Unusable
from . import mixups
from .amounts import Array, read_numbers
from .exercise import Given, Kind, Slip, correct, known_slip, wrong
from .guard import time_limit
from .number_clues import Miss, misplaced, paired, wrong_length
from .precision import Precision
from .sketch import Effect, illustrated


@dataclass(frozen=True)
class Number(Kind):
    """A number or a list. Give `decimals`, significant `figures` or a distance `within`; with none it must be exact.

    One unit in the last place is allowed, so that rounding and cutting off both pass. The rest only shapes feedback.
    """

    right: Any
    decimals: int | None = None
    figures: int | None = None
    within: float | None = None
    ordered: bool = True
    names: Sequence[str] = ()  # of a list's items, each to follow "Your"
    landmarks: Callable[[Given], Mapping[str, float]] | None = None  # other quantities that a student meets on the way
    effect: Callable[[Any, Given], str | Effect | None] | None = None  # what a wrong answer would do

    @property
    def precision(self) -> Precision:
        return Precision(self.decimals, self.figures, self.within)

    def _numbers(self, declared: Any, q: Given) -> Array:
        return np.ravel(np.asarray(self.value(declared, q), dtype=float))

    def _agree(self, yours: Array, wanted: Array, slack: float = 1, share: float = np.inf) -> bool:
        """Whether each number is within `slack` of the last place, and within a `share` of the one wanted."""
        if len(wanted) != len(yours) or not np.isfinite(wanted).all():
            return False
        if not self.ordered:
            yours, wanted = np.sort(yours), np.sort(wanted)
        gaps = abs(yours - wanted)
        return bool(
            np.all(gaps <= slack * self.precision.tolerance(wanted)) and not np.any(gaps > share * abs(wanted) + 1e-12)
        )

    def read(self, answer: Any, q: Given) -> tuple[Array, Array]:
        """The numbers given, and the right ones."""
        right = self._numbers(self.right, q)
        return read_numbers(answer, len(right)), right

    def belongs_to(self, answer: Any, q: Given) -> bool:
        return self._agree(*self.read(answer, q))

    def judge(self, answer: Any, q: Given, slips: Sequence[Slip]) -> Result:
        yours, right = self.read(answer, q)
        result = self._judge(answer, yours, right, q, slips)
        return result if result or len(right) == 1 else replace(result, share=self._share(yours, right))

    def _share(self, yours: Array, right: Array) -> float:
        """The right entries, out of the longer list, so that a scatter of guesses gains nothing."""
        near = abs(yours[:1000, None] - right) <= self.precision.tolerance(right)
        hits = near.diagonal().sum() if self.ordered else min(near.any(axis=0).sum(), near.any(axis=1).sum())
        return float(hits / max(len(yours), len(right)))

    def _judge(self, answer: Any, yours: Array, right: Array, q: Given, slips: Sequence[Slip]) -> Result:
        if len(yours) != len(right):
            return wrong(wrong_length(yours, right, self.precision, self.ordered))
        if isinstance(answer, str) and answer.strip().endswith("%") and self._agree(yours / 100, right, share=0.05):
            yours = yours / 100  # a share, written as a percentage
        if self._agree(yours, right, slack=0.501):
            return correct()
        if self._agree(yours, right):
            return Result("correct", f"(To more digits, it is {', '.join(f'{value:.6g}' for value in right)}.)")

        def matches(slip: Slip) -> bool:  # a slip may be far smaller than the last place that is asked for
            value = self._numbers(slip.answer, q)
            rounded = self._agree(yours, value.round(self.decimals), 1e-6) if self.decimals is not None else False
            return rounded and bool(yours.any()) or self._agree(yours, value, share=0.05)

        slip = known_slip(slips, matches)
        return self._diagnose(yours, right, q) if slip is None else slip

    def _diagnose(self, yours: Array, right: Array, q: Given) -> Result:
        if self.ordered and (message := misplaced(yours, right, self.precision)):
            return wrong(message)
        miss = Miss(yours, right if self.ordered else paired(yours, right), self.precision, self.names)
        given = [name for name, v in vars(q).items() if len(yours) == 1 and mixups.is_number(v) and v == yours[0]]
        guesses: list[mixups.Guess] = []
        with suppress(Unusable), time_limit(1):  # on other numbers than its own, a formula may never end
            guesses.extend(() if given else self._guesses(miss, q))
        message, unexplained = miss.explain(guesses)
        if given:
            message += f" It is the same as `{given[0]}`, which you were given."
        effect = None
        if unexplained and self.effect:
            with suppress(ArithmeticError, ValueError):  # the answer may be too wild to do anything
                effect = self.effect(yours.tolist() if len(yours) > 1 else float(yours[0]), q)
        return illustrated(message, effect or (miss.advice() if unexplained and not given else ""))

    def _guesses(self, miss: Miss, q: Given) -> Iterator[mixups.Guess]:
        for name, value in (self.landmarks(q) if self.landmarks else {}).items():
            yield np.full_like(miss.yours, value), f"looks like {name}. That is not what is asked for."
        if self.precision.is_exact:  # a small whole number fits far too much
            return
        yield from mixups.of_the_result(miss.wanted)
        for changed, words in mixups.of_the_inputs(vars(q)):
            values = mixups.attempt(self.value, self.right, Given(**{**vars(q), **changed}))
            if values is not None and values.shape == miss.yours.shape:
                yield values if self.ordered else paired(miss.yours, values), words
        yield from mixups.by_an_input(miss.wanted, vars(q))
