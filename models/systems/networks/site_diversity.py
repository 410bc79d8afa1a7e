"""The chance that too few of a network's sites are clear: independent, correlated, or as recorded.

Each sky is a weighted set of states within which the sites are independent. A state is a month, an instant of a
record, or one draw of the weather that the sites have in common.
"""

from functools import lru_cache

import numpy as np
from scipy.special import ndtr, ndtri

from ...numerics import Array, lazy
from .feeder_links import with_fading

Sites = tuple[int, ...]
"""Rows of a sky, in rising order."""

MOST_SITES = 60
POINTS = 4096
ROUGH_BELOW = 0.01
"""Rarer outages than this need the shifted integral."""


def with_site(counts: Array, blocking: Array) -> Array:
    """The chances of exactly 0, 1, … clear sites once one more site has joined."""
    joined = counts * blocking
    if len(counts) > 1:
        joined[1:] += counts[:-1] * (1 - blocking)
    return np.asarray(joined)


def clear_counts(blocking: Array, fewer_than: int) -> Array:
    """The chances that exactly 0, 1, … of independent sites are clear, given a row of blocking chances a site."""
    counts = np.zeros((fewer_than, *blocking.shape[1:]), blocking.dtype)
    counts[0] = 1
    for site in blocking:
        counts = with_site(counts, site)
    return counts


def independent_outage(blocking: Array, required: int) -> Array:
    """The chance that fewer than `required` are clear, summed directly so that a rare outage keeps its digits."""
    return np.asarray(blocking.prod(axis=0) if required == 1 else clear_counts(blocking, required).sum(axis=0))


@lru_cache(maxsize=1)
def _normal_points() -> Array:
    """Unscrambled Sobol points as standard normals, a row for each dimension."""
    from scipy.stats import qmc  # slow to import

    return np.ascontiguousarray(ndtri(qmc.Sobol(MOST_SITES - 1, scramble=False).random(POINTS) + 0.5 / POINTS).T)


def common_factors(cloudy: Array, correlation: Array) -> tuple[Array, Array]:
    """Thresholds t and loadings B such that, given normal factors z, site i is blocked with chance Φ(t − B z)."""
    correlation = (1 - 1e-6) * correlation + 1e-6 * np.eye(len(correlation))
    private = 1 / np.sqrt(np.diag(np.linalg.inv(correlation)))
    values, vectors = np.linalg.eigh(correlation / np.outer(private, private))
    loadings = (vectors * np.sqrt(values / values[0] - 1))[:, :0:-1]
    thresholds = ndtri(np.clip(cloudy, 1e-9, 1 - 1e-9)) / (private[:, None] * np.sqrt(values[0]))
    return thresholds, np.ascontiguousarray(loadings)


def _likeliest_outage(thresholds: Array, loadings: Array, required: int, fading: Array | None) -> Array:
    """The factors that add most to the outage, about which the integral is best taken."""
    from scipy.optimize import minimize

    factors = loadings.shape[1]
    step = 1e-4 / max(1, np.abs(loadings).max())
    probes = step * np.eye(factors, factors + 1, 1)

    def cost(centre: Array) -> tuple[float, Array]:
        z = centre[:, None] + probes
        outage = independent_outage(with_fading(ndtr(thresholds[:, None] - loadings @ z), fading), required)
        costs = (z * z).sum(axis=0) / 2 - np.log(outage + 1e-300)
        return costs[0], (costs[1:] - costs[0]) / step

    # Sites that almost coincide make the outage a step, with no slope to follow unless the search starts inside it.
    start = np.zeros(factors)
    if cost(start)[0] > 100:
        start = np.linalg.lstsq(loadings, np.minimum(thresholds, 0), rcond=1e-3)[0]
    return np.asarray(minimize(cost, start, jac=True, method="BFGS", options={"gtol": 1e-2, "maxiter": 40}).x)


def correlated_outage(cloudy: Array, correlation: Array, required: int, fading: Array | None = None) -> Array:
    """The outage under a Gaussian copula, for each column of `cloudy`, by quasi-random importance sampling.

    `fading` is each site's chance of being down while clear, independently of all else.
    """
    if len(cloudy) == 1:
        return np.asarray(with_fading(cloudy, fading)[0])
    thresholds, loadings = common_factors(cloudy, correlation)
    points = _normal_points()[: len(cloudy) - 1]
    weather, outages = loadings @ points, []
    for column in thresholds.T:
        shift = _likeliest_outage(column, loadings, required, fading)
        blocking = with_fading(ndtr((column - loadings @ shift)[:, None] - weather), fading)
        given_weather = independent_outage(blocking, required)
        outages.append(given_weather @ np.exp(-shift @ points - shift @ shift / 2) / POINTS)
    # Markov's inequality on the number of cloudy sites holds for any correlation.
    most = np.minimum(with_fading(cloudy, fading).sum(axis=0) / (len(cloudy) - required + 1), 1)
    return np.asarray(np.minimum(outages, most))


