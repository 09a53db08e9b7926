"""Bundles, keys and links."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from urllib.parse import parse_qs, urlsplit

import classwork as work
import nbformat
import pytest
from classwork import FIRST, NUMBER, UNIT, WRITTEN, assign
from nbclient import NotebookClient

from ricker_kit.classroom.assigning.links import links_to
from ricker_kit.course.files import course_root
from ricker_kit.course.registry import exercises
from ricker_kit.course.units import UNITS
from ricker_kit.judging.exercise import assignments


def python(*words, **options):
    done = subprocess.run([sys.executable, *words], capture_output=True, text=True, errors="replace", **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def week(tmp_path_factory):
    top = tmp_path_factory.mktemp("week")
    assign(top, "--units", "2,4", "--seed", "spring", "--gradescope")
    return top


def test_the_bundle_holds_what_was_set_and_no_solutions(week):
    files = {path.relative_to(week).as_posix(): path for path in (week / "set").rglob("*") if path.is_file()}
    with zipfile.ZipFile(week / "set.zip") as archive:
        assert {name: archive.read(name) for name in archive.namelist()} == {
            n: p.read_bytes() for n, p in files.items()
        }
    assert sorted(name for name in files if name.endswith(".ipynb")) == [
        *(f"set/exercises/{unit}.ipynb" for unit in (UNIT, "04_chaos")),
        *(f"set/notebooks/{unit}.ipynb" for unit in ("00_start_here", UNIT, "04_chaos", "python")),
    ]
    assert {"set/run.py", "set/environment.yml", "set/pyproject.toml", "set/README.md"} <= files.keys()
    with zipfile.ZipFile(week / "gradescope.zip") as archive:
        assert archive.read("LICENSE") == files["set/LICENSE"].read_bytes() == (course_root() / "LICENSE").read_bytes()
        graders = archive.namelist()
    assert not [name for name in [*files, *graders] if re.search(r"solutions|assignment.json|source/.*\.md", name)]
    for name in ("ricker_edu/__init__.py", "ricker_kit/__init__.py", *(f"exercises/source/{u}.py" for u in UNITS)):
        assert f"set/{name}" in files and name in graders
    ours, theirs = (
        tomllib.loads((root / "pyproject.toml").read_text("utf-8")) for root in (course_root(), week / "set")
    )
    assert ours["project"]["dependencies"] == theirs["project"]["dependencies"]


@pytest.mark.parametrize("unit", UNITS)
def test_a_bundles_notebooks_are_valid_and_have_no_dead_links(tmp_path, unit):
    top = assign(tmp_path, "--units", unit, "--personal")
    texts = {top / "README.md": (top / "README.md").read_text(encoding="utf-8")}
    for path in top.glob("*/*.ipynb"):
        notebook = nbformat.read(path, 4)
        nbformat.validate(notebook)
        texts[path] = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    links = [path.parent / link for path, text in texts.items() for link in re.findall(r"\]\(([\w./-]+)[)#]", text)]
    assert len(links) >= 5 and [link for link in links if not link.exists()] == []
    cells = work.read(top / "exercises" / f"{unit}.ipynb")
    for exercise in (exercise for exercise in exercises(unit) if exercise.vary):
        cell = cells[work.place(cells, "answer", exercise.id)]["source"]
        assert assignments(exercise.published()) not in cell and f'given("{exercise.id}").show()' in cell


@pytest.mark.slow
def test_a_bundle_runs_by_itself_outside_the_checkout(week, tmp_path):
    """Built into a wheel as pip would, with no network, and used in place of the installed package."""
    shutil.unpack_archive(week / "set.zip", tmp_path)
    python("-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=tmp_path / "set")
    shutil.unpack_archive(next(tmp_path.glob("*.whl")), tmp_path / "site", "zip")
    env = os.environ | {"PYTHONPATH": str(tmp_path / "site"), "JUPYTER_DATA_DIR": str(tmp_path / "jupyter")}
    python("-m", "ricker_edu", "start", "mine", "--no-launch", cwd=tmp_path, env=env)
    path = tmp_path / "mine" / "exercises" / f"{UNIT}.ipynb"
    assert sorted(p.stem for p in path.parent.glob("*.ipynb")) == [UNIT, "04_chaos"]
    cells = work.from_key(work.signed(work.read(path), "student-a"), "spring", "student-a")
    script = "\n".join(cell["source"] for cell in cells if cell["cell_type"] == "code")
    script += "\nimport ricker_edu\nprint(ricker_edu.__file__, progress(2))"
    said = python("-c", script, cwd=path.parent, env=env | {"PYTHONUTF8": "1"})
    for lesson in ("00_start_here", UNIT):
        client = NotebookClient(nbformat.read(tmp_path / "mine" / "notebooks" / f"{lesson}.ipynb", 4), timeout=300)
        client.execute(cwd=str(tmp_path / "mine" / "notebooks"), env=env | {"RICKER_EDU_STILL": "1"})
    count = len(exercises(UNIT))
    assert str(tmp_path / "site") in said and f"{count} of {count} correct" in said


@pytest.mark.slow
def test_an_installed_wheel_can_assign(tmp_path):
    python("-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=course_root())
    shutil.unpack_archive(next(tmp_path.glob("*.whl")), tmp_path / "site", "zip")
    env = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    python("-m", "ricker_edu", "assign", "--units", "2", "--title", "Set", "--out", "out", cwd=tmp_path, env=env)
    top = tmp_path / "out" / "set"
    theirs, ours = ((root / "run.py").read_bytes().split(b'"""', 2) for root in (top, course_root()))
    assert theirs[::2] == ours[::2]  # all but its help
    (in_wheel,) = (tmp_path / "site").glob("*.dist-info/licenses/LICENSE")
    assert in_wheel.read_bytes() == (top / "LICENSE").read_bytes() == (course_root() / "LICENSE").read_bytes()
    assert len(list(top.rglob("*.ipynb"))) == 4
    ours, theirs = (
        {path.relative_to(bundle): path.read_bytes() for path in bundle.rglob("*.*") if path.name != "pyproject.toml"}
        for bundle in (assign(tmp_path / "here", "--units", 2), top)
    )
    assert ours.keys() == theirs.keys() and ours == theirs
    needs = tomllib.loads((top / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    assert any(need.startswith("numpy") for need in needs) and not any("pytest" in need for need in needs)


def test_chosen_exercises_and_points(tmp_path):
    chosen = f"{NUMBER.id},{FIRST.id},{WRITTEN}"
    top = assign(tmp_path / "a", "--exercises", chosen, "--points", f"2,{NUMBER.id}=0.5", "--written", 3)
    cells = work.read(top / "exercises" / f"{UNIT}.ipynb")
    assert {work.tag(cell)[1] for cell in cells} == {None, *chosen.split(",")}
    assert cells[-1]["source"] == f'progress(2, only=["{FIRST.id}", "{NUMBER.id}"])'
    assert "(0.5 points)" in cells[work.place(cells, "question", NUMBER.id)]["source"]
    files = {"a.ipynb": work.completed(handout=cells), "b.ipynb": work.blank("04_chaos")}
    rows = work.grade(work.folder(tmp_path / "in", files), tmp_path / "out", "--assignment", tmp_path / "a")
    assert (rows["a"]["score"], rows["a"]["max_score"], rows["a"]["unmarked"]) == ("2.5", "5.5", "0")
    assert "unit 4, which was not set" in rows["b"]["notes"]


def test_an_exercise_that_needs_another_is_pointed_out(tmp_path, capsys):
    assign(tmp_path, "--exercises", "umap-15")
    assert "umap-15 builds on" in capsys.readouterr().out


def test_the_key_has_an_answer_for_every_exercise(week, capsys):
    assert work.run("key", "student-a", "--assignment", week) == 0
    key = capsys.readouterr().out
    for exercise in (*exercises(UNIT), *exercises("04_chaos")):
        assert f"    {exercise.variable} = " in key or f"    def {exercise.variable}(" in key


def test_assigning_again_keeps_the_seed_and_any_edits(tmp_path, capsys):
    readme = assign(tmp_path, "--units", 2, "--personal") / "README.md"
    before = (tmp_path / "assignment.json").read_bytes()
    readme.write_text("Due on Friday.", encoding="utf-8")
    assign(tmp_path, "--units", 2, "--personal", "--gradescope")
    assert work.run("assign", "--units", 3, "--out", tmp_path) == 1
    assert "different assignment" in capsys.readouterr().err
    assert (tmp_path / "assignment.json").read_bytes() == before and (tmp_path / "gradescope.zip").exists()
    assert readme.read_text(encoding="utf-8") == "Due on Friday."


def test_a_bundle_is_never_the_folder_that_is_suggested_for_results(tmp_path):
    assert work.run("assign", "--units", 2, "--title", "Results", "--out", tmp_path) == 0
    assert (tmp_path / "assignment" / "run.py").exists() and not (tmp_path / "results").exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "Say what to set"),
        ("--units 99", "no unit"),
        ("--units 4-2", "no unit"),
        ("--exercises umap_3", "Did you mean umap-3?"),
        ("--units 4 --exercises umap-3", "is in unit 2"),
        ("--units 2 --points 1,5", "two values"),
        ("--units 2 --points nan", "not a number of points"),
        ("--exercises umap-3 --points umap-4=2", "not among"),
        ("--units 2 --hub hub.example.org", "needs --repo"),
        ("--units 2 --repo https://secret@example.org/a/b", "password"),
        ("--units 2 --repo https://github.com/a/b/tree/main", "own address"),
        ("--units 2 --seed $(x)", "--seed"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(tmp_path, capsys, options, message):
    assert work.run("assign", *options.split(), "--out", tmp_path / "out") == 1
    assert message in capsys.readouterr().err and not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    "repository", ["a/b", "https://github.com/a/b.git", "git@github.com:a/b.git", "github.com/a/b/"]
)
def test_links(repository):
    links = links_to(UNIT, repository, "main", "https://hub.example.org/jupyter/user/me/lab")
    assert links["Binder"] == f"https://mybinder.org/v2/gh/a/b/main?urlpath=lab/tree/notebooks/{UNIT}.ipynb"
    assert links["nbgitpuller"].startswith("https://hub.example.org/jupyter/hub/user-redirect/git-pull?")
    assert parse_qs(urlsplit(links["nbgitpuller"]).query) == {
        "repo": ["https://github.com/a/b"],
        "branch": ["main"],
        "urlpath": [f"lab/tree/b/notebooks/{UNIT}.ipynb"],
        "targetPath": ["b"],
    }
