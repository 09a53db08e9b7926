"""What is said of wrong answers in general, on exercises that know no slips."""

import math
import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest

from ricker_kit.declare import (
    YES_NO,
    AnyFunction,
    Choice,
    Curve,
    Effect,
    Exercise,
    Function,
    Number,
    Series,
    Sketch,
    apart,
)
from ricker_kit.judging.calls import literal
from ricker_kit.judging.exercise import Given

AREA = Number(lambda q: math.pi * q.radius**2 * q.share, decimals=2)
CUBE = Function(
    lambda x, k: k * x**3, [(x, k) for x, k in zip(range(1, 10), [2, 3, 5] * 3, strict=True)], along=("x", range(9))
)


def judged(kind, answer, **numbers):
    exercise = Exercise("made-up", "answer", kind, numbers=numbers)
    return exercise.judge(answer, exercise.published())


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (-12.9, "wrong sign"),
        (12902.5, "factor of 1,000"),
        (0.0775, "upside down"),
        (2.557, "the logarithm of"),
        (166.47, "the square of"),
        (30.11, "`1 - share` in place of `share`"),
        (43.01, "`share = 1`"),
        (3.487, "`sqrt(radius)` in place of `radius`"),
        (3.7, "same as `radius`"),
        (13, "asks for 2 decimal places"),
        (14.37, "a little too large"),
        (971.3, "too large, by a factor of 10 or more"),
        (-4.71, "should be positive"),
    ],
)
def test_a_number_is_explained(answer, words):
    assert words in judged(AREA, answer, radius=3.7, share=0.3).message


def test_a_guess_needs_enough_digits_and_a_near_miss_gets_no_direction():
    assert "factor of 2. Has" in judged(Number(3.1416, decimals=4), 6.2832).message
    assert "seems" not in judged(Number(3, decimals=0), 6).message
    above, below = (judged(Number(314.16, decimals=2), x).message.partition(" ")[2] for x in (314.53, 313.77))
    assert above == below and "close" in above


def test_a_long_list_cannot_be_used_to_search():
    assert judged(Number(57), list(range(100))).message == judged(Number(570), list(range(100))).message


def test_a_formula_that_never_ends_on_other_numbers_does_not_hang_the_check():
    def halvings(q):
        x, count = 1000.0, 0.5
        while x > 1:
            x, count = x * q.share, count + 1
        return count

    assert "too large" in judged(Number(halvings, decimals=1), 77.7, share=0.5).message


@pytest.mark.parametrize(
    ("options", "typed", "read"),
    [
        (YES_NO, "Yes, period 8", "yes"),
        (YES_NO, "no it doesn't settle", "no"),
        (YES_NO, "No - it is not periodic", "no"),
        ("abcd", "I think it's c", "c"),
        ("abcd", "Answer: B", "b"),
        ("abcd", "(d) because a small error grows", "d"),
        ("abcd", "a because of the eggs", "a"),
        *((YES_NO, typed, None) for typed in ["no idea", "yes or no", "not sure", "no, well, yes"]),
        *(("abcd", typed, None) for typed in ["a stable cycle", "not b", "b is wrong", "b, or c", "c, d is close"]),
    ],
)
def test_a_choice_is_read_from_a_remark_only_if_it_is_plain(options, typed, read):
    results = {option: judged(Choice(option, options), typed) for option in options}
    assert [option for option in options if results[option]] == [read] * bool(read)
    assert all(f"Read as: {read}" in str(result) if read else "one" in result.message for result in results.values())


def test_several_choices():
    kind = Choice(["a", "c"], several=True)
    assert all(judged(kind, typed) for typed in ["both a and c", "a, c are true", ["a) eggs", "C. Fish"]])
    assert "there is one more" in judged(kind, "only a").message
    assert "`b`" in judged(kind, "ab").message and "left out" in judged(kind, "ab").message


