"""What can be said of any wrong number, or list of numbers."""

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from . import mixups
from .amounts import Array, miscount
from .mixups import Guess, items
from .precision import Precision, last_place, written_to

DOUBT = 0.025  # a guess is kept back if a number with so few digits has a greater chance of fitting one by luck
FAR = "So large a gap often comes from brackets, an exponent or the units."
NEAR = "Is it the very quantity that is asked for? If so, look for a small term left out, or a step too many."
BETWEEN = "Check that it is the quantity asked for, and then each step, with your numbers put in."


@dataclass(frozen=True)
class Miss:
    """A wrong answer beside the right one, item by item."""

    yours: Array
    wanted: Array
    precision: Precision
    names: Sequence[str] = ()

    @property
    def faulty(self) -> list[int]:
        return np.flatnonzero(abs(self.yours - self.wanted) > self.precision.tolerance(self.wanted)).tolist()

    def subject(self, i: int) -> str:
        value = f"`{self.yours[i]:.{9 if abs(self.yours[i]) >= 1e6 else 6}g}`"
        return value if len(self.yours) == 1 else f"Your {self.names[i]}" if self.names else f"Item {i + 1}, {value},"

    def explain(self, guesses: Sequence[Guess]) -> tuple[str, bool]:
        """The feedback, and whether it leaves some item with no likely cause."""
        faulty, praise = self.faulty, self._praise()
        each = f"{praise}Each other item" if praise else "Each item"
        if len(faulty) > 1 and not all(map(self._nearly, faulty)) and (words := self._guess(faulty, guesses)):
            return f"{each} {words}", False
        causes = {i: self._nearly(i) or self._elsewhere(i) or self._guess([i], guesses) for i in faulty}
        said = {i: causes[i] or f"{mixups.how_far(self.yours[i], self.wanted[i])}." for i in faulty}
        if len(faulty) > 1 and len(set(said.values())) == 1:
            return f"{each} {said[faulty[0]]}", not all(causes.values())
        return praise + " ".join(f"{self.subject(i)} {said[i]}" for i in faulty), not all(causes.values())

    def _elsewhere(self, i: int) -> str:
        fits = abs(self.yours[i] - self.wanted) <= np.minimum(
            self.precision.tolerance(self.wanted), abs(self.wanted) / 20
        )
        if any(fits[j] for j in self.faulty):
            return "is a number that belongs in another place in the list."
        return "repeats another item, and the two should differ." if fits.any() else ""

    def advice(self) -> str:
        """Where to look, going only by the size of the gap."""
        ratios = [self.yours[i] / self.wanted[i] for i in self.faulty]
        if min(ratios) <= 0:
            return "Look at each minus sign, and at the order of each subtraction." * bool(min(ratios) < 0)
        worst = max(max(ratio, 1 / ratio) for ratio in ratios)
        return FAR if worst >= 10 else NEAR if worst < 1.2 else BETWEEN

    def _praise(self) -> str:
        good = [i for i in range(len(self.yours)) if i not in self.faulty]
        if not good:
            return ""
        which = "Your " + " and ".join(self.names[i] for i in good) if self.names else items(good).capitalize()
        return f"{which} {'is' if len(good) == 1 else 'are'} right. "

    def _nearly(self, i: int) -> str:
        """A near miss. It gets no direction, or the last digits could be found by trying."""
        yours, wanted, precision = self.yours[i], self.wanted[i], self.precision
        gap, unit = abs(yours - wanted), precision.tolerance(self.wanted)[i]
        if precision.is_exact and wanted.is_integer():
            if not yours.is_integer() and gap < min(1, abs(wanted) / 4):
                return "is close, but the answer is a whole number. Test the one on each side of yours."
            if gap == 1:
                return "is out by one. Check where the counting starts, and whether the last step belongs."
        elif (
            not precision.is_exact
            and gap <= 0.501 * written_to(yours)
            and gap <= (0.05 if abs(yours) >= 1 else 0.2) * abs(wanted)
        ):
            return f"agrees as far as it goes, but lacks precision: the question asks for {precision}."
        elif not precision.is_exact and gap <= min(0.005 * abs(wanted), 60 * unit):
            return "is close, but not to the precision asked for. Did you round on the way, or stop a search too soon?"
        return ""

    def _guess(self, places: list[int], guesses: Iterable[Guess]) -> str:
        """The first guess that fits these items. The more guesses lie near, the more digits it must match."""
        yours, wanted = self.yours[places], self.wanted[places]
        share = np.clip(self.precision.tolerance(wanted) / abs(wanted), 0.002, 0.03)
        for value, words in mixups.of_scale(wanted):
            if np.all(abs(yours - value) <= share * abs(value)):
                return words
        if not yours.all():
            return ""
        written = np.maximum([written_to(value) for value in yours], 1e-4 * abs(yours))
        asked = np.maximum(self.precision.tolerance(yours), [last_place(value, 3) for value in yours])
        window = np.minimum(written, asked)
        # Wrong answers crowd round the right one, so a match far from it is less likely to be luck.
        spread = np.where(yours * wanted > 0, np.clip(3 * abs(np.log(yours / wanted)), math.log(4), 15), 15)
        luck = float(np.prod(np.where(written > 11 * window, written, window) / abs(yours) / spread))
        rivals, tries = set(), len(self.faulty) / len(places)
        for values, words in guesses:
            value = values[places]
            if np.all((0.5 < value / yours) & (value / yours < 2)) and not np.allclose(value, wanted, 1e-6, 0):
                rivals.add(value.round(9).tobytes())
                if len(rivals) * luck * tries > DOUBT:
                    break
                if np.all(abs(yours - value) <= 0.501 * window):
                    return words
        return ""


