"""Student ids: those typed in a notebook, and those that the instructor supplies."""

import ast
import json
import re
import warnings
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ...judging.personal import clean_id
from ...writing import write_atomically
from .authors import letters
from .inbox import Submission
from .reading import Cell

QUOTED = r"""(?:"[^"\n]*"|'[^'\n]*'|\d+\b)"""
SEVERAL = rf"{QUOTED}(?:[ \t]*,[ \t]*{QUOTED})*"
TYPED = re.compile(rf"^[ \t]*student_id[ \t]*=[ \t]*([\[(]{SEVERAL}[\])]|{SEVERAL})|\bsign_in\([ \t]*({QUOTED})", re.M)
SEED = re.compile(r"""^[ \t]*sign_in\([^\n]{0,200}?seed[ \t]*=[ \t]*["']([^"'\n]*)""", re.MULTILINE)
BETWEEN = re.compile(r"[,;&]|\s(?:and|[+/])\s", re.IGNORECASE)


@dataclass(frozen=True)
class Id:
    whole: str = ""  # fixes the numbers, for a pair or a group too
    members: tuple[str, ...] = ()

    @classmethod
    def of(cls, typed: object) -> "Id":
        parts = typed if isinstance(typed, list | tuple) else BETWEEN.split(str(typed))
        return cls(clean_id(typed), tuple(sorted(set(map(clean_id, parts)) - {""})))


def typed_ids(cells: Sequence[Cell]) -> list[Id]:
    """The different ids that are typed in the notebook."""
    found = []
    for literal in ("".join(both) for cell in cells if cell.code for both in TYPED.findall(cell.text)):
        try:
            with warnings.catch_warnings(action="ignore"):
                found.append(Id.of(ast.literal_eval(literal)))
        except (SyntaxError, ValueError):
            found.append(Id.of(literal.strip("\"'")))
    return [student for student in dict.fromkeys(found) if student.members]


def typed_seed(cells: Sequence[Cell]) -> str | None:
    return next((seed for cell in cells if cell.code for seed in SEED.findall(cell.text)), None)


class Supplied:
    """What `--id WHO=ID` has said, in this command and in earlier ones. WHO is a file, a name or a platform's id."""

    def __init__(self, path: Path | None = None, options: Sequence[str] = ()) -> None:
        self._path, self.ids = path, dict[str, str]()
        self.used: set[str] = set()
        if path and path.exists():
            try:
                stored = json.loads(path.read_bytes())
                if stored["version"] != 1:
                    raise ValueError("it needs a newer release of ricker-edu")
                self.ids = {who: str(typed) for who, typed in stored["ids"].items()}
            except (ValueError, KeyError, TypeError, AttributeError) as error:
                raise ValueError(f"{path} cannot be read ({error}). Delete it, and give each --id again.") from None
        self._stored = set(self.ids)
        for option in options:
            who, sign, typed = (part.strip() for part in option.rpartition("="))
            if not (who and sign):
                raise ValueError(f'--id takes a student or a file, and an id, as in "Student A=2047": not {option!r}.')
            self.ids.pop(who, None)
            if clean_id(typed):
                self.ids[who] = typed

    def require_clear(self, submissions: Sequence[Submission]) -> None:
        fits: dict[str, set[str]] = defaultdict(set)
        for submission in submissions:
            for who in self._naming(submission):
                fits[who].add(submission.author.key)
        if who := next((who for who, people in fits.items() if len(people) > 1), ""):
            raise ValueError(
                f"--id: {who!r} fits {len(fits[who])} students. Give the file's whole name, as grades.csv has it."
                + f' Add --id "{who}=" to drop what was said before.' * (who in self._stored)
            )

    def _naming(self, submission: Submission) -> list[str]:
        author, file = submission.author, submission.file
        names = (file, file.rpartition("/")[2], author.lms_id, f"{author.name} ({author.lms_id})")
        return [
            who for who in self.ids if who.replace("\\", "/") in names or letters(who) == letters(author.name) != ""
        ]

    def id_for(self, submission: Submission) -> Id | None:
        """The latest that was said of it."""
        naming = self._naming(submission)
        self.used.update(naming)
        return Id.of(self.ids[naming[-1]]) if naming else None

    def save(self) -> list[str]:
        """Keep them for the next run, but for a new one that fitted nobody. Say which those were."""
        unused = [who for who in self.ids if who not in self.used | self._stored]
        kept = {who: typed for who, typed in self.ids.items() if who not in unused}
        if self._path and (kept or self._stored):
            write_atomically(self._path, json.dumps({"version": 1, "ids": kept}, indent=1).encode())
        return [f"--id did nothing for {who!r}, which is no student or file in grades.csv." for who in unused]
