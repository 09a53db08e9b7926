"""Which exercises a quiz asks. Every version has the same ones, so that none is harder."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from ...course.outline import outline
from ...course.paper import Wording, why_not, wording
from ...course.registry import exercises, find, unit_of
from ...course.units import UNITS
from ...judging.draws import Draw
from ..wording import counted

T = TypeVar("T")
USUAL = 4  # questions, which fill both sides of one sheet


def shuffled(items: Iterable[T], *key: str) -> list[T]:
    draw = Draw(*key)
    return sorted(items, key=lambda _: draw.number(0, 10**12, 1))


def suited(unit: str) -> list[Wording]:
    return [wording(exercise) for exercise in exercises(unit) if not why_not(exercise)]


def _named(name: str) -> Wording:
    if any(name in outline(unit).written for unit in UNITS):
        raise ValueError(f"{name} is a written question, and a quiz has only exercises. No quiz was made.")
    try:
        exercise = find(name)
    except ValueError:
        raise ValueError(f"There is no exercise called {name!r}. To see a unit's, use --units with --list.") from None
    if reason := why_not(exercise):
        others = ", ".join(each.exercise.id for each in suited(unit_of(exercise))) or "none"
        raise ValueError(f"{name} cannot be set on paper: {reason}. No quiz was made. Its unit offers: {others}.")
    return wording(exercise)


def choose(units: Sequence[str], names: Sequence[str], count: float | None, seed: str) -> list[Wording]:
    """Those named, and then some from each unit in turn, up to `count`, which may be infinite.

    With no count, a unit gives only its named exercises, if it has any.
    """
    chosen = list({each.exercise.id: each for each in map(_named, names)}.values())
    taken, homes = {each.exercise.id for each in chosen}, {unit_of(each.exercise) for each in chosen}
    piles = [
        [each for each in shuffled(suited(unit), seed, unit) if each.exercise.id not in taken]
        for unit in shuffled(sorted(set(units) if count else set(units) - homes), seed, "units")
    ]
    most = len(chosen) + sum(map(len, piles))
    if not most:
        raise ValueError("None of those exercises has a wording for paper. docs/authoring.md says how to add one.")
    if count and count < len(chosen):
        raise ValueError(f"--questions is {count:g}, but --exercises names {len(chosen)}.")
    if count and most < count < float("inf"):
        raise ValueError(f"--questions is {count:g}, but there are only {most} to choose from. Add to --units.")
    wanted = min(most, count or max(USUAL, len(chosen) + len(piles)))
    while len(chosen) < wanted:
        if pile := piles.pop(0):
            numerical = len(chosen) % 4 != 3  # three in four, since they are the ones that cannot be copied
            best = min(pile, key=lambda each: (each.is_challenge, each.varies != numerical))
            chosen.append(best)
            piles.append([each for each in pile if each is not best])
    return chosen


def left_out(units: Sequence[str]) -> Iterator[str]:
    """A sentence for each reason why some of these units' exercises cannot be set."""
    names = defaultdict(list)
    for exercise in (exercise for unit in sorted(set(units)) for exercise in exercises(unit)):
        names[why_not(exercise)].append(exercise.id)
    for reason, ids in names.items():
        if reason:
            yield f"Not for paper ({reason}): {', '.join(ids)}."


def menu(units: Sequence[str]) -> Iterator[str]:
    for unit in sorted(set(units)):
        yield f"Unit {int(unit[:2])}: {UNITS[unit]}. {counted(len(suited(unit)), 'exercise')} for paper."
        yield from (f"  {each.exercise.id:<20}{described(each)}" for each in suited(unit))
        yield from (f"  {sentence}" for sentence in left_out([unit]))


def described(worded: Wording) -> str:
    exercise = worded.exercise
    sheet = outline(unit_of(exercise))
    kind = "own numbers" if worded.varies else type(exercise.kind).__name__.lower()
    return f"{sheet.numbers[exercise.id]} {sheet.titles[exercise.id]} ({kind}{', challenge' * worded.is_challenge})"
