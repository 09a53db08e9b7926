"""Write a file so that an interruption, or a second writer, never leaves half of one."""

import os
import uuid
from collections.abc import Iterable
from pathlib import Path


def write_atomically(path: Path, content: bytes | Iterable[bytes]) -> None:
    """Write beside the file and then rename, so that a reader sees the old content or the new."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{uuid.uuid4().hex[:12]}.partial")
    try:
        with partial.open("wb") as stream:
            stream.writelines([content] if isinstance(content, bytes) else content)
            stream.flush()
            os.fsync(stream.fileno())
        try:
            partial.replace(path)
        except PermissionError:
            raise PermissionError(
                f"{path} cannot be replaced. If a spreadsheet or another program has it open, close it."
            ) from None
    finally:
        partial.unlink(missing_ok=True)
