"""Pixels, and small PNG files of them."""

import io

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image

DENSITY = 2  # a bitmap inside a picture has this many dots to a pixel, each way


def pixels(fig: Figure, zoom: float = 1) -> NDArray[np.uint8]:
    """Matplotlib's own drawing of a figure on white, in RGBA."""
    dpi = fig.dpi
    try:
        fig.dpi = dpi * zoom
        renderer = RendererAgg(int(fig.bbox.width), int(fig.bbox.height), fig.dpi)
        np.asarray(renderer.buffer_rgba()).fill(255)
        fig.draw(renderer)
    finally:
        fig.dpi = dpi
    return np.array(renderer.buffer_rgba())


def indexed(entries: NDArray[np.uint8], palette: NDArray[np.uint8], effort: int = 9) -> bytes:
    """A PNG whose pixels are rows of an RGB or RGBA palette."""
    picture = Image.fromarray(entries)
    picture.putpalette(palette.tobytes(), "RGBA"[: palette.shape[1]])
    return _saved(picture, effort)


def exact(rgba: NDArray[np.uint8]) -> bytes:
    """RGBA pixels as a PNG, quickly and without loss."""
    return _saved(Image.fromarray(np.ascontiguousarray(rgba)), 3)


def _saved(picture: Image.Image, effort: int) -> bytes:
    picture.save(file := io.BytesIO(), "png", compress_level=effort)
    return file.getvalue()


def rounded(rgba: NDArray[np.uint8], colours: int) -> bytes:
    """RGBA pixels as an opaque palette PNG.

    Each new palette entry is the colour worst served so far, weighted by how common it is. So flat areas and lines
    keep their exact colours, which Pillow's own quantisers shift, and only the soft edges are rounded.
    """
    packed = np.ascontiguousarray(rgba).view(np.uint32)[..., 0]
    seen, counts = np.unique(packed, return_counts=True)
    rgb = seen.view(np.uint8).reshape(-1, 4)[:, :3].astype(np.int64)
    weight, error = np.sqrt(counts), np.full(len(seen), 1 << 20)
    nearest = np.zeros(len(seen), np.uint8)
    palette: list[list[int]] = []
    for entry in range(min(colours, len(seen))):
        colour = rgb[np.argmax(error * weight)]
        distance = ((rgb - colour) ** 2).sum(axis=1)
        nearest[distance < error] = entry
        error = np.minimum(error, distance)
        palette.append(colour.tolist())
    return indexed(nearest[np.searchsorted(seen, packed)], np.array(palette, np.uint8), 9 if packed.size < 5e5 else 6)
