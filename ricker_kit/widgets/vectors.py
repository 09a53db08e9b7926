"""A Matplotlib renderer that writes pieces of SVG. Matplotlib's own writes only whole files, several times the size.

Lengths are whole tenths of a pixel, from the top left. Letters are outlines, so no font is needed and no text of the
user's reaches the markup. Whatever has an id is named after its content, so the same drawing is always the same text.
"""

import base64
import hashlib
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from itertools import groupby, pairwise
from typing import Any, NoReturn

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextToPath
from matplotlib.transforms import Affine2D, Transform
from numpy.typing import NDArray

from . import bitmaps

UNIT = 10  # to a pixel
MOST = 200_000  # characters of shapes in one picture
_GLYPH = 2  # units to each of the 100 in Matplotlib's em
_LETTERING = _GLYPH, -_GLYPH
_COMMANDS = {1: ("M", 1), 2: ("l", 1), 3: ("q", 2), 4: ("c", 3)}  # by Matplotlib's code: the letter, and its points
_CAPS = {"butt": "", "round": ' stroke-linecap="round"', "projecting": ' stroke-linecap="square"'}

Drawn = tuple[str, tuple[str, ...]]  # markup, and the definitions that it refers to
Pen = Callable[[Path], None]  # draws any path in one style, under one transform


class Unsuited(Exception):
    """This is better as a bitmap."""


def outline(vertices: Any, codes: Any) -> str:
    """Path data, with each step measured from the last point."""
    if len(vertices) > MOST / 8:
        raise Unsuited
    points = np.rint(np.fmin(np.fmax(vertices, -1e7), 1e7)).astype(int)  # even a NaN
    codes = np.asarray(codes, np.uint8).tobytes().rstrip(b"\0")
    if codes[:1] == b"\1" and not codes.strip(b"\1\2"):  # straight lines alone, as most are, need no loop
        points = points[: len(codes)]
        unbroken = codes.count(1) == 1
        points[1:] -= points[:-1] if unbroken else points[:-1] * (np.frombuffer(codes, np.uint8)[1:, None] - 1)
        form = codes.replace(b"\1\2", b"\1l%d %d").replace(b"\2", b" %d %d").replace(b"\1", b"M%d %d")
        return (form % tuple(points.ravel().tolist())).decode().replace(" -", "-")
    words, last, x0, y0, count = [], 0, 0, 0, 0
    for (x, y), code in zip(points.tolist(), codes, strict=False):
        if code == 1:
            words.append(f"M{x} {y}")
            x0, y0 = x, y
        elif code in _COMMANDS:
            letter, needs = _COMMANDS[code]
            words.append(f"{' ' if code == last else letter}{x - x0} {y - y0}")
            if (count := count + 1) == needs:
                x0, y0, count = x, y, 0
        elif code:
            words.append("z")
        last = code
    return "".join(words).replace(" -", "-")


def image(png: bytes, left: float, top: float, width: float, height: float) -> str:
    """A PNG, stretched over a box given in pixels."""
    x, y, width, height = (round(UNIT * length) for length in (left, top, width, height))
    address = f"data:image/png;base64,{base64.b64encode(png).decode('ascii')}"
    return f'<image x="{x}" y="{y}" width="{width}" height="{height}" preserveAspectRatio="none" href="{address}"/>'


@lru_cache(maxsize=256)
def _definition(tag: str, rest: str) -> tuple[str, str]:
    name = base64.urlsafe_b64encode(hashlib.blake2s(rest.encode()).digest()[:6])[:6].decode()
    return name, f'<defs><{tag} id="{name}"{rest}</defs>'


def _paint(kind: str, colour: Any, alpha: float) -> str:
    red, green, blue = (round(255 * part) for part in colour[:3])
    return f' {kind}="#{red:02x}{green:02x}{blue:02x}"' + f' {kind}-opacity="{alpha:.3g}"' * bool(alpha < 1)


def _joined(glyphs: Any, outlines: Any) -> str:
    """Letters as one path."""
    placed = ((outlines[glyph], size, (across, up)) for glyph, across, up, size in glyphs)
    data = "".join(outline((size * points + at) * _LETTERING, codes) for (points, codes), size, at in placed)
    return f'<path d="{data}"/>'


def _snapped(points: NDArray[np.float64], snap: float) -> NDArray[np.float64]:
    """The nearest places at which a spine, a rule or a bar has crisp edges on an ordinary screen."""
    return np.floor(points - snap + 0.500001) + snap


