"""Stale notebooks, a corrected bundle, and which copy of the checks a notebook uses."""

import os
import shutil
import zipfile

import classwork as work
import pytest
from classwork import UNIT, assign
from course_copy import Copy, python

CHECKS = f"exercises/source/{UNIT}.py"
WHOSE = "import ricker_edu, ricker_kit.course.files as files; print(ricker_edu.__file__, files.course_root())"


@pytest.fixture
def course(tmp_path):
    return Copy(tmp_path / "course")


@pytest.mark.parametrize(
    ("master", "old", "new", "options"),
    [
        (f"exercises/source/{UNIT}.md", "The slope of the curve", "The slope", "--units 2"),
        (f"exercises/source/{UNIT}.md", "question full-river:", "question renamed:", "--exercises renamed"),
        (CHECKS, '"r": 1.8, "P": 600', '"r": 1.8, "P": 610', "--exercises umap-3"),
        ("notebooks/source/python.md", "\n## ", "\n## New ", "--units 2"),
    ],
)
def test_a_master_that_has_changed_is_refused(course, master, old, new, options):
    before = (course.root / master).stat()
    course.edit(master, old, new)
    os.utime(course.root / master, (before.st_atime, before.st_mtime - 1e6))
    done = course.attempt("assign", *options.split(), "--out", "out")
    assert done.returncode == 1 and not (course.root / "out").exists()
    assert "`ricker-edu build`" in done.stderr and master.replace("source/", "").split(".")[0] in done.stderr


def test_neither_a_later_date_nor_another_units_master_matters(course):
    (course.root / "exercises" / "source" / f"{UNIT}.md").touch()
    course.edit("notebooks/source/04_chaos.md", "\n## ", "\n## New ")
    assert "For the students" in course.run("assign", "--units", 2, "--out", "out")


@pytest.mark.slow
def test_an_update_keeps_the_seed_and_the_instructors_own_edits(course):
    (course.root / "ricker_kit" / "dropped.py").write_bytes(b"")
    course.run("assign", "--units", 2, "--personal", "--gradescope", "--title", "Set", "--out", "out")
    out = course.root / "out"
    before = {name: (out / name).read_bytes() for name in ("assignment.json", "set.zip", f"set/exercises/{UNIT}.ipynb")}
    own = work.folder(out / "set", {"README.md": b"Due on Friday.", "notes.txt": b"Mine", ".git/HEAD": b"main"})
    (course.root / "ricker_kit" / "dropped.py").unlink()
    course.edit(CHECKS, "f is a product", "f is a corrected product")
    assert "add --update" in course.run("assign", "--units", 2, "--personal", "--title", "Set", "--out", "out")
    assert b"corrected" not in (own / CHECKS).read_bytes()

    assert "would differ: set/README.md\n" in course.run("assign", "--update", "--out", "out")
    assert b"corrected" in (own / CHECKS).read_bytes() and not (own / "ricker_kit" / "dropped.py").exists()
    for name, path in ("set.zip", f"set/{CHECKS}"), ("gradescope.zip", CHECKS):
        with zipfile.ZipFile(out / name) as archive:
            assert b"corrected" in archive.read(path)
    before["set.earlier-1.zip"] = before.pop("set.zip")
    before |= {"set/README.md": b"Due on Friday.", "set/notes.txt": b"Mine", "set/.git/HEAD": b"main"}
    assert {name: (out / name).read_bytes() for name in before} == before
    assert "Updated:           nothing" in course.run("assign", "--update", "--out", "out")
    course.edit(f"exercises/source/{UNIT}.md", "The slope of the curve", "The slope")
    assert "`ricker-edu build`" in course.attempt("assign", "--update", "--out", "out").stderr


def test_an_update_cannot_change_what_was_set(tmp_path, capsys):
    assert work.run("assign", "--update", "--out", tmp_path) == 1 and "There is no file" in capsys.readouterr().err
    assign(tmp_path, "--units", 2, "--personal")
    for options, message in ("--points 3", "Say what to set"), ("--units 2 --title Set", "different assignment"):
        assert work.run("assign", "--update", "--out", tmp_path, *options.split()) == 1
        assert message in capsys.readouterr().err


@pytest.fixture(scope="module")
def weeks(tmp_path_factory):
    return [assign(tmp_path_factory.mktemp("week"), "--units", unit).resolve() for unit in (2, 4)]


def test_each_bundles_notebooks_use_that_bundle(weeks):
    for week, folder in zip(weeks, ("exercises", "notebooks"), strict=True):
        assert python("-c", WHOSE, cwd=week / folder).stdout == f"{week / 'ricker_edu' / '__init__.py'} {week}\n"


def installed_course_is_used(done, top):
    return done.returncode == 0 and "ricker_edu" in done.stdout and str(top) not in done.stdout


def test_the_grader_never_gives_way_to_a_bundle(weeks):
    done = python("-c", f"import ricker_kit.classroom; {WHOSE}", cwd=weeks[0] / "exercises")
    assert installed_course_is_used(done, weeks[0])


def test_a_folder_that_was_copied_out_uses_the_installed_course(weeks, tmp_path):
    shutil.copytree(weeks[0] / "exercises", tmp_path / "exercises")
    assert installed_course_is_used(python("-c", WHOSE, cwd=tmp_path / "exercises"), tmp_path)


@pytest.mark.unix
@pytest.mark.parametrize("mode", [0o775, 0o1777])
def test_no_code_is_taken_from_a_folder_that_more_people_can_write_to(weeks, tmp_path, mode):
    top = shutil.copytree(weeks[0], tmp_path / "common")
    (top / "exercises").chmod(0o755)
    top.chmod(mode)
    done = python("-c", WHOSE, cwd=top / "exercises")
    assert installed_course_is_used(done, top) and "Other people can write" in done.stderr
