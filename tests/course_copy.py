"""An instructor's own copy of the course, for tests that change it."""

import os
import shutil
import subprocess
import sys

from places import ROOT

PARTS = ("ricker_edu", "ricker_kit", "notebooks", "exercises", "solutions")
FILES = ("LICENSE", "run.py", "environment.yml", "postBuild", "pyproject.toml")


def python(*words, path=None, cwd=None):
    """Run Python, with the course in `path` ahead of the installed one."""
    ahead = os.pathsep.join(filter(None, [path and str(path), os.getenv("PYTHONPATH")]))
    env = os.environ | {"PYTHONPATH": ahead, "PYTHONUTF8": "1"}
    command = [sys.executable, *map(str, words)]
    return subprocess.run(command, cwd=cwd or path, env=env, capture_output=True, encoding="utf-8")


class Copy:
    def __init__(self, root):
        self.root = root
        for name in PARTS:
            shutil.copytree(ROOT / name, root / name)
        for name in FILES:
            shutil.copy(ROOT / name, root / name)

    def edit(self, name, old, new):
        text = (self.root / name).read_text(encoding="utf-8")
        assert old in text
        (self.root / name).write_text(text.replace(old, new, 1), encoding="utf-8")

    def attempt(self, *words):
        return python("-m", "ricker_edu", *words, path=self.root)

    def run(self, *words):
        done = self.attempt(*words)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout
