"""What `run_autograder` runs: grade ROOT/submission by the scheme on standard input, into ROOT/results."""

import json
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..course.outline import outline
from ..writing import write_atomically
from .assignment import Assignment, parse
from .collecting.authors import Author
from .collecting.inbox import Inbox
from .marking import gradebook
from .marking.hand_marks import Marks
from .marking.rows import Row
from .running.batch import Batch
from .running.supervisor import Limits
from .running.verdicts import Verdict

# Gradescope's own defaults are 768 MB and ten minutes. Were they to strike first, every mark would be lost.
LIMITS, SECONDS = Limits(megabytes=500), 480


def results(root: Path, assignment: Assignment) -> dict[str, Any]:
    with Inbox([root / "submission"]) as inbox:
        papers = Batch(assignment, LIMITS, deadline=time.monotonic() + SECONDS).grade(inbox, jobs=1)
    for paper in papers:
        paper.author = Author("student", "gradescope")  # all the files are one person's, whatever their names
    students = gradebook.make(papers, assignment, Marks(root / "marks.csv", root))  # there is none, nor is one saved
    rows = [row for student in students for row in student.rows]
    for row in rows:
        print(*(f"{row.paper.file}: {note}" for note in row.paper.outcome.notes), sep="\n")  # which only staff see
    counted = {row.paper.unit: row for row in rows if row.counted}
    ids = sorted({row.paper.id.whole for row in counted.values()} - {""})
    lines = [f"Graded with the numbers for: {', '.join(ids)}"] if ids and assignment.seed is not None else []
    reasons = [(row, reason) for row in rows for reason in row.paper.outcome.problems + row.doubts]
    lines += [f"Needs review. {row.paper.file}: {reason}" for row, reason in reasons if "--id" not in reason]
    lines += [f"{row.paper.file}: {error}" for row in counted.values() for error in row.paper.outcome.errors]
    if any(any(part.written.values()) for part in assignment.units.values()):
        lines.append("Written answers are marked by your instructor, and are not in this score.")
    tests = [test for unit in assignment.units for test in _tests(assignment, unit, counted.get(unit))]
    shown = {"output": "\n".join(lines), "output_format": "text", "stdout_visibility": "hidden"}
    return shown | {"tests": tests, "extra_data": {"student_ids": ids}}


def _tests(assignment: Assignment, unit: str, row: Row | None) -> Iterator[dict[str, Any]]:
    for i, (name, most) in enumerate(assignment.units[unit].exercises.items(), 1):
        passed, words = False, f"No notebook was found for unit {int(unit[:2])}."
        if row is not None:
            passed, words = row.paper.outcome.verdicts[name].right, _words(row.paper.outcome.verdicts[name])
        yield {
            "number": f"{int(unit[:2])}.{i}",
            "name": f"{name}: {outline(unit).titles[name]}",
            "score": row.earned(name) if row else 0,
            "max_score": most,
            "status": "passed" if passed else "failed",
            "output": words,
            "output_format": "text",
        }


def _words(verdict: Verdict) -> str:
    if verdict.right:
        return "Correct."
    said = f"{verdict.message or 'Not answered.'}\n{verdict.lines}".strip()
    if not verdict.undecided:
        return said
    return (
        f"This awaits your instructor, as {verdict.doubt}. Your score does not have their mark yet.\n\n"
        f"You gave:\n{verdict.answer.strip()}\n\nThe check said: {said}"
    )


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    found = results(folder, parse(sys.stdin.buffer.read(), "run_autograder"))
    write_atomically(folder / "results" / "results.json", json.dumps(found, indent=1).encode())
