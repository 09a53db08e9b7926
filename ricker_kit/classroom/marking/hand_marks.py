"""marks.csv: the marks that an instructor enters by hand. The grader adds rows, and never takes a mark away."""

import hashlib
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from ...writing import write_atomically
from ..collecting.authors import Author
from ..storage import unused
from . import spreadsheet

COLUMNS = ["student", "unit", "question", "mark", "out_of", "comment", "key", "seen", "rubric"]
NEEDED = ["unit", "question", "mark", "key"]
ENTERED = ("mark", "comment", "rubric")
WAS = [f"was_{name}" for name in ENTERED]  # in a file saved from written.html: what the page began with
POINTS = "abc"  # of a rubric
ADJUSTMENT = "adjustment"  # in place of a question: points added to a student's unit, or taken from it

Place = tuple[str, int, str]  # the student's key, the unit's number and the question


@dataclass(frozen=True)
class Mark:
    value: float | None = None
    comment: str = ""
    stale: bool = False  # the answer is no longer the one that was marked
    rubric: str = ""  # the letters of the points that were ticked, or "none"


def digest(answer: str) -> str:
    return "a-" + hashlib.sha256(answer.encode(errors="replace")).hexdigest()[:8]


def _read(path: Path, cautions: list[str]) -> dict[Place, dict[str, str]]:
    table = spreadsheet.read(path, NEEDED, "Put its first line back as it was.")
    cautions += table.cautions
    names = [
        next((c for c in COLUMNS + WAS if table.column(c) == i), heading) for i, heading in enumerate(table.header)
    ]
    names = [name or f"column {i + 1}" for i, name in enumerate(names)]
    rows: dict[Place, dict[str, str]] = {}
    for line, cells in table.rows.items():
        row = {name: cell.strip() for name, cell in zip(names, cells, strict=True) if cell.strip()}
        where, key, unit = f"{path}, line {line}", row.get("key", "").lower(), spreadsheet.number(row.get("unit", ""))
        if not row.keys() & set(NEEDED):
            continue  # a note, which stays in the copy of the old file
        if re.match(r"v(?!1-)\d+-", key):
            raise ValueError(f"{where}: this was written by a newer release of ricker-edu.")
        if not re.fullmatch(r"v1-[0-9a-f]{10}", key) or unit is None or "question" not in row:
            raise ValueError(f"{where}: the key, unit or question has been changed. Put it back, or delete the row.")
        mark, most = spreadsheet.number(row.get("mark", "0")), spreadsheet.number(row.get("out_of", ""))
        if mark is None:
            raise ValueError(f"{where}: the mark {row['mark']!r} is not a number. Write one such as 1.5, or nothing.")
        place = (key, int(unit), row["question"].lower())
        if place[2] != ADJUSTMENT and (mark < 0 or most and mark > most):
            raise ValueError(f"{where}: the mark {row['mark']} is below 0 or above out_of. Use the adjustment row.")
        if "mark" in row:
            row["mark"] = f"{mark:.10g}"
        before = rows.get(place, {})
        if "mark" in row and before.get("mark", row["mark"]) != row["mark"]:
            raise ValueError(f"{where}: an earlier row gives this student another mark for {place[2]}. Delete one.")
        rows[place] = before | row
    return rows


def _gist(text: str) -> str:
    """An entry without what a spreadsheet or a one-line box may change."""
    return "".join(text.replace("'", "").split())


