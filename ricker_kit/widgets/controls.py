"""The controls that an explorer can have. Each checks its values, and describes itself to controls.js."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

Window = tuple[float, float, float, float]  # left, right, bottom, top


@dataclass(frozen=True)
class _Number:
    label: str
    low: float
    high: float
    step: float
    value: float

    def accept(self, value: Any) -> float:
        if not isinstance(value, Real) or not self.low <= float(value) <= self.high:
            raise ValueError(f"{self.label} must be a number from {self.low:g} to {self.high:g}, not {value!r}.")
        return round(float(value)) if isinstance(self.low + self.step, int) else float(value)

    def describe(self) -> dict[str, Any]:
        kind = "hidden" if isinstance(self, Hidden) else "slider"
        return {"kind": kind, "min": self.low, "max": self.high, "step": self.step}


class Slider(_Number):
    """A number from `low` to `high`, with a box to type it in. It is an int if `low` and `step` both are."""


class Hidden(_Number):
    """A slider with no row of its own, for a handle to move."""


@dataclass(frozen=True)
class Choice:
    """One of a few named options; the first unless `value` names another."""

    label: str
    options: Sequence[str]
    value: str | None = None

    def accept(self, value: Any) -> str:
        if value is None:
            return self.options[0]
        if value not in self.options:
            raise ValueError(f"{self.label} must be one of {', '.join(self.options)}, not {value!r}.")
        return str(value)

    def describe(self) -> dict[str, Any]:
        return {"kind": "choice", "options": list(self.options)}


@dataclass(frozen=True)
class Toggle:
    """On or off."""

    label: str
    value: bool = False

    def accept(self, value: Any) -> bool:
        return bool(value)

    def describe(self) -> dict[str, Any]:
        return {"kind": "toggle"}


@dataclass(frozen=True)
class Zoom:
    """The part of `ax` in view, chosen by dragging a box, by buttons or by keys. `value` is also the widest view.

    `slider` may name a slider for the horizontal quantity, which then spans only what is in view. A click sets it.
    """

    label: str
    ax: Axes
    value: Window
    slider: str | None = None

    def accept(self, value: Any) -> Window:
        with suppress(TypeError, ValueError):  # not four numbers
            left, right, bottom, top = map(float, value)
            if self.value[0] <= left < right <= self.value[1] and self.value[2] <= bottom < top <= self.value[3]:
                return left, right, bottom, top
        raise ValueError(f"{self.label} must be (left, right, bottom, top) within {self.value}, not {value}.")

    def describe(self) -> dict[str, Any]:
        index = self.ax.figure.axes.index(self.ax)
        return {"kind": "zoom", "home": self.value, "slider": self.slider, "axes": index}


@dataclass(frozen=True)
class Button:
    """Calls `action` with the same keywords as the explorer's update. It may return new values for other controls."""

    label: str
    action: Callable[..., Mapping[str, Any] | None]

    def describe(self) -> dict[str, Any]:
        return {"kind": "button"}


@dataclass(frozen=True)
class Handle:
    """A spot on `ax` to drag. Its place across is the value of the slider named `x`.

    `y` is a second slider's name, or a fixed height, or a line to run along. With none, it is on the bottom edge.
    """

    label: str
    ax: Axes
    x: str
    y: str | float | Line2D | None = None

    @property
    def ties(self) -> list[str]:
        return [name for name in (self.x, self.y) if isinstance(name, str)]

    def describe(self) -> dict[str, Any]:
        height = float(self.y) if isinstance(self.y, Real) else None
        return {"kind": "handle", "axes": self.ax.figure.axes.index(self.ax), "ties": self.ties, "height": height}

    def track(self) -> list[float] | None:
        """Its line's heights at even steps across the axes, so that the browser can keep it there unaided."""
        if not isinstance(self.y, Line2D):
            return None
        spaced = np.geomspace if self.ax.get_xscale() == "log" else np.linspace
        heights = np.interp(spaced(*self.ax.get_xlim(), 61), *np.transpose(self.y.get_xydata()))
        return [float(f"{height:.4g}") for height in np.nan_to_num(heights, posinf=1e300, neginf=-1e300).tolist()]


@dataclass(frozen=True)
class Play:
    """Buttons that play, pause, step and rewind the slider named."""

    label: str
    slider: str

    @property
    def ties(self) -> list[str]:
        return [self.slider]

    def describe(self) -> dict[str, Any]:
        return {"kind": "play", "ties": self.ties}


Valued = Slider | Hidden | Choice | Toggle | Zoom
Control = Valued | Button | Handle | Play
