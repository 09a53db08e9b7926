"""What users stored with release 0.1.0 (commit a445caa) opens whole. Scores are held, but not the feedback's words."""

import json
import shutil

import probe
import pytest
from probe import STORED, load

from ricker_edu import data

# What that release let pass without a word. The scores are the same.
NOTICED = {
    "studente": ("right for those of studentd", {"status": "needs review"}),
    "student-b": ("steady_share = undefined_name", {"status": "needs review", "unmarked": "2"}),
}


@pytest.mark.parametrize("name", ["plain", "personal"])
@pytest.mark.slow
def test_answered_sheets_keep_their_scores_and_hand_marks(name, tmp_path):
    expected, found = load(f"{name}/grades.json"), probe.graded(name, tmp_path)
    assert found.keys() == expected.keys()
    for file, row in expected.items():
        note, changes = NOTICED.get(row["student"], ("", {}))
        assert note in found[file]["notes"]
        row |= changes
        assert {column: found[file][column] for column in row} == row, found[file]
    marks = {(row["key"], row["unit"], row["question"]): row for row in probe.table(tmp_path / "results/marks.csv")}
    for row in probe.table(STORED / name / "results/marks.csv"):
        assert marks[row["key"], row["unit"], row["question"]].items() >= row.items()
        (page,) = tmp_path.glob(f"results/feedback/{row['student']}*.html")
        assert row["comment"] in page.read_text(encoding="utf-8")


def test_an_assignment_still_gives_the_key_that_a_student_answered_by(tmp_path):
    cells = load("personal/submissions/studentd_4100_71_work.json")["cells"]
    (typed,) = (cell["source"] for cell in cells if cell["source"].startswith("largest_run = "))
    assert typed in probe.command(tmp_path, "key", "d17", "--assignment", str(STORED / "personal/assignment.json"))


def test_a_work_folder_is_refreshed_only_where_the_student_changed_nothing(tmp_path):
    files, work = load("work-folder.json"), tmp_path / "work"
    (work / "exercises").mkdir(parents=True)
    for name, content in files.items():
        (work / name).write_bytes(content.encode())
    probe.command(tmp_path, "start", "work", "--no-launch")
    untouched, changed = "exercises/00_start_here.ipynb", "exercises/01_derivation.ipynb"
    assert (work / changed).read_bytes() == files[changed].encode()
    assert len(json.loads((work / untouched).read_bytes())["cells"]) > len(json.loads(files[untouched])["cells"])


def test_a_downloaded_dam_gives_the_same_counts(tmp_path, monkeypatch):
    monkeypatch.setenv("RICKER_EDU_CACHE", str(shutil.copytree(STORED / "made-up-cache", tmp_path / "cache")))
    assert data.downloaded() == ("John Day",)
    for species, expected in load("made-up-cache/counts.json").items():
        found = data.dam_counts("John Day", species)
        assert probe.plain([found.years, found.counts]) == expected
        assert not found.simulated and "MADE-UP" in found.source
