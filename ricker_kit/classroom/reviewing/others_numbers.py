"""Answers that are wrong for a student's own numbers, and right for a classmate's.

In a large class any wrong number is near somebody's. So a match is noted only if it is unlikely to be luck, going by
its digits, by how many classmates have answers of that size, and by whether other answers match the same classmate's.
"""

import bisect
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...course.registry import find
from ...judging.number import Number
from ...judging.precision import written_to
from ..marking.rows import Row, Student

LUCK = 0.01  # the chance of a match, below which it is noted
BAND = 0.1  # answers within this share of one another are "of that size"
NEAREST = 10  # classmates that are tried for one answer


@dataclass(frozen=True)
class Match:
    exercise: str
    given: Sequence[float]
    crowd: int  # classmates whose right answer is of that size
    chance: float  # that one of them would come so near by luck


def note(work: Sequence[tuple[Student, Row]]) -> None:
    """Add a note to each of one unit's rows that has such answers."""
    matches: dict[tuple[int, int], list[Match]] = defaultdict(list)
    for name in work[0][1].part.exercises:
        for i, j, match in _matches(name, [row for _, row in work]):
            matches[i, j].append(match)
    best: dict[int, tuple[float, int]] = {}
    for (i, j), found in matches.items():
        luck = min(match.crowd for match in found) * math.prod(match.chance for match in found)
        best[i] = min(best.get(i, (LUCK, -1)), (luck, j))
    for i, (_, j) in best.items():
        if j >= 0:
            listed = "; ".join(f"{m.exercise}: {', '.join(f'{x:.8g}' for x in m.given[:6])}" for m in matches[i, j])
            whose = f"{work[j][0].name} ({work[j][1].paper.id.whole})"
            work[i][1].doubts.append(
                f"Some answers are wrong for its own numbers, and right for those of {whose}. {listed}."
            )


def _matches(name: str, rows: Sequence[Row]) -> Iterator[tuple[int, int, Match]]:
    kind, verdicts = find(name).kind, [row.paper.outcome.verdicts[name] for row in rows]
    if not isinstance(kind, Number):
        return
    tidy = list if kind.ordered else sorted
    keys = sorted((_size(v.numbers[1]), j, tidy(v.numbers[1])) for j, v in enumerate(verdicts) if v.numbers)
    sizes = [size for size, _, _ in keys]
    for i, verdict in enumerate(verdicts):
        if not verdict.numbers or verdict.right or verdict.slip is not None or not (given := tidy(verdict.numbers[0])):
            continue
        size, at = _size(given), bisect.bisect(sizes, _size(given))
        crowd = bisect.bisect(sizes, size * (1 + BAND)) - bisect.bisect_left(sizes, size * (1 - BAND))
        for _, j, key in keys[max(at - NEAREST // 2, 0) : at + NEAREST // 2]:
            gaps = abs(np.subtract(given, key)) if len(key) == len(given) else np.inf
            if j != i and np.all(gaps <= kind.precision.tolerance(np.array(key))):
                yield i, j, Match(name, given, max(crowd, 1), _chance(given, key))


def _size(numbers: Sequence[float]) -> float:
    return sum(map(abs, numbers))


def _chance(given: Sequence[float], key: Sequence[float]) -> float:
    """A list's entries hang together, so only the most telling of them counts."""
    widths = [(max(min(written_to(x), 1), 2 * abs(x - y)), 2 * BAND * abs(x)) for x, y in zip(given, key, strict=True)]
    return min(width / band if width < band else 1 for width, band in widths)
