"""Statistics of an evenly sampled record of rain rate or of attenuation."""

from dataclasses import dataclass

import numpy as np

from ...numerics import Array
from ...stats.fitting import fit_lognormal
from ...stats.time_series import estimate_dynamic_per_s

_PERCENTS = (1.0, 0.5, 0.3, 0.1, 0.05, 0.03, 0.01, 0.003, 0.001)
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


def record_statistics(values: Array, step_s: float) -> RecordStatistics:
    """Percentiles from 1 % down, and the dynamic parameter while the level is above the first; nan is a gap."""
    valid = values[np.isfinite(values)]
    percents = np.array([percent for percent in _PERCENTS if len(valid) * percent / 100 >= _FEWEST_ABOVE])
    levels = np.percentile(valid, 100 - percents) if len(percents) else percents
    levels = np.array([float(f"{level:.4g}") for level in levels])
    percents, levels = percents[levels > 0], levels[levels > 0]
    dynamic = None
    if len(set(levels)) > 1:
        dynamic = estimate_dynamic_per_s(values, step_s, fit_lognormal(levels, percents / 100), levels[0])
    return RecordStatistics(tuple(percents.tolist()), tuple(levels.tolist()), dynamic)
