"""A continuous distribution of visibility, held as the share of time below each of a few visibilities."""

from dataclasses import dataclass

import numpy as np

from ...numerics import MEAN_MONTH_DAYS, Array, Values, lazy
from ..visibility import VisibilityTable

KNOTS_KM = np.array([0.2, 0.5, 1.0, 2.0, 4.0, 8.0, 20.0])
"""Where the stations' distributions are known."""
FOG = 2
"""The knot at 1 km, which defines fog."""
TAIL_EXPONENT = 2.0
"""Below 200 m the share falls as this power of the visibility. The Dutch records give 2.1 from 200 m to 100 m."""
TABLE_KM = np.concatenate([[0.02], KNOTS_KM, [100.0]])
"""The knots, a point of the tail, and the visibility that is taken never to be exceeded."""
MONTH_SHARE = MEAN_MONTH_DAYS / MEAN_MONTH_DAYS.sum()

_LEAST_RISE = 0.05


def rising(log_odds: Array) -> Array:
    """Log odds at the knots, made to rise strictly by moving them away from the one at 1 km."""
    ramp = _LEAST_RISE * np.arange(len(KNOTS_KM))
    level = log_odds - ramp
    denser = np.minimum.accumulate(level[..., FOG::-1], axis=-1)[..., :0:-1]
    return np.asarray(np.concatenate([denser, np.maximum.accumulate(level[..., FOG:], axis=-1)], axis=-1) + ramp)


def tabulated(below: Array) -> Array:
    """Shares below `TABLE_KM`, from those below the knots along the last axis."""
    tail = below[..., :1] * (TABLE_KM[0] / KNOTS_KM[0]) ** TAIL_EXPONENT
    return np.concatenate([tail, below, np.ones_like(tail)], axis=-1)


def exceeded_km(below: Array, probability: Values) -> Array:
    """The visibility exceeded with a probability, for each distribution of shares below the knots."""
    table, wanted = np.log(tabulated(below)), np.log(np.clip(1 - np.asarray(probability), 1e-300, 1))[..., None]
    upper = np.clip((table < wanted).sum(axis=-1, keepdims=True), 1, len(TABLE_KM) - 1)
    table = np.broadcast_to(table, (*upper.shape[:-1], len(TABLE_KM)))
    start, end = np.take_along_axis(table, upper - 1, -1), np.take_along_axis(table, upper, -1)
    ratio = TABLE_KM[upper] / TABLE_KM[upper - 1]
    return np.asarray((TABLE_KM[upper - 1] * ratio ** ((wanted - start) / (end - start)))[..., 0])


@dataclass(frozen=True, eq=False)
class VisibilityDistribution:
    """Between two knots the share below is a power law."""

    below: Array
    """The share of time below each of `KNOTS_KM`, strictly rising."""

    @lazy
    def table(self) -> VisibilityTable:
        """As the weather resolver takes it."""
        return VisibilityTable(TABLE_KM, tabulated(self.below))

    def share_below(self, visibility_km: Values) -> Array:
        return self.table.exceedance(1 / np.maximum(visibility_km, 1e-100))
