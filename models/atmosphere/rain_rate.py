"""How often a rain rate, or a rain attenuation, is exceeded over the whole year."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincc, gammainccinv, ndtr, ndtri

from ..numerics import Array, Values


@dataclass(frozen=True)
class Lognormal:
    """Suits temperate climates, from about 0.001 % to 1 % of the time."""

    median: float
    sigma: float

    def exceedance(self, level: Values) -> Array:
        with np.errstate(divide="ignore"):
            return np.asarray(ndtr(-np.log(np.maximum(level, 0) / self.median) / self.sigma))

    def level(self, probability: Values) -> Array:
        return np.asarray(self.median * np.exp(-self.sigma * ndtri(probability)))


@dataclass(frozen=True)
class Gamma:
    """Suits tropical climates, from about 0.001 % to 0.3 % of the time."""

    shape: float
    scale: float

    def exceedance(self, level: Values) -> Array:
        return np.asarray(gammaincc(self.shape, np.maximum(level, 0) / self.scale))

    def level(self, probability: Values) -> Array:
        return np.asarray(self.scale * gammainccinv(self.shape, probability))


Distribution = Lognormal | Gamma
