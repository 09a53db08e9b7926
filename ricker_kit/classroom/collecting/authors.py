"""Whose a file is, from the name that Canvas, Moodle or the instructor gave it."""

import hashlib
import os
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache

from ...course.units import UNITS
from ...judging.personal import clean_id

MOODLE = re.compile(r"(?P<name>[^_]+)(?:_(?P<id>\d+))?_assignsubmission_[a-z]+(?:_(?P<own>.*))?", re.DOTALL)
CANVAS_ANONYMOUS = re.compile(
    r"(?P<late>LATE_)?(?P<name>anon_[A-Za-z0-9]+)_(?P<upload>\d{1,20})_(?P<own>.+)", re.DOTALL
)
CANVAS = re.compile(  # a name keeps its combining marks, which are not \w, and its joiners, which we show as ?
    r"(?P<name>[\w?\x80-\U0010ffff]*?)(?P<late>_LATE)?_(?P<id>[1-9]\d*)_"
    r"(?:(?P<upload>[1-9]\d{0,19})_(?P<own>.+)|text\.html|link\.html)",
    re.DOTALL,
)
# Folders that sort the work by something other than its author.
NOBODY = re.compile(rf"(unit|week|section|submissions?|exercises|notebooks|solutions)[ _-]?\d*|{'|'.join(UNITS)}", re.I)


@dataclass(frozen=True)
class Author:
    name: str
    lms: str = ""  # "canvas", "moodle" or neither
    lms_id: str = ""
    late: bool = False
    upload: int = 0  # Canvas numbers its uploads in order of time
    added: bool = False  # the file is not from the download, and was matched to this student by its name
    is_group: bool = False  # from Moodle, and not known as a participant. Groups are numbered apart from those
    group: str = field(default="", compare=False)  # to which a class list says that this student belongs
    aliases: tuple[str, ...] = field(default=(), compare=False)  # the ids that a class list has for them
    anonymously: str = field(default="", compare=False)  # the word for any participant, which stands for a hidden name

    @property
    def key(self) -> str:
        """What ties marks entered by hand to this student. Stored marks rely on it, so it must never change."""
        who = f"{self.lms}:{self.lms_id}" if self.lms_id else self.name.casefold()
        return "v1-" + hashlib.sha256(who.encode(errors="replace")).hexdigest()[:10]


def aliases(cells: Iterable[str]) -> tuple[str, ...]:
    """The ids that a student might type, from a class list. An email address counts with or without its domain."""
    ids = {clean_id(form) for cell in cells for form in (cell, cell.partition("@")[0])}
    return tuple(sorted(ids - {""}))


@cache
def letters(name: str) -> str:
    """A name without case, accents, spaces or punctuation. The vowel marks of Devanagari and the like stay."""
    apart = unicodedata.normalize("NFKD", name).casefold()
    return "".join(c for c in apart if c.isalnum() or c > "\u036f" and unicodedata.category(c).startswith("M"))


def lms_author(parts: Sequence[str]) -> Author | None:
    """The author named by Canvas or Moodle in some part of a path. The outermost wins: the rest is the student's."""
    for part in (unicodedata.normalize("NFC", part) for part in parts):
        if moodle := MOODLE.fullmatch(part):
            return Author(moodle["name"], "moodle", moodle["id"] or "")
        if canvas := CANVAS_ANONYMOUS.fullmatch(part) or CANVAS.fullmatch(part):
            lms_id, upload = canvas.groupdict().get("id", ""), int(canvas["upload"] or 0)
            return Author(canvas["name"] or lms_id, "canvas", lms_id, bool(canvas["late"]), upload)
    return None


def own_path(parts: Sequence[str], author: Author) -> str:
    for i, part in enumerate(parts if author.lms else ()):
        if named := MOODLE.fullmatch(part) or CANVAS_ANONYMOUS.fullmatch(part) or CANVAS.fullmatch(part):
            return "/".join(filter(None, [named["own"], *parts[i + 1 :]]))
    return "/".join(parts)


def authors(paths: Sequence[Sequence[str]]) -> list[Author]:
    """The author of each file in one folder or zip.

    A name such as a_2026_12_18.ipynb only looks like Canvas's, which never gives one id to two names or two uploads.
    """
    named = [lms_author(parts) for parts in paths]
    canvas = [author for author in named if author and author.lms == "canvas" and author.lms_id and author.upload]
    names = Counter(lms_id for lms_id, _ in {(author.lms_id, author.name) for author in canvas})
    uploads = Counter(canvas)
    false = {author for author in canvas if names[author.lms_id] > 1 or uploads[author] > 1}
    shared = len(os.path.commonprefix([list(parts[:-1]) for parts in paths]))
    return [
        author if author and author not in false else _plain_author(parts, shared)
        for author, parts in zip(named, paths, strict=True)
    ]


def _plain_author(parts: Sequence[str], shared: int) -> Author:
    """The author of a file in an ordinary folder, where the first `shared` parts of every path are the same.

    That is the first folder which could be a student's, or else the file's own name.
    """
    stem = re.sub(r"( \(\d+\))?\.\w+$", "", parts[-1]) or parts[-1]
    own, common = parts[shared:-1], parts[:shared][::-1]
    candidates = [part for part in [*own, stem, *common] if not NOBODY.fullmatch(part) and part.strip(".")]
    return Author(unicodedata.normalize("NFC", candidates[0] if candidates else stem))
