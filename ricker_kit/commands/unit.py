"""`ricker-edu unit`: build one unit, and say all that is wrong with it."""

import argparse
from collections.abc import Iterator
from pathlib import Path

from ..course.build import FOLDERS, master, target
from ..course.files import course_root
from ..course.registry import asks, declared
from ..course.rules.checks import check_faults
from ..course.rules.errors import stops_with
from ..course.rules.pages import master_faults, notebook_faults
from ..course.rules.paper import paper_faults
from ..course.rules.tutoring import solution_faults
from ..course.units import UNITS, unit_name


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("unit", metavar="UNIT", help="the unit's number")


def run(args: argparse.Namespace) -> int:
    unit = unit_name(args.unit)
    faults = sorted(dict.fromkeys(_faults(course_root(), unit)), key=lambda fault: fault.partition(":")[0])
    if faults:
        print(f"\n{unit} has {len(faults)} thing{'s' * (len(faults) > 1)} to mend:", *faults, sep="\n- ")
        return 1
    print(f"\n{unit} is in order. Its notebooks run, and its {len(declared(unit))} exercises keep every rule.")
    return 0


def _faults(root: Path, unit: str) -> Iterator[str]:
    for folder in ("notebooks", "exercises"):
        master(root, folder, unit)  # raises if it is missing
    for name in UNITS:  # a check looks through every unit for its exercise
        try:
            declared(name)
            asks(name)
        except Exception as error:
            yield f"{name}.py: It {stops_with(error)} Nothing else can be tried until it loads."
            return
    for exercise in declared(unit):
        yield from check_faults(exercise)
    yield from master_faults(root, unit)
    for folder in FOLDERS:
        try:
            built = target(root, folder, unit)
            print("built:" if built.refresh() else "unchanged:", built.path.relative_to(root).as_posix(), flush=True)
        except Exception as error:
            print(f"not built: {folder}/{unit}.ipynb", flush=True)
            yield from str(error).splitlines() if type(error) is ValueError else [f"{unit}: It {stops_with(error)}"]
        else:
            yield from notebook_faults(built.path)
            for exercise in declared(unit) if folder == "solutions" else ():
                yield from (f"{exercise.id}: {fault}" for fault in solution_faults(exercise))
            yield from paper_faults(unit) if folder == "solutions" else ()
