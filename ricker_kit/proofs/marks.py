"""What is said beside each line of a proof."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from ..feedback import Reading
from .claims import Claim, Fact, Side, chained
from .statements import Statement

# From the gravest down. "idle" is true but adds nothing; "remark" is not judged.
Finding = Literal["false", "circle", "unread", "leap", "carried", "follows", "idle", "remark"]
MARKS: dict[Finding, str] = {
    "false": "✗", "circle": "✗", "unread": "?", "leap": "?", "carried": "✓", "follows": "✓", "idle": "·", "remark": "·"
}  # fmt: skip
SIGNS = {"<": "&lt;", ">": "&gt;", "<=": "≤", ">=": "≥", "!=": "≠", "=": "="}


@dataclass(eq=False)
class Link:
    """One sign of a statement, with the formulas on each side of it, and what was found."""

    statement: Statement
    finding: Finding
    reason: str
    fact: Fact | None = None
    ends: Fact | None = None  # what its chain says, from the first formula to here
    slip: int | None = None

    @property
    def line(self) -> int:
        return self.statement.line

    def settle(self) -> None:
        """A chain is as sound as its links."""
        if self.ends:
            self.ends.sound = all(fact.sound for fact in self.ends.rests_on)
            self.ends.is_algebra = all(fact.is_algebra for fact in self.ends.rests_on)


@dataclass(eq=False)
class Chain:
    """Formulas joined by signs, over one line or several. A link is None where one could not be read or is false."""

    sides: list[Side | None]
    links: list[Fact | None] = field(default_factory=list)
    is_main: bool = True  # not a reason, nor a formula mentioned in a sentence

    @property
    def line(self) -> int:
        """Where its last true link is, or 0."""
        return max((fact.line for fact in self.links if fact), default=0)

    def add(self, side: Side | None, link: Fact | None) -> None:
        self.sides.append(side)
        self.links.append(link)

    def ends(self, last: Fact) -> Fact | None:
        """What the unbroken end of the chain says, once this link is added."""
        links, sign = [last], last.claim.sign
        for fact in reversed(self.links):
            if not (fact and fact.claim.right.value == links[0].claim.left.value and chained(sign, fact.claim.sign)):
                break
            links, sign = [fact, *links], chained(sign, fact.claim.sign)
        conditions = tuple(dict.fromkeys(condition for fact in links for condition in fact.claim.conditions))
        claim = Claim(links[0].claim.left, sign, last.claim.right, conditions)
        return Fact(claim, "own", last.line, rests_on=links) if len(links) > 1 else None


@dataclass(eq=False)
class Row:
    statement: Statement
    readings: list[Reading]  # of its sides
    links: list[Link] = field(default_factory=list)

    def reading(self, others: Sequence["Row"] = ()) -> Reading:
        """`others` are its alternatives."""
        links = self.links + [link for other in others for link in other.links]
        finding = min((link.finding for link in links), key=list(MARKS).index)
        reasons = dict.fromkeys(link.reason for link in links if MARKS[link.finding] == MARKS[finding])
        texts, pictures = zip(*(row._formula() for row in (self, *others)), strict=True)
        mathml = '<mtext style="padding:0 .6em">or</mtext>'.join(pictures)
        return Reading(" or ".join(texts), mathml, self.statement.line, MARKS[finding], "; then ".join(reasons))

    def _formula(self) -> tuple[str, str]:
        parts = list(zip(self.statement.signs, self.readings, strict=True))
        return (
            " ".join(f"{sign} {side.text}" for sign, side in parts).strip(),
            "".join(f"<mo>{SIGNS[sign]}</mo>{side.mathml}" if sign else side.mathml for sign, side in parts),
        )


def listed(items: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def lines(numbers: Sequence[int]) -> str:
    return f"line{'s' * (len(numbers) > 1)} {listed([str(number) for number in numbers])}"


def sources(premises: Sequence[Fact], line: int) -> str:
    """The premises of a step, in words."""
    numbers = sorted({fact.line for fact in premises} - {0, line})
    named = [lines(numbers)] * bool(numbers) + [f"another part of line {line}"] * any(f.line == line for f in premises)
    for fact in premises:
        claim = fact.claim
        if fact.origin == "given":
            named.append(f"`{claim.left.typed} {claim.sign} {claim.right.typed}`")
        elif fact.origin == "definition":
            name = claim.left.value.name
            function = name.removesuffix("'")
            named.append(f"the {'definition' if function == name else 'derivative'} of `{function}`")
    return listed(list(dict.fromkeys(named)))
