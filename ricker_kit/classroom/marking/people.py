"""Who is who: a file's author in the class list, a group's members, and the people behind the ids in a notebook."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from ..collecting.authors import Author, letters
from ..collecting.ids import Id
from ..running.papers import Paper
from .spreadsheet import plain

Identity = tuple[str, bool]


def identity(author: Author) -> Identity:
    return author.key, author.is_group


def _distinct(people: Iterable[Author]) -> list[Author]:
    return list({identity(person): person for person in people}.values())


def _could_be(one: str, other: str) -> bool:
    """Whether two names are one person's, though Moodle may have turned one round or added to it."""
    fewer, more = sorted(({*map(letters, re.split(r"[\s,_-]+", name))} - {""} for name in (one, other)), key=len)
    return letters(one) == letters(other) or len(fewer) > 1 and fewer <= more


class People:
    """`roster` is the class list, if one was given. `supplied` has the ids that the instructor gave, by name."""

    def __init__(self, authors: Sequence[Author], roster: Sequence[Author], supplied: Mapping[str, str]) -> None:
        self._listed = {person.key: person for person in roster}
        self._teams: dict[str, list[Author]] = defaultdict(list)
        for person in roster:
            self._teams[letters(person.group)] += [person] * bool(person.group)
        self._numbers: dict[str, set[str]] = defaultdict(set)  # that the download has for each name
        self._named: dict[str, list[Author]] = defaultdict(list)
        for author in authors:
            self._numbers[plain(author.name)].add(author.lms_id)
        for person in [*roster, *(self._in_moodle(author) for author in authors if author.lms_id)]:
            self._named[letters(person.name)] += [person] * bool(letters(person.name))
        self._holders: dict[str, list[Author]] = defaultdict(list)  # of each id, by the class list
        self._typists: dict[str, list[Author]] = defaultdict(list)  # who have typed it as theirs alone
        for person in roster:
            for alias in person.aliases:
                self._holders[alias].append(person)
        self._supplied = {Id.of(typed).whole: who for who, typed in supplied.items()}
        self._authors = {name: author for author in authors for name in (author.lms_id, author.name)}
        self.found: set[str] = set()  # the names in `supplied` that turned out to be partners

    def _in_moodle(self, author: Author) -> Author:
        """A folder's number is a participant's only if the name is theirs too."""
        if author.lms != "moodle":
            return author
        listed = self._listed.get(author.key)
        is_other = listed is not None and not any(_could_be(author.name, n) for n in (listed.name, listed.anonymously))
        return replace(author, is_group=is_other or bool(self._teams.get(letters(author.name))))

    def place(self, author: Author) -> tuple[Author, list[str]]:
        """The author as the class knows them, and any doubt. A loose file goes to the one student who has its name."""
        if author.lms:
            return self._in_moodle(author), []
        found = _distinct(self._named.get(letters(author.name), ()))
        if len(found) > 1:
            ids = ", ".join(sorted(person.lms_id for person in found))
            return author, [f"Its name fits {len(found)} students (ids {ids}), so it was given to none of them."]
        return replace(found[0], late=False, upload=0, added=True) if found else author, []

    def is_late(self, author: Author) -> bool:
        listed = self._teams.get(letters(author.name), []) if author.is_group else [self._listed.get(author.key)]
        return author.late or any(person and person.late for person in listed)

    def team(self, group: Author) -> tuple[list[Author], list[str]]:
        """A Moodle group's members, or why it has none."""
        members = self._teams.get(letters(group.name), [])
        are_alike = len({person.group for person in members}) > 1  # as Group 1.1 and Group 11 are
        members = [person for person in members if not are_alike or plain(person.group) == plain(group.name)]
        is_unclear = are_alike and len({person.group for person in members}) != 1
        if is_unclear or members and len(self._numbers[plain(group.name)] - {""}) > 1:
            return [], [f"Two groups are called {group.name}, so the mark went to neither. Rename one in Moodle."]
        if not members:
            return [], [
                f"The folder is {group.name}'s, but in the worksheet {group.lms_id} is {self._listed[group.key].name}. "
                "The mark went to nobody. For group work, download a worksheet that has the column of groups."
            ]
        return members, []

    def listed_ids(self, author: Author) -> tuple[str, ...]:
        return () if author.is_group or author.key not in self._listed else self._listed[author.key].aliases

    def listed_holders(self, ids: Iterable[str]) -> list[Author]:
        return _distinct(person for member in ids for person in self._holders.get(member, ()))

    def learn(self, papers: Iterable[Paper]) -> None:
        for paper in papers:
            if len(paper.id.members) == 1 and not paper.author.is_group:
                self._typists[paper.id.members[0]].append(paper.author)
            self._authors |= dict.fromkeys([paper.file, paper.file.rpartition("/")[2]], paper.author)

    def holder(self, member: str) -> Author | None:
        """Whose id this is, if just one person's."""
        if who := self._supplied.get(member):
            self.found.add(who)
            return self.place(self._authors.get(who) or self._listed_as(who) or Author(who))[0]
        named = self._authors.get(member)  # never by a platform's number, which students do not know
        called = [self.place(named)[0]] if named and named.name == member else []
        for people in (self._holders.get(member), self._typists.get(member), called):
            if people:
                return people[0] if len(_distinct(people)) == 1 else None
        return None

    def _listed_as(self, lms_id: str) -> Author | None:
        return next((person for person in self._listed.values() if person.lms_id == lms_id), None)
