"""Explorers of where the Ricker curve comes from, and of the catch that it allows."""

import numpy as np

from ricker_kit.widgets import Control, Explorer, Handle, Slider, Toggle

from .. import harvest, plots
from ..models import Ricker


def first_catch() -> Explorer:
    """A made-up stock over twenty generations, with a share of every run caught."""
    model, t = Ricker(1.0, 1000), np.arange(21)
    fig, ax = plots.figure("generation", "fish (thousands)", xlim=(0, 20), ylim=(0, 1100), xticks=t[::5])
    (runs,) = ax.plot([], [], "-o", markersize=4, label="run")
    (catches,) = ax.plot([], [], "--s", markersize=4, label="catch")
    plots.legend(fig)

    def update(percent: int) -> str:
        N = [1000.0]
        for _ in t[1:]:
            N.append(model(N[-1] * (1 - percent / 100)))
        runs.set_data(t, N)
        catches.set_data(t, np.array(N) * percent / 100)
        return (
            f"After 20 generations the run is {N[-1]:.0f} thousand and the catch {N[-1] * percent / 100:.0f} thousand."
        )

    return Explorer(
        fig,
        update,
        {"percent": Slider("Percent of each run caught", 0, 90, step=1, value=55)},
        caption="A simulated stock, fished at the same rate in every generation.",
        alt="The run starts at a million fish and sinks to a lower, steady level. The catch follows it, further down.",
    )


def assumptions() -> Explorer:
    """The young of one brood through their dangerous days, and the curve that all such broods trace."""
    fig, (young_ax, curve_ax) = plots.panels(
        ("days since hatching, $s$", "young alive, $J$ (millions)"),
        ("spawners, $N_t$ (thousands)", "next run, $N_{t+1}$ (thousands)"),
    )
    young_ax.set(xlim=(0, 250), ylim=(0, 800))
    curve_ax.set(xlim=(0, 2500), ylim=(0, 2500))
    days, N = np.linspace(0, 250, 251), np.linspace(0, 2500, 200)
    curve_ax.plot(N, N, "--", color=plots.GREY, linewidth=1, label="replacement")
    (young,) = young_ax.plot([], [], "-", color=plots.ORANGE, label="this brood")
    (safe,) = young_ax.plot([], [], "s", color=plots.INK, label="big enough to be safe")
    (curve,) = curve_ax.plot([], [], "-", color=plots.BLUE, label="any brood")
    (point,) = curve_ax.plot([], [], "o", color=plots.ORANGE)
    plots.legend(fig)

    def update(spawners: int, m: int, h: float, c: float, K: float, q: float, crowding: bool) -> str:
        tau = K * (spawners if crowding else 1000)
        J0 = h * m * spawners / 1000
        survivors = J0 * np.exp(-c * tau)
        young.set_data(days, J0 * np.exp(-c * np.minimum(days, tau)))
        safe.set_data([tau], [survivors])
        curve.set_data(N, q * h * m * N * np.exp(-c * K * (N if crowding else 1000)))
        point.set_data([spawners], [1000 * q * survivors])
        return (
            f"{J0:.0f} million hatch. After {tau:.0f} days of danger {survivors:.0f} million are left, "
            f"and {1000 * q * survivors:.0f} thousand return as adults."
        )

    controls: dict[str, Control] = {
        "spawners": Slider("Spawners N (thousands)", 0, 2500, step=10, value=700),
        "m": Slider("1. Eggs per adult m", 500, 2000, step=50, value=1500),
        "h": Slider("2. Share that hatch h", 0.05, 0.3, step=0.01, value=0.2),
        "c": Slider("3. Daily death rate c", 0.0, 0.05, step=0.001, value=0.02),
        "K": Slider("4, 5. Days of danger K, per thousand spawners", 0.01, 0.1, step=0.005, value=0.075),
        "crowding": Toggle("5. Crowding slows growth", value=True),
        "q": Slider("6. Survival at sea q", 0.005, 0.03, step=0.001, value=0.015),
    }
    return Explorer(
        fig,
        update,
        controls,
        main={"c": 0.01, "m": 500, "h": 0.1, "K": 0.025, "q": 0.01, "crowding": None},
        caption="From eggs to recruits, in a simulated river.",
        alt="Left: the number of young falls exponentially, then stays level once they are safe. "
        "Right: the next run against the spawners, a hump with this brood marked near its top.",
    )


