"""A unit's checks, without the worked answers that only the course's own rules and the key use."""

import ast
from collections.abc import Iterator
from dataclasses import fields

from ...declare import AnyFunction, Exercise, Proof

# For each declaration, the argument that plays no part in a verdict, and what stands in its place.
UNNEEDED = {Exercise: ("also", b"()"), Proof: ("right", b'""'), AnyFunction: ("right", b"None")}
DRAWS = {"vary", "practice"}  # an exercise with one of these tries its model answer on the numbers that it draws

Cut = tuple[ast.expr | ast.stmt, bytes]


def redacted(source: bytes) -> bytes:
    """The module without those arguments, and without any function or constant that only they used.

    The text is cut, not written afresh: `ast.unparse` in a later Python can give what an earlier one cannot read.
    """
    tree = ast.parse(source)
    used = _names_used(tree)
    cuts = list(_answers(tree, False))
    while cuts:
        source = _without(source, cuts)
        tree = ast.parse(source)
        orphans = used - _names_used(tree)
        cuts = [(statement, b"") for statement in tree.body if _defines(statement) in orphans]
    return source


def _answers(node: ast.AST, is_drawn: bool) -> Iterator[Cut]:
    cut = None
    for kind, (name, blank) in UNNEEDED.items():
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id == kind.__name__:
            given: dict[str | None, ast.expr] = dict(zip((f.name for f in fields(kind)), node.args, strict=False))
            given |= {keyword.arg: keyword.value for keyword in node.keywords}
            if name in given and not is_drawn:
                yield (cut := given[name]), blank
            is_drawn = is_drawn or not DRAWS.isdisjoint(given)
    for child in ast.iter_child_nodes(node):
        if cut is None or cut not in (child, getattr(child, "value", None)):
            yield from _answers(child, is_drawn)


def _defines(statement: ast.stmt) -> str | None:
    match statement:
        case ast.FunctionDef(name=name) | ast.Assign(targets=[ast.Name(id=name)]):
            return name
    return None


def _names_used(tree: ast.Module) -> set[str]:
    """Other than by their own definitions."""
    found: set[str] = set()
    for statement in tree.body:
        found |= {node.id for node in ast.walk(statement) if isinstance(node, ast.Name)} - {_defines(statement)}
    return found


def _without(source: bytes, cuts: list[Cut]) -> bytes:
    lines = source.splitlines(keepends=True)  # bytes, as `ast` counts its columns in those
    for node, blank in sorted(cuts, key=lambda cut: (cut[0].lineno, cut[0].col_offset), reverse=True):
        first = min(part.lineno for part in [node, *getattr(node, "decorator_list", ())]) - 1
        last = (node.end_lineno or node.lineno) - 1
        lines[first : last + 1] = [lines[first][: node.col_offset] + blank + lines[last][node.end_col_offset :]]
    return b"".join(lines)
