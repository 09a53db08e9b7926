"""The course installed for real, outside the checkout. Its dependencies are borrowed, so no network is needed."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from places import ROOT

FOLDERS = ("notebooks", "exercises", "solutions")
LAUNCHERS = ("run.py", "environment.yml", "postBuild")


def call(*command, **options):
    done = subprocess.run(command, capture_output=True, errors="replace", **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def notebooks(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.ipynb")}


@pytest.mark.slow
@pytest.mark.parametrize("route", ["wheel", "git"])
def test_start_works_outside_the_checkout(route, tmp_path):
    source, home, prefix = tmp_path / "source", tmp_path / "home", tmp_path / "venv"
    home.mkdir()
    for name in ("ricker_edu", "ricker_kit", *FOLDERS):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore", ".gitattributes", *LAUNCHERS):
        shutil.copy(ROOT / name, source)
    if route == "wheel":  # by way of the source archive, as a release is made
        call(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path / "dist", source)
        (package,) = (tmp_path / "dist").glob("*.whl")
    else:
        author = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
        for words in (["init"], ["add", "."], [*author, "commit", "-m", "The course"]):
            call("git", *words, cwd=source)
        package = f"git+{source.as_uri()}"

    venv.create(prefix)
    paths = sysconfig.get_paths("venv", vars={"base": str(prefix), "platbase": str(prefix)})
    Path(paths["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"), encoding="utf-8")
    offline = ["--no-deps", "--no-build-isolation", "--no-index", "--disable-pip-version-check", "--ignore-installed"]
    call(shutil.which("python", path=paths["scripts"]), "-m", "pip", "install", *offline, package, cwd=home)
    source.rename(tmp_path / "gone")

    command = shutil.which("ricker-edu", path=paths["scripts"])
    env = os.environ | dict.fromkeys(("HOME", "USERPROFILE", "JUPYTER_DATA_DIR"), str(home))
    call(command, "start", "--solutions", "--no-launch", cwd=tmp_path, env=env)
    for folder in FOLDERS:
        assert notebooks(home / "ricker-course" / folder) == notebooks(tmp_path / "gone" / folder) != {}
    installed = Path(paths["purelib"])
    assert list((installed / "ricker_course").rglob("*.md")) == []
    assert (installed / "ricker_kit" / "widgets" / "widget.js").is_file()
    assert {path.name for path in (installed / "ricker_course").iterdir()} >= {*FOLDERS, *LAUNCHERS}
    call(command, "assign", "--units", "2", "--out", tmp_path / "set", cwd=home, env=env)
    (bundled,) = (tmp_path / "set").rglob("run.py")  # whose docstring offers only the students' commands
    assert bundled.read_bytes().split(b'"""', 2)[2] == (ROOT / "run.py").read_bytes().split(b'"""', 2)[2]
    call(
        command, "quiz", "--exercises", "largest-run", "--versions", "2", "--out", tmp_path / "quiz", env=env, cwd=home
    )
    assert (tmp_path / "quiz" / "key.html").read_text(encoding="utf-8").count("The slope is zero") == 2
    env["JUPYTER_PATH"] = str(Path(sys.prefix, "share", "jupyter"))
    assert "ricker_course" in call(command, "doctor", cwd=home, env=env)
