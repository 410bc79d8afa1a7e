"""Laws of the fade h of an optical path: lognormal, Gamma-Gamma, and either with beam jitter.

Turbulence leaves the mean of h at 1. The laws take and give y = ln h, so that no fade is too deep to represent.
Andrews and Phillips 2005; crossing rates from Vetelino, Young and Andrews 2007; jitter from Farid and Hranilovic 2007.
"""

import math
from abc import abstractmethod
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.random import Generator
from scipy.special import digamma, gammainc, gammaln, ndtr, polygamma

from ...numerics import DB_PER_E_FOLD, Array, Values
from ...stats.exceedance import Exceedance
from .fading_table import FadingTable

_TABLE_POINTS = 4000
_STENCIL = 10


class Fading(Exceedance):
    """Its level is the fade depth in dB. Exponential tilting by τ weights it by h^(−τ), making deep fades common."""

    @property
    @abstractmethod
    def deviation(self) -> float:
        """The standard deviation of y from turbulence alone."""

    @property
    @abstractmethod
    def tail_exponent(self) -> float:
        """Deep fades have a probability proportional to this power of h. A tilt must stay below it."""

    @abstractmethod
    def tabulate(self) -> FadingTable: ...

    @abstractmethod
    def cumulant(self, tilt: Array) -> tuple[Array, Array]:
        """ln E[h^(−τ)], and its derivative in τ."""

    @abstractmethod
    def draw(self, random: Generator, tilt: Array) -> Array:
        """One y for each tilt; zeros give the law itself."""

    @property
    def table(self) -> FadingTable:
        return _table(self)

    @property
    def support(self) -> tuple[float, float]:
        """The range of y that holds all but a negligible share of the time."""
        return float(self.table.quantile(1e-23)), float(self.table.y[-1])

    def exceedance(self, level: Values) -> Array:
        return self.cdf(-level / DB_PER_E_FOLD)

    def level(self, probability: Values) -> Array:
        return np.asarray(-DB_PER_E_FOLD * self.table.quantile(probability))

    def cdf(self, y: Values) -> Array:
        return np.asarray(np.exp(self.table.log_cdf_at(y)))

    def density(self, y: Values) -> Array:
        return self.table.density_at(y)

    def from_normal(self, z: Array) -> Array:
        """Quantile mapping from standard normal values to values of y."""
        return self.table.from_normal(z)


@lru_cache(maxsize=128)
def _table(law: Fading) -> FadingTable:
    return law.tabulate()


@dataclass(frozen=True)
class Lognormal(Fading):
    """For weak turbulence: a plane-wave Rytov variance below 1."""

    log_variance: float

    @property
    def deviation(self) -> float:
        return math.sqrt(self.log_variance)

    @property
    def tail_exponent(self) -> float:
        return math.inf

    @property
    def support(self) -> tuple[float, float]:
        return -self.log_variance / 2 - 10 * self.deviation, -self.log_variance / 2 + 8 * self.deviation

    def _standard(self, y: Values) -> Array:
        return np.asarray((y + self.log_variance / 2) / self.deviation)

    def cdf(self, y: Values) -> Array:
        return np.asarray(ndtr(self._standard(y)))

    def density(self, y: Values) -> Array:
        return np.asarray(self.crossings(y) / (math.sqrt(2 * math.pi) * self.deviation))

    def crossings(self, y: Values) -> Array:
        """The level-crossing rate at y, for each hertz of quasi-frequency (Rice's formula)."""
        return np.asarray(np.exp(-(self._standard(y) ** 2) / 2))

    def from_normal(self, z: Array) -> Array:
        return self.deviation * z - self.log_variance / 2

    def tabulate(self) -> FadingTable:
        z = np.linspace(-12, 8, _TABLE_POINTS)
        return FadingTable.from_density(self.from_normal(z), -(z**2) / 2)

    def cumulant(self, tilt: Array) -> tuple[Array, Array]:
        return self.log_variance * tilt * (tilt + 1) / 2, self.log_variance * (tilt + 0.5)

    def draw(self, random: Generator, tilt: Array) -> Array:
        return np.asarray(self.from_normal(random.standard_normal(tilt.shape)) - self.log_variance * tilt)


