"""Everything that a unit needs to declare its exercises."""

from .algebra import Symbols
from .choice import YES_NO, Choice
from .derivation import Derivation, Step
from .exercise import Exercise, Given, Slip
from .formula import Formula
from .function import Curve, Function
from .number import Number
from .open_ended import AnyFunction, AnyNumber
from .personal import Draw

__all__ = [
    "YES_NO", "AnyFunction", "AnyNumber", "Choice", "Curve", "Derivation", "Draw", "Exercise", "Formula", "Function",
    "Given", "Number", "Slip", "Step", "Symbols",
]  # fmt: skip
