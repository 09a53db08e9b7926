"""Keeping the notebooks in a checkout in step with their masters."""

import json
import os
import re
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from ..feedback import quote
from ..writing import write_atomically
from . import colab, masters, outline
from .address import repository
from .kernels import sockets_in

FOLDERS = ("notebooks", "exercises", "solutions")
PICTURE = re.compile(r'(base64,|"image/png": ")[A-Za-z0-9+/=]+(\\n)?')  # its bytes vary with the fonts
WIDGET = "application/vnd.jupyter.widget-view+json"


@dataclass(frozen=True)
class Target:
    """A notebook to be written, as its master has it, not yet run."""

    path: Path
    notebook: NotebookNode
    executed: bool

    def is_stale(self) -> bool:
        """Whether its cells differ from the master's. Whether its outputs still hold is for nbval to say."""
        try:
            saved = nbformat.read(self.path, as_version=4)
        except (OSError, ValueError):
            return True
        ran = {cell.execution_count is not None for cell in saved.cells if cell.cell_type == "code"}
        return _outline(saved) != _outline(self.notebook) or ran != {self.executed}

    def run(self) -> None:
        if self.executed:
            _execute(self.notebook, self.path)

    def save(self) -> None:
        write_atomically(self.path, (nbformat.writes(self.notebook) + "\n").encode("utf-8"))
        outline.forget()

    def refresh(self) -> bool:
        """Run it, and save it if it differs in more than its pictures' bytes. Returns whether it was saved."""
        self.run()
        shown = _shown(self.notebook)
        if not self.is_stale() and shown == _shown(nbformat.read(self.path, as_version=4)):
            return False
        self.run()
        for cell, first, second in zip(self.notebook.cells, shown, _shown(self.notebook), strict=True):
            if first != second:
                raise ValueError(f"{_place(cell, self.path)} shows something else on each run. Seed what is random.")
        self.save()
        return True


def _outline(notebook: NotebookNode) -> list[object]:
    return [notebook.metadata, *((cell.cell_type, cell.id, cell.source, cell.metadata) for cell in notebook.cells)]


def _shown(notebook: NotebookNode) -> list[str]:
    return [PICTURE.sub("", json.dumps(cell.get("outputs"), sort_keys=True)) for cell in notebook.cells]


def master(root: Path, folder: str, unit: str) -> Path:
    """The master of a unit's lesson (in "notebooks") or of its questions (in "exercises")."""
    path = root / folder / "source" / f"{unit}.md"
    if not path.is_file():
        raise ValueError(f"{path} is missing. Notebooks are built at the top of a checkout of the course.")
    return path


def target(root: Path, folder: str, unit: str) -> Target:
    if unit == masters.REFERENCE:
        notebook = masters.reference(master(root, folder, unit))
    elif folder == "notebooks":
        notebook = masters.lesson(master(root, folder, unit))
    else:
        notebook = masters.worksheet(master(root, "exercises", unit), solved=folder == "solutions")
    if home := repository(root):
        colab.add_cells(notebook, folder, unit, home)
    return Target(root / folder / f"{unit}.ipynb", notebook, executed=folder != "exercises")


def require_built(root: Path, units: Iterable[str], pages: Iterable[str] = ()) -> None:
    """Refuse if a notebook of these units, or one of these pages in notebooks/, differs from its master.

    An installed wheel has no masters, and so nothing that can be stale.
    """
    if (root / "notebooks" / "source").is_dir():
        wanted = [*((folder, unit) for unit in units for folder in FOLDERS), *(("notebooks", page) for page in pages)]
        if stale := [f"{f}/{name}.ipynb" for f, name in dict.fromkeys(wanted) if target(root, f, name).is_stale()]:
            raise ValueError(
                f"Some notebooks differ from their masters: {', '.join(stale)}. "
                f"Run `ricker-edu build` in {root}, and then this again."
            )


def units_asking(root: Path, ids: Iterable[str]) -> set[str]:
    """The units whose masters have these questions, whether or not they have been built."""
    texts = {path.stem: path.read_text(encoding="utf-8") for path in (root / "exercises" / "source").glob("[0-9]*.md")}
    homes = {heading["id"]: unit for unit, text in texts.items() for heading in masters.HEADING.finditer(text)}
    return {homes[name] for name in ids if name in homes}


def _place(cell: NotebookNode, path: Path) -> str:
    owner = cell.metadata.get("ricker_edu", {}).get("exercise", f"{path.parent.name}/{path.name}")
    return f"{owner}: The cell that begins {quote(cell.source.splitlines()[0], 60)}"


def _execute(notebook: NotebookNode, path: Path) -> None:
    from nbclient import NotebookClient

    client = NotebookClient(notebook, timeout=300, record_timing=False, store_widget_state=False, coalesce_streams=True)
    client.extra_arguments, client.allow_errors = ["--log-level=ERROR"], True
    with tempfile.TemporaryDirectory() as folder:  # which has no downloads, so agency data never reach a saved page
        settings = {"RICKER_EDU_STRICT": "1", "RICKER_EDU_STILL": "1", "RICKER_EDU_CACHE": folder}
        client.config.KernelManager.update(sockets_in(Path(folder)))
        client.execute(env=os.environ | settings, cwd=str(path.parent))
    notebook.metadata = nbformat.from_dict(masters.METADATA)
    faults: dict[str | None, str] = {}  # each exercise's first, since the rest usually follow from it
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            output.get("data", {}).pop(WIDGET, None)
            if fault := _fault(output, cell, path):
                faults.setdefault(cell.metadata.get("ricker_edu", {}).get("exercise"), fault)
    if faults:
        raise ValueError("\n".join(list(faults.values())[: 1 if None in faults else None]))


def _fault(output: NotebookNode, cell: NotebookNode, path: Path) -> str | None:
    if output.get("name") == "stderr":  # a warning would put this machine's paths on the page
        return f"{_place(cell, path)} gives a warning, which must go: {' '.join(output.text.split())}"
    if output.output_type != "error":
        return None
    said = " ".join(output.evalue.split())
    if output.ename == "AssertionError" and cell.metadata.get("ricker_edu", {}).get("role") == "check":
        return said.replace(": ", ": Its worked solution must pass, but the check says: ", 1)
    return f"{_place(cell, path)} stops with {output.ename}: {said}"
