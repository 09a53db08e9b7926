"""Explorers that hold a model against data."""

from functools import cache
from typing import Any

import numpy as np

from ricker_kit.widgets import Button, Choice, Control, Explorer, Handle, Hidden, Slider, Toggle

from .. import data, dynamics, fitting, harvest, plots
from ..models import BevertonHolt, Chalone, Hassell, Logistic, Ricker, ThetaRicker

SPAWNERS_AND_RECRUITS = ("spawners, $S$ (thousands)", "recruits, $R$ (thousands)")
MODELS = {
    "Logistic": Logistic,
    "Ricker": Ricker,
    "Beverton-Holt": BevertonHolt,
    "Hassell": Hassell,
    "Theta-Ricker": ThetaRicker,
    "Chalone": Chalone,
}


def fit_by_eye() -> Explorer:
    """A Ricker curve to move over the Skeena data, with its misses drawn in."""
    stock, grid = data.skeena(), np.linspace(0, 1200, 200)
    S, R = stock.spawners, stock.recruits
    best = fitting.fit(Ricker, S, R, "least_squares")
    fig, ax = plots.figure(*SPAWNERS_AND_RECRUITS, xlim=(0, 1200), ylim=(0, 1200))
    (curve,) = ax.plot([], [], "-", color=plots.BLUE, linewidth=2, label="your curve")
    (misses,) = ax.plot([], [], ":", color=plots.ORANGE, label="misses")
    (rival,) = ax.plot(grid, best.model(grid), "--", color=plots.GREEN, label="least squares, when shown")
    ax.plot(S, R, "o", color=plots.INK, label="Skeena River")
    plots.legend(fig)

    def update(r: float, P: int, reveal: bool) -> str:
        f, gaps = Ricker(r, P), np.full(len(S), np.nan)
        curve.set_data(grid, f(grid))
        misses.set_data(np.c_[S, S, gaps].ravel(), np.c_[R, f(S), gaps].ravel())
        rival.set_visible(reveal)
        words = f"Your sum of squared errors is {np.sum((R - f(S)) ** 2):,.0f}."
        least = f" The least is {best.sse:,.0f}, at r = {best.parameters['r']:.2f} and P = {best.parameters['P']:.0f}."
        return words + least * reveal

    controls: dict[str, Control] = {
        "r": Slider("Growth rate r", 0.05, 2.0, step=0.01, value=1.2),
        "P": Slider("Equilibrium P (thousands)", 300, 1000, step=2, value=750),
        "reveal": Toggle("Show the best fit"),
    }
    return Explorer(
        fig,
        update,
        controls,
        main={"r": 0.05, "P": 20, "reveal": None},
        caption="Each dotted line is one error: the gap between a real count and your curve.",
        alt="Ten points and a humped curve that passes above most of them. A vertical line joins each point to it.",
    )


def move_a_point() -> Explorer:
    """The Skeena's pairs, each of which can be dragged, with the log fit and the MSY that they then give."""
    stock, grid = data.skeena(), np.linspace(0, 1250, 200)
    years, real = [int(year) for year in stock.years], np.array([stock.spawners, stock.recruits])
    before = fitting.fit(Ricker, real[0], real[1]).model
    was = harvest.msy(before).catch
    fig, ax = plots.figure(*SPAWNERS_AND_RECRUITS, xlim=(0, 1250), ylim=(0, 1250), height=4.6)
    ax.plot(grid, grid, "-", color=plots.GREY, linewidth=0.8, label="replacement")
    ax.plot(grid, before(grid), "--", color=plots.GREY, label="fit to the real counts")
    (curve,) = ax.plot([], [], "-", color=plots.BLUE, linewidth=2, label="fit to these points")
    (catch,) = ax.plot([], [], "-", color=plots.GREEN, linewidth=5, solid_capstyle="butt", label="its MSY")
    (trails,) = ax.plot([], [], ":", color=plots.ORANGE, linewidth=1)
    ax.plot(*real, "o", color=plots.INK, markersize=4, label="real count")
    (invented,) = ax.plot([], [], "D", color=plots.ORANGE, markersize=6, label="moved: not real")
    plots.legend(fig, columns=3)

    def update(**values: int) -> str:
        S, R = points = np.array([[values[f"{letter}{year}"] for year in years] for letter in "SR"], dtype=float)
        moved, line = np.any(points != real, axis=0), fitting.line(S, R)
        invented.set_data(points[:, moved])
        trails.set_data(np.dstack([real, points, np.nan * real])[:, moved].reshape(2, -1))
        curve.set_data(grid, grid * np.exp(np.minimum(line.intercept + line.slope * grid, 10)))
        catch.set_data([], [])
        words = f"These are not the real counts: you moved {moved.sum()}." if moved.any() else "The real counts."
        if line.slope >= 0:
            return f"{words} The fit shows no crowding, so it has no equilibrium to settle at, and no MSY."
        if line.intercept <= 0:
            return f"{words} The fitted stock never replaces itself, so it has no equilibrium, and no catch can last."
        f = Ricker(line.intercept, -line.intercept / line.slope)
        best = harvest.msy(f)
        catch.set_data([best.escapement] * 2, [best.escapement, min(best.escapement + best.catch, 1e5)])
        words += f" The fit has r = {f.r:.2f} and P = {f.P:,.0f}, and an MSY of {best.catch:,.0f} thousand"
        return words + f" (it was {was:.0f})." if moved.any() else words + "."

    counts = {
        f"{letter}{year}": (f"{what} of {year} (thousands)", 10, 1200, 10, int(count))
        for letter, what, row in zip("SR", ("Spawners", "Recruits"), real, strict=True)
        for year, count in zip(years, row, strict=True)
    }
    controls: dict[str, Control] = {"R1928": Slider(*counts["R1928"])}  # the pair that the lesson doubts
    controls |= {name: Hidden(*count) for name, count in counts.items() if name not in controls}
    controls["reset"] = Button("Put the data back", lambda **_: {name: count[-1] for name, count in counts.items()})
    controls |= {f"pair{year}": Handle(f"The pair of {year}", ax, f"S{year}", f"R{year}") for year in years}
    return Explorer(
        fig,
        update,
        controls,
        main={"R1928": 20, "R1932": 200, "R1924": 200},
        caption="The log fit to the Skeena's ten pairs. A point that you move becomes a diamond.",
        alt="Ten points scatter round a gently bending curve. A short bar, the MSY, spans its widest gap above the "
        "replacement line, near 255 thousand spawners.",
    )