@pytest.mark.parametrize(
    "value", [0.1 + 0.2, np.float64(2), [1, 2.5], (3,), np.arange(40) / 7, np.ones((3, 3)), np.arange(9), "it's"]
)
def test_an_input_is_written_as_python_that_gives_it_back(value):
    again = eval(literal(value), {"np": np})
    assert np.array_equal(again, value) and np.asarray(again).dtype == np.asarray(value).dtype
    assert eval(literal(Curve("lambda x: np.exp(x)")), {"np": np})(0) == 1


def test_the_call_uses_the_students_own_names():
    def volume(side, many):
        return side

    assert judged(CUBE, volume).message.startswith("`volume(side=1, many=2)` gives `1`, and should give `2`.")
    assert judged(CUBE, lambda *both: 0).message.startswith("`answer(1, 2)`")


def test_copying_out_the_results_that_are_shown_does_not_pass():
    table = {}
    for _ in range(len(CUBE.cases)):
        message = judged(CUBE, lambda x, k: table.get(x, -1)).message
        if told := re.search(r"x=(\d+).*should give `(\d+)`", message):
            table[int(told[1])] = int(told[2])
    assert len(table) == 6 and not judged(CUBE, lambda x, k: table.get(x, -1))


def test_an_error_shows_its_line_and_a_stray_number_is_named():
    def slipped(x, k):
        return np.min(x**3, k)

    message = judged(CUBE, slipped).message
    assert "on the line `return np.min(x**3, k)`" in message and "do not compare two numbers" in message
    assert "takes `power = 2` from outside" in judged(CUBE, eval("lambda x, k: k * x**power", {"power": 2})).message


@pytest.mark.parametrize("kind", [CUBE, AnyFunction(max, ["x", "k"], lambda function, q: function(1.0, 2.0) and None)])
def test_running_out_of_memory_is_told_apart_from_a_message_that_mentions_it(kind):
    assert judged(kind, lambda x, k: np.zeros(10**17)).undecided == "ran out of memory"
    assert judged(kind, lambda x, k: float("MemoryError")).undecided is None


def test_numbers_that_differ_never_look_alike():
    assert apart(0.98996, 0.99) == ("0.98996", "0.99") and apart(1234567, 2) == ("1,230,000", "2")


def test_a_picture_is_made_only_when_shown_and_once():
    calls = []
    result = judged(CUBE, lambda x, k: calls.append(x) or k * x**2)
    before, text = len(calls), str(result)
    assert len(calls) == before and "<" not in text
    page = result._repr_html_()
    assert result._repr_html_() == page and len(calls) == before + 9
    svg = ElementTree.fromstring(page).find("figure/svg")
    assert svg.get("role") == "img" and "right one (dashed)" in svg.get("aria-label")
    assert {node.get("fill") for node in svg.iter("text")} == {"currentColor"}


@pytest.mark.parametrize("y", [[1, 1], [1, math.nan], [1e300, -math.inf], [0, 0]])
def test_a_picture_copes_with_wild_values_and_keeps_text_as_text(y):
    sketch = Sketch("<b>", "<i>", "up", Series("<u>", [0, 1], y), Series("other", [0, 1], [0, 0]))
    page = judged(Number(1.5, decimals=1, effect=lambda x, q: Effect("", lambda: sketch)), 77.7)._repr_html_()
    assert "<figure" in page and not re.search(r"<[biu]>|nan|inf", page)


def test_a_function_that_fails_while_it_is_drawn_loses_only_the_picture():
    page = judged(CUBE, lambda x, k: k / x)._repr_html_()
    assert "should give" in page and "<figure" not in page


@pytest.mark.slow
def test_a_picture_needs_no_matplotlib():
    code = (
        "import sys, ricker_edu; page = ricker_edu.check('next-run', lambda N, r, P: N)._repr_html_();"
        "print('<svg' in page, 'matplotlib' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "True False"


def test_commas_between_thousands_in_a_list_are_named():
    result = Number([129, 1000, 4270], decimals=0).judge([129, 1, 0, 4, 270], Given(), ())
    assert "commas between thousands" in result.message
