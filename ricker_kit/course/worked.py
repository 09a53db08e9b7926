"""An exercise's worked solution, with the published numbers or with any others."""

import ast
import html
import io
import re
from collections.abc import Iterator
from contextlib import redirect_stdout
from dataclasses import dataclass
from typing import Any, Literal

from ..judging.exercise import Exercise, Given, assignments, listing
from ..judging.guard import time_limit
from ..typeset import preformatted, typeset
from .outline import cells_of, outline
from .registry import unit_of


@dataclass(frozen=True)
class Worked:
    pieces: list[tuple[Literal["prose", "code", "html"], str]]
    answer: Any = None  # that the code arrived at, if it was run

    def __str__(self) -> str:
        return "\n\n".join(text.strip() for kind, text in self.pieces if kind != "html")

    def as_html(self) -> str:
        shown = {"prose": typeset, "code": preformatted, "html": str}
        return "".join(shown[kind](text) for kind, text in self.pieces)  # type: ignore[operator]


def has_solution(exercise: Exercise) -> bool:
    """False in a class's bundle, which holds none."""
    return bool(cells_of("solutions", unit_of(exercise), exercise.id, "solution"))


def namespace(exercise: Exercise) -> dict[str, Any]:
    """What is defined on the sheet, just above the exercise's answer."""
    unit, names = unit_of(exercise), dict[str, Any]()
    supplied = [cell.source for cell in cells_of("exercises", unit, exercise.id, "question") if cell.is_code]
    _run("\n".join([outline(unit).setup, *supplied]), names)
    return names


def worked(exercise: Exercise, q: Given) -> Worked:
    """For other numbers the code is run again. The prose after it is about the published ones, and is left out."""
    cells = cells_of("solutions", unit_of(exercise), exercise.id, "solution")
    texts = [cell.source.removeprefix("### Solution") for cell in cells]
    if listing(q) == listing(exercise.published()):
        pieces: list[Any] = []
        for cell, text in zip(cells, texts, strict=True):
            pieces += [("code" if cell.is_code else "prose", text), *_saved(cell.outputs)]
        return Worked(pieces)
    first = next(i for i, cell in enumerate(cells) if cell.is_code)
    code = with_numbers("\n\n".join(cell.source for cell in cells if cell.is_code), q)
    names = namespace(exercise)
    printed = _run(code, names)
    pieces = [*(("prose", text) for text in texts[:first]), ("code", code)]
    return Worked(pieces + [("prose", "That prints:"), ("code", printed)] * bool(printed), names[exercise.variable])


def with_numbers(code: str, q: Given) -> str:
    """The code, with these numbers in place of the lines that first set them."""
    lines, unset = code.split("\n"), set(vars(q))
    dropped: set[int] = set()
    for statement in ast.parse(code).body:
        if isinstance(statement, ast.Assign):
            names = {node.id for node in ast.walk(statement) if isinstance(node, ast.Name)} - {"np"}
            if names and names <= unset:
                dropped.update(range(statement.lineno - 1, statement.end_lineno or 0))
                unset -= names
    return "\n".join([assignments(q), *(line for i, line in enumerate(lines) if i not in dropped)])


def _run(code: str, names: dict[str, Any]) -> str:
    """What the code prints. What it draws is dropped."""
    from IPython.utils.capture import capture_output

    with capture_output(stdout=False, stderr=False), redirect_stdout(io.StringIO()) as printed, time_limit(60):
        exec(code, names)
    return printed.getvalue()


def _saved(outputs: list[dict[str, Any]]) -> Iterator[tuple[str, str]]:
    for output in outputs:
        data = {kind: "".join(value) for kind, value in output.get("data", {}).items()}
        if "image/png" in data:
            alt = html.escape(output["metadata"].get("image/png", {}).get("alt", ""))
            sharp = re.search(r'src="(data:image/svg\+xml;base64,[\w+/=]+)"', data.get("text/html", ""))
            address = sharp[1] if sharp else f"data:image/png;base64,{data['image/png']}"
            yield "html", f'<img src="{address}" alt="{alt}" style="max-width:100%">'
        elif text := "".join(output.get("text", ())) or data.get("text/plain", ""):
            yield from (("prose", "That prints:"), ("code", text))
