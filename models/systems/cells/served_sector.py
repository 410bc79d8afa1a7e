"""One sector of any network, seen from its own mast."""

from dataclasses import dataclass, replace

import numpy as np

from ...geo.plane import square_mesh
from ...link.antennas import Pattern
from ...numerics import Array, lazy
from .exposure import Exposure, linear
from .network import Network

_PROBES_A_SIDE = 100


@dataclass(frozen=True)
class ServedSector:
    """Places count from its mast. It serves those within `reach_km` at which no other sector is stronger."""

    network: Network
    number: int
    """From 0."""
    reach_km: float
    antenna: Pattern
    """Of its terminals."""
    xpd_db: float
    spreading_gain_db: float = 0.0

    @property
    def name(self) -> str:
        return self.network.names[self.number]

    @property
    def mast(self) -> complex:
        return complex(self.network.place[self.number])

    @property
    def polarisation(self) -> str:
        return "vertical" if self.network.vertical[self.number] else "horizontal"

    @property
    def bounds(self) -> Array:
        """Places that span every path."""
        return np.append(self.network.sites - self.mast, self.reach_km * np.array([1 + 1j, -1 - 1j]))

    def serves(self, places: Array) -> Array:
        strongest = []
        for batch in self.network.batches(len(places)):
            eirp_dbm, distance_km = self.network.radiated_dbm(self.mast + places[batch])
            heard = np.isfinite(eirp_dbm[self.number])
            strongest.append(heard & ((eirp_dbm - 20 * np.log10(distance_km)).argmax(axis=0) == self.number))
        return np.asarray(np.concatenate(strongest) & (np.abs(places) <= self.reach_km))

    @lazy
    def area(self) -> Array:
        """Evenly spread places that it serves, `step_km` apart."""
        places = square_mesh(2 * self.reach_km, _PROBES_A_SIDE) - self.reach_km * (1 + 1j)
        return np.asarray(places[self.serves(places)])

    @property
    def step_km(self) -> float:
        return 2 * self.reach_km / _PROBES_A_SIDE

    def downstream(self, places: Array) -> Exposure:
        """Terminals that are held to this sector."""
        serving = np.full(len(places), self.number)
        exposure = self.network.receive(self.mast + places, self.antenna, self.xpd_db, serving).exposure
        return replace(exposure, hub=places, ratio=exposure.ratio * linear(-self.spreading_gain_db))

    def eirp_dbm(self, places: Array) -> Array:
        serving = np.full(len(places), self.number)
        return self.network.receive(self.mast + places, self.antenna, self.xpd_db, serving).eirp_dbm
