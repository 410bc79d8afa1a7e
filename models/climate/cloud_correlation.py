"""The spatial correlation of cloud against distance, and its fit to a record.

A site is cloudy when a latent normal variable falls below a threshold. The law gives the correlation of those
variables, which is larger than that of the cloudy-or-clear masks themselves.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from ..numerics import Array, Values
from ..stats.copulas import bivariate_tail
from ..stats.roots import bisect_each

LONG_LIMITS_KM = (10.0, 10_000.0)


@dataclass(frozen=True)
class CorrelationLaw:
    """Two exponentials: single clouds, and weather systems. The defaults are those of Charilaou (2018)."""

    short_weight: float = 0.35
    short_km: float = 7.8
    long_km: float = 225.3

    def at(self, distance_km: Values) -> Array:
        short, long = np.exp(-distance_km / self.short_km), np.exp(-distance_km / self.long_km)
        return np.asarray(self.short_weight * short + (1 - self.short_weight) * long)


def both_cloudy(first: Values, second: Values, correlation: Values) -> Array:
    """The chance that two sites are cloudy at once, given the chance of each: the bivariate normal integral."""
    one, other = (-ndtri(np.clip(chance, 1e-9, 1 - 1e-9)) for chance in (first, second))
    return bivariate_tail(one, other, correlation)


def mask_correlation(first: Values, second: Values, both: Values) -> Array:
    """Pearson's correlation of two cloud masks, from their shares of cloud; 0 if either never changes."""
    spread = np.sqrt(first * (1 - first) * second * (1 - second))
    return np.where(spread > 0, (both - first * second) / np.maximum(spread, 1e-300), 0.0)


def tetrachoric_correlation(first: Array, second: Array, both: Array) -> Array:
    """The correlation at which `both_cloudy` gives the observed share (Pearson 1900)."""
    above_minus_one = bisect_each(lambda x: both_cloudy(first, second, x - 1) < both, np.full(np.shape(both), 2.0), 24)
    return np.asarray(above_minus_one - 1 + 0.5**24)


@dataclass(frozen=True)
class LawFit:
    law: CorrelationLaw
    distance_km: Array
    correlation: Array
    """Tetrachoric, for each pair of sites that was used."""

    @property
    def rms_error(self) -> float:
        return float(np.sqrt(np.mean((self.law.at(self.distance_km) - self.correlation) ** 2)))


def fit_law(together: Array, distance_km: Array, short_km: float) -> LawFit | None:
    """Least squares over the pairs of sites, given the share of the time that each two are cloudy together.

    The short distance stays as given, since stations are seldom close enough to show it. Sites whose sky never
    changes say nothing about correlation; None if that leaves no pair.
    """
    from scipy.optimize import least_squares

    cloudy = np.diag(together)
    varies = (cloudy > 0) & (cloudy < 1)
    first, second = np.nonzero(np.triu(np.outer(varies, varies), 1))
    if not len(first):
        return None
    apart_km, observed = distance_km[first, second], together[first, second]
    correlation = tetrachoric_correlation(cloudy[first], cloudy[second], observed)

    def law_of(guess: Array) -> CorrelationLaw:
        return CorrelationLaw(float(guess[0]), short_km, float(np.clip(np.exp(guess[1]), *LONG_LIMITS_KM)))

    start = [CorrelationLaw.short_weight, np.log(np.clip(np.median(apart_km), 50, 5000))]
    bounds = np.transpose([(0, 1), np.log(LONG_LIMITS_KM)])
    best = least_squares(lambda guess: law_of(guess).at(apart_km) - correlation, start, bounds=bounds)
    return LawFit(law_of(best.x), apart_km, correlation)
