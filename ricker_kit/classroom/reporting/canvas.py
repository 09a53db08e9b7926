"""Canvas's gradebook, as it is exported and imported, and its feedback files."""

import re
from collections.abc import Sequence
from pathlib import Path

import nbformat
from nbformat.v4 import new_markdown_cell, new_notebook

from ..collecting.authors import Author, aliases
from ..marking import spreadsheet
from ..marking.rows import Student
from ..storage import slug, zipped

IDS = ("SIS User ID", "SIS Login ID", "Integration ID")


def roster(path: Path) -> list[Author]:
    """Everyone in an exported gradebook."""
    table = spreadsheet.read(path, ["Student", "ID"], "Use the file from Export in Canvas's Grades.")
    name, number = table.column("Student") or 0, table.column("ID") or 0
    columns = [i for heading in IDS if (i := table.column(heading)) is not None]
    people = []
    for line, row in table.rows.items():
        if not (lms_id := row[number].strip()):
            continue  # Points Possible, and the like
        if not (lms_id.isascii() and lms_id.isdigit()):
            raise ValueError(f"{path}, line {line}: the ID {lms_id!r} is not a whole number. Export the file again.")
        people.append(Author(row[name].strip(), "canvas", lms_id, aliases=aliases(row[i] for i in columns)))
    return people


def gradebook(students: Sequence[Student], column: str, total: float) -> bytes:
    """A file to import. Canvas finds a student by ID, or failing that by name."""
    rows: list[list[str | float | None]] = [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", column],
        ["Points Possible", "", "", "", "", total],
    ]
    for student in students:
        if student.score is not None and student.is_person:
            rows.append([student.name, _id(student), "", "", "", student.score])
    return spreadsheet.to_csv(rows)


def _id(student: Student) -> str:
    return student.author.lms_id if student.author.lms == "canvas" else ""


def cautions(students: Sequence[Student]) -> list[str]:
    """Of rows that Canvas may not be able to place, in a class that came from there."""
    lacking = [s.name for s in students if s.score is not None and s.is_person and not _id(s)]
    if not lacking or all(student.author.lms != "canvas" for student in students):
        return []
    return [f"canvas.csv has no ID for: {', '.join(lacking)}. Give --canvas, with the gradebook's export."]


def feedback_file(student: Student, page: bytes) -> dict[str, bytes]:
    """Canvas goes by the first two numbers in a file's name, and then gives it the name of that upload.

    So the page goes back as what the student sent: a notebook, or a zip.
    """
    uploads = [
        (ending[1].lower(), row.paper.author.upload)
        for row in student.rows
        if row.paper.author.upload and (ending := re.search(r"\.(zip|ipynb)(/|$)", row.paper.file, re.IGNORECASE))
    ]
    if not (uploads and _id(student)):
        return {}
    kind, upload = min(uploads, key=lambda found: (found[0], -found[1]))
    content = _as_notebook(page) if kind == "ipynb" else zipped({"feedback.html": page})
    return {f"for-{slug(student.author.name)}_{_id(student)}_{upload}_feedback.{kind}": content}


def _as_notebook(page: bytes) -> bytes:
    """One line of HTML, in which Markdown changes nothing."""
    body = page.decode().partition("<main>")[2].rpartition("</main>")[0]
    line = re.sub(r"[\n\r$\\]", lambda found: f"&#{ord(found[0])};", body)
    return nbformat.writes(new_notebook(cells=[new_markdown_cell(f"<div>{line}</div>", id="feedback")])).encode()
