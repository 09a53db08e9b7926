""" "Show that" exercises: every line must be true, the key steps must appear, and the result must be reached."""

import itertools
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .algebra import Symbols, as_typed, close, describe, same, shown
from .exercise import Given, Kind, Slip, Unanswered, Unusable, correct, is_blank, known_slip, wrong
from .feedback import Reading, Result
from .tokens import restore_backslashes, tidy
from .tree import STANDARD, Node, Point

MOST_LINES = 25
LEAD_IN = re.compile(r"^\s*(\d+[.:)]\s+(?=[A-Za-z=<>])|<?=>|-+>|[⇒⇔→⟹⟺∴]|(so|thus|hence|then|therefore)\b[,:]?)", re.I)
LATEX_SIGNS = {"<=": r"\le", ">=": r"\ge", "<": r"\lt", ">": r"\gt", "=": "="}


@dataclass(frozen=True)
class Step:
    """An idea that the working must show: some part of some line must equal one of these formulas, up to sign."""

    any_of: Sequence[str]
    missing: str  # what to say if none does
    whole_side: bool = False  # a part will not do: it must be all of one side of a line


@dataclass(frozen=True)
class Line:
    """Expressions with a sign (=, <, ...) before each. The first has "" unless the line carries on from the last."""

    signs: tuple[str, ...]
    sides: tuple[Node, ...]

    @property
    def carries_on(self) -> bool:
        return bool(self.signs[0]) or len(self.sides) == 1


Claim = tuple[Node, str, Node]


