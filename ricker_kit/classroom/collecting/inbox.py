"""Finding the submitted files. A zip is read in memory, one file at a time, and never unpacked on to the disk."""

import io
import os
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from .authors import Author, authors, lms_author, own_path

MAX_FILE = 50_000_000  # bytes; a notebook full of figures takes a few million
MAX_TOTAL = 4_000_000_000  # bytes unpacked from zips in one run
MAX_FILES = 20_000
LITTER = {"__macosx", ".ds_store", "thumbs.db", "desktop.ini", ".ipynb_checkpoints", ".git", ".venv", "__pycache__"}


class Unreadable(Exception):
    """A file cannot be graded. The text says why."""


@dataclass(frozen=True)
class Submission:
    file: str
    author: Author
    read: Callable[[], bytes]  # or raises Unreadable
    own: str  # its path as the student had it, without what Canvas or Moodle added

    @property
    def is_notebook(self) -> bool:
        return self.file.lower().endswith(".ipynb")


def is_litter(parts: Sequence[str]) -> bool:
    return parts[-1].startswith("._") or any(part.lower() in LITTER for part in parts)


class Inbox(ExitStack):
    """Everything in some notebooks, folders and zips. It keeps the zips open until it is closed."""

    def __init__(self, sources: Sequence[Path], skip: Path | None = None) -> None:
        super().__init__()
        self.submissions: list[Submission] = []
        self.ignored: list[str] = []
        self._unpacked = 0
        with ExitStack() as on_failure:
            on_failure.callback(self.close)
            for source in sources:
                self._add(list(self._list(source, skip)))
            on_failure.pop_all()

    def _list(self, source: Path, skip: Path | None) -> Iterator[tuple[list[str], Callable[[], bytes]]]:
        if source.is_dir():
            for folder, inner, names in os.walk(source):
                inner[:] = sorted(name for name in inner if not skip or Path(folder, name).resolve() != skip.resolve())
                unwalked = [name for name in inner if name.lower() in LITTER or Path(folder, name).is_symlink()]
                inner[:] = [name for name in inner if name not in unwalked]
                for path in (Path(folder, name) for name in sorted(names + unwalked)):
                    yield list(path.relative_to(source).parts), partial(_read_file, path)
        elif not source.exists():
            raise ValueError(f"There is no file or folder {source}.")
        elif source.suffix.lower() == ".zip":
            try:
                archive = self.enter_context(zipfile.ZipFile(source))
            except (zipfile.BadZipFile, NotImplementedError, UnicodeError) as error:
                raise ValueError(f"{source} cannot be opened ({error}). Download it again.") from None
            yield from self._members(archive)
        else:
            yield [source.name], partial(_read_file, source)

    def _add(self, files: list[tuple[list[str], Callable[[], bytes]]]) -> None:
        if len(files) > MAX_FILES:
            raise ValueError(f"That holds {len(files):,} files, and the limit is {MAX_FILES:,}. Is it the right one?")
        self.ignored += [_shown(parts) for parts, _ in files if is_litter(parts)]
        files = [([_shown([part]) for part in parts], read) for parts, read in files if not is_litter(parts)]
        for (parts, read), author in zip(files, authors([parts for parts, _ in files]), strict=True):
            self.submissions.append(Submission("/".join(parts), author, read, own_path(parts, author)))

    def _members(self, archive: zipfile.ZipFile) -> Iterator[tuple[list[str], Callable[[], bytes]]]:
        for entry in sorted(archive.infolist(), key=lambda entry: entry.filename):
            parts = [part for part in _name(entry).replace("\\", "/").split("/") if part]
            if parts and not entry.is_dir():
                yield parts, partial(self._unpack, archive, entry)

    def _unpack(self, archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
        _require_small(entry.file_size)
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # the others expand with no bound
            raise Unreadable("It is compressed in an unusual way. Unzip it, and grade the folder.")
        if self._unpacked + entry.file_size > MAX_TOTAL:
            raise Unreadable(f"It was not opened: {MAX_TOTAL / 1e9:g} GB had been unpacked already.")
        self._unpacked += entry.file_size
        try:
            with archive.open(entry) as file:
                return file.read(entry.file_size + 1)
        except Exception as error:  # zipfile and zlib fail in many ways
            raise Unreadable(f"It is damaged in the zip, or has a password ({type(error).__name__}).") from None

    def inside(self, outer: Submission, content: bytes) -> list[Submission]:
        """What is in a zip that is itself one of the submitted files."""
        try:
            members = list(self._members(zipfile.ZipFile(io.BytesIO(content))))
        except Exception:
            raise Unreadable("It is a damaged zip.") from None
        if len(members) > MAX_FILES:
            raise Unreadable(f"It is a zip of more than {MAX_FILES:,} files.")
        found = []
        for parts, read in members:
            named = None if outer.author.lms else lms_author(parts)
            if not is_litter(parts):
                own = own_path(parts, named) if named else "/".join(parts)
                found.append(Submission(_shown([outer.file, *parts]), named or outer.author, read, own))
        return found


def _name(entry: zipfile.ZipInfo) -> str:
    """Many programs write UTF-8 names without setting the flag that says so."""
    try:
        return entry.filename if entry.flag_bits & 0x800 else entry.filename.encode("cp437").decode("utf-8")
    except UnicodeError:
        return entry.filename


def _shown(parts: Sequence[str]) -> str:
    return "".join(letter if letter.isprintable() or letter == "\u3000" else "?" for letter in "/".join(parts))


def _require_small(size: int) -> None:
    if size > MAX_FILE:
        raise Unreadable(f"It takes {size / 1e6:,.0f} MB, and the limit is {MAX_FILE / 1e6:g} MB.")


def _read_file(path: Path) -> bytes:
    if not path.is_file():
        raise Unreadable("It is not an ordinary file, but a link or the like.")
    try:
        _require_small(path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        raise Unreadable(f"It cannot be read: {error.strerror}.") from None
