"""Rain as the paths of a cell meet it, and the random numbers that sample it."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.linalg.lapack import dpstrf
from scipy.special import ndtri

from ....numerics import Array, Values
from ....propagation.rain.correlation import LinCorrelation
from ....propagation.rain.itu import ExtendedItuFade, ItuFade
from ....propagation.rain.path import path_attenuation
from ....stats.parametric import Lognormal

RAINING_DB = 0.5
"""A path with less attenuation counts as dry."""
MOST_RANK = 192
_SCORE_MARGIN = 1.5
_TOP = 256


@dataclass(frozen=True)
class P530:
    """What ITU-R P.530 needs besides a path's length, k and α."""

    frequency_ghz: float
    rate_001_mm_h: float


@dataclass(frozen=True)
class PathRain:
    """Lognormal rain, and what it does at one frequency and polarisation. Hashable, so it can key a cache."""

    rate: Lognormal
    correlation: LinCorrelation
    k: float
    alpha: float
    cross_factor: float = 1.0
    """The attenuation on the other polarisation over that on this one."""
    field: bool = True
    """Paths cross one random field, so overlapping ones share their rain. Otherwise they are jointly lognormal."""
    standard: P530 | None = None
    """If given, it sizes the fade margins. It has nothing to say of several paths at once."""

    @property
    def dry(self) -> bool:
        return not self.rate.median

    @property
    def median_db_km(self) -> float:
        return float(self.k * self.rate.median**self.alpha)

    @property
    def spread(self) -> float:
        """The standard deviation of the specific attenuation's logarithm."""
        return float(self.alpha * self.rate.sigma)

    def attenuation(self, length_km: Values) -> Lognormal:
        return path_attenuation(self.rate, self.correlation, self.k, self.alpha, length_km)

    def fade_margin_db(self, length_km: Values, outage_pct: float) -> Array:
        """What a link of this length needs to be lost to noise for no more of the year."""
        if self.standard is None:
            return self.attenuation(length_km).level(outage_pct / 100)
        link = length_km, self.standard.frequency_ghz, self.standard.rate_001_mm_h, self.k, self.alpha
        return ExtendedItuFade(ItuFade(False, link)).level(outage_pct / 100)


def log_covariance(distance_km: Values, spread: float, correlation_km: float) -> Array:
    """Of the logarithm of the specific attenuation at two points, so that the attenuation follows Lin (1975)."""
    return np.asarray(np.log1p(np.expm1(spread**2) * correlation_km / np.hypot(correlation_km, distance_km)))


def field_factor(places: Array, spread: float, correlation_km: float) -> Array:
    """A matrix that turns independent normals into the field at these places, its largest patterns first."""
    return covariance_factor(log_covariance(np.abs(places[:, None] - places), spread, correlation_km), spread)


def covariance_factor(covariance: Array, spread: float) -> Array:
    """The field is smooth, so a pivoted Cholesky factor of low rank holds nearly all of its variance.

    That is far less work than a full eigendecomposition.
    """
    lower, pivots, rank, _ = dpstrf(covariance, tol=3e-4 * spread**2, lower=True)
    factor = np.tril(lower[:, :rank])[np.argsort(pivots)]
    _, directions = np.linalg.eigh(factor.T @ factor)
    return np.asarray(factor @ directions[:, ::-1][:, :MOST_RANK])


@lru_cache(maxsize=8)
def normals(count: int, rows: int = MOST_RANK) -> Array:
    """A fixed set of independent normals with a column for each sample.

    The leading rows come from a Kronecker sequence, which fills space more evenly than chance does.
    """
    values = np.random.default_rng(1).standard_normal((rows, count), dtype=np.float32)
    steps = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37][:rows])
    values[: len(steps)] = ndtri(np.outer(steps, np.arange(count) + 0.5) % 1)
    values.flags.writeable = False
    return values


@dataclass(frozen=True)
class Window:
    """The attenuations of a reference path that count: it is raining, and noise has not yet taken the link down."""

    low_db: float = 0.0
    high_db: float = np.inf
    probability: float | None = None
    """If only the level at this probability is wanted, samples are spent near it. An open window needs it."""

    def holds(self, attenuation_db: Array) -> Array:
        return (attenuation_db >= self.low_db) & (attenuation_db <= self.high_db)

    def scores(self, law: Lognormal, count: int, slack: float = 0.0) -> tuple[Array, Array]:
        """Normal scores of `law` that cover the window and `slack` below it, and the probability each stands for.

        They crowd towards the deep end, where the rare events are.
        """
        low, high = float(law.score(self.low_db)) - slack, float(law.score(self.high_db))
        if self.probability is not None:
            wanted = -float(ndtri(self.probability))
            low, high = max(low, min(wanted, high) - _SCORE_MARGIN), min(high, wanted + _SCORE_MARGIN)
        low = max(low, -6.0)
        width = max(min(high, 9.0) - low, 0.0)
        edges = (np.arange(count + 1) / count) ** 0.6
        scores = low + width * (edges[1:] + edges[:-1]) / 2
        return scores, np.exp(-(scores**2) / 2) / np.sqrt(2 * np.pi) * width * np.diff(edges)


def importance_shift(
    factor: Array, lengths_km: Array, rain: PathRain, window: Window, count: int
) -> tuple[Array, Array, Array]:
    """How to push `normals(count)` so that a reference path's rain covers the window: importance sampling.

    `lengths_km` is how much of the reference path each row of `factor` stands for. The answer is a pattern over the
    rows, how much of it to add to each sample of the field, and each sample's probability. By Jensen's inequality no
    field beyond the last score is in the window.
    """
    mean = lengths_km @ factor / lengths_km.sum()
    sigma = float(np.linalg.norm(mean))
    scores, weights = window.scores(Lognormal(rain.median_db_km * lengths_km.sum(), sigma), count, _SCORE_MARGIN)
    direction = (mean / sigma).astype(np.float32)
    shift = scores.astype(np.float32) - direction @ normals(count)[: len(direction)]
    return (factor @ direction).astype(np.float32), shift, weights


def level_exceeded(values: Array, weights: Array, probability: float) -> Array:
    """Along the last axis, the value at which the weights, summed from the top, reach a probability; else −∞."""
    if not len(weights) or weights.sum() < probability:
        return np.full(values.shape[:-1], -np.inf)
    if values.ndim == 2 and len(weights) > 4 * _TOP:  # the first few nearly always do, and spare sorting the rest
        top = np.argpartition(values, -_TOP, axis=-1)[:, -_TOP:]
        if (weights[top].sum(axis=-1) > 1.001 * probability).all():
            return _first_to_reach(np.take_along_axis(values, top, axis=-1), weights[top], probability)
    return _first_to_reach(values, np.broadcast_to(weights, values.shape), probability)


def _first_to_reach(values: Array, weights: Array, probability: float) -> Array:
    order = np.argsort(-values, axis=-1)
    reached = (np.cumsum(np.take_along_axis(weights, order, axis=-1), axis=-1) >= probability).argmax(axis=-1)[
        ..., None
    ]
    return np.take_along_axis(values, np.take_along_axis(order, reached, axis=-1), axis=-1)[..., 0]
