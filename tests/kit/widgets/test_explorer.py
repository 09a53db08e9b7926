"""The mechanism that explorers share: their controls, and the kernel's end of the messages."""

import gc
import json
import weakref

import ipywidgets
import numpy as np
import pytest
from drawings import svg_of
from traitlets import TraitError

from ricker_edu import explorers, plots
from ricker_kit.widgets import Button, Choice, Explorer, Handle, Play, Slider, Toggle, job


def game():
    fig, ax = plots.figure("x", "y", xlim=(0, 1), ylim=(0, 10))
    (line,) = ax.plot([], [])
    caught = []

    def fish(height, **_):
        caught.append(height)
        return {"height": 1}

    def update(height, kind, on):
        line.set_data([0, 1], [0, height])
        if height == 9:
            raise ValueError("Nine is too many.")
        return f"{70 // (7 - height)} {kind} {on} {caught}"

    controls = {
        "height": Slider("Height", 0, 10, step=1, value=2),
        "kind": Choice("Kind", ["a", "b"]),
        "on": Toggle("On"),
        "fish": Button("Fish", fish),
    }
    return Explorer(fig, update, controls, caption="A line.", alt="It rises.")


class View:
    """What widget.js does with the kernel's messages. It hears only those that come while it acts."""

    def __init__(self, explorer):
        self.widget, self.frame = explorer.widget, explorer.widget._opening["frame"]

    def during(self, act):
        """The one update of the traits that `act` causes."""
        sent = []
        self.widget._send = lambda message, buffers=None: sent.append(message)
        act()
        (message,) = sent
        frame = message["state"]["_frame"] = json.loads(message["state"]["_frame"])
        assert frame["base"] in (None, self.frame["number"])
        parts = [self.frame["parts"][k] if part is None else part for k, part in enumerate(frame["parts"])]
        self.frame = frame | {"parts": parts}
        return message["state"]

    def ask(self, press=None, **values):
        request = {"view": "v", "have": self.frame["number"], "values": values, "press": press}
        return self.during(lambda: self.widget._handle_custom_msg(request, []))["_frame"]


@pytest.fixture(autouse=True)
def live(monkeypatch):
    monkeypatch.delenv("RICKER_EDU_STILL", raising=False)


def test_a_button_sees_the_controls_and_may_move_them():
    explorer = game().set(height=5.0, kind="b", on=True).press("fish").press("fish")
    assert explorer.words == "11 b True [5, 1]"


@pytest.mark.parametrize(
    "values, message",
    [
        ({"height": 11}, "Height must be a number from 0 to 10"),
        ({"height": float("nan")}, "Height must be a number"),
        ({"height": "3"}, "Height must be a number"),
        ({"on": True, "kind": "c"}, "Kind must be one of a, b"),
        ({"hight": 3}, "no control 'hight'. It has: height, kind, on"),
    ],
)
def test_a_bad_value_is_named_and_changes_nothing(values, message):
    explorer = game()
    with pytest.raises(ValueError, match=message):
        explorer.set(**values)
    assert explorer.values == {"height": 2, "kind": "a", "on": False}


def test_the_saved_copy_comes_before_the_widget_and_is_renewed_only_at_rest(monkeypatch):
    outputs = []
    monkeypatch.setattr("IPython.display.display", lambda data, **more: outputs.append(data | more))
    explorer = game()
    explorer._ipython_display_()
    copy, live = outputs
    assert "application/vnd.jupyter.widget-view+json" in live
    assert 'alt="It rises."' in copy["text/html"] and "14 a False" in copy["text/html"]
    assert not View(explorer).ask(height=5)["kept"] and len(outputs) == 2
    for form in "svg", "svg", "png", "png", "svg":
        explorer.widget._handle_custom_msg({"keep": form}, [])
    quick, whole = outputs[2:]
    assert quick["update"] and quick["display_id"] == copy["display_id"] and "35 a False" in quick["text/html"]
    assert svg_of(quick) == svg_of(whole) != svg_of(copy)
    assert "image/png" not in quick and whole["image/png"] != copy["image/png"]


def test_views_that_miss_frames_still_get_the_right_picture():
    explorer = game()
    views = View(explorer), View(explorer)
    sent = []
    for which, height in (0, 3), (0, 4), (1, 5), (0, 6), (0, 6), (1, 0):
        parts = views[which].ask(height=height)["parts"]
        sent.append("all" if None not in parts else len(parts) - parts.count(None))
        assert views[which].frame["parts"] == explorer.frame()["parts"]
    assert sent == [1, 1, "all", "all", 0, "all"]


@pytest.mark.parametrize("height, problem", [(9, "Nine is too many."), (7, "This could not be drawn: integer")])
def test_a_failed_update_gives_a_sentence_keeps_the_picture_and_recovers(height, problem):
    view = View(explorer := game())
    before = view.frame["parts"]
    assert view.ask(height=height)["problem"].startswith(problem)
    assert view.frame["parts"] == before and np.array_equal(explorer.pixels, game().pixels)
    assert explorer.widget.height == explorer.values["height"] == height
    assert view.ask(height=3)["problem"] == ""
    assert view.frame["parts"] != before


