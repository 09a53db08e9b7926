"""Markdown as HTML, for places that no notebook typesets. Formulas become MathML, and HTML in the text stays text."""

import html
import re
from collections.abc import Callable
from functools import cache
from typing import Any
from xml.etree.ElementTree import tostring

from .feedback import CODE_STYLE

MACROS = re.compile(r"\\(def|(re)?newcommand|newenvironment)(?![a-z])")  # they can expand without end
UNSAFE = re.compile(r"on.*|.*href|src|style|class|id")  # attributes that TeX can set
TIGHT = {"lspace": "0", "rspace": "0"}
OTHER_DELIMITERS = re.compile(r"\\{1,2}\((.{1,2000}?)\\{1,2}\)|\\{1,2}\[(.{1,2000}?)\\{1,2}\]", re.DOTALL)
IMG = re.compile(r"""<img\b[^<>]{0,300}?\bsrc=["'](attachment:[^"'<>\s()]+)["'][^<>]{0,300}>""")


def typeset(markdown: str, inline: bool = False) -> str:
    """The course's own text. A link to another notebook leaves only its words."""
    text = re.sub(r"\[([^\]\n]*)\]\((?!https?:)[^()\s]*\)", r"\1", markdown)
    made = _parser().renderInline(text) if inline else _parser().render(text)
    return made.replace("<code>", f'<code style="{CODE_STYLE}">')


def typeset_theirs(markdown: str, picture: Callable[[str], str | None]) -> str:
    """A student's text, with its line breaks. It links to nothing. `picture` gives an image's source, if it has one."""
    text = OTHER_DELIMITERS.sub(lambda found: f"${found[1]}$" if found[1] else f"$${found[2]}$$", markdown)
    return str(_their_parser().render(IMG.sub(r"![](\1)", text), {"picture": picture}))


def preformatted(text: str) -> str:
    return f'<pre style="white-space:pre-wrap">{html.escape(text.rstrip())}</pre>'


def _plainer(tex: str) -> str:
    """Without a mathematics font, a browser sets a raised prime too high, and big brackets too large."""
    return re.sub(r"\\[Bb]igg?[lr]?(?![a-z])", "", tex).replace("''", "″").replace("'", "′")


def _mathml(tex: str, display: str) -> str:
    """latex2mathml's own `convert` unescapes the text inside a formula, so its tree is written out here."""
    from latex2mathml.converter import convert_to_element

    try:
        if MACROS.search(tex):
            raise ValueError(tex)
        tree = convert_to_element(_plainer(tex), display=display)
    except Exception:  # it has a kind of its own for each fault in a formula
        return f"<code>${html.escape(tex)}$</code>"
    for element in tree.iter():
        element.text = element.text and html.unescape(element.text)
        element.attrib = {name: html.unescape(v) for name, v in element.attrib.items() if not UNSAFE.fullmatch(name)}
        if (element.tag, element.text) == ("mo", "|"):
            element.attrib |= TIGHT
    for below in [element[1] for element in tree.iter() if element.tag in ("msub", "msubsup") and len(element) > 1]:
        below.set("style", "position:relative;top:.15em")  # without a mathematics font it would sit on the line
        for sign in below.iter("mo"):
            sign.attrib |= TIGHT
    return re.sub(r"<mi>ln</mi>(?!<mo)", r'\g<0><mspace width=".17em" />', tostring(tree, encoding="unicode"))


def _new_parser(breaks: bool) -> Any:
    from markdown_it import MarkdownIt
    from mdit_py_plugins.amsmath import amsmath_plugin
    from mdit_py_plugins.dollarmath import dollarmath_plugin

    parser = MarkdownIt("commonmark", {"html": False, "breaks": breaks}).enable("table")
    parser.use(dollarmath_plugin, allow_labels=False, double_inline=True).use(amsmath_plugin)
    parser.add_render_rule("math_inline", lambda _, tokens, i, *rest: _mathml(tokens[i].content, "inline"))
    for rule in ("math_block", "math_inline_double", "amsmath"):
        parser.add_render_rule(rule, lambda _, tokens, i, *rest: _mathml(tokens[i].content, "block"))
    return parser


@cache
def _parser() -> Any:
    return _new_parser(breaks=False)


@cache
def _their_parser() -> Any:
    parser = _new_parser(breaks=True).disable(["link", "autolink", "reference"])
    parser.add_render_rule("heading_open", lambda *_: "<p><strong>")
    parser.add_render_rule("heading_close", lambda *_: "</strong></p>")
    parser.add_render_rule("image", _image)
    return parser


def _image(_renderer: Any, tokens: Any, i: int, _options: Any, env: dict[str, Any]) -> str:
    name = tokens[i].attrs["src"]
    if source := env["picture"](name):
        return f'<img src="{html.escape(source)}" alt="A picture in the answer">'
    return f"<em>[A picture that is missing, repeated or cannot be shown: {html.escape(name[:200])}]</em>"
