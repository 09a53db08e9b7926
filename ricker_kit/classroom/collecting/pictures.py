"""Pictures in or beside a notebook. Each is decoded and drawn anew, so that only its pixels reach a page."""

import base64
import hashlib
import io
from collections.abc import Mapping, Sequence
from pathlib import Path

from PIL import Image, ImageOps

from ...writing import write_atomically
from .reading import Cell

MOST = 30  # from one notebook
MAX_PIXELS = 60_000_000
WIDEST = 1600


def keep(cells: Sequence[Cell], folder: Path, files: Mapping[str, bytes]) -> dict[str, Path]:
    """Put a notebook's pictures on the disk, so that a class's take no memory. Gives each file by its link's target."""
    kept = {}
    pasted = [picture for cell in cells for picture in cell.pictures]
    beside = [(path, base64.b64encode(content).decode()) for path, content in files.items() if not path.endswith(".py")]
    for name, encoded in (pasted + beside)[:MOST]:
        path = folder / f"{hashlib.sha256(encoded.encode(errors='replace')).hexdigest()[:32]}.picture"
        if not path.exists() and (content := _redrawn(encoded)):
            write_atomically(path, content)
        if path.exists():
            kept[name] = path
    return kept


def as_source(path: Path) -> str:
    content = path.read_bytes()
    kind = "png" if content.startswith(b"\x89PNG") else "jpeg"
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def _redrawn(encoded: str) -> bytes | None:
    """Upright, on white, and in the smaller of the two formats."""
    try:
        with Image.open(io.BytesIO(base64.b64decode(encoded)), formats=["PNG", "JPEG", "GIF", "WEBP", "BMP"]) as image:
            if image.width * image.height > MAX_PIXELS:
                return None
            image.thumbnail((WIDEST, WIDEST))
            upright = ImageOps.exif_transpose(image).convert("RGBA")
    except Exception:  # Pillow fails in many ways
        return None
    sheet = Image.new("RGB", upright.size, "white")
    sheet.paste(upright, mask=upright)
    png, jpeg = io.BytesIO(), io.BytesIO()
    sheet.save(png, "png", compress_level=3)
    sheet.save(jpeg, "jpeg", quality=80)
    return min(png.getvalue(), jpeg.getvalue(), key=len)
