"""An explorer: a figure, its controls, and the function that joins them."""

import os
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from . import bitmaps, still
from .controls import Button, Control, Handle, Hidden, Play, Slider, Valued, Zoom
from .painter import Painter

if TYPE_CHECKING:
    from .widget import ExplorerWidget


class Explorer:
    """A live figure. As the last value of a cell it shows itself, or a still picture where there is no kernel.

    `update` gets each control's value by name, changes the figure, and returns the result in words.
    `main` names the controls that work in the book, if not just the first: see docs/book.md.
    `draft` stands in for a slow `update` while the reader waits: see docs/explorers.md.
    """

    def __init__(
        self,
        fig: Figure,
        update: Callable[..., str],
        controls: Mapping[str, Control],
        *,
        caption: str,
        alt: str,
        main: Mapping[str, Any] | None = None,
        draft: Callable[..., str | None] | None = None,
    ) -> None:
        still.require_words(caption=caption, alt=alt)
        self.figure, self.update, self.controls = fig, update, dict(controls)
        self.caption, self.alt, self.main = caption, alt, main
        self.values: dict[str, Any] = {name: c.accept(c.value) for name, c in controls.items() if isinstance(c, Valued)}
        for tie in (tie for c in controls.values() if isinstance(c, Handle | Play) for tie in c.ties):
            if not isinstance(controls.get(tie), Slider | Hidden):
                raise ValueError(f"A control is tied to {tie!r}, but this explorer has no slider of that name.")
        self.words = ""
        self._draft, self._rough = draft, False
        self.presses: Counter[str] = Counter()
        self._parts: list[str] = []
        self._drawn: dict[str, Any] | None = None  # the values of the last picture
        self._pixels: NDArray[np.uint8] | None = None
        self._painter = Painter(fig, fixed=any(isinstance(c, Zoom) for c in controls.values()))
        self._widget: ExplorerWidget | None = None
        self.set()

    @property
    def widget(self) -> "ExplorerWidget":
        """The explorer as an ipywidgets widget, with a trait for each control and a read-only one for `words`."""
        from .widget import ExplorerWidget

        if self._widget is None or self._widget.comm is None:
            self._widget = ExplorerWidget(self)
        return self._widget

    @property
    def pixels(self) -> NDArray[np.uint8]:
        """The picture in RGBA, as Matplotlib draws it."""
        with still.DRAWING:
            self._finish()
            if self._pixels is None:
                self._pixels = bitmaps.pixels(self.figure)
            return self._pixels

    def set(self, **values: Any) -> Self:
        """Move controls from Python, as in `explorers.cobweb().set(r=2.6)`. If that fails, they stay as they were."""
        with still.DRAWING:
            before = self.values
            try:
                self._move(values)
            except BaseException:
                self.values = before
                raise
            self._tell_widget()
        return self

    def press(self, button: str) -> Self:
        """Press a button from Python."""
        self.apply({}, button)
        return self

    def apply(self, values: Mapping[str, Any], button: str | None = None, *, hurry: bool = False) -> None:
        """Take new values, then press the button if one is named, then redraw. The values stay if `update` fails.

        In a `hurry` the picture may be a draft, which the frame then calls rough.
        """
        with still.DRAWING:
            try:
                self._move(values, button, hurry)
            finally:
                self._tell_widget()

    def describe(self) -> dict[str, Any]:
        """What view.js needs once, as JSON."""
        controls = [{"name": name, "label": c.label, **c.describe()} for name, c in self.controls.items()]
        return {"controls": controls, "caption": self.caption, "alt": self.alt, **still.sheet(self.figure)}

    def frame(self) -> dict[str, Any]:
        """What view.js needs to show the present state, as JSON."""
        axes = [_geometry(ax) for ax in self.figure.axes]
        tracks = {name: line for name, c in self.controls.items() if isinstance(c, Handle) and (line := c.track())}
        frame = {"parts": self._parts, "axes": axes, "tracks": tracks, "values": self.values, "words": self.words}
        return frame | {"rough": True} if self._rough else frame

    def as_still(self, png: bool = True) -> still.Output:
        """The present state as an output that needs no kernel."""
        with still.DRAWING:
            self._finish()
            caption = f"{self.caption} {self.words} (A still picture: run the cell in Jupyter to use the controls.)"
            return still.bundle(self.figure, self.pixels if png else None, caption, self.alt)

    def _finish(self) -> None:
        """Get ready for Matplotlib to draw, which clears the marks by which the painter knows what has changed."""
        if self._rough:
            self.set()
        self._painter.paint()

    def _move(self, values: Mapping[str, Any], button: str | None = None, hurry: bool = False) -> None:
        self._accept(values)
        if button is not None:
            control = self.controls.get(button)
            if not isinstance(control, Button):
                raise ValueError(f"This explorer has no button {button!r}.")
            self._accept(control.action(**self.values) or {})
            self.presses[button] += 1
        try:
            self._rough = False
            draft = self._draft(**self.values) if hurry and self._draft else None
            self.words, self._parts = draft or self.update(**self.values), self._painter.paint()
        except Exception:
            if self._drawn is not None:
                with suppress(Exception):
                    self.update(**self._drawn)  # the figure may be half changed
            raise
        self._drawn, self._pixels, self._rough = self.values, None, bool(draft)

    def _accept(self, values: Mapping[str, Any]) -> None:
        accepted = {}
        for name, value in values.items():
            control = self.controls.get(name)
            if not isinstance(control, Valued):
                raise ValueError(f"This explorer has no control {name!r}. It has: {', '.join(self.values)}.")
            accepted[name] = control.accept(value)
        self.values = self.values | accepted
        for name, control in self.controls.items():
            if isinstance(control, Zoom) and control.slider:
                left, right, _, _ = self.values[name]
                if not left <= self.values[control.slider] <= right:
                    self.values[control.slider] = (left + right) / 2

    def _tell_widget(self) -> None:
        if self._widget is not None:
            self._widget._follow()

    def _ipython_display_(self) -> None:
        if os.environ.get("RICKER_EDU_STILL") == "1":
            raise NotImplementedError  # so IPython asks for the bundle
        self.widget._ipython_display_()

    def _repr_mimebundle_(self, **_: Any) -> still.Output:
        data, metadata = self.as_still()
        return data | {"text/plain": f"Explorer: {self.caption}"}, metadata


def _geometry(ax: Axes) -> dict[str, Any]:
    """`box` is left, right, bottom and top as fractions of the picture, and `limits` the data at those edges."""
    corners = ax.bbox.get_points() / ax.figure.bbox.max, ax.viewLim.get_points()
    box, limits = (each.T.ravel().tolist() for each in corners)
    return {"box": box, "limits": limits, "scales": [ax.get_xscale(), ax.get_yscale()]}
