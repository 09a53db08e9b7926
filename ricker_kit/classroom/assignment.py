"""What was set: the exercises, their points and the seed of the personal numbers."""

import difflib
import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from ..course.outline import outline, published
from ..course.registry import exercises
from ..course.units import UNITS
from ..judging.exercise import Exercise

FORMAT, VERSIONS = "ricker-edu assignment", (1, 2)


@dataclass(frozen=True)
class Part:
    """The points for one unit's checked exercises and written questions, by id."""

    exercises: dict[str, float]
    written: dict[str, float]

    @property
    def total(self) -> float:
        return sum(self.exercises.values()) + sum(self.written.values())


@dataclass(frozen=True)
class Assignment:
    title: str
    seed: str | None  # None: everyone has the published numbers
    units: dict[str, Part]
    part_marks: bool = False

    @property
    def total(self) -> float:
        return sum(part.total for part in self.units.values())

    def exercises(self, unit: str) -> list[Exercise]:
        return [exercise for exercise in exercises(unit) if exercise.id in self.units[unit].exercises]

    def to_json(self) -> str:
        """Only part marks need version 2, which a release that would score without them refuses."""
        stored = {"format": FORMAT, "version": 2, **asdict(self)}
        if not self.part_marks:
            stored["version"] = 1
            del stored["part_marks"]
        return json.dumps(stored, indent=2, ensure_ascii=False) + "\n"


def installed_units() -> list[str]:
    return [unit for unit in UNITS if published("exercises", unit).is_file()]


def choose(
    units: Sequence[str],
    chosen: Sequence[str] = (),
    points: Mapping[str, float] | None = None,
    each: float = 1,
    each_written: float = 0,
    title: str | None = None,
    seed: str | None = None,
    part_marks: bool = False,
) -> Assignment:
    """An assignment of these units. A unit is set whole, unless some of its ids are `chosen`."""
    points = points or {}
    homes = {name: unit for unit in installed_units() for name in outline(unit).titles}
    for name in [*chosen, *points]:
        if name not in homes:
            nearest = difflib.get_close_matches(name, homes, n=1, cutoff=0.5)
            advice = f"Did you mean {nearest[0]}?" if nearest else "An exercise's id is in its `check(...)`."
            raise ValueError(f"There is no exercise or written question called {name!r}. {advice}")
        if units and homes[name] not in units:
            raise ValueError(f"{name} is in unit {int(homes[name][:2])}, which is not among the units given.")
    parts = {}
    for unit in sorted({*units, *(homes[name] for name in chosen)}):
        about = outline(unit)
        names = [name for name in about.titles if name in chosen] or list(about.titles)
        parts[unit] = Part(
            {name: points.get(name, each) for name in names if name not in about.written},
            {name: points.get(name, each_written) for name in names if name in about.written},
        )
    if unset := [name for name in points if not any(name in p.exercises | p.written for p in parts.values())]:
        raise ValueError(f"Points are given for {unset[0]}, which is not among the exercises chosen.")
    return Assignment(title or default_title(list(parts)), seed, parts, part_marks)


def default_title(units: Sequence[str]) -> str:
    numbers = [str(int(unit[:2])) for unit in units]
    if len(numbers) < 2:
        return f"Ricker unit {''.join(numbers)}".strip()
    return f"Ricker units {', '.join(numbers[:-1])} and {numbers[-1]}"


def load(path: Path) -> Assignment:
    """Read an assignment file written by this release or any earlier one."""
    path = path / "assignment.json" if path.is_dir() else path
    if not path.is_file():
        raise ValueError(f"There is no file {path}. Give the assignment.json that `ricker-edu assign` wrote.")
    return parse(path.read_bytes(), str(path))


def parse(content: bytes, path: str) -> Assignment:
    try:
        stored = json.loads(content)
    except ValueError as error:
        raise ValueError(f"{path} is not an assignment file, or is damaged: {error}.") from None
    if not isinstance(stored, dict) or stored.get("format") != FORMAT:
        raise ValueError(f"{path} is not an assignment file. Give the assignment.json that `ricker-edu assign` wrote.")
    if stored.get("version") not in VERSIONS:
        raise ValueError(f"{path} has version {stored.get('version')}, which needs a newer release of ricker-edu.")
    try:
        units = {unit: Part(_points(p["exercises"]), _points(p["written"])) for unit, p in stored["units"].items()}
        seed, part_marks = None if stored["seed"] is None else str(stored["seed"]), stored.get("part_marks", False)
        if not isinstance(part_marks, bool):
            raise ValueError("part_marks must be true or false, with no quotes")
        found = Assignment(str(stored["title"]), seed, units, part_marks)
    except (KeyError, TypeError, AttributeError, ValueError) as error:
        raise ValueError(f"{path} is damaged ({type(error).__name__}: {error}).") from None
    for unit, part in found.units.items():
        known = {exercise.id for exercise in exercises(unit)} if unit in UNITS else set()
        if unknown := [name for name in part.exercises if name not in known] or [unit] * (unit not in UNITS):
            raise ValueError(
                f"{path} sets {unknown[0]}, which this copy of the course lacks. Use the one that made it."
            )
    return found


def _points(stored: dict[str, Any]) -> dict[str, float]:
    for name, value in stored.items():
        if not isinstance(value, int | float) or not 0 <= value < math.inf:
            raise ValueError(f"the points for {name} must be a number, 0 or more")
    return dict(stored)
