"""Run this at each release, to add its wording to exercises/source/released.py. It takes the top of a checkout."""

import json
import runpy
import sys
import textwrap
from pathlib import Path

from ricker_kit.classroom.handed_out import digests, line_digests

FILE = Path(__file__).resolve().parents[2] / "exercises/source/released.py"
OPENING = '''"""Digests of released sheets, and of their solutions' code, from tests/release/record_wording.py.

By these the grader knows that old wording is ours, and neither a student's answer nor copied from a classmate.
"""
'''


def table(name, folder, digests_of, kinds):
    """The source of one dictionary, with what these notebooks add to it."""
    known = runpy.run_path(str(FILE)).get(name, {})
    for path in sorted(folder.glob("*.ipynb")):
        cells = [cell for cell in json.loads(path.read_bytes())["cells"] if cell["cell_type"] in kinds]
        found = digests_of(line for cell in cells for line in cell["source"]) | set(known.get(path.stem, "").split())
        known[path.stem] = f"\n{textwrap.fill(' '.join(sorted(found)), 120)}\n"
    entries = "".join(f'    "{unit}": """{text}""",\n' for unit, text in known.items())
    return f"\n{name} = {{\n{entries}}}\n"


if __name__ == "__main__":
    root = Path(sys.argv[1])
    sheets = table("WORDING", root / "exercises", digests, ("markdown", "code"))
    solutions = table("SOLUTIONS", root / "solutions", line_digests, ("code",))
    FILE.write_text(OPENING + sheets + solutions, encoding="utf-8")
