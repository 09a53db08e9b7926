"""Run with a bundle as the course. It puts the same answers to the bundle's checks and to the full course's."""

import json
import sys
from collections import defaultdict
from importlib import import_module
from pathlib import Path

from ricker_kit.course.files import IS_BUNDLE
from ricker_kit.course.registry import declared
from ricker_kit.course.units import UNITS
from ricker_kit.judging.exercise import listing
from ricker_kit.judging.personal import fresh_numbers, numbers_for

assert IS_BUNDLE
root = Path(sys.argv[1])
sys.path.append(str(root / "exercises"))
wrong, count = defaultdict(list), 0
for case in map(json.loads, (root / "tests/course/wrong_answers.jsonl").read_text(encoding="utf-8").splitlines()):
    if "answer" in case:  # the others are code
        wrong[case["id"]].append(case["answer"])


def compare(full, bundled, answers, q):
    global count
    for answer in answers:
        one, other = ((r.status, r.slip, r.undecided, str(r)) for r in (e.judge(answer, q) for e in (full, bundled)))
        assert one == other, (full.id, answer, one, other)
        count += 1


for unit in UNITS:
    for full, bundled in zip(import_module(f"source.{unit}").EXERCISES, declared(unit), strict=True):
        q = full.published()
        assert (full.id, full.hints, listing(q)) == (bundled.id, bundled.hints, listing(bundled.published()))
        slips = [full.kind.value(slip.answer, q) for slip in full.slips]
        compare(full, bundled, [*full.right_answers(), *slips, *wrong[full.id], ...], q)
        for n in range(1, len(full.steps or ()) + 1):
            compare(full.step(n), bundled.step(n), [full.step(n).key(q)], q)
        for draw in (numbers_for, fresh_numbers) if full.fresh else ():
            for student in "abc":
                own = draw(full, "spring", student)
                assert listing(own) == listing(draw(bundled, "spring", student)), full.id
            compare(full, bundled, [full.key(own), full.key(q)], own)
print(count)
