"""The kernel's end of a live explorer. widget.js is the browser's end.

A frame costs one message each way. A view sends the controls that moved and the number of the frame it has, and sends
nothing more until it is answered. The answer is one update of the traits, which every view hears. Its `_frame` has
None for each part that is as it was in frame number `base`. If it is `rough`, a view with no move to send asks again.
"""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import chain, repeat
from typing import Any, Protocol

import anywidget
import traitlets

from . import page, saved
from .controls import Button, Control, Valued
from .still import DRAWING, Output


class Shown(Protocol):
    """What the widget needs of an explorer."""

    controls: dict[str, Control]
    values: dict[str, Any]
    caption: str
    words: str
    presses: Any

    def set(self, **values: Any) -> Any: ...
    def apply(self, values: Mapping[str, Any], button: str | None = None, *, hurry: bool = False) -> None: ...
    def describe(self) -> dict[str, Any]: ...
    def frame(self) -> dict[str, Any]: ...
    def as_still(self, png: bool = True) -> Output: ...


class Refused(traitlets.TraitError, ValueError):
    """What a widget raises for a bad value, and what `Explorer.set` does."""


class ControlTrait(traitlets.Any):
    """Setting it moves the explorer, which the widget then follows. So the two cannot disagree."""

    def set(self, obj: Any, value: Any) -> None:
        explorer, name = obj._explorer, self.metadata["control"]
        if value is not explorer.values[name]:
            try:
                explorer.set(**{name: value})
            except ValueError as error:
                raise Refused(str(error)) from None


class ExplorerWidget(anywidget.AnyWidget):
    """Each control is a trait, named with a final _ if widgets already use its name. A button's counts its presses."""

    _esm = page.script() + page.read("widget.js")
    _css = page.styles()
    _opening = traitlets.Dict().tag(sync=True)  # all that a view needs before the kernel's first answer
    _frame = traitlets.Unicode().tag(sync=True)  # JSON, since ipywidgets would search a dict, slowly, at both ends
    words = traitlets.Unicode(read_only=True).tag(sync=True)

    def __init__(self, explorer: Shown) -> None:
        frame = explorer.frame()
        self._explorer, self._parts, self._number = explorer, frame["parts"], 0
        self._problem, self._sending = "", False
        self._kept: tuple[list[str], str] | None = None  # the picture in the notebook's copy, and in what form
        self._names: dict[str, str] = {}  # each trait's control
        traits: dict[str, Any] = {}
        for name, control in explorer.controls.items():
            if not isinstance(control, Valued | Button):
                continue  # it only moves others
            trait = name
            while trait in dir(self) or (trait != name and trait in explorer.controls):
                trait += "_"
            self._names[trait] = name
            if isinstance(control, Button):
                traits[trait] = traitlets.Int(explorer.presses[name], read_only=True).tag(sync=True)
            else:
                traits[trait] = ControlTrait(explorer.values[name]).tag(sync=True, control=name)
        self.add_traits(**traits)
        self.set_trait("words", str(explorer.words))
        super().__init__(_opening=explorer.describe() | {"frame": frame | {"number": 0}})
        self.on_msg(self._hear)

    def set_state(self, sync_data: dict[str, Any]) -> None:
        """A jslink has moved traits in the browser. Sending them back would tug at the slider that is being dragged."""
        moved = {trait: value for trait, value in sync_data.items() if trait in self._names}
        if moved:
            with self._one_message(), self._lock_property(**moved):
                self._attempt({self._names[trait]: value for trait, value in moved.items()})
            if self._problem:
                self.send_state(list(moved))
        if others := {trait: value for trait, value in sync_data.items() if trait not in moved}:
            super().set_state(others)

    def _hear(self, _widget: Any, request: dict[str, Any], _buffers: Any) -> None:
        if "keep" in request:
            return self._keep(request["keep"])
        with self._one_message(request["view"], request["have"]):
            if request["values"] or request.get("press") or self._explorer.frame().get("rough"):
                self._attempt(request["values"], request.get("press"))

    def _attempt(self, values: Mapping[str, Any], button: str | None = None) -> None:
        try:
            self._explorer.apply(values, button, hurry=True)
        except (Exception, KeyboardInterrupt) as error:  # the view is waiting, so it must hear something
            cause = str(error) or type(error).__name__
            self._problem = cause if isinstance(error, ValueError) else f"This could not be drawn: {cause}"

    def _follow(self) -> None:
        """Bring the traits up to date with the explorer, all of them before any observer is called."""
        explorer, self._problem = self._explorer, ""
        with self._one_message(), self.hold_trait_notifications():
            self.set_trait("words", str(explorer.words))
            for trait, name in self._names.items():
                value = explorer.values.get(name, explorer.presses[name])
                traitlets.TraitType.set(getattr(type(self), trait), self, value)

    @contextmanager
    def _one_message(self, view: str | None = None, have: int | None = None) -> Iterator[None]:
        """Whatever moves the explorer meanwhile, observers included, the views hear once, at the end."""
        with DRAWING, self.hold_sync():
            outermost, self._sending = not self._sending, True
            try:
                yield
            finally:
                if outermost:
                    self._sending = False
                    self._next_frame(view, whole=have not in (None, self._number))

    def _next_frame(self, view: str | None, whole: bool) -> None:
        frame = self._explorer.frame()
        known = chain([] if whole else self._parts, repeat(None))
        base, self._number, self._parts = None if whole else self._number, self._number + 1, frame["parts"]
        parts = [None if new == old else new for new, old in zip(self._parts, known, strict=False)]
        kept = self._kept is None or (self._kept[0] is self._parts and self._kept[1] == "png")
        news = {"view": view, "number": self._number, "base": base, "problem": self._problem, "kept": kept}
        self._frame = json.dumps(frame | news | {"parts": parts, "words": self.words}, separators=(",", ":"))

    def _keep(self, form: str) -> None:
        with DRAWING:
            if self._kept and (self._kept[0] is not self._parts or self._kept[1] not in (form, "png")):
                self._kept = self._parts, form
                saved.show(self._explorer.as_still(png=form == "png"), self.model_id, update=True)

    def _show_copy(self) -> None:
        with DRAWING:
            self._kept = self._parts, "png"
            saved.show(self._explorer.as_still(), self.model_id)

    def _ipython_display_(self, **_: Any) -> None:
        self._show_copy()
        saved.show_live(self, f"Explorer: {self._explorer.caption}")
