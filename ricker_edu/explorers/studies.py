"""Explorers for the three published studies that the course redoes."""

import math
from functools import cache, lru_cache

import numpy as np
from matplotlib.colors import ListedColormap

from ricker_kit.widgets import Choice, Control, Explorer, Slider

from .. import data, fitting, plots, risk
from ..models import Ricker
from .chaos import long_run

# Li and Zhu's conclusions: for b up to each bound, what the orbit does.
CLAIMS = [(math.e**2, "period 1"), (12.5, "period 2"), (14.24, "period 4"), (14.65, "period 8"), (14.74, "period 16")]
FATES = ["Both lines die out.", "One line dies out: adults appear every other period.", "Both lines persist."]


def dams() -> Explorer:
    """A dam's counts, and the line that a log fit puts through them. Downloads nothing."""
    load = cache(data.dam_counts)
    fig, (time_ax, line_ax) = plots.panels(
        ("year", "count (thousands)"), ("earlier count (thousands)", "ln(later / earlier)")
    )
    line_ax.set(ylim=(-2, 2))
    line_ax.axhline(0, linestyle=":", color=plots.GREY, linewidth=1)
    (whole,) = time_ax.plot([], [], ".", color=plots.GREY)
    (chosen,) = time_ax.plot([], [], "-o", color=plots.BLUE, markersize=3)
    (points,) = line_ax.plot([], [], "o", color=plots.BLUE, markersize=3)
    (fitted,) = line_ax.plot([], [], "-", color=plots.ORANGE, linewidth=2)

    def update(lag: int, first: int, last: int, dam: str, species: str) -> str:
        every = load(dam, species)
        counts = every.between(min(first, last), max(first, last))
        pairs, top = counts.pairs(lag), 1.1 * every.counts.max(initial=1) / 1000
        title = "SIMULATED John Day total" if every.simulated else f"{dam}, {species}"
        if time_ax.get_title() != title:
            years = (every.years[0] - 1, every.years[-1] + 1) if len(every) else (1968, 1998)
            time_ax.set(title=title, xlim=years, ylim=(0, top))
            line_ax.set(xlim=(0, top))
        whole.set_data(every.years, every.counts / 1000)
        chosen.set_data(counts.years, counts.counts / 1000)
        y = np.log(pairs.recruits / pairs.spawners)
        points.set_data(pairs.spawners / 1000, y)
        if line_ax.get_ylim()[1] != (reach := 2 * math.ceil(np.abs(y).max(initial=1) / 2)):
            line_ax.set_ylim(-reach, reach)
        source = (
            f"{dam} ({species}) is not downloaded, so this is the simulation. "
            if every.simulated
            else "Columbia River DART. "
        )
        fitted.set_visible(enough := len(set(pairs.spawners)) >= 3)
        if not enough:
            return f"{source}These years give too few pairs to fit."
        line = fitting.line(pairs.spawners / 1000, pairs.recruits / 1000)
        fitted.set_data([0, top], [line.intercept, line.intercept + line.slope * top])
        P = f"P = {-line.intercept / line.slope:,.0f} thousand" if line.slope < 0 < line.intercept else "no equilibrium"
        return f"{source}{len(pairs)} pairs give r = {line.intercept:.2f}, {P}, and R² = {line.r_squared:.2f}."

    controls: dict[str, Control] = {
        "lag": Slider("Lag (years)", 1, 6, step=1, value=1),
        "first": Slider("First year", 1938, 2040, step=1, value=1968),
        "last": Slider("Last year", 1938, 2040, step=1, value=1998),
        "dam": Choice("Dam", list(data.DAMS), "John Day"),
        "species": Choice("Species", list(data.SPECIES), "total"),
    }
    return Explorer(
        fig,
        update,
        controls,
        caption="Counts by year, and the log fit to them. The title says whether they are real or simulated.",
        alt="Left: counts that rise and fall irregularly. Right: a loose cloud of points, with the fitted line.",
    )


def claims() -> Explorer:
    """What Li and Zhu say happens for each b, beside what does."""
    fig, (start_ax, late_ax) = plots.panels(
        ("generation, $t$", "population, $N_t$"), ("generation, $t$", ""), sharey=True
    )
    start_ax.set(xlim=(0, 30), ylim=(0, 10_000), title="At first")
    late_ax.set(xlim=(470, 500), title="Much later")
    paths = [ax.plot([], [], "-o", color=plots.BLUE, markersize=3, linewidth=1)[0] for ax in (start_ax, late_ax)]
    ceilings = [ax.axhline(0, linestyle="--", color=plots.ORANGE) for ax in (start_ax, late_ax)]
    paths[0].set_label("the orbit")
    ceilings[0].set_label("$b/(ce)$")
    plots.legend(fig)

    def update(b: float) -> str:
        c, N = 0.001, [1000.0]
        for _ in range(500):
            N.append(b * N[-1] * math.exp(-c * N[-1]))
        paths[0].set_data(range(31), N[:31])
        paths[1].set_data(range(470, 501), N[470:])
        ceiling = b / (c * math.e)
        for line in ceilings:
            line.set_ydata([ceiling] * 2)
        if b <= 1:
            return f"The paper says: extinction. Computed: {N[-1]:.3g} are left, and falling. They agree."
        claim = next((words for bound, words in CLAIMS if b <= bound), "period 6" if b == 16 else "chaos")
        found = long_run(math.log(b))[0]
        agree = found.split(",")[0] == claim
        if claim == "period 1":
            claim, found = f"a limit of {ceiling:.0f}", f"a limit of {math.log(b) / c:.0f}"
            agree = claim == found
        return f"The paper says: {claim}. Computed: {found}. {'They agree' if agree else 'They DISAGREE'}."

    return Explorer(
        fig,
        update,
        {"b": Slider("Recruits per adult b", 0.5, 26.0, step=0.01, value=10.0)},
        caption="Li and Zhu's experiment, with c = 0.001 and a start of 1000.",
        alt="With b = 10 the population alternates between about 900 and 3700, early and late, under a dashed ceiling.",
    )


