"""The report, the feedback pages and the marking page."""

import csv
import html
import shutil
from contextlib import contextmanager

import classwork as work
import pytest
from canvas_class import CANVAS, FORMULA, GOOD, POOR, RUDE
from classwork import FULL, NUMBER, WRITTEN

from ricker_kit.course.outline import rubric
from ricker_kit.typeset import typeset

DONE = work.completed()


def test_the_report_counts_passes_and_slips(graded):
    rows = html.unescape((graded / "out" / "report.html").read_text(encoding="utf-8")).split("<tr>")
    (row,) = (row for row in rows if f">{NUMBER.id}<" in row)
    assert "25%" in row and "(1 of 4)" in row and "3 ×" in row
    assert NUMBER.slips[0].message.partition("`")[0] in row


def test_students_text_stays_text(graded, regrade, tmp_path):
    pages = [path.read_text(encoding="utf-8") for path in (graded / "out").rglob("*.html")]
    assert sum("&lt;script&gt;window.hacked" in page for page in pages) >= 2
    assert not any("<script>" in page or "<img" in page for page in pages)
    regrade(files={f"{FORMULA}.ipynb": RUDE, "@x.ipynb": GOOD, "-1+1.ipynb": GOOD, "a;=1+1.ipynb": GOOD})
    for name in ("grades.csv", "canvas.csv", "marks.csv"):
        lines = (tmp_path / "out" / name).read_text(encoding="utf-8-sig").splitlines()
        cells = [cell for separator in ",;" for row in csv.reader(lines, delimiter=separator) for cell in row]
        assert f"'{FORMULA}" in cells
        assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))], name


def test_text_added_elsewhere_is_offered_for_a_blank_answer(regrade, tmp_path):
    files = {"a_1_1_x.ipynb": [*DONE, work.text("Crowding <b>")], "b_2_2_x.ipynb": [*GOOD, work.text("Thanks!")]}
    rows = regrade(files=files | {"c_3_3_x.ipynb": DONE})
    assert [rows[key]["unmarked"] for key in "123"] == ["1", "1", "0"]
    shown = (tmp_path / "out" / "written.html").read_text(encoding="utf-8")
    assert shown.count("elsewhere in the notebook") == 1 and "Crowding &lt;b&gt;" in shown and "Thanks!" not in shown
    assert "No answer from: c." in shown and "Not marked yet" in work.page(tmp_path / "out", "a")


def test_an_edited_grades_file_is_kept(regrade, tmp_path, capsys):
    edited = (tmp_path / "out" / "grades.csv").read_bytes().replace(b"studente,,0", b"studente,,7")
    (tmp_path / "out" / "grades.csv").write_bytes(edited)
    regrade()
    regrade()
    assert [path.read_bytes() for path in (tmp_path / "out").glob("*edited*")] == [edited]
    assert "grades.edited-1.csv" in capsys.readouterr().out


@contextmanager
def browser_page():
    """Not a fixture: Playwright keeps an event loop running in this thread, and grading needs to start its own."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if chromium is None:
        pytest.skip("needs Chromium")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu", "--disable-quic"])
        yield browser.new_page(viewport={"width": 768, "height": 900})


@pytest.mark.slow
def test_the_pages_are_accessible_and_run_no_student_script(graded):
    axe = pytest.importorskip("axe_playwright_python.sync_playwright").Axe()
    with browser_page() as page:
        for name in ("report.html", "written.html", "feedback/studenta-104.html"):
            for scheme in ("light", "dark"):
                page.emulate_media(color_scheme=scheme)
                page.goto((graded / "out" / name).as_uri())
                assert [found["id"] for found in axe.run(page).response["violations"]] == [], (name, scheme)
                assert page.evaluate("[window.hacked, document.documentElement.scrollWidth <= 768]") == [None, True]


@pytest.mark.slow
def test_marks_can_be_entered_on_the_page(regrade, tmp_path):
    out = tmp_path / "out"
    with browser_page() as page:
        page.goto((out / "written.html").as_uri())
        box = page.get_by_role("group", name="studenta (101)")
        box.get_by_role("spinbutton").fill("1.5")
        box.get_by_label("Comment").fill('- "Good", but short')
        with page.expect_download() as download:
            page.get_by_role("button", name="Save marks").click()
        download.value.save_as(tmp_path / "saved.csv")
    work.enter(out, "studentb", WRITTEN, mark="1")
    rows = regrade("--marks", tmp_path / "saved.csv")
    assert (rows["101"]["score"], rows["101"]["unmarked"], rows["102"]["by_hand"]) == (str(FULL + 1.5), "0", "1")
    assert '</strong> - "Good", but short' in html.unescape((out / "feedback" / "studenta-101.html").read_text("utf-8"))
    (out / "marks.csv").write_bytes((out / "marks.csv").read_bytes().replace(b",1.5,", b",2,"))
    assert regrade("--marks", tmp_path / "saved.csv")["101"]["by_hand"] == "2"  # the old file undoes nothing


@pytest.mark.slow
def test_the_page_changes_and_confirms_marks(regrade, tmp_path, capsys):
    work.enter(tmp_path / "out", "studentb", WRITTEN, mark="1")
    work.enter(tmp_path / "out", "studentc", WRITTEN, mark="1.125", comment="=so, so")
    files = CANVAS | {"studentb_102_9999_work.ipynb": work.with_essay(POOR, "New thoughts.")}
    assert "changed since" in regrade(files=files)["102"]["notes"]
    with browser_page() as page:
        page.goto((tmp_path / "out" / "written.html").as_uri())
        page.get_by_role("group", name="studentc").get_by_role("spinbutton").fill("2")
        page.get_by_role("group", name="studentc").get_by_label("Comment").fill("Good")
        with page.expect_download() as download:
            page.get_by_role("button", name="Save marks").click()
        download.value.save_as(tmp_path / "saved.csv")
    rows = regrade("--marks", tmp_path / "saved.csv", files=files)
    assert (rows["102"]["by_hand"], rows["102"]["notes"], rows["103"]["by_hand"]) == ("1", "", "2")
    assert capsys.readouterr().out.count("has been replaced") == 2


@pytest.mark.slow
def test_the_rubric_is_ticked_with_the_names_hidden(regrade, tmp_path):
    out, points = tmp_path / "out", rubric(work.UNIT, WRITTEN)
    with browser_page() as page:
        page.goto((out / "written.html").as_uri())
        box = page.locator(".box", has_text="Crowding lowers")
        page.get_by_label("Hide the students' names").check()
        assert "studenta" not in page.inner_text("main") + page.locator("main").aria_snapshot()
        for tick in (0, 2):
            box.get_by_role("checkbox").nth(tick).check()
        with page.expect_download() as download:
            page.get_by_role("button", name="Save marks").click()
        download.value.save_as(tmp_path / "saved.csv")
    assert regrade("--marks", tmp_path / "saved.csv")["101"]["by_hand"] == "1.33"
    assert regrade()["101"]["by_hand"] == "1.33" and (out / "written.html").read_text("utf-8").count(" checked>") == 2
    shown = (out / "feedback" / "studenta-101.html").read_text("utf-8")
    assert f"Not met: {typeset(points[1], True)}" in shown and shown.count("✓ Met") == 2
