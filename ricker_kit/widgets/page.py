"""The script and styles that show an explorer in any page, with or without a kernel."""

from pathlib import Path

from .still import DARK


def read(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def script() -> str:
    """A plain script, not a module, so that it loads from file:// too. It defines `ricker` and nothing else."""
    body = "\n".join(map(read, ("picture.js", "handles.js", "controls.js", "view.js")))
    return f'var ricker = (() => {{\n"use strict";\n{body}\nreturn {{ makeView }};\n}})();\n'


def styles() -> str:
    return f"{read('view.css')}.ricker-themed {{ --ricker-dark: {DARK}; }}\n"
