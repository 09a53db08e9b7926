"""What must hold for every explorer in the table."""

import itertools
import random
import re

import numpy as np
import pytest
from drawings import afresh, shapes

from ricker_edu import explorers
from ricker_kit.widgets import Button, Choice, Hidden, Slider, Toggle

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.fixture(scope="module", params=explorers.__all__)
def name(request):
    return request.param


@pytest.fixture(scope="module")
def untouched(name):
    """A copy whose controls no test moves."""
    return getattr(explorers, name)()


@pytest.fixture(scope="module")
def explorer(name, untouched):
    """A copy that the tests share. Each sets all the controls that it depends on."""
    explorer = getattr(explorers, name)()
    assert explorer.words == untouched.words  # so a saved lesson can be reproduced
    return explorer


def ends(control):
    if isinstance(control, Slider | Hidden):
        return [control.low, control.high]
    if isinstance(control, Choice):
        return list(control.options)
    if isinstance(control, Toggle):
        return [not control.value, control.value]
    left, right, bottom, top = control.value
    return [(right - (right - left) / 1e5, right, top - (top - bottom) / 1e5, top), control.value]


def attempt(explorer, values, button=None):
    """Make a move. An explorer may refuse with a ValueError of its own wording, but not with a library's."""
    try:
        explorer.apply(values, button)
    except ValueError as refusal:
        place = refusal.__traceback__
        while place.tb_next:
            place = place.tb_next
        assert place.tb_frame.f_globals["__name__"].startswith("ricker_edu"), explorer.values
        assert str(refusal).endswith(".") and not place.tb_frame.f_globals["__name__"].endswith(".controls")
        return False
    assert explorer.words.strip(), explorer.values
    assert not re.search(r"\b(nan|inf|None)\b(?! of)|np\.float", explorer.words), (explorer.values, explorer.words)
    return True


def assert_true_to_matplotlib(explorer):
    assert shapes(explorer.frame()["parts"]) == afresh(explorer.figure), f"a stale picture at {explorer.values}"


def test_it_is_labelled_and_has_a_still_picture(untouched, monkeypatch):
    monkeypatch.setenv("RICKER_EDU_STILL", "1")
    labels = [control.label for control in untouched.controls.values()]
    assert labels and all(labels) and len(set(labels)) == len(labels)
    assert len(untouched.alt.split()) >= 8
    assert "$" not in "".join([*labels, untouched.alt, untouched.caption, untouched.words])  # these are not typeset
    data, _ = untouched._repr_mimebundle_()
    assert set(data) == {"text/html", "image/png", "text/plain"}
    edges = [untouched.pixels[0], untouched.pixels[-1], untouched.pixels[:, 0], untouched.pixels[:, -1]]
    assert np.concatenate(edges).min() == 255, "something is cut off at the picture's edge"


@pytest.mark.slow
def test_each_control_works_to_its_ends(explorer, untouched):
    start = untouched.values
    for key in start:
        for value in ends(explorer.controls[key]):
            if attempt(explorer, start | {key: value}):
                assert_true_to_matplotlib(explorer)


@pytest.mark.slow
def test_controls_work_at_their_ends_together_and_each_one_matters(explorer, untouched):
    start = untouched.values
    buttons = [key for key, control in explorer.controls.items() if isinstance(control, Button)]
    choices, rng = [ends(explorer.controls[key]) for key in start], random.Random(0)
    some = ([rng.choice(each) for each in choices] for _ in range(64))
    corners = list(itertools.product(*choices) if len(start) < 12 else some)
    for corner in random.Random(0).sample(corners, min(len(corners), 16)):
        for button in [None, *buttons]:
            attempt(explorer, dict(zip(start, corner, strict=True)), button)
    if buttons:
        return  # in a game, a control may matter only to the next press

    def matters(key, others):
        outcomes = set()
        for value in ends(explorer.controls[key]):
            drawn = attempt(explorer, others | {key: value})
            outcomes.add(drawn and (explorer.words, *explorer.frame()["parts"]))
        return len(outcomes) > 1

    for key in start:
        settings = itertools.chain([start], (dict(zip(start, corner, strict=True)) for corner in corners))
        assert any(matters(key, others) for others in settings), f"{key} changes nothing"


@pytest.mark.slow
def test_buttons_can_be_pressed_past_the_end_and_copies_share_nothing(explorer, untouched):
    words, pixels, parts = untouched.words, untouched.pixels, untouched.frame()["parts"]
    attempt(explorer, untouched.values)
    for key, control in explorer.controls.items():
        if isinstance(control, Button):
            for _ in range(32):
                attempt(explorer, {}, key)
            assert_true_to_matplotlib(explorer)
        elif key in explorer.values:
            attempt(explorer, {key: ends(control)[0]})
    untouched.set()
    assert untouched.words == words and untouched.frame()["parts"] == parts
    assert np.abs(untouched.pixels.astype(int) - pixels).max() <= 8
