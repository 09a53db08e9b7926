"""A class's scores: a row for each paper, and the students whose rows they are."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..assignment import Assignment, Part
from ..collecting.authors import Author
from ..running.papers import Paper
from ..storage import slug
from .hand_marks import Mark


@dataclass(eq=False)
class Row:
    """A line of grades.csv."""

    paper: Paper
    part: Part
    part_marks: bool = False
    late: bool = False
    repeated: bool = False
    counted: bool = False
    key: str = ""  # of its lines in marks.csv
    marks: dict[str, Mark] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)  # for the instructor only: they may name other students
    members: list["Student"] = field(default_factory=list, repr=False)  # the others who get its score
    stands_in: bool = False  # its author is no student, but only the name of the members' file or group

    def earned(self, exercise: str) -> float:
        """From the check. A mark by hand takes the place of any part mark."""
        verdict, most = self.paper.outcome.verdicts[exercise], self.part.exercises[exercise]
        if verdict.right:
            return most
        is_open = self.part_marks and self.marks.get(exercise, Mark()).value is None
        return round(most * verdict.share, 2) if is_open else 0

    @property
    def checked(self) -> float:
        return sum(map(self.earned, self.part.exercises))

    @property
    def undecided(self) -> list[str]:
        return [name for name in self.part.exercises if self.paper.outcome.verdicts[name].undecided]

    @property
    def at_best(self) -> float:
        """The points for the exercises, should every undecided answer prove right."""
        return self.checked + sum(self.part.exercises[name] - self.earned(name) for name in self.undecided)

    @property
    def by_hand(self) -> float:
        return sum(mark.value or 0 for mark in self.marks.values())

    @property
    def score(self) -> float:
        return max(self.checked + self.by_hand, 0)

    @property
    def unmarked(self) -> list[str]:
        """The undecided answers, and the written ones that carry points, that have no mark yet."""
        answered = [name for name, most in self.part.written.items() if most and self.paper.to_mark(name)]
        return [name for name in self.undecided + answered if self.counted and self.marks[name].value is None]

    @property
    def reasons(self) -> list[str]:
        return self.paper.outcome.notes + self.paper.outcome.problems + self.doubts

    @property
    def status(self) -> str:
        return "needs review" if self.reasons else "graded"


@dataclass(eq=False)
class Student:
    author: Author
    name: str  # the author's, made distinct if two share it
    rows: list[Row]  # of the files that they handed in
    shared: list[Row] = field(default_factory=list)  # of their group's or partner's files

    @property
    def counted(self) -> list[Row]:
        return [row for row in self.rows if row.counted]

    @property
    def work(self) -> list[Row]:
        """The rows that make up their score."""
        return sorted(self.counted + self.shared, key=lambda row: row.paper.unit)

    @property
    def score(self) -> float | None:
        """None if nothing of theirs could be graded."""
        return sum(row.score for row in self.work) if self.work else None

    @property
    def is_person(self) -> bool:
        """False for a group, whose members have its score."""
        return not self.counted or not all(row.stands_in for row in self.counted)

    @property
    def page(self) -> str:
        return f"feedback/{slug(self.author.name) or 'student'}-{self.author.lms_id or self.author.key[-6:]}.html"


def by_unit(students: Sequence[Student], assignment: Assignment) -> dict[str, list[tuple[Student, Row]]]:
    """The rows that count, each once, with whoever handed it in."""
    rows = [(student, row) for student in students for row in student.counted]
    units = {unit: [pair for pair in rows if pair[1].paper.unit == unit] for unit in assignment.units}
    return {unit: pairs for unit, pairs in units.items() if pairs}
