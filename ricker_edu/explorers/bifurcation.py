"""The bifurcation diagram and the Lyapunov exponent, recomputed for whatever is in view, and one r's cobweb."""

from collections.abc import Generator
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from ricker_kit.widgets import Control, Explorer, Handle, Slider, Window, Zoom
from ricker_kit.widgets.bitmaps import DENSITY
from ricker_kit.widgets.density import Density
from ricker_kit.widgets.job import Job

from .. import dynamics, plots
from .calls import takes_a_model
from .chaos import START, RickerRule, Web, mean_log_slope, rule_for
from .rules import Range, Survey

R, WHOLE = 2.3, (1.5, 4.0, 0.0, 5.2)
SIGHTS = {  # where the book can zoom to
    "The whole diagram": WHOLE,
    "One branch of the cascade": (2.45, 2.75, 1.3, 2.15),
    "One branch of that branch": (2.64, 2.705, 1.88, 2.05),
    "The widest window": (3.06, 3.26, 0.0, 3.0),
    "The middle strand of that window": (3.095, 3.225, 0.12, 0.48),
}


def magnification(view: Window, whole: Window = WHOLE) -> tuple[float, float]:
    """How many times r and X are magnified."""
    return (whole[1] - whole[0]) / (view[1] - view[0]), (whole[3] - whole[2]) / (view[3] - view[2])


def survey(view: Window, columns: int, rough: bool = False) -> Job[Survey]:
    """Values of r across a view, with the orbit and the Lyapunov exponent of each.

    A narrow view shows long cycles, which settle slowly, and a low one misses most visits. So both get more steps.
    """
    across, up = magnification(view)
    discard, keep = int(min(800 * across**0.4, 16_000)), int(min(1024 * up**0.4, 8192))
    if rough:
        columns, discard, keep = columns // 6, discard // 6, keep // 6
    r = np.linspace(view[0], view[1], columns)

    def steps() -> Generator[None, None, Survey]:
        X = np.empty((keep, columns))
        for t, row in enumerate(dynamics._orbits(r, 0, discard + keep), -discard):
            if t >= 0:
                X[t] = row
            if t % 256 == 0:
                yield
        return r, X, mean_log_slope(r, X[-1024:])

    return Job(steps)


def _rounded(exponent: float, exact: bool) -> str:
    """An exponent that was found by nudging N is good to two places, and cannot tell a tiny slope from 0."""
    return f"{exponent:.2g}" if exact else "below -10" if exponent < -10 else f"{exponent:z.2f}"


