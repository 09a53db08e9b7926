"""`ricker-edu start`: copy the course to a work folder, and open it where the student left off."""

import argparse
import os
from collections import Counter
from pathlib import Path
from urllib.parse import quote

from ..course.files import HOME, IS_BUNDLE, course_root
from ..course.workfolder import copy_notebooks, default_folder, notebook_names, trust
from ..tutor.record import Keeper

# Left to itself, JupyterLab fetches news, looks for updates and searches PyPI for extensions.
OFFLINE = [
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]


def configure(parser: argparse.ArgumentParser) -> None:
    where = "the folder to work in (default: my-work in a checkout, or else ricker-course in your home folder)"
    parser.add_argument("folder", nargs="?", type=Path, metavar="DIR", help=where)
    solutions = argparse.SUPPRESS if IS_BUNDLE else "copy the worked solutions too"
    parser.add_argument("--solutions", action="store_true", help=solutions)
    parser.add_argument("--no-launch", action="store_true", help="copy, but do not open JupyterLab")


def run(args: argparse.Namespace) -> int:
    if args.solutions and IS_BUNDLE:
        raise ValueError("--solutions needs the full course. A class's bundle has no solutions.")
    root = course_root()
    folder = (args.folder or default_folder()).expanduser().resolve()
    names = notebook_names(root, args.solutions)
    outcomes = copy_notebooks(root, names, folder)
    counts = Counter(outcomes.values())
    print(f"Your work folder is {folder}")
    print(f"Notebooks: {counts['copied']} copied, {counts['refreshed']} refreshed, {counts['current']} up to date.")
    for name, outcome in outcomes.items():
        if outcome in ("kept", "behind"):
            print(f"Kept your {name}" + (" (the course has a newer one)" if outcome == "behind" else ""))
    if counts["kept"] or counts["behind"]:
        print("For a fresh copy of a notebook, rename yours and run this again.")
    try:
        trust(root, names)
    except OSError as error:
        print(f"A lesson's pictures may not show until you run it, as Jupyter could not be told to trust it: {error}")
    if not args.no_launch:
        last = Keeper(folder).read().last
        launch(folder, last if last in names else names[0])
    return 0


def launch(folder: Path, lesson: str) -> None:
    """Run JupyterLab until the user stops it."""
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"  # our kernel, not one that another Python has registered
    settings = [str(HOME / "ricker_kit/course/jupyter"), os.environ.get("JUPYTER_CONFIG_PATH")]  # no pop-up about news
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, settings))
    try:
        from jupyterlab.labapp import LabApp
    except ImportError as error:
        raise ValueError(f"JupyterLab did not load ({error}). `ricker-edu doctor` says how to mend that.") from None
    print("\nOpening JupyterLab. If no browser appears, open the link that begins http://localhost below.")
    print("Leave this window open while you work. To stop, save your notebooks, then press Ctrl-C twice.", flush=True)
    os.chdir(folder)
    LabApp.launch_instance(
        [
            f"--ServerApp.root_dir={folder}",
            f"--LabApp.default_url=/lab/tree/{quote(lesson)}",
            "--ServerApp.allow_root=True",  # in a container there is often no other user
            *OFFLINE,
        ]
    )
