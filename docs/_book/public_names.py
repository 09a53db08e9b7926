"""A Sphinx directive that lists a module's `__all__`, so that the API page is short and cannot go out of date."""

import dataclasses
import inspect
from importlib import import_module
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective


def call(name: str, thing: Any) -> str:
    """How it is called, without the type annotations."""
    if not inspect.isfunction(thing) and not dataclasses.is_dataclass(thing):
        return name
    parameters = [each.replace(annotation=each.empty) for each in inspect.signature(thing).parameters.values()]
    for i, each in enumerate(parameters):
        if " at 0x" in repr(each.default) or len(repr(each.default)) > 30:
            parameters[i] = each.replace(default=...)
    return name + str(inspect.Signature(parameters)).replace("=Ellipsis", "=...")


def summary(thing: Any) -> str:
    """The first paragraph of its docstring, and any formula that ends its sentence. For a constant, its value."""
    if not callable(thing):
        return ", ".join(map(str, thing)) if isinstance(thing, tuple | list | dict) else str(thing)
    paragraphs = (inspect.getdoc(thing) or "").split("\n\n")
    return " ".join(paragraphs[: 1 if paragraphs[0].endswith(".") else 2])


class PublicNames(SphinxDirective):
    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        module = import_module(self.arguments[0])
        listing = nodes.definition_list(classes=["public-names"])
        for name in module.__all__:
            thing = getattr(module, name)
            if not inspect.ismodule(thing):
                pieces = enumerate(summary(thing).split("`"))
                words = [nodes.literal("", piece) if i % 2 else nodes.Text(piece) for i, piece in pieces]
                term = nodes.term("", "", nodes.literal("", call(name, thing)))
                listing += nodes.definition_list_item("", term, nodes.definition("", nodes.paragraph("", "", *words)))
        return [listing]


def setup(app: Sphinx) -> None:
    app.add_directive("public-names", PublicNames)
