"""Concept questions: one option out of several, or all the options that apply."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..feedback import Reading, Result, Unusable, quote
from .exercise import Given, Kind, Slip, correct, known_slip, wrong

YES_NO = ("yes", "no")
SYNONYMS = {"true": "yes", "y": "yes", "false": "no", "n": "no"}
LEAD_IN = "i|think|believe|choose|pick|say|would|my|the|answers?|is|are|its?|s|both|only|just|:|="
JOINS = {",", "and", "&", "+", ";", "option", "options"}
HEDGES = {"or", "maybe", "perhaps", "either", "idea", "clue", "sure", "know"}


@dataclass(frozen=True)
class Choice(Kind):
    """`options` is letters ("abcd") or words (YES_NO). With `several`, the answer is every option that applies.

    A slip names one option: its message is given when that option is wrongly chosen or, with `several`, left out.
    """

    right: Any
    options: Sequence[str] = "abcd"
    several: bool = False

    def _read(self, answer: Any) -> tuple[set[str], bool]:
        """The options chosen, and whether other words were set aside."""
        items = answer if isinstance(answer, list | tuple | set) else [answer]
        if all(isinstance(item, str | bool | np.bool_) for item in items):
            texts = [str(item).lower()[:500].strip(" ().") for item in items]
            read = [self._plain(",".join(texts))] if self._plain(",".join(texts)) else list(map(self._in_words, texts))
            chosen = set().union(*read)
            if all(read) and (self.several or len(chosen) == 1):
                return chosen, not self._plain(",".join(texts))
            if all(read):
                raise Unusable(f"You gave {_listed(chosen)}, but just one option is right. Choose one.")
        listed = ", ".join(f'`"{option}"`' for option in self.options)
        how = "a list of some of" if self.several else "just one of"
        raise Unusable(f"The answer should be {how} {listed}, with the quotes. You gave {quote(answer, 40)}.")

    def _plain(self, text: str) -> set[str]:
        """The options, if there is nothing else."""
        options = set(self.options)
        if text in options:
            return {text}
        words = [word for word in re.findall(r"[\w-]+", text) if word not in ("and", "option")]
        if isinstance(self.options, str) and self.several:
            words = list("".join(words))
        chosen = {word if word in options else SYNONYMS.get(word, word) for word in words}
        return chosen if chosen <= options else set()

    def _in_words(self, text: str) -> set[str]:
        """The options that open a remark, as in "Yes, period 8", so long as the rest does not unsay them."""
        options, words = set(self.options), re.findall(r"[\w-]+|[^\w\s'’\"(]", text)
        while words and words[0] not in options and (words[0] in JOINS or re.fullmatch(LEAD_IN, words[0])):
            del words[0]
        chosen, last = set[str](), -1
        for i, word in enumerate(words):
            is_article = word == "a" and words[i + 1 :] and words[i + 1].isalpha()
            if word in options and not (is_article and words[i + 1] not in {*JOINS, "because", "since", "is", "only"}):
                chosen, last = chosen | {word}, i
            elif word not in JOINS | {")"}:
                break
        rest = set(words[last + 1 :])
        if re.match(r"(is|are)(n| not| wrong| false| incorrect)", " ".join(words[last + 1 :])):
            return set()
        return set() if rest & HEDGES or (rest & options) - chosen - {"a", "no"} else chosen

    def judge(self, answer: Any, q: Given, slips: Sequence[Slip]) -> Result:
        (yours, wordy), (right, _) = self._read(answer), self._read(self.value(self.right, q))
        result = correct() if yours == right else self._mistake(yours, right, slips)
        if self.several and not result:  # wrong choices cancel right ones, so that to choose them all gains nothing
            others = set(self.options) - right
            share = len(yours & right) / len(right) - len(yours & others) / max(len(others), 1)
            result = replace(result, share=max(share, 0))
        return replace(result, read_as=(Reading(", ".join(sorted(yours)), ""),)) if wordy else result

    def _mistake(self, yours: set[str], right: set[str], slips: Sequence[Slip]) -> Result:
        extra, missed = yours - right, right - yours if self.several else set()
        slip = known_slip(slips, lambda slip: slip.answer in (extra or missed))
        if not extra:
            more = "one more" if len(missed) == 1 else "more than one other"
            before, after = f"Everything you chose is right, but there is {more}.", ""
            otherwise = "Take each option that you left out, and try to show that it is false."
        else:
            before, otherwise = "", f"Look again at {_listed({min(extra)})}, and test it against the model."
            after = "Another of your choices is wrong too." if len(extra) > 1 else ""
            after += " You have also left out an option that is right." if missed else ""
        message = " ".join(f"{before} {otherwise if slip is None else slip.message} {after}".split())
        return wrong(message) if slip is None else replace(slip, message=message)


def _listed(options: set[str]) -> str:
    return " and ".join(f"`{option}`" for option in sorted(options))
