"""The folder of results: which files go in it, and how they are written without losing an instructor's edits."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from ...writing import write_atomically
from ..assignment import Assignment
from ..marking import spreadsheet
from ..marking.rows import Student
from ..storage import unused, zipped
from . import canvas, moodle, pages

PRIVATE = ".ricker-edu"  # saved runs, pictures, supplied ids, old copies of marks.csv, and a list of what we wrote
COLUMNS = (
    "student unit score max_score status file late repeated counted student_id lms_id by_hand unmarked notes group"
)


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


class Folder:
    """Writes our files. One that somebody has changed since is renamed, never overwritten."""

    def __init__(self, path: Path) -> None:
        self.path, self._record = path, path / PRIVATE / "written.json"
        self._ours: dict[str, str] = {}
        self._fresh: set[str] = set()
        self.notes: list[str] = []
        with suppress(OSError, ValueError, KeyError, TypeError):
            self._ours = dict(json.loads(self._record.read_bytes())["files"])

    def _is_ours(self, name: str) -> bool:
        return _digest(self.path / name) == self._ours.get(name)

    def write(self, name: str, content: bytes | Iterable[bytes]) -> None:
        target = self.path / name
        is_same = isinstance(content, bytes) and target.exists() and target.read_bytes() == content
        if target.exists() and not self._is_ours(name) and not is_same:
            kept = target.rename(unused(target, "edited"))
            self.notes.append(
                f"{name} had been edited, so it was kept as {kept.name}. To change a score for good, use marks.csv."
            )
        write_atomically(target, content)
        self._ours[name] = _digest(target)
        self._fresh.add(name)

    def remove_stale_feedback(self) -> None:
        for page in [*self.path.glob("feedback/*.html"), *self.path.glob("feedback.zip")]:
            name = page.relative_to(self.path).as_posix()
            if name not in self._fresh and self._is_ours(name):
                page.unlink()

    def close(self) -> None:
        write_atomically(self._record, json.dumps({"version": 1, "files": self._ours}).encode())


def write(
    out: Path,
    students: list[Student],
    work: Assignment,
    ignored: list[str],
    worksheet: moodle.Worksheet | None,
    canvas_column: str | None,
) -> list[str]:
    """Write every result but marks.csv, and return what the instructor should know about them."""
    folder = Folder(out)
    notes: list[str] = []
    try:
        folder.write("grades.csv", spreadsheet.to_csv([COLUMNS.split(), *_grades(students)], "utf-8-sig"))
        folder.write("canvas.csv", canvas.gradebook(students, canvas_column or work.title, work.total))
        if worksheet:
            filled, notes = worksheet.fill(students, work.total)
            folder.write("moodle.csv", filled)
        elif (folder.path / "moodle.csv").exists():
            notes.append("moodle.csv was not brought up to date. For that, give --moodle again.")
        elif any(student.author.lms == "moodle" for student in students):
            notes.append("To fill in Moodle's grading worksheet, download it and add --moodle FILE.")
        notes += _feedback(folder, students, work)
        folder.remove_stale_feedback()
        folder.write("report.html", pages.report(students, work, ignored))
        folder.write("written.html", pages.written(students, work))
    finally:
        folder.close()
    return notes + folder.notes


def _feedback(folder: Folder, students: Sequence[Student], work: Assignment) -> list[str]:
    """Write the pages, and a zip of them for Canvas or Moodle. Say who is not in it."""
    uploads: dict[str, bytes | Path] = {}
    has_groups, left_out = any(student.author.is_group and not student.is_person for student in students), []
    for student in students:
        folder.write(student.page, page := pages.feedback(student, work))
        name = moodle.feedback_name(student, has_groups)
        uploads |= (found := {name: folder.path / student.page} if name else canvas.feedback_file(student, page))
        if not found and student.work and not any(row.paper.author.is_group for row in student.shared):
            left_out.append(student.name)
    if uploads:
        folder.write("feedback.zip", zipped(uploads))
    return [f"Not in feedback.zip, so send their pages yourself: {', '.join(left_out)}."] * bool(uploads and left_out)


def _grades(students: Sequence[Student]) -> Iterator[list[str | float | None]]:
    for student in students:
        for row in [row for row in student.rows if not row.stands_in] + student.shared:
            paper, group = row.paper, row.paper.author.name * (row in student.shared)
            yield [
                *(student.name, paper.unit, row.score, row.part.total, row.status, paper.file),
                *("yes" if flag else "no" for flag in (row.late, row.repeated, row.counted)),
                *(paper.id.whole, student.author.lms_id, row.by_hand, len(row.unmarked), " ".join(row.reasons), group),
            ]
