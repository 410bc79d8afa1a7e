"""How far a share of time measured in one record may be from the long-term share."""

from functools import lru_cache

import numpy as np

from ..numerics import Array

FEWEST_WEEKS = 4
_DRAWS = 2000


def weekly_interval(
    time: Array, part_h: Array, whole_h: Array, seed: int = 0, confidence: float = 0.8
) -> tuple[float, float] | None:
    """The percentile interval of sum(part) / sum(whole), by resampling whole weeks: a block bootstrap.

    A row has a `datetime64`, the hours that it stands for, and those of them that count, such as the hours down. Weeks
    keep a spell of weather together. It says nothing of what the record never saw, and is None for under four weeks.
    """
    week = (time - time.min()) // np.timedelta64(7, "D")
    part, whole = np.bincount(week, part_h), np.bincount(week, whole_h)
    part, whole = part[whole > 0], whole[whole > 0]
    if len(whole) < FEWEST_WEEKS:
        return None
    times_drawn = _times_drawn(len(whole), seed)
    shares = (times_drawn @ part) / (times_drawn @ whole)
    low, high = np.quantile(shares, [(1 - confidence) / 2, (1 + confidence) / 2]).tolist()
    return low, high


@lru_cache(maxsize=2)
def _times_drawn(weeks: int, seed: int) -> Array:
    """A row a resample, and a column a week."""
    drawn = np.random.default_rng(seed).integers(weeks, size=(_DRAWS, weeks), dtype=np.int32)
    cells = drawn + weeks * np.arange(_DRAWS)[:, None]
    return np.bincount(cells.ravel(), minlength=drawn.size).reshape(drawn.shape).astype(float)
