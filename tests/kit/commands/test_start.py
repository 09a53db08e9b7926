import json
import os
import re
import subprocess
import sys
import time
import urllib.request
from contextlib import suppress
from pathlib import Path

import nbformat
import psutil
import pytest
from nbformat.sign import NotebookNotary
from ports import reserved_port

from ricker_edu.cli import main
from ricker_kit.commands import start
from ricker_kit.course import workfolder
from ricker_kit.course.files import course_root

LESSON, SHEET, SOLUTION = "notebooks/00_a.ipynb", "exercises/00_a.ipynb", "solutions/00_a.ipynb"


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(text)]), path)


def read(path):
    return nbformat.read(path, as_version=4).cells[0].source


@pytest.fixture(autouse=True)
def private_jupyter(tmp_path, monkeypatch):
    for name in ("JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(name, str(tmp_path / name))


@pytest.fixture
def course(tmp_path, monkeypatch):
    for name in (LESSON, SHEET, SOLUTION):
        write(tmp_path / "course" / name, "first")
    monkeypatch.setattr(start, "course_root", lambda: tmp_path / "course")
    return tmp_path / "course"


@pytest.fixture
def work(course, tmp_path):
    assert copy(tmp_path / "étude 1") == 0
    return tmp_path / "étude 1"


def copy(folder, *options):
    return main(["start", str(folder), "--no-launch", *options])


def test_solutions_come_only_on_request(work):
    assert read(work / LESSON) == read(work / SHEET) == "first" and not (work / "solutions").exists()
    copy(work, "--solutions")
    assert read(work / SOLUTION) == "first"


def test_an_upgrade_refreshes_what_is_untouched_and_keeps_the_rest(course, work, capsys):
    write(work / SHEET, "my answer")
    copy(work)
    assert f"Kept your {SHEET}\n" in capsys.readouterr().out
    for name in (LESSON, SHEET):
        write(course / name, "second")
    for _ in range(2):
        copy(work)
        assert f"Kept your {SHEET} (the course has a newer one)" in capsys.readouterr().out
        assert (read(work / LESSON), read(work / SHEET)) == ("second", "my answer")
    (work / SHEET).rename(work / "mine.ipynb")
    copy(work)
    assert (read(work / SHEET), read(work / "mine.ipynb")) == ("second", "my answer")


@pytest.mark.parametrize("damage", [b"", b"[]", b"\xff", b'{"version": 1, "files": 3}'])
def test_a_damaged_record_loses_nothing(course, work, damage):
    (work / workfolder.RECORD).write_bytes(damage)
    write(work / SHEET, "my answer")
    assert copy(work) == 0 and read(work / SHEET) == "my answer"
    write(course / LESSON, "second")
    assert copy(work) == 0 and read(work / LESSON) == "second"


def test_a_version_1_record_is_read_and_a_later_one_refused(course, work, capsys):
    (work / LESSON).write_bytes(b"abc")
    files = {LESSON: "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"}
    (work / ".ricker-edu.json").write_text(json.dumps({"version": 2, "files": files}), encoding="utf-8")
    assert copy(work) == 1 and "later ricker-edu" in capsys.readouterr().err
    (work / ".ricker-edu.json").write_text(json.dumps({"version": 1, "files": files}), encoding="utf-8")
    assert copy(work) == 0 and read(work / LESSON) == "first"


def test_a_full_disk_leaves_no_half_notebook(course, work, monkeypatch, capsys):
    def fill(descriptor):
        os.ftruncate(descriptor, 1)
        raise OSError("No space left on device")

    write(course / LESSON, "second")
    monkeypatch.setattr(os, "fsync", fill)
    assert copy(work) == 1 and "No space" in capsys.readouterr().err
    assert [read(path) for path in (work / "notebooks").iterdir()] == ["first"]


def test_bad_requests_are_explained(course, tmp_path, capsys):
    assert copy(course / LESSON) == 1 and "is a file" in capsys.readouterr().err
    (course / SOLUTION).unlink()
    assert copy(tmp_path / "new", "--solutions") == 1 and "has no solutions" in capsys.readouterr().err
    assert not (tmp_path / "new").exists()


def test_our_notebooks_are_trusted_and_altered_ones_are_not(work):
    write(work / SHEET, "from a stranger")
    copy(work)
    notary = NotebookNotary()
    trusted = [notary.check_signature(nbformat.read(work / name, as_version=4)) for name in (LESSON, SHEET)]
    notary.store.close()
    assert trusted == [True, False]


def test_git_ignores_the_default_folder():
    folder = workfolder.default_folder()
    assert folder.parent == course_root()
    assert f"/{folder.name}/" in (course_root() / ".gitignore").read_text(encoding="utf-8").split()


def test_no_link_is_dead_in_a_work_folder(tmp_path):
    copy(tmp_path / "work")
    links = [
        (path, link)
        for path in (tmp_path / "work").glob("*/*.ipynb")
        for cell in nbformat.read(path, as_version=4).cells
        if cell.cell_type == "markdown"
        for link in re.findall(r"\]\(([\w./-]+\.[a-z]+)[)#]", cell.source)
    ]
    assert links and [(path.name, link) for path, link in links if not (path.parent / link).exists()] == []


def test_jupyterlab_does_not_look_for_updates():
    from jupyterlab import NeverCheckForUpdate
    from jupyterlab.labapp import LabApp

    app = LabApp()
    app.parse_command_line(start.OFFLINE)
    assert app.check_for_updates_class is NeverCheckForUpdate


@pytest.mark.slow
def test_jupyterlab_opens_on_the_first_lesson_and_asks_nothing_of_the_internet(tmp_path):
    port = reserved_port()
    config = Path(os.environ["JUPYTER_CONFIG_DIR"], "jupyter_server_config.json")
    config.parent.mkdir()
    settings = {"ServerApp": {"ip": "127.0.0.1", "port": port, "open_browser": False}}
    config.write_text(json.dumps(settings | {"IdentityProvider": {"token": "secret"}}), encoding="utf-8")
    server = psutil.Popen([sys.executable, "-m", "ricker_edu", "start", tmp_path / "work"], stdout=subprocess.DEVNULL)

    def get(path):
        request = urllib.request.Request(f"http://127.0.0.1:{port}{path}", headers={"Authorization": "token secret"})
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=60) as reply:
            return reply.url, reply.read().decode()

    try:
        deadline = time.monotonic() + 120
        while server.poll() is None and time.monotonic() < deadline:
            with suppress(OSError):
                get("/api")
                break
            time.sleep(0.2)
        url, page = get("/")
        assert "/lab/tree/notebooks/00_start_here.ipynb" in url
        page_config = json.loads(re.search(r'id="jupyter-config-data"[^>]*>(.*?)</script>', page, re.DOTALL)[1])
        assert page_config["news"] == {"disabled": True} and not page_config["extensionManager"]["can_install"]
        assert "@jupyterlab/apputils-extension:announcements" in page_config["disabledExtensions"]
        cells = json.loads(get("/api/contents/notebooks/00_start_here.ipynb")[1])["content"]["cells"]
        assert {cell["metadata"]["trusted"] for cell in cells if cell["cell_type"] == "code"} == {True}
    finally:
        for process in [*server.children(recursive=True), server]:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        server.wait()
