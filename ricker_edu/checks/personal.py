"""Each student's own numbers, fixed by their id and the assignment's seed.

Stored assignments rely on these draws, so they must never change. They come from SHA-256, not from NumPy, whose
streams may differ between versions.
"""

import hashlib
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from statistics import NormalDist
from typing import TypeVar

from .choice import Choice
from .exercise import Exercise, Given

T = TypeVar("T")


class Draw:
    """A repeatable stream of random choices."""

    def __init__(self, *key: str) -> None:
        self._key, self._count = "\0".join(key), 0

    def _uniform(self) -> float:
        self._count += 1
        digest = hashlib.sha256(f"{self._key}\0{self._count}".encode(errors="replace")).digest()
        return (int.from_bytes(digest[:6], "big") + 0.5) / 2**48

    def pick(self, options: Sequence[T]) -> T:
        return options[int(self._uniform() * len(options))]

    def number(self, low: float, high: float, step: float) -> float:
        """One of low, low + step, ..., high. It is an int if low and step are."""
        return round(low + step * self.pick(range(round((high - low) / step) + 1)), 12)

    def normals(self, count: int) -> list[float]:
        """Standard normal values, rounded so that no machine's last digit matters."""
        return [round(NormalDist().inv_cdf(self._uniform()), 6) for _ in range(count)]


def clean_id(student: object) -> str:
    """An id with its case and stray spaces removed; "" if there is none."""
    if student is None or student is ...:
        return ""
    return "".join(unicodedata.normalize("NFKC", str(student)).casefold().split()).strip(".")


def numbers_for(exercise: Exercise, seed: str | None, student: str) -> Given:
    """The exercise's numbers for this student, or the published ones if there is no seed or it does not vary."""
    if seed is None or exercise.vary is None:
        return exercise.published()
    return _draw(exercise, seed, clean_id(student))


@lru_cache(maxsize=256)
def _draw(exercise: Exercise, seed: str, student: str) -> Given:
    """The first draw on which the published answer fails and every slip can be told apart."""
    assert exercise.vary is not None
    draw, published = Draw(seed, student, exercise.id), exercise.key(exercise.published())
    slips = [] if isinstance(exercise.kind, Choice) else exercise.slips
    for _ in range(200):
        q = Given(**{**vars(exercise.published()), **exercise.vary(draw)})
        found = (exercise.judge(exercise.kind.value(slip.answer, q), q).slip for slip in slips)
        if not exercise.judge(published, q) and all(i == slip for i, slip in enumerate(found)):
            return q
    raise RuntimeError(f"No usable numbers were drawn for {exercise.id}: widen its ranges, or separate its slips.")
