"""The course as a student meets it. These tests share one JupyterLab, and most share a kernel."""

import re
from contextlib import contextmanager
from xml.etree import ElementTree

import nbformat
import numpy as np
import pytest
from chromium import find_browser, serious_faults
from drawings import by_agg, photograph, svg_of, unlikeness
from places import ROOT
from playwright.sync_api import expect
from real_lab import PATIENCE, running_lab

from ricker_edu import Ricker, explorers
from ricker_kit.course.units import UNITS

IMPORT = "from ricker_edu import check, explorers, hint, plots, progress\n"
OURS = ".ricker-explorer, .ricker-figure, .ricker-feedback"
SETTLED = """(root, patience) => new Promise((done, fail) => {
    const watch = new MutationObserver(() => look());
    const look = () => {
        if (root.dataset.busy !== 'false') return;
        watch.disconnect();
        done(root.querySelector('[role=status]').innerText);
    };
    watch.observe(root, { attributeFilter: ['data-busy'] });
    setTimeout(fail, patience, new Error('The explorer got no answer'));
    look();
})"""

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not find_browser(), reason="needs Chromium or Chrome, or RICKER_EDU_BROWSER"),
]
expect.set_options(timeout=PATIENCE * 1000)


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    with running_lab(tmp_path_factory.mktemp("lab")) as lab:
        yield lab


def show(lab, code):
    lab.show([IMPORT + code])
    return lab.page.locator(".ricker-explorer").first


def settled(explorer):
    """Wait until every request has been answered, and return the result in words."""
    return explorer.evaluate(SETTLED, PATIENCE * 1000)


def drawn(explorer):
    """The picture's markup, written alike however it was spelt."""
    parts = explorer.locator(".ricker-picture").locator("[aria-hidden] > svg, g:has(> defs)")
    return canonical(parts.evaluate_all("parts => parts.map((part) => part.innerHTML)"))


def canonical(parts):
    """What is drawn, in order, and what is defined, in any."""
    written = [ElementTree.canonicalize(f"<g>{part}</g>") for part in parts]
    defined = {part for part in written if part.startswith("<g><defs>")}
    return [part for part in written if part not in defined], defined


def pixels(explorer):
    return photograph(explorer.locator(".ricker-picture"))


