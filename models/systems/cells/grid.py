"""The textbook network: square cells with four ideal sectors, each cell the mirror image of its neighbours.

Site (a, b) stands at (2Da, 2Db), where D is half a cell's side. The sector studied is the north-east one of site
(0, 0). After Sari (2001) and Arapoglou (2007).
"""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ...link.antennas import Pattern
from ...numerics import Array, lazy
from .exposure import Exposure
from .network import Network

PLANS = {
    "2f2p": ((1, False), (2, True), (1, True), (2, False)),
    "4f": ((1, False), (2, False), (3, False), (4, False)),
    "1f2p": ((1, False), (1, True), (1, True), (1, False)),
    "1f": ((1, False),) * 4,
}
"""The sub-band of a site's NE, NW, SE and SW sectors, and whether each is on the other polarisation."""
PLAN_NAMES = {
    "2f2p": "Two bands, two polarisations",
    "4f": "Four bands",
    "1f2p": "One band, two polarisations",
    "1f": "One band",
}
QUADRANTS = {"NE": (False, False, 45), "SE": (False, True, 135), "SW": (True, True, 225), "NW": (True, False, 315)}
"""Whether each faces west, whether it faces south, and its bearing."""

Site = tuple[int, int]


def channel_of(plan: str, site: Site, west: bool = False, south: bool = False) -> tuple[int, bool]:
    """A sector's sub-band, and whether it is cross-polar to the sector studied."""
    return PLANS[plan][(site[0] + west) % 2 + 2 * ((site[1] + south) % 2)]


def site_name(site: Site) -> str:
    return f"({site[0]}, {site[1]})".replace("-", "−")


@dataclass(frozen=True)
class Spreading:
    """CDMA in which a cell's four sectors share 4N Walsh codes, N being `sector_users`."""

    load_pct: float = 100.0
    orthogonality: float = 1.0
    sector_users: int = 64

    @property
    def gain_db(self) -> float:
        """Against a neighbouring sector with the same load: 6.02 dB when full."""
        return float(10 * np.log10(400 / self.load_pct))

    @property
    def own_sector(self) -> float:
        """Interference over carrier from the other users of the same sector."""
        others = max(self.sector_users * self.load_pct / 100 - 1, 0)
        return (1 - self.orthogonality) * others / (4 * self.sector_users)


@dataclass(frozen=True)
class Grid:
    radius_km: float
    antenna: Pattern
    rings: int = 2
    plan: str = "2f2p"
    dominant: bool = False
    """Count only the sites nearest to the terminal's boresight, as the published analysis does."""
    xpd_db: float = 16.0
    spreading: Spreading | None = None
    """None for TDMA. CDMA goes with the plan "1f"."""

    def place(self, site: Site) -> complex:
        return 2 * self.radius_km * complex(*site)

    @property
    def sites(self) -> list[Site]:
        span = range(-self.rings, self.rings + 1)
        return list(product(span, span))

    @property
    def bounds(self) -> Array:
        """Places that span every path."""
        return np.array([self.place(site) for site in self.sites])

    @lazy
    def interferers(self) -> list[tuple[Site, bool]]:
        """The sites that reach the studied sector on its sub-band, and whether each is cross-polar."""
        sites = [site for site in self.sites if site != (0, 0) and not (self.dominant and max(site) > 0)]
        channels = [channel_of(self.plan, site, site[0] > 0, site[1] > 0) for site in sites]
        found = [(site, cross) for site, (band, cross) in zip(sites, channels, strict=True) if band == 1]
        spill = self.dominant and self.plan == "2f2p" and self.rings >= 2
        return found + [((-2, 0), True)] * spill

    @property
    def symmetric(self) -> bool:
        """Whether the downstream interference is its own mirror image in the sector's diagonal."""
        mirrored = {(site[::-1], cross) for site, cross in self.interferers}
        return self.antenna.symmetric and not self.dominant and mirrored == set(self.interferers)

    def downstream(self, places: Array) -> Exposure:
        """Terminals in the studied sector, each aimed at site (0, 0). Rows follow `interferers`."""
        sources = np.array([self.place(site) for site, _ in self.interferers], dtype=complex)
        cross = np.array([cross for _, cross in self.interferers], dtype=bool)[:, None]
        level_db = -self.spreading.gain_db if self.spreading else 0.0
        exposure = Exposure.between(places, 0j, sources).through(self.antenna, cross, self.xpd_db, level_db)
        if self.dominant:
            exposure = replace(exposure, ratio=exposure.ratio * self._dominant(exposure, sources, cross[:, 0]))
        return replace(exposure, floor=self.spreading.own_sector if self.spreading else 0.0)

    def _dominant(self, exposure: Exposure, sources: Array, cross: Array) -> Array:
        """The site nearest to boresight on each polarisation; on a single band, all those in line with it too."""
        nearer_wins_ties = np.abs(exposure.angle_deg) + 1e-8 * exposure.distance_km / self.radius_km
        group = np.round(np.angle(sources), 9) if self.plan == "1f" else np.arange(len(sources))
        chosen = np.zeros(exposure.ratio.shape, dtype=bool)
        for rows in (np.flatnonzero(cross), np.flatnonzero(~cross)):
            if len(rows):
                chosen |= group[:, None] == group[rows[nearer_wins_ties[rows].argmin(axis=0)]]
        return chosen

    def network(self, vertical: bool = False, eirp_dbm: float = 37.0) -> Network:
        """The same grid as a list of sectors; `vertical` is the polarisation of the one studied."""
        sectors = list(product(self.sites, QUADRANTS))
        channels = np.array([channel_of(self.plan, site, *QUADRANTS[facing][:2]) for site, facing in sectors])
        return Network(
            names=tuple(f"{site_name(site)} {facing}" for site, facing in sectors),
            place=np.array([self.place(site) for site, _ in sectors]),
            azimuth_deg=np.array([QUADRANTS[facing][2] for _, facing in sectors], dtype=float),
            beamwidth_deg=np.full(len(sectors), 90.0),
            channel=channels[:, 0] - 1,
            vertical=channels[:, 1].astype(bool) != vertical,
            eirp_dbm=np.full(len(sectors), eirp_dbm),
            shape="ideal",
        )
