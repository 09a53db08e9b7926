"""`ricker-edu grade` against `jupyter nbconvert --execute` on each notebook in turn, and its memory as a class grows.

    python benchmarks/grading.py [--unit 4] [--count 100] [--memory 30 300]

The submissions are made up: a unit's exercises, with the worked solutions typed into four answers in five.
"""

import argparse
import csv
import random
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import nbformat
import psutil

from ricker_kit.classroom.running.batch import cores
from ricker_kit.course.outline import published
from ricker_kit.course.units import unit_name


def make_class(unit: str, count: int, folder: Path) -> list[Path]:
    """Notebooks that all differ, so that no result can be reused."""
    worked: dict[str, list[str]] = {}
    for cell in nbformat.read(published("solutions", unit), 4).cells:
        ours = cell.metadata.get("ricker_edu", {})
        if ours.get("role") == "solution" and cell.cell_type == "code":
            worked.setdefault(ours["exercise"], []).append(cell.source)
    folder.mkdir()
    chance = random.Random(0)
    for i in range(count):
        notebook = nbformat.read(published("exercises", unit), 4)
        for cell in notebook.cells:
            ours = cell.metadata.get("ricker_edu", {})
            if ours.get("role") == "answer" and chance.random() < 0.8:
                cell.source = "\n".join([f"# student {i}", *worked[ours["exercise"]]])
        nbformat.write(notebook, folder / f"student-{i:03}.ipynb")
    return sorted(folder.iterdir())


def grade(folder: Path) -> tuple[float, float, float]:
    """Seconds, then the peak megabytes of the grader alone and of the grader with its kernels."""
    out = folder.with_name(f"{folder.name}-results")
    command = [sys.executable, "-m", "ricker_edu", "grade", folder, "--out", out]
    began, alone, together = time.perf_counter(), 0, 0
    with psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as grader:
        while grader.poll() is None:
            with suppress(psutil.Error):
                sizes = [process.memory_info().rss for process in (grader, *grader.children())]
                alone, together = max(alone, sizes[0]), max(together, sum(sizes))
            time.sleep(0.1)
    seconds = time.perf_counter() - began
    with (out / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["status"] for row in rows] == ["graded"] * len(list(folder.iterdir()))
    assert sum(float(row["score"]) for row in rows) > sum(float(row["max_score"]) for row in rows) / 2
    return seconds, alone / 1e6, together / 1e6


def nbconvert(paths: list[Path]) -> float:
    began = time.perf_counter()
    for path in paths:
        command = [sys.executable, "-m", "jupyter", "nbconvert", "--execute", "--allow-errors", "--to", "notebook"]
        subprocess.run([*command, "--stdout", path], check=True, capture_output=True)
    return time.perf_counter() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--unit", type=unit_name, default="4")
    parser.add_argument("--count", type=int, default=100, help="submissions to time (0: none)")
    parser.add_argument("--memory", type=int, nargs="*", default=[30, 300], help="class sizes to measure memory at")
    args = parser.parse_args()
    print(f"{args.unit}, on {cores()} cores", flush=True)
    with tempfile.TemporaryDirectory() as name:
        if args.count:
            paths = make_class(args.unit, args.count, Path(name, "timed"))
            ours, theirs = grade(paths[0].parent)[0], nbconvert(paths)
            print(f"{args.count} submissions: grade {ours:.1f} s, nbconvert {theirs:.1f} s, ratio {theirs / ours:.1f}")
        first = None
        for count in args.memory:
            _, alone, together = grade(make_class(args.unit, count, Path(name, str(count)))[0].parent)
            first = first or (alone, together)
            print(
                f"{count} submissions: peak {alone:.0f} MB for the grader (ratio {alone / first[0]:.2f}), "
                f"{together:.0f} MB with its kernels (ratio {together / first[1]:.2f})",
                flush=True,
            )


if __name__ == "__main__":
    main()
