"""Liquid water in cloud and fog: how much there is, how often, and what it takes from a radio wave."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from ..numerics import Array, Values

_SCORES = np.linspace(-8, 8, 801)


def radio_loss_db_km_per_g_m3(frequency_ghz: Values, temperature_c: float = 0.0) -> Array:
    """Rayleigh absorption by droplets, from the double-Debye permittivity of water (ITU-R P.840-6 to -8).

    Valid to 200 GHz. It is also the loss in dB of a column holding 1 kg/m². Cloud is taken at 0 °C.
    """
    cold = 300 / (temperature_c + 273.15) - 1
    static = 77.66 + 103.3 * cold
    middle, high = 0.0671 * static, 3.52
    relaxation_ghz = 20.20 - 146 * cold + 316 * cold**2
    ratio = np.asarray(frequency_ghz) / relaxation_ghz
    permittivity = high + (static - middle) / (1 - 1j * ratio) + (middle - high) / (1 - 1j * ratio / 39.8)
    return np.asarray(0.819 * frequency_ghz * permittivity.imag / np.abs(permittivity + 2) ** 2)


def fog_water_g_m3(visibility_km: Values) -> Array:
    """The power law through ITU-R P.840's two fogs: 0.05 g/m³ at 300 m and 0.5 g/m³ at 50 m."""
    return np.asarray(0.05 * (0.3 / visibility_km) ** 1.285)


@dataclass(frozen=True, eq=False)
class Intermittent:
    """A positive quantity, tabulated against a standard normal score; below the first score it is absent."""

    score: Array
    value: Array

    @classmethod
    def lognormal(cls, probability: float, median: float, sigma: float) -> "Intermittent":
        """Present with this probability, and lognormal while it is (ITU-R P.840, P.1853-1).

        A negative sigma gives a quantity that falls as the score rises, as visibility does.
        """
        score = np.minimum(-ndtri(probability * ndtr(-_SCORES)), 40.0)
        return cls(score, median * np.exp(sigma * _SCORES))

    @classmethod
    def from_visibility_table(cls, visibility_km: Array, below: Array) -> "Intermittent":
        """Visibility from the share of time below each value, straight between rows on logarithmic axes.

        The first segment is extended down to 1 m, and the time that the table leaves out has its highest visibility.
        """
        score = np.union1d(_SCORES, -ndtri(below).clip(-8, 8))
        share, shares, logs = np.log(ndtr(-score)), np.log(below), np.log(visibility_km)
        extension = np.minimum(share - shares[0], 0) * (logs[1] - logs[0]) / (shares[1] - shares[0])
        return cls(score, np.maximum(np.exp(np.interp(share, shares, logs) + extension), 1e-3))

    def at(self, score: Array, absent: float = 0.0) -> Array:
        values = np.full(score.shape, absent, dtype=float)
        present = score > self.score[0]
        values[present] = np.exp(np.interp(score[present], self.score, np.log(self.value)))
        return values

    def score_of(self, level: Values) -> Array:
        """The score above which a rising quantity exceeds the level."""
        log_level = np.log(np.maximum(level, 1e-300))
        return np.asarray(np.interp(log_level, np.log(self.value), self.score, right=40.0))

    def exceedance(self, level: Values) -> Array:
        return np.asarray(ndtr(-self.score_of(level)))