def basins() -> Explorer:
    """Which starts of the two-stage model end with both lines, one or none."""
    fig, (map_ax, time_ax) = plots.panels(
        ("first young, $Y_0$", "first adults, $A_0$"), ("period, $t$", "adults, $A_t$")
    )
    map_ax.set(xlim=(0, 1200), ylim=(0, 600))
    time_ax.set(xlim=(0, 30), ylim=(-30, 1200))
    shades = ListedColormap(["#f4f4f4", "#c4dff0", "#f5dcaa"])
    regions = map_ax.imshow([[0]], shades, vmin=0, vmax=2, origin="lower", extent=(0, 1200, 0, 600), aspect="auto")
    labels = [
        map_ax.text(x, y, words, ha=side, va=edge, fontsize=8)
        for x, y, words, side, edge in [
            (1180, 590, "both lines", "right", "top"),
            (20, 590, "one", "left", "top"),
            (1180, 10, "one", "right", "bottom"),
            (20, 10, "none", "left", "bottom"),
        ]
    ]
    (start,) = map_ax.plot([], [], "o", color=plots.INK, clip_on=False)
    (adults,) = time_ax.plot([], [], "-o", color=plots.BLUE, markersize=3, linewidth=1)

    def stock(h: int) -> risk.TwoStage:
        return risk.TwoStage(6, 0.001, 0.5, h)

    @cache
    def alive(h: int) -> dict[float, int]:
        """1 if a line persists, for each number of adults that the sliders stop at."""
        A = np.arange(0, 605, 5.0)
        return dict(zip(A, stock(h).persists(A).astype(int), strict=True))

    @lru_cache(maxsize=1)  # moving the start leaves the map alone
    def shade(h: int) -> None:
        fates = list(alive(h).values())[1:]
        regions.set_data(np.add.outer(fates, fates))

    def update(A0: int, Y0: int, h: int) -> str:
        shade(h)
        for label in labels[1:]:
            label.set_visible(h > 0)
        start.set_data([Y0], [A0])
        adults.set_data(range(31), stock(h).simulate(Y0, A0, 30)[1])
        lines = sum(alive(h)[A] if A in alive(h) else stock(h).persists(A) for A in (A0, Y0 / 2))
        return FATES[lines]

    controls: dict[str, Control] = {
        "A0": Slider("First adults A₀", 0, 600, step=5, value=300),
        "Y0": Slider("First young Y₀", 0, 1200, step=10, value=150),
        "h": Slider("Depensation h", 0, 350, step=10, value=200),
    }
    return Explorer(
        fig,
        update,
        controls,
        main={"A0": 20, "Y0": 50},
        caption="A simulated two-stage stock. The shading shows how many lines survive from each start.",
        alt="Left: four rectangles, with extinction at the lower left and two surviving lines at the upper right. "
        "Right: from a start with few young, the adults come to alternate between about 900 and none.",
    )


def shocks() -> Explorer:
    """Thirty of many futures of the fished Skeena under random shocks, and the risk among them all."""
    model, t, trials = Ricker.from_ab(1.54, 0.00078), np.append(np.arange(11.0), np.nan), 5000
    fig, ax = plots.figure("period, $t$", "spawners (thousands)", xlim=(0, 10), ylim=(0, 1150))
    (futures,) = ax.plot([], [], "-", color=plots.BLUE, linewidth=0.8, label="30 simulated futures")
    limit = ax.axhline(0, linestyle="--", color=plots.ORANGE, label="danger threshold")
    plots.legend(fig)

    simulate = lru_cache(maxsize=1)(risk.simulate)  # the threshold does not change the futures

    def update(crowding: float, percent: float, fecundity: float, threshold: int) -> str:
        paths = simulate(model, 1098, 10, trials, chance=percent / 100, crowding=crowding, fecundity=fecundity)
        shown = sorted({*map(tuple, paths[:, :30].T.tolist())})  # most are alike
        futures.set_data(np.tile(t, len(shown)), np.column_stack([shown, np.full(len(shown), np.nan)]).ravel())
        limit.set_ydata([threshold] * 2)
        return f"Over {trials:,} futures, the risk of falling below it is {risk.quasi_extinction(paths, threshold)}."

    controls: dict[str, Control] = {
        "crowding": Slider("A shock multiplies b by", 1.0, 20.0, step=0.1, value=2.5),
        "percent": Slider("Chance of a shock (% a period)", 0.0, 30.0, step=0.5, value=1.0),
        "fecundity": Slider("A shock multiplies a by", 0.05, 1.0, step=0.05, value=1.0),
        "threshold": Slider("Threshold (thousands)", 10, 500, step=10, value=220),
    }
    return Explorer(
        fig,
        update,
        controls,
        caption="Simulated futures. Those that meet no shock lie on top of one another.",
        alt="A line falls from 1098 to about 550. A few branches drop sharply from it and climb back.",
    )
