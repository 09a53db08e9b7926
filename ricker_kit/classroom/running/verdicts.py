"""What running a notebook yields: a verdict on each answer, and anything that went wrong."""

from dataclasses import dataclass, field
from typing import Final, Literal

from ...feedback import Status, Undecided

NO_ANSWER: Final = "found no answer"  # where the student has written something
UNSEEN: Final = "could not see all of it"  # a proof that goes on in Markdown or a picture
NO_ID = "This exercise has personal numbers, and the notebook has no student id to fix them."


@dataclass(frozen=True)
class Verdict:
    status: Status = "unanswered"
    message: str = ""
    slip: int | None = None
    answer: str = ""  # as the student gave it
    lines: str = ""  # what the check shows below its message: how it read each line, and what it made of it
    undecided: Undecided | Literal["found no answer", "could not see all of it"] | None = None
    share: float = 0
    has_no_value: bool = False  # an error kept its variable from being set
    numbers: tuple[list[float], list[float]] | None = None  # given and right, if they are the student's own

    @property
    def right(self) -> bool:
        return self.status == "correct"

    @property
    def doubt(self) -> str:
        """Why an undecided answer is left to the instructor."""
        if self.undecided == NO_ANSWER:
            return "the check found no answer in the work under it"
        return f"the check {self.undecided}{' it' * str(self.undecided).endswith(('read', 'follow'))}"


@dataclass
class Outcome:
    verdicts: dict[str, Verdict] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)  # reasons for a review
    errors: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # reasons for a review that only the instructor is shown
