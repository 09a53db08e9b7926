"""Finding the files, their authors and their units, and reading the written answers. No notebook is run."""

import io
import struct
import tracemalloc
import zipfile

import classwork as work
import pytest
from classwork import code
from hypothesis import given
from hypothesis import strategies as st

from ricker_kit.classroom.collecting import reading
from ricker_kit.classroom.collecting.authors import Author, lms_author
from ricker_kit.classroom.collecting.inbox import Inbox, Unreadable
from ricker_kit.course.outline import published
from ricker_kit.course.units import UNITS


def cells_of(cells):
    return reading.read_cells(work.dumps(cells))


@pytest.mark.parametrize(
    ("path", "author"),
    [
        ("studenta_4821_99173_unit 3-1.ipynb", Author("studenta", "canvas", "4821", False, 99173)),
        ("studenta_LATE_4821_99173_02_03_x.ipynb", Author("studenta", "canvas", "4821", True, 99173)),
        ("étudiant_b_7_8_a.ipynb", Author("étudiant_b", "canvas", "7", False, 8)),
        ("studenta_4821_text.html", Author("studenta", "canvas", "4821")),
        ("LATE_anon_x7Kq2_5_02_properties.ipynb", Author("anon_x7Kq2", "canvas", "", True, 5)),
        ("studenta_1_2_Student B_9_assignsubmission_file_x.ipynb", Author("studenta", "canvas", "1", False, 2)),
        ("Student A_17_assignsubmission_file/b_1_2_x.ipynb", Author("Student A", "moodle", "17")),
        ("wrapper/Étudiant B_17_assignsubmission_file_/x.ipynb", Author("Étudiant B", "moodle", "17")),
        ("Participant_17_assignsubmission_file_a_1_2_x.ipynb", Author("Participant", "moodle", "17")),
        ("Student A_17_assignsubmission_onlinetext/onlinetext.html", Author("Student A", "moodle", "17")),
        ("विद्यार्थी_7_8_a.ipynb", Author("विद्यार्थी", "canvas", "7", False, 8)),
        ("นักเรียน_LATE_7_8_a.ipynb", Author("นักเรียน", "canvas", "7", True, 8)),
        ("i\u0307lk_7_8_a.ipynb", Author("i\u0307lk", "canvas", "7", False, 8)),
        ("02_properties.ipynb", None),
        ("studenta_02_properties.ipynb", None),
    ],
)
def test_names_from_canvas_and_moodle(path, author):
    assert lms_author(path.split("/")) == author


def test_the_key_of_stored_marks_never_changes():
    assert [Author("Student-A").key, Author("x", "canvas", "4821").key] == ["v1-cc1987576b", "v1-c0f76c154e"]


@pytest.mark.parametrize(
    ("paths", "authors"),
    [
        (["a.ipynb", "b (1).ipynb"], ["a", "b"]),
        (["class/a.ipynb", "class/b.ipynb"], ["a", "b"]),
        (["a/x.ipynb", "b/exercises/x.ipynb"], ["a", "b"]),
        (["a_2026_12_18.ipynb", "b_2026_12_18.ipynb"], ["a_2026_12_18", "b_2026_12_18"]),
        (["a/lab_2_1_x.ipynb", "b/lab_2_1_x.ipynb"], ["a", "b"]),
        (["unit2/a.ipynb", "unit4/a.ipynb"], ["a", "a"]),
        (["a/02_properties.ipynb", "a/04_chaos.ipynb"], ["a", "a"]),
    ],
)
def test_authors_in_an_ordinary_folder(tmp_path, paths, authors):
    with Inbox([work.folder(tmp_path, dict.fromkeys(paths, b""))]) as inbox:
        assert [submission.author.name for submission in inbox.submissions] == authors


@pytest.mark.parametrize("unit", UNITS)
def test_a_unit_is_known_by_its_content(unit):
    blank = work.blank(unit)
    for cells in (blank, work.solutions(unit), [cell for cell in blank if work.tag(cell)[0] == "answer"]):
        assert reading.units_of(cells_of(cells)) == [unit]
    with pytest.raises(Unreadable, match="lesson"):
        reading.units_of(reading.read_cells(published("notebooks", unit).read_bytes()))


