"""Explorers for an escapement goal: how sure we can be of its yield, and how the fit behind it misleads."""

from functools import cache, lru_cache

import numpy as np

from ricker_kit.widgets import Control, Explorer, Slider, Toggle

from .. import data, fitting, harvest, plots
from .._validate import Array
from ..models import Ricker

RESAMPLES, SHOWN = 2000, 25
TRUTH, SIGMA, RIVERS, FORGOTTEN = Ricker(1, 1000), 0.5, 1000, 30


def yield_profile() -> Explorer:
    """The share of the Skeena's bootstrap curves on which an escapement gives nearly the MSY."""
    broods, grid = data.skeena_broods(), np.arange(0, 1601, 10)
    label = "SIMULATED Skeena" if broods.simulated else "Skeena River"
    spawners = "escapement, $S$ (thousands)"
    fig, (left, right) = plots.panels((spawners, "surplus (% of that curve's MSY)"), (spawners, "chance (%)"))
    left.set(xlim=(0, 1600), ylim=(0, 104), title=f"{label}: {SHOWN} of the curves")
    right.set(xlim=(0, 1600), ylim=(0, 104), title="yield profile")
    (curves,) = left.plot([], [], "-", color=plots.SKY, linewidth=0.8)
    (profile,) = right.plot([], [], "-", color=plots.BLUE, linewidth=2)
    bar = left.axhline(0, linestyle="--", color=plots.ORANGE, label="share of MSY wanted")
    marks = [ax.axvline(0, linestyle=":", color=plots.INK, label="your escapement") for ax in (left, right)]
    plots.legend(fig)

    @cache
    def surpluses(rockslide: bool) -> Array:
        """A row for each curve and a column for each escapement, in percent of the curve's own MSY."""
        keep = (broods.years != 1951) | rockslide
        rivers = fitting.bootstrap(broods.spawners[keep], broods.recruits[keep], resamples=RESAMPLES).samples
        r, P, best = (rivers[name][:, None] for name in ("r", "P", "catch"))
        return 100 * grid * np.expm1(r * (1 - grid / P)) / best

    @lru_cache(maxsize=1)  # the sliders leave the curves alone
    def draw_curves(rockslide: bool) -> Array:
        table = surpluses(rockslide)
        curves.set_data(np.tile([*grid, np.nan], SHOWN), np.c_[table[:SHOWN], np.full(SHOWN, np.nan)].ravel())
        return table

    @lru_cache(maxsize=1)
    def draw_profile(percent: int, rockslide: bool) -> Array:
        chance = 100 * np.sum(draw_curves(rockslide) >= percent, axis=0) / RESAMPLES  # a curve with no MSY is a failure
        profile.set_data(grid, chance)
        bar.set_ydata([percent, percent])
        return chance

    def update(S: int, percent: int, rockslide: bool) -> str:
        chance = draw_profile(percent, rockslide)
        for mark in marks:
            mark.set_xdata([S, S])
        return (
            f"{label}: {S} thousand spawners give at least {percent}% of the MSY on {np.interp(S, grid, chance):.0f}% "
            f"of the curves. The best chance is {chance.max():.0f}%, at {grid[chance.argmax()]} thousand."
        )

    controls: dict[str, Control] = {
        "S": Slider("Escapement S (thousands)", 100, 1500, step=10, value=400),
        "percent": Slider("Percent of MSY wanted", 60, 99, step=1, value=90),
        "rockslide": Toggle("Keep 1951 in the fit"),
    }
    return Explorer(
        fig,
        update,
        controls,
        main={"S": 20, "percent": 2, "rockslide": None},
        caption=f"{label}: the profile is the share of {RESAMPLES} bootstrap curves that reach the dashed line.",
        alt="Left: many humps of equal height, which rise together and come down far apart. "
        "Right: the chance climbs steeply to a peak near 600 thousand spawners, and falls away more slowly.",
    )


def _fitted_goals(Z: Array, broods: int, u: float, tau: float, phi: float) -> Array:
    """The log fit's S* for each simulated river that gives one. Z holds the draws for luck and for counting."""
    weather, counting = Z[:, : FORGOTTEN + broods]
    luck, runs = SIGMA * np.sqrt(1 - phi**2) * weather, [np.full(len(weather[0]), 600.0)]
    for t in range(len(luck) if phi else 0):
        luck[t] += phi * (luck[t - 1] if t else SIGMA * weather[0])
    for growth in luck + (TRUTH.r + np.log(1 - u)):
        runs.append(runs[-1] * np.exp(growth - TRUTH.b * (1 - u) * runs[-1]))
    N = np.array(runs[FORGOTTEN:])
    S = (1 - u) * N[:-1] * np.exp(tau * counting[FORGOTTEN:])
    y, centred = np.log(N[1:] / S), S - S.mean(axis=0)
    slope = np.sum(centred * y, axis=0) / np.sum(centred**2, axis=0)
    r = y.mean(axis=0) - slope * S.mean(axis=0)
    usable = (r > 0) & (slope < 0)
    return harvest.ricker_escapement(r[usable], -r[usable] / slope[usable])


def biased_advice() -> Explorer:
    """The escapements that a log fit advises for many simulated rivers, all with the same true curve."""
    best, edges = harvest.msy(TRUTH), np.arange(0, 1241, 40)
    Z = np.random.default_rng(12).standard_normal((2, FORGOTTEN + 80, RIVERS))
    fig, ax = plots.figure("advised escapement (thousands)", "simulated rivers (%)", xlim=(0, 1240), ylim=(0, 50))
    ax.set_xticks([*range(0, 1001, 200), 1220], [*map(str, range(0, 1001, 200)), "1200+"])
    (bars,) = ax.plot([], [], "-", color=plots.BLUE, linewidth=2, label="advice")
    middle = ax.axvline(0, linestyle="--", color=plots.ORANGE, label="median advice")
    ax.axvline(best.escapement, linestyle=":", color=plots.INK, label="true best escapement")
    plots.legend(fig)

    def update(broods: int, u: float, tau: float, phi: float) -> str:
        goals = _fitted_goals(Z, broods, u, tau, phi)
        heights = 100 * np.histogram(np.minimum(goals, edges[-1]), edges)[0] / len(goals)
        bars.set_data(np.repeat(edges, 2), [0, *np.repeat(heights, 2), 0])
        if ax.get_ylim()[1] != (top := 25 if heights.max() < 25 else 50 if heights.max() < 50 else 100):
            ax.set_ylim(0, top)
        median = float(np.median(goals))
        middle.set_xdata([min(median, 1220)] * 2)
        return (
            f"The median advice is {median:.0f} thousand spawners, and the truth is {best.escapement:.0f}. "
            f"Of the {len(goals)} fits with an equilibrium, {np.mean(goals < best.escapement):.0%} advise too few."
        )

    controls: dict[str, Control] = {
        "broods": Slider("Number of broods", 10, 80, step=1, value=20),
        "u": Slider("Harvest rate u", 0.0, 0.6, step=0.01, value=0.5),
        "tau": Slider("Counting error τ", 0.0, 0.6, step=0.01, value=0.0),
        "phi": Slider("Carry-over of luck φ", 0.0, 0.8, step=0.01, value=0.0),
    }
    return Explorer(
        fig,
        update,
        controls,
        main={"u": 0.05, "broods": 60, "tau": 0.2, "phi": 0.4},
        caption=f"The plain log fit's advice for {RIVERS} simulated rivers, each with r = 1 and P = 1000.",
        alt="A lopsided histogram with a long tail to the right. Its peak and its median lie well to the left of "
        "the true best escapement, 433 thousand.",
    )
