"""Mean bit error probability and capacity of binary pulse-position modulation, on direct and serial links.

A hop, or a whole amplifying chain, has the SNR γ = γth·(M/M*)², so both follow from its outage curve.
"""

from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

from ...numerics import DB_PER_E_FOLD, Array
from .curve import LEAST_OUTAGE, OutageCurve
from .network import Network

_LOG_AMPLITUDES = np.concatenate([np.arange(-25, -2, 0.05), np.arange(-2, 2.6, 0.005)])


def binary_capacity(snr: Array) -> Array:
    """In bits a symbol, for antipodal signals in Gaussian noise whose error probability is Q(√snr)."""
    z, weights = np.polynomial.hermite_e.hermegauss(60)
    doubt = np.logaddexp(0, 2 * np.sqrt(snr)[:, None] * z - 2 * snr[:, None]) @ weights / weights.sum()
    return np.asarray(1 - doubt / np.log(2))


@cache
def _capacity_steps() -> tuple[Array, Array]:
    """ln √γ, and the capacity that each step of it adds."""
    edges = np.linspace(-40, 20, 601) / DB_PER_E_FOLD
    return np.append(edges[0], (edges[1:] + edges[:-1]) / 2) / 2, np.diff(binary_capacity(np.exp(edges)), prepend=0)


def _stages(network: Network, curve: OutageCurve, levels: Array) -> Iterator[Array]:
    """The outage, at an array of levels, of each stretch that ends in a decision."""
    if not network.amplifies:
        yield from (law.cdf(-levels - gain) for law, gain in zip(network.laws, network.log_gains, strict=True))
        return
    lattice = np.linspace(curve.level(0.9995) - 3, curve.level(1e-13), 400)
    lattice = np.append(lattice, lattice[-1] + (lattice[-1] - lattice[0]) * np.geomspace(0.003, 1000, 100))
    yield np.exp(np.interp(levels * DB_PER_E_FOLD, lattice, np.log(curve.exceedance(lattice)), left=0))


def _averaged(
    network: Network, curve: OutageCurve, margin_db: Array, threshold_snr_db: float, log_amplitudes: Array,
    average: Callable[[Array], Array],
) -> Array:  # fmt: skip
    """Each stage's average of the probability that √γ is below each amplitude; a row for each stage."""
    levels = (margin_db[:, None] + threshold_snr_db / 2) / DB_PER_E_FOLD - log_amplitudes
    return np.array([average(below) for below in _stages(network, curve, levels)])


def bit_error_probability(network: Network, curve: OutageCurve, margin_db: Array, threshold_snr_db: float) -> Array:
    """Decoding relays forward every decision, so a bit is wrong after an odd number of errors."""
    x = np.exp(_LOG_AMPLITUDES)
    weights = x * np.exp(-(x**2) / 2) * np.gradient(_LOG_AMPLITUDES)
    weights *= 0.5 / weights.sum()
    errors = _averaged(network, curve, margin_db, threshold_snr_db, _LOG_AMPLITUDES, lambda below: below @ weights)
    return np.asarray((-np.expm1(np.log1p(-2 * errors.clip(0, 0.5 - 1e-16)).sum(axis=0)) / 2).clip(LEAST_OUTAGE))


def capacity_bit_symbol(network: Network, curve: OutageCurve, margin_db: Array, threshold_snr_db: float) -> Array:
    """The mean over the fades, of the weakest stage."""
    amplitudes, steps = _capacity_steps()
    means = _averaged(network, curve, margin_db, threshold_snr_db, amplitudes, lambda below: (1 - below) @ steps)
    return np.asarray(means.min(axis=0).clip(0, 1))
