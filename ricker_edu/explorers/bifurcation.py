"""The bifurcation diagram and the Lyapunov exponent, recomputed for whatever is in view."""

from functools import lru_cache

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from ricker_kit.widgets import Control, Explorer, Slider, Window, Zoom
from ricker_kit.widgets.bitmaps import DENSITY
from ricker_kit.widgets.density import Density

from .. import dynamics, plots
from .chaos import long_run, mean_log_slope

WHOLE = (1.5, 4.0, 0.0, 5.2)
SIGHTS = {  # where the book can zoom to
    "The whole diagram": WHOLE,
    "One branch of the cascade": (2.45, 2.75, 1.3, 2.15),
    "One branch of that branch": (2.64, 2.705, 1.88, 2.05),
    "The widest window": (3.06, 3.26, 0.0, 3.0),
    "The middle strand of that window": (3.095, 3.225, 0.12, 0.48),
}


def magnification(view: Window) -> tuple[float, float]:
    """How many times r and X are magnified."""
    return (WHOLE[1] - WHOLE[0]) / (view[1] - view[0]), (WHOLE[3] - WHOLE[2]) / (view[3] - view[2])


def survey(view: Window, columns: int) -> tuple[NDArray[np.float64], ...]:
    """Values of r across a view, with the orbit and the Lyapunov exponent of each.

    A narrow view shows long cycles, which settle slowly, and a low one misses most visits. So both get more steps.
    """
    across, up = magnification(view)
    r = np.linspace(view[0], view[1], columns)
    X = dynamics.sweep(r, discard=int(min(800 * across**0.4, 16_000)), keep=int(min(1024 * up**0.4, 8192)))
    return r, X, mean_log_slope(r, X[-1024:])


def bifurcation(r: float = 2.3, view: Window = WHOLE) -> Explorer:
    """The bifurcation diagram above the Lyapunov exponent. `view` is (least r, most r, least X, most X)."""
    fig, (diagram, below) = plots.panels(
        ("", "long-run values of $X$"),
        ("growth rate, $r$", r"exponent, $\lambda$"),
        rows=2,
        height=4.8,
        sharex=True,
    )
    fig.set_layout_engine("none")  # the margins must have room for the long ticks of a deep zoom
    diagram.set_position((0.14, 0.35, 0.8, 0.625))
    below.set_position((0.14, 0.11, 0.8, 0.2))
    fig.align_ylabels()
    for ax, ticks in (diagram, 6), (below, 3):
        ax.ticklabel_format(useOffset=False, style="plain")
        ax.yaxis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 5, 10]))
    below.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    diagram.add_artist(picture := Density())
    below.axhline(0, linestyle=":", color=plots.GREY, linewidth=1)
    (curve,) = below.plot([], [], "-", color=plots.BLUE, linewidth=1)
    markers = [ax.axvline(r, linestyle="--", color=plots.ORANGE, linewidth=1.2) for ax in (diagram, below)]

    @lru_cache(maxsize=1)  # moving the marker leaves the diagram alone
    def draw(view: Window) -> bool:
        r, X, exponents = survey(view, round(DENSITY * diagram.bbox.width))
        picture.set_data(r, X)
        curve.set_data(r, exponents)
        diagram.set(xlim=view[:2], ylim=view[2:])
        low, high = min(np.quantile(exponents, 0.04, method="higher"), 0), max(exponents.max(), 0)
        margin = 0.1 * (high - low) or 0.1
        below.set_ylim(low - margin, high + margin)
        return bool(np.any((view[2] <= X) & (X <= view[3])))

    def update(r: float, view: Window) -> str:
        note = "" if draw(view) else " The stock never visits this part: zoom out or move."
        for marker in markers:
            marker.set_xdata([r, r])
        across, _ = magnification(view)
        digits = 2 + int(np.log10(3 * across))
        fate, exponent = long_run(r)
        return (
            f"At r = {r:.{digits + 1}f} (dashed line): {fate}, with Lyapunov exponent {exponent:.2g}. "
            f"In view: r from {view[0]:.{digits}f} to {view[1]:.{digits}f} (zoom {across:,.0f}×).{note}"
        )

    controls: dict[str, Control] = {
        "r": Slider("Growth rate r", WHOLE[0], WHOLE[1], step=0.01, value=r),
        "view": Zoom("Part of the diagram in view", diagram, WHOLE, slider="r"),
    }
    explorer = Explorer(
        fig,
        update,
        controls,
        main={"view": SIGHTS},
        caption="Where the stock ends up for each r, and the Lyapunov exponent, which is positive in chaos.",
        alt="Above: one branch splits into two at r = 2, then four and eight, and from r = 2.69 spreads into bands "
        "broken by clear windows. Below: the exponent touches zero at each split and is positive under the bands.",
    )
    return explorer if view is WHOLE else explorer.set(view=view)
