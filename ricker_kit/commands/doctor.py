"""`ricker-edu doctor`: try each thing that the course needs, and say how to mend what fails."""

import argparse
import os
import platform
import subprocess
import sys
import tempfile
from collections.abc import Callable
from importlib import metadata
from pathlib import Path

from .. import __version__
from ..course.files import HOME, course_root
from ..course.workfolder import default_folder, notebook_names

PATIENCE = 120  # seconds; the first import of Matplotlib on a slow disk can take a minute
# What a lesson does first, run by the Python that notebooks will use.
TRIAL = """\
import ricker_edu, scipy.optimize, sympy
assert ricker_edu.__version__ == {version!r}, "it has ricker-edu " + ricker_edu.__version__
ricker_edu.explorers.cobweb()._repr_mimebundle_()
"""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Nothing is changed, and nothing is sent anywhere."


def packages() -> str:
    from packaging.requirements import Requirement

    needed = [Requirement(line) for line in metadata.requires("ricker-edu") or ()]
    needed = [need for need in needed if not need.marker or need.marker.evaluate({"extra": ""})]
    faults = []
    for need in needed:
        try:
            version = metadata.version(need.name)
        except metadata.PackageNotFoundError:
            faults.append(f"{need.name} is missing")
        else:
            if not need.specifier.contains(version, prereleases=True):
                faults.append(f"{need.name} is {version}, and the course needs {need.specifier}")
    if faults:
        raise ValueError("; ".join(faults))
    return f"all {len(needed)} are installed"


def notebooks() -> str:
    root = course_root()
    return f"{len(notebook_names(root, solutions=False))} lessons and exercise sheets in {root}"


def sliders() -> str:
    """JupyterLab loads, and has the two extensions that show an explorer."""
    from jupyter_core.paths import jupyter_path

    _python(sys.executable, "import jupyterlab.labapp")
    for name in ("@jupyter-widgets/jupyterlab-manager", "anywidget"):
        if not any(Path(folder, name, "package.json").is_file() for folder in jupyter_path("labextensions")):
            raise ValueError(f"JupyterLab lacks the extension {name}, so explorers would have no sliders")
    if metadata.version("ipywidgets").startswith("7."):  # the course admits it only for the sake of Colab
        raise ValueError("ipywidgets 7 cannot show sliders in JupyterLab 4. Run `pip install --upgrade ipywidgets`")
    return "loads, and can show sliders"


def kernel() -> str:
    from jupyter_client.kernelspec import KernelSpecManager

    python = KernelSpecManager().get_kernel_spec("python3").argv[0]
    if python in ("python", "python3", f"python3.{sys.version_info.minor}"):  # Jupyter reads these as its own Python
        python = sys.executable
    try:
        _python(python, "import ipykernel.kernelapp\n" + TRIAL.format(version=__version__))
    except (OSError, ValueError) as error:
        raise ValueError(f"notebooks run on {python}, which failed: {error}") from None
    return f"{python} imports the course and draws an explorer"


def work_folder() -> str:
    folder = default_folder()
    with tempfile.TemporaryFile(dir=next(place for place in (folder, *folder.parents) if place.exists())):
        return f"{folder} can be written to"


def _python(python: str, code: str) -> None:
    """Run code in a process of its own, since a broken library can crash the one that imports it."""
    done = subprocess.run([python, "-P", "-c", code], capture_output=True, errors="replace", timeout=PATIENCE)
    if done.returncode:
        raise ValueError((done.stderr.strip() or f"Python stopped with code {done.returncode}").splitlines()[-1])


def _reinstall() -> str:
    if Path(sys.prefix).parent.name == ".ricker-env":  # run.py's, in the course's folder or else in the user's home
        private = HOME / ".ricker-env"
        return f"Delete the folder {private}, then run `python run.py`. Your work is not in it."
    source = str(HOME) if (HOME / "pyproject.toml").is_file() else "WHEEL-OR-GIT-ADDRESS"
    editable = "-e " if Path(source).is_dir() else ""
    return f'Install the course again: "{sys.executable}" -m pip install --force-reinstall {editable}"{source}"'


def run(args: argparse.Namespace) -> int:
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"  # as `ricker-edu start` does
    print(f"ricker-edu {__version__}, Python {platform.python_version()}, {platform.system()} {platform.machine()}")
    register = f'If that is the wrong Python, run "{sys.executable}" -m ipykernel install --sys-prefix. Otherwise: '
    trials: list[tuple[str, Callable[[], str], str]] = [
        ("Packages", packages, _reinstall()),
        ("Notebooks", notebooks, "Get a complete copy of the course, and install that."),
        ("JupyterLab", sliders, _reinstall()),
        ("Kernel", kernel, register + _reinstall()),
        ("Work folder", work_folder, "Name a folder of your own: `ricker-edu start DIR`."),
    ]
    problems = 0
    for title, trial, mend in trials:
        try:
            print(f"ok       {title}: {trial()}", flush=True)
        except Exception as error:  # a broken installation can raise anything
            problems += 1
            print(f"PROBLEM  {title}: {error}\n         {mend}", flush=True)
    print("Mend the first problem first: it may cause the others." if problems else "All is well.")
    return int(problems > 0)
