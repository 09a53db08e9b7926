"""Made-up notebooks on the sheets of release 0.1.0, each with something that a grader could get wrong."""

import html
import shutil
from pathlib import Path

import classwork as work
import pytest

pytestmark = pytest.mark.slow

CASES = Path(__file__).with_name("cases")
SET = ("--assignment", CASES / "assignment.json")
TOOLS = b"def newton(g, slope, x, steps):\n    for i in range(steps):\n        x -= g(x) / slope(x)\n    return x\n"


@pytest.fixture(scope="module")
def top(tmp_path_factory):
    top = tmp_path_factory.mktemp("awkward")
    files = {f"{path.stem}.ipynb": path.read_bytes() for path in CASES.glob("*_*.json")}
    files |= {"with_tools/a.ipynb": files["own_helper_module.ipynb"].replace(b"a17", b"a18")}
    files |= {"with_tools/mytools.py": TOOLS, "exported.py": b'# %%\nstudent_id = "a13"\n'}
    assert work.run("grade", work.folder(top / "in", files), "--out", top / "out", *SET) == 0
    return top


def marking_page(top):
    return html.unescape((top / "out" / "written.html").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("name", "score", "note"),
    [
        ("refine_until_check", 1, ""),
        ("with_tools/a", 1, ""),
        ("own_helper_module", 0, "No module named 'mytools'"),
        ("proof_in_markdown", 0, "umap-5 is to be marked by hand"),
        ("answer_cell_made_markdown", 0, 'umap_5b = "1/q"'),
        ("misspelt_variable", 0, 'umap5b = "1/q"'),
        ("id_cell_deleted", 0, '--id "id_cell_deleted.ipynb=ID"'),
        ("published_numbers", 0, ""),
        ("copy_source", 10, "same text as copy_with_own_id, in "),
        ("copy_with_own_id", 10, "The councillor is partly right"),
        ("key_from_package", 0, "Cell 5 reaches into the checks"),
        ("picture_in_written", 0, ""),
        ("exported.py", 0, "File > Download"),
    ],
)
def test_the_score_and_the_note(top, name, score, note):
    row = work.rows(top / "out")[name]
    assert (float(row["score"]), row["status"]) == (score, "needs review" if note else "graded"), row["notes"]
    assert note in row["notes"]


def test_a_pair_both_get_the_mark(top):
    rows = [row for row in work.table(top / "out" / "grades.csv") if row["file"] == "pair_two_ids.ipynb"]
    assert [(row["student"], row["score"], row["status"]) for row in rows] == [
        (s, "1", "graded") for s in ("a11", "a12")
    ]


def test_the_marking_page_has_the_work_the_picture_and_the_formula(top):
    page = marking_page(top)
    assert 'umap5b = "1/q"' in page and 'umap_5b = "1/q"' in page and "at the maximum, so <math" in page
    assert 'My sketch: <img src="data:image/' in page and "> shows <math" in page


def test_published_numbers_are_named_to_both(top):
    assert "answer for the published numbers" in work.page(top / "out", "published-numbers")
    assert "1 ×</strong> Worked from the published" in (top / "out" / "report.html").read_text(encoding="utf-8")


def test_a_student_is_shown_no_note_about_conduct(top):
    pages = "".join(path.read_text(encoding="utf-8") for path in (top / "out" / "feedback").iterdir())
    assert not any(words in pages for words in ("same text", "reaches into", "--id"))


def test_a_supplied_id_earns_the_mark_and_is_remembered(top, tmp_path, capsys):
    out = shutil.copytree(top / "out", tmp_path / "out")
    for options in (["--id", "id_cell_deleted=A10", "--id", "nobody=b1"], []):
        row = work.grade(top / "in", out, *SET, *options)["id_cell_deleted"]
        assert (row["score"], row["student_id"], row["status"]) == ("1", "a10", "graded")
    assert capsys.readouterr().out.count("did nothing for 'nobody'") == 1
    assert "as your instructor gave it" in work.page(out, "id-cell-deleted")
    assert work.grade(top / "in", out, *SET, "--id", "id_cell_deleted=")["id_cell_deleted"]["score"] == "0"


def test_work_that_the_check_did_not_find_can_be_marked(top, tmp_path):
    out = shutil.copytree(top / "out", tmp_path / "out")
    work.enter(out, "misspelt_variable", "umap-5b", mark="1")
    row = work.grade(top / "in", out, *SET)["misspelt_variable"]
    assert (row["score"], row["status"]) == ("1", "graded")
