"""Going down a proof as a reader does: taking in new names and special cases, and finding each line's claims."""

import html
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import cycle
from string import ascii_lowercase

from ..feedback import Reading, Unusable
from .argument import Argument
from .claims import Claim, Fact, Side, claim_between
from .marks import Chain, Finding, Link, Row
from .names import with_dummies, with_new_name
from .scene import Scene
from .statements import Statement, Working

BARE = "A formula alone on its line is read as equal to the one above. If you meant an equation, give both sides"


class Reader:
    def __init__(self, argument: Argument, working: Working) -> None:
        self.argument, self.working = argument, working
        self.ledger, self.world, self.scope = argument.ledger, argument.world, argument.world.scope
        self.rows: dict[Statement, Row] = {}
        self.chains: list[Chain] = []
        self.scene = Scene(self.ledger)

    def read(self) -> None:
        """A reason is taken before the statement that it follows, and again after it if need be."""
        groups: list[list[Statement]] = []
        for statement in self.working.statements:
            if statement.aside and groups and groups[-1][0].line == statement.line:
                groups[-1].append(statement)
            else:
                groups.append([statement])
        for main, *reasons in groups:
            late = [one for one in reasons if not self._is_readable(one)]
            for statement in [*(one for one in reasons if one not in late), main, *late]:
                self._take(statement)
            for link in [link for statement in reasons for link in self.rows[statement].links]:
                self.argument.reconsider(link)
        self._work_back([main for main, *_ in groups if len(main.sides) > 1 or main.signs[0]])

    def readings(self) -> list[Reading]:
        shown = []
        for line, typed in self.working.lines.items():
            rows = [self.rows[one] for one in self.working.statements if one.line == line]
            rows = [row for row in rows if row.links or row.statement.alternatives]
            found = [row.reading([self.rows[one] for one in row.statement.alternatives]) for row in rows]
            if len(found) > 1:
                found = [replace(one, part=part) for one, part in zip(found, cycle(ascii_lowercase))]
            shown += found or [Reading(typed, "", line, "·", "a remark")]
        return shown

    def _work_back(self, statements: Sequence[Statement]) -> None:
        """A line may rest on those below it, if the student has said that the step can be taken upwards."""
        for statement, below in reversed(list(zip(statements, statements[1:], strict=False))):
            if self.working.is_reversible or below.is_reversible or statement.is_aim and below.is_aim:
                for link in self.rows[statement].links:
                    self.argument.reconsider(link)
                    if link.fact and link.fact.sound:
                        link.fact.helped_by += [
                            one.fact for one in self.rows[below].links if one.fact and one.fact.sound
                        ]
        for link in self.argument.links:
            if link.statement.is_aim and self.working.is_closed:
                self.argument.reconsider(link, written_only=True)

    def _is_readable(self, statement: Statement) -> bool:
        """Whether it needs no name that the rest of its line brings in."""
        try:
            self.scope.read(statement.sides[-1])
        except Unusable:
            return bool(with_new_name(statement, self.scope, self.world))
        return True

    def _take(self, statement: Statement) -> None:
        self.scope = with_dummies(statement, self.scope)
        named = with_new_name(statement, self.scope, self.world)
        self.scope = named or self.scope
        sides = self._sides(statement)
        if named:
            self._note(statement, "follows", "a new name")
        if statement.alternatives:
            self._either(statement, sides)
            return
        if len(sides) == 2 and not statement.signs[0] and not named and self._sets_the_scene(statement, *sides):
            return
        chain = self._chain(statement, sides[0])
        for i, (sign, side) in enumerate(zip(statement.signs[1:], sides[1:], strict=True)):
            if named and i == 0 and statement.signs[1] == "=":
                chain.add(side, None)
            else:
                self._extend(chain, sign, side, statement)

    def _sides(self, statement: Statement) -> list[Side | None]:
        row = self.rows[statement] = Row(statement, [])
        sides: list[Side | None] = []
        for typed in statement.sides:
            try:
                side, reading = Side.read(typed, self.scope), self.scope.reading(self.scope.read(typed))
                self.world.flat(side.value)
            except Unusable as problem:
                side, reading = None, Reading(typed, f"<mtext>{html.escape(typed)}</mtext>")
                self._unread(statement, problem)
            sides.append(side)
            row.readings.append(reading)
        return sides

    def _unread(self, statement: Statement, problem: Unusable) -> None:
        is_claim = len(statement.sides) > 1 or statement.signs[0] or statement.alone
        if is_claim and not statement.comment and not self.rows[statement].links:
            self._note(statement, "unread", f"could not be read. {str(problem).rstrip('.')}")

    def _note(self, statement: Statement, finding: Finding, reason: str) -> None:
        self.rows[statement].links.append(Link(statement, finding, reason))

    def _sets_the_scene(self, statement: Statement, left: Side | None, right: Side | None) -> bool:
        with suppress(Unusable):
            if left and right:
                claim = claim_between(left, statement.signs[1], right, self.scope)
                is_false = not self.world.fresh(claim) and self.world.objection(claim)
                if is_false and (what := self.scene.enter(claim, statement)):
                    self._note(statement, "remark", what)
                    return True
        return False

    def _either(self, statement: Statement, sides: Sequence[Side | None]) -> None:
        """Of "A or B", keep what can happen."""
        options = [(statement, sides)] + [(one, self._sides(one)) for one in statement.alternatives]
        claims = {Claim(s[-2], one.signs[-1], s[-1]): one for one, s in options if len(s) > 1 and s[-1] and s[-2]}
        self._note(statement, "remark", "alternatives")
        with suppress(Unusable):
            kept = self.scene.alternatives(list(claims))
            if (
                len(kept) == 2
                and self.argument.exact
                and "=" not in kept[0].sign
                and not self.world.respells(kept[0], kept[1])
            ):
                self._note(statement, "false", "both must hold, so join them with `and`, not `or`")
                return
            for claim in kept:
                self.chains.append(Chain([claim.left]))
                self.chains[-1].add(claim.right, self._assert(self.chains[-1], claim, claims.get(claim, statement)))

    def _chain(self, statement: Statement, first: Side | None) -> Chain:
        """The chain that this statement carries on, with its first formula added; or else a new one."""
        sign, is_lone = statement.signs[0], len(statement.sides) == 1
        main = [chain for chain in self.chains if chain.is_main]
        opening = Chain([self.ledger.result[0].left])
        if sign and statement.is_plain and not statement.aside:
            # After a side remark, the argument may pick up where it left off.
            recent = self.chains[-1:] + main[-1:] + [chain for chain in main[-4:-1] if len(main[-1].links) < 3][::-1]
            recent.sort(key=lambda chain: not (chain.line == statement.line - 1 and self._is_about_the_result(chain)))
            chain = next(
                (one for one in recent if self._continues(one, sign, first, statement)), (main or [opening])[-1]
            )
            self._extend(chain, sign, first, statement)
            return self._reopened(chain, True)
        if first and (sign or statement.verb or is_lone and statement.alone):
            meant = sign or statement.verb or "="
            may_open = bool(sign or statement.verb or not self.chains)  # a bare formula opens only at the top
            for chain in [*self.chains[-3:][::-1], *[opening] * may_open][: None if meant == "=" else 1]:
                if self._try_to_extend(chain, meant, first, statement):
                    return self._reopened(chain, not statement.aside)
        if is_lone and statement.alone and main and self._should_carry_on(statement, main[-1]):
            self._extend(main[-1], "=", first, statement)
            for link in (link for link in self.rows[statement].links if link.finding == "false"):
                link.reason += f". {BARE}"
            return main[-1]
        if first and is_lone and statement.says(r"\b(derivative|slope) of( the)?$") and self.scope.variable:
            first = Side.read(f"d/d{self.scope.variable}({first.typed})", self.scope)
        self.chains.append(Chain([first], is_main=not statement.aside and (statement.alone or not is_lone)))
        return self.chains[-1]

    def _reopened(self, chain: Chain, is_main: bool) -> Chain:
        chain.is_main = is_main
        self.chains = [other for other in self.chains if other is not chain] + [chain]
        return chain

    def _should_carry_on(self, statement: Statement, chain: Chain) -> bool:
        """A formula alone on its line is the next in a chain, unless it begins one."""
        below = next((one for one in self.working.statements if one.line > statement.line), None)
        is_expression = not chain.links or self._is_about_the_result(chain)
        return is_expression and not statement.cue.strip() and not (below and below.signs[0])

    def _is_about_the_result(self, chain: Chain) -> bool:
        return chain.sides[0] is not None and chain.sides[0].value == self.ledger.result[0].left.value

    def _continues(self, chain: Chain, sign: str, side: Side | None, statement: Statement) -> bool:
        last = chain.sides[-1]
        try:
            if last is None or side is None or sign != "=" and last.shape == side.shape:
                return False
            return bool(self._as_true(claim_between(last, sign, side, self.scope), statement))
        except Unusable:
            return False

    def _as_true(self, claim: Claim, statement: Statement) -> Claim | None:
        return claim if not self.argument.objection(claim) else self.scene.reading(claim, statement)

    def _try_to_extend(self, chain: Chain, sign: str, side: Side, statement: Statement) -> bool:
        """Words such as "which is" may join two formulas. If that gives nothing sound, they did not."""
        last = chain.sides[-1]
        if last is None or last.shape == side.shape or not self._continues(chain, sign, side, statement):
            return False
        claim = self._as_true(claim_between(last, sign, side, self.scope), statement)
        link = claim and not self.world.fresh(claim) and self.argument.true(claim, statement, chain, tentative=True)
        if link:
            self.rows[statement].links.append(link)
            chain.add(side, link.fact)
            statement.signs[0] = sign
        return bool(link)

    def _extend(self, chain: Chain, sign: str, side: Side | None, statement: Statement) -> None:
        last, fact = chain.sides[-1], None
        try:
            if last and side:
                fact = self._assert(chain, claim_between(last, sign, side, self.scope), statement)
            elif side and not self.rows[statement].links:
                self._note(statement, "remark", "carries on from something that could not be read")
        except Unusable as problem:
            self._unread(statement, problem)
        chain.add(side, fact)

    def _assert(self, chain: Chain, claim: Claim, statement: Statement) -> Fact | None:
        link: Link | None
        if claim.sign != "=" and self.world.fresh(claim):
            link = Link(statement, "remark", "a remark")
        elif true := self._as_true(claim, statement):
            link = self.argument.true(true, statement, chain, tentative=statement.comment)
        elif statement.comment:
            link = None
        elif self.scene.drops(claim, statement):
            link = Link(statement, "remark", "ruled out")
        elif self.scene.changes_the_givens(statement):
            link = Link(statement, "remark", "a special case, not checked")
            if not self.ledger.is_finished():
                link = Link(statement, "false", "it holds in a special case at most, and the result is for all")
        elif claim.sign != "=" and not statement.is_plain and self.ledger.is_finished():
            link = Link(statement, "remark", "a closing remark, not checked")
        else:
            link = self.argument.false(claim, statement, self.scope)
        self.rows[statement].links += [link] if link else []
        return link.fact if link else None
