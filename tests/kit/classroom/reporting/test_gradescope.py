"""The autograder, run as Gradescope would run it."""

import json
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import classwork as work
import pytest
from classwork import FIRST, FULL, NUMBER, PROOF, QUICK, UNIT, UNREADABLE, assign

from ricker_kit.classroom import assignment, gradescope


@pytest.mark.slow
@pytest.mark.unix  # Gradescope runs Linux
def test_the_autograder_in_gradescopes_layout(tmp_path):
    week, chosen = tmp_path / "week", ",".join([*QUICK, PROOF.id])
    assign(
        week, "--units", "2,4", "--exercises", chosen, "--seed", "spring", "--points", f"1,{FIRST.id}=3", "--gradescope"
    )
    with zipfile.ZipFile(week / "gradescope.zip") as archive:
        archive.extractall(tmp_path / "source")
        assert all(archive.getinfo(name).external_attr >> 16 & 0o111 for name in ("setup.sh", "run_autograder"))
    subprocess.run(["bash", "-n", tmp_path / "source" / "setup.sh"], check=True)
    Path(shutil.copy(tmp_path / "source" / "run_autograder", tmp_path)).chmod(0o755)
    (tmp_path / "venv").symlink_to(sys.prefix)  # in place of running setup.sh
    cells = work.signed(work.read(week / "set" / "exercises" / f"{UNIT}.ipynb"), "student-a")
    cells = work.answered(work.from_key(cells, "spring", "student-a"), NUMBER.id, f"{NUMBER.variable} = -1")
    cells = work.answered(cells, PROOF.id, f"{PROOF.variable} = {UNREADABLE!r}")
    work.folder(tmp_path / "submission", {"any name.ipynb": cells, "notes.txt": b"hello"})
    subprocess.run([tmp_path / "run_autograder"], cwd=tmp_path, check=True)
    results = json.loads((tmp_path / "results" / "results.json").read_bytes())
    tests = {test["name"].partition(":")[0]: test for test in results["tests"]}
    assert sum(test["score"] for test in tests.values()) == FULL + 2 - 1
    assert sum(test["max_score"] for test in tests.values()) == assignment.load(week).total
    assert (tests[FIRST.id]["status"], tests[NUMBER.id]["status"]) == ("passed", "failed")
    said, why = tests[PROOF.id]["output"], PROOF.judge(UNREADABLE, PROOF.published()).message
    assert "awaits your instructor" in said and UNREADABLE in said and why in said
    assert f"Needs review. any name.ipynb: The answer to {PROOF.id} is to be marked by hand" in results["output"]
    assert "No notebook was found for unit 4" in results["tests"][-1]["output"]
    assert "notes.txt" in results["output"] and results["extra_data"] == {"student_ids": ["student-a"]}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("runaway", "note"),
    [("import time\nhog = b'x' * 600_000_000\ntime.sleep(2)", "500 MB"), ("import time\ntime.sleep(50)", "as a whole")],
)
def test_our_limits_strike_before_gradescopes_and_the_other_marks_stand(tmp_path, monkeypatch, capsys, runaway, note):
    assert gradescope.LIMITS.megabytes < 768 - 200 and gradescope.SECONDS < 600 - 60
    monkeypatch.setattr(gradescope, "SECONDS", 30 if note == "as a whole" else gradescope.SECONDS)
    cells = [*work.completed(work.sheet([NUMBER.id])), work.code("import ricker_kit"), work.code(runaway)]
    work.folder(tmp_path / "submission", {"a.ipynb": cells})
    results = gradescope.results(tmp_path, assignment.choose([], [NUMBER.id]))
    assert [test["score"] for test in results["tests"]] == [1] and note in results["output"]
    assert "reaches into" in capsys.readouterr().out and "reaches into" not in results["output"]
