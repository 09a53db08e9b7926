"""A small conversation in a cell's output: words, buttons and boxes. panel.js is the browser's end.

Python holds all of the state. It sends the whole panel as a list of parts, and hears which part was used.
"""

import html
import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Protocol

Part = dict[str, Any]
# JupyterLab saves a widget's place but not the widget, and on reopening would print an error there.
_DEAD = ".jp-OutputArea-child:has(.ricker-before-panel) + * .jp-OutputArea-output.jupyter-widgets:not(:has(*))"
IF_REOPENED = (
    f'<span class="ricker-before-panel"></span><style>{_DEAD}{{font-size:0}}'
    f'{_DEAD}::after{{content:"Run this cell again to use its buttons.";font-size:13px}}</style>'
)


def words(key: str, markup: str) -> Part:
    return {"key": key, "kind": "words", "html": markup}


def buttons(key: str, labels: dict[str, str], chosen: str = "", stacked: bool = False) -> Part:
    """`labels` gives each button's HTML, by the value that it sends."""
    return {"key": key, "kind": "buttons", "labels": list(labels.items()), "chosen": chosen, "stacked": stacked}


def slider(key: str, label: str, span: tuple[float, float, float], button: str) -> Part:
    return {"key": key, "kind": "slider", "label": label, "span": span, "button": button}


def ordering(key: str, lines: dict[str, str], button: str) -> Part:
    """It sends the lines' names, joined, in the order that the student leaves them."""
    return {"key": key, "kind": "ordering", "lines": list(lines.items()), "button": button}


def entry(key: str, label: str, rows: int, text: str = "") -> Part:
    """It sends its text: under `key` to be checked, and under "typing KEY" as it changes."""
    return {"key": key, "kind": "entry", "label": label, "rows": rows, "text": text}


class Dialogue(Protocol):
    def parts(self) -> list[Part]: ...

    def act(self, key: str, value: Any) -> "Dialogue | None":
        """Answer the student. What is returned, if anything, takes over the panel."""


def is_live() -> bool:
    return os.environ.get("RICKER_EDU_STILL") != "1"


@dataclass(frozen=True, repr=False)
class Panel:
    """A dialogue as a widget, with twins in HTML and plain text for where widgets do not load."""

    dialogue: Dialogue
    markup: str
    text: str

    def __repr__(self) -> str:
        return self.text

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        twins = {"text/html": self.markup, "text/plain": self.text}
        live, metadata = _widget()(self.dialogue)._repr_mimebundle_() if is_live() else ({}, {})
        return live | twins, metadata  # which tells Colab how to show the widget


@cache
def _widget() -> Any:
    """Made on first use, since a check that needs no panel should not wait for ipywidgets."""
    import anywidget
    import traitlets

    class PanelWidget(anywidget.AnyWidget):
        _esm = Path(__file__).with_name("panel.js").read_text(encoding="utf-8")
        _css = Path(__file__).with_name("panel.css").read_text(encoding="utf-8")
        shown = traitlets.Dict().tag(sync=True)

        def __init__(self, dialogue: Dialogue) -> None:
            super().__init__(shown={"parts": dialogue.parts(), "answers": 0})
            self.dialogue = dialogue
            self.on_msg(self._answer)

        def _answer(self, _widget: Any, request: dict[str, Any], _buffers: Any) -> None:
            try:
                self.dialogue = self.dialogue.act(request["key"], request["value"]) or self.dialogue
                parts = self.dialogue.parts()
            except (Exception, KeyboardInterrupt) as error:  # the view is waiting, so it must hear something
                cause = html.escape(f"That did not work: {str(error) or type(error).__name__}")
                parts = [*(part for part in self.shown["parts"] if part["key"] != "fault"), words("fault", cause)]
            self.shown = {"parts": parts, "answers": self.shown["answers"] + 1}

    return PanelWidget
