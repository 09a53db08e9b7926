"""The course as a student meets it. These tests share one JupyterLab, and most share a kernel."""

import re
from xml.etree import ElementTree

import nbformat
import pytest
from chromium import find_browser, serious_faults
from drawings import by_agg, photograph, svg_of, unlikeness
from places import ROOT
from playwright.sync_api import expect
from real_lab import PATIENCE, running_lab

from ricker_edu import explorers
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
    markup = explorer.locator(".ricker-picture svg").evaluate("svg => [...svg.children].map((part) => part.innerHTML)")
    return canonical(markup)


def canonical(parts):
    return [ElementTree.canonicalize(f"<g>{part}</g>") for part in parts]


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
    explorer.get_by_role("slider").press("End")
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
