"""The papers and their key, as pages that need nothing else. Templates escape all text."""

import itertools
import json
import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from ... import __version__
from ...declare import Choice, Exercise, Number, Proof
from ...judging.exercise import listing
from ...typeset import typeset
from ...writing import write_atomically
from .choosing import described
from .versions import Question, Quiz

RECORD, FORMAT, VERSION = "quiz.json", "ricker-edu quiz", 1


def instruction(exercise: Exercise) -> str:
    kind = exercise.kind
    if isinstance(kind, Number):
        how = "with" if kind.within else "to"
        return "" if kind.precision.is_exact else f"Answer {how} {kind.precision}."
    if isinstance(kind, Choice):
        return "Give all the letters that apply." if kind.several else "Give one letter."
    return "Show each step." * isinstance(kind, Proof)


@cache
def model_lines(exercise: Exercise) -> list[Markup]:
    """Each line of a right formula or proof, typeset as its check reads it."""
    q = exercise.published()
    readings = exercise.judge(exercise.key(q), q).read_as
    if not readings:
        raise ValueError(f"The check of {exercise.id} could not read its own answer in time. Try again.")
    return [
        Markup(", &ensp;".join(f'<math displaystyle="true">{each.mathml}</math>' for each in together))
        for _, together in itertools.groupby(readings, lambda reading: reading.line)
    ]


def for_print(markdown: str, inline: bool = False) -> Markup:
    """Typeset, with no line that begins with a formula's comma."""
    made = typeset(markdown, inline)
    return Markup(
        re.sub(r'<math [^>]*"inline">(?:(?!</math>).)*</math>[,.:;?]', r'<span class="whole">\g<0></span>', made)
    )


def sides(questions: Sequence[Question]) -> list[list[tuple[int, Question]]]:
    """Two numbered questions to a side, and an even number of sides, so that no sheet has two versions on it."""
    numbered = list(enumerate(questions, 1))
    return [numbered[i : i + 2] for i in range(0, len(numbered) + -len(numbered) % 4, 2)]


def files(quiz: Quiz) -> dict[str, bytes]:
    templates = Environment(
        loader=PackageLoader(__name__), autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    templates.filters.update(
        typeset=cache(for_print),
        listing=listing,
        kind=lambda worded: type(worded.exercise.kind).__name__,
    )
    templates.globals.update(described=described, instruction=instruction, model_lines=model_lines, sides=sides)
    record = {"format": FORMAT, "version": VERSION, "release": __version__, "title": quiz.title, "seed": quiz.seed}
    record |= {"exercises": [worded.exercise.id for worded in quiz.asked], "versions": len(quiz.versions)}
    texts = {RECORD: json.dumps(record, indent=2)}
    texts |= {name: templates.get_template(name).render(quiz=quiz) for name in ("papers.html", "key.html")}
    return {name: f"{text}\n".encode(errors="replace") for name, text in texts.items()}


def earlier_seed(out: Path) -> str | None:
    """The seed of the quiz that is in this folder, if there is one."""
    try:
        return str(json.loads((out / RECORD).read_bytes())["seed"])
    except (OSError, ValueError, KeyError, TypeError):
        return None


def write(quiz: Quiz, out: Path) -> None:
    """Write whatever is missing. If any file there differs, write nothing: papers and key must belong together."""
    wanted = {out / name: content for name, content in files(quiz).items()}
    for path, content in wanted.items():
        if path.exists() and path.read_bytes() != content:
            raise ValueError(f"{path} is there already, and differs. Nothing was written. Choose another --out.")
    for path, content in wanted.items():
        if not path.exists():
            write_atomically(path, content)
