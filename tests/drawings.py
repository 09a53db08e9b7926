"""Ways to compare pictures."""

import base64
import io
import re
from xml.etree import ElementTree

import matplotlib
import numpy as np
from PIL import Image
from scipy import ndimage

from ricker_kit.widgets import bitmaps
from ricker_kit.widgets.vectors import Vectors


def shapes(parts):
    """Each shape with its style, from back to front. All that they refer to must be defined, once."""
    markup = "".join(parts)
    assert sorted(re.findall(r' id="(.+?)"', markup)) == sorted(set(re.findall(r'(?:href="|url\()#([\w-]+)', markup)))
    groups = ElementTree.fromstring(f"<svg>{markup}</svg>").findall("g")
    return [(group.attrib, ElementTree.tostring(shape)) for group in groups for shape in group]


def afresh(fig):
    """The shapes of a whole redraw, by Matplotlib's own walk through the figure."""
    markup, definitions = Vectors(fig, live=True).record(fig)
    return shapes([markup, *definitions])


def by_agg(fig, density=1):
    """Matplotlib's own pixels. Hinting would shift a legend, and drawing at density 1 would shift lines."""
    with matplotlib.rc_context({"text.hinting": "no_hinting"}):
        return np.asarray(Image.fromarray(bitmaps.pixels(fig, 2)).reduce(2 // density))


def svg_of(data):
    return base64.b64decode(re.search(r"svg\+xml;base64,([^\"]+)", data["text/html"])[1]).decode()


def photograph(element):
    hidden = ".ricker-handle { visibility: hidden }"  # a handle lies over the picture, and is no part of it
    return np.asarray(Image.open(io.BytesIO(element.screenshot(style=hidden))).convert("RGB"), np.int16)


def unlikeness(one, other, density=1):
    """From 0 to 255: the most that a spot of one picture differs from all that is within two pixels in the other."""
    assert np.abs(np.subtract(one.shape[:2], other.shape[:2])).max() <= density
    rows, columns = np.minimum(one.shape, other.shape)[:2]
    soft = [
        ndimage.uniform_filter(p[:rows, :columns, :3].astype(np.float32), (3 * density,) * 2 + (1,))
        for p in (one, other)
    ]
    near = (4 * density + 1,) * 2 + (1,)
    return max(
        np.maximum(ndimage.minimum_filter(a, near) - b, b - ndimage.maximum_filter(a, near)).max()
        for a, b in (soft, soft[::-1])
    )
