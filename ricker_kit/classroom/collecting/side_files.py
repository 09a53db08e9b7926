"""The modules, data and pictures that a student handed in beside a notebook."""

import posixpath
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import PureWindowsPath
from urllib.parse import unquote

from .inbox import Submission, Unreadable
from .reading import Cell

MAX_BYTES = 20_000_000  # for one notebook
MOST = 200
IMPORT = re.compile(r"\b(?:import|from|run|load)[ \t]+([\w., \t]+)|\bimport_module\(\s*[\"'](\w+)")
PICTURE = re.compile(r"!\[[^\]\n]{0,300}\]\(([^()\n]{1,300})\)")
CANVAS_COPY = re.compile(r"-\d+(?=\.\w+$)")  # a second upload of tools.py is called tools-1.py


def needed(
    notebook: Submission, cells: Sequence[Cell], others: Sequence[Submission]
) -> dict[str, tuple[Submission, bytes]]:
    """Those of the `others` that the notebook names, or that they name in turn, by their paths from the notebook."""
    waiting = {
        path: other for other in sorted(others, key=lambda o: o.author.upload) for path in _paths(other, notebook)
    }
    found: dict[str, tuple[Submission, bytes]] = {}
    named = (cell.text if cell.code else unquote(" ".join(PICTURE.findall(cell.text))) for cell in cells)
    texts, size = ["\n".join(named)], 0
    for text in texts if waiting else ():
        modules = set(re.findall(r"\w+", " ".join(map(" ".join, IMPORT.findall(text)))))
        for path in [path for path in waiting if _is_named(path, text, modules)]:
            with suppress(Unreadable):
                other = waiting.pop(path)
                content = other.read()
                if (size := size + len(content)) > MAX_BYTES or len(found) == MOST:
                    return found
                found[path] = other, content
                texts += [content.decode(errors="replace")] * path.endswith(".py")
    return found


def _paths(file: Submission, notebook: Submission) -> Iterator[str]:
    """Where it may go in the notebook's folder. None is outside it, on any system."""
    folder = posixpath.dirname(notebook.own)
    path = file.own.removeprefix(f"{folder}/") if folder else file.own
    is_beside = path != file.own or not folder or "/" not in path
    if is_beside and not re.search(r'[:\\*?"<>|]|(^|/)(\.|$)', path) and not PureWindowsPath(path).is_reserved():
        yield path
        if file.author.lms == "canvas":
            yield CANVAS_COPY.sub("", path)


def _is_named(path: str, text: str, modules: set[str]) -> bool:
    """A module never hides one that is installed, such as the course itself."""
    if not path.endswith(".py"):
        return posixpath.basename(path) in text and not path.endswith((".pyc", ".pyd", ".so", ".pth"))
    top = path.partition("/")[0].removesuffix(".py")
    return top in modules and not _is_installed(top)


def _is_installed(name: str) -> bool:
    if name in sys.stdlib_module_names or name in sys.modules or name.startswith("ricker_"):
        return True
    spec = find_spec(name)
    return bool(spec and re.search("(site|dist)-packages", str(spec.origin or spec.submodule_search_locations)))
