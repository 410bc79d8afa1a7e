"""Rain at two separate Earth stations (ITU-R P.618-14): both must be wet, and then both fades deep.

Unlike the correlation within one rain cell, this holds the weather system that wets sites hundreds of kilometres apart.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import ndtri

from ...numerics import Array, Values
from ...stats.copulas import bivariate_tail
from ...stats.parametric import Lognormal
from .itu import p618_attenuation_db

_FITTED_PCT = np.array([0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5, 10])


def occurrence_correlation(separation_km: Values) -> Array:
    """Of the normal scores that decide whether it rains at each of two sites."""
    return np.asarray(0.7 * np.exp(-separation_km / 60) + 0.3 * np.exp(-((separation_km / 700) ** 2)))


def depth_correlation(separation_km: Values) -> Array:
    """Of the logarithms of the two fades, while it rains at both."""
    return np.asarray(0.94 * np.exp(-separation_km / 30) + 0.06 * np.exp(-((separation_km / 500) ** 2)))


@dataclass(frozen=True)
class StationRain:
    """How often it rains at an Earth station, and the lognormal law of its fade while it does."""

    probability: float
    fade: Lognormal

    @classmethod
    def fitted(cls, probability_pct: float, *path: float) -> Self | None:
        """To the curve of `p618_attenuation_db`, whose arguments after the percentage follow.

        None if the path has no rain fade, or if it rains for 0.02 % of the year or less, which leaves nothing to fit.
        """
        percents = _FITTED_PCT[probability_pct > _FITTED_PCT]
        fades_db = p618_attenuation_db(percents, *path)
        if len(percents) < 2 or not fades_db.min() > 0:
            return None
        sigma, mean = np.polyfit(-ndtri(percents / probability_pct), np.log(fades_db), 1)
        return cls(min(probability_pct / 100, 1 - 1e-12), Lognormal(np.exp(mean), sigma)) if sigma > 0 else None


def p618_joint_outage_pct(
    first: StationRain, second: StationRain, first_margin_db: Values, second_margin_db: Values, separation_km: Values
) -> Array:
    """How much of the year rain exceeds both margins.

    The fitted law is not quite the P.618 curve, so within a few kilometres this can exceed one station's own outage.
    """
    wet = bivariate_tail(-ndtri(first.probability), -ndtri(second.probability), occurrence_correlation(separation_km))
    scores = first.fade.score(first_margin_db), second.fade.score(second_margin_db)
    return np.asarray(100 * wet * bivariate_tail(*scores, depth_correlation(separation_km)))
