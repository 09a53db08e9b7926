"""`ricker-edu quiz`, judged by what is on its pages."""

import json
import re
from dataclasses import replace
from functools import cache
from itertools import permutations
from math import exp

import pytest
from bs4 import BeautifulSoup

from ricker_edu.cli import main
from ricker_kit.classroom.quizzing import choosing, pages, versions
from ricker_kit.course import paper
from ricker_kit.course.outline import outline
from ricker_kit.course.registry import find
from ricker_kit.course.rules.paper import paper_faults
from ricker_kit.course.units import UNITS
from ricker_kit.declare import Number

EVERY = float("inf")


def quiz(out, *words):
    return main(["quiz", "--out", str(out), *words])


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def soup(content):
    return BeautifulSoup(content, "html.parser")


def table_of(key):
    """Each version's answers, in the order of its paper."""
    rows = {}
    for row in soup(key).select(".answers tbody tr"):
        rows.setdefault(row.th.text, []).extend(cell.text.strip().replace("−", "-") for cell in row("td"))
    return rows


@cache
def whole(unit):
    return versions.make("Quiz", "tests", choosing.choose([unit], [], EVERY, "tests"), 6)


@pytest.mark.parametrize("unit", UNITS)
def test_the_wording_keeps_the_rules(unit):
    assert list(paper_faults(unit)) == []


@pytest.mark.parametrize("unit", UNITS)
def test_every_answer_in_the_key_passes_the_check_for_that_versions_numbers(unit):
    made = whole(unit)
    files = pages.files(made)
    table, passes = (
        table_of(files["key.html"]),
        cache(lambda exercise, text: exercise.judge(text, exercise.published())),
    )
    assert list(table) == [version.code for version in made.versions]
    for version in made.versions:
        for question, printed in zip(version.questions, table[version.code], strict=True):
            exercise = question.worded.exercise
            if isinstance(exercise.kind, Number):
                assert exercise.judge(printed.replace(";", ","), question.problem.numbers), (exercise.id, printed)
            elif question.options:  # back to the sheet's letters, by each option's words
                sheet = outline(unit).questions[exercise.id]
                letters = [
                    re.search(rf"\*\*(\w)\.\*\* {re.escape(question.options[letter])}$", sheet, re.M)[1]
                    for letter in printed.split(", ")
                ]
                assert exercise.judge(letters, exercise.published()), exercise.id
            else:
                assert printed and passes(exercise, *question.answer), exercise.id
    for name in ("papers.html", "key.html"):
        assert not re.search(r"[$`\\]|<<|\*\*", soup(files[name]).main.text)
        assert not re.search(rb"<script|src=|href=|url\(", files[name])


@pytest.mark.parametrize("unit", list(UNITS)[1:])
def test_every_unit_gives_versions_that_cannot_be_copied(unit):
    made = versions.make("Quiz", "tests", choosing.choose([unit], [], None, "tests"), 4)
    assert len(made.asked) == 4 and sum(worded.varies for worded in made.asked) >= 2 and made.notes == []
    for worded in (worded for worded in made.asked if worded.varies):
        exercise = worded.exercise
        own = [question for version in made.versions for question in version.questions if question.worded is worded]
        for mine, yours in permutations(own, 2):
            assert mine.problem.question != yours.problem.question
            assert not exercise.judge(", ".join(yours.answer), mine.problem.numbers)
            assert not exercise.judge(exercise.key(exercise.published()), mine.problem.numbers)


def test_a_student_who_works_from_the_printed_page_agrees_with_the_key(tmp_path):
    assert quiz(tmp_path, "--exercises", "largest-run,steep-cycle", "--versions", "12", "--seed", "a") == 0
    table, places = table_of((tmp_path / "key.html").read_bytes()), set()
    sides = soup((tmp_path / "papers.html").read_bytes())("article")
    assert [side.select_one(".code").text for side in sides] == [code for code in table for _ in range(2)]
    for side in sides[::2]:
        assert "Name" in side.text and "Student id" in side.text
        for place, (question, key) in enumerate(
            zip(side("section"), table[side.select_one(".code").text], strict=True)
        ):
            if options := question("li"):
                assert "alternate sides" in options["abcd".index(key)].text
                places.add((place, key))
            else:
                r, P = map(float, re.search(r"r=([\d.]+) and P=(\d+)", question.text).groups())
                assert int(key) == round(P / r * exp(r - 1))
    assert len({place for place, _ in places}) == 2 and len({key for _, key in places}) > 2


def test_the_letters_in_a_working_follow_the_shuffle():
    for version in whole("03_data_fit").versions:
        (question,) = (question for question in version.questions if question.options)
        assert sorted(re.findall(r"\*\*(\w)\*\* is true", question.working)) == question.answer


