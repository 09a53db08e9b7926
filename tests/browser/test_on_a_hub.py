"""From the link that `assign` prints to a checked answer, on a real JupyterHub that has the full course installed."""

import re
from urllib.parse import parse_qs, urlsplit

import pytest
from chromium import running_browser
from course_copy import Copy
from playwright.sync_api import expect
from real_hub import Hub, git, missing, serving_git
from real_lab import PATIENCE

pytestmark = [pytest.mark.slow, pytest.mark.unix, pytest.mark.skipif(bool(missing()), reason=f"needs {missing()}")]
expect.set_options(timeout=PATIENCE * 1000)

CHECKS, SHEET = "exercises/source/02_properties.py", "exercises/02_properties.ipynb"
RIGHT, MISPRINT = 'Formula("-e^(r - 2)", RICKER)', 'Formula("-e^(r - 3)", RICKER)'
WORK = 'umap_3b = "-exp(r - 2)"  # my own work'


class Student:
    def __init__(self, browser):
        self.page = browser.new_page(viewport={"width": 1100, "height": 1000})
        self.page.set_default_timeout(PATIENCE * 1000)

    def follow(self, link, password=None):
        self.page.goto(link)
        if password:
            self.page.get_by_label("Username").fill("student")
            self.page.get_by_label("Password").fill(password)
            self.page.get_by_label("Password").press("Enter")
        self.page.wait_for_url(re.compile("/user/student/lab"))
        self.page.add_style_tag(content="*, ::before, ::after { animation: none !important }")
        # JupyterLab first restores the tabs of the last visit, and only then brings the link's lesson to the front.
        self.page.wait_for_selector("#filebrowser:not(.jp-mod-restoring)", state="attached")
        lesson = parse_qs(urlsplit(link).query)["urlpath"][0].removeprefix("lab/tree/")
        self.page.wait_for_function("(path) => jupyterapp.shell.currentWidget?.context?.path === path", arg=lesson)
        expect(self.page.get_by_role("heading", name="How many fish can we catch?").first).to_be_visible()

    def check(self, folder, typed=None):
        """Open the sheet, answer, run it in a new kernel, and save. Returns the feedback."""
        page = self.page
        page.evaluate(
            """async (path) => {
                await jupyterapp.restored;
                window.panel = await jupyterapp.commands.execute('docmanager:open', { path });
                await panel.context.ready;
            }""",
            f"{folder}/{SHEET}",
        )
        page.wait_for_function("panel.sessionContext.session?.kernel?.connectionStatus === 'connected'")
        page.evaluate(
            """async (typed) => {
                await panel.sessionContext.session.kernel.info;
                for (const { sharedModel: cell } of typed ? panel.content.model.cells : [])
                    cell.setSource(cell.getSource().replace('umap_3b = "..."', typed));
                jupyterapp.shell.activateById(panel.id);
            }""",
            typed,
        )
        page.wait_for_function("jupyterapp.shell.currentWidget === panel")
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        feedback = page.locator(".jp-NotebookPanel:visible .jp-CodeCell", has_text=WORK).locator(".ricker-feedback")
        said = feedback.first.text_content()  # a cell that is out of view has no inner text
        page.evaluate(
            """async () => {
                await panel.context.save();
                await panel.sessionContext.shutdown();
                panel.dispose();
            }"""
        )
        return said


def test_a_pushed_correction_reaches_a_student_and_their_work_is_kept(tmp_path):
    course, hub, remote = Copy(tmp_path / "course"), Hub(tmp_path / "hub"), tmp_path / "git"

    def push(week):
        git("add", ".", cwd=course.root / week / "set")
        git("commit", "-m", week, cwd=course.root / week / "set")
        git("push", remote / week, "main", cwd=course.root / week / "set")

    def publish(week, address):
        where = ["--out", week, "--repo", f"{address}/{week}", "--hub", hub.url]
        printed = course.run("assign", "--exercises", "umap-3b", "--title", "Set", *where)
        git("init", "--bare", "-b", "main", remote / week, cwd=tmp_path)
        git("init", "-b", "main", cwd=course.root / week / "set")
        push(week)
        return re.search(r"nbgitpuller: +(\S+)", printed)[1]

    with serving_git(remote) as address, hub, running_browser() as browser:
        course.edit(CHECKS, RIGHT, MISPRINT)
        first, student = publish("week1", address), Student(browser)
        student.follow(first, hub.password)
        assert "Not yet" in student.check("week1", WORK)
        assert hub.addresses() == {"127.0.0.1"}

        course.edit(CHECKS, MISPRINT, RIGHT)
        course.edit(CHECKS, "Remember that number", "Now mended. Remember that number")
        course.run("assign", "--update", "--out", "week1")
        push("week1")
        student.follow(first)
        assert re.search("Correct.*Now mended", student.check("week1"), re.S)
        assert "# my own work" in (hub.home / "week1" / SHEET).read_text(encoding="utf-8")

        course.edit(CHECKS, "Now mended", "Set again")
        student.follow(publish("week2", address))
        assert re.search("Correct.*Set again", student.check("week2", WORK), re.S)
        started = hub.processes()
    assert len(started) >= 3 and hub.processes() == []