def drag(page, target, start, end, steps=5, release=True):
    """Drag between two points given as fractions of the target, measured from its top left corner."""
    target.hover()  # scrolls to it, and waits for it to stand still
    box = target.bounding_box()
    first, last = ((box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in (start, end))
    page.mouse.move(*first)
    page.mouse.down()
    page.mouse.move(*last, steps=steps)
    if release:
        page.mouse.up()


def test_the_picture_follows_the_slider_by_mouse_and_keyboard(lab):
    explorer = show(lab, "explorers.cobweb(1.8)")
    slider = explorer.get_by_role("slider", name="Growth rate r")
    before = pixels(explorer)
    drag(lab.page, slider, (0.5, 0.5), (0.65, 0.5), release=False)
    assert "period 2" in settled(explorer)  # while the button is still down
    assert unlikeness(pixels(explorer), before) > 80
    lab.page.mouse.up()

    box = explorer.get_by_role("spinbutton", name="Growth rate r")
    box.fill("2.55")
    box.press("Enter")
    assert "period 4" in settled(explorer)
    for key in "ArrowRight", "ArrowUp", "ArrowDown":  # JupyterLab has uses of its own for these
        slider.press(key)
    expect(slider).to_be_focused()
    assert "r = 2.56" in settled(explorer)
    expected = explorers.cobweb(1.8).set(r=2.56)
    assert drawn(explorer) == canonical(expected.frame()["parts"])
    assert unlikeness(pixels(explorer), by_agg(expected.figure)) < 60 < unlikeness(before, by_agg(expected.figure))
    slider.press("Shift+Enter")
    expect(lab.page.locator(".jp-Notebook .jp-Cell")).to_have_count(2)


def test_a_fast_drag_builds_no_backlog_and_ends_on_the_right_frame(lab):
    explorer = show(lab, "explorers.cobweb(1.8)")
    first = int(explorer.get_attribute("data-frame"))
    slider = explorer.get_by_role("slider", name="Growth rate r")
    slider.evaluate(
        """(range) => { for (let k = 10; k <= 312; k++) {
            range.value = k / 100;
            range.dispatchEvent(new Event('input'));
        } }"""
    )
    assert "period 3" in settled(explorer)
    assert int(explorer.get_attribute("data-frame")) == first + 2  # the first value and the last
    drag(lab.page, slider, (0.9, 0.5), (0.3, 0.5), steps=40)
    expected = explorers.cobweb(1.8).set(r=float(slider.input_value()))
    assert settled(explorer) == expected.words and expected.values["r"] < 1.5
    assert drawn(explorer) == canonical(expected.frame()["parts"])


def test_zoom_by_dragging_and_by_keyboard(lab):
    explorer = show(lab, "explorers.bifurcation()")
    area, whole = explorer.get_by_role("application"), pixels(explorer)

    def in_view():
        return [float(r) for r in re.search(r"r from ([\d.]+) to ([\d.]+)", settled(explorer)).groups()]

    drag(lab.page, area, (0.4, 0.5), (0.5, 0.75))
    assert in_view() == pytest.approx([2.5, 2.75], abs=0.01)
    assert "never visits" not in settled(explorer)
    assert unlikeness(pixels(explorer), whole) > 80
    explorer.get_by_role("slider", name="Growth rate r").press("End")
    assert float(explorer.get_by_role("spinbutton").input_value()) == pytest.approx(2.75, abs=0.01)

    area.press("Home")
    assert in_view() == [1.5, 4.0]
    area.press("+")
    area.press("ArrowLeft")
    assert in_view() == pytest.approx([1.875, 3.125], abs=0.01)
    for _ in range(9):
        area.press("+")
    assert "zoom 1,024×" in settled(explorer)
    explorer.get_by_role("button", name="Show all").press("Enter")
    assert in_view() == [1.5, 4.0]


def test_a_zoom_is_magnified_at_once_then_rough_then_sharp(lab):
    explorer = show(lab, "from ricker_kit.widgets import job\nusual, job.SLICE = job.SLICE, 0\nexplorers.bifurcation()")
    area, twin = explorer.get_by_role("application"), explorers.bifurcation().set(view=(2.125, 3.375, 1.3, 3.9))
    area.scroll_into_view_if_needed()
    whole = photograph(area)
    try:
        with held_back(lab.page):
            area.press("+")
            magnified = photograph(area)
            lab.page.evaluate("held.splice(0).forEach((go) => go())")
            expect(explorer.get_by_role("status")).to_contain_text("(zoom 2×). Sharpening")
            assert drawn(explorer) != canonical(twin.frame()["parts"])
        assert settled(explorer) == twin.words and drawn(explorer) == canonical(twin.frame()["parts"])
        sharp = photograph(area)
        assert np.abs(magnified - sharp).mean() < np.abs(whole - sharp).mean() / 2
    finally:
        lab.page.evaluate("panel.sessionContext.session.kernel.requestExecute({ code: 'job.SLICE = usual' }).done")


@contextmanager
def held_back(page):
    """Keep what the page sends in `held`, for the test to pass on."""
    page.evaluate(
        """() => {
            const send = WebSocket.prototype.send, held = (window.held = []);
            WebSocket.prototype.send = function (data) { held.push(() => send.call(this, data)); };
            window.letGo = () => { WebSocket.prototype.send = send; held.splice(0).forEach((go) => go()); };
        }"""
    )
    try:
        yield
    finally:
        page.evaluate("letGo()")


@contextmanager
def finger(page):
    """Touch emulation. Gives a function that puts a finger on the first point, and lifts it at the last."""
    session = page.context.new_cdp_session(page)
    session.send("Emulation.setTouchEmulationEnabled", {"enabled": True})

    def stroke(start, end=None):
        path = [start] if end is None else np.linspace(start, end, 6).tolist()
        for k, (x, y) in enumerate(path):
            kind = "touchMove" if k else "touchStart"
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    try:
        yield stroke
    finally:
        session.send("Emulation.setTouchEmulationEnabled", {"enabled": False})
        session.detach()


def spot(element, across=0.5, down=0.5):
    box = element.bounding_box()
    return np.array([box["x"] + across * box["width"], box["y"] + down * box["height"]])


def pull(page, start, end, release=True):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=5)
    if release:
        page.mouse.up()


