"""A Sphinx extension that fits notebooks, written for JupyterLab, to the pages of a book."""

import re

import moving
from docutils import nodes
from sphinx.application import Sphinx

from ricker_kit.course.address import Repository

FORMULA = re.compile(r"(?<!\\)\$([^$<>]+)\$")


def typeset_in_html(app: Sphinx, page: nodes.document) -> None:
    """JupyterLab typesets $...$ inside HTML, as in a fold-out's title or a check's feedback. Sphinx does not."""
    for raw in list(page.findall(nodes.raw)):
        pieces = re.split(r"(<[^>]*>)", raw.astext())  # the odd ones are tags, whose alt text must stay as it is
        pieces[::2] = [FORMULA.sub(r'<span class="math">\\(\1\\)</span>', piece) for piece in pieces[::2]]
        raw[:] = [nodes.Text("".join(pieces))]


def say_how_to_run(app: Sphinx, page: nodes.document) -> None:
    """Under a notebook's title, say what needs a running notebook, and where to find one."""
    name, home = app.env.docname, app.config.course_home
    if name.startswith("docs/"):
        return
    words = "To write answers and have them checked, " if name.startswith("exercises/") else "To run the code, "
    if name in moving.RECORDED:
        words = (
            "The questions and the explorers' main controls work on this page. To run the code and use every control, "
        )
    note = nodes.paragraph("", words, classes=["how-to-run"])
    if home:
        note += [nodes.reference("", "open it on Binder", refuri=home.binder(f"{name}.ipynb")), nodes.Text(", ")]
        note += [nodes.reference("", "open it in Colab", refuri=home.colab(f"{name}.ipynb")), nodes.Text(" or ")]
    note += [nodes.reference("", "run the course on your computer", refuri="../docs/install.html"), nodes.Text(".")]
    if home:
        note += nodes.Text(" Binder does not keep your work, so download it as you go.")
    title = next(page.findall(nodes.title))
    title.parent.insert(title.parent.index(title) + 1, note)


def setup(app: Sphinx) -> None:
    app.add_config_value("course_home", None, "env", types=[Repository, type(None)])
    app.set_html_assets_policy("always")  # MathJax too, for a page whose only formulas are inside HTML
    app.connect("doctree-read", typeset_in_html)
    app.connect("doctree-read", say_how_to_run)
