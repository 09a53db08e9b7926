"""Pictures of an iterated map: the cobweb and the bifurcation diagram."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.image import AxesImage
from numpy.typing import ArrayLike, NDArray

from .. import dynamics
from .style import BLUE, GREY, ORANGE

Range = tuple[float, float]

# White for an empty cell, then seven shades of blue for ever fuller ones. Few shades keep the PNG small.
_SHADES = np.vstack([[255] * 4, np.linspace([176, 208, 230, 255], [4, 32, 72, 255], 7)]).astype(np.uint8)


def cobweb_path(orbit: ArrayLike) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The corners (N0, 0), (N0, N1), (N1, N1), (N1, N2), ... of an orbit's cobweb, as x and y."""
    twice = np.repeat(np.asarray(orbit, dtype=float), 2)
    return twice[:-1], np.concatenate([[0.0], twice[2:]])


def cobweb(ax: Axes, model: Callable[[Any], Any], N0: float, steps: int, *, upto: float | None = None) -> None:
    """Draw the curve f, the diagonal, and the cobweb of `steps` generations from N0, for N from 0 to `upto`.

    `model` is a model or any function of N. The lines have labels, ready for `plots.legend(fig)`.
    """
    orbit = [N0]
    for _ in range(steps):
        orbit.append(model(orbit[-1]))
    if upto is None:
        upto = 1.25 * max(*orbit, getattr(model, "equilibrium", 0) or 0) or 1.0
    N = np.linspace(0, upto, 300)
    curve = np.array([model(value) for value in N])
    ax.plot(N, curve, "-", color=BLUE, linewidth=2, label="next generation")
    ax.plot(N, N, "--", color=GREY, linewidth=1, label="no change")
    ax.plot(*cobweb_path(orbit), "-o", color=ORANGE, linewidth=1, markevery=[0], label="cobweb")
    ax.set(xlim=(0, upto), ylim=(0, max(upto, 1.05 * curve.max())))


def bifurcation(ax: Axes, r: Range = (1.5, 4.0), X: Range = (0.0, 5.2), *, keep: int = 1000) -> AxesImage:
    """Draw the Ricker map's bifurcation diagram: above each r, the values of X that the stock keeps visiting."""
    r_values = np.linspace(*r, _cells(ax)[0])
    return density(ax, r_values, dynamics.sweep(r_values, discard=2000, keep=keep), X)


def density(ax: Axes, parameters: ArrayLike, orbits: ArrayLike, ylim: Range) -> AxesImage:
    """Draw any bifurcation diagram. Column j of `orbits` is the orbit at `parameters[j]`, which are evenly spaced.

    About 500 parameters suit a full-width figure.
    """
    parameters, orbits = np.asarray(parameters, dtype=float), np.asarray(orbits, dtype=float)
    if orbits.ndim != 2 or orbits.shape[1] != len(parameters):
        raise ValueError(f"orbits needs a column for each of the {len(parameters)} parameters, not {orbits.shape}.")
    pixels = shade(visits(orbits, ylim, _cells(ax)[1]))
    extent = (parameters[0], parameters[-1], *ylim)
    return ax.imshow(pixels, extent=extent, origin="lower", aspect="auto", interpolation="nearest")


def visits(orbits: NDArray[np.float64], ylim: Range, rows: int) -> NDArray[np.intp]:
    """Cut `ylim` into `rows` cells, and count how often each column of `orbits` falls in each cell."""
    columns = orbits.shape[1]
    counts = np.zeros((rows + 2) * columns, np.intp)  # the first and last rows collect what is out of view
    for start in range(0, len(orbits), 512):  # in blocks, to save memory
        height = orbits[start : start + 512] - ylim[0]
        height *= rows / (ylim[1] - ylim[0])
        height += 1
        cell = np.fmin(np.fmax(height, 0, out=height), rows + 1, out=height).astype(np.intp)
        cell *= columns
        cell += np.arange(columns)
        counts += np.bincount(cell.ravel(), minlength=counts.size)
    return counts.reshape(-1, columns)[1:-1]


def shade(counts: NDArray[np.intp]) -> NDArray[np.uint8]:
    """RGBA pixels for a table of visits: the darker, the larger the cell's share of its column."""
    thick = counts.copy()
    thick[1:] += counts[:-1]  # each visit marks two cells, so that a branch is a clear line
    share = thick * (len(thick) / np.maximum(thick.sum(axis=0), 1))  # 1 if visits were spread evenly
    level = np.minimum(np.ceil(2.8 * np.sqrt(share)), len(_SHADES) - 1).astype(np.intp)
    return _SHADES.view(np.uint32)[level].view(np.uint8)


def _cells(ax: Axes) -> tuple[int, int]:
    """Columns and rows for an image: rather fewer than the axes have pixels, so that no thin branch is dropped."""
    return int(0.95 * ax.bbox.width), int(0.8 * ax.bbox.height)
