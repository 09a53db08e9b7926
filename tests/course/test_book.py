"""The book, built as `python run.py book` builds it, and read in a browser."""

import runpy
import shutil
import subprocess
import sys
from urllib.parse import unquote, urlsplit

import book_reader
import nbformat
import pytest
from bs4 import BeautifulSoup
from chromium import COLOUR_RULES, find_browser, running_browser, serious_faults
from places import ROOT
from playwright.sync_api import expect

import ricker_edu
from ricker_kit.course import colab
from ricker_kit.course.address import repository

pytestmark = pytest.mark.slow

BUILD = runpy.run_path(str(ROOT / "run.py"))["TASKS"]["book"][2]
NOTEBOOKS = [path.relative_to(ROOT) for name in ("notebooks", "exercises") for path in ROOT.glob(f"{name}/*.ipynb")]
PAGES = sorted(
    path.with_suffix(".html").as_posix()
    for path in [*NOTEBOOKS, *(p.relative_to(ROOT) for p in ROOT.glob("docs/*.md"))]
)
PHONE = {"width": 390, "height": 844}
LESSONS = sorted(path.stem for path in ROOT.glob("notebooks/[0-9]*.ipynb"))
TYPESET = "MathJax.startup.promise.then(() => document.fonts.ready).then(() => null)"
# Markdown or LaTeX that is left in the prose, once code and typeset formulas are taken out.
RAW_MARKUP = r"""() => {
    const copy = document.querySelector('.bd-article').cloneNode(true);
    copy.querySelectorAll('pre, code, mjx-container').forEach((node) => node.remove());
    const raw = copy.textContent.match(/.{0,30}(\$[^\s\d]|\\[a-zA-Z(\[]|\*\*|`|\]\(|<\/?[a-z]+>|\|-{3}|^#+ ).{0,30}/gm);
    const broken = [...document.querySelectorAll('mjx-merror, mjx-assistive-mml [mathcolor=red]')];
    return [...(raw ?? []), ...broken.map((node) => node.textContent)];
}"""


