"""Two pictures of an iterated map: the cobweb of one orbit, and the bifurcation diagram of many."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike, NDArray

from ricker_kit.widgets.density import Density, Range

from .style import BLUE, GREY, ORANGE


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


def density(ax: Axes, parameters: ArrayLike, orbits: ArrayLike, ylim: Range) -> Density:
    """Draw any bifurcation diagram. Column j of `orbits` is the orbit at `parameters[j]`, which must increase.

    About 1200 parameters make a full-width figure sharp on any screen.
    """
    picture = Density()
    picture.set_data(parameters, orbits)
    ax.add_artist(picture)
    ax.set(xlim=picture.parameters[[0, -1]], ylim=ylim)
    return picture
