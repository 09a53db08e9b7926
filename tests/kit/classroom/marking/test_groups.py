"""Pairs, groups and ids. No notebook is run."""

import classwork as work
import pytest
from classwork import NUMBER, UNIT

from ricker_kit.classroom.assignment import choose
from ricker_kit.classroom.collecting.authors import Author, lms_author
from ricker_kit.classroom.collecting.ids import Id, Supplied
from ricker_kit.classroom.collecting.inbox import Submission
from ricker_kit.classroom.marking import gradebook
from ricker_kit.classroom.marking.hand_marks import Marks
from ricker_kit.classroom.reporting import canvas, moodle
from ricker_kit.classroom.running.papers import Paper
from ricker_kit.classroom.running.verdicts import Outcome, Verdict

ONE, TWO = choose([], [NUMBER.id], seed="s"), choose([], [NUMBER.id, "umap-8"], seed="s")
SHEET = """\
Identifier,Full name,Email address,Status,Group,Grade,Maximum Grade
Participant 10,Student A,a1@example.org,Submitted,Group A,,10
Participant 11,Student B,b2@example.org,Submitted,Group A,,10
Participant 12,Student C,c3@example.org,Submitted - late,Group_B,,10
Participant 13,Student D,d4@example.org,No submission,Group C,,10
"""
SINGLY = SHEET.replace(",Group,", ",Note,").replace("Group", "Row")
EXPORT = """\
Student,ID,SIS User ID,SIS Login ID,Section
    Points Possible,,,,
"A, Student",101,a1,sa@example.org,One
"B, Student",102,b2,sb@example.org,One
"""


def paper(file, typed="", right=True, unit=UNIT):
    verdicts = dict.fromkeys([NUMBER.id, "umap-8"], Verdict("correct" if right else "incorrect"))
    author = lms_author(file.split("/")) or Author(file.split("/")[0])
    return Paper(file, author, unit, Id.of(typed), Outcome(verdicts))


def book(tmp_path, *papers, roster=(), ids=(), assignment=ONE):
    students = gradebook.make(papers, assignment, Marks(tmp_path / "m.csv", tmp_path), roster, Supplied(None, ids))
    scores = {student.name: student.score for student in students if student.is_person}
    return students, scores, " ".join(reason for s in students for row in s.rows for reason in row.reasons)


def in_moodle(tmp_path, sheet, folders, *more):
    worksheet = moodle.Worksheet(work.folder(tmp_path, {"s.csv": sheet.encode()}) / "s.csv")
    papers = [paper(f"{name}_assignsubmission_file/x.ipynb", *rest) for name, rest in folders.items()] + list(more)
    students, _, notes = book(tmp_path, *papers, roster=worksheet.roster(one.author.name for one in papers))
    filled = work.table(work.folder(tmp_path, {"f.csv": worksheet.fill(students, 1)[0]}) / "f.csv")
    return [row["Grade"] for row in filled], notes, students


@pytest.mark.parametrize("sheet", [SHEET, SHEET.replace(",Group,", ",Gruppe,")])
def test_a_moodle_groups_mark_goes_to_its_members_and_not_to_the_participant_with_its_number(tmp_path, sheet):
    grades, notes, students = in_moodle(tmp_path, sheet, {"Group A_12": ["a1"], "Group B_10": ["c3", False]})
    assert (grades, notes) == (["10", "10", "0", ""], "")
    names = [moodle.feedback_name(student, True) for student in students]
    assert [name.partition("_assign")[0] for name in names if name] == ["group-a_12", "group-b_10"]
    assert [student.work[0].late for student in students if student.is_person] == [False, False, True]


@pytest.mark.parametrize(
    ("sheet", "folders", "note"),
    [
        (SINGLY, {"Group A_12": ["a1"]}, "in the worksheet 12 is Student C"),
        (SHEET, {"Group Z_12": ["a1"]}, "went to nobody"),
        (SHEET, {"Group A_12": ["a1"], "Group A_13": ["b2"]}, "Two groups are called"),
    ],
)
def test_a_folder_that_fits_nobody_marks_nobody_and_is_flagged(tmp_path, sheet, folders, note):
    grades, notes, students = in_moodle(tmp_path, sheet, folders)
    assert grades == [""] * 4 and note in notes
    assert not any(moodle.feedback_name(student, False) for student in students)


@pytest.mark.parametrize("folder", ["Student C_12", "C, Student_12", "c3 Student C_12", "Participant_12"])
def test_a_participant_is_known_under_any_form_of_their_name(tmp_path, folder):
    assert in_moodle(tmp_path, SINGLY, {folder: ["c3"]})[:2] == (["", "", "10", ""], "")


def test_groups_whose_names_differ_only_in_punctuation_are_told_apart(tmp_path):
    sheet = SHEET.replace("Group A", "Group 1.1").replace("Group C", "Group 11")
    assert in_moodle(tmp_path, sheet, {"Group 11_7": ["d4"]})[:2] == (["", "", "", "10"], "")
    grades, notes, _ = in_moodle(tmp_path, sheet, {"Group 1-1_7": ["d4"]})
    assert grades == [""] * 4 and "Two groups" in notes


