"""Work that counts for more than one student, and ids that do not fit together."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..collecting.authors import Author
from .people import People, identity
from .rows import Row, Student


def share(students: list[Student], people: People) -> None:
    """Give a group's rows to its members, and a pair's to the partner. Those who handed in nothing join `students`."""
    everyone = {identity(student.author): student for student in students}
    senders: dict[tuple[str, tuple[str, ...]], list[Author]] = defaultdict(list)
    work = [(student, row) for student in students for row in student.counted]
    for student, row in work:
        senders[row.paper.unit, row.paper.id.members].append(student.author)
    for student, row in work:
        if student.author.is_group:
            members, doubts = people.team(student.author)
            row.doubts += doubts
            row.stands_in = bool(members)
        else:
            members = _partners(row, people, senders[row.paper.unit, row.paper.id.members])
        for member in members:
            if identity(member) not in everyone:
                students.append(everyone.setdefault(identity(member), Student(member, member.name, [])))
            _give(row, everyone[identity(member)])


def _partners(row: Row, people: People, senders: Sequence[Author]) -> list[Author]:
    """`senders` have each handed in a notebook with these ids."""
    ids, author = row.paper.id.members, row.paper.author
    if len(ids) < 2:
        return []
    holders = {member: people.holder(member) for member in ids}
    found = [person for person in holders.values() if person]
    unknown = [member for member in ids if not holders[member]]
    if len(set(map(identity, [*found, *senders]))) >= len(ids):
        return found
    if not author.lms and all(re.search(r"[\d@]", member) for member in unknown):  # so not a name with a comma in it
        row.stands_in = identity(author) not in map(identity, found)
        return found + [Author(member) for member in unknown]
    row.doubts.append(
        f"The notebook has {len(ids)} ids, and not all of them have its mark. Give the class list, "
        f'or say who is who, as in --id "NAME={unknown[-1] if unknown else ids[-1]}".'
    )
    return found


def _give(row: Row, member: Student) -> None:
    """A student's own notebook counts before any that names them."""
    other = next((one for one in member.work if one.paper.unit == row.paper.unit), None)
    if other is None:
        member.shared.append(row)
        row.members.append(member)
    elif other is not row and (row.paper.author.is_group or other.paper.id.members != row.paper.id.members):
        row.doubts.append(f"This does not count for {member.name}, who has the mark for {other.paper.file}.")


def flag_ids(students: Sequence[Student], people: People) -> None:
    _flag_unlisted([row for student in students for row in student.counted], people)
    users: dict[str, list[tuple[Student, Row]]] = defaultdict(list)
    for student in students:
        _flag_own(student)
        for row in student.rows:
            for member in row.paper.id.members:
                users[member].append((student, row))
    for group in users.values():
        for student, row in group:
            if others := sorted({other.name for other in _rivals(student, row, group)}):
                more = f" and {len(others) - 3} more" * (len(others) > 3)
                note = f"The student id is shared with {', '.join(others[:3])}{more}."
                row.doubts += [note] * (note not in row.doubts)


def _flag_unlisted(rows: Sequence[Row], people: People) -> None:
    """An id that the class list gives to another, or to nobody though most have typed their listed ones."""
    typed = [(row, own) for row in rows if row.paper.id.members and (own := people.listed_ids(row.paper.author))]
    odd = [(row, own) for row, own in typed if not set(row.paper.id.members) & set(own) and not row.paper.is_supplied]
    for row, own in odd:
        others = " and ".join(person.name for person in people.listed_holders(row.paper.id.members))
        if others or len(odd) <= len(typed) / 2:
            whose = f", but that of {others}" * bool(others)
            row.doubts.append(f"The id {row.paper.id.whole} is not this student's in the class list ({own[0]}){whose}.")


def _rivals(student: Student, row: Row, group: Sequence[tuple[Student, Row]]) -> Iterator[Student]:
    """Two loose files are compared only within a unit, since one person's two units may go under two names."""
    paper = row.paper
    senders = {id(s) for s, r in group if (r.paper.unit, r.paper.id.members) == (paper.unit, paper.id.members)}
    for other, theirs in ((other, row.paper) for other, row in group if other is not student):
        if theirs.unit == paper.unit:
            is_clash = theirs.id.members != paper.id.members or len(senders) > len(paper.id.members)
        else:
            are_alone = len(theirs.id.members) == len(paper.id.members) == 1
            is_clash = are_alone and bool(paper.author.lms or theirs.author.lms)
        if is_clash:
            yield other


def _flag_own(student: Student) -> None:
    """One student's files with no id in common, or with none at all."""
    typed = [row for row in student.rows if row.paper.id.members]
    listed = ", ".join(f"{row.paper.id.whole} in {row.paper.file}" for row in typed)
    is_split = bool(typed) and not set.intersection(*(set(row.paper.id.members) for row in typed))
    for row in student.counted:
        if not row.paper.id.members:
            known = typed[0].paper.id.whole if typed else "ID"
            row.doubts.append(f'To supply the id, add --id "{row.paper.file}={known}" and grade again.')
        elif is_split:
            row.doubts.append(f"This student's files have different ids: {listed}. To correct one, use --id.")
