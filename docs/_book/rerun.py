"""Run a lesson again, and record its explorers and questions: `python rerun.py LESSON.ipynb RECORDINGS.json`."""

import ast
import json
import sys
from collections.abc import Iterator
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

Cell = dict[str, Any]


def cells(lesson: Path) -> list[Cell]:
    return json.loads(lesson.read_text(encoding="utf-8"))["cells"]


def kind(cell: Cell) -> str | None:
    """Whether the saved cell shows an "explorer" or a "question"."""
    for output in cell.get("outputs", ()):
        text, markup = ("".join(output.get("data", {}).get(form, "")) for form in ("text/plain", "text/html"))
        if text.startswith("Explorer: "):
            return "explorer"
        if markup.startswith('<div class="ricker-ask"'):
            return "question"
    return None


def run(cell: Cell, names: dict[str, Any]) -> Any:
    """Returns the cell's last value."""
    tree = ast.parse("".join(cell["source"]))
    last = tree.body.pop().value if tree.body and isinstance(tree.body[-1], ast.Expr) else None
    exec(compile(tree, "<cell>", "exec"), names)
    return last and eval(compile(ast.Expression(last), "<cell>", "eval"), names)


def live_cells(lesson: Path) -> Iterator[tuple[int, Any]]:
    """The number of each cell with an explorer or a question, and a function that runs it as the lesson does."""
    every, names = cells(lesson), {"__name__": "__main__", "display": lambda *_, **__: None}
    kinds = list(map(kind, every))
    first = next(i for i, found in enumerate(kinds) if found)
    for i, cell in enumerate(every):
        if kinds[i]:
            yield i, partial(run, cell, names)
        elif cell["cell_type"] == "code" and (i < first or "explorer" in kinds[i:]):  # a question needs only `ask`
            run(cell, names)


def record(lesson: Path) -> dict[int, Any]:
    import recording

    from ricker_edu import plots
    from ricker_kit.tutor.asking import Asking
    from ricker_kit.widgets import Explorer

    plots.show = lambda *_, **__: None  # the page has these pictures already
    found = {}
    for i, make in live_cells(lesson):
        made = make()
        if not isinstance(made, Asking | Explorer):
            raise ValueError(f"Cell {i + 1} must end with its explorer or its question.")
        found[i] = asdict(recording.question(made.ask) if isinstance(made, Asking) else recording.explorer(made, make))
    return found


if __name__ == "__main__":
    from ricker_kit.writing import write_atomically

    write_atomically(Path(sys.argv[2]), json.dumps(record(Path(sys.argv[1]))).encode())