def test_the_traits_and_the_explorer_agree_whichever_moves():
    view, heard = View(explorer := game()), []
    widget = ipywidgets.VBox([explorer.widget]).children[0]
    widget.observe(lambda change: heard.append((change.new, widget.words)), ["height", "fish"])
    view.during(lambda: setattr(widget, "height", 5.2))
    assert explorer.values["height"] == 5 and view.frame["parts"] == explorer.frame()["parts"]
    view.during(lambda: explorer.set(height=6, kind="b"))
    view.ask("fish")
    assert heard == [(5, "35 a False []"), (6, "70 b False []"), *[(1, "11 b False [6]")] * 2]


@pytest.mark.parametrize(
    "trait, value, message",
    [("height", 11, "from 0 to 10"), ("height", 9, "Nine"), ("kind", "c", "one of"), ("words", "", "read-only")],
)
def test_a_bad_value_for_a_trait_changes_nothing(trait, value, message):
    explorer = game()
    before = explorer.widget.get_state(), explorer.frame()
    with pytest.raises(TraitError, match=message):
        setattr(explorer.widget, trait, value)
    assert (explorer.widget.get_state(), explorer.frame()) == before


def test_links_and_observers_cost_no_further_message():
    view, slider = View(explorer := game()), ipywidgets.IntSlider(3, max=10)
    ipywidgets.link((slider, "value"), (explorer.widget, "height"))
    explorer.widget.observe(lambda change: setattr(explorer.widget, "on", change.new > 4), "height")
    view.ask()
    assert view.ask(height=5)["view"] == "v"
    assert slider.value == 5 and view.frame["words"] == "35 a True []"
    view.during(lambda: setattr(slider, "value", 0))
    assert view.frame["words"] == explorer.words == "10 a False []"


def test_a_jslink_gets_no_echo_unless_its_value_is_refused():
    view, sent = View(explorer := game()), []
    assert set(view.during(lambda: explorer.widget.set_state({"height": 5}))) == {"_frame", "words"}
    explorer.widget._send = lambda message, buffers=None: sent.append(message["state"])
    explorer.widget.set_state({"height": 50})
    assert "from 0 to 10" in json.loads(sent[0]["_frame"])["problem"] and sent[1] == {"height": 5}


def test_a_name_that_widgets_use_gets_an_underscore():
    controls = {name: Toggle(name) for name in ("layout", "close", "close_", "words")}
    explorer = Explorer(plots.figure("x", "y")[0], lambda **values: "Words.", controls, caption="c", alt="a")
    explorer.widget.layout_ = explorer.widget.close__ = True
    assert explorer.values == {"layout": True, "close": True, "close_": False, "words": False}
    assert isinstance(explorer.widget.layout, ipywidgets.Layout) and explorer.widget.words_ is False


def test_handles_and_players_hold_no_value_and_must_be_tied_to_sliders():
    fig, ax = plots.figure("x", "y", xlim=(0, 6))
    (line,) = ax.plot([0, 6], [0, 12])
    controls = {"x": Slider("x", 0, 6, 1, 2), "handle": Handle("Spot", ax, "x", line), "play": Play("Go", "x")}
    explorer = Explorer(fig, lambda x: "Words.", controls, caption="c", alt="a")
    assert explorer.values == {"x": 2} and not explorer.widget.has_trait("handle")
    assert explorer.frame()["tracks"]["handle"] == pytest.approx(np.linspace(0, 12, 61))
    with pytest.raises(ValueError, match="no control 'play'"):
        explorer.set(play=1)
    with pytest.raises(ValueError, match="tied to 'y'"):
        Explorer(fig, lambda x: "Words.", controls | {"handle": Handle("Spot", ax, "x", "y")}, caption="c", alt="a")


@pytest.mark.parametrize("model", [None, lambda N, r: r * N * (1 - N)], ids=["ours", "own"])
def test_a_zoom_is_rough_first_and_a_new_one_does_not_wait_for_it(model, monkeypatch):
    monkeypatch.setattr(job, "SLICE", 0)
    stale, wanted = (2.6905, 2.693, 0.6, 0.7), (3.5, 4.0, 0.0, 1.0)
    view = View(explorer := explorers.bifurcation(model=model))
    finished = explorers.bifurcation(model=model, view=wanted).set(r=3.8).frame()
    assert "rough" not in finished
    for window in stale, wanted:
        frame = view.ask(view=window)
        assert frame["rough"] and frame["axes"][0]["limits"] == list(window) and "Sharpening" in frame["words"]
        assert any("<image" in part for part in frame["parts"] if part)
    assert "r = 3.8" in view.ask(r=3.8)["words"] and view.frame["parts"] != finished["parts"]
    assert any("rough" not in view.ask() for _ in range(500))
    assert view.frame["parts"] == finished["parts"] and view.frame["words"] == finished["words"]
    for finish in explorer.set, explorer.as_still:
        assert view.ask(view=(3.5, 3.9, 0.0, 1.0) if finish == explorer.set else wanted)["rough"]
        assert "rough" not in view.during(finish)["_frame"]
    assert view.frame["parts"] == finished["parts"]


def test_a_job_that_was_interrupted_starts_again():
    troubles = [KeyboardInterrupt]

    def steps():
        yield
        if troubles:
            raise troubles.pop()
        return 7

    work = job.Job(steps)
    with pytest.raises(KeyboardInterrupt):
        work.result()
    assert work.result() == 7 and work.advance()


def test_closing_the_widget_lets_the_explorer_go():
    explorer = game()
    explorer.widget.close()
    assert explorer.set(height=3).widget.height == 3  # a new one
    explorer.widget.close()
    figure = weakref.ref(explorer.figure)
    del explorer
    gc.collect()
    assert figure() is None
