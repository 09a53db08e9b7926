"""`ricker-edu assign`: a bundle for the students, and an assignment file for the instructor."""

import argparse
import math
import secrets
from pathlib import Path

from ..classroom import assignment
from ..classroom.assigning import bundle, handout
from ..classroom.assigning.links import links_to
from ..classroom.wording import counted
from ..course.build import require_built, units_asking
from ..course.files import course_root
from .options import listed, listed_units, require_word


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--units", default="", metavar="2,4", help="the units to set, as in 2,4 or 1-3")
    add("--out", type=Path, required=True, metavar="DIR", help="a folder for this assignment")
    add("--personal", action="store_true", help="give each student numbers of their own")
    add("--exercises", default="", metavar="ID,ID", help="set only these from their units (written questions too)")
    add("--points", default="", metavar="N,ID=N", help="points for each exercise (default 1), and for named ones")
    add("--written", default="0", metavar="N", help="points for each written question, marked by you (default 0)")
    add("--part-marks", action="store_true", help="credit the right entries of a list, and a proof's sound progress")
    add("--title", help="the assignment's name, which is also its column in Canvas")
    add("--seed", help="fix the personal numbers with this word, not a random one")
    add("--repo", metavar="URL", help="where you will push the bundle: prints its Binder link")
    add("--branch", default="main", help="its branch (default main)")
    add("--hub", metavar="URL", help="your JupyterHub: with --repo, prints the nbgitpuller link")
    add("--gradescope", action="store_true", help="write a Gradescope autograder too")
    add("--update", action="store_true", help="bring the bundle in --out up to date, after correcting the course")


def run(args: argparse.Namespace) -> int:
    if args.hub and not args.repo:
        raise ValueError("A hub pulls the bundle from a git repository, so --hub needs --repo too.")
    file = args.out / "assignment.json"
    earlier = assignment.load(file) if args.update or file.exists() else None
    if earlier and args.update and not _has_choices(args):
        require_built(course_root(), earlier.units, handout.ALWAYS)
        work = earlier
    else:
        work = _chosen(args, earlier)
    if earlier not in (None, work):
        raise ValueError(f"{file} is a different assignment, and grading needs it. Choose another --out.")
    links = links_to(next(iter(work.units)), args.repo, args.branch, args.hub) if args.repo else {}
    lines = list(bundle.write(work, args.out, args.gradescope, args.update))
    count = sum(len(part.exercises) for part in work.units.values())
    numbers = "Each student has their own numbers." if work.seed else "All have the published numbers (see --personal)."
    print(f"{work.title}: {counted(count, 'checked exercise')}, {work.total:g} points in all. {numbers}")
    print(*lines, *(f"{name + ':':<19}{link}" for name, link in links.items()), sep="\n")
    for caution in handout.cautions(work):
        print(f"Note: {caution}")
    print(f'To grade:          ricker-edu grade SUBMISSIONS --assignment "{file}" --out "{args.out / "results"}"')
    return 0


def _has_choices(args: argparse.Namespace) -> bool:
    """Whether any option was given that says what the assignment is, and not just where it goes."""
    configure(parser := argparse.ArgumentParser())
    choices = set(vars(parser.parse_args(["--out", ""]))) - {"out", "repo", "branch", "hub", "gradescope", "update"}
    return any(getattr(args, name) != parser.get_default(name) for name in choices)


def _chosen(args: argparse.Namespace, earlier: assignment.Assignment | None) -> assignment.Assignment:
    units, chosen = listed_units(args.units), listed(args.exercises)
    if not units and not chosen:
        raise ValueError("Say what to set, as in --units 2,4.")
    require_word(args.seed)
    seed = args.seed or (earlier and earlier.seed or secrets.token_hex(4) if args.personal else None)
    pairs = [item.rpartition("=") for item in listed(args.points)]
    points = {name: _points(value) for name, _, value in pairs}
    if len(points) < len(pairs):
        raise ValueError("--points gives two values for the same thing. A fraction takes a point, as in 1.5.")
    each, title = points.pop("", 1), " ".join((args.title or "").split())
    require_built(course_root(), sorted({*units, *units_asking(course_root(), chosen)}), handout.ALWAYS)
    return assignment.choose(units, chosen, points, each, _points(args.written), title, seed, args.part_marks)


def _points(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        raise ValueError(f"{text!r} is not a number of points. Write, for instance, --points 2,umap-4=5.")
    return int(value) if value.is_integer() else value
