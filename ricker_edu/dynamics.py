"""What a model does in the long run: equilibria, cycles and chaos."""

import math
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._validate import Array, number, positives, whole
from .models import LARGEST_R, UNDERFLOW, Model, Ricker, as_model

__all__ = ["Attractor", "attractor", "doubling_points", "iterate", "lyapunov", "stability", "sweep"]

ModelLike = Model | Callable[[float], float]
LONGEST_PERIOD = 512
NEUTRAL = 1e-9  # a slope this close to 1 in size is taken to be exactly that


@dataclass(frozen=True)
class Attractor:
    """Where a population ends up."""

    period: int | None  # None if it never repeats
    points: Array  # the cycle in the order visited, from its smallest value; or a sample of the wandering
    multiplier: float | None  # the product of the slopes around the cycle
    lyapunov: float  # the long-run mean of ln |f'(N)|

    def __str__(self) -> str:
        if self.period is None:
            return "chaos" if self.lyapunov > 0 else f"no cycle of period up to {LONGEST_PERIOD}"
        return "equilibrium (period 1)" if self.period == 1 else f"period {self.period}"


def iterate(model: ModelLike, N: Any, n: int) -> Any:
    """f(f(...f(N))), with f applied n times."""
    f = as_model(model)
    for _ in range(whole("n", n)):
        before, N = N, f(N)
        lost = np.extract(np.equal(N, 0), before)
        if lost.any() and f._underflow([lost.max(), 0]):
            warnings.warn(UNDERFLOW, RuntimeWarning, stacklevel=2)
    return N


def stability(model: ModelLike, N: float | None = None) -> str:
    """How a population behaves near the equilibrium N (by default the positive one), judged by the slope there."""
    f = as_model(model)
    N = f.equilibrium if N is None else number("N", N)
    if not math.isclose(f(N), N, rel_tol=1e-12):
        with np.errstate(all="ignore"):
            exact = _newton_cycle(f, N, 1, abs(N))
        if exact is None or not math.isclose(exact[0], N, rel_tol=0.02):  # allow for a value that has been rounded
            raise ValueError(f"N = {N:g} is not an equilibrium: f(N) is {f(N):g}, so the population does not stay.")
        N = exact[0]
    slope = f.derivative(N)
    if math.isnan(slope):
        raise ValueError(f"The curve has no slope at N = {N:g}, so we cannot judge by it.")
    manner = "oscillating" if slope < -NEUTRAL else "monotone"
    if abs(abs(slope) - 1) <= NEUTRAL:
        return f"borderline, {manner}"
    return f"{'stable' if abs(slope) < 1 else 'unstable'}, {manner}"


def attractor(model: ModelLike, N0: float | None = None) -> Attractor:
    """The cycle that a population starting from N0 settles on, or a sample of its path if there is none.

    Near a doubling a simulation settles too slowly to be trusted. So it only suggests periods p. Newton's method
    then solves f^p(N) = N, and the multiplier decides whether that cycle is stable.
    """
    f = as_model(model)
    start = 0.9 * f.equilibrium if N0 is None else number("N0", N0, least=0)
    for steps in (4_000, 60_000):
        path = _path(f, start, steps)
        with np.errstate(all="ignore"):
            points = _settled_cycle(f, path)
        if points is not None:
            m = _multiplier(f, points)
            exponent = math.log(abs(m)) / len(points) if m else -math.inf
            return Attractor(len(points), np.roll(points, -int(np.argmin(points))), m, exponent)
    if abs(np.sum(np.sign(np.diff(path[-1001:])))) == 1000:  # every step goes the same way
        raise ValueError(
            f"The population has not settled: after {steps:,} generations it is drifting past {path[-1]:.3g}."
        )
    with np.errstate(divide="ignore"):
        exponent = float(np.mean(np.log(np.abs(f.derivative(path[1000:])))))
    return Attractor(None, path[-1000:], None, exponent)


def _path(f: Model, start: float, steps: int) -> Array:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        path = f.simulate(start, steps)
    if f._underflow(path):
        raise ValueError(f"The long run cannot be computed. {UNDERFLOW}")
    return path


def _multiplier(f: Model, points: Array) -> float:
    return float(np.prod(f.derivative(points)))


def _newton_cycle(f: Model, N: float, period: int, scale: float) -> Array | None:
    """The cycle found by Newton's method on f^period(N) - N, if it converges."""
    points = np.empty(period + 1)
    for _ in range(60):
        points[0] = N
        for t in range(period):
            points[t + 1] = f._next(points[t])
        miss, slope = points[-1] - N, _multiplier(f, points[:-1]) - 1
        if abs(miss) <= 1e-15 * period * scale:
            return points[:-1]
        if not slope or not np.isfinite(miss / slope):
            return None
        N = max(N - miss / slope, 0.0)
    return points[:-1] if abs(miss) <= 1e-12 * scale else None