def test_every_file_is_accounted_for(tmp_path):
    empty = io.BytesIO()
    work.zip_of(empty, {"notes.txt": b"hello"})
    files = {
        "a.pdf": (b"%PDF-1.7 \xff\xfe", "not a notebook"),
        "b.ipynb": (b"", "empty"),
        "c.ipynb": (work.dumps(work.blank())[:900], "damaged"),
        "d.ipynb": (b"<!doctype html>", "not a notebook"),
        "e.ipynb": (b'{"cells": 3}', "not a notebook"),
        "f.ipynb": (b"[" * 100_000, "not a notebook"),
        "g.ipynb": (work.dumps([code("x = 1"), None, {"source": 3}]), "no exercise"),
        "h.ipynb": (work.dumps([code("1")] * 2001), "limit"),
        "i.zip": (empty.getvalue(), "no notebook"),
        "j.zip": (b"PK not really", "damaged"),
    }
    litter = {"__MACOSX/._a.pdf": b"", ".ipynb_checkpoints/a-checkpoint.ipynb": work.blank()}
    source = work.zip_of(tmp_path / "in.zip", {name: content for name, (content, _) in files.items()} | litter)
    work.grade(source, tmp_path / "out")
    rows = {row["file"]: row for row in work.table(tmp_path / "out" / "grades.csv")}
    assert rows.keys() == files.keys()
    for name, (_, reason) in files.items():
        assert rows[name]["status"] == "needs review" and reason in rows[name]["notes"]
    assert all(name in (tmp_path / "out" / "report.html").read_text(encoding="utf-8") for name in litter)
    assert len(work.table(tmp_path / "out" / "canvas.csv")) == 1  # no zero goes to Canvas for these


def test_a_zip_cannot_write_outside_its_folder(tmp_path):
    names = ["../escape.txt", "../../escape.txt", f"{tmp_path}/escape.txt", "..\\..\\escape.txt", "C:/escape.txt"]
    names += ["../../x_1_assignsubmission_file/../../escape.txt"]
    source = work.zip_of(tmp_path / "in.zip", dict.fromkeys(names, b"x"))
    out = tmp_path / "deep" / "er" / "out"
    work.grade(source, out)
    assert len(work.table(out / "grades.csv")) == len(names)
    assert [path for path in tmp_path.rglob("*") if path.is_file() and out not in path.parents] == [source]


@pytest.mark.parametrize("trick", ["honest", "false size", "bzip2", "nested", "many"])
def test_a_zip_cannot_expand_without_limit(tmp_path, monkeypatch, trick):
    monkeypatch.setattr("ricker_kit.classroom.collecting.inbox.MAX_FILE", 1_000_000)
    monkeypatch.setattr("ricker_kit.classroom.collecting.inbox.MAX_TOTAL", 2_000_000)
    files = {f"{i}.ipynb": b"x" * 900_000 for i in range(30)} if trick == "many" else {"a.ipynb": b"x" * 20_000_000}
    source = work.zip_of(tmp_path / "in.zip", files, zipfile.ZIP_BZIP2 if trick == "bzip2" else zipfile.ZIP_DEFLATED)
    if trick in ("false size", "bzip2"):
        source.write_bytes(source.read_bytes().replace(struct.pack("<I", 20_000_000), struct.pack("<I", 1000)))
    if trick == "nested":
        work.zip_of(source, {"inner.zip": source.read_bytes()})
    tracemalloc.start()
    rows = work.grade(source, tmp_path / "out")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    reason = {"false size": "damaged", "bzip2": "unusual", "many": "unpacked already"}.get(trick, "limit is 1 MB")
    assert len(rows) == len(files) and reason in rows[max(rows)]["notes"]
    assert peak < 15_000_000


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["nowhere"], "no file or folder"),
        (["empty"], "no files"),
        (["cut.zip"], "Download it again"),
        (["out"], "folder of their own"),
        (["cut.zip", "--timeout", "0"], "above 0"),
        (["cut.zip", "--assignment", "cut.zip"], "not an assignment file"),
        (["cut.zip", "--moodle", "cut.zip"], "workbook"),
    ],
)
def test_a_mistake_in_the_command_is_named(tmp_path, monkeypatch, capsys, words, message):
    monkeypatch.chdir(work.folder(tmp_path, {"cut.zip": b"PK\x03\x04 and no more"}))
    (tmp_path / "empty").mkdir()
    assert work.run("grade", *words, "--out", "out") == 1
    assert message in capsys.readouterr().err


JSON = st.recursive(st.none() | st.integers() | st.text(max_size=9), lambda inner: st.lists(inner, max_size=3))


@given(st.lists(JSON | st.dictionaries(st.sampled_from(["source", "cell_type", "execution_count"]), JSON), max_size=4))
def test_junk_among_the_cells_hides_nothing(junk):
    assert reading.units_of(cells_of([*junk, *work.sheet()])) == [work.UNIT]
