"""Redraw a figure."""

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import NDArray


class Painter:
    """Draws one figure again and again. The layout is fixed by the first picture."""

    def __init__(self, fig: Figure) -> None:
        self.figure = fig
        self.canvas = FigureCanvasAgg(fig)

    def paint(self) -> NDArray[np.uint8]:
        self.canvas.draw()
        self.figure.set_layout_engine("none")
        return np.array(self.canvas.buffer_rgba())
