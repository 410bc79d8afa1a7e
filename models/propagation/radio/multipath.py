"""Flat fading in clear air on a line-of-sight path, by ITU-R P.530-17 and P.530-18.

Each edition has its own geoclimatic factor and maps, which must never go into the other's formula. The occurrence
factor p0 is in per cent, as in the recommendation. Antennas are given by their altitudes above sea level.
"""

from dataclasses import dataclass

import numpy as np

from ...numerics import Array, Values, lazy
from ...stats.exceedance import Exceedance

SHORTEST_KM = 5.0
"""Up to this length multipath is left out."""
GREATEST_OCCURRENCE_PCT = 2000.0
"""Beyond it the curve for shallow fades does not hold."""
_WHOLE_MONTH_DB = 10.8
"""A year holds at least a twelfth of its worst month."""


def valid_frequencies_ghz(length_km: float) -> tuple[float, float]:
    return 15 / length_km, 45.0


def inclination_mrad(length_km: Values, antenna_a_m: Values, antenna_b_m: Values) -> Array:
    return np.asarray(np.abs(antenna_b_m - antenna_a_m) / length_km)


def p530_17_occurrence_pct(
    length_km: Values, frequency_ghz: Values, antenna_a_m: Values, antenna_b_m: Values, dn1: Values, roughness_m: Values
) -> Array:
    """From the refractivity gradient of the lowest 65 m not exceeded for 1 % of the year, and the area's roughness."""
    inclination, lower_m = inclination_mrad(length_km, antenna_a_m, antenna_b_m), np.minimum(antenna_a_m, antenna_b_m)
    geoclimatic = 10 ** (-4.4 - 0.0027 * dn1) * (10 + roughness_m) ** -0.46
    path = length_km**3.4 * (1 + inclination) ** -1.03 * frequency_ghz**0.8 * 10 ** (-0.00076 * lower_m)
    return np.where(np.greater(length_km, SHORTEST_KM), geoclimatic * path, 0.0)


def p530_18_occurrence_pct(
    length_km: Values,
    frequency_ghz: Values,
    antenna_a_m: Values,
    antenna_b_m: Values,
    mean_ground_m: Values,
    log10_k: Values,
    dn75: Values,
) -> Array:
    """From the values of the recommendation's maps LogK and dN75."""
    inclination, lower_m = inclination_mrad(length_km, antenna_a_m, antenna_b_m), np.minimum(antenna_a_m, antenna_b_m)
    clearance_m = (antenna_a_m + antenna_b_m) / 2 - length_km**2 / 102 - mean_ground_m
    nearness = np.exp(np.minimum(-clearance_m / (2.5 * np.sqrt(length_km)), 100))
    subrefraction = np.minimum((dn75 / 50) ** 1.8 * nearness, dn75 * length_km**1.5 * np.sqrt(frequency_ghz) / 24730)
    exponent = log10_k - 0.376 * np.tanh((clearance_m - 147) / 125) - 0.334 * inclination**0.39 - 0.00027 * lower_m
    exponent = np.minimum(exponent + 17.85 * subrefraction, 100)
    occurrence = length_km**3.51 * (frequency_ghz**2 + 13) ** 0.447 * 10**exponent
    return np.where(np.greater(length_km, SHORTEST_KM), occurrence, 0.0)


def year_conversion_db(latitude_deg: Values, length_km: Values, path_inclination_mrad: Values) -> Array:
    """ΔG: how much rarer a deep fade is in the year than in the worst month. At most 10.8 dB."""
    season = np.sign(45 - np.abs(latitude_deg)) * np.abs(np.cos(np.radians(2 * latitude_deg))) ** 0.7
    path_db = 1.7 * np.log10(1 + path_inclination_mrad) - 2.7 * np.log10(length_km)
    return np.asarray(np.minimum(10.5 - 5.6 * np.log10(1.1 + season) + path_db, _WHOLE_MONTH_DB))


def _shape(depth_db: Values) -> tuple[Array, Array]:
    amplitude = 10 ** (-np.asarray(depth_db) / 20)
    return (1 + 0.3 * amplitude) * 10 ** (-0.016 * depth_db), 4.3 * (amplitude + depth_db / 800)


@dataclass(frozen=True, eq=False)
class MultipathFading(Exceedance):
    """The depth of fade in dB: Rayleigh's ten decibels a decade when deep, and P.530's interpolation when shallow."""

    occurrence_pct: float
    conversion_db: float = 0.0
    """0 for the worst month, `year_conversion_db` for the year."""

    @lazy
    def transition_db(self) -> float:
        """The depth at which the two meet."""
        return max(25 + 1.2 * float(np.log10(max(self.occurrence_pct, 1e-300))), 1.0)

    def _deep(self, depth_db: Values) -> Array:
        return np.asarray(
            np.minimum(self.occurrence_pct / 100 * 10 ** (-(depth_db + self.conversion_db) / 10), 0.999999)
        )

    def _shallow(self, depth_db: Array) -> Array:
        at_transition = float(self._deep(self.transition_db))
        scale, offset = _shape(self.transition_db)
        q_t = (-20 * np.log10(-np.log1p(-at_transition)) / self.transition_db - 2) / scale - offset
        scale, offset = _shape(depth_db)
        return np.asarray(-np.expm1(-(10 ** (-(2 + scale * (q_t + offset)) * depth_db / 20))))

    @lazy
    def _falling(self) -> tuple[Array, Array]:
        """The shallow curve as a table, raised wherever a deeper fade would be more frequent."""
        depth_db = np.linspace(0, self.transition_db, 2001)
        return depth_db, np.maximum.accumulate(self._shallow(depth_db)[::-1])[::-1]

    def exceedance(self, level: Values) -> Array:
        if not self.occurrence_pct:
            return np.where(np.less(level, 0), 1.0, 0.0)
        depth_db = np.maximum(level, 0)
        if self.occurrence_pct > GREATEST_OCCURRENCE_PCT:
            shallow = np.interp(depth_db, *self._falling)
        else:
            shallow = self._shallow(np.minimum(depth_db, self.transition_db))
        return np.where(np.less(level, 0), 1.0, np.where(depth_db < self.transition_db, shallow, self._deep(depth_db)))

    def level(self, probability: Values) -> Array:
        if not self.occurrence_pct:
            return np.zeros(np.shape(probability))
        with np.errstate(divide="ignore"):
            rarity = -np.log10(probability)
        deep_db = 10 * (np.log10(self.occurrence_pct / 100) + rarity) - self.conversion_db
        depth_db, exceeded = self._falling
        shallow_db = np.where(np.less(probability, exceeded[0]), np.interp(rarity, -np.log10(exceeded), depth_db), 0)
        return np.where(np.less(probability, exceeded[-1]), deep_db, shallow_db)
