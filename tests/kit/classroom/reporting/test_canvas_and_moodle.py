"""The files that carry scores and feedback to Canvas and Moodle."""

import html
import io
import zipfile

import classwork as work
import nbformat
import pytest
from canvas_class import GOOD, POOR, TOTAL
from classwork import FULL

from ricker_kit.classroom.collecting.authors import Author
from ricker_kit.classroom.reporting import moodle

WORKSHEET = """\
Identifier,"Full name","Email address",Status,Grade,"Maximum Grade","Grade can be changed",\
"Last modified (submission)","Last modified (grade)","Feedback comments"
"Participant 11","Étudiant A",a@example.org,"Submitted for grading",,100.00,Yes,"Friday, 4 December 2026, 9:15 AM",-,
"Participant 12","=Student B",b@example.org,"Submitted for grading - 2 hours late",,100.00,Yes,-,-,"- see me, please"
"Participant 13","Student C",c@example.org,"No submission",,100.00,Yes,-,-,
"Participant 14","Student D",d@example.org,"Submitted for grading",55.00,100.00,Yes,-,-,
"""


def test_the_canvas_import(graded):
    assert (graded / "out" / "canvas.csv").read_text(encoding="utf-8").splitlines() == [
        "Student,ID,SIS User ID,SIS Login ID,Section,Week 1",
        f"Points Possible,,,,,{TOTAL}",
        f"studenta (101),101,,,,{FULL}",
        f"studenta (104),104,,,,{FULL - 2}",
        f"studentb,102,,,,{FULL - 1}",
        f"studentc,103,,,,{FULL - 1}",
    ]


def test_feedback_goes_back_to_canvas_as_the_kind_of_file_whose_name_it_will_get(graded, regrade, tmp_path):
    with zipfile.ZipFile(graded / "out" / "feedback.zip") as archive:
        assert len(archive.namelist()) == 4  # and none for the student who sent only a PDF
        notebook = nbformat.reads(archive.read("for-studentc_103_9004_feedback.ipynb").decode(), 4)
    nbformat.validate(notebook)
    page = work.page(graded / "out", "studentc").partition("<main>")[2].partition("</main>")[0]
    assert html.unescape(page) in html.unescape(notebook.cells[0].source) and "\n" not in notebook.cells[0].source
    regrade(files={"a_1_7_all.zip": work.zip_of(io.BytesIO(), {"x.ipynb": GOOD}).getvalue(), "a_1_8_scan.pdf": b"%"})
    with zipfile.ZipFile(tmp_path / "out" / "feedback.zip") as archive:
        inner = zipfile.ZipFile(io.BytesIO(archive.read("for-a_1_7_feedback.zip")))
    assert inner.read("feedback.html").decode() == work.page(tmp_path / "out", "a")


def test_excel_is_told_that_the_grades_are_in_utf_8(graded):
    assert (graded / "out" / "grades.csv").read_bytes().startswith(b"\xef\xbb\xbfstudent,")


@pytest.mark.parametrize("german", [False, True])
def test_the_moodle_worksheet_is_filled_in(regrade, tmp_path, capsys, german):
    sheet, options = WORKSHEET, []
    if german:
        for english, word in [("Maximum Grade", "Bestwertung"), (",Grade,", ",Bewertung,"), ("Identifier", "ID")]:
            sheet = sheet.replace(english, word)
        sheet = sheet.replace("Participant ", "Teilnehmer/in").replace("100.00", '"100,00"')
        options = ["--moodle-columns", "ID,Bewertung,Bestwertung,Feedback comments"]
    (tmp_path / "sheet.csv").write_text(sheet, encoding="utf-8-sig")
    files = {
        "Étudiant A_11_assignsubmission_file/x.ipynb": GOOD,
        "Student B_12_assignsubmission_file_/x.ipynb": POOR,
        "Student D_14_assignsubmission_file_x.ipynb": GOOD,
        "Student F_16_assignsubmission_file/x.ipynb": GOOD,
    }
    rows = regrade("--moodle", tmp_path / "sheet.csv", *options, files=files)
    expected, column = work.table(tmp_path / "sheet.csv"), "Bewertung" if german else "Grade"
    expected[0][column] = f"{round(100 * FULL / TOTAL, 2):g}"
    expected[1] |= {column: f"{round(100 * (FULL - 1) / TOTAL, 2):g}", "Full name": "'=Student B"}
    assert work.table(tmp_path / "out" / "moodle.csv") == expected
    assert (rows["11"]["late"], rows["12"]["late"]) == ("no", "yes")
    with zipfile.ZipFile(tmp_path / "out" / "feedback.zip") as archive:
        assert b"Student B" in archive.read("student-b_12_assignsubmission_file_/feedback.html")
    said = capsys.readouterr().out
    assert "were kept, for: Student D" in said and "download: Student F" in said


def test_a_loose_file_goes_to_the_canvas_student_of_that_name(regrade, tmp_path, capsys):
    rows = regrade(loose=dict.fromkeys(["Student B.ipynb", "studente.ipynb", "studenta.ipynb"], GOOD))
    assert (rows["102"]["score"], rows["105"]["score"], rows["105"]["status"]) == (str(FULL), str(FULL), "graded")
    assert "in place of studentb_LATE" in rows["102"]["notes"]
    assert "fits 2 students (ids 101, 104)" in rows[""]["notes"]
    ids = [row["ID"] for row in work.table(tmp_path / "out" / "canvas.csv")[1:]]
    assert sorted(ids) == ["", "101", "102", "103", "104", "105"]
    said = capsys.readouterr().out
    assert "no ID for: studenta." in said and "studente.ipynb was matched" in said


def test_a_loose_file_goes_to_the_moodle_student_of_that_name(regrade, tmp_path):
    (tmp_path / "sheet.csv").write_text(WORKSHEET.replace("Student C", "Stüdent C"), encoding="utf-8")
    files = {"Étudiant A_11_assignsubmission_file/x.ipynb": GOOD}
    regrade("--moodle", tmp_path / "sheet.csv", files=files, loose={"Stu\u0308dent C.ipynb": GOOD})
    first, _, third, _ = (row["Grade"] for row in work.table(tmp_path / "out" / "moodle.csv"))
    assert first == third != ""


def test_the_worksheets_names_may_come_first(tmp_path):
    work.folder(tmp_path, {"sheet.csv": b"Full name,Identifier,Grade,Maximum Grade\nStudent A,Participant 11,,10"})
    assert moodle.Worksheet(tmp_path / "sheet.csv").roster() == [Author("Student A", "moodle", "11")]


def test_no_feedback_zip_is_left_from_an_earlier_class(regrade, tmp_path):
    assert (tmp_path / "out" / "feedback.zip").exists()
    regrade(files={"a.ipynb": GOOD})
    assert not (tmp_path / "out" / "feedback.zip").exists()
