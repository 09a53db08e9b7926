"""How the book's frames are recorded and kept. test_book.py plays them in a browser."""

import base64
import gzip
import json
from importlib import import_module

import nbformat
import pytest
from places import ROOT

from ricker_edu import explorers, plots
from ricker_kit.widgets import Explorer, Slider

# For each explorer, values that its lesson tells the reader to try.
TO_TRY = {
    "newton": {"start": [700, 1000, 1400], "steps": range(9)},
    "noise_and_theta": {"again": [10], "pairs": [100]},
    "move_a_point": {"R1928": [18], "R1932": [648], "R1924": [710]},
    "cobweb": {"r": [1.99, 2.01], "steps": [60]},
    "bifurcation": {"r": [2.3, 2.6, 3, 3.12], "view": ["One branch of that branch"]},
    "iterate": {"r": [1.8, 2.3, 2.6], "n": [2, 4]},
    "two_starts": {"digits": [9], "r": [2.3]},
    "claims": {"b": [14.7, 14.71, 14.8, 15.95, 16.1, 26]},
    "shocks": {"crowding": [2, 2.1, 4, 20]},
    "yield_profile": {"percent": [80, 98], "rockslide": [True]},
    "biased_advice": {"u": [0, 0.6], "broods": [80]},
    "ages": {"percent": [50], "r": [2.06, 2.07]},
    "mixed_stocks": {"percent": [45, 72]},
}


@pytest.fixture
def recording(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "docs" / "_book")
    return import_module("recording")


def unpacked(text, key):
    found = json.loads(gzip.decompress(base64.b64decode(text)))
    return [found["pieces"][frame[key]] if key in frame else None for frame in found["frames"]]


def line(main=None, step=1):
    fig, ax = plots.figure("x", "y")

    def update(a, b):
        if a == 2:
            raise ValueError("Not two.")
        return f"{a + b:g}"

    controls = {"a": Slider("A", 0, 3, step, 1), "b": Slider("B", 0, 30, 1, 10)}
    return Explorer(fig, update, controls, caption="A sum.", alt="Nothing.", main=main)


@pytest.mark.parametrize("name", TO_TRY)
def test_what_a_lesson_says_to_try_is_in_the_book(name, recording, monkeypatch):
    monkeypatch.setattr(recording, "packed", lambda frames: "")
    controls = recording.explorer(getattr(explorers, name)(), None).opening["description"]["controls"]
    stops = {control["name"]: control.get("stops") for control in controls}
    assert all(value in stops[control] for control, values in TO_TRY[name].items() for value in values)


def test_the_first_control_is_the_main_one_and_a_refusal_is_recorded(recording):
    made = recording.explorer(line(), None)
    assert unpacked(made.frames, "words") == ["10", "11", None, "13"]
    assert unpacked(made.frames, "problem")[2] == "Not two."
    assert made.opening["note"] == "You need the notebook for “B”."


def test_larger_steps_pass_through_the_start_and_are_owned_up_to(recording):
    made = recording.explorer(line({"b": 8}), None)
    assert unpacked(made.frames, "words") == ["3", "11", "19", "27"]
    assert made.opening["note"] == "You need the notebook for “A”. The notebook has finer steps for “B”."


@pytest.mark.parametrize(("main", "said"), [({"c": None}, "controls: a, b"), ({"a": None, "b": None}, "9,331 frames")])
def test_a_bad_main_is_named(recording, main, said):
    with pytest.raises(ValueError, match=said):
        recording.explorer(line(main, step=0.01), None)


@pytest.mark.slow
def test_a_lesson_is_run_again_only_when_its_code_or_the_course_changes(recording, tmp_path):
    moving, lesson, runs = import_module("moving"), tmp_path / "a.ipynb", tmp_path / "runs"

    def record(prose, river, course=b""):
        first = f"from ricker_edu import explorers\nopen('runs', 'a').write('x')\nmine = {river}"
        still = nbformat.v4.new_output("display_data", {"text/plain": "Explorer: A game."})
        last = nbformat.v4.new_code_cell("e = explorers.game(mine)\ne.main = {'catch': 1000}\ne", outputs=[still])
        cells = [nbformat.v4.new_markdown_cell(prose), nbformat.v4.new_code_cell(first), last]
        nbformat.write(nbformat.v4.new_notebook(cells=cells), lesson)
        return unpacked(moving.recordings(lesson, tmp_path / "kept", course)["2"]["frames"], "words")[0]

    assert record("One.", 7) == record("Two.", 7) == explorers.game(7).words and runs.read_text() == "x"
    assert record("Two.", 8) == explorers.game(8).words
    (tmp_path / "ricker_edu").mkdir()
    before = moving.fingerprint(tmp_path)
    (tmp_path / "ricker_edu" / "counts.csv").write_text("1")
    assert moving.fingerprint(tmp_path) != before
    record("Two.", 8, moving.fingerprint(tmp_path))
    assert runs.read_text() == "xxx" and len(list((tmp_path / "kept").iterdir())) == 1