@pytest.mark.parametrize(
    "name, tie, handle",
    [
        ("cobweb", "X0", "starts"),
        ("surplus", "S", "curve"),
        ("newton", "start", "axis"),
        ("bifurcation", "r", "dashed"),
    ],
)
def test_a_handle_moves_by_mouse_finger_and_key_and_its_slider_agrees(lab, name, tie, handle):
    explorer, twin = show(lab, f"explorers.{name}()"), getattr(explorers, name)()
    handle, box = explorer.get_by_role("slider", name=handle), explorer.locator(f"[data-control={tie}] [type=number]")
    (left, right), width = twin.figure.axes[0].get_xlim(), handle.locator("..").bounding_box()["width"]
    step, expected = twin.controls[tie].step, twin.values[tie]
    assert handle.bounding_box()["width"] == handle.bounding_box()["height"] == 44

    def agrees(change, slack):
        words, value = settled(explorer), float(box.input_value())
        assert value == pytest.approx(expected + change, abs=slack)
        assert float(handle.get_attribute("aria-valuenow")) == value and words == twin.set(**{tie: value}).words
        return value

    pull(lab.page, spot(handle) + 8, spot(handle) + (68, 30))
    expected = agrees(60 * (right - left) / width, step)
    with finger(lab.page) as stroke:
        stroke(spot(handle) + (0, 18), spot(handle) + (-40, -20))
    expected = agrees(-40 * (right - left) / width, step)
    for key in "ArrowUp", "ArrowDown", "ArrowLeft", "Shift+ArrowRight":
        lab.page.keyboard.press(key)
    agrees(9 * step, 1e-9)
    expect(handle).to_be_focused()


def test_a_handle_and_a_player_do_not_wait_for_a_slow_kernel_or_pile_up(lab):
    lab.show([IMPORT + "explorers.surplus()", "explorers.cobweb(steps=57)"])
    surplus, cobweb = lab.page.locator(".ricker-explorer").all()
    handle, steps = surplus.locator(".ricker-handle"), cobweb.get_by_role("spinbutton", name="Generations")
    with held_back(lab.page):
        first, start, area = int(surplus.get_attribute("data-frame")), spot(handle), handle.locator("..")
        pull(lab.page, start, spot(area, 0.2, 0.9), release=False)
        on_curve = spot(area, 0.2, 1 - Ricker(1.5, 1000)(300) / 2200)
        assert spot(handle) == pytest.approx(on_curve, abs=1.5)
        assert surplus.get_by_role("spinbutton").first.input_value() == "300"
        lab.page.evaluate("held.splice(0).forEach((go) => go())")
        expect(surplus).to_have_attribute("data-frame", str(first + 1))  # the answer to the first move, now stale
        assert spot(handle) == pytest.approx(on_curve, abs=1.5)
        lab.page.mouse.up()

        assert steps.input_value() == "57"
        cobweb.get_by_role("button", name="Play").click()
        lab.page.wait_for_timeout(1200)
        assert steps.input_value() == "0"
    assert settled(surplus) == explorers.surplus().set(S=300).words
    assert int(surplus.get_attribute("data-frame")) == first + 2
    expect(cobweb.get_by_role("status")).to_contain_text(re.compile("In generation [1-9],"))
    cobweb.get_by_role("button", name="Pause").press("Enter")
    with finger(lab.page) as stroke:
        for name in "Rewind", "Step":
            stroke(spot(cobweb.get_by_role("button", name=name)))
        expect(cobweb.get_by_role("status")).to_contain_text("In generation 1, X = 0.8441.")
    steps.fill("59")
    steps.press("Enter")
    cobweb.get_by_role("button", name="Play").press("Space")
    expect(steps).to_have_value("60")
    cobweb.get_by_role("button", name="Play").click()  # so it has stopped at the end
    cobweb.evaluate("root => root.hidden = true")
    expect(cobweb.locator("button").first).to_have_text("Play")
    assert int(cobweb.locator("[data-control=steps] [type=number]").input_value()) < 60


def test_data_points_move_both_ways_and_go_back(lab):
    explorer = show(lab, "explorers.move_a_point()")
    point, real = explorer.get_by_role("slider", name="pair of 1928"), settled(explorer)
    home, area = spot(point), point.locator("..")
    pull(lab.page, home, spot(area, 0.8, 0.2))
    assert settled(explorer) == explorers.move_a_point().set(S1928=1000, R1928=1000).words
    for key in "ArrowLeft", "ArrowUp":
        lab.page.keyboard.press(key)
    assert re.findall(r": (\d+)", point.get_attribute("aria-valuetext")) == ["990", "1010"]
    crowded = explorer.get_by_role("slider", name="pair of 1912")  # its target is under that of 1916
    with finger(lab.page) as stroke:
        stroke(spot(crowded), spot(area, 0.4, 0.2))
    assert re.findall(r": (\d+)", crowded.get_attribute("aria-valuetext")) == ["500", "1000"]
    assert "not the real counts: you moved 2" in settled(explorer)
    explorer.get_by_role("button", name="Put the data back").click()
    assert settled(explorer) == real and spot(point) == pytest.approx(home, abs=1)


