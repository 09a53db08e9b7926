"""The painter's pictures, against a full redraw by Matplotlib."""

import numpy as np
import pytest
from drawings import afresh, shapes
from matplotlib import patheffects
from matplotlib.lines import Line2D

from ricker_edu import plots
from ricker_kit.widgets.painter import Painter

CHANGES = {
    "data": lambda ax: ax.lines[0].set_ydata([2, 0, 1]),
    "hidden": lambda ax: ax.lines[0].set_visible(False),
    "removed": lambda ax: ax.lines[0].remove(),
    "added beneath": lambda ax: ax.fill_between([0, 2], 1, 2, alpha=0.4),
    "limits": lambda ax: ax.set_ylim(-1, 5),
    "autoscaled": lambda ax: ax.plot([0, 9], [0, 9]),
    "scale": lambda ax: ax.set_yscale("symlog"),
    "label": lambda ax: ax.set_xlabel("other"),
    "title": lambda ax: ax.set_title("other"),
    "ticks": lambda ax: ax.set_xticks([0, 1], ["a", "b"]),
    "grid": lambda ax: ax.grid(True),
    "axis off": lambda ax: ax.set_axis_off(),
    "background": lambda ax: ax.set_facecolor("0.9"),
    "aspect": lambda ax: ax.set_aspect("equal"),
    "legend text": lambda ax: ax.get_legend().get_texts()[0].set_text("other"),
    "arrow tip": lambda ax: setattr(ax.texts[0], "xy", (2, 2)),
    "dot colours": lambda ax: ax.collections[0].set_array(np.array([1.0, 0.0])),
    "dot places": lambda ax: ax.collections[0].set_offsets([[1, 2], [2, 1]]),
    "bar": lambda ax: ax.patches[0].set_height(2),
    "cleared": lambda ax: ax.clear(),
}


@pytest.mark.parametrize("change", CHANGES)
def test_the_painter_notices(change):
    fig, ax = plots.figure("x", "y", title="title", width=4, height=3)
    ax.plot([0, 1, 2], label="line")
    ax.scatter([0.5, 1.5], [1, 1], c=[0.0, 1.0])
    ax.bar([1], [1])
    ax.annotate("here", (1, 1), (0, 1.5), arrowprops={"arrowstyle": "->"})
    ax.legend(loc="lower right")
    painter = Painter(fig)
    before = [painter.paint() for _ in range(3)][-1]
    CHANGES[change](ax)
    after = [shapes(painter.paint()) for _ in range(2)]  # drawn, then from memory
    assert shapes(before) != after[0] == after[1] == afresh(fig)


def test_only_what_changed_is_drawn_again():
    fig, ax = plots.figure("x", "y", xlim=(0, 1), ylim=(0, 1))
    line, _ = ax.plot([0, 1], [0, 1], [0, 1], [1, 0])
    painter = Painter(fig)
    before = painter.paint()
    line.set_ydata([0.5, 0.5])
    ax.set_xlim(0, 1)
    assert sum(new is not old for new, old in zip(painter.paint(), before, strict=True) if new[:5] != "<defs") == 1


LINES = {
    "dashed": {"linestyle": "--"},
    "dots": {"marker": "o", "linestyle": ""},
    "half dots": {"marker": "s", "fillstyle": "left"},
    "some dots": {"marker": "o", "markevery": 2},
    "steps": {"marker": "o", "drawstyle": "steps-mid"},
    "shadowed": {"path_effects": [patheffects.SimpleLineShadow(), patheffects.Normal()]},
}
DATA = [
    ([1, 2, 3], [3, 1, 2]),
    ([1, 2, 3], [3, 1, 2]),
    ([2], [2]),
    ([], []),
    (range(1, 5), [1, np.nan, 1e9, np.inf]),
    ([1, 2, 3, 4], np.ma.array([1, 2, 3, 1], mask=[0, 1, 0, 0])),
    ([1, 2, 3], [2]),
    (np.linspace(-5, 9, 1500), 2 + np.sin(np.arange(1500) / 40)),
    ([1, 4], [2, 2]),
]


@pytest.mark.parametrize("scale", ["linear", "log"])
@pytest.mark.parametrize("style", LINES)
def test_new_data_are_drawn_as_matplotlib_would_draw_them(style, scale):
    fig, ax = plots.figure("x", "y", xlim=(0, 5), ylim=(0.5, 4), yscale=scale, width=3, height=2)
    (line,) = ax.plot([0, 1], [1, 2], **LINES[style])
    painter = Painter(fig, fixed=True)
    painter.paint()
    for data in DATA:
        line.set_data(*data)
        assert shapes(painter.paint()) == afresh(fig), data


@pytest.mark.parametrize("restyle", [{"color": "red"}, {"marker": "x"}, {"linewidth": 4}, {"clip_on": False}])
def test_matplotlib_draws_a_line_again_only_if_more_than_its_data_change(restyle, monkeypatch):
    fig, ax = plots.figure("x", "y", xlim=(0, 1), ylim=(0, 1), width=3, height=2)
    (line,) = ax.plot([0, 1], [0, 1], "-o")
    painter = Painter(fig)
    painter.paint()
    asked, draw = [], Line2D.draw
    monkeypatch.setattr(Line2D, "draw", lambda self, renderer: (asked.append(self), draw(self, renderer)))
    line.set_ydata([1, 0])
    painter.paint()
    assert not asked
    line.set(ydata=[0.5, 0], **restyle)
    picture = shapes(painter.paint())
    assert asked == [line]
    assert picture == afresh(fig)


def test_what_vectors_do_not_suit_is_a_bitmap_until_it_goes():
    fig, ax = plots.figure("x", "y", width=3, height=2)
    (bar,) = ax.bar([0], [1], hatch="/")
    painter = Painter(fig)
    (part,) = painter.paint()
    assert part.startswith("<image")
    bar.set_hatch("")
    assert shapes(painter.paint()) == afresh(fig)


def test_the_panels_make_room_for_wider_ticks():
    fig, ax = plots.figure("x", "a label", ylim=(0, 5))
    painter = Painter(fig)
    painter.paint()
    ax.set_ylim(0, 500_000)
    painter.paint()
    assert ax.yaxis.label.get_window_extent().x0 > 0
