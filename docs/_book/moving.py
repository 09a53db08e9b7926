"""A Sphinx extension that makes explorers and questions work with no kernel, from recordings. See docs/book.md."""

import hashlib
import html
import json
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import Any

import rerun
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

import ricker_kit
from ricker_kit.widgets import page

HERE, KIT = Path(__file__).parent, Path(ricker_kit.__file__).parent
LIBRARIES = ("numpy", "scipy", "sympy", "matplotlib", "pillow", "latex2mathml", "markdown-it-py")
RECORDED: dict[str, dict[str, Any]] = {}  # by page, and then by the cell's number


def fingerprint(root: Path = KIT.parent) -> bytes:
    """Of all that a recording depends on, apart from its lesson's cells."""
    files = [path for folder in ("ricker_edu", "ricker_kit") for path in (root / folder).rglob("*.*")]
    files += [*root.glob("exercises/source/*.py"), HERE / "recording.py", HERE / "rerun.py"]
    digest = hashlib.sha256(repr([sys.version, *map(version, LIBRARIES)]).encode())
    for path in sorted(files):
        if path.is_file() and "__pycache__" not in path.parts and path.suffix not in (".js", ".css"):
            digest.update(path.name.encode() + path.read_bytes())
    return digest.digest()


def recordings(lesson: Path, cache: Path, course: bytes) -> dict[str, Any]:
    """From the cache, or else from a Python of its own, in the settings under which the stills were made."""
    code = [(cell["source"], rerun.kind(cell)) if cell["cell_type"] == "code" else () for cell in rerun.cells(lesson)]
    kept = cache / f"{lesson.stem}-{hashlib.sha256(course + repr(code).encode()).hexdigest()[:16]}.json"
    if not kept.is_file():
        for old in cache.glob(f"{lesson.stem}-*.json"):
            old.unlink(missing_ok=True)
        with tempfile.TemporaryDirectory() as no_downloads:  # so that agency data never reach the book
            settings = {"RICKER_EDU_STRICT": "1", "RICKER_EDU_STILL": "1", "RICKER_EDU_CACHE": no_downloads}
            env = os.environ | settings | {"OPENBLAS_NUM_THREADS": "1", "MPLBACKEND": "agg", "PYTHONUTF8": "1"}
            command = [sys.executable, str(HERE / "rerun.py"), str(lesson), str(kept)]
            done = subprocess.run(command, cwd=lesson.parent, env=env, capture_output=True, encoding="utf-8")
        if done.returncode:
            raise ExtensionError(f"{lesson.name} could not be recorded for the book.\n{done.stderr}")
    return json.loads(kept.read_text(encoding="utf-8"))


def record_lessons(app: Sphinx) -> None:
    source, static, course = Path(app.srcdir), Path(app.outdir, "_static"), fingerprint()
    lessons = [path for path in sorted(source.glob("notebooks/*.ipynb")) if any(map(rerun.kind, rerun.cells(path)))]
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        made = pool.map(lambda lesson: recordings(lesson, source / "_build" / "recordings", course), lessons)
        RECORDED.update({f"notebooks/{lesson.stem}": cells for lesson, cells in zip(lessons, made, strict=True)})
    shutil.rmtree(static / "frames", ignore_errors=True)
    (static / "frames").mkdir(parents=True)
    for recording in (recording for cells in RECORDED.values() for recording in cells.values()):
        name = hashlib.sha256(recording["frames"].encode()).hexdigest()[:16]  # so that no browser keeps an old one
        script = f'document.currentScript.frames = "{recording.pop("frames")}";\n'
        (static / "frames" / f"{name}.js").write_text(script, encoding="utf-8")
        recording["opening"]["file"] = f"../_static/frames/{name}.js"

    panel_js, panel_css = ((KIT / "tutor" / name).read_text(encoding="utf-8") for name in ("panel.js", "panel.css"))
    panel_js = f"ricker.panel = (() => {{\n{panel_js.replace('export default', 'return')}}})();\n"
    (static / "ricker.js").write_text(page.script() + panel_js, encoding="utf-8")
    (static / "ricker.css").write_text(page.styles() + panel_css, encoding="utf-8")


def add_players(app: Sphinx, tree: nodes.document) -> None:
    """Each script runs as the page is read, so that the controls have their room before anything is drawn."""
    for cell in list(tree.findall(nodes.container)):
        recording = RECORDED.get(app.env.docname, {}).get(str(cell.get("cell_index")))
        if recording and cell.get("nb_element") == "cell_code":
            output = next(n for n in cell.findall(nodes.container) if n.get("nb_element") == "cell_code_output")
            for raw in output.findall(nodes.raw):
                raw[:] = [nodes.Text(raw.astext().replace(": run the cell in Jupyter to use the controls.)", ".)"))]
            opening = html.escape(json.dumps(recording["opening"]))
            player = f'<div class="moving" data-opening="{opening}"></div>'
            output += nodes.raw(
                "", f"{player}<script>play(document.currentScript.previousSibling)</script>", format="html"
            )


def setup(app: Sphinx) -> None:
    app.add_js_file("ricker.js")
    app.add_css_file("ricker.css")
    app.connect("builder-inited", record_lessons)
    app.connect("doctree-read", add_players)