def test_a_click_or_tap_in_the_diagram_picks_r_and_a_swipe_scrolls(lab):
    lab.show([IMPORT + "explorers.bifurcation()", "print('\\n' * 60)"])
    explorer = lab.page.locator(".ricker-explorer")
    area = explorer.get_by_role("application")
    area.scroll_into_view_if_needed()
    lab.page.mouse.click(*spot(area, 0.652))
    assert "r = 3.130 (dashed line): period 3" in settled(explorer)
    assert drawn(explorer) == canonical(explorers.bifurcation().set(r=3.13).frame()["parts"])
    with finger(lab.page) as stroke:
        stroke(spot(area, 0.12))
        assert "r = 1.800 (dashed line): period 1" in settled(explorer) and "zoom 1×" in settled(explorer)
        stroke(spot(area, 0.25, 0.5), spot(area, 0.75, 0.8))
        words, top = settled(explorer), spot(area)[1]
        assert "zoom 2×" in words
        stroke(spot(area, 0.5, 0.7), spot(area, 0.5, 0.1))
        assert spot(area)[1] < top - 50 and settled(explorer) == words


def test_every_press_counts_and_a_failure_is_a_sentence(lab):
    explorer = show(
        lab,
        """from ricker_kit.widgets import Button, Explorer, Toggle
presses = []
controls = {"broken": Toggle("Break it"), "more": Button("More", lambda broken: presses.append(1))}
update = lambda broken: f"<b>{len(presses) // (not broken)}</b> presses"
Explorer(plots.figure("x", "y")[0], update, controls, caption="A counter.", alt="Empty axes.")""",
    )
    explorer.get_by_role("button", name="More").evaluate("button => { for (let k = 0; k < 7; k++) button.click(); }")
    assert settled(explorer) == "<b>7</b> presses"
    explorer.get_by_label("Break it").press("Space")
    assert settled(explorer).startswith("This could not be drawn")
    explorer.get_by_label("Break it").press("Space")
    assert settled(explorer) == "<b>7</b> presses" and not lab.errors()


@pytest.mark.parametrize("unit", UNITS)
def test_the_lesson_runs_and_its_explorers_move(lab, unit):
    notebook = nbformat.read(ROOT / "notebooks" / f"{unit}.ipynb", 4)
    lab.show([cell.source for cell in notebook.cells if cell.cell_type == "code"])
    assert not lab.errors()
    found = lab.page.locator(".ricker-explorer").all()
    assert found
    for explorer in found:
        before, moved = drawn(explorer), False
        controls = explorer.locator("input[type=range], input[type=checkbox], select, button")
        for control, kind in zip(controls.all(), controls.evaluate_all("all => all.map((c) => c.type)"), strict=True):
            for key in {"range": ["Home", "End"], "select-one": ["End"]}.get(kind, ["Space"]):
                control.press(key)
                assert "could not be drawn" not in settled(explorer)
                moved = moved or drawn(explorer) != before
        assert moved, explorer.get_attribute("aria-label")
    for image in lab.page.locator(".jp-OutputArea img").all():
        assert len((image.get_attribute("alt") or "").split()) >= 5


def test_a_students_own_explorer_follows_its_slider_and_the_diagram(lab):
    cells = nbformat.read(ROOT / "notebooks" / "05_simulation.ipynb", 4).cells
    lab.show([c.source for c in cells if c.cell_type == "code" and re.search(r"ipywidgets|diagram =", c.source)])
    own = lab.page.locator(".widget-interact")
    expect(own.locator("figcaption")).to_have_text("The orbit for r = 2.30.")
    lab.page.get_by_role("slider", name="dashed line").press("End")
    expect(own.locator("figcaption")).to_have_text("The orbit for r = 4.00.")
    own.get_by_role("slider").first.press("ArrowLeft")
    expect(own.locator("figcaption")).to_have_text("The orbit for r = 3.99.")


