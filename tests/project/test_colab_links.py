"""A copy of the course with a public address: its Colab links, and the cell that installs it there."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from types import SimpleNamespace

import nbformat
import pytest
from places import ROOT

from ricker_kit.classroom.collecting import reading, sections
from ricker_kit.course import colab
from ricker_kit.course.address import repository
from ricker_kit.course.build import FOLDERS, target
from ricker_kit.course.masters import REFERENCE
from ricker_kit.course.registry import exercises
from ricker_kit.course.units import UNITS

ADDRESS = "https://github.com/owner/name"
COLAB = "https://colab.research.google.com/github/owner/name/blob/main/"
UNIT = next(iter(UNITS))


def ricker_edu(course, *words):
    """Run a command of the copy, not of this checkout."""
    env = os.environ | {"PYTHONPATH": os.pathsep.join([str(course), os.environ["PYTHONPATH"]])}
    command = [sys.executable, "-m", "ricker_edu", *map(str, words)]
    done = subprocess.run(command, cwd=course, env=env, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    copy = tmp_path_factory.mktemp("published")
    for folder in ("ricker_edu", "ricker_kit", *FOLDERS):
        shutil.copytree(ROOT / folder, copy / folder)
    for name in ("LICENSE", "run.py", "environment.yml", "postBuild"):
        shutil.copy(ROOT / name, copy)
    settings = (ROOT / "pyproject.toml").read_text(encoding="utf-8")
    settings = re.sub(r"^repository = .*", f'repository = "{ADDRESS}"', settings, flags=re.M)
    (copy / "pyproject.toml").write_text(settings, encoding="utf-8")
    return copy


@pytest.fixture(scope="module")
def built(course):
    ricker_edu(course, "unit", UNIT)  # which runs its notebooks, and applies every rule
    page = target(course, "notebooks", REFERENCE)  # every bundle has it
    page.run()
    page.save()
    return course


def test_the_notebooks_mention_colab_only_if_there_is_an_address():
    paths = [path for folder in FOLDERS for path in ROOT.glob(f"{folder}/*.ipynb")]
    assert {"colab.research" in path.read_text(encoding="utf-8") for path in paths} == {bool(repository(ROOT))}


@pytest.mark.slow
def test_every_lesson_and_sheet_links_to_itself_and_installs_first(course):
    pages = [("notebooks", REFERENCE), *((folder, unit) for unit in UNITS for folder in ("notebooks", "exercises"))]
    for folder, unit in pages:
        cells = target(course, folder, unit).notebook.cells
        links = re.findall(r'href="(.*?)"', cells[1].source)
        assert cells[0].source.startswith("# ") and links[0] == f"{COLAB}{folder}/{unit}.ipynb"
        assert all((course / link.removeprefix(COLAB)).is_file() for link in links)
        assert next(cell for cell in cells if cell.cell_type == "code").source == colab.INSTALL.format(url=ADDRESS)


def test_the_cell_installs_on_colab_and_nowhere_else(monkeypatch):
    asked = []
    names = {"get_ipython": lambda: SimpleNamespace(run_line_magic=lambda *words: asked.append(words))}
    exec(colab.INSTALL.format(url=ADDRESS), names)
    assert asked == []
    monkeypatch.setitem(sys.modules, "google.colab", SimpleNamespace())
    exec(colab.INSTALL.format(url=ADDRESS), names)
    assert asked == [("pip", f"install --quiet git+{ADDRESS}")]


@pytest.mark.slow
def test_the_cell_shows_nothing_and_the_build_is_then_up_to_date(built):
    cell = nbformat.read(built / "notebooks" / f"{UNIT}.ipynb", 4).cells[2]
    assert "google.colab" in cell.source and cell.execution_count == 1 and cell.outputs == []
    assert not any(target(built, folder, UNIT).is_stale() for folder in FOLDERS)


@pytest.mark.slow
def test_a_grader_with_no_address_takes_neither_for_a_students_work(built, tmp_path):
    sheet = json.loads((built / "exercises" / f"{UNIT}.ipynb").read_bytes())
    for cell in sheet["cells"]:
        cell["metadata"] = {}
    cells = reading.read_cells(json.dumps(sheet).encode())
    assert COLAB in cells[1].text and reading.units_of(cells) == [UNIT]
    assert sections.work_by_question(cells, UNIT) == {}

    (tmp_path / "in").mkdir()
    shutil.copy(built / "solutions" / f"{UNIT}.ipynb", tmp_path / "in")
    ricker_edu(ROOT, "grade", tmp_path / "in", "--out", tmp_path / "out")
    with (tmp_path / "out" / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        (row,) = csv.DictReader(file)
    assert float(row["score"]) == len(exercises(UNIT))


@pytest.mark.slow
def test_a_bundle_does_not_lead_to_the_public_course(built, tmp_path):
    ricker_edu(built, "assign", "--units", 0, "--title", "Set", "--out", tmp_path)
    with zipfile.ZipFile(tmp_path / "set.zip") as bundle:
        assert f"set/exercises/{UNIT}.ipynb" in bundle.namelist()
        assert [name for name in bundle.namelist() if b"owner/name" in bundle.read(name)] == []
        assert b"%pip install" in bundle.read("set/README.md")
