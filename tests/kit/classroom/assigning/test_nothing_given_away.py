"""A students' bundle has no instructor's code and no worked answers, and yet gives the full course's verdicts."""

import re
import shutil
import zipfile
from pathlib import Path

import classwork as work
import pytest
from course_copy import python
from places import ROOT

from ricker_edu.cli import COMMANDS
from ricker_kit.classroom.assigning.redaction import redacted
from ricker_kit.course.registry import every_exercise

STUDENTS = {"start", "doctor", "fit", "download"}
ASKING = """
from ricker_edu import hint, practice
ladder = practice("largest-run").ladder
for key, value in ("offer", "steps"), ("skip 1", "skip"), ("offer", "solution"):
    ladder.act(key, value)
print(ladder.parts(), hint("largest-run", "solution"), hint("practice", "solution"), practice("newton-method"))
"""


@pytest.fixture(scope="module")
def bundle(tmp_path_factory):
    top = tmp_path_factory.mktemp("week")
    work.assign(top, "--units", 2, "--gradescope")
    shutil.unpack_archive(top / "set.zip", top / "unzipped")
    return top / "unzipped" / "set"


def said(*words, **where):
    done = python(*words, **where)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_instructors_code_goes_only_to_gradescope(bundle):
    with zipfile.ZipFile(bundle.parents[1] / "gradescope.zip") as archive:
        graders = archive.namelist()
    for name in ("classroom/gradescope.py", "commands/key.py", "course/rules/checks.py", "course/masters.py"):
        assert f"ricker_kit/{name}" in graders and not (bundle / "ricker_kit" / name).exists()
    assert not (bundle / "ricker_kit" / "classroom").exists()


@pytest.mark.slow
def test_every_module_that_is_left_can_be_imported(bundle):
    files = [path.relative_to(bundle).with_suffix("") for path in bundle.glob("ricker_*/**/*.py")]
    names = [".".join(path.parts).removesuffix(".__init__") for path in files if path.name != "__main__"]
    assert len(names) > 100
    said("-c", f"import {', '.join(names)}", path=bundle)


@pytest.mark.parametrize("words", [*sorted(set(COMMANDS) - STUDENTS), "start --solutions"])
def test_an_instructors_command_says_what_it_needs(bundle, words):
    done = python("-m", "ricker_edu", *words.split(), path=bundle)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert "needs the full course" in done.stderr


def test_help_offers_only_what_is_there(bundle):
    def offered(*words, path):
        return set(re.findall(r"\w+", re.search(r"\{.*\}", said(*words, "--help", path=path))[0]))

    assert offered("-m", "ricker_edu", path=bundle) == STUDENTS and offered("-m", "ricker_edu", path=ROOT) == {
        *COMMANDS
    }
    launcher = said("run.py", "--help", path=bundle)
    assert "doctor" in launcher and not re.search("assign|grade|key|build|solutions", launcher)
    assert "solutions" not in said("-m", "ricker_edu", "start", "--help", path=bundle)


@pytest.mark.parametrize("under", ["the bundle", "the full course"])
def test_a_handout_without_personal_numbers_offers_no_solution(bundle, tmp_path, under):
    def replies(cells, path):
        code = "\n".join(cell["source"] for cell in cells if work.tag(cell)[0] == "setup" and "outputs" in cell)
        return said("-c", code + ASKING, path=path, cwd=tmp_path)

    text = replies(work.read(bundle / "exercises" / f"{work.UNIT}.ipynb"), bundle if under == "the bundle" else ROOT)
    assert text.count("ask your instructor") == 2 and "Skipped." in text
    assert not re.search("worked solution|It is <|742|__assignment__", text)
    if under == "the full course":
        text = replies(work.blank(), ROOT)
        assert "worked solution" in text and "It is <" in text and "742" in text


def test_no_model_answer_is_left_in_the_checks(bundle):
    code = """
from ricker_kit.course.registry import every_exercise
from ricker_kit.declare import AnyFunction, Proof
found = list(every_exercise())
print(len(found), [e.id for e in found if e.also or isinstance(e.kind, AnyFunction | Proof) and e.kind.right])
"""
    assert said("-c", code, path=bundle).strip() == f"{len(list(every_exercise()))} []"
    text = "".join(path.read_text(encoding="utf-8") for path in bundle.glob("exercises/source/*.py"))
    assert "def newton(" in text and "newton_by_while" not in text and "fitted_policy" not in text


@pytest.mark.slow
def test_every_verdict_and_personal_number_is_that_of_the_full_course(bundle):
    assert int(said(Path(__file__).with_name("same_verdicts.py"), ROOT, path=bundle)) > 1500


def test_what_is_cut_and_what_is_kept():
    source = """\
MODEL = "secret 1"
SHARED = "kept"
UNUSED = 1

@cache
def helper(n):
    return helper(n - 1) + "secret 2"

def other():
    return helper(SHARED)

EXERCISES = [
    Exercise("é²", "a", Proof([], SHARED, S, [], MODEL), also=[other], praise="√"),
    Exercise("b", "b", Proof([], "", S, [], right=("secret 3"
        "secret 4")), steps=[Step("", AnyFunction(lambda: "secret 5", [], f))]),
    Exercise("c", "c", AnyFunction(drawn, [], f), vary=g, also=["secret 6"]),
]
"""
    cut = redacted(source.encode()).decode()
    compile(cut, "cut", "exec")
    assert not re.search("secret|cache|MODEL", cut)
    assert all(text in cut for text in ('SHARED = "kept"', "UNUSED = 1", '"é²"', 'praise="√"', "AnyFunction(drawn,"))
