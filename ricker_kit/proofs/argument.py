"""Judging each claim of a proof by what came before it."""

import re
from collections.abc import Sequence

from ..judging.exercise import Slip
from ..maths.symbols import Scope
from ..maths.tree import shape
from .claims import Claim, Fact
from .falsehood import diagnose, matching_slip
from .ledger import Ledger
from .logic import Step
from .marks import Chain, Finding, Link, lines, sources
from .statements import Statement

MOST_DIAGNOSED = 3
LEAP = "true, but I cannot see how it follows: add a line before it"
TOO_SOON = "true, but it is the result, and the work that leads to it is not shown"
ASSUMED = "assumes what is to be proved"
LUCKY = "it happens to be true, but only because both sides come to the same number here"


class Argument:
    def __init__(self, ledger: Ledger, slips: Sequence[Slip], exact: bool) -> None:
        """With `exact`, an inequality must mark out the same values as the given one."""
        self.ledger, self.world, self.slips, self.exact = ledger, ledger.world, slips, exact
        self.links: list[Link] = []
        self.unproved: set[Fact] = set()  # the result, stated too soon, and what was got from it
        self._false: list[tuple[Claim, int]] = []

    def objection(self, claim: Claim) -> str:
        objection = self.world.objection(claim)
        if not objection and self.exact and self.world.loses_something(claim):
            return "it marks out different values from the statement that you began with (look at the ends too)"
        return objection

    def is_result(self, link: Link) -> bool:
        """Whether the link, or its chain so far, says what the result does."""
        return any(self.ledger.respells_result(fact.claim) for fact in (link.fact, link.ends) if fact)

    def false(self, claim: Claim, statement: Statement, scope: Scope) -> Link:
        link = Link(statement, "false", f"false: {self.objection(claim)}")
        earlier, line = self._false[-1] if self._false else (claim, statement.line)
        comparable = claim.is_equation and earlier.is_equation and not any(map(self.world.fresh, (claim, earlier)))
        if line != statement.line and comparable and self.ledger.logic.entails([earlier], claim):
            link.reason = f"it follows from line {line}, so mend that first"
        elif len(self._false) < MOST_DIAGNOSED:
            advice, link.slip = diagnose(claim, self.slips, scope, self.world)
            link.reason += f". {advice.rstrip('.')}" * bool(advice)
        self._false.append((claim, statement.line))
        self.links.append(link)
        return link

    def true(self, claim: Claim, statement: Statement, chain: Chain, tentative: bool = False) -> Link | None:
        """Enter a true claim as the chain's next link. A `tentative` one is left out unless it is sound."""
        fresh = bool(self.world.fresh(claim))
        self.world.true.update(self.world.with_constants(claim))
        fact = Fact(claim, "own", statement.line, is_link=True)
        link = Link(statement, "leap", LEAP, fact, chain.ends(fact))
        step = self._weigh(link, fact, fresh)
        if statement.is_bluff and step and not step.helpers and len(step.premises) > 1 and fact.sound:
            fact.sound, link.finding, link.reason = False, "leap", "true, but it needs a reason"
        if not step or step.lucky:
            self._unfollowed(link, fact, step, fresh)
        elif fact.sound and (circle := self._circle(link, fact)):
            self._doubt(link, "circle", circle)
        if statement.appeals_to_the_result and fact.origin != "copy" and not self.ledger.is_finished():
            self._doubt(link, "circle", "takes its reason from the result, which is still to be proved")
        elif statement.is_aim:
            self.ledger.aims.update(filter(None, [fact, link.ends]))
        link.settle()
        if tentative and not fact.sound:
            self.unproved.discard(fact)
            return None
        self.ledger.facts += filter(None, [fact, link.ends])
        self.links.append(link)
        return link

    def reconsider(self, link: Link, written_only: bool = False) -> None:
        """Let a link rest on the lines below it too: with `written_only`, on those and on nothing unstated."""
        if link.fact and link.finding != "false" and (not link.fact.sound or link.fact in self.ledger.aims):
            fact = link.fact
            if not fact.sound:
                self._weigh(link, fact, written_only=written_only)
            if fact.sound and not (written_only and any(not premise.line for premise in fact.rests_on)):
                self.ledger.aims -= {fact, link.ends}
        for one in self.links:
            one.settle()

    def _weigh(self, link: Link, fact: Fact, fresh: bool = False, written_only: bool = False) -> Step | None:
        step, integrated = self.ledger.step(fact.claim, [other for other in self.ledger.facts if other.sound], fresh)
        if step and not step.lucky and not (written_only and any(not premise.line for premise in step.premises)):
            fact.sound, fact.rests_on, fact.helped_by = True, list(step.premises), step.helpers
            fact.is_algebra = not step.premises and self.ledger.logic.is_algebra(fact.claim)
            self.unproved.discard(fact)
            link.finding, link.reason = self._reason(fact, integrated)
            if self._is_too_soon(link, fact):
                self._doubt(link, *_too_soon(link.statement, TOO_SOON))
        return step

    def _reason(self, fact: Fact, integrated: bool) -> tuple[Finding, str]:
        claim, premises = fact.claim, fact.rests_on
        if claim.left.shape == claim.right.shape and not premises:
            if claim.left.has_names != claim.right.has_names:
                return "follows", "by the meaning of the names"
            return "idle", "says nothing, since both sides are the same"
        if not premises and any(side.shown.names("diff", "integral") for side in claim.sides):
            return "follows", "by calculus"
        if not premises:
            return "follows", "by algebra" if claim.sign == "=" else "always true here"
        if original := self.ledger.original(claim):
            fact.origin, fact.rests_on = "copy", [*premises, original]
            is_given = original.origin == "given" and claim.looks_like(original.claim)
            return "follows", "given" if is_given else f"from {sources([original], fact.line)}"
        if len(premises) == 1 and premises[0].line not in (0, fact.line) and claim.looks_like(premises[0].claim):
            return "follows", f"repeats {lines([premises[0].line])}"
        return "follows", f"{'by integrating' if integrated else 'from'} {sources(premises, fact.line)}"

    def _doubt(self, link: Link, finding: Finding, reason: str) -> None:
        assert link.fact is not None
        link.fact.sound, link.finding, link.reason = False, finding, reason
        self.unproved.add(link.fact)

    def _is_too_soon(self, link: Link, fact: Fact) -> bool:
        """Whether this is the result, in some spelling, with the work still to be seen."""
        ledger, statement = self.ledger, link.statement
        if fact.is_algebra or fact.origin == "copy" or fact.claim.is_unworked or not self.is_result(link):
            return False
        missing = ledger.missing_work([link.ends or fact])
        may_wait = len(ledger.inspector.work) - 1 if len(ledger.result) > 1 else 0  # for the result's other half
        is_moved = any(shape(fact.claim.gap) == shape(part.gap) for part in ledger.result)
        is_bare = not fact.helped_by and not re.search("[a-z]{4}", statement.cue + statement.after)
        return len(missing) > may_wait and not ledger.inspector.shown_in(fact) or is_moved and is_bare

    def _circle(self, link: Link, fact: Fact) -> str:
        """How a claim that could be proved was in fact got from the result, or "" if it was not."""
        ledger, statement = self.ledger, link.statement
        if ledger.is_finished() or fact.is_algebra:
            return ""
        if statement.is_leant_on and not statement.is_aim and any(map(fact.claim.looks_like, ledger.result)):
            return ASSUMED
        last = self.links[-1] if self.links else None
        if not (last and last.fact) or statement.starts_afresh:
            return ""
        if last.statement.is_aim:  # an aim may stand at the top, if nothing is drawn from it
            is_suspect = last.line == link.line and statement.is_consequence and self.is_result(last)
        else:
            is_suspect = last.fact in self.unproved
        is_known = fact.origin == "copy" or ledger.only_writes_out(fact.claim)
        if is_suspect and (statement.is_consequence or not is_known):
            return f"comes from line {last.line}, which is still to be proved"
        is_given = fact.claim.is_equation and any(fact.claim.looks_like(given.claim) for given in ledger.givens)
        is_drawn = is_given and statement.is_consequence and last.fact.origin == "own" and not last.fact.is_algebra
        if is_drawn and last.fact.claim.is_equation and ledger.logic.entails([last.fact.claim], fact.claim):
            return f"draws what is given from line {last.line}, which is the wrong way round"
        return ""

    def _unfollowed(self, link: Link, fact: Fact, lucky: Step | None, fresh: bool) -> None:
        claim, facts = fact.claim, self.ledger.facts
        link.slip = None if self.is_result(link) else matching_slip(claim, self.slips, self.world)
        if link.slip is not None:
            advice = self.slips[link.slip].message.rstrip(".")
            link.finding, link.reason = (
                "false",
                f"it happens to be true at this special point, but only by luck. {advice}",
            )
        elif lucky:
            is_derivative = any(side.shown.op == "diff" or side.shown.name.endswith("'") for side in claim.sides)
            link.finding, link.reason = "false" if is_derivative else "leap", LUCKY
        elif waiting := self._waits_for(fact, [other for other in facts if other not in self.unproved], fresh):
            link.finding, link.reason = "carried", f"from {waiting}, once that is shown"
        elif self.is_result(link):
            self._doubt(link, *_too_soon(link.statement, LEAP if self.links else TOO_SOON))
        elif link.statement.is_aim:
            self._doubt(link, "remark", "the aim")
        elif self.unproved and (waiting := self._waits_for(fact, facts, fresh)):
            self._doubt(link, "circle", f"comes from {waiting}, which is still to be proved")

    def _waits_for(self, fact: Fact, others: Sequence[Fact], fresh: bool) -> str:
        """The lines, not yet sound, from which this would follow."""
        step = None if all(other.sound for other in others) else self.ledger.step(fact.claim, others, fresh)[0]
        return sources([premise for premise in step.premises if not premise.sound], fact.line) if step else ""


def _too_soon(statement: Statement, reason: str) -> tuple[Finding, str]:
    if statement.is_aim:
        return "remark", "the aim"
    return ("circle", ASSUMED) if statement.is_cited else ("leap", reason)
