"""Code that reaches past `check`, into the checks themselves. One who hides it well enough will not be noticed."""

import re
from collections.abc import Mapping, Sequence

from ...feedback import quote
from ..collecting.reading import Cell

PUBLIC = "(?:ask|check|given|hint|practice|progress|sign_in)"
INSIDE = re.compile(
    r"\bricker_(?:kit(?!\.widgets\b)|checks|course)\b"
    rf"|\bchecks\.(?!{PUBLIC}\()\w|\bricker_edu\.checks\s+import\s(?!(?:[\s,*()]|{PUBLIC}\b|as\s+\w+|#.*)*+$)"
    rf"|\b{PUBLIC}\.__(?!doc__)|\bricker_edu\.{PUBLIC}\s*=(?!=)|\bget_ipython\(\)\.(?:watcher|journal|record)"
    r"""|\bexercises[/\\"', ]+source\b|\b(?:solutions|source)[/\\"', ]+(?:\d\d_|\*)"""
)
SAYS = "reaches into the checks, where the answers are"


def in_the_code(cells: Sequence[Cell], files: Mapping[str, bytes]) -> list[str]:
    """A note on the first such line. It need not run here, since it may have run on the student's computer."""
    texts = {f"Cell {cell.number}": cell.text for cell in cells if cell.code}
    texts |= {path: content.decode(errors="replace") for path, content in files.items() if path.endswith(".py")}
    for where, text in texts.items():
        for line in text.split("\n"):
            if not line.lstrip().startswith("#") and INSIDE.search(line[:2000]):
                return [f"{where} {SAYS}: {quote(line, 120)}."]
    return []
