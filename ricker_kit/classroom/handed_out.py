"""Telling the course's text from what a student added, though the course may since have been reworded."""

import hashlib
import re
from collections.abc import Iterable
from functools import cache
from importlib import import_module

from ..course.files import checks_package
from ..course.outline import outline


def is_our_line(line: str, unit: str) -> bool:
    return _line_digest(line) in _known(unit)


def is_untouched(code: str, unit: str) -> bool:
    """Whether this is an answer's cell, as some release or assignment handed it out."""
    lines = [line for line in code.split("\n") if line.strip() and not line.endswith('").show()')]
    return "..." in code and all(is_our_line(line, unit) for line in lines)


def has_only_our_sentences(line: str, units: Iterable[str]) -> bool:
    """Only their words count, since a handout drops some links, and some sentences that point elsewhere."""
    return not set(map(_digest, _sentences(line))).difference(*map(_known, units))


def without_solutions(text: str, unit: str) -> str:
    """With spaces in place of each line that was in the code of a released solution."""
    known = _released("SOLUTIONS", unit)
    return "\n".join(" " * len(line) if _line_digest(line) in known else line for line in text.split("\n"))


def line_digests(lines: Iterable[str]) -> set[str]:
    return set(map(_line_digest, lines))


def digests(lines: Iterable[str]) -> set[str]:
    return {_digest(text) for line in lines for text in (line.strip(), *_sentences(line))}


@cache
def _known(unit: str) -> set[str]:
    return digests(outline(unit).lines) | _released("WORDING", unit)


@cache
def _released(table: str, unit: str) -> set[str]:
    return set(getattr(import_module(f"{checks_package().__name__}.released"), table).get(unit, "").split())


def _sentences(line: str) -> set[str]:
    sentences = re.split(r"(?<=[.?!])\**\s", re.sub(r"\]\([^()\s]*\)", "", line))
    return {"\n".join(["", *re.findall(r"\w+", sentence)]) for sentence in sentences} - {""}  # never a whole line


def _line_digest(line: str) -> str:
    return _digest(line.strip())


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:9]
