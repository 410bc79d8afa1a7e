"""A fading law on a fine grid, in logarithms so that its tails keep their digits. Throughout, y = ln h."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri_exp

from ...numerics import Array, Values, lazy

_NORMALS = np.linspace(-9.5, 7.0, 1651)


def log_integral_above(y: Array, log_density: Array, decay: float = 0.0) -> Array:
    """ln ∫ exp(−decay·(t − y))·f(t) dt from each y upwards, with ln f straight between points and beyond the last."""
    steps = np.diff(y)
    rises = np.diff(log_density) - decay * steps
    size = np.maximum(np.abs(rises), 1e-12)
    pieces = log_density[:-1] + np.maximum(rises, 0) + np.log(-np.expm1(-size) / size * steps)
    beyond = log_density[-1] - np.log(size[-1] / steps[-1])
    return np.asarray(np.logaddexp.accumulate((np.append(pieces, beyond) - decay * y)[::-1])[::-1] + decay * y)


@dataclass(frozen=True, eq=False)
class FadingTable:
    y: Array
    log_density: Array
    log_cdf: Array

    @classmethod
    def from_density(cls, y: Array, log_density: Array) -> "FadingTable":
        log_cdf = log_integral_above(-y[::-1], log_density[::-1])[::-1]
        return cls(y, log_density - log_cdf[-1], log_cdf - log_cdf[-1])

    def log_cdf_at(self, y: Values) -> Array:
        """Below the table it goes on as a power law."""
        slope = (self.log_cdf[1] - self.log_cdf[0]) / (self.y[1] - self.y[0])
        return np.asarray(np.interp(y, self.y, self.log_cdf) + slope * np.minimum(y - self.y[0], 0))

    def density_at(self, y: Values) -> Array:
        return np.asarray(np.exp(np.interp(y, self.y, self.log_density, left=-np.inf, right=-np.inf)))

    def quantile(self, probability: Values) -> Array:
        return np.asarray(np.interp(np.log(probability), self.log_cdf, self.y))

    def with_jitter(self, exponent: float) -> "FadingTable":
        """The law of h·U^(1/exponent), U being uniform on (0, 1)."""
        pulled_down = log_integral_above(self.y, self.log_density, exponent)
        depths = np.geomspace(55 / exponent, min(self.y[1] - self.y[0], 0.01 / exponent), 800)
        y = np.concatenate([self.y[0] - depths, self.y])
        pulled_down = np.concatenate([pulled_down[0] - exponent * depths, pulled_down])
        log_cdf = np.minimum(np.logaddexp(self.log_cdf_at(y), pulled_down), 0)
        return FadingTable(y, np.log(exponent) + pulled_down, log_cdf)

    @lazy
    def _at_normals(self) -> tuple[Array, Array]:
        log_survival = log_integral_above(self.y, self.log_density)
        lower = self.log_cdf < np.log(0.5)
        normals = np.concatenate([ndtri_exp(self.log_cdf[lower]), -ndtri_exp(np.minimum(log_survival[~lower], -0.5))])
        values = np.interp(_NORMALS, np.maximum.accumulate(normals), self.y)
        return values, np.diff(values, append=values[-1])

    def from_normal(self, z: Array) -> Array:
        """Quantile mapping from a standard normal z."""
        values, rises = self._at_normals
        place = np.clip((z - _NORMALS[0]) / (_NORMALS[1] - _NORMALS[0]), 0, len(_NORMALS) - 1)
        index = place.astype(np.intp)
        return np.asarray(values[index] + (place - index) * rises[index])