def build(source, output):
    arguments = [word.replace("_build", str(output)) for word in BUILD]
    done = subprocess.run([sys.executable, *arguments, "-q"], cwd=source, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stderr
    return output / "html"


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    return build(ROOT, tmp_path_factory.mktemp("book"))


@pytest.fixture(scope="module")
def pages(book):
    paths = [book / name for name in (*PAGES, "index.html", "search.html")]
    return {path: BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser") for path in paths}


@pytest.fixture(scope="module")
def window():
    """A narrow window with no network. It is kept open, since a new one compiles all the book's scripts again."""
    if find_browser() is None:
        pytest.skip("needs Chromium or Chrome")
    with running_browser() as browser:
        yield browser.new_page(viewport={"width": 768, "height": 1000}, offline=True, has_touch=True)


@pytest.fixture
def tab(window):
    """A request that fails, as any to another site must, fails the test. So does an error in a script."""
    faults = []
    listeners = {"requestfailed": lambda request: faults.append(request.url), "pageerror": lambda e: faults.append(e)}
    for event, listener in listeners.items():
        window.on(event, listener)
    window.emulate_media(color_scheme="light", media="screen")
    window.set_viewport_size({"width": 768, "height": 1000})
    yield window
    window.unroute_all()
    for event, listener in listeners.items():
        window.remove_listener(event, listener)
    window.goto("about:blank")  # or a load that is still under way would be cut off in the next test
    assert faults == []


def test_no_internal_link_is_dead(pages):
    ids = {path: {tag["id"] for tag in page.select("[id]")} | {""} for path, page in pages.items()}
    dead = []
    for path, page in pages.items():
        for tag in page.select("[href], [src]"):
            link = urlsplit(tag.get("href") or tag.get("src") or "")
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            if not link.scheme and (not target.is_file() or unquote(link.fragment) not in ids.get(target, {""})):
                dead.append((path.name, link.geturl()))
    assert dead == []


def test_every_page_is_in_the_contents(book, pages):
    links = pages[book / "search.html"].select(".bd-docs-nav a")
    assert {link["href"] for link in links} | {"docs/index.html"} == set(PAGES)


def test_every_saved_picture_is_shown_with_its_alt_text(book, pages):
    total = 0
    for name in NOTEBOOKS:
        outputs = [output for cell in nbformat.read(ROOT / name, 4).cells for output in cell.get("outputs", ())]
        saved = [output.metadata["image/png"]["alt"] for output in outputs if "image/png" in output.get("data", {})]
        assert [image["alt"] for image in pages[book / name.with_suffix(".html")].select(".cell_output img")] == saved
        total += len(saved)
    assert total > 0


def test_the_api_page_has_every_public_name(book, pages):
    listed = {term.text.split("(")[0] for term in pages[book / "docs" / "api.html"].select(".public-names dt")}
    things = {name: getattr(ricker_edu, name) for name in ricker_edu.__all__}
    assert listed == {inner for name, thing in things.items() for inner in getattr(thing, "__all__", [name])}


@pytest.mark.parametrize("name", PAGES)
def test_a_page_reads_well_offline(name, book, tab):
    tab.goto((book / name).as_uri())
    tab.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    tab.evaluate(TYPESET)
    assert tab.evaluate(RAW_MARKUP) == []
    assert tab.evaluate("document.documentElement.scrollWidth") <= 768
    tab.add_style_tag(content="* { transition: none !important; animation: none !important }")  # folded code fades in
    # The colours are all that a change of theme can spoil.
    for theme, rules in (("light", None), ("dark", COLOUR_RULES)):
        tab.emulate_media(color_scheme=theme)
        tab.wait_for_selector(f"html[data-theme={theme}]")
        assert serious_faults(tab, only=rules) == [], theme
    tab.set_viewport_size(PHONE)
    assert tab.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def players(tab, book, lesson, kind):
    """Open a lesson at a phone's width. Returns its explorers or its questions."""
    tab.set_viewport_size(PHONE)
    tab.goto((book / "notebooks" / f"{lesson}.html").as_uri())
    tab.evaluate(TYPESET)
    return tab.locator(f".moving:has(.ricker-{kind})")


@pytest.mark.parametrize("lesson", LESSONS)
def test_every_explorer_and_question_does_as_python_does(lesson, book, tab, monkeypatch, tmp_path):
    monkeypatch.setenv("RICKER_EDU_CACHE", str(tmp_path))
    explorers, asks = book_reader.live_cells(ROOT / "notebooks" / f"{lesson}.ipynb")
    shown = players(tab, book, lesson, "explorer")
    assert shown.count() == len(explorers) > 0 and tab.locator(".moving").count() == len(explorers) + len(asks)
    for player, make in zip(shown.all(), explorers, strict=True):
        book_reader.compare_explorer(player, make)
    for k, ask in enumerate(asks):
        book_reader.compare_question(tab.locator(".moving:has(.ricker-panel)").nth(k), ask)
    assert tab.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert tab.evaluate("performance.getEntriesByType('resource').every(({ name }) => /^(file|data):/.test(name))")
    if lesson in ("01_derivation", "04_chaos"):  # between them, every kind of reply
        tab.add_style_tag(content="* { transition: none !important }")
        for theme in "light", "dark":
            tab.emulate_media(color_scheme=theme)
            tab.wait_for_selector(f"html[data-theme={theme}]")
            assert serious_faults(tab, ".moving") == [], theme


def test_frames_load_only_near_the_view_and_move_nothing(book, tab):
    asked = []
    tab.route("**/frames/*", lambda route: asked.append(route))  # held back, as by a slow network
    player = players(tab, book, "04_chaos", "explorer").first
    mine = player.evaluate("(home) => JSON.parse(home.dataset.opening).file.slice(2)")
    tab.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    assert asked == []
    with tab.expect_request(f"**{mine}"):
        book_reader.scroll_to(player)
    assert len(asked) <= 3 < tab.locator(".moving").count()
    expect(player.locator(".stand-in")).to_be_visible()
    player.get_by_role("slider").first.press("End")  # a move made too soon is not lost
    before = [player.locator(part).bounding_box() for part in (".ricker-controls", ".ricker-stage")]
    for route in asked:
        route.continue_()
    expect(player.get_by_role("status")).to_contain_text("At r = 3.5 ")
    assert [player.locator(part).bounding_box() for part in (".ricker-controls", ".ricker-stage")] == before
    assert player.locator(".stand-in").count() == 0


def test_a_typed_number_goes_to_the_nearest_recorded_one(book, tab):
    player = book_reader.loaded(players(tab, book, "04_chaos", "explorer").first)
    (box := player.get_by_role("spinbutton").first).fill("2.5371")
    box.press("Enter")
    assert box.input_value() == "2.54" and "At r = 2.54 " in player.get_by_role("status").inner_text()


def test_the_still_comes_back_if_the_frames_are_damaged(book, tab):
    tab.route("**/frames/*", lambda route: route.fulfill(body="", content_type="text/javascript"))
    cell = players(tab, book, "04_chaos", "explorer").first.locator("..").element_handle()
    cell.scroll_into_view_if_needed()
    cell.wait_for_selector("text=The controls could not be loaded")
    assert cell.query_selector(".ricker-figure img").is_visible() and not cell.query_selector("input")


def test_stills_and_fold_outs_remain_in_print_and_with_no_scripts(book, tab):
    players(tab, book, "04_chaos", "explorer")
    stills = ".ricker-ask:visible, .ricker-figure:visible:has-text('(A still picture.)')"
    assert tab.locator(stills).count() == 0
    tab.emulate_media(media="print")
    with tab.context.browser.new_page(java_script_enabled=False, offline=True) as plain:
        plain.goto(tab.url)
        for page in tab, plain:
            assert page.locator(stills).count() == page.locator(".moving").count() > 2
            assert page.locator(".moving:visible").count() == 0 and "run the cell in Jupyter" not in page.content()


def test_a_fault_is_found_among_text_that_passes(tab):
    tab.goto("about:blank")
    tab.set_content(
        '<html lang="en"><title>Faults</title><div><p>Clear</p></div><div><p>Clear</p></div><img src="data:,">'
        '<div><p style="color: #eee">Pale</p></div><div style="background: #111"><p>Dark on dark</p></div>'
    )
    assert [fault[0] for fault in serious_faults(tab)] == ["color-contrast", "color-contrast", "image-alt"]


def test_the_contents_open_in_a_narrow_window(book, tab):
    tab.goto((book / "index.html").as_uri())
    tab.click(".bd-header-article .primary-toggle")
    tab.click(".bd-docs-nav a[href$='notebooks/02_properties.html']")
    tab.wait_for_url("**/notebooks/02_properties.html")
    tab.evaluate(TYPESET)  # or else leaving the page would cut off its fonts


def test_search_finds_a_lesson(book, tab):
    # Search fetches its excerpts, which a page opened as a file may not do. So the files are given an address.
    tab.route("http://127.0.0.1/**", lambda route: route.fulfill(path=book / urlsplit(route.request.url).path[1:]))
    tab.goto("http://127.0.0.1/search.html?q=escapement")
    tab.wait_for_selector("#search-results a[href*='notebooks/02_properties.html']")
    tab.wait_for_load_state("networkidle")


def test_an_address_gives_binder_links_and_fold_outs_hold_markdown(tmp_path):
    source = tmp_path / "source"
    shutil.copytree(ROOT / "docs", source / "docs", ignore=shutil.ignore_patterns("*.md"))
    (source / "docs" / "index.md").write_text("# Book\n\n```{toctree}\n../notebooks/a\n```\n", encoding="utf-8")
    address = '[tool.ricker-edu]\nrepository = "https://github.com/owner/name"\n'
    (source / "pyproject.toml").write_text(address, encoding="utf-8")
    (source / "notebooks").mkdir()
    cell = nbformat.v4.new_markdown_cell("# A\n\n<details><summary>Why $r$?</summary>\n\n**Because.**\n\n</details>")
    colab.add_cells(notebook := nbformat.v4.new_notebook(cells=[cell]), "notebooks", "a", repository(source))
    nbformat.write(notebook, source / "notebooks" / "a.ipynb")
    page = BeautifulSoup((build(source, tmp_path) / "notebooks" / "a.html").read_text("utf-8"), "html.parser")
    links = {link["href"] for link in page.select("a[href]")}
    assert "https://mybinder.org/v2/gh/owner/name/HEAD?urlpath=lab/tree/notebooks/a.ipynb" in links
    assert "https://colab.research.google.com/github/owner/name/blob/main/notebooks/a.ipynb" in links
    assert "https://github.com/owner/name" in links and "google.colab" not in page.text
    assert page.select_one("summary .math").text == r"\(r\)" and page.select_one("details strong").text == "Because."
