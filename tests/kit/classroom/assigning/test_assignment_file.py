"""assignment.json, and the answer key that it gives."""

import re
from pathlib import Path

import classwork as work
import pytest

from ricker_kit.classroom import assignment
from ricker_kit.classroom.assigning.answer_key import as_python

FROZEN = Path(__file__).with_name("assignment-version-1.json")  # never edit it: instructors have files like it


def test_a_version_1_file_still_opens_and_gives_the_same_numbers(capsys):
    loaded = assignment.load(FROZEN)
    assert (loaded.title, loaded.seed, loaded.total) == ("Week 1", "frozen", 6.5)
    assert work.run("key", " Student-A", "--assignment", FROZEN) == 0
    assert re.search(r"r = 1\.78\W+P = 1560\W+largest_run = 1911\.85", capsys.readouterr().out)
    assert work.run("key", "--assignment", FROZEN) == 1


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 3', "newer release"),
        ('"version": 1', '"version": 2, "part_marks": "no"', "true or false"),
        ("umap-3", "gone", "lacks"),
        ("2.5", '"x"', "must be a number"),
    ],
)
def test_a_file_that_cannot_be_used_says_why(old, new, message):
    with pytest.raises(ValueError, match=message):
        assignment.parse(FROZEN.read_text(encoding="utf-8").replace(old, new).encode(), "file")


@pytest.mark.parametrize("answer", ["1/q", r"\frac{1}{q}", 'the "peak"', "a = \\beta\nb = \\frac{1}{2}"])
def test_an_answer_in_the_key_can_be_pasted(answer):
    assert eval(as_python(answer)).strip() == answer