@takes_a_model
def bifurcation(
    r: Any = R,
    view: Window = WHOLE,
    *,
    model: Any = None,
    X0: float = START,
    r_range: Range | None = None,
    N_range: Range | None = None,
    vary: str | None = None,
) -> Explorer:
    """The bifurcation diagram, the Lyapunov exponent, and r's cobweb. `view` is (least r, most r, least X, most X).

    For a model of your own, write `bifurcation(my_rule)`, as for `cobweb`. All its orbits start from X0.
    """
    rule = rule_for(model, r, X0, R, r_range, N_range, vary)
    ours, name, X = isinstance(rule, RickerRule), rule.name, rule.symbol
    if not name:
        raise TypeError("A bifurcation diagram needs a parameter to vary after N, as in `def my_rule(N, r):`.")
    whole = WHOLE if ours else (*rule.r_range, *rule.N_range)
    fig, (diagram, below, web_ax, time_ax) = plots.panels(
        ("", f"long-run values of ${X}$"),
        ("growth rate, $r$" if ours else f"parameter, {name}", r"exponent, $\lambda$"),
        (f"${X}_t$", f"${X}_{{t+1}}$"),
        ("generation, $t$", f"${X}_t$"),
        rows=4,
        height=6.6,
    )
    fig.set_layout_engine("none")  # the margins must have room for the long ticks of a deep zoom
    diagram.set_position((0.14, 0.565, 0.8, 0.42))
    below.set_position((0.14, 0.4, 0.8, 0.13))
    web_ax.set_position((0.14, 0.08, 0.27, 0.23))
    time_ax.set_position((0.53, 0.08, 0.41, 0.23))
    diagram.sharex(below)
    diagram.tick_params(labelbottom=False)
    web = Web(rule, web_ax, time_ax)
    time_ax.set_xlim(0, 40)
    for ax, ticks in (diagram, 6), (below, 3):
        ax.ticklabel_format(useOffset=False, style="plain")
        ax.yaxis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 5, 10]))
    below.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    diagram.add_artist(picture := Density())
    below.axhline(0, linestyle=":", color=plots.GREY, linewidth=1)
    (curve,) = below.plot([], [], "-", color=plots.BLUE, linewidth=1)
    markers = [ax.axvline(rule.r, linestyle="--", color=plots.ORANGE, linewidth=1.2) for ax in (diagram, below)]

    def job(view: Window, rough: bool = False) -> Job[Survey]:
        columns = round(DENSITY * diagram.bbox.width)
        return survey(view, columns, rough) if ours else rule.survey(view, *magnification(view, whole), rough)

    sharp = lru_cache(maxsize=1)(job)  # a new view drops the work on the last

    @lru_cache(maxsize=1)  # moving the marker leaves the diagram alone
    def draw(view: Window, rough: bool) -> str:
        r, X, exponents = (job(view, rough) if rough else sharp(view)).result()
        picture.set_data(r, X)
        curve.set_data(r, exponents)
        diagram.set(xlim=view[:2], ylim=view[2:])
        known = exponents[~np.isnan(exponents)] if not np.isnan(exponents).all() else np.zeros(1)
        low, high = min(np.quantile(known, 0.04, method="higher"), 0), max(known.max(), 0)
        margin = max(0.1 * (high - low), 0.1 * (view == whole)) or 0.1  # so that almost 0 does not look like chaos
        below.set_ylim(low - margin, high + margin)
        if rough:
            return " Sharpening the picture…"
        visited = any(np.any((view[2] <= row) & (row <= view[3])) for row in X)
        advice = "try another r_range, N_range or X0" if view == whole else "zoom out or move"
        return "" if visited else f" The stock never visits this part: {advice}."

    def draft(r: float, view: Window) -> str | None:
        return None if sharp(view).advance() else update(r, view, rough=True)

    def update(r: float, view: Window, rough: bool = False) -> str:
        note = draw(view, rough)
        for marker in markers:
            marker.set_xdata([r, r])
        path = rule.orbit(r, 1 / r if ours and X0 is START else rule.X0, 300)  # from where the diagram's orbit starts
        web.draw(r, path[-1] if len(path) > 300 else path[0], 40)
        across, _ = magnification(view, whole)
        digits = max(2 + int(np.floor(np.log10(7.5 / (view[1] - view[0])))), 0)
        fate, exponent = rule.long_run(r, rule.X0)
        fate += "" if np.isnan(exponent) else f", with Lyapunov exponent {_rounded(exponent, ours)}"
        return (
            f"At {name} = {r:.{digits + 1}f} (dashed line): {fate}. "
            f"In view: {name} from {view[0]:.{digits}f} to {view[1]:.{digits}f} (zoom {across:,.0f}×).{note}"
        )

    controls: dict[str, Control] = {
        "r": Slider("Growth rate r", WHOLE[0], WHOLE[1], step=0.01, value=r) if ours else rule.sliders()[0],
        "view": Zoom("Part of the diagram in view", diagram, whole, slider="r"),
        "handle": Handle("The dashed line, on the diagram", diagram, "r"),
    }
    if ours:
        caption = "Where the stock ends up for each r, and the Lyapunov exponent, which is positive in chaos."
        alt = (
            "Above: one branch splits into two at r = 2, then four and eight, and from r = 2.69 spreads into bands "
            "broken by clear windows. Below: the exponent touches zero at each split and is positive under the bands."
        )
    else:
        caption = (
            f"Where {rule.title} ends up for each {name}, from N = {rule.X0:g}, and the Lyapunov exponent. "
            "A gap means that it is undefined, or too high or too low to be seen."
        )
        alt = f"Above: the model's long-run values against {name}. Below: the Lyapunov exponent of each orbit."
    caption += " Underneath is the cobweb at the dashed line, after the transient."
    alt += " Last: one cobweb, and its time series."
    main = {"r": None, "view": SIGHTS} if ours else None
    explorer = Explorer(fig, update, controls, caption=caption, alt=alt, main=main, draft=draft)
    return explorer if view is WHOLE else explorer.set(view=view)
