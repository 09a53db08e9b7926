"""Explorers of two things that one equation leaves out: fish of two ages, and fish from two rivers."""

import math

import numpy as np

from ricker_kit.widgets import Explorer, Slider

from .. import plots
from .._validate import Array
from ..models import Ricker


def slowest_wave(r: float, p: float) -> tuple[float, float]:
    """The yearly growth and the period of the longest wave in a small error, if a share p return at four.

    The error z^t has z^5 = (1 - r)(pz + 1 - p). For r > 1 no root is larger than the one with the smallest angle.
    """
    roots = np.roots([1, 0, 0, 0, (r - 1) * p, (r - 1) * (1 - p)])
    z = min(roots[roots.imag > 0], key=np.angle)
    return float(abs(z)), float(2 * math.pi / np.angle(z))


def ages() -> Explorer:
    """An unfished stock whose fish return at four and at five, after five poor years."""
    fig, axes = plots.panels(("year, $t$", "run (thousands)"), ("year, $t$", ""), sharey=True)
    spans = [range(41), range(360, 401)]
    for ax, years, title in zip(axes, spans, ["At first", "Much later"], strict=True):
        ax.set(xlim=(years[0], years[-1]), ylim=(0, 2500), title=title)
        ax.axhline(1000, linestyle=":", color=plots.GREY, linewidth=1)
    paths = [ax.plot([], [], "-o", color=plots.BLUE, markersize=3, linewidth=1)[0] for ax in axes]

    def update(percent: int, r: float) -> str:
        p, N = percent / 100, [600.0, 700.0, 800.0, 700.0, 500.0]
        younger = N[0] * math.exp(r * (1 - N[0] / 1000))
        for _ in range(396):
            older, younger = younger, N[-4] * math.exp(r * (1 - N[-4] / 1000))
            N.append(p * younger + (1 - p) * older)
        for path, years in zip(paths, spans, strict=True):
            path.set_data(years, N[years.start : years.stop])
        growth, period = slowest_wave(r, p)
        waves = f"Small waves have a period of {period:.1f} years, and"
        if abs(growth - 1) < 1e-9:
            return f"{waves} keep their size: the equilibrium is on the edge."
        change, verdict = ("grow", "unstable") if growth > 1 else ("fade", "stable")
        return f"{waves} {change} by {100 * abs(growth - 1):.2g}% a year: the equilibrium is {verdict}."

    controls = {
        "percent": Slider("Percent that return at four", 0, 100, step=5, value=100),
        "r": Slider("Growth rate r", 1.2, 3.0, step=0.01, value=2.2),
    }
    return Explorer(
        fig,
        update,
        controls,
        main={"percent": 10, "r": None},
        caption="A simulated river with no fishing. The fish that do not return at four return at five.",
        alt="With every fish returning at four, four runs near 500 thousand are followed by four near 1500 thousand, "
        "over and over, both early and late.",
    )


def steady_catch(f: Ricker, u: Array) -> Array:
    """C = uS/(1 - u), where S = P (1 + ln(1 - u)/r) spawn, or none if that is negative."""
    return np.maximum(f.P * (1 + np.log(1 - u) / f.r), 0) * u / (1 - u)


def mixed_stocks() -> Explorer:
    """A strong stock and a weak one, which lose the same share of every run."""
    strong, rates, t = Ricker(2.0, 1000), np.linspace(0, 0.9, 901), np.arange(21)
    fig, (catch_ax, time_ax) = plots.panels(
        ("percent of each run caught", "steady catch (thousands)"), ("generation", "spawners (thousands)")
    )
    catch_ax.set(xlim=(0, 90))
    time_ax.set(xlim=(0, 20), ylim=(-30, 1550), xticks=t[::5])
    from_strong = steady_catch(strong, rates)
    catch_ax.plot(100 * rates, from_strong, "--", color=plots.BLUE, label="strong stock")
    (weak_curve,) = catch_ax.plot([], [], "-.", color=plots.ORANGE, label="weak stock")
    (total_curve,) = catch_ax.plot([], [], "-", color=plots.INK, linewidth=1, label="total")
    (point,) = catch_ax.plot([], [], "o", color=plots.INK, label="your rate")
    paths = [time_ax.plot([], [], style, color=c)[0] for style, c in [("--", plots.BLUE), ("-.", plots.ORANGE)]]
    plots.legend(fig)

    def update(percent: int, r: float, P: int) -> str:
        u, weak = percent / 100, Ricker(r, P)
        total = from_strong + (from_weak := steady_catch(weak, rates))
        weak_curve.set_data(100 * rates, from_weak)
        total_curve.set_data(100 * rates, total)
        if catch_ax.get_ylim()[1] != (top := 1200 if total.max() < 1150 else 2400):
            catch_ax.set_ylim(0, top)
        yours, best, fatal = np.interp(u, rates, total), rates[np.argmax(total)], 1 - math.exp(-r)
        point.set_data([percent], [yours])
        for path, f in zip(paths, (strong, weak), strict=True):
            S = [(1 - u) * f.P]
            for _ in t[1:]:
                S.append((1 - u) * f(S[-1]))
            path.set_data(t, S)
        fate = "dies out" if u >= fatal else f"settles at {P * (1 + math.log(1 - u) / r):.0f} thousand spawners"
        return (
            f"The steady catch is {yours:.0f} thousand, and the weak stock {fate}. "
            f"The total is largest at {best:.0%}, which the weak stock {'cannot' if best >= fatal else 'can'} survive."
        )

    controls = {
        "percent": Slider("Percent of each run caught", 0, 90, step=1, value=30),
        "r": Slider("Weak stock's growth rate r", 0.2, 1.8, step=0.05, value=0.7),
        "P": Slider("Weak stock's equilibrium P (thousands)", 100, 1500, step=50, value=1000),
    }
    return Explorer(
        fig,
        update,
        controls,
        main={"percent": None, "r": 0.1},
        caption="Two simulated stocks in one fishery. The strong one has r = 2 and P = 1000.",
        alt="Left: the total catch has a low hump near 45%, a dip where the weak stock's catch ends at 50%, and a "
        "higher hump near 72%. Right: at 30%, both stocks settle, the weak one at the lower level.",
    )