def paired(yours: Array, wanted: Array) -> Array:
    """The right numbers, in the order that suits yours best, for a question in which order does not matter."""
    if len(wanted) > 6:
        return np.sort(wanted)[np.argsort(np.argsort(yours))]
    orders = map(np.array, itertools.permutations(wanted))
    return min(orders, key=lambda order: np.sum(np.sqrt(abs(order - yours))))


def misplaced(yours: Array, wanted: Array, precision: Precision) -> str:
    """Right numbers in wrong places."""

    def agree(a: Array, b: Array) -> bool:
        return bool(np.all(abs(a - b) <= precision.tolerance(b)))

    if len(wanted) > 1 and agree(np.sort(yours), np.sort(wanted)):
        return "Those are the right numbers in the wrong order."
    if len(wanted) > 2 and (agree(yours[1:], wanted[:-1]) or agree(yours[:-1], wanted[1:])):
        when = "early" if agree(yours[1:], wanted[:-1]) else "late"
        return f"Your list has right numbers in it, but seems to start one step too {when}."
    return ""


def wrong_length(yours: Array, wanted: Array, precision: Precision, ordered: bool) -> str:
    """Of a long list only the ends are looked at, or it could be used to try many answers at once."""
    said, count = miscount(len(yours), len(wanted)), len(wanted)
    found = abs(yours[:, None] - wanted) <= precision.tolerance(wanted) if len(yours) < 10**5 else np.zeros((0, count))
    if 0 < len(yours) < count:
        hits = int(found.any(axis=1).sum())
        if hits == len(yours):
            return f"{said} What you gave is right, as far as it goes."
        return f"{said} {hits or 'None'} of yours belong{'s' * (hits < 2)} in it." if len(yours) > 1 else said
    for end, part in (("end", found[-count:]), ("start", found[:count])):
        if len(part) and (part.diagonal() if ordered else part.any(axis=0)).all():
            return f"{said} What is asked for is there, at the {end} of your list. Give only that."
    if len(yours) <= count + 1 and found.any(axis=0).all():
        return f"{said} What is asked for is there, with one number that does not belong."
    if len(yours) == count + (abs(wanted) >= 1000).sum() and np.all(abs(yours) < 1000):
        return f"{said} If you put commas between thousands, leave them out: Python reads `1,000` as two numbers."
    total = " Should they be added up?" * (count == 1 and bool(abs(yours.sum() / wanted[0] - 1) < 0.5))
    return f"{said} Pick out just what is asked for.{total}" if len(yours) else said
