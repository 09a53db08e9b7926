"""Explorers of the Ricker map's cycles and chaos, in the form F(X) = X e^{r(1 - X)}."""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from ricker_kit.widgets import Control, Explorer, Handle, Play, Slider

from .. import dynamics, plots
from .._validate import number
from ..models import Ricker
from .calls import takes_a_model
from .rules import Range, Rule

R, START = 1.8, 0.2  # where the cobweb opens. A model of your own opens where it suits that model

# Finer near 0, where F^n is steep.
_GRID = np.concatenate([np.geomspace(1e-6, 0.1, 800, endpoint=False), np.linspace(0.1, 3.6, 3000)])


def mean_log_slope(r: float | NDArray[np.float64], X: NDArray[np.float64]) -> Any:
    """The Lyapunov exponent of each column of X: the mean of ln |F'(X)| = ln |1 - r X| + r (1 - X)."""
    with np.errstate(divide="ignore"):
        return np.mean(np.log(np.abs(1 - r * X)) + r * (1 - X), axis=0)


def _path(r: float, X: float, steps: int) -> list[float]:
    """As `Ricker(r).simulate`, but quicker, since it checks nothing."""
    return [X, *[X := X * math.exp(r * (1 - X)) for _ in range(steps)]]


@lru_cache(maxsize=1)  # the other sliders do not change it
def long_run(r: float) -> tuple[str, float]:
    """What the stock settles into, in words, and its Lyapunov exponent.

    A short run decides the plain cases, quickly enough for a drag. `dynamics.attractor` decides the rest.
    """
    path = _path(r, 1 / r, 499)  # the top of the hump is drawn to a stable cycle whenever there is one
    if abs(path[-1] - path[-49]) >= 1e-13:
        path += _path(r, path[-1], 3501)[1:]
    tail = np.array(path[len(path) // 8 :])
    repeats = np.flatnonzero(np.abs(tail[-2:-50:-1] - tail[-1]) < 1e-9)
    period = int(repeats[0]) + 1 if len(path) == 500 else None
    exponent = float(mean_log_slope(r, tail[-period:] if period else tail))
    if period is None and (exponent < 0.05 or repeats.size):
        found = dynamics.attractor(Ricker(r))
        period, exponent = found.period, found.lyapunov
    if period is None:
        return "chaos" if exponent > 0 else "a very long cycle", exponent
    return "period 1, a steady stock" if period == 1 else f"period {period}", exponent


def _top(r: float, X0: float = 0.0) -> float:
    """An axis limit that holds the whole orbit. It has few values, so that the picture seldom jumps."""
    peak = math.exp(r - 1) / r if r > 1 else 1
    return 2.2 if peak < 2.15 and X0 <= 2.2 else 3.6 if peak < 3.5 else 5.2


def _growth_rate(r: float) -> Slider:
    return Slider("Growth rate r", 0.1, 3.5, step=0.01, value=r)


def _first_run(X0: float) -> Slider:
    return Slider("First run X₀", 0.01, 3.0, step=0.01, value=X0)


class RickerRule(Rule):
    """The Ricker map, of which much is known in advance."""

    name, symbol = "r", "X"

    def __init__(self, r: float, X0: float) -> None:
        self.r, self.X0 = r, X0

    def sliders(self) -> tuple[Slider, Slider]:
        return _growth_rate(self.r), _first_run(self.X0)

    def limits(self, r: float, X0: float) -> Range:
        return 0, _top(r, X0)

    def curve(self, r: float, N: NDArray[np.float64]) -> Any:
        return Ricker(r)(N)

    def orbit(self, r: float, N: float, steps: int) -> NDArray[np.float64]:
        return np.array(_path(r, number("X0", N, least=0), steps))

    def long_run(self, r: float, X0: float) -> tuple[str, float]:
        return long_run(r)

    def describe(self, r: float, X0: float) -> str:
        return f"At r = {r:g} the slope at the equilibrium is {1 - r:.3g}. In the long run: {long_run(r)[0]}."


def rule_for(model: Any, r: Any, X0: float, usual: float, r_range: Any, N_range: Any, vary: str | None) -> Rule:
    """What an explorer was asked to show."""
    if model is None and r_range is None and N_range is None and vary is None:
        return RickerRule(r, X0)
    model = Ricker if model is None else model
    return Rule(model, None if r is usual else r, None if X0 is START else X0, r_range, N_range, vary)


class Web:
    """A cobweb on one pair of axes, and its time series on another."""

    def __init__(self, rule: Rule, web_ax: Axes, time_ax: Axes) -> None:
        self.rule, self.web_ax, self.time_ax = rule, web_ax, time_ax
        time_ax.set_xlim(0, 60)
        (self.diagonal,) = web_ax.plot([], [], "--", color=plots.GREY, linewidth=1, label="no change")
        if isinstance(rule, RickerRule):
            time_ax.axhline(1, linestyle=":", color=plots.GREY, linewidth=1, label="equilibrium")
        label = "$F(X)$" if isinstance(rule, RickerRule) else "$f(N)$"
        (self.curve,) = web_ax.plot([], [], "-", color=plots.BLUE, linewidth=2, label=label)
        style: dict[str, Any] = {"color": plots.ORANGE, "linewidth": 1}
        (self.web,) = web_ax.plot([], [], "-", **style)
        (self.ends,) = web_ax.plot([], [], "o", markersize=4, **style)
        (self.series,) = time_ax.plot([], [], "-o", markersize=3, label="the stock", **style)

    def draw(self, r: float, X0: float, steps: int) -> NDArray[np.float64]:
        """Returns the orbit."""
        low, high = limits = self.rule.limits(r, X0)
        if (self.web_ax.get_xlim(), len(self.diagonal.get_xydata())) != (limits, 2):  # type: ignore[arg-type]
            self.web_ax.set(xlim=limits, ylim=limits)
            self.time_ax.set_ylim(limits)
            self.diagonal.set_data(limits, limits)
        X, orbit = np.linspace(low, high, 200), self.rule.orbit(r, X0, steps)
        near = low - 100 * (high - low), high + 100 * (high - low)  # far enough out of sight
        self.curve.set_data(X, np.clip(self.rule.curve(r, X), *near))
        x, y = plots.cobweb_path(shown := np.clip(orbit, *near))
        self.web.set_data(x, y)
        self.ends.set_data([x[0], x[-1]], [y[0], y[-1]])
        self.series.set_data(np.arange(len(orbit)), shown)
        return orbit


@takes_a_model
def cobweb(
    r: Any = R,
    X0: float = START,
    steps: int = 40,
    *,
    model: Any = None,
    r_range: Range | None = None,
    N_range: Range | None = None,
    vary: str | None = None,
) -> Explorer:
    """The cobweb beside the time series that it traces.

    For a model of your own, write `cobweb(my_rule)`, with a function such as `def my_rule(N, r)` or a model such as
    `Hassell`. The slider `r` moves its first parameter, or the one that `vary` names, over `r_range`.
    """
    rule = rule_for(model, r, X0, R, r_range, N_range, vary)
    ours, X = isinstance(rule, RickerRule), rule.symbol
    fig, (web_ax, time_ax) = plots.panels(
        (f"this generation, ${X}_t$", f"next generation, ${X}_{{t+1}}$"),
        ("generation, $t$", "run, $X_t$ (in units of $P$)" if ours else "population, $N_t$"),
        width_ratios=(4, 5),
    )
    web = Web(rule, web_ax, time_ax)
    plots.legend(fig)

    def update(X0: float, steps: int, r: float = 0.0) -> str:
        orbit = web.draw(r, X0, steps)
        return f"In generation {len(orbit) - 1}, {X} = {orbit[-1]:.4g}. {rule.describe(r, X0)}"

    parameter, start = rule.sliders()
    controls: dict[str, Control] = {"r": parameter} if rule.name else {}
    controls |= {
        "X0": start,
        "steps": Slider("Generations", 0, 60, step=1, value=steps),
        "play": Play("One generation at a time", "steps"),
        "handle": Handle("Where the cobweb starts", web_ax, "X0", 0),
    }
    curve = "humped Ricker curve and the diagonal, which cross at X = 1" if ours else "model's curve and the diagonal"
    return Explorer(
        fig,
        update,
        controls,
        main={"r": None, "X0": 1.2, "steps": 20} if ours else None,
        caption=f"The same generations{'' if ours else f' of {rule.title}'}, as a cobweb and as a time series.",
        alt=f"Left: a path steps between the {curve}. Right: the heights of those steps, generation by generation"
        + (", above and below the equilibrium." if ours else "."),
    )


def crossings(r: float, n: int) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """The positive X with F^n(X) = X, and whether each is stable: whether the slope of F^n is at most 1 in size."""
    model = Ricker(r)
    above = dynamics.iterate(model, _GRID, n) > _GRID
    before = np.flatnonzero(above[:-1] != above[1:])
    low, high = _GRID[before], _GRID[before + 1]
    for _ in range(2):  # each round narrows every bracket 64-fold
        trial = np.linspace(low, high, 65)
        passed = np.argmax((dynamics.iterate(model, trial, n) > trial) != above[before], axis=0)
        low, high = trial[[passed - 1, passed], np.arange(len(before))]
    X = roots = (low + high) / 2
    slope = np.ones_like(roots)
    for _ in range(n):
        X, slope = model(X), slope * model.derivative(X)
    return roots, np.abs(slope) <= 1 + 1e-5


def iterate(r: float = 2.3, n: int = 2) -> Explorer:
    """The n-th iterate F^n against the diagonal. They cross at the points of every cycle whose period divides n."""
    fig, ax = plots.figure("this generation, $X$", "$n$ generations later, $F^n(X)$", height=4.0)
    ax.axline((0, 0), slope=1, linestyle="--", color=plots.GREY, linewidth=1, label="no change")
    (curve,) = ax.plot([], [], "-", color=plots.BLUE, label="$F^n(X)$")
    (unstable,) = ax.plot([], [], "s", color=plots.INK, markerfacecolor="white", markersize=5, label="unstable")
    (stable,) = ax.plot([], [], "o", color=plots.ORANGE, markersize=7, label="stable")
    for dots in stable, unstable:
        dots.set(clip_on=False, in_layout=False)  # some lie almost on the axes
    plots.legend(fig)

    def update(r: float, n: int) -> str:
        if ax.get_xlim() != (limits := (0, _top(r))):
            ax.set(xlim=limits, ylim=limits)
        curve.set_data(_GRID, dynamics.iterate(Ricker(r), _GRID, n))
        roots, attracts = crossings(r, n)
        stable.set_data(roots[attracts], roots[attracts])
        unstable.set_data(roots[~attracts], roots[~attracts])
        count = "once" if len(roots) == 1 else f"{len(roots)} times"
        listed = ", ".join(f"{X:.3f}" for X in roots[attracts])
        verdict = f"Stable at X = {listed}." if listed else "No crossing is stable."
        return f"At r = {r:g} and n = {n}, the curve crosses the diagonal {count} to the right of 0. {verdict}"

    return Explorer(
        fig,
        update,
        {"r": _growth_rate(r), "n": Slider("Generations ahead n", 1, 6, step=1, value=n)},
        main={"r": 0.02, "n": None},
        caption="Where the curve meets the diagonal, the stock repeats itself after n generations.",
        alt="The n-th iterate of the Ricker map is a curve with more humps as n and r grow. "
        "Dots mark its stable crossings of the diagonal and open squares its unstable ones.",
    )


def two_starts(r: float = 3.0, X0: float = 0.5, digits: int = 6) -> Explorer:
    """Two stocks that start 10^-digits apart, and the gap between them."""
    steps, visible = 80, 0.1
    fig, (runs, gaps) = plots.panels(
        ("", "run, $X_t$"), ("generation, $t$", "gap between the runs"), rows=2, height=4.4, sharex=True
    )
    gaps.set(xlim=(0, steps), yscale="log", ylim=(1e-16, 10), yticks=[1e-15, 1e-10, 1e-5, 1])
    (first,) = runs.plot([], [], "-o", color=plots.BLUE, linewidth=1, markersize=3, label="first stock")
    (second,) = runs.plot([], [], "--x", color=plots.ORANGE, linewidth=1, markersize=4, label="second stock")
    (gap_line,) = gaps.plot([], [], "-", color=plots.INK, label="gap")
    gaps.axhline(visible, linestyle=":", color=plots.GREY, label=f"a gap of {visible}")
    plots.legend(fig)
    fig.align_ylabels()
    t = np.arange(steps + 1)

    def update(r: float, X0: float, digits: int) -> str:
        one, other = (Ricker(r).simulate(start, steps) for start in (X0, X0 + 10.0**-digits))
        gap = np.abs(one - other)
        first.set_data(t, one)
        second.set_data(t, other)
        gap_line.set_data(t, np.maximum(gap, 1e-17))  # a gap of 0 leaves by the bottom edge
        if runs.get_ylim() != (limits := (0, _top(r, X0))):
            runs.set_ylim(limits)
        if gap.max() > visible:
            outcome = f"first passes {visible} in generation {np.argmax(gap > visible)}"
        elif gap[-1] < 1e-15:
            outcome = "shrinks until the computer cannot tell the stocks apart"
        else:
            outcome = f"stays below {visible} and is {gap[-1]:.1e} after {steps} generations"
        return f"At r = {r:g} ({long_run(r)[0]}), a gap of {10.0**-digits:.{digits}f} {outcome}."

    controls = {
        "r": _growth_rate(r),
        "X0": _first_run(X0),
        "digits": Slider("Starts differ at decimal place", 2, 12, step=1, value=digits),
    }
    return Explorer(
        fig,
        update,
        controls,
        main={"digits": None, "r": 0.1},
        caption="Two stocks with almost the same start, and the gap between them on a logarithmic scale.",
        alt="Above: two time series that begin as one. Below: the gap between them. In chaos it climbs along a "
        "roughly straight line until the series part; with a stable cycle it falls.",
    )
