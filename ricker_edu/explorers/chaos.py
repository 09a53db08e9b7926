"""Explorers of the Ricker map's cycles and chaos, in the form F(X) = X e^{r(1 - X)}."""

import numpy as np

from .. import dynamics, plots
from ..models import Ricker
from .core import Explorer, Slider


def long_run(r: float) -> str:
    """What the stock settles into, in words."""
    found = dynamics.attractor(Ricker(r, 1.0))
    if found.period is None:
        return "no cycle (chaos)" if found.lyapunov > 0 else "no short cycle"
    return "period 1, a steady stock" if found.period == 1 else f"period {found.period}"


def cobweb(r: float = 1.8, X0: float = 0.2, steps: int = 30) -> Explorer:
    """The cobweb beside the time series that it traces."""
    fig, (web_ax, time_ax) = plots.panels(
        ("this generation, $X_t$", "next generation, $X_{t+1}$"),
        ("generation, $t$", "run, $X_t$ (in units of $P$)"),
        width_ratios=(2, 3),
    )
    web_ax.set(xlim=(0, 3.6), ylim=(0, 3.6))
    time_ax.set(xlim=(0, 60), ylim=(0, 3.6))
    X = np.linspace(0, 3.6, 200)
    web_ax.plot(X, X, "--", color=plots.GREY, linewidth=1, label="no change")
    time_ax.axhline(1, linestyle=":", color=plots.GREY, linewidth=1, label="equilibrium")
    (curve,) = web_ax.plot([], [], "-", color=plots.BLUE, linewidth=2, label="$F(X)$")
    (web,) = web_ax.plot([], [], "-o", color=plots.ORANGE, linewidth=1, markersize=4, markevery=[0])
    (series,) = time_ax.plot([], [], "-o", color=plots.ORANGE, linewidth=1, markersize=3, label="the stock")
    plots.legend(fig)

    def update(r: float, X0: float, steps: int) -> str:
        model = Ricker(r, 1.0)
        orbit = model.simulate(X0, steps)
        curve.set_data(X, model(X))
        web.set_data(*plots.cobweb_path(orbit))
        series.set_data(np.arange(steps + 1), orbit)
        return f"At r = {r:g} the slope at the equilibrium is {1 - r:.3g}. In the long run: {long_run(r)}."

    controls = {
        "r": Slider("Growth rate r", 0.1, 3.5, step=0.01, value=r),
        "X0": Slider("First run X₀", 0.01, 3.0, step=0.01, value=X0),
        "steps": Slider("Generations", 1, 60, step=1, value=steps),
    }
    return Explorer(
        fig,
        update,
        controls,
        caption="The same generations, as a cobweb and as a time series.",
        alt="Left: a path steps between the humped Ricker curve and the diagonal, which cross at X = 1. "
        "Right: the heights of those steps, generation by generation, above and below the equilibrium.",
    )
