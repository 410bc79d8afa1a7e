"""Everything about the rain at one place that a link's statistics need."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..numerics import Array, Values
from ..propagation.rain.correlation import Correlation
from ..propagation.rain.path import path_attenuation, slant_lengths_km
from ..stats.fitting import fit_gamma, fit_lognormal
from ..stats.parametric import NO_RAIN, Distribution


@dataclass(frozen=True)
class Percentiles:
    """Rain rates, and the share of the year for which each is exceeded."""

    exceedance_pct: tuple[float, ...]
    rate_mm_h: tuple[float, ...]

    def fit(self, family: str) -> Distribution:
        """The "lognormal" or "gamma" law through the wet points; `NO_RAIN` if there are not two of them."""
        return _fit(self, family)

    def wet(self) -> tuple[Array, Array]:
        """The percentages and rain rates that are fitted, from common to rare."""
        percents, rates = np.array(self.exceedance_pct), np.array(self.rate_mm_h)
        order = np.argsort(-percents)
        return percents[order][rates[order] > 0], rates[order][rates[order] > 0]

    def fit_errors_pct(self, family: str) -> tuple[Array, Array]:
        percents, rates = self.wet()
        return percents, 100 * (self.fit(family).level(percents / 100) / rates - 1)


@lru_cache(maxsize=256)
def _fit(points: Percentiles, family: str) -> Distribution:
    if len({rate for rate in points.rate_mm_h if rate > 0}) < 2:
        return NO_RAIN
    fit = fit_gamma if family == "gamma" else fit_lognormal
    return fit(points.rate_mm_h, np.divide(points.exceedance_pct, 100))


@dataclass(frozen=True)
class RainClimate:
    """Hashable, so it can key a cache."""

    distribution: Distribution
    """Of the point rain rate in mm/h."""
    correlation: Correlation
    height_km: float
    rate_001_mm_h: float
    """Exceeded for 0.01 % of the year: what the ITU-R curves take."""
    dynamic_per_s: float = 2e-4
    probability_pct: float | None = None
    """How much of the year it rains, where that is known."""
    percentiles: Percentiles | None = None
    """What the distribution was fitted to, if anything."""
    source: str = "rain law"

    @property
    def dry(self) -> bool:
        """No measurable rain. The laws still work: the median is zero, so every fade and outage is too."""
        return self.distribution == NO_RAIN

    def attenuation(self, k: Values, alpha: Values, wet_km: Values, ground_km: Values | None = None) -> Distribution:
        """The law of a path's attenuation in dB; for a slant path, give both of `slant_lengths_km`."""
        return path_attenuation(self.distribution, self.correlation, k, alpha, wet_km, ground_km)

    def slant_lengths_km(self, elevation_deg: Values, altitude_m: Values = 0.0) -> tuple[Array, Array]:
        """The wet length of a slant path, and its projection on the ground."""
        return slant_lengths_km(self.height_km - altitude_m / 1000, elevation_deg)
