import shutil
import socket
from contextlib import ExitStack

import nbformat
import pytest
from jupyter_client.connect import LocalPortCache
from places import ROOT

from ricker_edu.cli import main
from ricker_kit.course.build import Target


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    for folder in ("notebooks", "exercises", "solutions"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


@pytest.mark.slow
def test_only_what_changed_is_built_and_a_rebuild_gives_the_same_bytes(checkout, capsys):
    assert main(["build", "--check"]) == 0
    edit(checkout / "notebooks/source/00_start_here.md", "Every summer", "Each summer")
    capsys.readouterr()
    assert main(["build", "--check"]) == 1
    assert capsys.readouterr().out == "stale: notebooks/00_start_here.ipynb\n"
    assert main(["build"]) == 0
    assert capsys.readouterr().out == "built: notebooks/00_start_here.ipynb\n"
    built = checkout / "notebooks/00_start_here.ipynb"
    first = built.read_bytes()
    built.unlink()
    assert main(["build", "0"]) == 0
    assert built.read_bytes() == first and b"Each summer" in first


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            'one_number = "c"',
            'one_number = "a"',
            "one-number: Its worked solution must pass, but the check says: Not yet",
        ),
        ("## Exercise one-number:", "## Exercise new-one:", "new-one: It has no check"),
        ("## Exercise one-number:", "## One number", "should read"),
        ("### Solution", "### Answer", "needs '### Solution'"),
    ],
)
def test_a_faulty_master_is_named_and_the_solutions_are_kept(checkout, capsys, old, new, words):
    solutions = checkout / "solutions/00_start_here.ipynb"
    before = solutions.read_bytes()
    edit(checkout / "exercises/source/00_start_here.md", old, new)
    assert main(["build", "0"]) == 1
    assert words in capsys.readouterr().err
    assert solutions.read_bytes() == before


@pytest.mark.unix  # kernels on Windows have only TCP
def test_a_build_is_not_upset_by_a_program_that_takes_its_kernels_ports(tmp_path, monkeypatch):
    def taken(self, ip):
        return rivals.enter_context(socket.create_server((ip, 0))).getsockname()[1]

    monkeypatch.setattr(LocalPortCache, "find_available_port", taken)
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("print(6 * 7)")])
    with ExitStack() as rivals:
        Target(tmp_path / "page.ipynb", notebook, executed=True).run()
    assert notebook.cells[0].outputs[0].text == "42\n"
