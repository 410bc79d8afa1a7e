"""The automatic channel plan of a scenario, and how it compares."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...link.antennas import Pattern
from ...numerics import Array, lazy
from ...systems.cells.channel_plan import Planner, coupling
from ...systems.cells.network import Network
from .maps import Area

_POINTS_A_SECTOR = 144
_MOST_POINTS = 40_000


@lru_cache(maxsize=4)
def _coupling(network: Network, antenna: Pattern, reach_km: float) -> Array:
    points = np.clip(1.5 * _POINTS_A_SECTOR * len(network), 10_000, _MOST_POINTS)
    return coupling(network, antenna, Area.around(network, reach_km, round(points**0.5)).places)


@dataclass(frozen=True)
class Plans:
    planner: Planner

    @lazy
    def automatic(self) -> Network:
        return self.planner.annealed()

    @lazy
    def random(self) -> Network:
        """Of nine random plans, the middling one."""
        return sorted(map(self.planner.random, range(9)), key=self.planner.mean_interference_db)[4]

    @property
    def by_name(self) -> dict[str, Network]:
        return {"As listed": self.planner.network, "Random": self.random, "Automatic": self.automatic}


@lru_cache(maxsize=4)
def plans_for(
    network: Network, antenna: Pattern, xpd_db: float, reach_km: float, channels: int | None, pinned: tuple[bool, ...]
) -> Plans:
    """A measured cross-polar cut counts by its discrimination on boresight."""
    xpd_db, count = -float(antenna.cross_gain_db(0.0, xpd_db)), channels or int(network.channel.max()) + 1
    return Plans(Planner(network, _coupling(network, antenna, reach_km), xpd_db, count, np.array(pinned)))
