"""Film the README's picture in a real JupyterLab: `python docs/_book/readme_picture.py`. It needs the `test` extra."""

import io
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from ricker_kit.widgets.bitmaps import rounded

ROOT = Path(__file__).resolve().parents[2]
PROOF = '''proof = """
f'(S) = (1 - rS/P) e^(r(1 - S/P)) = 1
So e^(r(1 - S/P)) = {}
f(S) - S = S(1/(1 - rS/P) - 1)
"""
check("umap-6", proof)'''
WRONG, RIGHT = PROOF.format("1 - rS/P"), PROOF.format("1/(1 - rS/P)")


def film(lab: Any) -> list[tuple[Image.Image, int]]:
    """Each frame, and the milliseconds for which it stays."""
    page, frames = lab.page, []

    def take(pause: int) -> None:
        page.wait_for_selector(".ricker-explorer[data-busy=false]")
        top = page.locator(".jp-CodeCell").nth(1).bounding_box()
        shot = page.screenshot(clip={"x": top["x"], "y": top["y"], "width": 830, "height": 994})
        frames.append((Image.open(io.BytesIO(shot)).convert("RGB"), pause))

    def slide(values: list[float]) -> None:
        for r in values:
            page.locator("[data-control=r] input[type=range]").fill(f"{r:g}")
            take(160)

    page.set_viewport_size({"width": 930, "height": 1400})
    lab.open(["from ricker_edu import check, explorers", "explorers.cobweb()", WRONG])
    take(1200)
    slide([k / 100 for k in range(185, 295, 10)])
    take(1500)
    page.evaluate("(text) => panel.content.model.cells.get(2).sharedModel.setSource(text)", RIGHT)
    take(900)
    page.evaluate("panel.content.activeCellIndex = 2; jupyterapp.commands.execute('notebook:run-cell')")
    page.get_by_text("Correct.").wait_for()
    take(1500)
    slide([k / 100 for k in range(275, 175, -10)])
    take(1500)
    return frames


if __name__ == "__main__":
    sys.path[:0] = [str(ROOT / "tests"), str(ROOT / "tests" / "browser")]
    from real_lab import running_lab

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, running_lab(Path(folder), 1.5) as lab:
        pictures, pauses = zip(*film(lab), strict=True)
    joined = Image.open(io.BytesIO(rounded(np.vstack([picture.convert("RGBA") for picture in pictures]), 64)))
    width, height = pictures[0].size
    first, *rest = (joined.crop((0, top, width, top + height)) for top in range(0, joined.height, height))
    first.save(ROOT / "docs" / "moving.gif", save_all=True, append_images=rest, duration=pauses, loop=0)