class Marks:
    """The marks in the file `path`. Its earlier states, and files merged into it, are kept in the folder `copies`."""

    def __init__(self, path: Path, copies: Path) -> None:
        self.path, self._copies = path, copies
        self._merged: dict[Path, bytes] = {}
        self.cautions: list[str] = []
        self._rows = _read(path, self.cautions) if path.exists() else {}
        self._stored = {place: dict(row) for place, row in self._rows.items()}
        self._asked: set[Place] = set()
        self._offered: dict[tuple[Place, str], set[str]] = defaultdict(set)  # by files that were merged earlier
        for copy in copies.glob("marks.merged-*.csv") if path.exists() else ():
            self._remember(_read(copy, []))

    def merge(self, path: Path) -> None:
        """Take the marks and comments in another such file, once only, so that it cannot undo later changes."""
        rows = _read(path, self.cautions)
        content = path.read_bytes()
        copy = self._copies / f"marks.merged-{hashlib.sha256(content).hexdigest()[:12]}.csv"
        if copy in self._merged or (copy.exists() and self.path.exists()):
            return
        self._merged[copy] = content
        for place, row in rows.items():
            if place in self._rows or row.keys() & ENTERED:
                ours = {name: cell for name, cell in row.items() if name not in (*ENTERED, *WAS)}
                self._rows[place] = ours = ours | self._rows.get(place, {})
                for name in ENTERED:
                    if name in row:
                        self._take(path, place, name, row[name], _gist(row.get(f"was_{name}", "")))
                if "seen" in row and ours.get("mark", "") == row.get("mark", row.get("was_mark")):
                    ours["seen"] = row["seen"]
        self._remember(rows)

    def _remember(self, rows: dict[Place, dict[str, str]]) -> None:
        for place, row in rows.items():
            for name in row.keys() & ENTERED:
                self._offered[place, name].add(_gist(row[name]))

    def _take(self, source: Path, place: Place, name: str, new: str, was: str) -> None:
        """Take an entry, unless marks.csv has been edited there since the page was made. Report any clash.

        A page that stays open saves all its changes each time, so it may repeat an entry that has since been corrected.
        """
        row, earlier = self._rows[place], self._offered[place, name]
        old = row.get(name, "")
        if _gist(old) == _gist(new):
            return
        what = f"The {name} for {row.get('student', place[0])} (unit {place[1]}, {place[2]})"
        unedited = _gist(old) in {was, *earlier} if old else not was and _gist(new) not in earlier
        if unedited:
            row[name] = new
            if old:
                self.cautions.append(f"{what} was {old!r}, and has been replaced by {new!r} from {source.name}.")
        else:
            self.cautions.append(
                f"{what} is {repr(old) if old else 'blank'} in marks.csv, but {new!r} in {source.name}. "
                "marks.csv was left as it is: change it there if you want the other."
            )

    def has(self, author: Author, unit: str, question: str) -> bool:
        return "mark" in self._rows.get((author.key, int(unit[:2]), question), {})

    def get(self, author: Author, unit: str, question: str, most: float | None = None, answer: str = "") -> Mark:
        """The mark for an answer. A row is added for it if there is none."""
        place = (author.key, int(unit[:2]), question)
        self._asked.add(place)
        row = self._rows.setdefault(place, {})
        row.update(student=spreadsheet.as_text(author.name), unit=str(place[1]), question=question, key=author.key)
        if most is not None:
            row["out_of"] = f"{most:.10g}"
            if "mark" not in row or "seen" not in row:
                row["seen"] = digest(answer)
        stale = most is not None and row["seen"].lower() != digest(answer)
        comment, ticks = row.get("comment", "").removeprefix("'"), _gist(row.get("rubric", "")).replace(",", "").lower()
        rubric = ticks if ticks == "none" or set(ticks) <= set(POINTS) else ""
        return Mark(spreadsheet.number(row.get("mark", "")), comment, stale, rubric)

    def unclaimed(self) -> list[str]:
        """Marks that belong to nothing that was graded this time."""
        left = {place: row for place, row in self._rows.items() if "mark" in row and place not in self._asked}
        return [f"{row.get('student', key)} ({question})" for (key, _, question), row in left.items()]

    def save(self) -> None:
        if self._rows != self._stored or not self.path.exists():
            self._write()
        for copy, content in self._merged.items():
            write_atomically(copy, content)

    def _write(self) -> None:
        if self.path.exists():
            write_atomically(unused(self._copies / self.path.name, "old"), self.path.read_bytes())
        header = list(dict.fromkeys([*COLUMNS, *(name for row in self._rows.values() for name in row)]))
        order = sorted(self._rows, key=lambda place: (place[2] == ADJUSTMENT, *place[1:]))
        rows = [[self._rows[place].get(name, "") for name in header] for place in order]
        write_atomically(self.path, spreadsheet.to_csv([header, *rows], "utf-8-sig"))  # Excel needs the byte-order mark
