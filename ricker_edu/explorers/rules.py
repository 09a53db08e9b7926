"""A model of your own, made ready for the cobweb and the bifurcation diagram.

It is called with one number at a time, so it may use `if` and `math`. Nothing is assumed about its shape.
"""

import dataclasses
import inspect
import math
from collections.abc import Callable, Generator
from numbers import Real
from typing import Any

import numpy as np

from ricker_kit.widgets import Slider, Window
from ricker_kit.widgets.job import Job

from .._validate import Array, number
from ..models import Model, OwnModel

Range = tuple[float, float]
Curve = Callable[[float], Any]
Survey = tuple[Array, Array, Array]  # values of r, the orbit of each as a column, and its Lyapunov exponent

HUGE = 1e15  # a population beyond this has run away
STARTS = 0.2, 2.0, 20.0, 200.0, 2000.0
USUAL = {"r": 1.8, "a": 8.0, "c": 4.0}  # for a kind of model that comes without its parameters; any other is 1
SPANS = {"a": (1.1, 30.0), "c": (0.5, 10.0)}
EXAMPLE = "as in `def my_rule(N, r):`"


class Rule:
    """A curve f(N) for each value of one parameter. The code calls that r, whatever its `name` is."""

    symbol = "N"

    def __init__(self, model: Any, r: float | None, X0: float | None, r_range: Any, N_range: Any, vary: Any) -> None:
        self.name, self.at, own, usual, self.title = _read(model, vary)
        r = own if r is None else number("r", r)
        wide = usual if r is None else (min(usual[0], r), usual[1] if r <= usual[1] else 2 * r)
        low, high = self.r_range = _range("r_range", r_range) or wide
        self.r = r if r is not None and (r is not own or low <= r <= high) else _round((low + high) / 2, high - low)
        X0 = None if X0 is None else number("X0", X0)
        low, high = self.N_range = _range("N_range", N_range) or self._reach(self._viable() if X0 is None else X0)
        floor = 0 if low < 0 < high else low
        self.X0 = _round(floor + 0.13 * (high - floor), high - low) if X0 is None else X0

    def sliders(self) -> tuple[Slider, Slider]:
        """For the parameter, and for the first population."""
        r, X0 = (f"Parameter {self.name}", self.r_range, self.r), ("First population N₀", self.N_range, self.X0)
        one, other = (Slider(label, *span, _step(span[1] - span[0]), value) for label, span, value in (r, X0))
        return one, other

    def limits(self, r: float, X0: float) -> Range:
        return self.N_range

    @np.errstate(all="ignore")
    def curve(self, r: float, N: Array) -> Array:
        f = self.at(r)
        return np.array([_next(f, n) for n in N.tolist()])

    @np.errstate(all="ignore")
    def orbit(self, r: float, N: float, steps: int) -> Array:
        """N, f(N), f(f(N)), ... It ends early if the population runs away or is undefined."""
        f, path = self.at(r), [N]
        for _ in range(steps):
            if not abs(N := _next(f, N)) < HUGE:
                break
            path.append(N)
        return np.array(path, dtype=float)

    def exponent(self, r: float, path: Array) -> float:
        """The mean of ln |f'(N)| along a path, with each slope found by nudging N."""
        h = 1e-7 * np.maximum(np.abs(path[:-1]), 1e-4 * np.ptp(self.N_range))
        slopes = (self.curve(r, path[:-1] + h) - path[1:]) / h
        logs = np.log(np.clip(np.abs(slopes[np.isfinite(slopes)]), 1e-9, None))
        return float(logs.mean()) if logs.size else math.nan

    def long_run(self, r: float, X0: float) -> tuple[str, float]:
        """What 2,000 generations suggest, in words, and the Lyapunov exponent if there is one."""
        path = self.orbit(r, X0, 2000)
        below = np.flatnonzero(path < 0)
        note = f" (it is negative in generation {below[0]}, which no population can be)" if below.size else ""
        if len(path) <= 2000:
            if math.isnan(self.curve(r, path[-1:])[0]):
                return f"the rule gives no number for generation {len(path)}{note}", math.nan
            return ("it plunges out of sight" if path[-2:].max() < 0 else "it runs away") + note, math.nan
        tail, exponent = path[-256:], self.exponent(r, path[-500:])
        size = np.abs(tail).max()
        gaps = np.array([np.abs(tail[p:] - tail[:-p]).max() for p in range(1, 65)])
        if size < 1e-12 * np.ptp(self.N_range) and abs(tail[-1]) <= abs(tail[0]):
            fate = "it dies out" if exponent < 0.02 else "it lands exactly on an unstable 0, perhaps by rounding"
        elif gaps.min() <= 1e-9 * size:
            period = 1 + int(np.argmax(gaps <= 1e-5 * size))
            fate = f"period {period}" if period > 1 else f"period 1, steady at {tail[-1]:.4g}"
        elif np.ptp(np.sign(np.diff(tail))) < 2:
            fate = f"it has not settled, and is still {'rising' if tail[-1] > tail[0] else 'falling'}"
        elif exponent > 0.02:
            fate = "it looks chaotic"
        else:
            fate = "it has not settled after 2,000 generations"
        return fate + note, exponent

    def describe(self, r: float, X0: float) -> str:
        return f"{f'At {self.name} = {r:g}, in' if self.name else 'In'} the long run: {self.long_run(r, X0)[0]}."

    def survey(self, view: Window, across: float, up: float, rough: bool = False) -> Job[Survey]:
        """Values of r across a magnified view, with the orbit and the Lyapunov exponent of each, or NaN."""
        discard, keep = (int(min(400 * zoom**0.4, 1600)) // (4 if rough else 1) for zoom in (across, up))
        r = np.linspace(view[0], view[1], 50 if rough else 400)

        def steps() -> Generator[None, None, Survey]:
            X, exponents = np.full((keep, len(r)), np.nan), np.full(len(r), np.nan)
            for j, value in enumerate(r.tolist()):
                if len(path := self.orbit(value, self.X0, discard + keep)) > discard + keep:
                    X[:, j], exponents[j] = path[-keep:], self.exponent(value, path[-200:])
                yield
            return r, X, exponents

        return Job(steps)

    def _viable(self) -> float:
        """A small start, or a larger one if that always dies out, as it does below a threshold."""
        values = np.linspace(*self.r_range, 25).tolist()[::-1]
        return next((X0 for X0 in STARTS if any(abs(self.orbit(r, X0, 300)[-1]) > 1e-9 for r in values)), STARTS[0])

    def _reach(self, X0: float) -> Range:
        """A range of N that holds the start, and the orbits that neither run away nor are still on their way."""
        seen = [0.0, 2 * X0]
        for r in [self.r, *np.linspace(*self.r_range, 25).tolist()]:
            path = self.orbit(r, X0, 300)
            if len(path) > 300 and np.abs(path[200:]).max() <= 1.2 * np.abs(path[:200]).max():
                seen += [path.min(), path.max()]
        unit = 10 * _step(np.ptp(seen) or 1)
        low, high = math.floor(1.05 * min(seen) / unit), math.ceil(1.05 * max(seen) / unit)
        return _round(unit * low, unit), _round(unit * high, unit) or 1.0


def _next(f: Curve, N: float) -> float:
    """f(N), or infinity if it overflows, or NaN if it is undefined."""
    try:
        result = f(N)
    except OverflowError:
        return math.inf
    except (ZeroDivisionError, ValueError):  # such as the logarithm of 0
        return 0.0 if N == 0 else math.nan
    if isinstance(result, np.ndarray) and result.ndim == 0:
        result = result.item()
    if isinstance(result, (float, Real)):
        return float(result)
    if isinstance(result, complex):  # such as the root of a negative number
        return math.nan
    advice = "Does every path through it end with `return`?" if result is None else "It must return one number."
    raise ValueError(f"For N = {N:g} your function gave back {result!r:.60}. {advice}")


def _read(model: Any, vary: str | None) -> tuple[str, Callable[[float], Curve], float | None, Range, str]:
    """The parameter's name, the curve for a value of it, its own value, its usual range, and words for the model."""
    if isinstance(model, type) and issubclass(model, Model) and dataclasses.is_dataclass(model):
        model = model(**{field.name: USUAL.get(field.name, 1.0) for field in dataclasses.fields(model)})
    ours = isinstance(model, Model) and dataclasses.is_dataclass(model) and not isinstance(model, OwnModel)
    values = dataclasses.asdict(model) if ours else _parameters(model)
    name = vary or next(iter(values), "")
    if vary and vary not in values:
        raise ValueError(f"This model has no parameter {vary!r} to vary. It has: {', '.join(values) or 'none'}.")
    own = values.pop(name, None)
    if missing := [key for key, value in values.items() if value is inspect.Parameter.empty]:
        raise TypeError(
            f"Only {name} gets a slider, so {' and '.join(missing)} must be fixed. "
            f"Give a value in the `def` line, as in `{missing[0]}=1`."
        )

    def at(r: float) -> Curve:
        if ours:
            return dataclasses.replace(model, **{name: r})._next
        keywords = {name: r} if name else {}
        return lambda N: model(N, **keywords)

    title = type(model).__name__ if ours else getattr(model, "__name__", "<").replace("<lambda>", "<")
    held = ", ".join(f"{key} = {value:g}" for key, value in values.items() if isinstance(value, Real))
    own = float(own) if isinstance(own, Real) else None
    usual = SPANS.get(name, (0.1, 4.0)) if ours else (0.1, 4.0)
    if own and name in ("b", "P", "M"):  # a scale, which may be of any size
        usual = min(own / 2, own * 2), max(own / 2, own * 2)
    return name, at, own, usual, ("your rule" if title == "<" else title) + f" ({held})" * bool(held)


def _parameters(function: Any) -> dict[str, Any]:
    """Those that follow N, each with its default."""
    if not callable(function):
        raise TypeError(f"A model must be a function, {EXAMPLE}, not {function!r}. Give its name with no brackets.")
    found = inspect.signature(function).parameters.values()
    named = {p.name: p.default for p in found if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)}
    names = list(named)
    if names[:2] in ([], ["r", "S"]) or (names[0] not in ("N", "X", "x") and {"N", "X", "x"} & set(names)):
        raise TypeError(f"Your function must take the population first, and then its parameter, {EXAMPLE}.")
    return {name: named[name] for name in names[1:]}


def _range(name: str, span: Any) -> Range | None:
    if span is None:
        return None
    if np.shape(span) != (2,) or not number(name, span[0]) < number(name, span[1]):
        raise ValueError(f"{name} must be two numbers, the smaller first, as in {name}=(0, 4), not {span!r}.")
    return float(span[0]), float(span[1])


def _step(width: float) -> float:
    """A power of ten that cuts `width` into between 100 and 1,000 pieces."""
    return 10.0 ** math.floor(math.log10(width) - 2)


def _round(value: float, width: float) -> float:
    return round(value, -round(math.log10(_step(width))))
