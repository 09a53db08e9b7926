"""What a notebook needs on Google Colab: a link that opens it there, and a cell that installs the course.

They are added as the notebook is built, and only once the course has a public address.
"""

import re

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from .address import Repository
from .units import UNITS

ROLE = "colab"
# It is plain Python, with no `%pip`, so that whatever runs or parses a notebook's code can take this cell too.
INSTALL = """\
# On Google Colab, run this first: it downloads and installs the course. Anywhere else it does nothing.
import sys

if "google.colab" in sys.modules:
    get_ipython().run_line_magic(
        "pip",
        "install --quiet git+{url}",
    )"""


def add_cells(notebook: NotebookNode, folder: str, unit: str, home: Repository) -> None:
    """Put the links and the installing cell after the opening cell, which has the title."""
    pages, order = {"Open this notebook in Colab": f"{folder}/{unit}"}, list(UNITS)
    if unit in order:  # Colab cannot follow the usual links between notebooks
        pages |= (
            {"the exercises": f"exercises/{unit}"} if folder == "notebooks" else {"the lesson": f"notebooks/{unit}"}
        )
        if unit != order[-1]:
            pages["the next lesson"] = f"notebooks/{order[order.index(unit) + 1]}"
    # One line, which begins as Colab's own badge does. That is how the grader knows that no student wrote it.
    first, *others = (f'<a href="{home.colab(page + ".ipynb")}">{words}</a>' for words, page in pages.items())
    line = f"{first}. " + f"From there, go to {' or '.join(others)}. " * bool(others)
    line += "To keep your work on Colab, choose File > Save a copy in Drive."
    ours = {"ricker_edu": {"role": ROLE}, "tags": ["remove-cell"]}  # the book has a link of its own
    install = INSTALL.format(url=home.url)
    notebook.cells[1:1] = [
        new_markdown_cell(line, id="colab-links", metadata=ours),
        new_code_cell(install, id="colab-install", metadata=ours | {"jupyter": {"source_hidden": True}}),
    ]


def is_installer(code: str) -> bool:
    """Whether this is the installing cell as it was built, for any address."""
    return re.sub(r'git\+[^"\s]+', "git+{url}", code.strip()) == INSTALL


def without_cells(notebook: NotebookNode) -> NotebookNode:
    """The notebook as it is with no public address."""
    cells = [cell for cell in notebook.cells if cell.metadata.get("ricker_edu", {}).get("role") != ROLE]
    return NotebookNode(notebook, cells=cells)
