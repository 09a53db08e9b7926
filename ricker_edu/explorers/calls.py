"""Calling an explorer with a model of your own: the model may come first, and a slip is explained in plain words."""

import functools
import inspect
import traceback
from collections.abc import Callable
from typing import Any, TypeVar, cast

from ricker_kit.widgets import Explorer

Maker = TypeVar("Maker", bound=Callable[..., Explorer])
OPTIONS = "Name the options as in r_range=(1.5, 4), N_range=(0, 5), X0=1, whatever letters your function uses."


def takes_a_model(make: Maker) -> Maker:
    """For an explorer whose first argument is r, and which has `model=`."""
    parameters = inspect.signature(make).parameters

    @functools.wraps(make)
    def made(*args: Any, **kwargs: Any) -> Explorer:
        if not args and "r" in kwargs:
            args = (kwargs.pop("r"),)
        if args and callable(args[0]) and kwargs.get("model") is None:
            kwargs["model"], args = args[0], (kwargs.pop("r", parameters["r"].default), *args[1:])
        try:
            return make(*args, **kwargs)
        except Exception as error:
            if callable(model := kwargs.get("model")):
                lines = [_in_plain_words(error, model)]
                unnamed_range = any(isinstance(each, tuple | list) and len(each) == 2 for each in args)
                if unnamed_range or set(kwargs) - set(parameters):
                    lines.append(OPTIONS)
                error._render_traceback_ = lambda: lines  # type: ignore[attr-defined]  # what a notebook shows
            raise

    return cast(Maker, made)


def _in_plain_words(error: Exception, model: Any) -> str:
    from ricker_kit.judging.errors import explain

    if any(frame.f_code is getattr(model, "__code__", None) for frame, _ in traceback.walk_tb(error.__traceback__)):
        return f"Your function {explain(error, model)}"
    return f"{type(error).__name__}: {error}"
