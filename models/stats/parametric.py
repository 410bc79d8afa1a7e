"""How often a rain rate, or a rain attenuation, is exceeded over the whole year.

Parameters may be arrays, one law an element. A median or scale of zero is the law of no rain at all.
A *score* is the standard normal value that is exceeded as often as a level.
"""

from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy.special import gammaincc, gammainccinv, ndtr, ndtri, poch

from ..numerics import Array, Values
from .exceedance import Exceedance


def _relative(level: Values, scale: Values) -> Array:
    """level/scale: zero for a level that is always exceeded, infinite for one that never is."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        ratio = np.divide(np.maximum(level, 0), scale)
    return ratio if np.all(scale) else np.where(np.equal(scale, 0), np.where(np.less(level, 0), 0.0, np.inf), ratio)


class Scored(Exceedance):
    """A rising function of a standard normal score, so that it can be correlated with another or run in time."""

    @abstractmethod
    def score(self, level: Values) -> Array: ...

    @abstractmethod
    def at_score(self, score: Values) -> Array: ...

    def exceedance(self, level: Values) -> Array:
        return np.asarray(ndtr(-self.score(level)))

    def level(self, probability: Values) -> Array:
        return self.at_score(-ndtri(probability))


@dataclass(frozen=True)
class Lognormal(Scored):
    """Suits temperate climates, from about 0.001 % to 1 % of the time."""

    median: Values
    sigma: Values
    valid_pct: ClassVar[tuple[float, float]] = (0.001, 1.0)

    def score(self, level: Values) -> Array:
        with np.errstate(divide="ignore"):
            return np.asarray(np.log(_relative(level, self.median)) / self.sigma)

    def at_score(self, score: Values) -> Array:
        return np.asarray(self.median * np.exp(self.sigma * score))

    def moment(self, order: Values) -> Array:
        return np.asarray(self.median**order * np.exp((order * self.sigma) ** 2 / 2))

    def relative_variance(self, power: Values = 1.0) -> Array:
        """Variance over squared mean of the variable raised to a power."""
        return np.asarray(np.expm1((power * self.sigma) ** 2))

    def scaled(self, factor: Values) -> "Lognormal":
        return Lognormal(self.median * factor, self.sigma)

    @staticmethod
    def matching(mean: Values, relative_variance: Values) -> "Lognormal":
        return Lognormal(mean / np.sqrt(1 + relative_variance), np.sqrt(np.log1p(relative_variance)))


@dataclass(frozen=True)
class Gamma(Scored):
    """Suits tropical climates, from about 0.001 % to 0.3 % of the time."""

    shape: Values
    scale: Values
    valid_pct: ClassVar[tuple[float, float]] = (0.001, 0.3)

    def exceedance(self, level: Values) -> Array:
        return np.asarray(gammaincc(self.shape, _relative(level, self.scale)))

    def level(self, probability: Values) -> Array:
        return np.asarray(self.scale * gammainccinv(self.shape, probability))

    def score(self, level: Values) -> Array:
        return np.asarray(-ndtri(self.exceedance(level)))

    def at_score(self, score: Values) -> Array:
        """Long series are interpolated, to within 0.1 % wherever the level is over a thousandth of the scale."""
        score = np.clip(score, -8, 30)
        if score.size < 4096 or np.ndim(self.shape):
            return self.level(ndtr(-score))
        grid = np.linspace(score.min(), score.max() + 1e-6, 2048)
        table = np.log(np.maximum(gammainccinv(self.shape, ndtr(-grid)), 1e-100))
        return np.asarray(self.scale * np.exp(np.interp(score, grid, table)))

    def moment(self, order: Values) -> Array:
        return np.asarray(self.scale**order * poch(self.shape, order))

    def relative_variance(self, power: Values = 1.0) -> Array:
        """Variance over squared mean of the variable raised to a power."""
        return np.asarray(poch(self.shape, 2 * power) / poch(self.shape, power) ** 2 - 1)

    def scaled(self, factor: Values) -> "Gamma":
        return Gamma(self.shape, self.scale * factor)

    @staticmethod
    def matching(mean: Values, relative_variance: Values) -> "Gamma":
        return Gamma(1 / relative_variance, mean * relative_variance)


Distribution = Lognormal | Gamma


@dataclass(frozen=True)
class PowerLaw(Scored):
    """factor·X^exponent: the attenuation of a path in uniform rain, if X is the rain rate."""

    base: Distribution
    factor: Values
    exponent: float

    def score(self, level: Values) -> Array:
        return self.base.score(_relative(level, self.factor) ** (1 / self.exponent))

    def at_score(self, score: Values) -> Array:
        return np.asarray(self.factor * self.base.at_score(score) ** self.exponent)


NO_RAIN = Lognormal(0.0, 1.0)
