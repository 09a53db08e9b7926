"""Long work done a little at a time, so that a live explorer can answer the reader in between."""

import math
import time
from collections.abc import Callable, Generator
from typing import Generic, TypeVar

T = TypeVar("T")
SLICE = 0.04  # seconds. Later ones are three times this, since each costs a round trip


class Job(Generic[T]):
    """`start` gives a generator that yields whenever it could pause, and returns the result."""

    def __init__(self, start: Callable[[], Generator[None, None, T]]) -> None:
        self._start, self._steps = start, start()
        self._outcome: list[T] = []
        self._slice = SLICE

    def advance(self) -> bool:
        """Work for a moment. Is the result ready?"""
        seconds, self._slice = self._slice, 3 * SLICE
        return self._work(time.perf_counter() + seconds)

    def result(self) -> T:
        """Do whatever work is left."""
        self._work(math.inf)
        return self._outcome[0]

    def _work(self, until: float) -> bool:
        try:
            while not self._outcome:
                next(self._steps)
                if time.perf_counter() >= until:
                    break
        except StopIteration as stop:
            self._outcome.append(stop.value)
        except BaseException:
            self._steps = self._start()  # a generator that has failed cannot go on
            raise
        return bool(self._outcome)