def noise_and_theta() -> Explorer:
    """Simulated data from a known theta-Ricker curve, and the ordinary Ricker curve that a log fit makes of them."""
    grid, sample = np.linspace(0, 1200, 200), 0
    fig, ax = plots.figure(*SPAWNERS_AND_RECRUITS, xlim=(0, 1200), ylim=(0, 1200))
    (truth,) = ax.plot([], [], "-", color=plots.BLUE, linewidth=2, label="true curve")
    (fitted,) = ax.plot([], [], "--", color=plots.ORANGE, linewidth=2, label="fitted Ricker curve")
    (points,) = ax.plot([], [], "o", color=plots.INK, markersize=4, label="simulated data")
    plots.legend(fig)

    def update(sigma: float, theta: float, pairs: int) -> str:
        f, N = ThetaRicker(0.5, 550, theta), [1100.0]
        for Z in np.random.default_rng(sample).standard_normal(pairs):
            N.append(max(f(N[-1]) * np.exp(sigma * Z), 1e-3))
        line = fitting.line(N[:-1], N[1:])
        truth.set_data(grid, f(grid))
        points.set_data(N[:-1], N[1:])
        fitted.set_data(grid, grid * np.exp(np.minimum(line.intercept + line.slope * grid, 50)))
        return f"The true r is 0.50. From these {pairs} simulated pairs the estimate is {line.intercept:.2f}."

    def again(**_: Any) -> None:
        nonlocal sample
        sample += 1

    controls: dict[str, Control] = {
        "sigma": Slider("Noise σ", 0.0, 0.6, step=0.01, value=0.28),
        "theta": Slider("Shape θ", 0.3, 2.0, step=0.05, value=1.0),
        "pairs": Slider("Number of pairs", 5, 100, step=1, value=10),
        "again": Button("New weather", again),
    }
    return Explorer(
        fig,
        update,
        controls,
        main={"again": 10, "pairs": 10},
        caption="A simulated river with r = 0.5 and P = 550, much like the Skeena's counts.",
        alt="Ten simulated points scatter round a gently rising true curve. This time the fitted curve is close to it.",
    )


@cache
def _beetle_fit(name: str) -> fitting.Fit:
    beetles = data.beetles()
    return fitting.fit(MODELS[name], beetles.spawners, beetles.recruits, "least_squares")


def models() -> Explorer:
    """Two models fitted to Crombie's beetles, and what each predicts from a start of your choice."""
    beetles, grid, weeks = data.beetles(), np.linspace(0, 1500, 200), np.arange(0, 22, 2)
    fig, (curve_ax, time_ax) = plots.panels(("beetles now", "beetles two weeks later"), ("week", "beetles"))
    curve_ax.set(xlim=(0, 1500), ylim=(-300, 800))
    time_ax.set(xlim=(0, 20), ylim=(-300, 1500))
    for ax in (curve_ax, time_ax):
        ax.axhline(0, linestyle="-", color=plots.GREY, linewidth=1)
    styles = [("-", plots.BLUE, "first model"), ("--", plots.ORANGE, "second model")]
    curves = [curve_ax.plot([], [], dash, color=colour, label=label)[0] for dash, colour, label in styles]
    paths = [time_ax.plot([], [], dash + "o", color=colour, markersize=3)[0] for dash, colour, _ in styles]
    curve_ax.plot(beetles.spawners, beetles.recruits, "o", color=plots.INK, markersize=3, label="Crombie's counts")
    plots.legend(fig)

    def update(first: str, second: str, N0: int) -> str:
        words = []
        for name, curve, path in zip((first, second), curves, paths, strict=True):
            fit, N = _beetle_fit(name), [float(N0)]
            while len(N) < len(weeks) and N[-1] >= 0:
                N.append(fit.model(N[-1]))
            curve.set_data(grid, fit.model(grid))
            path.set_data(weeks[: len(N)], N)
            words.append(f"{name} ({dynamics.stability(fit.model)}; SSE {fit.sse:,.0f}) predicts {N[1]:.0f} in week 2.")
        return " ".join(words)

    controls: dict[str, Control] = {
        "N0": Slider("Beetles in week 0", 4, 1500, step=4, value=100),
        "first": Choice("First model", list(MODELS), "Beverton-Holt"),
        "second": Choice("Second model", list(MODELS), "Logistic"),
    }
    return Explorer(
        fig,
        update,
        controls,
        main={"N0": 48, "first": None, "second": None},
        caption="Two fitted curves, and the future that each predicts.",
        alt="Left: two curves agree where there are data, below 500 beetles, and part widely beyond. "
        "Right: from 100 beetles, both predict a rise to about 440.",
    )