@dataclass(frozen=True, eq=False)
class Derivation(Kind):
    """Working that leads from `start` to `result`: both expressions, or both equations or inequalities.

    `right` is a model answer, and each slip is one false line. `where` moves a sample point to one at which the
    exercise's assumptions hold, by returning new values for some symbols.
    """

    start: str
    result: str
    symbols: Symbols
    steps: Sequence[Step]
    right: str
    where: Callable[[Given], Mapping[str, float]] | None = None

    @cached_property
    def points(self) -> list[Point]:
        """The points at which every line must be true."""
        return [{**p, **(self.where(Given(**p)) if self.where else {})} for p in self.symbols.points]

    @cached_property
    def goal(self) -> Line:
        return self.read(self.result)

    @cached_property
    def origin(self) -> Line:
        return self.read(self.start)

    def read(self, typed: str) -> Line:
        pieces = re.split(r"(<=|>=|[=<>])", tidy(LEAD_IN.sub("", typed)))
        pieces = pieces[1:] if len(pieces) > 1 and not pieces[0].strip() else ["", *pieces]
        return Line(tuple(pieces[::2]), tuple(map(self.symbols.read, pieces[1::2])))

    def judge(self, answer: Any, q: Given, slips: Sequence[Slip]) -> Result:
        lines = []
        for number, typed in enumerate(_lines(answer), 1):
            try:
                lines.append(self.read(typed))
            except Unusable as problem:
                raise Unusable(f"Line {number}: {problem} (Words can go after a `#`.)") from None
        result = self._first_break(lines, slips)
        return replace(self._completeness(lines) if result is None else result, read_as=tuple(map(self._show, lines)))

    def _show(self, line: Line) -> Reading:
        parts = list(zip(line.signs, map(self.symbols.reading, line.sides), strict=True))
        return Reading(
            " ".join(f"{sign} {side.text}" for sign, side in parts).strip(),
            " ".join(f"{LATEX_SIGNS.get(sign, '')} {side.latex}" for sign, side in parts).strip(),
        )

    def _truth(self, claim: Claim, points: Sequence[Point]) -> NDArray[np.bool_]:
        left, sign, right = claim
        a, b = self.symbols.values(left, points), self.symbols.values(right, points)
        ordered = a.real < b.real if "<" in sign else a.real > b.real if ">" in sign else False
        return np.where(close(a, b), "=" in sign, ordered)

    def _objection(self, claim: Claim) -> str:
        """Why a claim is false, or "" if it is true."""
        points = self.points
        if len(self.goal.sides) > 1 and "=" not in self.goal.signs:
            points, truth = self._scan
            holds = self._truth(claim, points)
            if np.any((holds[1:] != holds[:-1]) & (truth[1:] == truth[:-1])):
                return "it marks out different values from the statement that you began with"
            points = list(itertools.compress(points, truth))
        holds = self._truth(claim, points)
        if holds.all():
            return ""
        point = points[int(np.argmin(holds))]
        a, b = (self.symbols.values(side, [point])[0] for side in (claim[0], claim[2]))
        figures = 4 if shown(a) != shown(b) else 9
        names = (
            set(point) if self.where or self.symbols.functions else claim[0].names("symbol") | claim[2].names("symbol")
        )
        return f"{describe(point, names)}it claims that {shown(a, figures)} {claim[1]} {shown(b, figures)}"

    @cached_property
    def _scan(self) -> tuple[list[Point], NDArray[np.bool_]]:
        """For a result that is an inequality: a row of points along its one symbol, and where it is true."""
        (name,) = set().union(*(side.names("symbol") for side in self.goal.sides))
        values = np.linspace(*self.symbols.ranges[name], 60) + np.pi / 1000
        points: list[Point] = [{**p, name: v} for p, v in zip(itertools.cycle(self.points), values)]
        return points, np.all([self._truth(claim, points) for claim in _claims(self.goal)], axis=0)

    def _first_break(self, lines: Sequence[Line], slips: Sequence[Slip]) -> Result | None:
        chain = len(self.goal.sides) == 1
        before = self.origin.sides[-1]
        for number, line in enumerate(lines, 1):
            claims = _claims(line)
            if line.carries_on:
                if not chain and not line.signs[0]:
                    return wrong(f"Line {number} needs two sides, with a sign such as `=` or `<` between them.")
                links = [(anchor, line.signs[0] or "=", line.sides[0]) for anchor in (before, self.origin.sides[-1])]
                # After a side remark, a line may take up the main chain again.
                claims.insert(0, links[1] if chain and not self._objection(links[1]) else links[0])
            for claim in claims:
                if objection := self._objection(claim):
                    fine = {1: "", 2: "Line 1 is fine. "}.get(number, f"Lines 1 to {number - 1} are fine. ")
                    source = "the starting point" if number == 1 else "what came before"
                    message = f"{fine}Line {number} does not follow from {source}: {objection}."
                    slip = known_slip(slips, lambda slip, claim=claim: self._is_slip(claim, slip))  # type: ignore[misc]
                    return wrong(message) if slip is None else replace(slip, message=f"{message} {slip.message}")
            before = line.sides[-1]
        return None

    def _is_slip(self, claim: Claim, slip: Slip) -> bool:
        known = self.read(slip.answer)
        left, right = self.symbols.values(claim[0]), self.symbols.values(claim[2])
        if known.carries_on:
            return same(right, self.symbols.values(known.sides[-1]))
        gaps = [self.symbols.values(c[0]) - self.symbols.values(c[2]) for c in _claims(known) if self._objection(c)]
        return any(same(left - right, gap) or same(right - left, gap) for gap in gaps)

    def _completeness(self, lines: Sequence[Line]) -> Result:
        stated = {*self.origin.sides, *self.goal.sides}
        sides = {side for line in lines for side in line.sides} - stated
        parts = sides | (set().union(*map(_parts, sides)) - set().union(*map(_parts, stated)))
        for step in self.steps:
            pairs = itertools.product(sides if step.whole_side else parts, map(self.symbols.read, step.any_of))
            if not any(self._matches(part, wanted) for part, wanted in pairs):
                return wrong(f"Nothing here is false, but the working leaves out a key step. {step.missing}")
        if not self._reaches_result(lines):
            return wrong("Every line follows so far. Carry on until you reach the result, written as in the question.")
        return correct()

    def _matches(self, part: Node, wanted: Node) -> bool:
        """Equal up to sign as formulas, without the exercise's assumptions, and with the same functions unexpanded."""
        if _unexpanded(part) != _unexpanded(wanted):
            return False
        for points in (self.symbols.points[:1], self.symbols.points):  # one point rules out nearly everything
            a, b = self.symbols.values(part, points), self.symbols.values(wanted, points)
            if not (same(a, b) or same(a, -b)):
                return False
        return True

    def _reaches_result(self, lines: Sequence[Line]) -> bool:
        def alike(side: Node, wanted: Node) -> bool:
            equal = same(self.symbols.values(side), self.symbols.values(wanted))
            return equal and _unexpanded(side) == _unexpanded(wanted) and _size(side) <= _size(wanted)

        def states(claim: Claim, wanted: Claim) -> bool:
            orders = (claim[0], claim[2]), (claim[2], claim[0])
            strictness = ("=" in claim[1]) == ("=" in wanted[1])
            return strictness and any(alike(a, wanted[0]) and alike(b, wanted[2]) for a, b in orders)

        if len(self.goal.sides) == 1:
            return any(alike(side, self.goal.sides[0]) for line in lines for side in line.sides)
        claims = [claim for line in lines for claim in _claims(line)]
        return all(any(states(claim, wanted) for claim in claims) for wanted in _claims(self.goal))


def _lines(answer: Any) -> list[str]:
    items = answer if isinstance(answer, list | tuple) else [answer]
    texts = [item if isinstance(item, str) else as_typed(item) for item in items]
    lines = [line.partition("#")[0] for text in texts for line in restore_backslashes(text).splitlines()]
    halves = [half for line in lines for half in re.split(r"\band\b", line)]
    lines = [line for line in halves if not is_blank(line.strip().lstrip("="))]
    if not lines:
        raise Unanswered
    if len(lines) > MOST_LINES:
        raise Unusable(f"That is {len(lines)} lines. The argument needs far fewer than {MOST_LINES}.")
    return lines


def _claims(line: Line) -> list[Claim]:
    return list(zip(line.sides, line.signs[1:], line.sides[1:], strict=False))


def _parts(node: Node) -> Iterator[Node]:
    """Every subexpression, with every choice of terms from a short sum or of factors from a short product."""
    for part in node.walk():
        yield part
        if part.op in ("+", "*") and len(part.args) <= 6:
            for size in range(2, len(part.args)):
                yield from (Node(part.op, chosen) for chosen in itertools.combinations(part.args, size))


def _unexpanded(node: Node) -> set[str]:
    return (node.names("call") - set(STANDARD)) | {"d/d" + name for name in node.names("diff")}


def _size(node: Node) -> int:
    """How many symbols and exponentials a formula is written with."""
    return sum(part.op == "symbol" or part.name in STANDARD for part in node.walk())
