"""Redraw a figure quickly, by remembering the SVG of every artist that has not changed.

Matplotlib spends most of a redraw on ticks and text, which seldom move. Here a picture is a list of parts: one for each
artist, in Matplotlib's own order, and then the definitions that they refer to.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import Collection
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.text import Annotation

from .still import as_bitmap
from .tracing import Tracing
from .vectors import Drawn, Unsuited, Vectors

AXES_KEPT = 200  # drawings of ticks and labels, some 5 kB each
_stale = attrgetter("stale")


@dataclass
class Memory:
    """An artist as it was last drawn."""

    state: Any = None
    parts: list[Artist] = field(default_factory=list)  # the artist, and those inside it that can be changed
    drawn: Drawn = ("", ())
    tracing: Tracing | None = None


def _parts(artist: Artist) -> list[Artist]:
    if isinstance(artist, Axis):
        return [artist, artist.label]
    if isinstance(artist, Legend):
        return artist.findobj()
    if isinstance(artist, Annotation) and artist.arrow_patch:
        return [artist, artist.arrow_patch]
    return [artist]


def _unannounced(artist: Artist) -> Any:
    """What can change in an artist without Matplotlib marking it stale."""
    if isinstance(artist, Annotation):
        return tuple(artist.xy)
    if isinstance(artist, Collection) and (values := artist.get_array()) is not None:
        return values.tobytes()
    return object() if isinstance(artist, Axes) else None  # an inset is always redrawn


def _looks(axis: Axis) -> tuple[Any, ...]:
    """All that decides how an axis is drawn. Setting the same limits again leaves this as it was."""
    ticks, label = axis.get_majorticklocs(), axis.label
    texts = (*axis.get_major_formatter().format_ticks(list(ticks)), label.get_text(), str(label.get_color()))
    return axis, tuple(axis.get_view_interval()), axis.get_scale(), tuple(ticks), texts, str(axis.get_tick_params())


class Painter:
    """Draws one figure again and again. Unless `fixed`, the panels make room when tick labels grow too wide."""

    def __init__(self, fig: Figure, fixed: bool = False) -> None:
        self.figure = fig
        FigureCanvasAgg(fig)  # which measures text for the layout
        self._vectors = Vectors(fig, live=True)
        self._engine, self._fixed = fig.get_layout_engine(), fixed
        self._memories: dict[Artist, Memory] = {}
        self._axes: dict[tuple[Any, ...], Drawn] = {}
        self._label_places: dict[Axes, float] = {}

    def paint(self) -> list[str]:
        """The parts of the figure as it is now."""
        if not self._label_places:
            self._lay_out()
        picture = self._compose()
        if self._engine and not self._fixed and self._crowded():
            self._lay_out()
            picture = self._compose()
        return picture

    def _lay_out(self) -> None:
        self.figure.set_layout_engine(self._engine)
        self.figure.draw_without_rendering()
        self.figure.set_layout_engine("none")
        self._label_places = {ax: ax.yaxis.label.get_position()[0] for ax in self.figure.axes}
        self._memories, self._axes = {}, {}

    def _crowded(self) -> bool:
        """Has a y label been pushed outwards by more than the margin beside it?"""
        for ax, place in self._label_places.items():
            outwards = -1 if ax.yaxis.get_label_position() == "left" else 1
            if outwards * (ax.yaxis.label.get_position()[0] - place) > 7:
                return True
        return False

    def _compose(self) -> list[str]:
        try:
            self._memories = {artist: self._recall(artist, view) for artist, view in self._layers()}
        except Unsuited:
            self._memories = {}
            return [as_bitmap(self.figure)]
        drawn = [memory.drawn for memory in self._memories.values()]
        return [markup for markup, _ in drawn] + sorted({each for _, definitions in drawn for each in definitions})

    def _recall(self, artist: Artist, view: Any) -> Memory:
        memory, state = self._memories.get(artist) or Memory(), (view, _unannounced(artist))
        if state == memory.state and not any(map(_stale, memory.parts)):
            return memory
        if state == memory.state and memory.tracing and (drawn := memory.tracing.again()):
            memory.drawn = drawn
        else:
            drawn = self._axis(artist) if isinstance(artist, Axis) else self._vectors.record(artist)
            memory = Memory(state, _parts(artist), drawn, Tracing.of(artist, self._vectors, drawn))
        for part in memory.parts:
            part.stale = False
        return memory

    def _axis(self, axis: Axis) -> Drawn:
        looks = (*_looks(axis), axis.axes.bbox.bounds)
        drawn = self._axes.pop(looks, None) or self._vectors.record(axis)
        self._axes[looks] = drawn  # the most recently used comes last
        if len(self._axes) > AXES_KEPT:
            del self._axes[next(iter(self._axes))]
        return drawn

    def _layers(self) -> Iterator[tuple[Artist, Any]]:
        """Each visible artist from back to front, with the view of its axes."""
        yield self.figure.patch, ()
        for child in _stack(self.figure.get_children(), [self.figure.patch]):
            if not isinstance(child, Axes):
                yield child, ()
                continue
            if child.get_aspect() != "auto" and child.get_axes_locator() is None:
                child.apply_aspect()
            boxes = (box.get_points().tobytes() for box in (child.viewLim, child.bbox))
            view = (*boxes, child.get_xscale(), child.get_yscale())
            hidden: list[Artist] = [child.patch]
            if not child.axison:
                hidden += [child.xaxis, child.yaxis]
            if not (child.axison and child.get_frame_on()):
                hidden += child.spines.values()
            elif child.patch.get_visible():
                yield child.patch, view
            for artist in _stack(child.get_children(), hidden):
                yield artist, view


def _stack(artists: list[Artist], hidden: list[Artist]) -> list[Artist]:
    return sorted((a for a in artists if a.get_visible() and a not in hidden), key=Artist.get_zorder)
