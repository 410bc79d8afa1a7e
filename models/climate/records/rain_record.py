"""Statistics of an evenly sampled record of rain rate or of attenuation."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ...numerics import Array
from ...stats.fitting import fit_lognormal
from ...stats.time_series import estimate_dynamic_per_s

_PERCENTS = (1.0, 0.5, 0.3, 0.1, 0.05, 0.03, 0.01, 0.003, 0.001)
_OPTICAL_PERCENTS = np.outer(10.0 ** -np.arange(6), [50, 40, 30, 20, 15, 10, 8, 6]).ravel().round(10)
_FEWEST_ABOVE = 5


def one_minute_rate_mm_h(hourly_mm_h: Array) -> Array:
    """The one-minute rain rate that is exceeded as often as an hourly mean.

    The power law of ITU-R P.837-5, with the global 60-minute coefficients of Emiliani, Luini and Capsoni (2009).
    """
    return np.asarray(0.509 * hourly_mm_h**1.394)


@dataclass(frozen=True)
class RecordStatistics:
    exceedance_pct: tuple[float, ...]
    """Those that the record is long enough for, and at which it is above zero."""
    levels: tuple[float, ...]
    dynamic_per_s: float | None
    floor_db: float | None = None
    """The fade at which a receiver ran out of range, if it is seen to."""


def record_statistics(values: Array, step_s: float) -> RecordStatistics:
    """Percentiles from 1 % down, and the dynamic parameter while the level is above the first; nan is a gap."""
    valid = values[np.isfinite(values)]
    percents, levels = _percentiles(valid, _PERCENTS)
    percents, levels = percents[levels > 0], levels[levels > 0]
    dynamic = None
    if len(set(levels)) > 1:
        dynamic = estimate_dynamic_per_s(values, step_s, fit_lognormal(levels, percents / 100), levels[0])
    return RecordStatistics(tuple(percents.tolist()), tuple(levels.tolist()), dynamic)


def optical_statistics(fades_db: Array) -> RecordStatistics:
    """Percentiles from 50 % down, close enough to interpolate between, since fog follows no one law.

    Fog takes more than any receiver can measure, so the last point is the time spent at the end of its range.
    """
    valid = fades_db[np.isfinite(fades_db)]
    percents, levels = _percentiles(valid, _OPTICAL_PERCENTS.tolist())
    if (floor_db := _floor_db(valid)) is not None:
        at_floor_pct = float(f"{100 * np.mean(valid >= floor_db):.4g}")
        floor_db = float(f"{floor_db:.4g}")
        inside = (levels < floor_db) & (percents > at_floor_pct)
        percents, levels = np.append(percents[inside], min(at_floor_pct, 50)), np.append(levels[inside], floor_db)
    kept = levels >= 0.01
    return RecordStatistics(tuple(percents[kept].tolist()), tuple(levels[kept].tolist()), None, floor_db)


def _percentiles(valid: Array, wanted: Iterable[float]) -> tuple[Array, Array]:
    percents = np.array([percent for percent in wanted if len(valid) * percent / 100 >= _FEWEST_ABOVE])
    levels = np.percentile(valid, 100 - percents) if len(percents) else percents
    return percents, np.array([float(f"{level:.4g}") for level in levels])


def _floor_db(fades_db: Array) -> float | None:
    """Fades thin out with depth. At a floor, the deepest 1.5 dB holds far more than the 3 dB before it."""
    deep = np.sort(fades_db[fades_db >= 5.5])
    if len(deep) < 2 * _FEWEST_ABOVE or (top_db := deep[-_FEWEST_ABOVE]) < 10:
        return None
    before, piled = np.searchsorted(deep, [top_db - 4.5, top_db - 1.5])
    return float(deep[piled]) if len(deep) - piled > 2 * max(piled - before, _FEWEST_ABOVE) else None
