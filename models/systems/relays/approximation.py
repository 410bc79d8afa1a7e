"""The textbook outage: each sum of lognormals becomes the lognormal of the same mean and variance.

The method is Fenton and Wilkinson's, as Safari and Uysal (2008) apply it. It needs lognormal fading without jitter.
For amplifiers in series it is optimistic in the tail; for parallel relays it is pessimistic.
"""

import math
from itertools import product

import numpy as np
from scipy.special import ndtr

from ...numerics import Array
from ...propagation.turbulence.fading import Lognormal
from .curve import OutageCurve
from .network import Network, log_sum
from .outage import exact_curve, hop_outages


def approximate_curve(network: Network) -> OutageCurve | None:
    """None where the method does not apply. Decoding in series needs no approximation, and gives the exact curve."""
    if not all(isinstance(law, Lognormal) for law in network.laws):
        return None
    variances = np.array([law.deviation**2 for law in network.laws])
    if network.parallel:
        return (_parallel_amplifying if network.amplifies else _parallel_decoding)(network, variances)
    return _serial_amplifying(network, variances) if network.amplifies else exact_curve(network)


def _matched(log_products: Array, log_covariances: Array, log_totals: Array) -> float:
    """The covariance of the logarithms of two sums: ln(1 + Σ product·expm1(covariance) / product of the means)."""
    terms = log_products + log_covariances + np.log(-np.expm1(-log_covariances))
    return float(np.logaddexp(0, log_sum(terms.ravel()) - log_totals))


def _serial_amplifying(network: Network, variances: Array) -> OutageCurve:
    so_far = variances.cumsum()
    means = 3 * so_far - 2 * network.log_gains
    total = log_sum(means)
    variance = _matched(np.add.outer(means, means), 4 * np.minimum.outer(so_far, so_far), 2 * total)
    median = float(total) - variance / 2
    return OutageCurve(lambda levels: ndtr((median - 2 * levels) / math.sqrt(variance)), median / 2)


def _parallel_decoding(network: Network, variances: Array) -> OutageCurve:
    gains, variances = network.log_gains[network.count :], variances[network.count :]
    sets = np.array(list(product([False, True], repeat=network.count)))[1:]
    totals = np.array([log_sum(gains[heard]) for heard in sets])
    spreads = np.array([_matched(2 * gains[s], variances[s], 2 * total) for s, total in zip(sets, totals, strict=True)])

    def outage(levels: Array) -> Array:
        silent = hop_outages(network, levels)[: network.count]
        chances = np.where(sets[:, :, None], 1 - silent, silent).prod(axis=1)
        too_weak = ndtr(((spreads / 2 - totals)[:, None] - levels) / np.sqrt(spreads)[:, None])
        return np.asarray(silent.prod(axis=0) + (chances * too_weak).sum(axis=0))

    return OutageCurve(outage, network.unfaded_level)


def _parallel_amplifying(network: Network, variances: Array) -> OutageCurve:
    (first, second), (before, after) = np.split(network.log_gains, 2), np.split(variances, 2)
    noises = 2 * (second - first) + after
    signal, noise = log_sum(second), log_sum(noises)
    signal_variance = _matched(2 * second, before + after, 2 * signal)
    noise_variance = _matched(2 * noises, 4 * after, 2 * noise)
    covariance = _matched(second + noises, 2 * after, signal + noise)
    z = np.linspace(-10, 10, 401)
    weights = np.exp(-(z**2) / 2) / np.exp(-(z**2) / 2).sum()
    signals = signal - signal_variance / 2 + z * covariance / math.sqrt(noise_variance)
    needed = np.logaddexp(0, noise - noise_variance / 2 + z * math.sqrt(noise_variance)) / 2 - signals
    deviation = math.sqrt(max(signal_variance - covariance**2 / noise_variance, 1e-18))
    return OutageCurve(lambda levels: ndtr((needed - levels[:, None]) / deviation) @ weights, network.unfaded_level)
