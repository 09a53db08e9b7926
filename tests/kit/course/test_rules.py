"""Each rule can fail, and says so in a sentence that names the exercise."""

import shutil
from dataclasses import replace
from itertools import count

import nbformat
import pytest
from places import ROOT

from ricker_kit.course import masters
from ricker_kit.course.build import target
from ricker_kit.course.registry import declared, find
from ricker_kit.course.rules import pages
from ricker_kit.course.rules.checks import check_faults, digest
from ricker_kit.declare import Exercise, Number, Slip, Step

COUNT = count(300)
UNIT = "02_properties"
SLIPS = [Slip(lambda q: q.P, "That is the equilibrium."), Slip(lambda q: q.P * q.r, "Check the fraction.")]
PEAK = Exercise(
    "peak", "peak", Number(lambda q: q.P / q.r, decimals=1), SLIPS, ["Differentiate.", "Solve."], "Good.",
    numbers={"r": 1.6, "P": 700}, also=[437.5], steps=(), fixed="It is only a test.",
)  # fmt: skip


def varying(**ranges):
    return {"vary": lambda draw: {name: draw.pick(options) for name, options in ranges.items()}}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"hints": ["One."]}, "at least 2 `hints`"),
        ({"hints": "Not a list."}, "at least 2 `hints`"),
        ({"slips": [Slip(1, "The same."), Slip(2, "The same.")]}, "each with a message of its own"),
        ({"praise": " "}, "`praise`"),
        ({"also": []}, "`also=[...]`"),
        ({"also": [437.5, 440]}, "Answer 2 in `also`, `440`, must pass, but the check says: `440` agrees"),
        ({"slips": [*SLIPS, Slip(437.52, "Right.")]}, "Slip 3, `Right.`, is marked correct"),
        ({"slips": [*SLIPS, Slip(700, "Again.")]}, "Slip 3, `Again.`, is taken for slip 1"),
        ({"slips": [*SLIPS, Slip([1, 2], "Two.")]}, "Slip 3, `Two.`, is not recognised"),
        ({"hints": ["Differentiate.", "About 438."]}, "gives away the answer, 438"),
        ({"slips": [*SLIPS, Slip(lambda q: q.K, "No K.")]}, "Its check stops with AttributeError"),
        ({"steps": None}, "2 or more `steps`"),
        ({"steps": [Step("One?", Number(1)), Step("Two?", Number(2), slips=[Slip(2, "No.")])]}, "A slip of step 2"),
        ({"steps": [Step("One?", Number(1 / 3)), Step("Two?", Number(2))]}, "Step 1 must pass its own answer"),
        ({"fixed": ""}, "Give it `practice`"),
        ({"practice": lambda draw: {"P": 300}}, "fewer than 3 different answers"),
        ({"frozen": "0123abcd"}, "do nothing without `vary`"),
        (varying(p=[300, 400]), "`vary` draws `p`, which is not among its `numbers`"),
        ({"vary": lambda draw: {"P": next(COUNT)}}, "other numbers each time"),
        (varying(P=[300, 400]), "only 2 different answers"),
        (varying(P=[700]), "must depend on what `vary` draws"),
        (varying(P=[300, float("inf")]), "its own answer, `inf`, does not pass"),
        (varying(r=[1.2, 1.99]), "within 0.02 of a bifurcation"),
        (varying(r=[0.6, 1.2]) | {"numbers": {"r": 1.6, "P": 700, "d": 0.5}}, "to catch every fish"),
        (varying(P=range(300, 600)) | {"frozen": "0123abcd"}, "Its personal numbers have changed"),
    ],
)
def test_a_faulty_declaration_is_told_just_its_fault(change, words):
    (fault,) = check_faults(replace(PEAK, **change))
    assert fault.startswith("peak: ") and words in fault


def test_new_personal_numbers_are_frozen_by_the_line_that_is_offered():
    exercise = replace(PEAK, **varying(P=range(300, 600)))
    (fault,) = check_faults(exercise)
    assert f'add `frozen="{digest(exercise)}"`' in fault
    assert check_faults(replace(exercise, frozen=digest(exercise))) == check_faults(PEAK) == []


def test_checks_that_are_too_easy_are_noticed():
    function, proof = find("next-run"), find("umap-5")
    few = replace(function, kind=replace(function.kind, cases=function.kind.cases[:4]))
    assert "at least 5 cases" in " ".join(check_faults(few))
    early = replace(proof, kind=replace(proof.kind, right=f"{proof.kind.right}\n{proof.kind.result}"))
    assert "leaves out the work" in " ".join(check_faults(early))
    assert "nonsense" in " ".join(check_faults(replace(PEAK, kind=Gullible(1))))


