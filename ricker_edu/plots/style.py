"""Empty figures in the course's style. Neither pyplot nor the user's Matplotlib settings are touched."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

# Okabe and Ito's colours, which stay distinct with the common kinds of colour blindness.
BLUE, ORANGE, GREEN, PURPLE, GOLD, SKY = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"
GREY, INK = "#707070", "#1a1a1a"

WIDTH = 7.0  # inches, of 100 pixels each
_COLOURS = [BLUE, ORANGE, GREEN, PURPLE, GOLD, INK]
_DASHES = ["-", "--", "-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5)), (0, (8, 2))]


def figure(xlabel: str, ylabel: str, *, height: float = 3.6, width: float = WIDTH, **more: Any) -> tuple[Figure, Axes]:
    """A figure with one pair of labelled axes. Further keywords (title, xlim, yscale, ...) go to `ax.set`.

    Lines drawn without a colour or a style take the next colour and the next dash pattern.
    """
    fig, (ax,) = panels((xlabel, ylabel), height=height, width=width)
    ax.set(**more)
    return fig, ax


def panels(
    *labels: tuple[str, str], rows: int = 1, height: float | None = None, width: float = WIDTH, **more: Any
) -> tuple[Figure, list[Axes]]:
    """A figure with one panel for each (xlabel, ylabel), filled row by row, and a flat list of the panels.

    Further keywords (sharex, width_ratios, ...) go to `Figure.subplots`.
    """
    if not labels or any(isinstance(pair, str) or len(pair) != 2 for pair in labels):
        raise ValueError('Give a pair of labels for each panel, as in panels(("t", "N"), ("N", "f(N)")).')
    if rows < 1 or len(labels) % rows:
        raise ValueError(f"{len(labels)} panels do not fill {rows} rows evenly.")
    fig = Figure(figsize=(width, height or 1.4 + 1.8 * rows), dpi=100, facecolor="white", layout="constrained")
    fig.get_layout_engine().set(w_pad=0.08, h_pad=0.06)  # type: ignore[union-attr, call-arg]
    FigureCanvasAgg(fig)
    axes = list(fig.subplots(rows, len(labels) // rows, squeeze=False, **more).flat)
    for ax, (xlabel, ylabel) in zip(axes, labels, strict=True):
        ax.set_facecolor("white")
        ax.set_xlabel(xlabel, color=INK)
        ax.set_ylabel(ylabel, color=INK)
        ax.set_prop_cycle(color=_COLOURS, linestyle=_DASHES)
        ax.tick_params(color=GREY, labelcolor=INK)
        ax.spines[["top", "right"]].set_visible(False)
        ax.spines[["left", "bottom"]].set_color(GREY)
    return fig, axes


def legend(fig: Figure, columns: int = 4) -> None:
    """One legend above the panels, for everything drawn with a `label`. There it can hide nothing."""
    entries: dict[str, Any] = {}
    for ax in fig.axes:
        handles, labels = ax.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    style: dict[str, Any] = {"loc": "outside upper center", "frameon": False, "labelcolor": INK}
    fig.legend(list(entries.values()), list(entries), ncols=columns, **style)
