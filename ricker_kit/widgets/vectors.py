"""A Matplotlib renderer that writes pieces of SVG. Matplotlib's own writes only whole files, several times the size.

Lengths are whole tenths of a pixel, from the top left. Letters are outlines, so no font is needed and no text of the
user's reaches the markup. Whatever has an id is named after its content, so the same drawing is always the same text.
"""

import base64
import hashlib
from functools import lru_cache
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
_COMMANDS = {1: ("M", 1), 2: ("l", 1), 3: ("q", 2), 4: ("c", 3)}  # by Matplotlib's code: the letter, and its points
_CAPS = {"butt": "", "round": ' stroke-linecap="round"', "projecting": ' stroke-linecap="square"'}

Drawn = tuple[str, tuple[str, ...]]  # markup, and the definitions that it refers to


class Unsuited(Exception):
    """This is better as a bitmap."""


def outline(vertices: Any, codes: Any) -> str:
    """Path data, with each step measured from the last point."""
    if len(vertices) > MOST / 8:
        raise Unsuited
    points = np.rint(np.minimum(np.maximum(vertices, -1e7), 1e7)).astype(int)
    codes = np.asarray(codes, np.uint8).tobytes().rstrip(b"\0")
    if codes[:1] == b"\1" and not codes.strip(b"\1\2"):  # straight lines alone, as most are, need no loop
        points = points[: len(codes)]
        points[1:] -= points[:-1] * (np.frombuffer(codes, np.uint8)[1:, None] - 1)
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


