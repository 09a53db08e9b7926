"""Redraw a line whose data alone have changed. Most of what Matplotlib would do is to work out its style again."""

from operator import is_
from typing import Any, Self

import numpy as np
from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.path import Path
from numpy.typing import NDArray

from .vectors import Drawn, Vectors

LONG = 1000  # points, beyond which Matplotlib draws only the stretch in view
# What new data change in a line. If Matplotlib adds to these, the line seems restyled, and is drawn the slow way.
_DATA = dict.fromkeys(
    [
        *("_x", "_y", "_xy", "_xorig", "_yorig", "_invalidx", "_invalidy"),
        *("_path", "_transformed_path", "_subslice", "_stale"),
    ]
)


def _style(line: Line2D) -> list[Any]:
    return [*(vars(line) | _DATA).values()]


class Tracing:
    """How a line was just drawn. It holds for as long as the axes stay as they were."""

    def __init__(self, line: Line2D, vectors: Vectors, drawn: Drawn) -> None:
        self._line, self._vectors, self._pens, self._style = line, vectors, vectors.pens, _style(line)
        self._curved = None if (transform := line.get_transform()).is_affine else transform  # as on a log scale
        self._data, self._drawn = np.asarray(line.get_xydata()).tobytes(), drawn

    @classmethod
    def of(cls, line: Artist, vectors: Vectors, drawn: Drawn) -> Self | None:
        """None, unless this is a line that gives each pen its points just as they are."""
        if type(line) is not Line2D or line.axes is None or line.axes.name != "rectilinear":
            return None
        usual = line.axes.transData, line.axes.get_xaxis_transform(), line.axes.get_yaxis_transform()
        plain = line.get_drawstyle() == "default" and line.get_markevery() is None
        if plain and line.get_transform() in usual and not line.get_path_effects() and not line.get_clip_path():
            return cls(line, vectors, drawn) if vectors.pens else None
        return None

    def again(self) -> Drawn | None:
        """The line as it is now, or None if only Matplotlib can say."""
        style, points = _style(self._line), _points(self._line)
        if points is None or len(style) != len(self._style) or not all(map(is_, style, self._style)):
            return None
        if (data := points.tobytes()) != self._data:
            path = Path(points) if self._curved is None else self._curved.transform_path_non_affine(Path(points))
            self._data, self._drawn = data, self._vectors.retrace(self._pens, path)
        return self._drawn


def _points(line: Line2D) -> NDArray[np.float64] | None:
    """A line's data, if they are plain numbers: not dates, not words, not masked."""
    x, y = map(np.asanyarray, line.get_data())
    plain = all(type(each) is np.ndarray and each.dtype.kind in "fiu" for each in (x, y))
    if not (plain and x.shape == y.shape and x.ndim == 1 and 0 < len(x) <= LONG):
        return None
    points = np.empty((len(x), 2))
    points[:, 0], points[:, 1] = x, y
    return points
