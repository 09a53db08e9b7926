"""Everything that `ricker-edu assign` writes. The package is on no index, so each bundle carries it."""

import json
import re
import tomllib
import zipfile
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path
from string import Template

from ... import __version__
from ...course.files import CHECKS, HOME, PACKAGES, course_root
from ...course.units import UNITS
from ...writing import write_atomically
from ..assignment import Assignment
from ..storage import slug, unused, zipped
from ..wording import figure
from . import handout
from .redaction import redacted

TEMPLATES = Path(__file__).parent / "templates"
LAUNCHERS = ("run.py", "environment.yml", "postBuild")
# What students have no use for. A command is left out unless it is named here.
INSTRUCTORS = re.compile(
    r"ricker_kit/(classroom/|commands/(?!(__init__|start|doctor)\.py)|course/rules/)"
    r"|ricker_kit/course/(address|build|colab|kernels|masters|paper)\.py"
    rf"|{CHECKS}/released\.py"
)
USAGE = '''"""Set up the course in a private environment beside this file, and run it.

python run.py [DIR] [--no-launch]       open the first lesson in JupyterLab
python run.py doctor|fit|download ...   the same as `ricker-edu ...`
"""'''
GITIGNORE = b"my-work/\n.ricker-env/\n.ipynb_checkpoints/\n__pycache__/\n"
PERSONAL = "Type your student id in the first cell of each exercise notebook before you start. It fixes your numbers.\n"


def _filled(template: str, **values: str) -> bytes:
    return Template((TEMPLATES / template).read_text(encoding="utf-8")).substitute(values).encode()


def _pyproject() -> bytes:
    source = HOME / "pyproject.toml"
    if course_root() == HOME and source.is_file():
        project = tomllib.loads(source.read_text(encoding="utf-8"))["project"]
        python, needs = project["requires-python"], project["dependencies"]
    else:
        python = metadata.metadata("ricker-edu")["Requires-Python"]
        needs = [line for line in metadata.requires("ricker-edu") or () if "extra ==" not in line]
    return _filled("pyproject.toml.in", version=__version__, python=python, dependencies=json.dumps(needs, indent=4))


def _installable(assignment: Assignment) -> dict[str, bytes]:
    """The package and the notebooks that were set, as a folder that pip can install."""
    files = {"pyproject.toml": _pyproject(), **handout.notebooks(assignment)}
    files["LICENSE"] = (course_root() / "LICENSE").read_bytes()
    files |= {f"{CHECKS}/{path.name}": path.read_bytes() for path in sorted((course_root() / CHECKS).glob("*.py"))}
    for path in (path for package in PACKAGES for path in package.rglob("*")):
        parts = path.relative_to(HOME).parts
        hidden = any(part.startswith(".") or part == "__pycache__" for part in parts)
        if path.is_file() and not hidden:
            files["/".join(parts)] = path.read_bytes()
    return files


def student_files(assignment: Assignment) -> dict[str, bytes]:
    rows = [
        f"| {int(unit[:2])} | [{UNITS[unit]}](notebooks/{unit}.ipynb) | [{unit}.ipynb](exercises/{unit}.ipynb) "
        f"| {figure(part.total)} |"
        for unit, part in assignment.units.items()
    ]
    title = re.sub(r"([\\`*_\[\]<>$])", r"\\\1", assignment.title)
    readme = _filled("README.md.in", title=title, rows="\n".join(rows), personal=PERSONAL * bool(assignment.seed))
    files = {
        path: redacted(content) if path.startswith(f"{CHECKS}/") else content
        for path, content in _installable(assignment).items()
        if not INSTRUCTORS.match(path)
    }
    files |= {name: (course_root() / name).read_text(encoding="utf-8").encode() for name in LAUNCHERS}
    files["run.py"] = re.sub(b'(?s)""".*?"""', USAGE.encode(), files["run.py"], count=1)
    files |= {f"{folder}/ricker_edu.py": _filled("ricker_edu.py.in") for folder in ("notebooks", "exercises")}
    return files | {"README.md": readme, ".gitignore": GITIGNORE}


def gradescope_files(assignment: Assignment) -> dict[str, bytes]:
    return _installable(assignment) | {
        "setup.sh": (TEMPLATES / "setup.sh").read_text(encoding="utf-8").encode(),  # as text, for its line ends
        "run_autograder": _filled("run_autograder.in", scheme=assignment.to_json().strip()),
    }


def write(assignment: Assignment, out: Path, gradescope: bool, update: bool = False) -> Iterator[str]:
    """Write whatever is missing from `out`, and say what is there. Only an `update` replaces a file."""
    name = slug(assignment.title) or "assignment"
    name = "assignment" if name in ("gradescope", "results") else name  # those names are taken in this folder
    files = {f"{name}/{path}": content for path, content in student_files(assignment).items()}
    wanted = {"assignment.json": assignment.to_json().encode(), **files, f"{name}.zip": zipped(files)}
    if gradescope := gradescope or update and (out / "gradescope.zip").exists():
        wanted["gradescope.zip"] = zipped(gradescope_files(assignment))
    untouched = _untouched(out, name) if update else set()
    changed, differing = sorted(untouched - set(wanted)), []
    for path in changed:
        (out / path).unlink()
    for path, content in wanted.items():  # the zip follows the folder, so an update that is interrupted can be resumed
        target = out / path
        if target.exists():
            if target.read_bytes() == content:
                continue
            if update and target.parent == out and target.suffix == ".zip":
                target.rename(unused(target, "earlier"))
            elif path not in untouched:
                differing.append(path)
                continue
        write_atomically(target, content)
        changed.append(path)
    yield f"For the students:  {out / name}.zip (and the same files in {out / name}, to push to a repository)"
    yield f"For you to keep:   {out / 'assignment.json'}"
    if gradescope:
        yield f"For Gradescope:    {out / 'gradescope.zip'}"
    if update:
        yield f"Updated:           {_listed(changed) or 'nothing'}"
    if differing := [path for path in differing if path != "assignment.json"]:  # whose content is the same
        yield f"Left as they were, though new ones would differ: {_listed(differing)}"
        yield "To have a new one, move yours away and run this again." if update else "To replace them, add --update."


def _untouched(out: Path, name: str) -> set[str]:
    """The files in the bundle's folder that are still as we wrote them. Its zip is the record of that."""
    try:
        with zipfile.ZipFile(out / f"{name}.zip") as archive:
            written = {path: archive.read(path) for path in archive.namelist()}
    except (FileNotFoundError, zipfile.BadZipFile):
        return set()
    present = (path.relative_to(out).as_posix() for path in (out / name).rglob("*") if path.is_file())
    return {path for path in present if path in written and (out / path).read_bytes() == written[path]}


def _listed(paths: list[str]) -> str:
    return ", ".join(paths[:5]) + f" and {len(paths) - 5} more" * (len(paths) > 5)
