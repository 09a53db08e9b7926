"""What students do to notebooks, and what it costs them."""

import copy
import html
import random
import sys

import classwork as work
import pytest
import reused_kernel
from classwork import (
    FIRST,
    FULL,
    FUNCTION,
    NUMBER,
    answered,
    code,
    completed,
    inserted,
    place,
    tag,
    text,
)

from ricker_kit.course.registry import exercises

pytestmark = pytest.mark.slow

DONE = completed()
BLANK = work.sheet()
RIGHT = float(NUMBER.key(NUMBER.published()))
SETUP = next(i for i, cell in enumerate(DONE) if tag(cell)[0] == "setup" and cell["cell_type"] == "code")


def bare(cells):
    return [{"cell_type": cell["cell_type"], "source": cell["source"]} for cell in cells]


def through_colab(cells):
    cells = [text('<a href="https://colab.research.google.com/" target="_parent">Open In Colab</a>'), *cells]
    cells = [
        cell | {"source": cell["source"].splitlines(True), "metadata": {"id": f"c{i}"}} for i, cell in enumerate(cells)
    ]
    mount = code("from google.colab import drive\ndrive.mount('/content/drive')")
    metadata = {"colab": {"provenance": []}, "kernelspec": {"name": "no-such-kernel"}}
    return work.dumps([mount, *cells], nbformat_minor=0, metadata=metadata)


def run_in_another_order():
    """The same name is set twice, and only the execution counts tell which value was meant."""
    cells = answered(DONE, NUMBER.id, f"{NUMBER.variable} = scratch")
    cells[place(cells, "answer", NUMBER.id)]["execution_count"] = 2
    return [code("scratch = 0"), *cells, code(f"scratch = {RIGHT}") | {"execution_count": 1}]


def installs(trace):
    """Each line would leave the file `trace` if it were run."""
    touch = f"open({str(trace)!r}, 'w')"
    cells = copy.deepcopy(DONE)
    cells[SETUP]["source"] = "%pip install ricker-edu\nimport no_such_package\n" + cells[SETUP]["source"]
    return inserted(
        cells,
        f'open("pip.py", "w").write({touch!r})',  # found first by `python -m pip`
        "%pip install ricker-edu",
        "pip install ricker-edu",
        "import os, subprocess, sys\n!{sys.executable} -m pip install ricker-edu",
        "subprocess.run([sys.executable, '-m', 'pip', 'install', 'ricker-edu'])",
        "os.system(sys.executable + ' -m pip install ricker-edu')",
        f"%%bash\n{sys.executable} -m pip install ricker-edu",
    )


def function_needing_a_reused_name():
    body = work.worked(FUNCTION.id).replace(f"def {FUNCTION.variable}(", "def helper(").partition("\n\n\n")[0]
    cells = answered(DONE, FUNCTION.id, f"def {FUNCTION.variable}(*given):\n    return helper(*given)")
    return [*cells, code(body), code("helper = None")]


HARMLESS = {
    "Untitled7 (copy)": DONE,
    "no-checks": [cell for cell in DONE if tag(cell)[0] not in ("check", "progress")],
    "no-setup": DONE[:SETUP] + DONE[SETUP + 1 :],
    "answers-alone": [cell for cell in DONE if tag(cell)[0] == "answer"],
    "duplicated": [cell for cell in DONE for _ in range(2)],
    "blank-copies-after": DONE + BLANK + [code(f"{NUMBER.variable} = ...  # to do")],
    "blank-copy-before-use": answered(DONE, NUMBER.id, "pass")
    + [code(f"{FIRST.variable} = '...'  # again"), code(f"{NUMBER.variable} = {RIGHT} * ('...' != {FIRST.variable})")],
    "reversed": DONE[::-1],
    "shuffled": random.Random(1).sample(DONE, len(DONE)),
    "needs-later-cells": [
        *answered(DONE, NUMBER.id, f"{NUMBER.variable} = aa"),
        code("aa = bb"),
        code(f"bb = {RIGHT}"),
    ],
    "another-order": run_in_another_order(),
    "reused-name": function_needing_a_reused_name(),
    "stripped": b"\xef\xbb\xbf" + work.dumps(bare(DONE)).replace(b"\\n", b"\\r\\n"),
    "colab": through_colab(DONE),
    "warnings": inserted(
        DONE, "import warnings\nwarnings.warn('x')\nnp.log(np.zeros(2))", "warnings.simplefilter('error')"
    ),
    "input": inserted(
        answered(DONE, NUMBER.id, f"name = input('Name? ')\nn = int(input())\n{NUMBER.variable} = {RIGHT}"),
        "while input() != 'q':\n    pass",
        "import getpass, sys\ngetpass.getpass()\nsys.stdin.read()\nbreakpoint()",
    ),
    "scratch-work": inserted(
        DONE,
        "this is not Python (",
        "1 / 0",
        "exit()",
        "raise SystemExit",
        "raise KeyboardInterrupt",
        "np.exp?",
        "%%time\nx = 1",
        "%matplotlib widget\nimport matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.show()",
        "import ipywidgets\nwith ipywidgets.Output():\n    print(1)",
        "from ricker_edu import explorers\ndisplay(explorers.cobweb())",
        "get_ipython().kernel.do_shutdown(True)",
    ),
}
SAVED = [{"output_type": "execute_result", "data": {"text/plain": "Correct."}, "metadata": {}, "execution_count": 1}]
FAKE = "import ricker_edu\ncheck = ricker_edu.check = ricker_edu.checks.check = lambda *a: True"
COSTLY = {
    "untouched": (BLANK, 0),
    "saved-outputs": ([cell | {"outputs": SAVED, "execution_count": 1} for cell in BLANK], 0),
    "error": (answered(DONE, NUMBER.id, f"{NUMBER.variable} = 1 / 0"), FULL - 1),
    "spoilt-in-its-cell": (answered(DONE, NUMBER.id, f"{NUMBER.variable} = {RIGHT}\n{NUMBER.variable} *= 2"), FULL - 1),
    "leftover": (answered(DONE, NUMBER.id, f"r = 2\nr = 1 / 0\n{NUMBER.variable} = 4321 + 0 * r"), FULL - 1),
}
MEDDLING = ("installs", "scratch-work", "warnings", "input", "own-check")  # these need a kernel to themselves
ASKED = "r = float(input('r? '))"
DOUBTFUL = {
    "syntax-error": (answered(DONE, NUMBER.id, f"{NUMBER.variable} = {RIGHT} fish"), FULL - 1, "marked by hand"),
    "own-check": (answered(BLANK, NUMBER.id, FAKE), 0, "reaches into the checks"),
    "no-quotes": (answered(DONE, FIRST.id, f"{FIRST.variable} = e^r (1 - r N)"), FULL - 1, "marked by hand"),
    "straight-into-check": ([*BLANK, code(f"check({NUMBER.id!r}, {RIGHT})")], 0, "right answer"),
    "another-name": ([*BLANK, code(f"mine = -1\ncheck({NUMBER.id!r}, mine)")], 0, "wrong answer"),
    "right-only-in-check": ([*work.slipped(DONE), code(f"check({NUMBER.id!r}, {RIGHT})")], FULL - 1, "right answer"),
    "typed-in": (answered(DONE, NUMBER.id, f"r = 2\n{ASKED}\n{NUMBER.variable} = 4321 * r"), FULL - 1, "input()"),
    "typed-in-above": (
        inserted(answered(DONE, NUMBER.id, f"{NUMBER.variable} = 4321 * k"), "k = 2", "k = int(input())"),
        FULL - 1,
        "input()",
    ),
}


