"""Pictures as Chromium draws them on a screen of twice the density, with no Jupyter."""

import json

import numpy as np
import pytest
from chromium import find_browser, running_browser
from drawings import by_agg, photograph, svg_of, unlikeness
from IPython import display
from matplotlib.figure import Figure

from ricker_edu import explorers, plots
from ricker_kit.widgets import bitmaps, page

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not find_browser(), reason="needs Chromium or Chrome, or RICKER_EDU_BROWSER"),
]
X = np.linspace(0.1, 3, 40)
GRID = np.outer(np.sin(X), X)
DOTS = [{}, {"mew": 0}, {"mfc": "none"}, {"mew": 5}, {"mec": "k"}, {"alpha": 0.4}, {"fillstyle": "left"}]


def noise(n):
    return np.random.default_rng(0).normal(size=(2, n))


def in_place_of(ax, projection):
    ax.remove()
    return ax.get_subplotspec().get_gridspec().figure.add_subplot(projection=projection)


# How each is drawn, whether it should be a bitmap, and whether it should follow the theme.
FIGURES = {
    "log and formula": (lambda ax: (ax.loglog(X, X**3, "--s"), ax.set_title(r"$\frac{\sqrt{a}}{b}$ <b>")), False, True),
    "gaps and far points": (
        lambda ax: (ax.plot([0, 1, np.nan, 2, 3], [0, 1, 0, 0, 1e30]), ax.set_ylim(0, 2)),
        False,
        True,
    ),
    "dots": (
        lambda ax: [ax.plot(X, X + k, "o", ms=3 + 3 * k, **DOTS[k]) for k in range(len(DOTS))],
        False,
        True,
    ),
    "bubbles": (lambda ax: ax.scatter(X, X, s=90 * X, alpha=0.5, edgecolors="k"), False, True),
    "bars and a note": (
        lambda ax: (ax.bar(["a", "b"], [1, 2], yerr=0.2), ax.text(0, 1.5, "so", rotation=30)),
        False,
        True,
    ),
    "polar": (lambda ax: in_place_of(ax, "polar").fill(2 * X, X), False, True),
    "3d": (lambda ax: in_place_of(ax, "3d").plot(X, np.sin(X), X), False, True),
    "image": (lambda ax: ax.imshow(GRID[:9, :14]), False, False),
    "contours": (lambda ax: ax.contourf(GRID), False, False),
    "dark paper": (lambda ax: ax.figure.set_facecolor("navy"), False, False),
    "colour bar": (lambda ax: ax.figure.colorbar(ax.imshow(GRID)), True, False),
    "hatching": (lambda ax: ax.bar([0], [1], hatch="/"), True, True),
    "a million points": (lambda ax: ax.plot(*noise(10**6), ","), True, True),
    "many colours": (lambda ax: ax.scatter(*noise(5000), c=noise(5000)[0], s=4), True, False),
}


@pytest.fixture(scope="module")
def tab():
    with running_browser() as browser:
        yield browser.new_page(device_scale_factor=2, viewport={"width": 760, "height": 760})


def alike(one, other):
    """The tolerance is for edges: the two round a spine or the end of a dash to different fractions of a pixel."""
    return unlikeness(one, other, 2) < 70


def seen(tab, data, scheme="light"):
    tab.set_content(f'<body style="color-scheme:{scheme}">{data["text/html"].replace("0.5em", "0")}')
    return photograph(tab.locator("img"))


@pytest.mark.parametrize("name", explorers.__all__)
def test_an_explorer_looks_as_matplotlib_draws_it(tab, name):
    explorer = getattr(explorers, name)()
    expected = by_agg(explorer.figure, 2)
    assert alike(seen(tab, explorer.as_still(png=False)[0]), expected)
    tab.set_content(f"<style>{page.styles()}</style><script>{page.script()}</script>")
    live = "([made, frame]) => { const v = ricker.makeView(made); document.body.append(v.root); v.show(frame) }"
    tab.evaluate(live, json.loads(json.dumps([explorer.describe(), explorer.frame()])))
    assert alike(photograph(tab.locator(".ricker-picture")), expected)


def test_the_comparison_would_notice_a_missing_label_or_a_slightly_wrong_curve(tab):
    explorer = explorers.cobweb(1.0, steps=1)
    picture = seen(tab, explorer.as_still(png=False)[0])
    assert alike(picture, by_agg(explorer.figure, 2))
    assert not alike(picture, by_agg(explorer.set(r=1.15).figure, 2))
    explorer.set(r=1.0).figure.axes[1].get_xticklabels()[1].set_visible(False)
    assert not alike(picture, by_agg(explorer.figure, 2))


@pytest.mark.parametrize("name", FIGURES)
def test_any_figure_comes_out_right_and_small(tab, name, monkeypatch):
    draw, bitmap, themed = FIGURES[name]
    fig, outputs = Figure((5, 3), 100), []
    draw(fig.add_subplot())
    monkeypatch.setattr(display, "display", lambda data, **_: outputs.append(data))
    plots.show(fig, caption="A figure.", alt="A figure.")
    (data,) = outputs
    assert ("<use" not in svg_of(data)) == bitmap and sum(map(len, data.values())) < 300_000
    light = seen(tab, data)
    assert alike(light, bitmaps.pixels(fig, 2) if bitmap else by_agg(fig, 2))
    dark = seen(tab, data, "dark")
    assert (dark[4, 4] == 17).all() if themed else np.array_equal(dark, light)


def test_a_view_works_from_a_file_with_no_kernel(tab, tmp_path):
    explorer = explorers.cobweb()
    frames = {r: explorer.set(r=r).frame() for r in (0.1, 3.5)}
    (tmp_path / "ricker.js").write_text(page.script(), encoding="utf-8")
    (tmp_path / "page.html").write_text(
        f"""<!doctype html><meta charset="utf-8"><style>{page.styles()}</style>
        <script src="ricker.js"></script><body><script>
        const frames = {json.dumps(frames)};
        const view = ricker.makeView({json.dumps(explorer.describe())}, (values) => view.show(frames[values.r]));
        view.picture.cover(1, Object.assign(document.createElement("div"), {{ id: "cover" }}));
        document.body.append(view.root);
        view.show(frames[0.1]);</script>""",
        encoding="utf-8",
    )
    tab.goto((tmp_path / "page.html").as_uri())
    tab.get_by_role("slider").first.press("End")
    picture = tab.get_by_role("img", name=explorer.alt)
    assert tab.get_by_role("status").inner_text() == explorer.words
    assert alike(photograph(picture), by_agg(explorer.figure, 2))
    whole, cover, ax = picture.bounding_box(), tab.locator("#cover").bounding_box(), explorer.figure.axes[1]
    found = cover["x"] - whole["x"], cover["y"] - whole["y"], cover["width"], cover["height"]
    assert found == pytest.approx((ax.bbox.x0, whole["height"] - ax.bbox.y1, *ax.bbox.size), abs=0.1)
    assert tab.evaluate("view.picture.axes[1].limits") == [0, 60, 0, 3.6]
    tab.evaluate("document.documentElement.dataset.theme = 'dark'")
    assert (photograph(picture)[4, 4] == 17).all()