@dataclass(frozen=True)
class GammaGamma(Fading):
    """The product of two unit-mean gamma variables, for any strength of turbulence.

    Its functions average over the factor of larger shape by the trapezoid rule in its logarithm, which converges
    geometrically. The usual series has poles where α − β is whole, and the Bessel form overflows.
    `cdf` reads a table good to about 1e-5; `exact_cdf` is good to 1e-9 or better down to 1e-18.
    """

    alpha: float
    beta: float

    @property
    def deviation(self) -> float:
        return _log_deviation(self.alpha, self.beta)

    @property
    def tail_exponent(self) -> float:
        return min(self.alpha, self.beta)

    @property
    def scintillation_index(self) -> float:
        return 1 / self.alpha + 1 / self.beta + 1 / (self.alpha * self.beta)

    def _nodes(self, finer: int = 1) -> tuple[Array, Array]:
        shape = max(self.alpha, self.beta)
        low, high = _log_gamma_range(shape, 69.0, 69.0)
        nodes = low + self._step / finer * np.arange(math.ceil((high - low) * finer / self._step))
        weights = np.exp(shape * (nodes - np.expm1(nodes)))
        return nodes, weights / weights.sum()

    @property
    def _step(self) -> float:
        return min(0.25, 0.5 / math.sqrt(max(self.alpha, self.beta)))

    def _other_factor(self, y: Values, nodes: Values) -> Array:
        return np.asarray(np.clip(np.subtract.outer(y, nodes), -600, 600))

    def _other_cdf(self, y: Values, nodes: Values) -> Array:
        shape = self.tail_exponent
        return np.asarray(gammainc(shape, shape * np.exp(self._other_factor(y, nodes))))

    def exact_cdf(self, y: Values) -> Array:
        """On a lattice with the nodes' own step the average is one convolution, so many values are read off that."""
        y, step = np.asarray(y), self._step / 4
        if y.size > 50 and np.ptp(y) < 20 * step * y.size:
            nodes, weights = self._nodes(finer=4)
            start = y.min() - _STENCIL * step
            points = start + step * np.arange(1 - len(nodes), np.ptp(y) / step + 2 * _STENCIL)
            lattice = np.convolve(self._other_cdf(points, nodes[0]), weights, mode="valid")
            if lattice[0] > 1e-250:
                return np.asarray(np.exp(_interpolate(np.log(lattice), (y - start) / step)).clip(max=1))
        nodes, weights = self._nodes()
        return np.asarray((self._other_cdf(y, nodes) @ weights).clip(max=1))

    def crossings(self, y: Values) -> Array:
        """The level-crossing rate at y, for each hertz of quasi-frequency (Vetelino, Young and Andrews 2007)."""
        nodes, weights = self._nodes()
        other = self._other_factor(y, nodes)
        terms = np.exp(_log_gamma_density(self.tail_exponent, other)) * np.sqrt(np.exp(-nodes) + np.exp(-other))
        return np.asarray(math.sqrt(math.pi * math.log1p(self.scintillation_index)) * (terms @ weights))

    def tabulate(self) -> FadingTable:
        from scipy.interpolate import CubicSpline  # slow to import, and the lognormal law does without it

        ends = np.add(_log_gamma_range(self.alpha, 57.0, 28.0), _log_gamma_range(self.beta, 57.0, 28.0))
        scale = min(self.deviation, 1.0) * 3
        stretch = np.arcsinh(ends / scale)
        coarse, y = (scale * np.sinh(np.linspace(stretch[0], stretch[1], count)) for count in (160, _TABLE_POINTS))
        nodes, weights = self._nodes()
        density = np.exp(_log_gamma_density(self.tail_exponent, self._other_factor(coarse, nodes))) @ weights
        return FadingTable.from_density(y, CubicSpline(coarse, np.log(density))(y))

    def cumulant(self, tilt: Array) -> tuple[Array, Array]:
        shapes = (self.alpha, self.beta)
        value = sum(gammaln(shape - tilt) - gammaln(shape) + tilt * math.log(shape) for shape in shapes)
        return np.asarray(value), np.asarray(sum(math.log(shape) - digamma(shape - tilt) for shape in shapes))

    def draw(self, random: Generator, tilt: Array) -> Array:
        y = np.zeros(tilt.shape)
        for shape in (self.alpha, self.beta):
            # A gamma variable of small shape underflows; one of that shape plus 1, times U^(1/shape), is the same.
            left = shape - tilt
            y += np.log(random.standard_gamma(left + 1) / shape) - random.standard_exponential(tilt.shape) / left
        return y


@dataclass(frozen=True)
class Jittered(Fading):
    """Turbulence times a pointing loss U^(1/ξ²), with U uniform on (0, 1) (Farid and Hranilovic 2007)."""

    turbulence: Lognormal | GammaGamma
    exponent: float
    """ξ², from `beam.jitter_exponent`."""

    @property
    def deviation(self) -> float:
        return self.turbulence.deviation

    @property
    def tail_exponent(self) -> float:
        return min(self.turbulence.tail_exponent, self.exponent)

    @property
    def mean(self) -> float:
        return self.exponent / (1 + self.exponent)

    def tabulate(self) -> FadingTable:
        return self.turbulence.table.with_jitter(self.exponent)

    def cumulant(self, tilt: Array) -> tuple[Array, Array]:
        value, slope = self.turbulence.cumulant(tilt)
        return value - np.log1p(-tilt / self.exponent), slope + 1 / (self.exponent - tilt)

    def draw(self, random: Generator, tilt: Array) -> Array:
        pointing = random.standard_exponential(tilt.shape) / (self.exponent - tilt)
        return np.asarray(self.turbulence.draw(random, tilt) - pointing)


def _interpolate(values: Array, places: Array) -> Array:
    """Newton's forward-difference polynomial through the values around each fractional index."""
    first = places.astype(np.intp) - (_STENCIL // 2 - 1)
    total, factor = values[first], np.ones(places.shape)
    for order in range(1, _STENCIL):
        values, factor = np.diff(values), factor * (places - first - order + 1) / order
        total = total + factor * values[first]
    return np.asarray(total)


@lru_cache(maxsize=256)
def _log_deviation(alpha: float, beta: float) -> float:
    return math.sqrt(polygamma(1, [alpha, beta]).sum())


def _log_gamma_density(shape: float, y: Array) -> Array:
    """ln of the density of the logarithm of a unit-mean gamma variable. Stirling's series keeps large shapes exact."""
    if shape > 1e3:
        peak = math.log(shape / (2 * math.pi)) / 2 - 1 / (12 * shape)
    else:
        peak = shape * (math.log(shape) - 1) - math.lgamma(shape)
    return np.asarray(peak + shape * (y - np.expm1(y)))


def _log_gamma_range(shape: float, below: float, above: float) -> tuple[float, float]:
    """Where the logarithm of a unit-mean gamma variable has tails under exp(−below) and exp(−above) (Chernoff)."""
    low, high = below / shape, above / shape
    ends = np.array([-low - math.sqrt(2 * low), math.log1p(high + math.sqrt(2 * high))])
    ends -= (np.expm1(ends) - ends - (low, high)) / np.expm1(ends)
    return float(ends[0]), float(ends[1])