class Vectors(RendererBase):
    """Give it an artist to `record`."""

    def __init__(self, fig: Figure) -> None:
        super().__init__()
        self.dpi, (self.width, self.height) = fig.dpi, map(int, fig.bbox.size)
        self._flip = np.array([[1, 0, 0], [0, -1, self.height], [0, 0, 1]], float)
        self._letters = TextToPath()
        self._glyphs: dict[str, str] = {}
        self._shapes: list[tuple[str, str]] = []  # attributes, and an element that takes them
        self._definitions: dict[str, None] = {}
        self._size = 0

    def record(self, artist: Any) -> Drawn:
        self._shapes, self._definitions, self._size = [], {}, 0
        artist.draw(self)
        runs = groupby(self._shapes, key=lambda shape: shape[0])
        markup = "".join(f"<g{style}>{''.join(element for _, element in run)}</g>" for style, run in runs)
        return markup, tuple(self._definitions)

    def draw_path(self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None) -> None:
        if gc.get_hatch() or gc.get_sketch_params():
            raise Unsuited
        if data := self._data(path, transform, gc, filled=rgbFace is not None):
            self._add(gc, self._style(gc, rgbFace), f'<path d="{data}"/>')

    def draw_markers(
        self, gc: Any, marker_path: Path, marker_trans: Transform, path: Path, trans: Transform, rgbFace: Any = None
    ) -> None:
        places = trans.transform(path.vertices) * (1, -1) + (0, self.height)
        places = places[(np.abs(places - (self.width / 2, self.height / 2)) < (self.width, self.height)).all(axis=1)]
        if len(marker_path) == 2 and gc.get_snap():  # a tick, which must meet its spine
            places = self._snapped(places, gc)
        shape = marker_path.cleaned(marker_trans, curves=True)
        vertices, style = np.multiply(shape.vertices, (UNIT, -UNIT)), self._style(gc, rgbFace)
        if len(places) == 1:
            self._add(gc, style, f'<path d="{outline(vertices + np.rint(UNIT * places), shape.codes)}"/>')
        elif len(places):
            drawn = f'<path d="{outline(vertices, shape.codes)}"{style}/>'
            name = self._define("marker", f' markerUnits="userSpaceOnUse" overflow="visible">{drawn}</marker>')
            route = np.zeros((len(places) + 2, 2))  # unseen, with a marker at each corner
            route[1:-1] = UNIT * places
            data = outline(route, [1] + [2] * (len(places) + 1))
            self._add(gc, ' fill="none"', f'<path d="{data}" marker-mid="url(#{name})"/>')

    def draw_text(
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float, ismath: Any = False, mtext: Any = None
    ) -> None:
        letters: Any = self._letters
        if ismath:
            glyphs, outlines, rules = letters.get_glyphs_mathtext(prop, s)
        else:
            glyphs, outlines, rules = letters.get_glyphs_with_font(letters._get_font(prop), s)
        flip, inside = (_GLYPH, -_GLYPH), []
        for glyph, across, up, size in glyphs:
            if glyph not in self._glyphs:
                self._glyphs[glyph] = outline(outlines[glyph][0] * flip, outlines[glyph][1])
            if self._glyphs[glyph]:
                name = self._define("path", f' d="{self._glyphs[glyph]}"/>')
                steps = {"x": round(_GLYPH * across / size), "y": round(-_GLYPH * up / size)}
                place = "".join(f' {axis}="{step}"' for axis, step in steps.items() if step)
                inside.append(f'<use href="#{name}"{place}' + f' transform="scale({size:.3g})"' * (size != 1) + "/>")
        inside += [f'<path d="{outline(np.multiply(corners, flip), codes)}"/>' for corners, codes in rules]
        scale = UNIT * self.points_to_pixels(prop.get_size_in_points()) / (_GLYPH * letters.FONT_SCALE)
        turn = f"rotate({-angle:g})" if angle else ""
        place = f"translate({UNIT * x:.0f} {UNIT * (self.height - y):.0f}){turn}scale({scale:.4g})"
        self._add(gc, _paint("fill", gc.get_rgb(), gc.get_rgb()[3]), f'<g transform="{place}">{"".join(inside)}</g>')

    def draw_image(self, gc: Any, x: float, y: float, im: Any, transform: Any = None) -> None:
        if im.size:
            self.draw_png(gc, x, y, im.shape, bitmaps.exact(im[::-1]))

    def draw_png(self, gc: Any, x: float, y: float, shape: tuple[int, ...], png: bytes) -> None:
        height, width = (length / bitmaps.DENSITY for length in shape[:2])
        self._shapes.append((self._clip(gc), image(png, x, self.height - y - height, width, height)))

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

    def _data(self, path: Path, transform: Transform, gc: GraphicsContextBase, filled: bool) -> str:
        clean = path.cleaned(
            Affine2D(self._flip @ transform.get_matrix()),
            remove_nans=True,
            clip=None if filled else (-20, -20, self.width + 20, self.height + 20),
            simplify=path.should_simplify and not filled,
            curves=True,
        )
        vertices: Any = clean.vertices
        if not np.isfinite(vertices).all():
            vertices = np.nan_to_num(vertices)
        if len(path) <= 5 and gc.get_snap() is not False:
            codes = np.asarray(clean.codes).tolist()
            corners = [point for point, code in zip(vertices.tolist(), codes, strict=True) if code in (1, 2)]
            if len(corners) > 1 and all(min(abs(x - u), abs(y - v)) < 1e-4 for (x, y), (u, v) in pairwise(corners)):
                vertices = self._snapped(vertices, gc)
        return outline(UNIT * vertices, clean.codes)

    def _snapped(self, points: NDArray[np.float64], gc: GraphicsContextBase) -> NDArray[np.float64]:
        """The nearest places at which a spine, a rule or a bar has crisp edges on an ordinary screen."""
        half = round(self.points_to_pixels(gc.get_linewidth())) % 2 / 2
        return np.floor(points - half + 0.500001) + half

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
        path: Any
        path, transform = gc.get_clip_path()
        if path is not None and transform is not None:
            shape = f'<path d="{self._data(path, transform, gc, filled=True)}"/>'
        elif (box := gc.get_clip_rectangle()) is not None:
            (x0, y0), (x1, y1) = ((UNIT * x, UNIT * self.height - UNIT * y) for x, y in box.get_points().tolist())
            shape = f'<path d="M{x0:.0f} {y0:.0f}H{x1:.0f}V{y1:.0f}H{x0:.0f}z"/>'
        else:
            return ""
        return f' clip-path="url(#{self._define("clipPath", f">{shape}</clipPath>")})"'

    def _define(self, tag: str, rest: str) -> str:
        name, definition = _definition(tag, rest)
        self._definitions[definition] = None
        return name

    def _add(self, gc: GraphicsContextBase, style: str, element: str) -> None:
        self._shapes.append((self._clip(gc) + style, element))
        self._size += len(style) + len(element)
        if self._size > MOST:
            raise Unsuited
