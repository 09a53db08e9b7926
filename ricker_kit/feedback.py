"""What a student reads: escaped HTML in a notebook, and the same words as plain text elsewhere."""

import html
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

Status = Literal["correct", "incorrect", "unanswered"]
# Why a check could not tell whether an answer is right. In grading, such an answer goes to the instructor.
Undecided = Literal["could not read", "could not follow", "ran out of time", "ran out of memory"]
TITLES = {"correct": "Correct.", "incorrect": "Not yet.", "unanswered": "Not answered yet."}
UNDECIDED = {"could not read": "I could not read this.", "could not follow": "I cannot follow this yet."}
MARKS = {"correct": "✓", "incorrect": "✗", "unanswered": "○"}
# Only the border and a faint wash are coloured. The text keeps the theme's own colour, light or dark.
COLOURS = {"correct": "0,158,115", "incorrect": "213,94,0", "unanswered": "128,128,128", "note": "0,114,178"}
CODE_STYLE = "color:inherit;background:rgba(128,128,128,.15)"


class Unanswered(Exception):
    """The answer is still the placeholder."""


class Unusable(Exception):
    """The answer cannot be judged. The text tells the student why."""

    def __init__(self, message: str, undecided: Undecided | None = None) -> None:
        super().__init__(message)
        self.undecided = undecided


@dataclass(frozen=True)
class Reading:
    """A formula as it was understood. One from a proof has its line, a mark and the reason for it."""

    text: str
    mathml: str  # empty for words
    line: int = 0
    mark: str = ""
    reason: str = ""
    part: str = ""  # a, b, ... where one line says several things

    def __str__(self) -> str:
        if not self.line:
            return f"Read as: {self.text}"
        return f"{self.mark} {self.line}{self.part}  {self.text}   ({self.reason})"

    def as_html(self) -> str:
        """MathML needs no typesetter, so it shows in Colab and VS Code too."""
        shown = f'<math displaystyle="true" style="font-size:1.15em">{self.mathml}</math>' if self.mathml else ""
        shown = shown or f"<em>{markup(self.text)}</em>"
        if not self.line:
            return f'<div style="margin-top:.4em">Read as: {shown}</div>'
        reason = markup(self.reason).replace('<code style="', '<code style="display:inline-block;')  # so it stays whole
        return (
            '<div style="display:flex;gap:.8em;align-items:baseline;padding:.3em 0;'
            'border-top:1px solid rgba(128,128,128,.25)">'
            f'<span style="flex:0 0 3em;white-space:nowrap"><strong>{self.mark}</strong> {self.line}{self.part}</span>'
            '<span style="display:flex;flex:1;flex-wrap:wrap;gap:.2em 1.5em;align-items:baseline;min-width:0">'
            f'<span style="flex:1 1 auto;min-width:min(20em,100%);overflow:auto hidden;padding:.15em 0">{shown}</span>'
            f'<span style="flex:1 1 15em;max-width:max(20em,45%)">{reason}</span></span></div>'
        )


def quote(value: Any, longest: int = 80) -> str:
    """A student's text or value, fit to stand in a message: one short line between backticks."""
    text = " ".join(str(value).replace("`", "'").split())
    return f"`{text if len(text) <= longest else text[: longest - 3] + '...'}`"


def apart(a: float, b: float, figures: int = 3) -> tuple[str, str]:
    """Two numbers for one sentence, with as many figures as it takes for them to look different."""
    figures = next((n for n in range(figures, 17) if f"{a:.{n}g}" != f"{b:.{n}g}"), figures)
    return f"{float(f'{a:.{figures}g}'):,.15g}", f"{float(f'{b:.{figures}g}'):,.15g}"


def markup(message: str) -> str:
    """Escape a message, and set what is between backticks as code (which MathJax leaves alone)."""
    parts = [html.escape(part) for part in message.split("`")]
    return "".join(f'<code style="{CODE_STYLE}">{part}</code>' if i % 2 else part for i, part in enumerate(parts))


def box(kind: str, title: str, body: str) -> str:
    rgb = COLOURS[kind]
    return (
        f'<div class="ricker-feedback" role="status" style="border-left:4px solid rgb({rgb});line-height:1.5;'
        f'background:rgba({rgb},.1);padding:.5em .8em;max-width:48em;overflow-wrap:anywhere">'
        f"<strong>{html.escape(title)}</strong> {body}</div>"
    )


@dataclass(frozen=True, repr=False)
class Result:
    """The outcome of a check. `slip` numbers the known slip that was recognised, if one was."""

    status: Status
    message: str
    read_as: tuple[Reading, ...] = ()
    slip: int | None = None
    undecided: Undecided | None = None
    picture: Callable[[], str] | None = field(default=None, compare=False)  # gives HTML, and is called only to show it
    share: float = 0  # of an answer that does not pass, how much is right. Part marks go by it

    def __bool__(self) -> bool:
        return self.status == "correct"

    def __repr__(self) -> str:
        return "\n".join([f"{self._title} {self.message}", *map(str, self.read_as)])

    def _repr_html_(self) -> str:
        body = markup(self.message) + "".join(line.as_html() for line in self.read_as)
        body += self.picture() if self.picture else ""
        is_open = self.undecided in UNDECIDED
        return box("note" if is_open else self.status, f"{'?' if is_open else MARKS[self.status]} {self._title}", body)

    @property
    def _title(self) -> str:
        return UNDECIDED.get(str(self.undecided), TITLES[self.status])


@dataclass(frozen=True, repr=False)
class Note:
    """A hint, a student's numbers or a progress report."""

    title: str
    message: str
    after: Result | None = None  # shown first: a cell displays only its last line, so a hint would hide the check
    page: str = ""  # its HTML, if that is more than the message marked up

    def __repr__(self) -> str:
        before = "" if self.after is None else f"{self.after}\n"
        return f"{before}{self.title} {self.message}"

    def _repr_html_(self) -> str:
        before = "" if self.after is None else self.after._repr_html_()
        return before + (self.page or box("note", self.title, markup(self.message).replace("\n", "<br>")))