def _settled_cycle(f: Model, path: Array) -> Array | None:
    tail = path[-2 * LONGEST_PERIOD :]
    scale = float(np.max(np.abs(tail)))
    if scale <= 1e-200 * path[0]:
        return np.zeros(1)
    best_gap = math.inf
    for period in range(1, LONGEST_PERIOD + 1):
        gap = float(np.max(np.abs(tail[period:] - tail[:-period])))
        if gap >= 0.9 * best_gap:  # only a period that fits better than every shorter one is worth solving for
            continue
        best_gap = gap
        points = _newton_cycle(f, tail[-1], period, scale) if gap < 0.3 * scale else None
        if points is None:
            continue
        m = _multiplier(f, points)
        if abs(m) <= 1 + NEUTRAL and _approaches(tail, points[0], scale) or gap == 0:
            return _shortest(points, scale)
        if -1.01 < m < -1 and (doubled := _just_doubled(f, points, scale)) is not None:
            return doubled
    return None


def _approaches(tail: Array, N: float, scale: float) -> bool:
    distance = np.abs(tail - N)
    return bool(distance[-1] < 0.1 * scale or np.all(np.diff(distance) < 0))


def _shortest(points: Array, scale: float) -> Array:
    """A solution of f^p(N) = N may be a shorter cycle gone round several times."""
    for period in range(1, len(points)):
        if len(points) % period == 0 and np.allclose(points, np.roll(points, period), rtol=0, atol=1e-9 * scale):
            return points[:period]
    return points


def _just_doubled(f: Model, parent: Array, scale: float) -> Array | None:
    """The stable cycle born beside one that has only just lost its stability, which a path may take ages to leave."""
    for offset in scale * np.geomspace(1e-1, 1e-6, 11):
        points = _newton_cycle(f, parent[0] + offset, 2 * len(parent), scale)
        if points is not None and abs(_multiplier(f, points)) <= 1 + NEUTRAL:
            return _shortest(points, scale)
    return None


def doubling_points(n: int) -> Array:
    """The first n values of r at which the Ricker map's stable cycle doubles: where its multiplier reaches -1."""
    from scipy.optimize import brentq

    def excess(r: float, period: int) -> float:
        f = Ricker(r)
        points = _newton_cycle(f, f.simulate(1 / r, 20 * period)[-1], period, 1.0)
        if points is None:
            raise ArithmeticError(f"No cycle of period {period} was found at r = {r}.")
        return _multiplier(f, points) + 1

    found: list[float] = []
    for k in range(whole("n", n, least=1, most=10)):
        if k < 2:
            low, high = [(1.5, 2.2), (2.2, 2.55)][k]
        else:  # each gap is between a sixth and a little over a quarter of the one before
            gap = found[-1] - found[-2]
            low, high = found[-1] + gap / 6, found[-1] + gap / 3.9
        found.append(round(brentq(excess, low, high, args=(2**k,), xtol=1e-14), 12))
    return np.array(found)


def _orbits(r: Array, discard: int, keep: int) -> Iterator[Array]:
    if r.size and r.max() > LARGEST_R:
        raise ValueError(f"r = {r.max():g} is too large: beyond {LARGEST_R}, e^r overflows a computer's numbers.")
    X = np.minimum(1 / r, 1)  # the top of the hump is drawn to a stable cycle whenever there is one
    one, growth = np.ones_like(r), np.empty_like(r)
    for t in range(-whole("discard", discard), whole("keep", keep, least=1)):
        np.subtract(one, X, growth)  # X becomes X e^(r (1 - X)), with no new array, which is quicker
        growth *= r
        X *= np.exp(growth, growth)
        if t >= 0:
            yield X
    if np.any(X == 0):
        warnings.warn(f"From r = {r[X == 0].min():g}: {UNDERFLOW}", RuntimeWarning, stacklevel=3)


def sweep(r_values: Any, discard: int = 500, keep: int = 1000) -> Array:
    """Run X -> X exp(r (1 - X)) for every r at once. Column j holds `keep` values for r_values[j], once settled."""
    r = positives("r_values", r_values)
    kept = np.empty((whole("keep", keep, least=1), r.size))
    with np.errstate(under="ignore", over="ignore"):
        for t, X in enumerate(_orbits(r, discard, keep)):
            kept[t] = X
    return kept


def lyapunov(r_values: Any, discard: int = 500, keep: int = 30_000) -> Array:
    """The Ricker map's Lyapunov exponent for each r: the mean of ln |F'(X)| = ln |1 - r X| + r (1 - X) along a path.

    In chaos it is an average over a sample. Its default error is about 0.002, and more at the edge of a window.
    """
    r = positives("r_values", r_values)
    total = np.zeros_like(r)
    with np.errstate(all="ignore"):
        for X in _orbits(r, discard, keep):
            total += np.log(np.abs(1 - r * X)) + r * (1 - X)
    return np.where(X == 0, np.nan, total / keep)
