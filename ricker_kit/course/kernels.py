"""Where the kernels that we start, to build a notebook or to grade one, listen."""

import os
import sys
from pathlib import Path


def sockets_in(folder: Path) -> dict[str, str]:
    """Settings for a KernelManager whose kernel is to listen on files in this folder, where the system allows it.

    Jupyter chooses a kernel's TCP ports before the kernel starts, and another program may take one meanwhile.
    """
    if sys.platform == "win32" or len(os.fsencode(folder)) >= 90:  # a socket's path must be short
        return {}
    return {"transport": "ipc", "ip": str(folder / "socket")}
