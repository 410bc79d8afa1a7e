"""How far a share of time measured in one record may be from the long-term share."""

from functools import lru_cache

import numpy as np

from ..numerics import Array
from ..stacks import number

FEWEST_WEEKS = 4
_DRAWS = 2000
_SERIES_AT_ONCE = 64


def weekly_interval(
    time: Array, part_h: Array, whole_h: Array, seed: int = 0, confidence: float = 0.8
) -> tuple[float, float] | None:
    """The percentile interval of sum(part) / sum(whole), by resampling whole weeks: a block bootstrap.

    A row has a `datetime64`, the hours that it stands for, and those of them that count, such as the hours down. Weeks
    keep a spell of weather together. It says nothing of what the record never saw, and is None for under four weeks.
    The rows are in time order. Several series of `part_h`, on a first axis, give a column for each end.
    """
    starts = np.flatnonzero(np.diff(week_numbers(time), prepend=-1))
    part, whole = np.add.reduceat(part_h, starts, axis=-1), np.add.reduceat(whole_h, starts)
    part, whole = part[..., whole > 0], whole[whole > 0]
    if len(whole) < FEWEST_WEEKS:
        return None
    times_drawn = _times_drawn(len(whole), seed)
    drawn_h = times_drawn @ whole
    below, fraction = np.divmod((_DRAWS - 1) * np.array([1 - confidence, 1 + confidence]) / 2, 1)
    below = below.astype(int)

    def ends(series: Array) -> Array:
        shares = np.sort(series @ times_drawn.T / drawn_h)  # several times quicker than `np.quantile`
        return np.asarray(shares[..., below] + fraction * (shares[..., below + 1] - shares[..., below]))

    if part.ndim == 1:
        found = ends(part)
    else:
        distinct, position = np.unique(np.ascontiguousarray(part).view(f"V{8 * len(whole)}"), return_inverse=True)
        blocks = np.array_split(distinct.view(float).reshape(-1, len(whole)), len(distinct) // _SERIES_AT_ONCE + 1)
        found = np.concatenate(list(map(ends, blocks)))[position.ravel()]
    return number(found[..., :1]), number(found[..., 1:])


def week_numbers(time: Array) -> Array:
    """Whole weeks since the first time."""
    return np.asarray((time - time[0]) // np.timedelta64(7, "D"))


@lru_cache(maxsize=2)
def _times_drawn(weeks: int, seed: int) -> Array:
    """A row a resample, and a column a week."""
    drawn = np.random.default_rng(seed).integers(weeks, size=(_DRAWS, weeks), dtype=np.int32)
    cells = drawn + weeks * np.arange(_DRAWS)[:, None]
    return np.bincount(cells.ravel(), minlength=drawn.size).reshape(drawn.shape).astype(float)
