"""Practice: one problem after another, each with fresh numbers, an answer box and the ladder."""

import re
import secrets
from collections.abc import Callable, Sequence
from datetime import date
from functools import cached_property
from typing import Any

from ..course.outline import cells_of, outline
from ..course.registry import unit_of
from ..course.sheet_cells import ASSIGNED, stub_of
from ..course.worked import Worked
from ..declare import Proof
from ..feedback import Result, box, markup
from ..judging.exercise import Exercise, listing
from ..judging.personal import fresh_numbers
from . import panel
from .entry import judge_text, preview, wants_code
from .ladder import Ladder
from .panel import Dialogue, Panel, Part
from .record import Keeper, Record

APART = "Practice does not change your sheet. If this exercise is not yet right there, go back to its cell."
TWIN = 'To answer in a cell, run check("practice", your_answer). given("practice") and hint("practice") work too.'


class Practice:
    """The first of these exercises. The rest follow, one at a time. `opened` hears of each as it appears."""

    def __init__(
        self,
        queue: Sequence[Exercise],
        keeper: Keeper,
        may_tell: Callable[[Exercise], bool],
        opened: Callable[["Practice"], None],
    ) -> None:
        self.exercise = exercise = queue[0]
        self._keeper, self._seed, self._below = keeper, secrets.token_hex(8), ""
        self._next = lambda: Practice(queue[1:] or queue, keeper, may_tell, opened)
        self._left = len(queue) - 1
        self.q = fresh_numbers(exercise, self._seed)
        self.ladder = Ladder(
            exercise, self.q, may_tell(exercise), self._missed, lambda: Practice(queue, keeper, may_tell, opened)
        )
        opened(self)

    def _missed(self) -> None:
        today = date.today()
        self._keeper.change(lambda record: record.entry(self.exercise.id).missed(today))

    def hear(self, result: Result) -> Result:
        ladder, today = self.ladder, date.today()
        is_unaided = not (ladder.misses or ladder.has_solution)

        def solved(record: Record) -> None:
            record.entry(self.exercise.id).solved(today, is_unaided)

        if result:
            self._keeper.change(solved)
        elif result.status == "incorrect" and not result.undecided:
            self._missed()
        ladder.hear(result)
        self._below = result._repr_html_()
        return result

    def act(self, key: str, value: Any) -> Dialogue | None:
        if key == "typing answer":
            self._below = preview(self.exercise, self.q, value)
        elif key == "answer":
            self.hear(judge_text(self.exercise, self.q, value))
        elif key == "onward":
            return self._next()
        else:
            return self.ladder.act(key, value)
        return None

    def _question(self) -> tuple[str, Worked]:
        name, unit = self.exercise.id, unit_of(self.exercise)
        first, *rest = cells_of("exercises", unit, name, "question")
        opening = cells_of("exercises", unit, "", "setup")[0]  # only its first paragraph is about every exercise
        supplied = re.sub(rf"^(import|from|{ASSIGNED}) .*", "", outline(unit).setup, flags=re.M).strip()
        pieces: list[Any] = [("prose", opening.source.partition("\n\n")[0])] * (not opening.is_code)
        pieces += [("code", supplied)] * bool(supplied and wants_code(self.exercise))
        pieces += [("prose", first.source.partition("\n")[2])]
        pieces += [("code" if cell.is_code else "prose", cell.source) for cell in rest]
        pieces += [("prose", "**Your numbers:** " + listing(self.q).replace("\n", "\n\n"))] * bool(vars(self.q))
        return f"Practice {outline(unit).numbers[name]}: {outline(unit).titles[name]}.", Worked(pieces)

    def _entry(self) -> Part:
        exercise = self.exercise
        if wants_code(exercise):
            stub = stub_of(exercise, outline(unit_of(exercise)).blanks[exercise.id])
            part = panel.entry("answer", "Your function", stub.count("\n") + 4, stub)
        elif isinstance(exercise.kind, Proof):
            part = panel.entry("answer", "Your working", 6)
        else:
            part = panel.entry("answer", "Your answer", 1)
        return part | {"problem": self._seed}  # so that the next problem gets an empty box

    @cached_property
    def _opening(self) -> list[Part]:
        """The question and its box, which are sent again at every keystroke but never change."""
        title, question = self._question()
        return [panel.words(self._seed, box("note", title, question.as_html())), self._entry()]

    def parts(self) -> list[Part]:
        parts = list(self._opening)
        parts += [panel.words("below", self._below), *([] if self.ladder.result else self.ladder.parts())]
        if self.ladder.result:
            parts.append(panel.words("apart", APART))
        if self._left:
            parts.append(panel.buttons("onward", {"next": f"Next problem ({self._left} more)"}))
        elif self.ladder.result and self.exercise.fresh:
            parts.append(panel.buttons("onward", {"next": "Once more, with fresh numbers"}))
        return parts

    def __repr__(self) -> str:
        title, question = self._question()
        return f"{title}\n\n{question}\n\n{TWIN}"

    def _ipython_display_(self) -> None:
        from IPython.display import display

        title, question = self._question()
        if panel.is_live():
            display({"text/html": panel.IF_REOPENED}, raw=True)
        display(Panel(self, box("note", title, f"{question.as_html()}<p>{markup(TWIN)}</p>"), repr(self)))
