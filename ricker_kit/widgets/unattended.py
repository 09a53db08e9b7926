"""A still picture of `ipywidgets.interact`, for notebooks that are run with nobody watching.

Its output would go into an Output widget, which a saved notebook does not keep, and on which nbclient can stall.
"""

import os
import sys
from typing import Any


def still_interact() -> None:
    """In a kernel with RICKER_EDU_STILL=1, make `interact` call its function once, in the cell itself."""
    if os.environ.get("RICKER_EDU_STILL") == "1" and "ipykernel.zmqshell" in sys.modules:
        from IPython.core.getipython import get_ipython
        from ipywidgets import interactive

        if hasattr(get_ipython(), "kernel"):
            interactive.update, interactive._ipython_display_ = lambda *_: None, _once


def _once(box: Any, **_: Any) -> None:
    from IPython.display import display

    result = box.f(**{control._kwarg: control.get_interact_value() for control in box.kwargs_widgets})
    if result is not None:
        display(result)
    print("(A still picture: run the cell in Jupyter to use the sliders.)")
