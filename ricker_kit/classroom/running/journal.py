"""All that the grader and a kernel say to each other: orders go in, and events come out.

Each event goes straight to a file, the journal, as a line of JSON, so that nothing is lost if the kernel dies.
"""

import json
from dataclasses import asdict, dataclass
from typing import Literal, get_args

from .verdicts import Verdict


@dataclass(frozen=True)
class Orders:
    unit: str
    exercises: list[str]
    seed: str | None
    student: str
    skip: list[str]  # the steps that brought earlier kernels down


@dataclass(frozen=True)
class Step:
    """A statement begins, or the check of an exercise."""

    name: str
    exercise: str | None = None


@dataclass(frozen=True)
class Judged:
    """An exercise's variable holds a new answer."""

    exercise: str
    verdict: Verdict


@dataclass(frozen=True)
class CheckFailed:
    """The check itself raised an exception."""

    exercise: str
    error: str


@dataclass(frozen=True)
class Unstored:
    """`check` was given an answer that is not in the exercise's variable."""

    exercise: str
    found: Literal["right", "wrong", "undecided"]


@dataclass(frozen=True)
class Raised:
    """A statement stopped with an error."""

    name: str
    text: str


@dataclass(frozen=True)
class Flooded:
    """A statement has given far too much output."""


@dataclass(frozen=True)
class Prompted:
    """A statement called `input`."""


@dataclass(frozen=True)
class Searched:
    """One statement has given `check` this many answers so far."""

    exercise: str
    tries: int


@dataclass(frozen=True)
class Reached:
    """The notebook's own code has read this attribute of an exercise's declaration."""

    attribute: str


Event = Step | Judged | CheckFailed | Unstored | Raised | Flooded | Prompted | Searched | Reached
_KINDS = {kind.__name__: kind for kind in get_args(Event)}


def to_line(event: Event) -> bytes:
    return json.dumps([type(event).__name__, asdict(event)]).encode() + b"\n"


def from_line(line: bytes) -> Event:
    kind, fields = json.loads(line)
    if "verdict" in fields:
        fields["verdict"] = Verdict(**fields["verdict"])
    return _KINDS[kind](**fields)
