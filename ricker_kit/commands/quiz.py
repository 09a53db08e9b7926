"""`ricker-edu quiz`: papers to print, each with its own numbers, and their key."""

import argparse
import math
import re
import secrets
from pathlib import Path

from ..classroom.assignment import default_title
from ..classroom.quizzing import choosing, pages, versions
from ..classroom.wording import counted
from ..course.registry import unit_of
from ..course.units import UNITS
from .options import listed, listed_units, require_word

LONGEST_TITLE = 100  # characters, so that a page still fits its sheet


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--units", default="", metavar="2,4", help="the units to take questions from, as in 2,4 or 1-3")
    add("--versions", type=int, default=30, metavar="N", help="how many different papers (default 30)")
    add("--out", type=Path, metavar="DIR", help="a folder for this quiz")
    add("--questions", metavar="N", help='how many on a paper, or "all" (default 4, or one for each unit if more)')
    add("--exercises", default="", metavar="ID,ID", help="ask these, by id or number")
    add("--title", help="the heading of each paper")
    add("--seed", help="fix the questions and their numbers with this word, not a random one")
    add("--list", action="store_true", help="write nothing, and list the exercises that suit paper")


def run(args: argparse.Namespace) -> int:
    units, names, title = listed_units(args.units), listed(args.exercises), " ".join((args.title or "").split())
    if args.list:
        print(*choosing.menu(units or list(UNITS)), sep="\n")
        return 0
    if not (units or names) or args.out is None:
        raise ValueError("Say what to ask and where to put it, as in --units 2,4 --out quiz1.")
    if args.out.exists() and not args.out.is_dir():
        raise ValueError(f"{args.out} is a file, and --out takes a folder.")
    if args.versions < 1:
        raise ValueError("--versions takes a whole number, 1 or more.")
    if args.questions is not None and not re.fullmatch(r"all|[1-9][0-9]{0,5}", args.questions):
        raise ValueError('--questions takes a whole number, 1 or more, or "all".')
    require_word(args.seed)
    if len(title) > LONGEST_TITLE:
        raise ValueError(f"--title has {len(title)} characters, and a page has room for {LONGEST_TITLE}.")
    seed = args.seed or pages.earlier_seed(args.out) or secrets.token_hex(4)
    count = args.questions and (math.inf if args.questions == "all" else int(args.questions))
    asked = choosing.choose(units, names, count, seed)
    homes = sorted({unit_of(worded.exercise) for worded in asked})
    quiz = versions.make(title or f"Quiz: {default_title(homes)}", seed, asked, args.versions)
    pages.write(quiz, args.out)
    print(f"{quiz.title}. {counted(args.versions, 'version')} of {counted(len(asked), 'question')}, with seed {seed}.")
    print(*(f"  {worded.exercise.id:<20}{choosing.described(worded)}" for worded in quiz.asked), sep="\n")
    print(f"To print:          {args.out / 'papers.html'} ({len(pages.sides(quiz.versions[0].questions))} pages each)")
    print(f"For you to keep:   {args.out / 'key.html'}")
    unasked = [f"No question is from unit {int(unit[:2])}." for unit in sorted(set(units) - set(homes))]
    for note in (*quiz.notes, *unasked, *choosing.left_out(units)):
        print(f"Note: {note}")
    return 0
