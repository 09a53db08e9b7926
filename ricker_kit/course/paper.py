"""An exercise as it reads on paper. The wording is built into the solutions from exercises/source/paper/UNIT.md."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..declare import Choice, Exercise, Formula, Number, Proof
from ..judging.exercise import Given
from .outline import cells_of, outline
from .registry import unit_of

KINDS = (Number, Formula, Choice, Proof)  # that a pen can answer
LEFT_OUT = "Left out:"
CODE = re.compile(r"^```python\n(.*?)^```$", re.M | re.S)
BLANKS = re.compile(r"^Blanks: (.+)$", re.M)
OPTION = re.compile(r"^- \*\*([a-z])\.\*\* (.+)$", re.M)
PLACE = re.compile(r"<<(=?)(.+?)>>")


@dataclass(frozen=True)
class Wording:
    """Markdown, with places for the numbers."""

    exercise: Exercise
    code: str
    question: str
    options: dict[str, str]  # by the sheet's letter
    blanks: tuple[str, ...]  # a label for each part of the answer, if there are several
    working: str
    is_challenge: bool

    @property
    def varies(self) -> bool:
        return isinstance(self.exercise.kind, Number) and self.exercise.fresh is not None


@dataclass(frozen=True)
class Problem:
    """A wording with its numbers put in."""

    numbers: Given
    question: str
    working: str
    reached: list[float]  # the answer, as the working finds it from what the question shows


def sections(unit: str) -> dict[str, str]:
    """The text under each exercise's id. What comes before the first is under ""."""
    whole = "".join(cell.paper for cell in cells_of("solutions", unit, "", "title"))
    first, *rest = re.split(r"^## +(.*?) *$", whole, flags=re.M)
    return {"": first} | {name: text.strip() for name, text in zip(rest[::2], rest[1::2], strict=True)}


def why_not(exercise: Exercise) -> str:
    """Why the exercise does not suit paper, or "" if it does."""
    text = sections(unit_of(exercise)).get(exercise.id)
    if text is not None and text.startswith(LEFT_OUT):
        return text.removeprefix(LEFT_OUT).strip(" .") or "it does not suit paper"
    if not isinstance(exercise.kind, KINDS):
        return "it needs a computer"
    return "it has no wording for paper" if text is None else ""


def wording(exercise: Exercise) -> Wording:
    """What the section leaves unsaid comes from the sheet and its solution."""
    unit = unit_of(exercise)
    text, sheet = sections(unit)[exercise.id], outline(unit).questions[exercise.id]
    question, _, working = CODE.sub("", text).partition("### Working")
    solution = [cell.source for cell in cells_of("solutions", unit, exercise.id, "solution") if not cell.is_code]
    return Wording(
        exercise,
        code="\n".join(CODE.findall(f"{sections(unit)['']}\n{text}")),
        question=BLANKS.sub("", question).strip() or OPTION.sub("", re.sub(r"^\*.*?\* ", "", sheet)).strip(),
        options=dict(OPTION.findall(sheet)),
        blanks=tuple(label.strip() for line in BLANKS.findall(question) for label in line.split(";")),
        working=working.strip() or "".join(solution[:1]).removeprefix("### Solution").strip(),
        is_challenge=sheet.startswith("*Challenge"),
    )


def problem(worded: Wording, q: Given) -> Problem:
    names: dict[str, Any] = {
        "np": np,
        "exp": math.exp,
        "ln": math.log,
        "sqrt": math.sqrt,
        "root": _root,
        "orbit": _orbit,
    }
    names |= {name: np.array(value) if np.ndim(value) else value for name, value in vars(q).items()}
    names["answer"] = worded.exercise.key(q)
    exec(worded.code, names)
    del names["answer"]  # the working must find it
    reached: list[float] = []

    def filled(text: str, figures: int) -> str:
        def place(found: re.Match[str]) -> str:
            value = eval(f"({found[2]})", names)
            reached.extend([float(value)] if found[1] else [])
            items = [item if isinstance(item, str) else _digits(item, figures) for item in np.ravel(value).tolist()]
            return (" | " if found.string.startswith("|") else ", ").join(items)

        return "\n".join(PLACE.sub(place, line) for line in text.split("\n"))

    return Problem(q, filled(worded.question, 10), filled(worded.working, 6), reached)


def rounded(kind: Number, answer: Any) -> list[str]:
    """Each part of an answer, to the precision that is asked for."""
    values = np.ravel(answer if kind.ordered else np.sort(answer, axis=None)).tolist()
    if kind.figures:
        values = [float(f"{value:.{kind.figures}g}") for value in values]
        places = [kind.figures - 1 - math.floor(math.log10(abs(value) or 1)) for value in values]
        return [f"{value:.{max(count, 0)}f}" for value, count in zip(values, places, strict=True)]
    if kind.decimals is None:
        return [_digits(value, 10) for value in values]
    return [f"{value + math.copysign(1e-9, value):.{kind.decimals}f}" for value in values]  # people round a half up


def _digits(value: float, figures: int) -> str:
    """With no exponent, and every digit before the point."""
    figures = max(figures, len(f"{abs(value):.0f}"))
    return np.format_float_positional(float(value), figures, fractional=False, trim="-")


def _root(g: Callable[[float], float], one_side: float, other_side: float) -> float:
    from scipy.optimize import brentq

    return float(brentq(g, one_side, other_side))


def _orbit(f: Callable[[float], float], start: float, steps: int) -> np.ndarray:
    values = [start]
    for _ in range(steps):
        values.append(f(values[-1]))
    return np.array(values)
