"""Many orbits side by side, drawn by counting the visits to each pixel. That is far quicker than a million dots."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from numpy.typing import ArrayLike, NDArray

from .bitmaps import indexed
from .vectors import Vectors

Range = tuple[float, float]

# Clear for an empty pixel, then seven shades of blue for ever fuller ones. Few shades keep the PNG small.
_SHADES = np.vstack([[0] * 4, np.linspace([176, 208, 230, 255], [4, 32, 72, 255], 7)]).astype(np.uint8)


def visits(orbits: NDArray[np.float64], ylim: Range, rows: int) -> NDArray[np.intp]:
    """Cut `ylim` into `rows` cells. Entry [j, i] counts how often column j of `orbits` falls in cell i."""
    height = np.subtract(orbits, ylim[0], dtype=float)
    height *= rows / (ylim[1] - ylim[0])
    height += 1
    height.clip(0, rows + 1, out=height)  # 0 and rows + 1 collect what is out of view
    height[np.isnan(height)] = 0
    cell = height.astype(np.intp)
    cell += np.arange(cell.shape[1]) * (rows + 2)
    return np.bincount(cell.ravel(), minlength=cell.shape[1] * (rows + 2)).reshape(-1, rows + 2)[:, 1:-1]


def shades(counts: NDArray[np.intp], cells: int = 2) -> NDArray[np.uint8]:
    """From 0 for no visit to 7: the higher, the larger a cell's share of its orbit's visits."""
    thick = counts.astype(np.float32)
    for step in (1, -1)[: cells - 1]:  # each visit marks two or three cells, so that a branch is a clear line
        thick[:, ::step][:, 1:] += counts[:, ::step][:, :-1]
    thick *= thick.shape[1] / np.maximum(thick.sum(axis=1, keepdims=True), 1)  # 1 if visits were spread evenly
    return np.minimum(np.ceil(2.8 * np.sqrt(thick)), len(_SHADES) - 1).astype(np.uint8)


class Density(Artist):
    """Counts the visits when it is drawn, so it matches the pixels and the limits that the axes have by then."""

    def set_data(self, parameters: ArrayLike, orbits: ArrayLike) -> None:
        parameters, orbits = np.asarray(parameters, dtype=float), np.asarray(orbits, dtype=float)
        if parameters.ndim != 1 or len(parameters) < 2 or not np.all(np.diff(parameters) > 0):
            raise ValueError("The parameters must be two or more numbers in increasing order.")
        if orbits.ndim != 2 or orbits.shape[1] != len(parameters):
            raise ValueError(f"orbits needs a column for each of the {len(parameters)} parameters, not {orbits.shape}.")
        self.parameters, self.orbits, self.stale = parameters, orbits, True

    def draw(self, renderer: RendererBase) -> None:
        ax = self.axes
        if not self.get_visible() or ax is None:
            return
        dots = renderer.get_image_magnification()  # SVG and PDF measure in points, which are larger than pixels
        left, bottom, width, height = (round(edge * dots) for edge in ax.bbox.bounds)
        scale = ax.yaxis.get_transform()  # a logarithmic axis counts logarithms
        heights = self.orbits
        if ax.get_yscale() != "linear":
            heights = scale.transform(heights).reshape(heights.shape)
        ylim, cells = tuple(scale.transform(np.array(ax.get_ylim()))), 3 if ax.figure.dpi * dots > 150 else 2
        starts = range(0, heights.shape[1], 64)  # a few columns at a time fit in the processor's cache
        levels = np.vstack([shades(visits(heights[:, k : k + 64], ylim, height), cells) for k in starts])
        centres = np.column_stack([left + 0.5 + np.arange(width), np.full(width, bottom)]) / dots
        wanted = ax.transData.inverted().transform(centres)[:, 0]
        nearest = np.interp(wanted, self.parameters, np.arange(len(levels)), left=-1, right=-1).round().astype(int)
        levels = np.ascontiguousarray(levels[nearest].T) * (nearest >= 0)
        context = renderer.new_gc()
        if isinstance(renderer, Vectors):
            renderer.draw_png(context, left / dots, bottom / dots, levels.shape, indexed(levels[::-1], _SHADES, 4))
        else:
            pixels = np.empty(levels.shape, np.uint32)
            for k in range(0, len(levels), 32):  # `take` makes a copy of its indices, eight times their size
                pixels[k : k + 32] = _SHADES.view(np.uint32)[:, 0].take(levels[k : k + 32])
            renderer.draw_image(context, left / dots, bottom / dots, pixels[..., None].view(np.uint8))
        context.restore()
