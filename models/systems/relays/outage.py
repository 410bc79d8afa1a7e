"""The exact outage of each scheme, for any fading law. Hops fade independently."""

from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np

from ...numerics import Array
from . import simulation
from .curve import OutageCurve
from .network import Network

MOST_NODES = 1000
LATTICE = 1024
"""Steps into which parallel decoding divides the threshold. The error falls as its square."""


def hop_outages(network: Network, levels: Array) -> Array:
    """The probability that each hop alone is below the threshold; a row for each hop."""
    return np.array([law.cdf(-levels - gain) for law, gain in zip(network.laws, network.log_gains, strict=True)])


def any_of(probabilities: Array) -> Array:
    """The probability of at least one of these independent events, down the first axis."""
    with np.errstate(divide="ignore"):
        return np.asarray(-np.expm1(np.log1p(-probabilities).sum(axis=0)))


def serial_decoding(network: Network, levels: Array) -> Array:
    return any_of(hop_outages(network, levels))


def parallel_decoding(network: Network, levels: Array, lattice: int = LATTICE) -> Array:
    """Convolves the shares of the threshold that the branches deliver: directly, as an FFT would lose the tail."""
    count, laws, gains = network.count, network.laws, network.log_gains
    edges = np.log((np.arange(lattice) + 0.5) / (lattice - 0.5))
    silent = hop_outages(network, levels)[:count, :, None]
    weak = np.array([laws[hop].cdf(edges - gains[hop] - levels[:, None]) for hop in range(count, 2 * count)])
    below = silent + (1 - silent) * weak
    masses = np.diff(below[:-1], prepend=0)
    masses[masses < 1e-100] = 0  # products of such numbers are subnormal, and a hundred times slower
    outages = np.empty(len(levels))
    for index in range(len(levels)):
        total = masses[0, index]
        for branch in masses[1:, index]:
            total = np.convolve(total, branch)[:lattice]
        outages[index] = total @ below[-1, index, ::-1]
    return outages


def serial_amplifying(network: Network, most_nodes: int = MOST_NODES) -> Callable[[Array], Array] | None:
    """Carries the law of the noise back from the destination, once for all margins.

    None if very shallow fades beside very deep ones would need too fine a grid.
    """
    laws, gains = network.laws, network.log_gains
    nodes, masses = np.array([-gains[-1]]), np.ones(1)
    for hop in range(network.count, 0, -1):
        step = min(0.2, 0.5 * min(law.deviation for law in laws[: hop + 1]))
        low, high = laws[hop].support
        start, stop = nodes[0] - high, nodes[-1] - low
        if stop - start > step * most_nodes:
            return None
        grid = np.arange(start, stop + step, step)
        masses = laws[hop].density(nodes - grid[:, None]) @ masses
        masses /= masses.sum()
        kept = masses > 1e-24
        nodes, masses = np.logaddexp(-2 * gains[hop - 1], 2 * grid[kept]) / 2, masses[kept]
    return lambda levels: laws[0].cdf(nodes - levels[:, None]) @ masses


def exact_curve(network: Network, lattice: int = LATTICE, most_nodes: int = MOST_NODES) -> OutageCurve | None:
    """None where no one-dimensional form serves."""
    at_levels: Callable[[Array], Array] | None
    if network.amplifies:
        at_levels = None if network.parallel else serial_amplifying(network, most_nodes)
    elif network.parallel:
        at_levels = partial(parallel_decoding, network, lattice=lattice)
    else:
        at_levels = partial(serial_decoding, network)
    return OutageCurve(at_levels, network.unfaded_level) if at_levels else None


@lru_cache(maxsize=128)
def outage_curve(network: Network, seed: int = 1) -> OutageCurve:
    """The exact curve where there is one, and otherwise that of a rare-event simulation."""
    return exact_curve(network) or simulation.sampled_curve(network, seed)
