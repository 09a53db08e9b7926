"""The fishery game."""

from typing import Any

import numpy as np

from ricker_kit.widgets import Button, Control, Explorer, Slider

from .. import plots
from ..fishery import Game


def game(river: int = 1) -> Explorer:
    """Set a catch in each of ten seasons on `fishery.Game(river)`, then meet the manager who knew the truth."""
    play, grid = Game(river), np.linspace(0, 3000, 200)
    ending: tuple[Any, ...] = ()
    fig, (time_ax, stock_ax) = plots.panels(
        ("season, $t$", "fish (thousands)"), ("spawners, $S$ (thousands)", "recruits, $R$ (thousands)")
    )
    time_ax.set(xlim=(-0.4, 10.4), ylim=(0, 2500), xticks=range(0, 11, 2))
    stock_ax.set(xlim=(0, 2500), ylim=(0, 2500))
    stock_ax.plot(grid, grid, ":", color=plots.GREY, linewidth=1)
    (runs,) = time_ax.plot([], [], "-o", color=plots.BLUE, markersize=4, label="run")
    (catches,) = time_ax.plot([], [], "-s", color=plots.ORANGE, markersize=4, label="your catch")
    (rival,) = time_ax.plot([], [], "--^", color=plots.GREEN, markersize=4, label="best policy (at the end)")
    (pairs,) = stock_ax.plot([], [], "x", color=plots.INK, label="simulated history")
    (truth,) = stock_ax.plot([], [], "--", color=plots.GREEN)
    (left,) = stock_ax.plot([], [], "-", color=plots.ORANGE, linewidth=1)
    plots.legend(fig)

    def update(catch: int) -> str:
        t, N = len(play.catches), play.runs[-1]
        top = 2500 if max(play.recruits) < 2500 else 5000
        if time_ax.get_ylim()[1] != top:
            time_ax.set_ylim(0, top)
            stock_ax.set_ylim(0, top)
        runs.set_data(range(t + 1), play.runs)
        pairs.set_data(play.spawners, play.recruits)
        rival.set_visible(play.over)
        truth.set_visible(play.over)
        left.set_visible(not play.over)
        if not play.over:
            taken = min(catch, N)
            catches.set_data(range(t + 1), [*play.catches, taken])
            left.set_data([N - taken] * 2, [0, top])
            return (
                f"River {river}, season {t} ({Game.SEASONS - t} to go). The run is {N:.0f} thousand. "
                f"A catch of {taken:.0f} leaves {N - taken:.0f} to spawn."
            )
        model, yours, best = ending
        catches.set_data(range(t), yours.catches)
        rival.set_data(range(t), best.catches)
        truth.set_data(grid, model(grid))
        value, most = yours.value(Game.DISCOUNT), best.value(Game.DISCOUNT)
        return (
            f"Your value is {value:,.0f}, or {value / most:.0%} of the best policy's {most:,.0f} on the same luck. "
            f"River {river} had r = {model.r:g} and P = {model.P:g}. That policy left about "
            f"{best.escapements.max():.0f} thousand spawners."
        )

    def fish(catch: int) -> None:
        nonlocal ending
        if not play.over:
            play.fish(catch)
            ending = play.reveal() if play.over else ()

    def next_river(catch: int) -> None:
        nonlocal play, river
        river += 1
        play = Game(river)

    controls: dict[str, Control] = {
        "catch": Slider("Catch (thousands)", 0, 3000, step=10, value=200),
        "fish": Button("Fish this season", fish),
        "next": Button("Start on a new river", next_river),
    }
    return Explorer(
        fig,
        update,
        controls,
        main={"catch": 100, "fish": Game.SEASONS},
        caption="A simulated fishery. The upright line on the right marks the spawners that your catch would leave.",
        alt="Left: the first run and the proposed catch, with ten seasons still empty. "
        "Right: ten past pairs of spawners and recruits, scattered above the replacement line.",
    )
