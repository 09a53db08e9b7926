"""`ricker-edu grade`: from a class's notebooks to grades, feedback and a report."""

import argparse
import math
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..classroom import assignment, grading
from ..classroom.reporting import canvas, moodle
from ..classroom.running.batch import cores
from ..classroom.running.supervisor import Limits


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Students' code runs with your permissions. docs/instructors.md says what that means."
    add, usual = parser.add_argument, Limits()
    add("submissions", nargs="+", type=Path, metavar="SUBMISSIONS", help="notebooks, folders, or Canvas or Moodle zips")
    add("--out", type=Path, required=True, metavar="DIR", help="a folder for the results; the same one to resume")
    add("--assignment", type=Path, metavar="FILE", help="from `assign` (default: published numbers, 1 point each)")
    add("--marks", type=Path, action="append", default=[], metavar="FILE", help="marks saved from written.html")
    add("--id", action="append", default=[], metavar="WHO=ID", help="supply or correct a student's or a file's id")
    add("--moodle", type=Path, metavar="FILE", help="Moodle's grading worksheet, to fill in")
    add("--moodle-columns", metavar="A,B,C", help="its headings for identifier, grade and maximum, if not in English")
    add("--canvas", type=Path, metavar="FILE", help="Canvas's gradebook export, to find partners and late students")
    add("--canvas-column", metavar="TITLE", help="the assignment's name in Canvas, if not its title here")
    add("--timeout", type=float, default=usual.seconds, metavar="SECONDS", help="for one statement (%(default)s)")
    add("--memory", type=int, default=usual.megabytes, metavar="MB", help="for one notebook (%(default)s)")
    add("--jobs", type=int, default=cores() + 1, metavar="N", help="notebooks at a time (%(default)s)")
    add("--fresh", action="store_true", help="run every notebook again, even if nothing has changed")


def run(args: argparse.Namespace) -> int:
    if not 0 < args.timeout < math.inf or args.jobs < 1 or args.memory < 200:
        raise ValueError("--timeout and --jobs must be above 0, and --memory at least 200.")
    columns = args.moodle_columns.split(",") if args.moodle_columns else moodle.COLUMNS
    options = grading.Options(
        assignment=assignment.load(args.assignment) if args.assignment else None,
        limits=Limits(float(args.timeout), args.memory),
        jobs=args.jobs,
        fresh=args.fresh,
        marks=args.marks,
        worksheet=moodle.Worksheet(args.moodle, columns) if args.moodle else None,
        canvas_column=args.canvas_column,
        canvas_class=canvas.roster(args.canvas) if args.canvas else (),
        ids=args.id,
    )
    try:
        with _stopping_cleanly():
            print(*grading.grade(args.submissions, args.out, options), sep="\n")
    except KeyboardInterrupt:
        print("\nInterrupted. Run the same command again to carry on from here.", file=sys.stderr)
        return 130
    return 0


@contextmanager
def _stopping_cleanly() -> Iterator[None]:
    """Treat a request to end as Ctrl-C, which stops the kernels too. A background job starts with Ctrl-C ignored."""
    interrupt = signal.signal(signal.SIGINT, signal.default_int_handler)
    terminate = signal.signal(signal.SIGTERM, lambda *_: signal.raise_signal(signal.SIGINT))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, interrupt)
        signal.signal(signal.SIGTERM, terminate)
