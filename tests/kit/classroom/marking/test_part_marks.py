"""Credit for the right entries of a list, and for a proof's sound progress."""

import json

import classwork as work
import pytest
from classwork import UNIT

from ricker_kit.classroom import assignment
from ricker_kit.course.registry import every_exercise, find
from ricker_kit.judging.choice import Choice
from ricker_kit.judging.exercise import Given
from ricker_kit.judging.number import Number
from ricker_kit.proofs.proof import Proof

PROOFS = [exercise for exercise in every_exercise() if isinstance(exercise.kind, Proof)]
BEGUN = "dJ/J = -c ds\nln(J) = -cs + C"


@pytest.mark.parametrize(
    ("ordered", "answer", "share"),
    [
        (True, [1, 2, 3, 9], 0.75),
        (True, [2, 1, 3, 4], 0.5),
        (True, [1, 2], 0.5),
        (True, [1, 2, 3, 4, 5], 0.8),
        (False, [4, 1, 9, 9], 0.5),
        (False, [1, 1, 1, 1], 0.25),
        (False, list(range(100)), 0.04),
    ],
)
def test_a_list_earns_its_right_entries(ordered, answer, share):
    assert Number([1, 2, 3, 4], decimals=1, ordered=ordered).judge(answer, Given(), ()).share == pytest.approx(share)


@pytest.mark.parametrize(("answer", "share"), [("a", 0.5), ("abc", 0.5), ("ac", 0), ("abcd", 0), ("c", 0)])
def test_wrong_options_cancel_right_ones(answer, share):
    assert Choice("ab", several=True).judge(answer, Given(), ()).share == share


@pytest.mark.parametrize(
    ("working", "share"),
    [
        ("dJ/J = -c ds", 1 / 3),
        (BEGUN, 2 / 3),
        (f"{BEGUN}\nJ = e^(-cs) + e^C", 2 / 3),
        (f"1 = 2\n{BEGUN}", 0),
        ("ln(J) = ln(J)\nln(J^2) = 2 ln(J)", 0),
    ],
)
def test_a_proof_earns_the_work_in_its_sound_lines(working, share):
    exercise = find("umap-2")
    assert exercise.judge(working, exercise.published()).share == pytest.approx(share)


@pytest.mark.parametrize("exercise", PROOFS, ids=lambda exercise: exercise.id)
def test_copying_out_the_question_earns_nothing_and_most_of_a_proof_earns_something(exercise):
    kind, q = exercise.kind, exercise.published()
    assert exercise.judge("\n".join([*kind.givens, kind.result]), q).share == 0
    assert 0 < exercise.judge(kind.right.strip().rpartition("\n")[0], q).share < 1


def test_only_part_marks_need_version_2(tmp_path):
    for name, options, version in (("plain", [], 1), ("parts", ["--part-marks"], 2)):
        work.assign(tmp_path / name, "--exercises", "umap-2", *options)
        assert json.loads((tmp_path / name / "assignment.json").read_bytes())["version"] == version
        assert assignment.load(tmp_path / name).part_marks == bool(options)


@pytest.mark.slow
def test_part_marks_are_given_only_if_set_and_a_mark_by_hand_replaces_them(tmp_path):
    cells = work.answered(work.sheet(["umap-5", "umap-6"]), "umap-5", "umap_5 = \"C'(S) = f'(S) - 1\"")
    leap = "(1 - rS/P) e^(r(1 - S/P)) = 1\nx = ) ("
    source = work.folder(tmp_path / "in", {"a.ipynb": work.answered(cells, "umap-6", f"umap_6 = {leap!r}")})

    def score(part_marks):
        scheme = assignment.choose([UNIT], ["umap-5", "umap-6"], each=6, part_marks=part_marks)
        folder = work.folder(tmp_path, {"assignment.json": scheme.to_json().encode()})
        return work.grade(source, tmp_path / "out", "--assignment", folder)["a"]["score"]

    assert (score(False), score(True)) == ("0", "7")
    assert "Partly right: 3 of 6" in work.page(tmp_path / "out", "a")
    work.enter(tmp_path / "out", "a", "umap-6", mark="5")
    assert score(True) == "8"
