"""Proofs, through the course's own exercises. The cases in the .jsonl files are model-written and model-labelled."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ricker_kit.course.registry import every_exercise, find
from ricker_kit.declare import Proof
from ricker_kit.proofs import proof

CASES = [
    pytest.param(case, id=f"{case['id']}: {case['why']}", marks=[pytest.mark.slow] * (path.stem != "weak_spots"))
    for path in sorted(Path(__file__).parent.glob("*.jsonl"))
    for case in map(json.loads, path.read_text(encoding="utf-8").splitlines())
]
PROOFS = [exercise.id for exercise in every_exercise() if isinstance(exercise.kind, Proof)]
UMAP_4, UMAP_6 = "f(N) < 2 P^2 e^r/(r^2 N)", "f(S) - S = S(1/(1 - rS/P) - 1)"
UMAP_9 = "x e^(r(2 - x - x e^(r(1 - x))))"


def judge(name, working):
    return find(name).judge(working, find(name).published())


@pytest.mark.parametrize("case", CASES)
def test_sound_proofs_pass_and_unsound_ones_do_not(case):
    result = judge(case["id"], case["working"])
    if case.get("left_to_the_instructor"):
        assert case["valid"] and result.undecided, result
    else:
        assert bool(result) == case["valid"], result


def test_there_are_enough_proofs():
    assert len(PROOFS) >= 20


@pytest.mark.parametrize(
    ("name", "working", "words", "undecided"),
    [
        ("umap-4", f"2/u = 2/u\n{UMAP_4}", "A tautology earns nothing", None),
        ("umap-4", f"2/u = 4/(2u)\n{UMAP_4}", "That is padding", None),
        ("umap-4", UMAP_4, "only restates the result", None),
        ("umap-5", "f'(S) - 1 = 0\nf'(S) = 1", "only restates the result", None),
        ("umap-5", "f'(S) + (f'(S) - 1) - (f'(S) - 1) = 1\nf'(S) = 1", "only restates the result", None),
        ("umap-5", "Assume f'(S) = 1\nC'(S) = f'(S) - 1 = 0\nf'(S) = 1", "That is a circle", None),
        ("umap-5", "f'(S) = 1\nf'(S) - 1 = 0\nf'(S) = 1", "That is a circle", None),
        ("umap-5", "C'(S) = 1 - f'(S)\nf'(S) = 1", "happens to be true", None),
        ("umap-2", "J = J_0 e^(-cs)\nln J = ln J_0 - cs\ndJ/J = -c ds", "works away from", "could not follow"),
        ("umap-2", "dJ/J = -c ds\nln J = -cs + C\nJ = J_0 e^(-cs)", "Line 3 is a leap", "could not follow"),
        ("umap-2", "dJ/J = -c ds\nJ = A e^-cs", "needs brackets", None),
        ("umap-2", "dJ/J = -c ds\nln J = cs + C", "`C` would have to change with `s`", None),
        ("umap-2", "ln J = -cs + C\nAt s = 0, C = ln J_0\nJ = J_0 e^(cs)", "Line 3 is wrong", None),
        ("umap-6", f"f'(S) = (1-rS/P)e^(r(1-S/P))\n{UMAP_6}", "Line 2 is a leap", "could not follow"),
        ("umap-8", "F'(1) = 1 - r\n1 - r < 1\n0 < r < 2", "both halves", "could not follow"),
        ("umap-8", "F'(1) = 1 - r\n1 - r < 1 or 1 - r > -1\n0 < r < 2", "join them with `and`", None),
        ("umap-9", f"F(F(x)) = {UMAP_9}", "only restates the result", None),
        ("umap-9", f"F(F(x)) = 1 * {UMAP_9} + r - r\n= {UMAP_9}", "only restates the result", None),
        ("umap-9", "F(F(x)) = F(x) e^(r(1 - F(x)))", "Carry on", None),
        ("umap-9", "F(F(x))\nby substitution", "no equation", None),
        ("umap-9", "F(F(x)) = F(x) e^(r(1 - F(x)))\n= x e^(r(1-x)) e^(r(1 - y))\n= x e^r", "Line 3 is wrong: at", None),
        ("umap-9", "F(F(x)) = F(x) e^(q(1 - F(x)))", "Use only `x`, `r`, `y`, `F(x)`", "could not read"),
        ("hassell-proof", r"\frac{some N}{(1 + bN)^c} = N", "`some`", "could not read"),
        ("mean-is-best", "-2(x - m) - 2(y - m) - 2(z - m)\n3m", "give both sides", None),
        ("hassell-proof", "(wibble)/(1 + bN)^c = N", "`wibble`", "could not read"),
        ("umap-10", "r(2 - x - xe^(r(1-x))) = 0\n2 - x - xe^(r(1-x)) = 0", "written out", "could not follow"),
        (
            "umap-5",
            "We differentiate term by term and set it to zero, and so f'(S) = 1",
            "restates",
            "could not follow",
        ),
    ],
)
def test_the_fault_is_named(name, working, words, undecided):
    result = judge(name, working)
    assert (result.status, result.undecided) == ("incorrect", undecided) and words in result.message, result


@pytest.mark.parametrize("last", ["0 <= r <= 2", "0 < r < 3\n0 < r < 2", "r < 2", "2 < r < 0"])
def test_an_inequality_must_be_exact(last):
    assert judge("umap-8", f"F'(1) = 1 - r\n|1 - r| < 1\n{last}").status == "incorrect"


def test_every_line_has_a_mark_and_a_reason():
    working = """We begin with the condition.
        (1 - rS/P) e^(r(1 - S/P)) = 1
        Let w = 1 - rS/P
        so f(S) = S/w
        f''(S) = -(r/P)(1 + 1/w)
        f(S) - S = S w - S
        f(S) = K"""
    result = judge("umap-6", working)
    assert [(line.line, line.mark) for line in result.read_as] == list(enumerate("·✓✓✓✓✗✓", 1))
    assert "`f'(S) = 1`" in result.read_as[1].reason and "the derivative of `f`" in result.read_as[1].reason
    assert result.read_as[3].reason == "from line 2 and the definition of `f`"
    assert result._repr_html_().count("<math") == 6 and "$" not in result._repr_html_()


def test_the_parts_of_one_line_are_lettered():
    result = judge("umap-6", "(1 - rS/P) e^(r(1 - S/P)) = 1   # this is f'(S) = 1\ne^(r(1 - S/P)) = 1/(1 - rS/P)")
    assert [str(line).split()[1] for line in result.read_as] == ["1a", "1b", "2"]
    assert "another part of line 1" in result.read_as[0].reason and " 1b<" in result._repr_html_()


def test_a_special_case_is_no_fault():
    assert judge("partial-count", find("partial-count").kind.right + "\nWhen k = 1, M = N, as it should be.")


def test_a_line_that_follows_from_a_false_one_says_so():
    result = judge("limit-proof", "1 = b e^(cL)\ncL = -ln(b)")
    assert result.read_as[1].reason == "it follows from line 1, so mend that first"


def test_words_and_unread_lines_stay_text():
    page = judge("umap-5", "<img src=x onerror=alert(1)> hello there\n</math><script>x = 1</script>")._repr_html_()
    assert "<img" not in page and "<script" not in page


HOSTILE = {
    "towers": ["9^9^9^9 = 9^9^9^x"] * 25,
    "names that double": ["a_0 = x x", *(f"a_{i + 1} = a_{i} a_{i} + F(a_{i})" for i in range(24))],
    "derivatives": ["F" + "'" * 30 + "(x) = d/dx " * 20 + "F(x)"] * 25,
    "nests": ["F(" * 30 + "x" + ")" * 30 + f" = {i}" for i in range(25)],
    "many true lines": [f"F({i + 2}x) F(x) = {i + 2}x e^(r(1 - {i + 2}x)) y" for i in range(25)],
    "many leaps": [f"(x + y + z)^{i} = 3^{i}" for i in range(25)],
    "many bounds": [f"F(x)^{i} < {9 + i}^{i + 1} + z" for i in range(25)],
    "many slashes": ["x" + "/2x^2r" * 50 + " = 1"] * 25,
    "brackets": ["d(" * 300 + "x" + ")/dx" * 50 + " = 1"] * 25,
    "words in brackets": ["(so " * 200 + ")" * 190] * 25,
}


@pytest.mark.parametrize("name", HOSTILE)
def test_hostile_working_is_judged_without_being_stopped(name, monkeypatch):
    monkeypatch.setattr(proof, "SECONDS", 60)  # the bounds on the search must do it, not the clock
    result = judge("umap-17", HOSTILE[name])
    assert result.status == "incorrect" and "too tangled" not in result.message


def test_working_that_takes_too_long_goes_to_the_instructor(monkeypatch):
    monkeypatch.setattr(proof, "SECONDS", 0.001)
    assert judge("umap-17", HOSTILE["many leaps"]).undecided == "could not follow"


PIECES = [
    *"=====<>+-/^()|',\n\n\n#",
    " so ",
    " or ",
    " let ",
    " when ",
    " since ",
    "<=>",
    "∫",
    "d/dS",
    "±",
    "LHS",
    "!=",
]
PIECES += [
    *[
        "S",
        "N",
        "x",
        "r",
        "P",
        "J",
        "C",
        "A",
        "w",
        "s",
        "t",
        "u",
        "0",
        "1",
        "2",
        "e",
        "dJ",
        "ds",
        "J_0",
        "ln",
        "f(S)",
        "f'(S)",
        "F(x)",
        "F'(1)",
        "g(x)",
    ]
] * 2


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map(" ".join), st.sampled_from(PROOFS))
def test_any_text_gets_a_reply_and_no_marks(typed, name):
    result = judge(name, typed)
    assert result.message and not result and result._repr_html_()
