"""N active gateways and P spares under shared rain. Any spare replaces any gateway at once.

This is the project's own extension of the two-site method of ITU-R P.618-14, with the same two correlations: one
normal vector says where it rains, and another how deep the fades are. Every site keeps its own outage exactly.
"""

import math
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.special import comb, ndtr, ndtri

from ...numerics import Array
from ...propagation.rain.site_diversity import depth_correlation, occurrence_correlation

MOST_SUBSETS = 5000

_POINTS = 1024
_BATCH = 24
"""Subsets at a time: few enough to stay in the processor's cache."""


class NetworkOutage(NamedTuple):
    outage: float
    """The chance that fewer gateways are up than are needed."""
    lost_traffic: float
    """The mean share of the traffic that has no gateway."""


def subset_count(sites: int, required: int) -> int:
    """The ways in which one more site than there are spares can be down. The work grows with it."""
    return math.comb(sites, sites - required + 1)


def network_outage(outages: Array, rain_probabilities: Array, distances_km: Array, required: int) -> NetworkOutage:
    """Good to about 1 %, however rare the outage.

    The sum is over each set of P + 1 sites: the chance that all of them are down, by Genz's sequential conditioning on
    Sobol points, over the number of such sets that are down with it.
    """
    sites = len(outages)
    wet, spares = np.maximum(rain_probabilities, outages), sites - required
    limits = np.maximum(-ndtri([wet, outages / wet]), -8)
    correlations = np.array([occurrence_correlation(distances_km), depth_correlation(distances_km)])
    correlations = (1 - 1e-6) * correlations + 1e-6 * np.eye(sites)
    ranked = np.argsort(outages, kind="stable").tolist()
    orders = np.array([[*down, *(i for i in ranked if i not in down)] for down in combinations(ranked, spares + 1)])
    counts = np.zeros(required)
    for start in range(0, len(orders), _BATCH):
        counts += _further_down(limits, correlations, orders[start : start + _BATCH], spares + 1)
    short = np.arange(1, required + 1)
    chances = counts / comb(spares + short, spares + 1)
    return NetworkOutage(min(float(chances.sum()), 1.0), min(float(chances @ short) / required, 1.0))


def _further_down(limits: Array, correlations: Array, orders: Array, given: int) -> Array:
    """The chances that the first `given` sites of an order are down with 0, 1, … others, summed over the orders.

    The arrays' axes are the two normal vectors, the orders, the sites and the points.
    """
    uniform, normal = _sobol(orders.shape[1])
    factors = np.linalg.cholesky(correlations[:, orders[:, :, None], orders[:, None, :]])
    limits = limits[:, orders, None]
    scores, weight = np.repeat(normal, len(orders), axis=1), np.ones((len(orders), _POINTS))
    for site in range(given):
        # Orders that start alike stand together, and share this step.
        new = np.diff(orders[:, : site + 1], axis=0, prepend=-1).any(axis=1)
        mean = (factors[:, new, site, None, :site] @ scores[:, new, :site])[:, :, 0] if site else 0.0
        tail, shared = ndtr((mean - limits[:, new, site]) / factors[:, new, site, site, None]), new.cumsum() - 1
        weight *= (tail[0] * tail[1])[shared]
        scores[:, :, site] = -ndtri(np.maximum(tail * uniform[:, :, site], 1e-300))[:, shared]
    beyond = factors[:, :, given:] @ scores > limits[:, :, given:]
    further = (beyond[0] & beyond[1]).sum(axis=1)
    return np.bincount(further.ravel(), weight.ravel(), orders.shape[1] - given + 1) / _POINTS


@lru_cache(maxsize=8)
def _sobol(sites: int) -> tuple[Array, Array]:
    """Uniform points, and their normal scores. Alternate dimensions go to the two vectors."""
    from scipy.stats import qmc  # slow to import

    points = qmc.Sobol(2 * sites, scramble=False).random(_POINTS) + 0.5 / _POINTS
    uniform = np.ascontiguousarray(points.reshape(_POINTS, sites, 1, 2).transpose(3, 2, 1, 0))
    return uniform, -ndtri(uniform)
