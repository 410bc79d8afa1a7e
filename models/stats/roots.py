"""Root finding: `bracket_onset` where a function takes arrays or may jump, `root` where it is smooth and costly."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..numerics import Array, Values

_STEPS = np.linspace(0.0, 1.0, 65)
_ROUNDING = 2.0**-50


def bracket_onset(holds: Callable[[Array], Array], low: float, high: float) -> tuple[float, float]:
    """The last x at which a condition fails and the first at which it holds, a few parts in 1e10 apart.

    This is bisection on ln x, 64 points at a time, so it copes with jumps. The condition must stay true once
    it is. If it holds from the start the answer is (0, low); if it never does, (high, inf).
    A condition with a column in it gives a row for each search, and the answers are columns too.
    """
    for first_pass in (True, False, False, False, False, False):
        grid = low * (high / low) ** _STEPS
        grid[-1] = high
        true = holds(grid)
        if true.ndim == 2:
            return _bracket_each(holds, grid, true)
        if first_pass and true[0]:
            return 0.0, low
        if first_pass and not true.any():
            return high, np.inf
        index = max(int(true.argmax()), 1)
        low, high = float(grid[index - 1]), float(grid[index])
    return low, high


def _bracket_each(holds: Callable[[Array], Array], grid: Array, true: Array) -> tuple[Any, Any]:
    """The remaining passes of `bracket_onset` in every row at once, over the same points."""
    first, last, at_once, never = grid[0], grid[-1], true[:, :1], ~true.any(axis=1, keepdims=True)
    grid = np.broadcast_to(grid, true.shape)
    for passes_left in range(5, -1, -1):
        index = np.maximum(true.argmax(axis=1, keepdims=True), 1)
        low, high = np.take_along_axis(grid, index - 1, 1), np.take_along_axis(grid, index, 1)
        if passes_left:
            grid = low * np.exp(np.log(high / low) * _STEPS)
            grid[:, -1:] = high
            true = holds(grid)
    return np.select([at_once, never], [0.0, last], low), np.select([at_once, never], [first, np.inf], high)


def root(
    function: Callable[[float], Values], low: float, high: float, tolerance: float, relative: float = _ROUNDING
) -> float:
    """Where a function whose sign differs at the two ends is zero (Brent's method)."""
    from scipy.optimize import brentq  # slow to import

    return float(brentq(function, low, high, xtol=tolerance, rtol=relative))


def bisect_each(holds: Callable[[Array], Array], high: Array, steps: int) -> Array:
    """Many searches at once: the last x from 0 to `high` at which each condition still holds."""
    found, step = np.zeros_like(high), high
    for _ in range(steps):
        step = step / 2
        found = found + step * holds(found + step)
    return found


def secant_each(function: Callable[[Array], Array], start: Array, skip: Array) -> Array:
    """Many zeros at once, to 1e-7, by the secant method. It suits logarithms: steps start at −0.5 and are at most 3."""
    near, far, at_near = start, start - 0.5, function(start)
    for _ in range(30):
        at_far = function(far)
        if (done := skip | (np.abs(at_far) < 1e-7) | (np.abs(at_far - at_near) < 1e-12)).all():
            break
        step = np.where(done, 0, at_far * (near - far) / np.where(done, 1, at_far - at_near))
        near, at_near, far = far, at_far, far + np.clip(step, -3, 3)
    return far


def newton_each(falling: Callable[[Array], tuple[Array, Array]], low: Array, high: Array, tolerance: float) -> Array:
    """Newton's method on many falling functions at once, kept within brackets. `falling` gives values and steps."""
    x = high
    for _ in range(40):
        value, step = falling(x)
        if np.abs(value).max() < tolerance:
            break
        low, high = np.where(value > 0, x, low), np.where(value > 0, high, x)
        x = np.where((x + step >= low) & (x + step <= high), x + step, (low + high) / 2)
    return np.asarray(x)


def least_level(exceedance: Callable[[Array], Array], probability: Values, low: float, high: float) -> Array:
    """For each probability, the least level from `low` to `high` that is exceeded no more often."""

    def search(wanted: float) -> float:
        return min(bracket_onset(lambda level: exceedance(level) <= wanted, low, high)[1], high)

    wanted = np.ravel(probability).tolist()
    found = {one: search(one) for one in set(wanted)}
    return np.reshape([found[one] for one in wanted], np.shape(probability))