class Sky:
    """Sites that are independent within each period: a year, a month, or an instant of a record."""

    exact = True
    """Whether `states` is the model itself, or only a sample of it that is good for screening."""

    def __init__(self, blocking: Array, weights: Array, correlation: Array) -> None:
        """`blocking` has a row for each site and a column for each period. The heuristics rank by `correlation`."""
        self.blocking, self.weights, self.correlation = blocking, weights.astype(float), correlation
        self.cloudy: Array = blocking @ self.weights / self.weights.sum()

    def __len__(self) -> int:
        return len(self.blocking)

    @lazy
    def states(self) -> tuple[Array, Array]:
        """Each site's blocking chance in each state, and the states' weights."""
        return self.blocking, self.weights

    def outage_by_period(self, sites: Sites, required: int) -> Array:
        return independent_outage(self.blocking[list(sites)], required)

    def outage(self, sites: Sites, required: int) -> float:
        return min(float(self.outage_by_period(sites, required) @ self.weights / self.weights.sum()), 1.0)

    def counts_by_state(self, sites: Sites, fewer_than: int) -> Array:
        return clear_counts(self.states[0][list(sites)], fewer_than)

    def count_chances(self, sites: Sites, fewer_than: int) -> Array:
        """The chances that exactly 0, 1, … are clear, from the states."""
        weights = self.states[1]
        return np.asarray(self.counts_by_state(sites, fewer_than) @ weights / weights.sum())

    def outage_with_each(self, counts: Array) -> Array:
        """For each site, the outage from the states if it joined a network with these `clear_counts`."""
        blocking, weights = self.states
        return np.asarray((counts[:-1].sum(axis=0) @ weights + blocking @ (counts[-1] * weights)) / weights.sum())

    def mean_correlation(self, sites: Sites) -> float:
        pairs = len(sites) * (len(sites) - 1)
        return float(self.correlation[np.ix_(sites, sites)].sum() - len(sites)) / pairs if pairs else 0.0


class RecordedSky(Sky):
    """Each site is either clear or cloudy at each instant."""

    def __init__(self, cloudy: Array, correlation: Array) -> None:
        super().__init__(cloudy.astype(np.float32), np.ones(cloudy.shape[1]), correlation)
        self.mask = cloudy

    def _cloudy_sites(self, sites: Sites) -> Array:
        return np.asarray(self.mask[list(sites)].sum(axis=0, dtype=np.uint8))

    def outage_by_period(self, sites: Sites, required: int) -> Array:
        return self._cloudy_sites(sites) > len(sites) - required

    def counts_by_state(self, sites: Sites, fewer_than: int) -> Array:
        return np.asarray(len(sites) - self._cloudy_sites(sites) == np.arange(fewer_than)[:, None], np.float32)

    def count_chances(self, sites: Sites, fewer_than: int) -> Array:
        clear = len(sites) - self._cloudy_sites(sites)
        return np.bincount(clear, minlength=fewer_than)[:fewer_than] / len(clear)


class CorrelatedSky(Sky):
    """Sites joined by a Gaussian copula, with the same correlation in every period."""

    exact = False

    def __init__(self, cloud: Array, weights: Array, correlation: Array, fading: Array | None = None) -> None:
        """`fading` is each site's chance of being down while clear, which no other site shares."""
        super().__init__(with_fading(cloud, fading), weights, correlation)
        self.cloud, self.fading = cloud, fading

    @lazy
    def states(self) -> tuple[Array, Array]:
        if len(self) == 1:
            return self.blocking, self.weights
        thresholds, loadings = common_factors(self.cloud, self.correlation)
        periods = len(self.weights)
        each = POINTS // 2 if periods == 1 else POINTS // 8
        weather = loadings @ _normal_points()[: len(self) - 1]
        period = np.repeat(np.arange(periods), each)
        blocking = ndtr(thresholds[:, period] - weather[:, np.arange(len(period)) % POINTS])
        return with_fading(blocking, self.fading), self.weights[period]

    def outage_by_period(self, sites: Sites, required: int) -> Array:
        fading = None if self.fading is None else self.fading[list(sites)]
        return correlated_outage(self.cloud[list(sites)], self.correlation[np.ix_(sites, sites)], required, fading)
