"""The `ricker-edu` command. Each subcommand is a module with `configure(parser)` and `run(args)`."""

import argparse
import io
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec

from .. import __version__

COMMANDS = {
    "start": "copy the course to a work folder and open JupyterLab",
    "doctor": "say what is wrong with this installation, and how to mend it",
    "fit": "fit the Ricker model to a brood table or a count series",
    "download": "get a dam's annual counts from Columbia River DART, or the Skeena's brood table",
    "assign": "make an assignment for a class",
    "grade": "grade submitted notebooks",
    "key": "print a student's answer key",
    "quiz": "make a paper quiz in many versions, and its key",
    "build": "rebuild the notebooks from their masters (in a checkout)",
    "unit": "build and test one unit, and say what it lacks (in a checkout)",
}
OURS = ("fit", "download")  # the others know no salmon, and are in ricker_kit.commands


def main(argv: Sequence[str] | None = None) -> int:
    """Run one subcommand. A ValueError or OSError is the user's to mend, so it is shown without a traceback."""
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a cp1252 console cannot show every name
    parser = argparse.ArgumentParser(prog="ricker-edu", description="A course on the Ricker salmon model.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(dest="command", required=True)
    for name, summary in COMMANDS.items():
        home = f"{__name__ if name in OURS else 'ricker_kit.commands'}.{name}"
        if find_spec(home) is None:  # a class's bundle has only the students' commands
            if words[:1] == [name]:
                print(f"ricker-edu {name}: this needs the full course, not a class's bundle.", file=sys.stderr)
                return 1
            continue
        command = commands.add_parser(name, help=summary, description=summary)
        if words[:1] == [name]:  # import only what runs, so that `doctor` works in a broken installation
            module = import_module(home)
            module.configure(command)
            command.set_defaults(run=module.run)
    args = parser.parse_args(words)
    try:
        return int(args.run(args) or 0)
    except (ValueError, OSError) as error:
        print(f"ricker-edu {args.command}: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print(f"\nricker-edu {args.command}: interrupted.", file=sys.stderr)
        return 130
