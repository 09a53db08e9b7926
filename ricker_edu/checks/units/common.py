"""Symbols and formulas that several units' checks share."""

from ... import harvest
from ...models import Ricker
from ..declare import Given, Symbols

RICKER = Symbols({"N": (0.2, 3), "r": (0.4, 3), "P": (0.6, 2.5)})


def ricker(q: Given) -> Ricker:
    return Ricker(q.r, q.P)


def msy(q: Given) -> harvest.Harvest:
    return harvest.msy(ricker(q))
