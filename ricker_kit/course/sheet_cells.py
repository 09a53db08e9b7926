"""The one cell of a sheet that holds an exercise's numbers, its answer and its check."""

from ..judging.exercise import Exercise, assignments

ASSIGNED = "__assignment__"  # a variable that the set-up cell has, if the sheet is a class's handout


def answer_cell(exercise: Exercise, number: str, stub: str) -> str:
    gap = "\n" * (stub.startswith("def ") and bool(exercise.numbers))
    lines = [f"# Exercise {number}", assignments(exercise.published()), gap + stub.strip("\n")]
    return "\n".join(filter(None, lines)) + "\n" * (2 + ("\ndef " in f"\n{stub}")) + _check(exercise)


def stub_of(exercise: Exercise, cell: str) -> str:
    """The part of that cell which a student fills in."""
    body = cell.partition("\n")[2].removeprefix(assignments(exercise.published())).removeprefix(_own(exercise))
    return body.removesuffix(_check(exercise)).strip("\n")


def with_own_numbers(exercise: Exercise, cell: str) -> str:
    """That cell, for an assignment in which each student has numbers of their own."""
    return cell.replace(assignments(exercise.published()), _own(exercise), 1) if exercise.vary else cell


def _own(exercise: Exercise) -> str:
    return f'{", ".join(vars(exercise.published()))} = given("{exercise.id}").show()'


def _check(exercise: Exercise) -> str:
    return f'check("{exercise.id}", {exercise.variable})'