def test_a_typed_id_is_not_taken_for_a_platforms_number(tmp_path):
    _, scores, notes = book(tmp_path, paper("a_101_5_x.ipynb", "7, 102"), paper("b_102_6_x.pdf", unit=""))
    assert scores == {"a": 1, "b": None} and "not all of them have its mark" in notes


def test_a_members_own_late_file_is_marked_apart_from_the_group_with_the_same_number(tmp_path):
    grades, _, students = in_moodle(tmp_path, SHEET, {"Group A_12": ["a1"]}, paper("Student C", "c3", False))
    assert grades == ["10", "10", "0", ""]
    assert len({row.key for student in students for row in student.counted}) == 2


def test_a_partner_is_found_in_moodles_worksheet_by_their_address(tmp_path):
    assert in_moodle(tmp_path, SINGLY, {"Student A_10": ["a1, D4"]})[:2] == (["10", "", "", "10"], "")


@pytest.mark.parametrize(("name", "typed"), [("studenta", "a1, b2"), ("team1", "sb and sa")])
def test_a_partner_is_found_in_canvass_export(tmp_path, name, typed):
    roster = canvas.roster(work.folder(tmp_path, {"e.csv": EXPORT.encode()}) / "e.csv")
    students, _, notes = book(tmp_path, paper(f"{name}_101_5_x.ipynb", typed), roster=roster)
    rows = work.table(work.folder(tmp_path, {"c.csv": canvas.gradebook(students, "W", 1)}) / "c.csv")[1:]
    assert (sorted((row["ID"], row["W"]) for row in rows), notes) == ([("101", "1"), ("102", "1")], "")


def test_a_partner_who_cannot_be_found_is_flagged_until_named(tmp_path):
    pair = paper("a_101_5_x.ipynb", "a1, b2")
    _, scores, notes = book(tmp_path, pair)
    assert scores == {"a": 1} and "not all of them have its mark" in notes
    assert book(tmp_path, pair, ids=["Student B=b2"])[1:] == ({"a": 1, "Student B": 1}, "")


def test_partners_who_both_hand_in_are_not_flagged(tmp_path):
    both = paper("a_101_5_x.ipynb", "a1, b2"), paper("b_102_6_x.ipynb", "b2 & a1", False)
    assert book(tmp_path, *both)[1:] == ({"a": 1, "b": 0}, "")
    assert "shared with" in book(tmp_path, *both, paper("c_103_7_x.ipynb", "a1, b2"))[2]


def test_a_pair_for_one_unit_only(tmp_path):
    papers = [paper("a/2", "a1, b2"), paper("a/4", "a1", unit="04_chaos"), paper("b/4", "b2", False, "04_chaos")]
    assert book(tmp_path, *papers, assignment=TWO)[1:] == ({"a": 2, "b": 1}, "")


def test_naming_a_classmate_cannot_change_their_own_mark(tmp_path):
    _, scores, notes = book(tmp_path, paper("a", "a1"), paper("b", "a1, b2", False))
    assert scores == {"a": 1, "b": 0} and "does not count for a," in notes and "shared with a" in notes


def test_a_name_with_a_comma_makes_no_new_students(tmp_path):
    assert book(tmp_path, paper("a", "Student, Alpha"))[1] == {"a": 1}


def test_one_students_differing_ids_are_noted(tmp_path):
    first, other = paper("a/2", "a1"), {"unit": "04_chaos"}
    assert "a1 in a/2, a7 in a/4" in book(tmp_path, first, paper("a/4", "a7", **other), assignment=TWO)[2]
    assert '--id "a/4=a1"' in book(tmp_path, first, paper("a/4", **other), assignment=TWO)[2]


def test_a_unit_that_may_be_in_an_earlier_canvas_attempt_is_flagged(tmp_path):
    assert "unit 4. Canvas's download" in book(tmp_path, paper("a_101_5_x.ipynb", "a1"), assignment=TWO)[2]
    assert book(tmp_path, paper("a", "a1"), assignment=TWO)[2] == ""


def test_an_id_for_a_name_that_two_students_have_is_refused():
    files = [Submission(f"a_{n}_5_x.ipynb", Author("a", "canvas", n), bytes, "x.ipynb") for n in "12"]
    with pytest.raises(ValueError, match="fits 2 students"):
        Supplied(None, ["a=x9"]).require_clear(files)
    assert [Supplied(None, ["2=x9"]).id_for(file) for file in files] == [None, Id.of("x9")]


@pytest.mark.parametrize(("stored", "words"), [(b'{"version": 2, "ids": {}}', "newer release"), (b"[", "Delete it")])
def test_stored_ids_that_cannot_be_read_say_why(tmp_path, stored, words):
    with pytest.raises(ValueError, match=words):
        Supplied(work.folder(tmp_path, {"ids.json": stored}) / "ids.json")


@pytest.mark.parametrize(
    ("typed", "note"),
    [
        (["a1", "b2"], ""),
        (["x8", "y9"], ""),
        (["a1", "b22"], "b22 is not this student's in the class list (b2)."),
        (["c3", "y9"], "but that of Student C"),
        (["c3, d4", "b2"], "but that of Student C and Student D"),
    ],
)
def test_an_id_that_the_class_list_contradicts_is_flagged(tmp_path, typed, note):
    notes = in_moodle(tmp_path, SINGLY, {"Student A_10": typed[:1], "Student B_11": typed[1:]})[1]
    assert note in notes and bool(notes) == bool(note)
