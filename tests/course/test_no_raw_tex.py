"""Colab and VS Code do not typeset $...$ inside HTML output. So ours holds MathML or plain words, and never TeX."""

import re

import nbformat
import pytest
from bs4 import BeautifulSoup
from places import ROOT

from ricker_edu import data
from ricker_kit.course.registry import asks, exercises
from ricker_kit.course.units import UNITS
from ricker_kit.feedback import markup
from ricker_kit.judging.asks import LETTERS, Guess, Pick
from ricker_kit.tutor import notebook
from ricker_kit.tutor.asking import Asking
from ricker_kit.tutor.record import Keeper
from ricker_kit.typeset import typeset

TEX = re.compile(r"\$[^$]*\$|\\[A-Za-z]{2,}|\\[(\[]|[_^]\{")


def raw_tex(pieces):
    """In these pieces of HTML, outside code. A command that could not be made into MathML counts too."""
    page = BeautifulSoup("\n".join(dict.fromkeys(pieces)), "html.parser")
    for tag in page.select("code, pre, style, script"):
        tag.extract()
    assert page.get_text().strip()
    return TEX.findall(page.get_text())


def shown(dialogue):
    for part in dialogue.parts():
        yield part.get("html", "") + part.get("label", "")
        yield from (words for _, words in [*part.get("labels", ()), *part.get("lines", ())])


@pytest.fixture(autouse=True)
def session(monkeypatch, tmp_path):
    monkeypatch.setattr(notebook, "_state", fresh := notebook.Session())
    fresh.keeper = Keeper(tmp_path)
    return fresh


def test_raw_tex_is_found():
    assert raw_tex([markup("Try $r^2$.")]) == ["$r^2$"] and raw_tex([typeset(r"$\nosuch$")]) == [r"\nosuch"]
    assert raw_tex([typeset(r"Try $\frac{r}{P}$, or `\frac{r}{P}`.")]) == []


def test_saved_captions_tables_and_feedback():
    paths = [path for folder in ("notebooks", "solutions") for path in ROOT.glob(f"{folder}/*.ipynb")]
    outputs = [output for path in paths for cell in nbformat.read(path, 4).cells for output in cell.get("outputs", ())]
    pieces = [output.get("data", {}).get("text/html", "") for output in outputs]
    assert raw_tex([*pieces, data.skeena()._repr_html_(), notebook.progress()._repr_html_()]) == []


@pytest.mark.slow
@pytest.mark.parametrize("unit", UNITS)
def test_checks_hints_steps_solutions_and_practice(unit, session):
    pieces = []
    for exercise in exercises(unit):
        name, ladder = exercise.id, session.ladder(exercise)
        steps = [exercise.step(n + 1) for n in range(len(exercise.steps or ()))]
        notes = [notebook.check(name, exercise.key(ladder.q)), notebook.check(name, "x"), notebook.given(name)]
        notes += [notebook.hint(name) for _ in exercise.hints] + [notebook.hint(name, "steps")]
        pieces += [note._repr_html_() for note in notes]
        pieces += [markup(slip.message) for each in (exercise, *steps) for slip in each.slips]
        for n in range(len(steps)):
            ladder.act(f"skip {n + 1}", "skip")
        ladder.act("offer", "solution")
        pieces += [*shown(ladder), *shown(notebook.practice(name))]
    assert raw_tex([*pieces, notebook.progress(unit)._repr_html_()]) == []


@pytest.mark.slow
def test_the_lessons_questions():
    pieces = []
    for ask in (ask for unit in UNITS for ask in asks(unit)):
        if isinstance(ask, Guess):
            answers = ask.slider[:2]
        elif isinstance(ask, Pick):
            answers = LETTERS[: len(ask.options)]
        else:  # each line in turn comes too soon
            answers = [letter + ask.key.replace(letter, "") for letter in ask.key]
        asking = Asking(ask, lambda: None)
        for asking.answer in [None, *answers]:
            pieces += shown(asking)
    assert raw_tex(pieces) == []