class Gullible(Number):
    def judge(self, answer, q, slips):
        return super().judge(1, q, slips)


@pytest.fixture
def course(tmp_path):
    for folder in ("notebooks", "exercises"):
        shutil.copytree(ROOT / folder / "source", tmp_path / folder / "source")
    return tmp_path


def edit(course, folder, old, new):
    path = course / folder / "source" / f"{UNIT}.md"
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "Exercise umap-3:",
            "Exercise new-one:",
            ["new-one: It has no check", "umap-3: It has a check but no question"],
        ),
        ("Exercise umap-3b:", "Exercise umap-3:", ["umap-3b: It has a check but no", "umap-3: That id is used twice"]),
        (
            "Exercise umap-3:",
            "Exercise Umap 3:",
            ["should read", "umap-3: It has a check but no question"],
        ),
        ("msy_catch = ...", "msy_catch = 0", ["msy-catch: It needs '### Solution', just after a `python` cell"]),
        ("one decimal place", "two decimal places", ["msy-catch: Its question must state the precision"]),
        ('given("msy-catch")', 'given("largest-run")', ["msy-catch: Its question must show its numbers"]),
        ('umap_3 = "..."', 'given("umap-3")\n```\n\n```python\numap_3 = "..."', ["umap-3: Its question has `given"]),
        (
            "## Written question",
            "Written question",
            [
                "steady-share: Its check marks it, so take out its '### Rubric'",
                f"{UNIT}: A unit needs 1 or 2 written questions, and this has 0",
            ],
        ),
        ("### Rubric", "### Marks", ["full-river: After its solution it needs '### Rubric', with 3 points"]),
        ("### Rubric\n", "### Rubric\n\n- Is polite.\n", ["It has 4."]),
    ],
)
def test_faulty_questions(course, old, new, words):
    edit(course, "exercises", old, new)
    for fault, expected in zip(pages.master_faults(course, UNIT), words, strict=True):
        assert expected in fault


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('ask("first-guess")', "1", "first-guess must be both in the lesson and in `ASKS`"),
        ("No manager hits", "**Predict first.** No manager hits", "A prediction takes an answer"),
        ("No manager hits", "word " * 170, "words. Keep to 170"),
        ("teaches: unpacking", "teaches: unpacking, while", "says that it teaches 'while'"),
    ],
)
def test_faulty_lessons(course, old, new, words):
    edit(course, "notebooks", old, new)
    (fault,) = pages.master_faults(course, UNIT)
    assert words in fault


def test_a_small_unit_and_borrowed_names(course, monkeypatch):
    few = [replace(declared(UNIT)[0], variable="umap_1"), find("umap-3b")]
    for module in (pages, masters):
        monkeypatch.setattr(module, "declared", lambda unit: few)
    (course / "notebooks" / "source" / f"{UNIT}.md").write_text("# Too short\n", encoding="utf-8")
    said = "\n".join(pages.master_faults(course, UNIT))
    assert "umap-3: umap-1 keeps its answer in `umap_1` too" in said and "umap-3: Another unit has" in said
    for words in ("7 checked exercises, and this has 2", "personal numbers, and this has 0", "from 1400 to 2600 words"):
        assert words in said


@pytest.mark.parametrize(
    ("folder", "old", "new", "words"),
    [
        ("notebooks", "# 2.", "$r # 2.", "a $ has no partner"),
        ("notebooks", "# 2.", "<details> # 2.", "close each <details>"),
        ("notebooks", "# 2.", "[Words](../docs/glossary.md) # 2.", "../docs/glossary.md is dead in a student's folder"),
        ("notebooks", "# 2.", "### Solution\n\n# 2.", "It shows '### Solution'"),
        ("notebooks", "# 2.", "```python\n1\n```\n\n# 2.", "Import from `ricker_edu` in its first"),
        pytest.param("notebooks", "import numpy", f"# {'a' * 101}\nimport numpy", "over 102 characters", id="wide"),
        pytest.param("notebooks", "# 2.", "a" * 400_000, "It must be under 400 kB", id="large"),
        ("exercises", "msy_catch = ...", "catch = ...", "msy-catch: On an untouched sheet, its answer cell stops with"),
        ("exercises", "msy_catch = ...", "msy_catch = 2 * ...", "its answer cell stops with TypeError"),
        ("exercises", "msy_catch = ...", "msy_catch = 5  # ...", 'its check must say "Not answered yet"'),
    ],
)
def test_faulty_notebooks(course, folder, old, new, words):
    edit(course, folder, old, new)
    built = target(course, folder, UNIT)
    nbformat.write(built.notebook, built.path)
    (fault,) = pages.notebook_faults(built.path)
    assert words in fault
