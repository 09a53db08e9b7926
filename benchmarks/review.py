"""How often an honest class gets a note for review, how often a copy does, and how the search grows with the class.

    python benchmarks/review.py

The class is simulated: tests/kit/classroom/reviewing/simulated_class.py says how. It takes about two minutes.
"""

import csv
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).parents[1] / "tests/kit/classroom/reviewing"))

from simulated_class import ASSIGNMENT, STUDENTS, notebook, noted, work_of

from ricker_kit.classroom.reviewing import others_numbers, same_text
from ricker_kit.classroom.running.verdicts import Verdict

KINDS = ("same text", "right for those of", "in a loop", "reaches into")
HONEST = [notebook(answers, f"s{i}") for i, answers in enumerate(STUDENTS)]
chance = random.Random(0)


def false_alarms() -> None:
    with tempfile.TemporaryDirectory() as name:
        top = Path(name)
        (top / "in").mkdir()
        (top / "assignment.json").write_text(ASSIGNMENT.to_json(), encoding="utf-8")
        for i, content in enumerate(HONEST):
            (top / "in" / f"s{i}.ipynb").write_bytes(content)
        command = [sys.executable, "-m", "ricker_edu", "grade", top / "in", "--assignment", top, "--out", top / "out"]
        subprocess.run(command, check=True, capture_output=True)
        with (top / "out" / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
            notes = [row["notes"] for row in csv.DictReader(file)]
    print(f"{len(notes)} honest students, graded:", {kind: sum(kind in note for note in notes) for kind in KINDS})
    print(*(note for note in notes if any(kind in note for kind in KINDS)), sep="\n")
    found = 0
    for _ in range(50):
        same_text.note(rows := work_of(chance.sample(HONEST, 10)))
        found += len(noted(rows))
    print(f"50 classes of 10 of them: {found} of 500 noted for the same text")


def reworded(answers: dict[str, Any], share: float) -> dict[str, Any]:
    words = ["other" if chance.random() < share else w for w in answers["written"].split()]
    return answers | {"written": " ".join(words)}


def copies() -> None:
    """Each student in turn is copied by a newcomer, five at a time."""
    ways = {
        "the whole notebook": lambda answers: answers,
        "the written answer alone": lambda answers: {"cells": {}, "written": answers["written"]},
        "all, with one word in ten changed": lambda answers: reworded(answers, 0.1),
        "all but the written answer": lambda answers: answers | {"written": ""},
    }
    caught: Counter[str] = Counter()
    for way, copy in ways.items():
        for start in range(0, len(STUDENTS), 5):
            made = [notebook(copy(answers), "copy") for answers in STUDENTS[start : start + 5]]
            same_text.note(rows := work_of(HONEST + made))
            caught[way] += sum(i >= len(HONEST) for i in noted(rows))
    print(f"Copies noted, of {len(STUDENTS)}:", dict(caught))


def search(count: int) -> float:
    """Seconds for a class whose answers are dealt out at random from the simulated ones, so that many are shared."""
    names = list(STUDENTS[0]["cells"])
    dealt = [{name: chance.choice(STUDENTS)["cells"].get(name) for name in names} for _ in range(count)]
    rows = work_of(notebook({"cells": cells, "written": chance.choice(STUDENTS)["written"]}, "s") for cells in dealt)
    for _, row in rows:
        for name in row.part.exercises:
            numbers = [float(chance.randrange(500, 2500))], [chance.uniform(500, 2500)]
            row.paper.outcome.verdicts[name] = Verdict("incorrect", numbers=numbers)
    began = time.process_time()
    same_text.note(rows)
    others_numbers.note(rows)
    return time.process_time() - began


if __name__ == "__main__":
    false_alarms()
    copies()
    small, large = search(100), search(1000)
    print(
        f"Comparing 100 takes {small:.2f} s and 1,000 takes {large:.2f} s: ratio {large / small:.1f} (a square is 100)"
    )
