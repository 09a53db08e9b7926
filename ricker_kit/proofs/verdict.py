"""From the findings on each line to a verdict on the whole proof."""

import itertools
import re
from dataclasses import replace

from ..feedback import Result, Undecided
from .conclusion import conclusions
from .marks import Finding, Link, lines
from .reader import Reader

FORWARDS = (
    "Start from what is given and end with the result; or, if each step can be undone, join the lines with `<=>`."
)


def verdict(reader: Reader, any_form: bool) -> Result:
    judged = _Verdict(reader, any_form)
    result = judged.result()
    return replace(result, read_as=tuple(reader.readings()), share=0 if result else judged.progress())


def _not_yet(message: str, undecided: Undecided | None = None) -> Result:
    return Result("incorrect", message.strip(), undecided=undecided)


class _Verdict:
    def __init__(self, reader: Reader, any_form: bool) -> None:
        self.argument, self.ledger = reader.argument, reader.ledger
        self.links = sorted((link for row in reader.rows.values() for link in row.links), key=lambda link: link.line)
        self.judged = [link for link in self.links if link.fact]
        self.results = [link for link in self.judged if self.argument.is_result(link)]
        self.stated = conclusions(self.ledger, reader.chains, any_form)
        proved = [[fact for fact in facts if fact.sound and fact not in self.ledger.aims] for facts in self.stated]
        self.is_proved = all(proved)
        seen = self.ledger.used(itertools.chain(*proved)) if self.is_proved else self.ledger.facts
        self.advice = next((work.missing for work in self.ledger.inspector.missing(seen)), "")
        # Sentences may hold an argument that the check cannot see, so a person should look.
        self.has_words = len(re.findall(r"[a-z]{3,}", reader.working.words)) >= 6
        self.doubt: Undecided | None = "could not follow" if self.has_words else None

    def first(self, *findings: Finding) -> Link | None:
        return next((link for link in self.links if link.finding in findings), None)

    def progress(self) -> float:
        """Each piece of the exercise's work is one part of the proof, and to finish is one more.

        Only the lines above the first false one count. Nor does copying, or algebra that has no bearing on the givens.
        """
        steps = [
            fact
            for link in itertools.takewhile(lambda link: link.finding != "false", self.links)
            if (fact := link.fact) and fact.sound and fact.origin == "own" and fact not in self.ledger.aims
            if not fact.is_algebra or any(node.is_own_call for node in fact.claim.gap.walk())
            if not self.ledger.original(fact.claim)
        ]
        inspector = self.ledger.inspector
        used = {line for fact in steps for line in fact.support() if line.line and line.origin != "definition"}
        return (len(inspector.work) - len(inspector.missing(used))) / (len(inspector.work) + 1)

    def result(self) -> Result:
        if false := self.first("false"):
            reason = false.reason.removeprefix("false: ")
            return Result("incorrect", f"Line {false.line} is wrong: {reason}.", slip=false.slip)
        circle = self.first("circle")
        if circle and circle.statement.is_cited and circle in self.results:
            return _not_yet(f"That is a circle: line {circle.line} assumes the result, which is what has to be proved.")
        if self.is_proved and not self.advice:
            return self._complete(circle)
        if unread := self.first("unread"):
            return self._unread(unread)
        if any(fact not in self.ledger.aims or fact is self.judged[0].fact for fact in itertools.chain(*self.stated)):
            return self._why_unproved()
        if leap := self.first("leap", "circle"):
            return self._leap(leap)
        return self._unfinished()

    def _complete(self, circle: Link | None) -> Result:
        early = next((link for link in self.results if link.finding == "leap" and link is not self.judged[0]), None)
        if leaning := circle or early:
            reason = leaning.reason if circle else "states the result before it is proved"
            return _not_yet(
                f"That may be a circle: line {leaning.line} {reason}. {FORWARDS}",
                "could not follow",
            )
        for unread, drawn in itertools.pairwise(self.links):
            is_unsupported = (
                drawn.fact and not any(fact.line for fact in drawn.fact.rests_on) and drawn.fact.origin == "own"
            )
            if unread.finding == "unread" and drawn.statement.is_consequence and is_unsupported:
                return self._unread(unread)
        spare = sorted(
            {link.line for link in self.links if link.finding in ("leap", "unread")}
            - {link.line for link in self.results}
        )
        return Result("correct", f"The proof stands without {lines(spare)}, which I could not follow." if spare else "")

    def _unread(self, link: Link) -> Result:
        return _not_yet(f"Line {link.line}: {link.reason.removeprefix('could not be read. ')}.", "could not read")

    def _unfinished(self) -> Result:
        if not self.ledger.facts:
            message = "I found no equation to check. Write the steps in symbols; words may go round them."
            return _not_yet(message, "could not read" if self.has_words else None)
        last, equations = self.ledger.facts[-1].claim, [part for part in self.ledger.result if part.is_equation]
        is_near = not self.advice and all(self.ledger.logic.entails([last], part) for part in equations)
        return _not_yet(
            "Nothing here is false, but it stops short. Carry on until you reach the result, as the question has it.",
            "could not follow" if is_near else self.doubt,
        )

    def _why_unproved(self) -> Result:
        """For working that states the result."""
        opening, shows_work = self.judged[0], self.ledger.inspector.shown_in
        own = [
            link
            for link in self.judged
            if link.fact
            and link.fact.origin == "own"
            and (link not in self.results or link.fact.sound and not link.fact.is_algebra and shows_work(link.fact))
        ]
        if opening in self.results and opening.fact in self.argument.unproved and len(self.judged) > 1:
            is_aim = opening.finding == "remark" and not self.first("circle")
            if self.judged[-1] not in self.results:
                fault = (
                    "You have stated the aim, but not ended with it." if is_aim else "This works away from the result."
                )
                return _not_yet(f"{fault} {FORWARDS}", "could not follow")
            if not is_aim and (own or len(self.judged) > 2):
                fault = f"That is a circle: it starts from the result, in line {opening.line}, and comes back to it."
                return _not_yet(f"{fault} Start from what is given. {self.advice}", self.doubt)
        if any(link.fact and not link.fact.is_algebra for link in own):
            leap = self.first("leap", "circle")
            if not (leap or self.advice):
                return _not_yet("That is part of the result. Carry on until you have all of it.", "could not follow")
            return self._leap(leap or (self.results or self.judged)[-1])
        if idle := sorted({link.line for link in own if link.finding == "idle"}):
            fault = (
                f"A tautology earns nothing: both sides are the same in {lines(idle)}. The result is then just stated."
            )
        elif padding := sorted({link.line for link in own}):
            fault = f"That is padding: the algebra in {lines(padding)} does not lead from what is given to the result."
        else:
            copied = "the result and what is given" if len(self.results) < len(self.judged) else "the result"
            fault = f"That only restates {copied}, with no step that leads to it."
        return _not_yet(f"{fault} {self.advice}", self.doubt)

    def _leap(self, link: Link) -> Result:
        if link.finding == "circle":
            return _not_yet(f"That is a circle: line {link.line} {link.reason}. {self.advice}", "could not follow")
        if link.finding != "leap":
            link.finding, link.reason = "leap", "true, but work has been skipped on the way to it"
        advice = self.advice or "Add a line before it."
        message = f"Line {link.line} is a leap: it is true, but I cannot see how you reach it. {advice}"
        return _not_yet(message, "could not follow")
