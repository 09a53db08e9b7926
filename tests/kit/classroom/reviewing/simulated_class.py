"""A simulated honest class of 100, on unit 2 with personal numbers.

A language model wrote honest_class.jsonl, one student at a time, from the lesson and the sheet alone. It was told that
nobody copies, and that short answers should look as alike as a real class's do.
"""

import json
from pathlib import Path

from ricker_kit.classroom.assigning import handout
from ricker_kit.classroom.assignment import choose
from ricker_kit.classroom.collecting.authors import Author
from ricker_kit.classroom.collecting.reading import read_cells
from ricker_kit.classroom.collecting.sections import work_by_question
from ricker_kit.classroom.marking.rows import Row, Student
from ricker_kit.classroom.running.papers import Paper
from ricker_kit.course.masters import ANSWER_PROMPT
from ricker_kit.course.registry import find
from ricker_kit.course.sheet_cells import stub_of

UNIT = "02_properties"
ASSIGNMENT = choose([UNIT], seed="honest")
STUDENTS = [json.loads(line) for line in Path(__file__).with_name("honest_class.jsonl").read_bytes().splitlines()]
SHEET = json.loads(handout.notebooks(ASSIGNMENT)[f"exercises/{UNIT}.ipynb"])["cells"]


def notebook(answers, student):
    cells = []
    for cell in SHEET:
        source, ours = "".join(cell["source"]), cell["metadata"].get("ricker_edu", {})
        if ours.get("role") == "answer" and (typed := answers["cells"].get(ours["exercise"])):
            source = source.replace(stub_of(find(ours["exercise"]), source), typed)
        source = source.replace('student_id = ""', f"student_id = {student!r}")
        cells.append({"cell_type": cell["cell_type"], "source": source.replace(ANSWER_PROMPT, answers["written"])})
    return json.dumps({"cells": cells}).encode()


def work_of(notebooks):
    """The rows that a review compares, from notebooks that are read and not run."""
    rows = []
    for i, content in enumerate(notebooks):
        paper = Paper(f"{i}.ipynb", Author(f"s{i}"), UNIT, work=work_by_question(read_cells(content), UNIT))
        rows.append((Student(paper.author, paper.author.name, []), Row(paper, ASSIGNMENT.units[UNIT])))
    return rows


def noted(rows):
    return [i for i, (_, row) in enumerate(rows) if row.doubts]