def surplus() -> Explorer:
    """The recruitment curve, and the surplus that one escapement leaves."""
    fig, (curve_ax, surplus_ax) = plots.panels(
        ("spawners, $S$ (thousands)", "recruits, $f(S)$ (thousands)"),
        ("spawners, $S$ (thousands)", "surplus, $f(S) - S$ (thousands)"),
    )
    curve_ax.set(xlim=(0, 1500), ylim=(0, 2200))
    surplus_ax.set(xlim=(0, 1500), ylim=(-400, 1800))
    grid = np.linspace(0, 1500, 200)
    curve_ax.plot(grid, grid, "--", color=plots.GREY, linewidth=1, label="replacement")
    surplus_ax.axhline(0, linestyle="--", color=plots.GREY, linewidth=1)
    curve, hump = (ax.plot([], [], "-", color=plots.BLUE)[0] for ax in (curve_ax, surplus_ax))
    gap, height = (ax.plot([], [], "-o", color=plots.ORANGE, linewidth=3)[0] for ax in (curve_ax, surplus_ax))
    gap.set_label("your catch")
    (tangent,) = curve_ax.plot([], [], ":", color=plots.INK, label="tangent")
    (top,) = surplus_ax.plot([], [], "*", color=plots.INK, markersize=11)
    plots.legend(fig)

    def update(S: int, r: float, P: int, reveal: bool) -> str:
        f = Ricker(r, P)
        best, reach = harvest.msy(f), np.array([-200, 200])
        curve.set_data(grid, f(grid))
        hump.set_data(grid, f(grid) - grid)
        gap.set_data([S, S], [S, f(S)])
        height.set_data([S, S], [0, f(S) - S])
        tangent.set_data(S + reach, f(S) + f.derivative(S) * reach)
        top.set_data([best.escapement], [best.catch])
        top.set_visible(reveal)
        words = f"The surplus is {f(S) - S:.0f} thousand, and the tangent's slope is {f.derivative(S):.2f}."
        return words + f" The MSY (the star) is {best.catch:.0f} thousand, at S = {best.escapement:.0f}." * reveal

    controls: dict[str, Control] = {
        "S": Slider("Escapement S (thousands)", 0, 1500, step=5, value=750),
        "r": Slider("Growth rate r", 0.1, 2.5, step=0.05, value=1.5),
        "P": Slider("Equilibrium P (thousands)", 400, 1200, step=50, value=1000),
        "reveal": Toggle("Show the MSY"),
        "handle": Handle("The escapement, on the curve", curve_ax, "S", curve),
    }
    return Explorer(
        fig,
        update,
        controls,
        main={"S": None, "reveal": None},
        caption="The catch is the gap between the curve and the replacement line.",
        alt="Left: a bar spans the gap between the Ricker curve and the diagonal at the chosen escapement. "
        "Right: that gap for every escapement, a hump whose top is left of the bar.",
    )


def newton() -> Explorer:
    """Newton's steps towards the root of g(S) = f'(S) - 1, for r = 1.5 and P = 1000."""
    f = Ricker(1.5, 1000)
    fig, ax = plots.figure("spawners, $S$ (thousands)", "$g(S) = f'(S) - 1$", xlim=(-600, 1600), ylim=(-2, 8))
    grid = np.linspace(-600, 1600, 300)
    ax.axhline(0, linestyle="-", color=plots.GREY, linewidth=1)
    ax.plot(grid, f.derivative(grid) - 1, "-", color=plots.BLUE, linewidth=2, label="$g(S)$")
    (path,) = ax.plot([], [], "--", color=plots.ORANGE, label="to the curve, then along the tangent")
    (marks,) = ax.plot([], [], "o", color=plots.INK, label="guesses")
    plots.legend(fig)

    def update(start: int, steps: int) -> str:
        S = [float(start)]
        while len(S) <= steps and abs(S[-1]) < 1e4:
            bend = -f.b * (2 - f.b * S[-1]) * np.exp(f.r - f.b * S[-1])
            S.append(S[-1] - (f.derivative(S[-1]) - 1) / bend)
        seen = np.clip(S, -1e4, 1e4)
        path.set_data(np.repeat(seen, 2)[:-1], np.ravel([(0, min(f.derivative(s) - 1, 1e3)) for s in seen])[:-1])
        marks.set_data(seen, np.zeros(len(S)))
        found = abs(S[-1] - harvest.msy(f).escapement) < 0.01
        ending = "It has found the root." if found else "It is lost." if abs(S[-1]) >= 1e4 else "Not there yet."
        return f"Guesses: {', '.join(f'{s:.6g}' for s in S)}. {ending}"

    controls: dict[str, Control] = {
        "start": Slider("First guess (thousands)", 0, 1500, step=10, value=0),
        "steps": Slider("Steps", 0, 8, step=1, value=2),
        "handle": Handle("The guess to start from, on the axis", ax, "start", 0),
    }
    return Explorer(
        fig,
        update,
        controls,
        main={"start": None, "steps": None},
        caption="Each tangent meets the axis at the next guess.",
        alt="A falling curve crosses zero near 400. From a first guess of 0, a zigzag of tangents closes in on it.",
    )
