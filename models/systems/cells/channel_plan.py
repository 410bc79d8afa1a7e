"""Choosing each sector's channel and polarisation, by simulated annealing."""

import math
from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np
from scipy.sparse import csr_array

from ...link.antennas import Pattern
from ...numerics import Array
from .network import Network

SWEEPS = 100
_MOST_CHOICES = 360
_MOST_SECTORS_A_MOVE = 8


def coupling(network: Network, antenna: Pattern, places: Array) -> Array:
    """The mean interference over carrier in each sector (row) from each other one, were they on one carrier."""
    sums, counts = np.zeros((len(network), len(network))), np.zeros(len(network))
    for batch in network.batches(len(places)):
        got = network.receive(places[batch], antenna, 0.0, any_channel=True)
        served = np.flatnonzero(np.isfinite(got.eirp_dbm))
        sectors, row = np.unique(got.serving[served], return_inverse=True)
        members = csr_array((np.ones(len(served)), (row, served)), shape=(len(sectors), len(got.serving)))
        sums[sectors] += members @ got.exposure.ratio.T
        counts[sectors] += np.bincount(row, minlength=len(sectors))
    return sums / np.maximum(counts, 1)[:, None]


@dataclass(frozen=True)
class _Move:
    """The free sectors of one site, and every way of giving them carriers."""

    sectors: Array
    choices: Array
    own_cost: Array
    others: Array


@dataclass(frozen=True, eq=False)
class Planner:
    """A carrier is a channel and a polarisation, numbered 2·channel + vertical."""

    network: Network
    coupling: Array
    xpd_db: float
    channels: int
    """Free sectors take the channels below this number."""
    pinned: Array

    def mean_interference_db(self, plan: Network) -> float:
        """Interference over carrier, averaged over each sector's area and then over the sectors."""
        return 10 * math.log10(max(self._cost(_carriers(plan)) / len(plan), 1e-20))

    def random(self, seed: int = 1) -> Network:
        """Each site takes its carriers in a random order."""
        chance = np.random.default_rng(seed)
        return self._plan(self._shuffled(self._moves(chance), chance))

    def annealed(self, seed: int = 1) -> Network:
        """Site by site, draw an order of its carriers, the cheap ones likelier as the temperature falls.

        The answer is never worse than the network's own plan, if that keeps to the channels allowed.
        """
        chance = np.random.default_rng(seed)
        moves, given = self._moves(chance), _carriers(self.network)
        plans = [given] if (self.pinned | (self.network.channel < self.channels)).all() else []
        for _ in range(min(max(60 // max(len(moves), 1), 1), 6)):
            carriers = self._shuffled(moves, chance)
            hottest = max(self._cost(carriers) / len(carriers), 1e-20)
            plans.append(self._cool(carriers, moves, [*hottest * np.geomspace(1, 0.01, SWEEPS), 0, 0, 0], chance))
        return self._plan(min(plans, key=self._cost))

    def _cool(
        self, carriers: Array, moves: list[_Move], temperatures: list[float], chance: np.random.Generator
    ) -> Array:
        leak = self._leak()
        heard_on = leak[carriers]
        for temperature in temperatures:
            for move in moves:
                by_carrier = move.others @ heard_on
                cost = move.own_cost + by_carrier[np.arange(len(move.sectors)), move.choices].sum(axis=1)
                choice = move.choices[(cost - temperature * chance.gumbel(size=len(cost))).argmin()]
                carriers[move.sectors], heard_on[move.sectors] = choice, leak[choice]
        return carriers

    def _leak(self) -> Array:
        """The share of one carrier's power that another hears."""
        across = 10 ** (-self.xpd_db / 10)
        return np.kron(np.eye(max(self.channels, int(self.network.channel.max()) + 1)), [[1, across], [across, 1]])

    def _cost(self, carriers: Array) -> float:
        return float((self.coupling * self._leak()[np.ix_(carriers, carriers)]).sum())

    def _shuffled(self, moves: list[_Move], chance: np.random.Generator) -> Array:
        carriers = _carriers(self.network)
        for move in moves:
            carriers[move.sectors] = chance.choice(move.choices)
        return carriers

    def _moves(self, chance: np.random.Generator) -> list[_Move]:
        both_ways, leak, given, moves = self.coupling + self.coupling.T, self._leak(), _carriers(self.network), []
        for site in range(len(self.network.sites)):
            here = self.network.site_of == site
            free = np.flatnonzero(here & ~self.pinned)
            for first in range(0, len(free), _MOST_SECTORS_A_MOVE):
                sectors = free[first : first + _MOST_SECTORS_A_MOVE]
                choices = self._choices(len(sectors), given[here & self.pinned].tolist(), chance)
                among = self.coupling[np.ix_(sectors, sectors)] * leak[choices[:, :, None], choices[:, None]]
                others = both_ways[sectors] * ~np.isin(np.arange(len(given)), sectors)
                moves.append(_Move(sectors, choices, among.sum(axis=(1, 2)), others))
        return moves

    def _choices(self, count: int, taken: list[int], chance: np.random.Generator) -> Array:
        """No carrier is used twice on a site until all have been used once."""
        pool = list(range(2 * self.channels)) * math.ceil((count + len(taken)) / (2 * self.channels))
        for carrier in taken:
            if carrier in pool:
                pool.remove(carrier)
        if math.perm(len(pool), count) <= 2 * _MOST_CHOICES:
            return np.unique(list(permutations(pool, count)), axis=0)
        return np.unique(chance.permuted(np.tile(pool, (_MOST_CHOICES, 1)), axis=1)[:, :count], axis=0)

    def _plan(self, carriers: Array) -> Network:
        return replace(self.network, channel=carriers // 2, vertical=carriers % 2 == 1)


def _carriers(network: Network) -> Array:
    return np.asarray(2 * network.channel + network.vertical)
