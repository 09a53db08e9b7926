"""A quiz's versions. Each depends on the seed and on its own number, and not on how many there are."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...course.paper import Problem, Wording, problem, rounded
from ...declare import Choice, Number
from ...judging.draws import Draw
from ...judging.personal import fresh_numbers
from ..wording import counted
from .choosing import shuffled

PATIENCE = 150  # draws in a row with no new answer, after which the numbers have run out
LETTERS = "ACDEFHJKMNPRTUVWXY"  # none looks like a digit


@dataclass(frozen=True)
class Question:
    worded: Wording
    problem: Problem
    options: dict[str, str]  # by this version's letters
    answer: list[str]  # its parts, as they would be typed
    working: str


@dataclass(frozen=True)
class Version:
    code: str
    questions: list[Question]


@dataclass(frozen=True)
class Quiz:
    title: str
    seed: str
    asked: list[Wording]
    versions: list[Version]
    notes: list[str]


def make(title: str, seed: str, asked: Sequence[Wording], count: int) -> Quiz:
    asked = sorted(asked, key=lambda worded: worded.exercise.id)
    pools = [_problems(worded, seed, count) for worded in asked]
    draw = Draw(seed, *(worded.exercise.id for worded in asked))
    mark = "".join(draw.pick(LETTERS) for _ in range(3))  # so that no paper is marked by another quiz's key
    versions = []
    for i in range(count):
        questions = [_question(each, pool[i % len(pool)], seed, i) for each, pool in zip(asked, pools, strict=True)]
        versions.append(Version(f"{mark}-{i + 1:02}", shuffled(questions, seed, "order", str(i))))
    return Quiz(title, seed, asked, versions, list(_shortfalls(asked, pools, count)))


def _problems(worded: Wording, seed: str, count: int) -> list[Problem]:
    """Up to `count` of them, such that the key's answer to one is wrong for every other."""
    exercise, kind = worded.exercise, worded.exercise.kind
    if not (worded.varies and isinstance(kind, Number)):
        return [problem(worded, exercise.published())]
    found: list[Problem] = []
    earlier = np.empty((0, 3, np.size(exercise.key(exercise.published()))))
    last = 0
    for i in itertools.count():
        if len(found) == count or i - last > PATIENCE:
            break
        q = fresh_numbers(exercise, seed, f"quiz{i}")
        exact = np.ravel(exercise.key(q) if kind.ordered else np.sort(exercise.key(q), axis=None)).astype(float)
        written, slack = np.array(rounded(kind, exact), dtype=float), kind.precision.tolerance(exact)
        writtens, exacts, slacks = earlier.swapaxes(0, 1)
        if (abs(writtens - exact) <= slack).all(1).any() or (abs(written - exacts) <= slacks).all(1).any():
            continue
        shown = problem(worded, q)
        if rounded(kind, shown.reached) == rounded(kind, exact):  # else the last digit would depend on the method
            found.append(shown)
            earlier, last = np.concatenate([earlier, [[written, exact, slack]]]), i
    if not found:
        raise ValueError(f"The working of {exercise.id} does not reach its answer. Run `ricker-edu unit` on its unit.")
    return found


def _question(worded: Wording, shown: Problem, seed: str, version: int) -> Question:
    exercise, kind = worded.exercise, worded.exercise.kind
    key = exercise.key(shown.numbers)
    if not isinstance(kind, Choice):
        return Question(worded, shown, {}, rounded(kind, key) if isinstance(kind, Number) else [key], shown.working)
    new = dict(zip(shuffled(worded.options, seed, exercise.id, str(version)), worded.options, strict=True))
    options = {letter: worded.options[old] for old, letter in new.items()}
    working = re.sub(r"\*\*([a-z])\*\*", lambda old: f"**{new.get(old[1], old[1])}**", shown.working)
    return Question(worded, shown, options, sorted(new[old] for old in key), working)


def _shortfalls(asked: Sequence[Wording], pools: Sequence[Sequence[Problem]], count: int) -> Iterator[str]:
    if count > 1 and not any(worded.varies for worded in asked):
        yield "None of these questions has numbers of its own, so the versions differ at most in order."
    for worded, pool in zip(asked, pools, strict=True):
        if worded.varies and len(pool) < count:
            yield (
                f"The numbers for {worded.exercise.id} ran out after {counted(len(pool), 'different answer')}, "
                f"so versions that are {len(pool)} apart share one."
            )
