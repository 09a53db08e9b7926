"""A still picture of `ipywidgets.interact`, for notebooks that are run with nobody watching.

Its output would go into an Output widget, which a saved notebook does not keep, and on which nbclient can stall.
"""

from typing import Any

from .saved import RUN_IT


def still_interact() -> None:
    """Make `interact` call its function once, in the cell itself."""
    from ipywidgets import interactive

    interactive.update, interactive._ipython_display_ = lambda *_: None, _once


def _once(box: Any, **_: Any) -> None:
    from IPython.display import display

    result = box.f(**{control._kwarg: control.get_interact_value() for control in box.kwargs_widgets})
    if result is not None:
        display(result)
    print(RUN_IT)
