"""Choosing five catches by hand, against the best plan."""

from functools import lru_cache

import numpy as np

from ricker_kit.widgets import Control, Explorer, Slider, Toggle

from .. import harvest, plots
from ..models import Ricker

SEASONS = 5


def choose_catches() -> Explorer:
    """A slider for the share of the run that is caught in each season."""
    model, t = Ricker(1.5, 1000), np.arange(SEASONS)
    fig, axes = plots.panels(("season, $t$", "catch (thousands)"), ("season, $t$", "escapement (thousands)"))
    for ax in axes:
        ax.set(xlim=(-0.3, SEASONS - 0.7), ylim=(-40, 1200), xticks=t)
    yours = [ax.plot([], [], "-o", color=plots.BLUE)[0] for ax in axes]
    best = [ax.plot([], [], "--s", color=plots.ORANGE, fillstyle="none")[0] for ax in axes]
    yours[0].set_label("your plan")
    best[0].set_label("best plan, when shown")
    plots.legend(fig)
    best_plan = lru_cache(maxsize=1)(lambda d: harvest.plan(model, 1000, SEASONS, d, grid=1001))

    def update(d: float, reveal: bool, **percents: int) -> str:
        N, catches, escapements = 1000.0, [], []
        for percent in percents.values():
            catches.append(N * percent / 100)
            escapements.append(N - catches[-1])
            N = model(max(escapements[-1], 0))
        plan, value = best_plan(d), np.sum(d**t * catches)
        for line, heights in zip(yours + best, (catches, escapements, plan.catches, plan.escapements), strict=True):
            line.set_data(t, heights)
            line.set_visible(reveal or line in yours)
        return f"Your plan is worth {value:,.0f} thousand fish today, {value / plan.value:.1%} of the best possible."

    controls: dict[str, Control] = {
        **{f"season{i}": Slider(f"Percent caught in season {i}", 0, 100, step=1, value=30) for i in range(SEASONS)},
        "d": Slider("Discount factor d", 0.1, 1.0, step=0.01, value=0.9),
        "reveal": Toggle("Show the best plan"),
    }
    return Explorer(
        fig,
        update,
        controls,
        main={"season0": 30, "season1": 30, "season2": 30, "season3": 30, "season4": 35, "reveal": None},
        caption="Five seasons on a simulated river, starting from a run of 1000 thousand.",
        alt="Catching 30% each season gives nearly level catches of about 320 thousand, and escapements of about 750.",
    )
