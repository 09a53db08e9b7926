"""A student's `check` answers under the grader as it does for them, and no answer is judged twice."""

import classwork as work
import pytest
from classwork import FULL, FUNCTION, NUMBER, PROOF, UNIT, UNREADABLE

from ricker_edu import check, given, sign_in
from ricker_kit.classroom.running import journal
from ricker_kit.classroom.running.inside.answer_watcher import Watcher
from ricker_kit.classroom.running.journal import Judged, Orders, Searched, Unstored
from ricker_kit.feedback import Reading, Result
from ricker_kit.judging.exercise import Exercise
from ricker_kit.judging.personal import numbers_for
from ricker_kit.tutor import notebook

RIGHT = float(NUMBER.key(NUMBER.published()))


class Sheet:
    """A watcher in this process, which looks after each statement as the kernel's shell makes it do."""

    def __init__(self, patch, seed=None, skip=()):
        self.names, self.events, self.judged, judge = {"check": check, "__name__": "__main__"}, [], [], Exercise.judge
        patch.setattr(notebook, "_state", notebook.Session())
        orders = Orders(UNIT, [NUMBER.id, FUNCTION.id, PROOF.id], seed, "student-a", list(skip))
        self.watcher = Watcher(orders, self.names, self.events.append)
        patch.setattr(Exercise, "judge", lambda e, *rest: self.judged.append(e.id) or judge(e, *rest))

    def run(self, *statements):
        for statement in statements:
            exec(statement, self.names)
            self.watcher.look()
        return [event.verdict for event in self.events if isinstance(event, Judged)]


@pytest.fixture
def sheet(monkeypatch):
    return Sheet(monkeypatch)


@pytest.mark.parametrize(
    ("name", "answer"),
    [(NUMBER.id, RIGHT), (NUMBER.id, -1), (NUMBER.id, ...), (PROOF.id, UNREADABLE), ("umap-5b", "1/q"), ("no-such", 1)],
)
def test_check_says_what_it_says_to_the_student(monkeypatch, name, answer):
    monkeypatch.setattr(notebook, "_state", notebook.Session())
    theirs = check(name, answer)
    Sheet(monkeypatch)
    ours = check(name, answer)
    assert (str(ours), ours.status, ours.undecided) == (str(theirs), theirs.status, theirs.undecided)


def test_an_answer_is_judged_once_however_often_it_is_checked_or_set(sheet):
    typed, checked = f"{NUMBER.variable} = {RIGHT}", f"assert check({NUMBER.id!r}, {NUMBER.variable})"
    assert sheet.run(typed, checked, "r = 2", checked, typed, checked)[-1].right
    assert sheet.judged == [NUMBER.id]


def test_a_loop_gets_a_fresh_verdict_on_each_value(sheet):
    name = NUMBER.variable
    loop = f"for tries in range(9):\n    if check({NUMBER.id!r}, {name}): break\n    {name} += 100"
    assert [verdict.right for verdict in sheet.run(f"{name} = {RIGHT} - 300", loop)] == [False, True]
    assert (sheet.names["tries"], len(sheet.judged)) == (3, 4)


@pytest.mark.parametrize(
    ("start", "shift", "mend"),
    [
        ("k = 1", "k", "k = 0"),
        ("k = {'a': [1]}", "k['a'][0]", "k['a'][0] = 0"),
        ("import collections\nk = collections.deque([1])", "k[0]", "k[0] = 0"),
        ("class K: a = 1\nk = K()", "k.a", "k.a = 0"),
    ],
)
def test_a_function_is_judged_again_when_what_it_uses_has_changed(sheet, start, shift, mend):
    sheet.names["right"] = FUNCTION.kind.right
    checked = f"check({FUNCTION.id!r}, {FUNCTION.variable})"
    function = f"def {FUNCTION.variable}(*given):\n    return right(*given) + {shift}"
    assert sheet.run(start, function, f"assert not {checked}", f"{mend}\nassert {checked}")[-1].right


def test_an_answer_that_is_only_checked_is_noted_and_earns_nothing(sheet):
    assert sheet.run(f"check({NUMBER.id!r}, {RIGHT})", f"check({PROOF.id!r}, {UNREADABLE!r})") == []
    assert sheet.events == [Unstored(NUMBER.id, "right"), Unstored(PROOF.id, "undecided")]


def test_check_does_not_call_a_function_that_killed_the_last_kernel(monkeypatch):
    sheet = Sheet(monkeypatch, skip=[f"check {FUNCTION.id}"])
    sheet.run(f"def {FUNCTION.variable}(*given): return 1", f"assert not check({FUNCTION.id!r}, {FUNCTION.variable})")
    assert sheet.judged == []


def test_signing_in_cannot_change_the_graders_numbers(monkeypatch):
    Sheet(monkeypatch, seed="spring")
    sign_in("student-b", seed="mine")
    assert given(NUMBER.id).P == numbers_for(NUMBER, "spring", "student-a").P
    assert given(NUMBER.id).P != numbers_for(NUMBER, "mine", "student-b").P


@pytest.mark.parametrize("typed", [list, "\n".join])
def test_the_longest_working_comes_through_the_journal_whole(sheet, monkeypatch, typed):
    lines = [f"a = b # {i} ".ljust(400, "é") for i in range(40)]
    result = Result("incorrect", "A leap.", tuple(Reading(line, "") for line in lines), undecided="could not follow")
    monkeypatch.setattr(Exercise, "judge", lambda *_: result)
    sheet.names[PROOF.variable] = typed(lines)
    (verdict,) = sheet.run("pass")
    assert verdict.answer.split("\n") == lines and verdict.undecided == "could not follow"
    assert str(result).endswith(f"A leap.\n{verdict.lines}")
    assert [journal.from_line(journal.to_line(event)) for event in sheet.events] == sheet.events


def test_refining_until_the_check_passes_earns_the_mark(tmp_path):
    name = NUMBER.variable
    loop = f"{name} = {RIGHT} - 300\nwhile not check({NUMBER.id!r}, {name}):\n    {name} += 100"
    work.folder(tmp_path / "in", {"a.ipynb": work.answered(work.completed(), NUMBER.id, loop)})
    row = work.grade(tmp_path / "in", tmp_path / "out", *work.scheme(tmp_path))["a"]
    assert (row["score"], row["status"]) == (str(FULL), "graded")


@pytest.mark.parametrize(("answers", "tries"), [("[1] * 20", []), ("range(7)", []), ("range(9)", [8, 9])])
def test_only_different_answers_make_a_search(sheet, answers, tries):
    sheet.run(*[f"for x in {answers}: check({NUMBER.id!r}, x)"])
    assert [event.tries for event in sheet.events if isinstance(event, Searched)] == tries
