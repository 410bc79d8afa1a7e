"""Any set of sectors, and the downstream interference that they cause one another."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...geo.plane import bearing_deg, length_km
from ...link.antennas import Pattern, ideal_sector_gain_db, sector_gain_db, wrapped_deg
from ...numerics import Array, lazy
from .exposure import Exposure
from .hills import Shadows

LONE_SITE_SPACING_KM = 6.0
_CELLS_A_BATCH = 200_000


@dataclass(frozen=True, eq=False)
class Network:
    """Arrays with an entry for each sector. A path is in line of sight or lost, with loss as distance squared."""

    names: tuple[str, ...]
    place: Array
    azimuth_deg: Array
    beamwidth_deg: Array
    channel: Array
    """Whole numbers; sectors on different channels do not interfere."""
    vertical: Array
    eirp_dbm: Array
    shape: str | Pattern = "parabolic"
    """Of every sector's beam: "parabolic", "ideal", or a measured pattern, which ignores the beamwidths."""
    sight_km: float = np.inf
    """Beyond this, a sector neither serves nor interferes."""
    shadows: Shadows | None = None
    """Nor does it where the terrain hides it."""

    def __len__(self) -> int:
        return len(self.place)

    @lazy
    def sites(self) -> Array:
        """The distinct places."""
        return np.unique(self.place)

    @lazy
    def site_of(self) -> Array:
        return np.searchsorted(self.sites, self.place)

    @lazy
    def spacing_km(self) -> float:
        """The median distance from a site to its nearest neighbour. Masts within 50 m count as one site."""
        apart = np.abs(self.sites[:, None] - self.sites)
        nearest = np.where(apart > 0.05, apart, np.inf).min(axis=1)
        return float(np.median(nearest)) if np.isfinite(nearest).all() else LONE_SITE_SPACING_KM

    def gain_db(self, off_azimuth_deg: Array, beamwidth_deg: Array) -> Array:
        if isinstance(self.shape, Pattern):
            return self.shape.gain_db(off_azimuth_deg)
        return (ideal_sector_gain_db if self.shape == "ideal" else sector_gain_db)(off_azimuth_deg, beamwidth_deg)

    def radiated_dbm(self, places: Array, sight_at: Array | None = None) -> tuple[Array, Array]:
        """Each sector's EIRP towards each place, −∞ where it is not heard, and the distance to it.

        Places that stand in for others nearby have the sight of those, `sight_at`.
        """
        offsets = places - self.sites[:, None]
        distance_km = length_km(offsets)[self.site_of]
        off_azimuth_deg = wrapped_deg(bearing_deg(offsets)[self.site_of] - self.azimuth_deg[:, None])
        eirp_dbm = self.eirp_dbm[:, None] + self.gain_db(off_azimuth_deg, self.beamwidth_deg[:, None])
        eirp_dbm[distance_km > self.sight_km] = -np.inf
        if self.shadows:
            eirp_dbm[self.shadows.hidden(places if sight_at is None else sight_at)] = -np.inf
        return eirp_dbm, distance_km

    def batches(self, count: int) -> Iterator[slice]:
        """Runs of places short enough to keep a sector-by-place array small."""
        size = max(_CELLS_A_BATCH // len(self), 1)
        return (slice(start, start + size) for start in range(0, count, size))

    def receive(
        self,
        places: Array,
        antenna: Pattern,
        xpd_db: float,
        serving: Array | None = None,
        *,
        any_channel: bool = False,
        sight_at: Array | None = None,
    ) -> "Reception":
        """Terminals that each take their strongest sector, or the one given, and aim at it.

        With `any_channel`, every other sector counts as if it shared the channel and the polarisation.
        """
        eirp_dbm, distance_km = self.radiated_dbm(places, sight_at)
        column = np.arange(len(places))
        if serving is None:
            serving = (eirp_dbm - 20 * np.log10(distance_km)).argmax(axis=0)
            wanted_dbm = eirp_dbm[serving, column]
        else:  # a terminal held to its sector just beyond a sharp edge is still in the beam
            wanted_dbm = eirp_dbm[serving, column]
            wanted_dbm = np.where(np.isfinite(wanted_dbm), wanted_dbm, self.eirp_dbm[serving])
        others = self._all_others[:, serving] if any_channel else self._same_channel[:, serving]
        cross = (self.vertical[others] != self.vertical[serving]) & (not any_channel)
        heard = (others != serving) & np.isfinite(wanted_dbm)
        level_db = np.where(heard, eirp_dbm[others, column] - np.nan_to_num(wanted_dbm, neginf=0.0), -np.inf)
        exposure = Exposure.between(places, self.place[serving], self.place[others])
        exposure = replace(exposure.through(antenna, cross, xpd_db, level_db), source=others)
        return Reception(exposure, serving, wanted_dbm)

    @lazy
    def _all_others(self) -> Array:
        return np.broadcast_to(np.arange(len(self))[:, None], (len(self), len(self)))

    @lazy
    def _same_channel(self) -> Array:
        """A column for each sector, listing those on its channel and filled up with itself."""
        same = self.channel[:, None] == self.channel
        order = np.argsort(~same, axis=0, kind="stable")[: same.sum(axis=0).max()]
        return np.where(np.take_along_axis(same, order, axis=0), order, np.arange(len(self)))


@dataclass(frozen=True)
class Reception:
    exposure: Exposure
    serving: Array
    eirp_dbm: Array
    """Of the serving sector towards the terminal; −∞ where no sector is heard."""
