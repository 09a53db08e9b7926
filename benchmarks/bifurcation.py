"""Time a bifurcation diagram of 1000 values of r by 1000 generations, as a density picture and with `scatter`.

    python benchmarks/bifurcation.py

Both compute the same orbits with `dynamics.sweep` and draw them on a new figure of the same size, down to its pixels.
The last line is what a student waits for in the explorer after a zoom.
"""

import time
from collections.abc import Callable
from statistics import median

import numpy as np

from ricker_edu import dynamics, explorers, plots

R, X = (1.5, 4.0), (0.0, 5.2)


def redraw(as_density: bool) -> None:
    fig, ax = plots.figure("r", "X", width=12, height=7, xlim=R, ylim=X)  # over 1000 pixels between the margins
    fig.set_layout_engine("none")
    ax.set_position((0.08, 0.1, 0.9, 0.85))
    r = np.linspace(*R, 1000)
    orbits = dynamics.sweep(r, discard=500, keep=1000)
    if as_density:
        plots.density(ax, r, orbits, X)
    else:
        ax.scatter(np.broadcast_to(r, orbits.shape), orbits, s=0.1, marker=".", linewidths=0, color=plots.BLUE)
    fig.canvas.draw()


def milliseconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - start)


def main() -> None:
    rounds = [(milliseconds(lambda: redraw(True)), milliseconds(lambda: redraw(False))) for _ in range(8)]
    ours, scatter = (median(times) for times in zip(*rounds[1:], strict=True))
    print(f"density {ours:.0f} ms, scatter {scatter:.0f} ms: {scatter / ours:.1f} times faster (target 4)")

    explorer = explorers.bifurcation()
    views = {1: (*R, *X), 1000: (2.6905, 2.693, 2.0130, 2.0182)}
    waits = [[milliseconds(lambda v=view: explorer.set(view=v)) for view in views.values()] for _ in range(5)]  # type: ignore[misc]
    print("explorer:", ", ".join(f"{median(t):.0f} ms at {zoom}x" for zoom, *t in zip(views, *waits, strict=True)))


if __name__ == "__main__":
    main()