class Vectors(RendererBase):
    """Give it an artist to `record`.

    Each letter is defined once, which keeps a file small. In a `live` picture each text is one path instead, since a
    browser pays for every element in every frame.
    """

    def __init__(self, fig: Figure, live: bool = False) -> None:
        super().__init__()
        self._live = live
        self.dpi, (self.width, self.height) = fig.dpi, map(int, fig.bbox.size)
        self._flip = np.array([[1, 0, 0], [0, -1, self.height], [0, 0, 1]], float)
        self._letters = TextToPath()
        self._glyphs: dict[str, str] = {}
        self._shapes: list[tuple[str, str]] = []  # attributes, and an element that takes them
        self._definitions: dict[str, None] = {}
        self._size = 0
        self.pens: list[Pen] = []

    def record(self, artist: Any) -> Drawn:
        """Afterwards, `pens` holds one for each path and each set of markers that the artist drew."""
        self.pens = []
        self._begin()
        artist.draw(self)
        return self._end()

    def retrace(self, pens: list[Pen], path: Path) -> Drawn:
        """Draw another path as those pens drew the last."""
        self._begin()
        for pen in pens:
            pen(path)
        return self._end()

    def _begin(self) -> None:
        self._shapes, self._definitions, self._size = [], {}, 0

    def _end(self) -> Drawn:
        runs = groupby(self._shapes, key=lambda shape: shape[0])
        markup = "".join(f"<g{style}>{''.join(element for _, element in run)}</g>" for style, run in runs)
        return markup, tuple(self._definitions)

    def draw_path(self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None) -> None:
        if gc.get_hatch() or gc.get_sketch_params():
            raise Unsuited
        clip, style, onto, snap = self._clip(gc), self._style(gc, rgbFace), self._onto(transform), self._snap(gc)

        def pen(path: Path) -> None:
            if data := self._data(path, onto, snap, filled=rgbFace is not None):
                self._add(clip, style, f'<path d="{data}"/>')

        self.pens.append(pen)
        pen(path)

    def draw_markers(
        self, gc: Any, marker_path: Path, marker_trans: Transform, path: Path, trans: Transform, rgbFace: Any = None
    ) -> None:
        clip, style, onto = self._clip(gc), self._style(gc, rgbFace), self._onto(trans)
        snap = self._snap(gc) if len(marker_path) == 2 and gc.get_snap() else None  # a tick, which must meet its spine
        shape = marker_path.cleaned(marker_trans, curves=True)
        vertices = np.multiply(shape.vertices, (UNIT, -UNIT))
        middle = (size := np.array([self.width, self.height], float)) / 2
        alone = cache(lambda: f'<path d="{outline(vertices, shape.codes)}"{style}/>')
        dots = self._dots(gc, marker_path, marker_trans, rgbFace)

        def pen(path: Path) -> None:
            places = onto.transform_affine(path.vertices)
            if not (near := np.abs(places - middle) < size).all():
                places = places[near.all(axis=1)]
            if snap is not None:
                places = _snapped(places, snap)
            if dots and len(places):
                form = "M%d %dh0" * len(places)
                self._add(clip, dots, f'<path d="{form % tuple(np.rint(UNIT * places).ravel().tolist())}"/>')
            elif len(places) == 1:
                self._add(clip, style, f'<path d="{outline(vertices + np.rint(UNIT * places), shape.codes)}"/>')
            elif len(places):
                name = self._define("marker", f' markerUnits="userSpaceOnUse" overflow="visible">{alone()}</marker>')
                route = np.zeros((len(places) + 2, 2))  # unseen, with a marker at each corner
                route[1:-1] = UNIT * places
                data = outline(route, np.frombuffer(b"\1" + b"\2" * (len(places) + 1), np.uint8))
                self._add(clip, ' fill="none"', f'<path d="{data}" marker-mid="url(#{name})"/>')

        self.pens.append(pen)
        pen(path)

    def _dots(self, gc: GraphicsContextBase, marker: Path, transform: Transform, face: Any) -> str:
        """If the marker is a disc of one solid colour, the style of a line with no length and round ends."""
        (wide, _, _), (_, tall, _), _ = transform.get_matrix()
        plain = face is not None and tuple(face) == tuple(gc.get_rgb()) and face[3] == 1
        if not (plain and marker is Path.unit_circle() and wide == tall):
            return ""
        width = UNIT * (2 * wide + self.points_to_pixels(gc.get_linewidth()))
        return f'{_paint("stroke", face, 1)} stroke-width="{width:.3g}"{_CAPS["round"]}'

    def draw_text(
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float, ismath: Any = False, mtext: Any = None
    ) -> None:
        letters: Any = self._letters
        if ismath:
            glyphs, outlines, rules = letters.get_glyphs_mathtext(prop, s)
        else:
            glyphs, outlines, rules = letters.get_glyphs_with_font(letters._get_font(prop), s)
        inside = [_joined(glyphs, outlines)] if self._live else [*self._referred(glyphs, outlines)]
        inside += [f'<path d="{outline(np.multiply(corners, _LETTERING), codes)}"/>' for corners, codes in rules]
        scale = UNIT * self.points_to_pixels(prop.get_size_in_points()) / (_GLYPH * letters.FONT_SCALE)
        turn = f"rotate({-angle:g})" if angle else ""
        place = f"translate({UNIT * x:.0f} {UNIT * (self.height - y):.0f}){turn}scale({scale:.4g})"
        ink = _paint("fill", gc.get_rgb(), gc.get_rgb()[3])
        self._add(self._clip(gc), ink, f'<g transform="{place}">{"".join(inside)}</g>')

    def _referred(self, glyphs: Any, outlines: Any) -> Iterator[str]:
        """Letters as references to their definitions."""
        for glyph, across, up, size in glyphs:
            if glyph not in self._glyphs:
                self._glyphs[glyph] = outline(outlines[glyph][0] * _LETTERING, outlines[glyph][1])
            if self._glyphs[glyph]:
                name = self._define("path", f' d="{self._glyphs[glyph]}"/>')
                steps = {"x": round(_GLYPH * across / size), "y": round(-_GLYPH * up / size)}
                place = "".join(f' {axis}="{step}"' for axis, step in steps.items() if step)
                yield f'<use href="#{name}"{place}' + f' transform="scale({size:.3g})"' * (size != 1) + "/>"

    def draw_image(self, gc: Any, x: float, y: float, im: Any, transform: Any = None) -> None:
        if im.size:
            self.draw_png(gc, x, y, im.shape, bitmaps.exact(im[::-1]))

    def draw_png(self, gc: Any, x: float, y: float, shape: tuple[int, ...], png: bytes) -> None:
        height, width = (length / bitmaps.DENSITY for length in shape[:2])
        self._shapes.append((self._clipped(self._clip(gc)), image(png, x, self.height - y - height, width, height)))

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise Unsuited

    draw_quad_mesh = draw_gouraud_triangles = start_filter = _refuse

    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> Any:
        return tuple(map(self.points_to_pixels, self._letters.get_text_width_height_descent(s, prop, ismath)))

    def points_to_pixels(self, points: Any) -> Any:
        return points * self.dpi / 72

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.width, self.height

    def get_image_magnification(self) -> float:
        return bitmaps.DENSITY

    def option_image_nocomposite(self) -> bool:
        return True

    def flipy(self) -> bool:
        return False

    def _onto(self, transform: Transform) -> Affine2D:
        """The same transform, to pixels from the top left."""
        return Affine2D(self._flip @ transform.get_matrix())

    def _snap(self, gc: GraphicsContextBase) -> float | None:
        """Where in a pixel a line of this width must lie to be crisp, unless it is to stay where it is."""
        return None if gc.get_snap() is False else round(self.points_to_pixels(gc.get_linewidth())) % 2 / 2

    def _data(self, path: Path, onto: Affine2D, snap: float | None, filled: bool) -> str:
        clean = path.cleaned(
            onto,
            remove_nans=True,
            clip=None if filled else (-20, -20, self.width + 20, self.height + 20),
            simplify=path.should_simplify and not filled,
            curves=True,
        )
        vertices: Any = clean.vertices
        if len(path) <= 5 and snap is not None:
            codes = np.asarray(clean.codes).tolist()
            corners = [point for point, code in zip(vertices.tolist(), codes, strict=True) if code in (1, 2)]
            if len(corners) > 1 and all(min(abs(x - u), abs(y - v)) < 1e-4 for (x, y), (u, v) in pairwise(corners)):
                vertices = _snapped(vertices, snap)
        return outline(UNIT * vertices, clean.codes)

    def _style(self, gc: GraphicsContextBase, face: Any) -> str:
        style = ' fill="none"'
        if face is not None:
            style = _paint("fill", face, gc.get_alpha() if gc.get_forced_alpha() or len(face) < 4 else face[3])
        colour, point = gc.get_rgb(), self.points_to_pixels(UNIT)
        if gc.get_linewidth() and colour[3]:
            style += f'{_paint("stroke", colour, colour[3])} stroke-width="{point * gc.get_linewidth():.3g}"'
            style += _CAPS[gc.get_capstyle()]
            if gc.get_joinstyle() != "miter":
                style += f' stroke-linejoin="{gc.get_joinstyle()}"'
            offset, dashes = gc.get_dashes()
            if dashes is not None:
                lengths = " ".join(f"{point * dash:.4g}" for dash in np.ravel(dashes))
                style += f' stroke-dasharray="{lengths}"'
                style += f' stroke-dashoffset="{point * offset:.4g}"' if offset else ""
        return style

    def _clip(self, gc: GraphicsContextBase) -> str:
        """The shape outside which nothing is drawn, if there is one."""
        path: Any
        path, transform = gc.get_clip_path()
        if path is not None and transform is not None:
            return f'<path d="{self._data(path, self._onto(transform), self._snap(gc), filled=True)}"/>'
        if (box := gc.get_clip_rectangle()) is not None:
            (x0, y0), (x1, y1) = ((UNIT * x, UNIT * self.height - UNIT * y) for x, y in box.get_points().tolist())
            return f'<path d="M{x0:.0f} {y0:.0f}H{x1:.0f}V{y1:.0f}H{x0:.0f}z"/>'
        return ""

    def _clipped(self, clip: str) -> str:
        return clip and f' clip-path="url(#{self._define("clipPath", f">{clip}</clipPath>")})"'

    def _define(self, tag: str, rest: str) -> str:
        name, definition = _definition(tag, rest)
        self._definitions[definition] = None
        return name

    def _add(self, clip: str, style: str, element: str) -> None:
        self._shapes.append((self._clipped(clip) + style, element))
        self._size += len(style) + len(element)
        if self._size > MOST:
            raise Unsuited
