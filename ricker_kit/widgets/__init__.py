"""The mechanism under every explorer: controls, redrawing, and still pictures."""

import os
import sys

from . import saved, unattended
from .controls import Button, Choice, Control, Handle, Hidden, Play, Slider, Toggle, Window, Zoom
from .explorer import Explorer
from .still import show

__all__ = [
    "Button",
    "Choice",
    "Control",
    "Explorer",
    "Handle",
    "Hidden",
    "Play",
    "Slider",
    "Toggle",
    "Window",
    "Zoom",
    "show",
]

if "ipykernel.zmqshell" in sys.modules and hasattr(_shell := sys.modules["IPython"].get_ipython(), "kernel"):
    if os.environ.get("RICKER_EDU_STILL") == "1":
        unattended.still_interact()
    else:
        saved.watch_boxes(_shell)