def test_all_is_accessible_in_both_themes_at_768_pixels(lab):
    figure = "fig, ax = plots.figure('x', 'y')\nplots.show(fig, caption='Nothing yet.', alt='Empty axes.')"
    answers = ["...", "'e^(r(1 - N/P))'", "'(1 - rN/P) e^(r(1 - N/P))'"]
    feedback = [*(f"check('umap-3', {answer})" for answer in answers), "hint('umap-3')"]
    lab.show([IMPORT + figure, *feedback, *(f"explorers.{name}()" for name in explorers.__all__)])
    assert not lab.errors()
    assert lab.page.locator(".ricker-feedback").count() == len(feedback) + 1  # the hint repeats the last check
    # axe-core judges contrast only for what is in sight. JupyterLab's body has no height, so that would be nothing.
    lab.page.evaluate("document.body.style.height = '100vh'")
    usual = lab.page.viewport_size
    try:
        for theme in "JupyterLab Dark", "JupyterLab Light":
            lab.page.set_viewport_size({"width": 768, "height": 400})  # a change of theme paints it many times
            lab.theme(theme)
            lab.page.set_viewport_size({"width": 768, "height": 1000 * (2 + len(explorers.__all__))})
            assert serious_faults(lab.page, OURS) == [], theme
            for picture in ".ricker-figure img", ".ricker-picture":
                assert (photograph(lab.page.locator(picture).first)[3, 3] == (17 if "Dark" in theme else 255)).all()
        overflowing = (
            "all => all.filter((e) => e.scrollWidth > e.clientWidth + 1 || e.getBoundingClientRect().right > 768)"
        )
        assert lab.page.locator(OURS).evaluate_all(overflowing + ".map((e) => e.innerText)") == []
        lab.page.locator(".ricker-words").last.evaluate("words => words.style.color = '#eee'")
        assert [fault[0] for fault in serious_faults(lab.page, OURS)] == ["color-contrast"]  # so axe-core was looking
    finally:
        lab.page.set_viewport_size(usual)


@pytest.mark.parametrize("link", ["link", "jslink"])
def test_an_ordinary_slider_moves_an_explorer_and_follows_it(lab, link):
    explorer = show(
        lab,
        f"""import ipywidgets
ours, theirs = explorers.cobweb().widget, ipywidgets.FloatSlider(1.8, min=0.1, max=3.5, step=0.01)
ipywidgets.{link}((theirs, "value"), (ours, "r"))
display(ipywidgets.VBox([theirs, ours]))""",
    )
    settled(explorer)
    ours, theirs = explorer.get_by_role("slider").first, lab.page.locator(".widget-slider")
    readout = theirs.locator(".widget-readout")
    watch = (
        "e => { window.seen = []; new MutationObserver(() => seen.push(+e.innerText)).observe(e, { childList: true }) }"
    )
    for dragged, start, end in (theirs.locator(".noUi-target"), 0.5, 0.9), (ours, 0.9, 0.2):
        readout.evaluate(watch)
        drag(lab.page, dragged, (start, 0.5), (end, 0.5), steps=30)
        r = float(ours.input_value() if dragged is ours else readout.inner_text())
        expect(explorer.get_by_role("status")).to_contain_text(f"At r = {r:g} ")
        expect(readout).to_have_text(f"{r:.2f}")
        expect(ours).to_have_value(f"{r:g}")
        seen = lab.page.evaluate("seen")
        assert r == pytest.approx(0.1 + 3.4 * end, abs=0.15) and seen == sorted(seen, reverse=end < start)


def test_a_reopened_notebook_shows_the_picture_as_it_was_left(lab):
    explorer = show(lab, "explorers.cobweb()")
    expect(lab.page.locator(".ricker-figure")).to_be_hidden()
    explorer.get_by_role("slider").first.press("End")
    lab.page.wait_for_function("panel.content.model.cells.get(0).outputs.get(0).data['text/plain'].includes('chaos')")
    path = lab.page.evaluate("panel.context.save().then(() => panel.context.path)")
    lab.reopen(path)
    picture = lab.page.get_by_role("img", name="Left: a path")
    expect(lab.page.get_by_text("model not found")).to_be_attached()
    expect(lab.page.get_by_text("model not found")).to_be_hidden()
    expect(lab.page.locator(".ricker-figure")).to_contain_text("chaos. (A still picture: run the cell")
    expected = explorers.cobweb().set(r=3.5)
    assert svg_of({"text/html": picture.get_attribute("src")}) == svg_of(expected.as_still()[0])
    assert unlikeness(photograph(picture), by_agg(expected.figure)) < 60


