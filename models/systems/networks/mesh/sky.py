"""One sky over many paths: how the normal scores that decide their outages are correlated, cause by cause."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ....numerics import Array, Values
from ....propagation.rain.correlation import Correlation, path_correlation
from ....propagation.rain.path import path_attenuation
from ....stats.copulas import log_correlation
from ....stats.parametric import Distribution, Lognormal

Law = Literal["itu", "cell", "independent"]
RAIN, FOG, OTHER = CAUSES = range(3)
_NODES = 8


@dataclass(frozen=True, eq=False)
class Paths:
    """Ends are east + j·north, in km."""

    starts: Array
    ends: Array
    alphas: Array
    """The exponent of each one's law of loss in rain."""

    def __getitem__(self, chosen: Array) -> "Paths":
        return Paths(self.starts[chosen], self.ends[chosen], self.alphas[chosen])

    @property
    def middles(self) -> Array:
        return np.asarray((self.starts + self.ends) / 2)


def rain_occurrence_correlation(separation_km: Values) -> Array:
    """Of the scores that decide whether it rains at two places (ITU-R P.618, the probability of rain on a path)."""
    return np.asarray(0.59 * np.exp(-separation_km / 31) + 0.41 * np.exp(-separation_km / 800))


def cell_correlation(rate: Distribution, correlation: Correlation, first: Paths, second: Paths) -> Array:
    """Of the scores of the fades on two paths in one rain cell (Lin 1975). The two broadcast against each other."""
    rho = path_correlation(correlation, first.starts, first.ends, second.starts, second.ends, _NODES)
    if not isinstance(rate, Lognormal) or not rate.median:
        return rho
    lengths_km = (np.maximum(np.abs(paths.ends - paths.starts), 1e-3) for paths in (first, second))
    one, two = (
        path_attenuation(rate, correlation, 1.0, paths.alphas, length_km).sigma
        for paths, length_km in zip((first, second), lengths_km, strict=True)
    )
    return log_correlation(rho, one, two)


@dataclass(frozen=True)
class Sky:
    law: Law
    fog_correlation_km: float
    cell: tuple[Distribution, Correlation] | None = None
    """The rain rate's law and its correlation, for the law `cell`."""

    def correlations(self, cause: int, first: Paths, second: Paths) -> Array:
        """With a row for each of the first paths, and a column for each of the second."""
        separation_km = np.abs(first.middles[:, None] - second.middles)
        if self.law == "independent" or cause == OTHER:
            return np.zeros(separation_km.shape)
        if cause == FOG:
            return np.asarray(np.exp(-separation_km / self.fog_correlation_km))
        if self.law == "itu" or self.cell is None:
            return rain_occurrence_correlation(separation_km)
        return cell_correlation(*self.cell, first[np.arange(len(first.starts))[:, None]], second)
