"""Time a bifurcation diagram of 1000 values of r by 1000 generations, as a density picture and with `scatter`.

    python benchmarks/bifurcation.py

Both compute the same orbits with `dynamics.sweep` and draw them down to pixels, ticks included: first on the
same figure again, then on a new figure each time.
The last line is the whole of the kernel's work for a zoom in the explorer. delay.py times what a student sees.
"""

import time
from collections.abc import Callable
from functools import partial
from statistics import median

import numpy as np
from matplotlib.axes import Axes

from ricker_edu import dynamics, explorers, plots

R, X = (1.5, 4.0), (0.0, 5.2)


def empty_axes() -> Axes:
    fig, ax = plots.figure("r", "X", width=12, height=7, xlim=R, ylim=X)
    fig.set_layout_engine("none")
    ax.set_position((0.08, 0.1, 0.9, 0.85))  # over 1000 pixels wide
    return ax


def redraw(as_density: bool, ax: Axes | None) -> None:
    ax = ax or empty_axes()
    r = np.linspace(*R, 1000)
    orbits = dynamics.sweep(r, discard=500, keep=1000)
    if as_density:
        drawn = plots.density(ax, r, orbits, X)
    else:
        drawn = ax.scatter(np.broadcast_to(r, orbits.shape), orbits, s=0.1, marker=".", linewidths=0, color=plots.BLUE)
    ax.figure.canvas.draw()
    drawn.remove()


def milliseconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - start)


def main() -> None:
    for case, ax in ("redraw (target 6)", empty_axes()), ("on a new figure", None):
        rounds = [[milliseconds(partial(redraw, way, ax)) for way in (True, False)] for _ in range(12)]
        ours, scatter = (median(times) for times in zip(*rounds[1:], strict=True))
        print(f"{case}: density {ours:.0f} ms, scatter {scatter:.0f} ms, {scatter / ours:.1f} times faster")

    explorer = explorers.bifurcation()
    views = {1: (*R, *X), 1000: (2.6905, 2.693, 2.0130, 2.0182)}
    waits = [[milliseconds(partial(explorer.set, view=view)) for view in views.values()] for _ in range(5)]
    print("explorer:", ", ".join(f"{median(t):.0f} ms at {zoom}x" for zoom, *t in zip(views, *waits, strict=True)))


if __name__ == "__main__":
    main()
