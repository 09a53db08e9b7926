"""The mechanism under every explorer: controls, redrawing, and still pictures."""

from .controls import Button, Choice, Control, Handle, Hidden, Play, Slider, Toggle, Window, Zoom
from .explorer import Explorer
from .still import show
from .unattended import still_interact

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

still_interact()