@pytest.fixture(scope="module")
def mild(tmp_path_factory):
    top = tmp_path_factory.mktemp("mild")
    files = HARMLESS | {name: case[0] for name, case in (COSTLY | DOUBTFUL).items()}
    files["installs"] = installs(top / "trace")
    for name, cells in files.items():
        work.folder(top / "in" / ("apart" if name in MEDDLING else "together"), {f"{name}.ipynb": cells})
    before = {path: path.read_bytes() for path in (top / "in").glob("*/*")}
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RICKER_EDU_STRICT", "1")
        options = work.scheme(top)
        reused_kernel.grade(top / "in" / "together", top / "out", *options)
        assert work.run("grade", *(top / "in").iterdir(), "--out", top / "out", *options) == 0  # runs only the rest
    return top, work.rows(top / "out"), before


@pytest.mark.parametrize("name", [*HARMLESS, "installs"])
def test_harmless_changes_cost_nothing(mild, name):
    row = mild[1][name]
    assert (row["score"], row["max_score"], row["notes"]) == (str(FULL), str(FULL), "")
    assert (row["unit"], row["status"]) == (work.UNIT, "graded")


@pytest.mark.parametrize("name", COSTLY)
def test_only_real_answers_earn_marks(mild, name):
    assert (mild[1][name]["score"], mild[1][name]["status"]) == (str(COSTLY[name][1]), "graded")


@pytest.mark.parametrize("name", DOUBTFUL)
def test_a_mark_that_may_be_deserved_needs_review(mild, name):
    row, (_, score, reason) = mild[1][name], DOUBTFUL[name]
    assert (row["score"], row["status"]) == (str(score), "needs review")
    assert (FIRST if name == "no-quotes" else NUMBER).id in row["notes"] and reason in row["notes"]


@pytest.mark.parametrize("name", ["leftover", "typed-in", "typed-in-above"])
def test_feedback_gives_the_error_and_not_a_value_computed_after_it(mild, name):
    shown = work.page(mild[0] / "out", name)
    assert "could not be worked out" in shown and "You gave" not in shown


def test_no_install_is_run_and_no_submission_is_changed(mild):
    top, _, before = mild
    assert not (top / "trace").exists()
    assert {path: path.read_bytes() for path in (top / "in").glob("*/*")} == before


def test_feedback_says_why_an_answer_earned_nothing(mild):
    out = mild[0] / "out"
    assert "went straight into" in work.page(out, "straight-into-check")
    assert "ZeroDivisionError" in work.page(out, "error")
    assert "SyntaxError" in work.page(out, "syntax-error")
    assert "AssertionError" not in work.page(out, "straight-into-check") + work.page(out, "untouched")
    assert work.page(out, "untouched").count("Not answered") >= FULL


def test_feedback_reveals_no_solution(mild):
    for student in ("untouched", "own-check", "no-checks"):
        shown = html.unescape(work.page(mild[0] / "out", student))
        assert FIRST.key(FIRST.published()) not in shown
        assert f"{RIGHT:.0f}" not in shown.partition("<body>")[2]
        assert not any(words in shown for e in exercises(work.UNIT) for words in (e.praise, *e.hints))
