"""Work the book's explorers and questions as a reader would, and compare what they show with what Python gives."""

import re

import nbformat
from playwright.sync_api import expect

import ricker_edu
from ricker_kit.judging.asks import Guess, Pick
from ricker_kit.tutor.asking import Shown

# Both sides go through the browser's parser, which writes markup in its own way.
SAME_PARTS = """(sheet, parts) => {
    const [store, layers] = sheet.shadowRoot.children, spare = store.cloneNode();
    const markup = (elements) => [...elements].map((element) => element.innerHTML);
    const wanted = parts.map((part) => ((spare.innerHTML = part), spare.innerHTML)), count = layers.children.length;
    const same = (these, those) => JSON.stringify(these) === JSON.stringify(those);
    const defined = same(markup(store.children).sort(), wanted.slice(count).sort());
    return defined && same(markup(layers.children), wanted.slice(0, count));
}"""
SAME_HTML = (
    "(shown, innerHTML) => Object.assign(document.createElement('div'), { innerHTML }).firstChild.isEqualNode(shown)"
)


def live_cells(lesson):
    """A function that makes each of a lesson's explorers, and its questions. None of the book's own code is used."""
    cells = [cell for cell in nbformat.read(lesson, 4).cells if cell.cell_type == "code"]

    def maker(k):
        *first, last = cells[k].source.splitlines()
        names = {"explorers": ricker_edu.explorers}
        if first or not re.fullmatch(r"explorers\.\w+\((\w+=[\d.]+,? ?)*\)", last):  # it needs the cells before it
            exec("\n".join([*(cell.source for cell in cells[:k]), *first]), names)
        return lambda: eval(last, names)

    makers = [maker(k) for k, cell in enumerate(cells) if "Explorer: " in repr(cell.outputs)]
    return makers, [
        eval(cell.source, {"ask": ricker_edu.ask}).ask for cell in cells if "ricker-ask" in repr(cell.outputs)
    ]


def scroll_to(player):
    player.evaluate("(home) => home.scrollIntoView({ block: 'center', behavior: 'instant' })")


def loaded(player):
    scroll_to(player)
    expect(player).to_have_attribute("data-state", "ready", timeout=20_000)
    return player


def compare_explorer(player, make):
    explorer, picture, status = make(), loaded(player).locator(".ricker-picture"), player.get_by_role("status")
    start, values, presses, seen = explorer.values, {}, [], []

    panels = [ax.bbox.bounds for ax in explorer.figure.axes]

    def compare():
        moved = [ax.bbox.bounds for ax in explorer.figure.axes] != panels  # to make room for wide ticks
        worked = (make() if presses or moved else explorer).set(**start | values)
        for name in presses:
            worked.press(name)
        assert status.text_content() == worked.words
        assert picture.evaluate(SAME_PARTS, worked.frame()["parts"]), (explorer.caption, values)
        seen.append((worked.words, worked.frame()["parts"]))

    def slid(name):
        return float(player.locator(f'[data-control="{name}"] [type=range]').input_value())

    compare()
    still = player.locator("xpath=preceding-sibling::*[1]")
    assert f"{explorer.words} (A still picture.)" in still.text_content()

    names = player.locator("[data-control]").evaluate_all("(all) => all.map((each) => each.dataset.control)")
    described = {control["name"]: control for control in explorer.describe()["controls"]}
    note = player.locator(".needs-notebook").text_content()
    needs = "".join(re.findall(r"(?:need the notebook|Only there) (.*?(?:”|the points))\.", note))
    missing = [c for name, c in described.items() if name not in names and c["kind"] != "hidden"]
    many = sum(c["kind"] == "handle" for c in missing) > 2  # too many to name
    named = [c["label"] for c in missing if not (many and c["kind"] == "handle")]
    assert sorted(re.findall("“(.*?)”", needs)) == sorted(named) and ("drag the points" in needs) == many

    for name in names:
        row, kind, before = player.locator(f'[data-control="{name}"]'), described[name]["kind"], len(seen) - 1
        if kind in ("slider", "hidden"):
            for key in "End", "Home", "PageUp":
                (slider := row.get_by_role("slider")).press(key)
                values[name] = float(slider.input_value())
                compare()
        elif kind in ("choice", "zoom"):
            for index in 0, 2, 1:
                (chosen,) = row.locator("select").select_option(index=index)
                values[name] = explorer.main[name][chosen] if kind == "zoom" else chosen
                if (tie := described[name].get("slider")) in names:
                    values[tie] = slid(tie)
                compare()
        elif kind == "toggle":
            row.tap()
            values[name] = not start[name]
            compare()
        elif kind == "button":
            for _ in range(explorer.main[name]):
                row.press("Enter")
                presses.append(name)
            compare()
            player.get_by_role("button", name="Start again").tap()
            presses.clear()
            compare()
        else:
            tie = described[name]["ties"][0]
            for key in ("End", "Home") if kind == "handle" else ("Rewind", "Step"):
                row.get_by_role("slider").press(key) if kind == "handle" else row.get_by_text(key).tap()
                values[tie] = slid(tie)
                compare()
        assert any(later != seen[before] for later in seen[before:]), f"{name} does nothing"
    assert len(seen) > 1


def compare_question(player, ask):
    def compare(answer):
        reply = player.locator(".ricker-feedback")
        expect(reply).to_be_visible()
        assert reply.evaluate(SAME_HTML, Shown(ask.reply(answer))._repr_html_()), (ask.id, answer)

    buttons = loaded(player).get_by_role("button")
    if isinstance(ask, Pick):
        buttons.first.tap()
        compare("a")
        buttons.nth(1).press("Enter")
        compare("b")
    elif isinstance(ask, Guess):
        (slider := player.get_by_role("slider")).press("PageUp")
        guess = float(slider.input_value())
        slider.press("Enter")
        compare(guess)
        assert guess > ask.slider[0] and slider.count() == 0
    else:
        player.get_by_label("Move line a down").press("Enter")
        buttons.last.tap()
        compare("bacdefgh"[: len(ask.lines)])