MINE = """
def mine(n):
    fig, ax = plots.figure("x", "y", height=1.5)
    plots.show(fig, caption=f"Number {n}.", alt="Empty axes.")
_ = ipywidgets.interact(mine, n=(1, 9))"""


def test_boxes_and_interact_reopen_as_their_last_pictures(lab):
    both = "ipywidgets.HBox([explorers.newton().widget, ipywidgets.VBox([explorers.cobweb().widget])])"
    others = "_ = ipywidgets.interact(lambda n: print(n), n=3)", "ipywidgets.VBox([ipywidgets.Label('Plain')])"
    lab.show([IMPORT + "import ipywidgets\nfrom ricker_edu import plots\n" + both, MINE, *others])
    boxed, interact, words, plain = lab.page.locator(".jp-CodeCell .jp-Cell-outputArea").all()
    boxed.get_by_role("slider", name="Growth rate r").press("End")
    interact.get_by_role("slider").press("End")
    expect(interact.locator(".ricker-saved")).to_contain_text("Number 9.")
    expect(boxed.locator(".ricker-saved").last).to_contain_text("chaos")
    expect(plain.get_by_text("Plain")).to_be_visible()
    expect(lab.page.locator(".ricker-saved:visible")).to_have_count(0)

    lab.reopen(lab.page.evaluate("panel.context.save().then(() => panel.context.path)"))
    expect(lab.page.get_by_text("model not found")).to_have_count(4)
    for area, pictures, said in (boxed, 2, "chaos"), (interact, 1, "Number 9."), (words, 0, "Run the cell"):
        expect(area.locator("img:visible")).to_have_count(pictures)
        assert said in area.inner_text() and "model not found" not in area.inner_text()


def test_two_views_keep_in_step_and_a_lost_kernel_is_explained(lab):
    lab.show([IMPORT + "explorer = explorers.cobweb()\nexplorer", "explorer"])
    one, other = lab.page.locator(".ricker-explorer").all()
    one.get_by_role("slider").first.press("End")
    expect(other.get_by_role("status")).to_contain_text("chaos")
    assert settled(one) == settled(other) and drawn(one) == drawn(other)
    lab.page.evaluate("panel.sessionContext.restartKernel()")
    one.get_by_role("slider").first.press("Home")
    expect(one.get_by_role("status")).to_contain_text("run this cell again")


def test_a_student_answers_an_exercise_and_reads_the_feedback(lab):
    notebook = nbformat.read(ROOT / "exercises" / "02_properties.ipynb", 4)
    lab.open(notebook)
    assert not lab.errors()
    checking = next(k for k, cell in enumerate(notebook.cells) if 'check("umap-3"' in cell.source)
    cells = lab.page.locator(".jp-Notebook .jp-Cell")
    feedback = cells.nth(checking).locator(".ricker-feedback").first
    expect(feedback).to_contain_text(re.compile("not answered yet", re.IGNORECASE))

    for formula, verdict in ("e^(r(1 - N/P))", "Not yet"), ("(1 - rN/P) e^(r(1 - N/P))", "Correct"):
        cells.nth(checking).locator(".cm-content").click()
        lab.page.keyboard.press("ControlOrMeta+a")
        lab.page.keyboard.insert_text(notebook.cells[checking].source.replace("...", formula))
        lab.page.keyboard.press("Shift+Enter")
        expect(feedback).to_contain_text(verdict)
        expect(feedback.locator("mjx-container, math").first).to_be_visible()


def test_an_untrusted_notebook_shows_its_pictures_with_alt_text(lab):
    notebook = nbformat.read(ROOT / "notebooks" / "00_start_here.ipynb", 4)
    saved = [out for cell in notebook.cells for out in cell.get("outputs", []) if "image/png" in out.get("data", {})]
    lab.open(notebook, run=False)
    images = lab.page.locator(".jp-OutputArea img")
    expect(images).to_have_count(len(saved))
    assert saved and not lab.page.evaluate("panel.content.model.cells.get(0).trusted")
    for image, output in zip(images.all(), saved, strict=True):
        expect(image).to_have_attribute("alt", output.metadata["image/png"]["alt"])
        expect(image).not_to_have_js_property("naturalWidth", 0)
