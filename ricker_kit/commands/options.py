"""Options that `assign` and `quiz` read in the same way."""

import re

from ..course.units import unit_name


def listed(text: str) -> list[str]:
    return re.sub(r"\s*=\s*", "=", text).replace(",", " ").split()


def listed_units(text: str) -> list[str]:
    units = []
    for item in listed(text):
        span = re.fullmatch(r"(\d{1,2})-(\d{1,2})", item)
        numbers = range(int(span[1]), int(span[2]) + 1) if span else ()
        units += [unit_name(number) for number in numbers] or [unit_name(item)]
    return units


def require_word(seed: str | None) -> None:
    if seed is not None and not re.fullmatch(r"[A-Za-z0-9_.-]+", seed):
        raise ValueError("--seed takes a word of letters, digits and hyphens.")
