"""A student's Markdown is shown as they meant it, and can do nothing."""

import pytest
from bs4 import BeautifulSoup

from ricker_kit.typeset import typeset_theirs


def shown(markdown):
    return BeautifulSoup(typeset_theirs(markdown, {"attachment:a.png": "data:image/png;base64,AA"}.get), "html.parser")


@pytest.mark.parametrize(
    "formula", ["$a<b$", "so $$a<b$$ here", "$$\na<b\n$$", r"\(a<b\)", r"\\[a<b\\]", "\\begin{align}a&<b\\end{align}"]
)
def test_every_way_of_writing_a_formula(formula):
    assert "a<b" in shown(formula).math.get_text()


@pytest.mark.parametrize("markdown", ["![x](attachment:a.png)", '<img width=200 src="attachment:a.png" onerror="x()">'])
def test_a_pasted_picture_is_shown(markdown):
    assert shown(markdown).img.attrs == {"src": "data:image/png;base64,AA", "alt": "A picture in the answer"}


@pytest.mark.parametrize(
    "markdown",
    [
        "<script>x()</script><b onclick='x()'>",
        r"$\text{</math><script>x()</script>}$",
        r"$\text{&lt;script&gt;x()}$",
        r"$\href{javascript:x()}{x} \style{position:fixed}{x} \class{save}{x}$",
        r'$\color{red" onclick="x()}{x}$',
        r"$\newcommand{\x}{\x\x}\x$",
        r"$\frac{x^^}{$ <i>",
        "$" + "{" * 5000 + "x$",
        "[x](javascript:x()) <http://example.org/x> ![x](http://example.org/x.png)",
        "# x",
    ],
)
def test_nothing_in_it_is_markup(markdown):
    page = shown(markdown)
    assert "x" in page.get_text()
    for tag in page.find_all():
        assert tag.name in ("p", "em", "strong", "code") or tag.name.startswith("m")
        assert set(tag.attrs) <= {"xmlns", "display", "mathcolor"}