def test_a_quiz_can_be_made_again_and_extended_but_is_never_replaced(tmp_path, capsys):
    words = ["--units", "2,4", "--versions", "3"]
    assert quiz(tmp_path / "a", *words) == 0
    first = contents(tmp_path / "a")
    seed = json.loads(first["quiz.json"])["seed"]
    assert seed in capsys.readouterr().out and seed.encode() in first["key.html"]
    assert seed.encode() not in first["papers.html"]
    (tmp_path / "a" / "key.html").unlink()
    assert quiz(tmp_path / "a", *words) == quiz(tmp_path / "b", *words, "--seed", seed) == 0
    assert contents(tmp_path / "a") == contents(tmp_path / "b") == first
    assert quiz(tmp_path / "more", "--units", "4,2", "--versions", "5", "--seed", seed) == 0
    assert table_of(first["key.html"]).items() <= table_of(contents(tmp_path / "more")["key.html"]).items()
    (tmp_path / "a" / "quiz.json").unlink()
    assert quiz(tmp_path / "a", *words, "--seed", "other") == 1 and "Nothing was written" in capsys.readouterr().err
    assert contents(tmp_path / "a") == {name: first[name] for name in ("papers.html", "key.html")}


def test_the_instructor_is_told_what_ran_out_and_what_is_left_out(tmp_path, capsys):
    assert quiz(tmp_path / "a", "--units", "5", "--exercises", "umap-14", "--versions", "9", "--seed", "a") == 0
    said = capsys.readouterr().out
    assert "umap-14 ran out after 4 different answers" in said and "(it needs a computer): basic-loop" in said
    key = (tmp_path / "a" / "key.html").read_text(encoding="utf-8")
    answers = [answer for (answer,) in table_of(key).values()]
    assert "ran out after 4" in key and len(set(answers)) == 4 and answers[4:] == answers[:5]
    assert quiz(tmp_path / "b", "--exercises", "2.1") == 0 and "differ at most in order" in capsys.readouterr().out
    assert quiz(tmp_path / "c", "--units", "2,4", "--questions", "1") == 0
    assert "No question is from unit" in capsys.readouterr().out
    assert main(["quiz", "--list", "--units", "2"]) == 0
    assert re.search(r"largest-run +2\.3 The largest run \(own numbers\)", capsys.readouterr().out)


def test_which_questions_are_asked():
    def ids(units, names, count):
        return [worded.exercise.id for worded in choosing.choose(units, names, count, "a")]

    assert ids(["02_properties"], ["umap-3", "2.1"], None) == ["umap-3"]
    assert len(set(filled := ids(["02_properties"], ["umap-3"], 5))) == 5 and filled[0] == "umap-3"
    homes = [unit for name in ids(list(UNITS)[1:7], [], None) for unit in UNITS if name in outline(unit).titles]
    assert sorted(homes) == list(UNITS)[1:7]


def test_the_title_stays_text(tmp_path):
    title = "<b>Été</b> & {{ 1 }} $x$ *</title>"
    assert quiz(tmp_path, "--units", "1", "--versions", "1", "--title", title) == 0
    for name in ("papers.html", "key.html"):
        page = soup((tmp_path / name).read_bytes())
        assert page.h1.text.startswith(title) and page.title.text.startswith(title)


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("", "Say what to ask"),
        ("--units 99", "99"),
        ("--units 2 --versions 0", "--versions takes"),
        ("--units 2 --questions 0", "--questions takes"),
        ("--units 2 --questions 50", "there are only 9"),
        ("--exercises umap-3,umap-4 --questions 1", "names 2"),
        ("--exercises umap-3,newton-method", "newton-method cannot be set on paper: it needs a computer"),
        ("--exercises true-limit", "limit-proof asks the same"),
        ("--exercises full-river", "is a written question"),
        ("--exercises nothing", "no exercise called 'nothing'"),
        ("--units 2 --seed a/b", "--seed takes"),
        (f"--units 2 --title {'x' * 101}", "room for 100"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(tmp_path, capsys, words, said):
    assert quiz(tmp_path / "out", *words.split()) == 1
    assert said in capsys.readouterr().err and not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("largest-run", "What is", "As in the lesson, what is", "its question has 'lesson'"),
        ("largest-run", "$P = <<P>>$", "$P = 600$", "must show its number `P`"),
        ("largest-run", "<<= P / r * exp(r - 1)>>", "<<= 600 / 1.8 * exp(0.8)>>", "must reach the answer"),
        ("largest-run", "<<= P / r * exp(r - 1)>>", "<<= answer>>", "stops with NameError"),
        ("largest-run", "What is", "word " * 110, "Keep to 110"),
        ("largest-run", "What is", "$What is", "has no partner"),
        ("largest-run", "### Working", "Blanks: a; b\n\n### Working", "has 1 parts"),
        ("newton-method", "", "Write it.", "no such number, formula, choice or proof"),
    ],
)
def test_each_rule_for_paper_can_fail(monkeypatch, name, old, new, said):
    sections = paper.sections("02_properties")
    changed = sections | {name: sections.get(name, "").replace(old, new)}
    monkeypatch.setattr(paper, "sections", lambda unit: changed)
    (fault,) = paper_faults("02_properties")
    assert fault.startswith(f"{name}: ") and said in fault


def test_a_unit_with_too_little_for_paper_is_told(monkeypatch):
    monkeypatch.setattr(paper, "sections", lambda unit: {"": "", "umap-3": "Find it."})
    (fault,) = paper_faults("02_properties")
    assert "at least 4 exercises" in fault and paper.why_not(find("umap-4")) == "it has no wording for paper"


def test_a_working_that_misses_its_answer_is_never_printed():
    worded = replace(paper.wording(find("largest-run")), working="<<= 0>>")
    with pytest.raises(ValueError, match="does not reach its answer"):
        versions.make("Quiz", "a", [worded], 1)
