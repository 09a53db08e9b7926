"""Distinctive text that is in two notebooks.

Each paper's own text is cut into overlapping runs, and the whole class's runs are sorted once. Only papers that have
a run in common are ever compared, so the cost follows the amount of text, and not the number of pairs.
"""

import itertools
import json
import re
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from ...course.outline import cells_of_all, outline
from ...course.registry import exercises
from ...feedback import quote
from ..assigning import handout
from ..assignment import choose
from ..handed_out import without_solutions
from ..marking.rows import Row, Student

WORDS, SYMBOLS = 6, 12  # in a run of prose, and in a run of code or formulas
ENOUGH = 15  # runs of prose, which is twenty words in a row
SYMBOLS_COUNT = 0.15  # for each run. Right answers look alike, so it takes a hundred, and only if they are RARE
RARE = 3  # papers
FEW = 6  # papers. Prose that more have is a common phrase, or a wide circle, and counts half
PROSE = re.compile(r"\b(?>[^\W\d_]++['’]?[^\W\d_]*+[ \n,.;:!?\"“”*#-]++|\d[\d.,%]{0,20} ){5,}(?:[^\W\d_]+\b)?")
SYMBOL = re.compile(r"\w+|[^\w\s]")

Span = tuple[int, int, int]
Runs = NDArray[np.uint64]  # a digest of each. An odd one is of prose


def note(work: Sequence[tuple[Student, Row]]) -> None:
    """Add a note to each of one unit's rows that has such text."""
    known = _course_runs(work[0][1].paper.unit)
    runs = [np.setdiff1d(_runs(_own_spans(row)), known) for _, row in work]
    alike: dict[int, list[tuple[float, int]]] = defaultdict(list)
    scores, telling = _scores(runs)
    for (i, j), score in scores.items():
        if score >= ENOUGH and not _are_partners(work[i][1], work[j][1]):
            alike[i].append((score, j))
            alike[j].append((score, i))
    for i, found in alike.items():
        row, nearest = work[i][1], [j for _, j in sorted(found, reverse=True)]
        names = ", ".join(work[j][0].name for j in nearest[:3]) + " and others" * (len(nearest) > 3)
        places, passage = _evidence(row, set(np.intersect1d(runs[i], runs[nearest[0]]).tolist()) & telling)
        row.doubts.append(f"It has the same text as {names}, in {places}. For instance: {quote(passage, 240)}.")


def _are_partners(one: Row, other: Row) -> bool:
    return len(one.paper.id.members) > 1 and one.paper.id.members == other.paper.id.members


def _texts(row: Row) -> Iterator[str]:
    """Not the cell with the id, which is alike in all."""
    return (piece.own for pieces in row.paper.work.values() for piece in pieces if "sign_in(" not in piece.own)


def _passages(text: str) -> Iterator[tuple[bool, list[re.Match[str]]]]:
    """Each stretch of prose as words, and what lies between as symbols."""
    start = 0
    for prose in [*(found for found in PROSE.finditer(text) if len(re.findall(r"\w{3,}", found[0])) > 3), None]:
        yield False, list(SYMBOL.finditer(text, start, prose.start() if prose else len(text)))
        if prose:
            yield True, list(re.compile(r"\w+").finditer(text, *prose.span()))
            start = prose.end()


def _spans(text: str) -> Iterator[Span]:
    """Each run's digest, start and end. Case and spacing make no difference."""
    for is_prose, tokens in _passages(text):
        length, words = WORDS if is_prose else SYMBOLS, [token[0].casefold() for token in tokens]
        for i in range(len(tokens) - length + 1):
            run = " ".join(words[i : i + length]).encode(errors="replace")
            digest = zlib.crc32(run) << 32 | zlib.crc32(run[::-1]) & ~1 | is_prose
            yield digest, tokens[i].start(), tokens[i + length - 1].end()


def _own_spans(row: Row) -> Iterator[Span]:
    """Not those that lie wholly in a released solution, which a student may have read before it was reworded."""
    for text in _texts(row):
        own = without_solutions(text, row.paper.unit)
        yield from ((digest, start, end) for digest, start, end in _spans(text) if not own[start:end].isspace())


def _runs(spans: Iterable[Span]) -> Runs:
    return np.unique(np.fromiter((digest for digest, _, _ in spans), np.uint64))


@cache
def _course_runs(unit: str) -> Runs:
    """What any student may have from the course. The model answers' prose is not among it."""
    given = handout.notebooks(choose([unit], seed="any")).values()
    texts = ["".join(cell["source"]) for notebook in given for cell in json.loads(notebook)["cells"]]
    texts += [cell.source for cell in cells_of_all("solutions", unit) if cell.is_code]
    for exercise in exercises(unit):
        texts += [*exercise.hints, exercise.praise, *(slip.message for slip in exercise.slips)]
        texts += [f"{step.question} {step.then}" for step in exercise.steps or ()]
    return _runs(span for text in texts for span in _spans(text))


def _scores(runs: Sequence[Runs]) -> tuple[dict[tuple[int, int], float], set[int]]:
    """How much each two papers have in common, and the runs that count. Of many with a run, only the first few pair."""
    digests = np.concatenate(runs)
    order = np.argsort(digests, kind="stable")
    digests, papers = digests[order], np.repeat(np.arange(len(runs), dtype=np.int32), list(map(len, runs)))[order]
    starts = np.flatnonzero(np.r_[True, digests[1:] != digests[:-1]])[: len(digests)]
    counts = np.diff(starts, append=len(digests))
    is_prose = digests[starts] % 2 == 1
    is_general = (counts > len(runs) / 2) & (counts > FEW)  # such as a remark that the instructor added to the sheet
    weights = np.where(is_prose, np.where(counts > FEW, 0.5, 1), SYMBOLS_COUNT * (counts <= RARE))
    kept = (counts > 1) & (weights > 0) & ~is_general
    circles: Counter[tuple[int, ...]] = Counter()
    for start, count, weight in zip(starts[kept].tolist(), counts[kept].tolist(), weights[kept].tolist(), strict=True):
        circles[tuple(papers[start : start + count].tolist())] += weight
    scores: dict[tuple[int, int], float] = defaultdict(float)
    for circle, weight in circles.items():
        for i, j in itertools.product(circle[:FEW], circle):
            if i < j:
                scores[i, j] += weight
    return scores, set(digests[starts[kept]].tolist())


def _evidence(row: Row, shared: set[int]) -> tuple[str, str]:
    """The questions that have such runs, and the longest passage of them: of prose, if there is any."""
    places, passages = {}, []
    for name, pieces in row.paper.work.items():
        for text in (piece.own for piece in pieces):
            for is_shared, spans in itertools.groupby(_spans(text), lambda span: span[0] in shared):
                if is_shared and (found := list(spans)):
                    places[name if name in outline(row.paper.unit).titles else "other cells"] = True
                    passages.append((sum(d % 2 for d, _, _ in found), len(found), text[found[0][1] : found[-1][2]]))
    return ", ".join(places), max(passages)[2]
