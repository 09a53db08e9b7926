"""Turn a figure into a notebook output: an SVG that follows the theme, and a PNG, with a caption and alt text."""

import base64
import math
import threading
from html import escape
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import Collection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.image import AxesImage, FigureImage
from numpy.typing import NDArray

from . import bitmaps
from .vectors import UNIT, Unsuited, Vectors, image

Output = tuple[dict[str, Any], dict[str, Any]]  # data and metadata

# JupyterLab may answer widgets on a thread of their own, and Matplotlib's formula parser is not safe across threads.
DRAWING = threading.RLock()

# The whole of the dark theme. Light and dark change places and hues stay, so white becomes JupyterLab's #111.
DARK = "invert(.933) hue-rotate(180deg)"
LARGE = 60_000  # characters of SVG, beyond which a bitmap may be smaller
MOST_DOTS = 3e6


def show(fig: Figure, *, caption: str, alt: str) -> None:
    """Show a figure. The caption goes under it; `alt` tells someone who cannot see it what it shows.

    Both are plain text, not Markdown or LaTeX.
    """
    from IPython.display import display

    require_words(caption=caption, alt=alt)
    with DRAWING:
        if not isinstance(fig.canvas, FigureCanvasAgg):
            FigureCanvasAgg(fig)
        pixels = bitmaps.pixels(fig)
        data, metadata = bundle(fig, pixels, caption, alt)
    display(data, metadata=metadata, raw=True)


def require_words(**texts: str) -> None:
    for name, text in texts.items():
        if not isinstance(text, str) or not text.strip():
            raise ValueError(f"A picture needs {name}=... with a sentence saying what it shows.")


def _parts(fig: Figure) -> list[str]:
    """A figure that has been laid out, as vectors unless a bitmap is better."""
    engine = fig.get_layout_engine()
    fig.set_layout_engine("none")
    try:
        markup, definitions = Vectors(fig).record(fig)
        if len(markup) > LARGE and len(bitmap := as_bitmap(fig)) < len(markup):
            return [bitmap]
        return [markup, *definitions]
    except Unsuited:
        return [as_bitmap(fig)]
    finally:
        if engine is not None:
            fig.set_layout_engine(engine)


def as_bitmap(fig: Figure) -> str:
    """The whole figure as one part."""
    width, height = map(int, fig.bbox.size)
    pixels = bitmaps.pixels(fig, min(bitmaps.DENSITY, math.sqrt(MOST_DOTS / (width * height))))
    return image(bitmaps.rounded(pixels, 200 if _has_colour_scale(fig) else 32), 0, 0, width, height)


def _has_colour_scale(fig: Figure) -> bool:
    """Whether colours stand for numbers, or make a photograph. A few colours that name regions do not count."""
    mapped: list[Any] = fig.findobj(lambda a: isinstance(a, Collection | AxesImage | FigureImage))
    return any(artist.get_array() is not None and artist.get_cmap().N > 20 for artist in mapped)


def sheet(fig: Figure) -> dict[str, Any]:
    """What a picture is drawn on. One with a colour scale, or with dark paper, keeps its colours in every theme."""
    width, height = map(int, fig.bbox.size)
    *paper, alpha = to_rgba(fig.get_facecolor())
    themed = bool(min(paper) > 0.5 or alpha == 0) and not _has_colour_scale(fig)
    return {"width": width, "height": height, "viewBox": f"0 0 {UNIT * width} {UNIT * height}", "themed": themed}


def svg(fig: Figure, parts: list[str]) -> str:
    """A file for an <img>, where "prefers-color-scheme" means the scheme of the page around it."""
    paper = sheet(fig)
    theme = f"<style>@media(prefers-color-scheme:dark){{svg{{filter:{DARK}}}}}</style>" * paper["themed"]
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{viewBox}">'.format(**paper)
        + f'{theme}<rect width="100%" height="100%" fill="#fff"/>{"".join(parts).replace("</defs><defs>", "")}</svg>'
    )


def bundle(fig: Figure, pixels: NDArray[np.uint8] | None, caption: str, alt: str) -> Output:
    """An output. The SVG is inside an <img>, which JupyterLab keeps, with its alt text, even if it is untrusted."""
    address = f"data:image/svg+xml;base64,{base64.b64encode(svg(fig, _parts(fig)).encode()).decode('ascii')}"
    html = (
        '<figure class="ricker-figure" style="margin:0.5em 0">'
        f'<img src="{address}" alt="{escape(alt)}" style="max-width:100%;height:auto">'
        f'<figcaption style="max-width:700px;text-align:left">{escape(caption)}</figcaption></figure>'
    )
    data = {"text/html": html, "text/plain": f"Figure: {caption}"}
    if pixels is None:
        return data, {}
    png = bitmaps.rounded(pixels, 200 if _has_colour_scale(fig) else 32)
    return data | {"image/png": base64.b64encode(png).decode("ascii")}, {"image/png": {"alt": alt}}
