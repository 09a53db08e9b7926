"""Moodle's grading worksheet, and the names of its feedback files."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from ..collecting.authors import Author, aliases, letters
from ..marking import spreadsheet
from ..marking.rows import Student
from ..marking.spreadsheet import Verbatim
from ..storage import slug
from ..wording import figure

COLUMNS = ("Identifier", "Grade", "Maximum Grade", "Feedback comments")
ADVICE = (
    "Use the file from Moodle's 'Download grading worksheet'. If its headings are not in English, "
    "give yours for the identifier, grade and maximum grade with --moodle-columns."
)


def feedback_name(student: Student, has_groups: bool) -> str | None:
    """By which Moodle knows whose page this is. In group work it reads every number as a group's."""
    author = student.author
    is_known = not student.is_person if author.is_group else not has_groups
    if author.lms == "moodle" and author.lms_id and is_known:
        return f"{slug(author.name)}_{author.lms_id}_assignsubmission_file_/feedback.html"
    return None


class Worksheet:
    """Moodle's offline grading worksheet, as the instructor downloaded it."""

    def __init__(self, path: Path, columns: Sequence[str] = COLUMNS) -> None:
        if len(columns) not in (3, 4):
            raise ValueError("--moodle-columns takes the headings for identifier, grade, maximum grade[, feedback].")
        self.table = spreadsheet.read(path, columns[:3], ADVICE)
        identifier, self.grade, maximum = (self.table.column(name) or 0 for name in columns[:3])
        self.identifier, name = identifier, self.table.column("Full name")
        self.name = identifier + 1 if name is None else name  # in any language, it follows the identifier
        self.comment = self.table.column(columns[3]) if len(columns) > 3 else None
        self.participants: dict[str, tuple[list[str], float]] = {}
        for line, row in self.table.rows.items():
            if sum(bool(cell.strip()) for cell in row) == 1:
                continue  # a note
            found, most = re.fullmatch(r"\D*?(\d+)\s*", row[identifier]), spreadsheet.number(row[maximum])
            if found is None:
                raise ValueError(f"{path}, line {line}: {row[identifier]!r} is not a participant. {ADVICE}")
            if most is None or most <= 0:
                raise ValueError(
                    f"{path}, line {line}: the maximum grade {row[maximum]!r} is not a plain number. "
                    "In Moodle, set the assignment's grade type to Point."
                )
            if found[1] in self.participants:
                raise ValueError(f"{path}, line {line}: {row[identifier]} is there twice. Delete one.")
            self.participants[found[1]] = row, most

    def roster(self, folders: Iterable[str] = ()) -> list[Author]:
        """Everyone in it. They are late if their status says so, in English. `folders` are the download's names."""
        status, group, people = self.table.column("Status"), self._group_column(folders), []
        numbers = [i for heading in ("ID number", "Username") if (i := self.table.column(heading)) is not None]
        for key, (row, _) in self.participants.items():
            late = status is not None and bool(re.search(r"\blate\b", row[status], re.IGNORECASE))
            ids = aliases(cell for i, cell in enumerate(row) if i in numbers or re.fullmatch(r"\S+@\S+", cell))
            person = Author([*row, ""][self.name].strip(), "moodle", key, late, aliases=ids)
            word = re.sub(r"\d+\s*$", "", row[self.identifier])
            people.append(replace(person, group="" if group is None else row[group].strip(), anonymously=word))
        return people

    def _group_column(self, folders: Iterable[str]) -> int | None:
        """In another language, it is the column that has the most folders' names, unless that is the students'."""
        if (english := self.table.column("Group")) is not None:
            return english
        rows, names = [row for row, _ in self.participants.values()], set(map(letters, folders)) - {""}
        found = [len(names & {letters(row[i]) for row in rows}) for i in range(len(self.table.header))]
        best = found.index(max(found))
        return best if found[best] and best not in (self.name, self.grade, self.comment) else None

    def fill(self, students: Sequence[Student], total: float) -> tuple[bytes, list[str]]:
        """The worksheet with its grades filled in, and what the instructor should know about it."""
        graded = [student for student in students if student.score is not None and student.is_person]
        by_id = {s.author.lms_id: s for s in graded if s.author.lms == "moodle" and not s.author.is_group}
        rows, kept, scales = [], [], set()
        for key, (original, most) in self.participants.items():
            row = list(original)
            if student := by_id.get(key):
                grade = figure(min((student.score or 0) / total, 1) * most if total else 0)
                scales.add(most)
                if row[self.grade].strip() in ("", "-"):
                    row[self.grade] = grade
                elif spreadsheet.number(row[self.grade]) != float(grade):
                    kept.append(student.name)
            if self.comment is not None:  # Moodle would import any change to it
                row[self.comment] = Verbatim(row[self.comment])
            rows.append(row)
        notes = [f"Scores out of {figure(total)} were scaled to Moodle's {figure(m)}." for m in scales - {total}]
        notes += self.table.cautions
        if kept:
            notes.append(f"The worksheet had other grades already, which were kept, for: {', '.join(kept)}.")
        if absent := [
            s.name for s in graded if s.author.lms_id not in self.participants or by_id.get(s.author.lms_id) is not s
        ]:
            notes.append(f"Not in the worksheet, or not from Moodle's download: {', '.join(absent)}.")
        return spreadsheet.to_csv([self.table.header, *rows]), notes
