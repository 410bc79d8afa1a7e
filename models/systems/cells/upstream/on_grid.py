"""Interference from terminals into the north-east sector of the square grid's central site."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product

import numpy as np

from ....geo.plane import Places, bearing_deg, length_km, square_mesh
from ....link.antennas import Pattern, wrapped_deg
from ....numerics import Array
from ..exposure import Exposure, linear
from ..grid import Grid, Site, channel_of, site_name
from ..links import GridLinks

USERS_PER_SIDE = 200


def seen_from_interferer(grid: Grid, site: Site, offsets: Array) -> Exposure:
    """TDMA terminals at `offsets` from their own site, which set their power by their distance from it.

    The hub is the interferer, the wanted path runs to its own site, and the other to the victim. By reciprocity the
    ratio is that of a downstream terminal in the same place.
    """
    own = grid.place(site)
    cross = np.array([[channel_of(grid.plan, site)[1]]])
    return Exposure.between(own + offsets, own, np.zeros(1, dtype=complex)).through(grid.antenna, cross, grid.xpd_db)


def tdma(grid: Grid, site: Site, offsets: Array, terminal: Places, controlled: bool) -> Exposure:
    """One interfering terminal in the slot, seen from the victim; without power control all send alike."""
    at_source = seen_from_interferer(grid, site, offsets)
    exposure = Exposure.between(np.zeros_like(at_source.hub), terminal, at_source.hub[None])
    ratio = at_source.ratio if controlled else at_source.ratio * (exposure.wanted_km / at_source.wanted_km) ** 2
    return replace(exposure, ratio=ratio, cross=at_source.cross)


def cdma_sites(rings: int, dominant: bool) -> list[Site]:
    span = range(2 if dominant else rings + 1)
    return [site for site in product(span, span) if site != (0, 0)]


def off_axis_deg(site: Site, offsets: Array) -> Array:
    """At a terminal, the angle from its own site to the victim. Offsets are in units of the cell's half-side."""
    return wrapped_deg(bearing_deg(-2 * complex(*site) - offsets) - bearing_deg(-offsets))


@lru_cache(maxsize=256)
def mean_interference(site: Site, antenna: Pattern, dominant: bool, controlled: bool) -> float:
    """What a site's evenly spread users send to the victim, summed over its sectors that the victim faces.

    Lengths are in units of the cell's half-side. With `dominant`, only users with the victim in their main lobe count.
    """
    north_east = square_mesh(1, USERS_PER_SIDE)
    east, north = ((1,) if dominant or not index else (1, -1) for index in site)
    total = 0.0
    for x_sign, y_sign in product(east, north):
        offsets = x_sign * north_east.real + 1j * y_sign * north_east.imag
        angle_deg = off_axis_deg(site, offsets)
        gain = np.abs(angle_deg) <= antenna.main_lobe_deg if dominant else linear(antenna.gain_db(angle_deg))
        power = length_km(offsets) ** 2 if controlled else 1.0
        total += float(np.mean(gain * power / length_km(2 * complex(*site) + offsets) ** 2))
    return total


def aligned_share(site: Site, antenna: Pattern) -> float:
    """The share of a site's north-east sector from which the victim is in a terminal's main lobe."""
    return float(np.mean(np.abs(off_axis_deg(site, square_mesh(1, USERS_PER_SIDE))) <= antenna.main_lobe_deg))


def cdma(grid: Grid, terminals: Array, controlled: bool) -> Exposure:
    """Interference averaged over the users of each site, who for rain are lumped at the far edge of their cell."""
    assert grid.spreading
    sites = cdma_sites(grid.rings, grid.dominant)
    lumps = np.array([grid.place(site) + grid.radius_km * complex(*site) / max(site) for site in sites])
    exposure = Exposure.between(np.zeros_like(terminals), terminals, lumps)
    sent = np.array([mean_interference(site, grid.antenna, grid.dominant, controlled) for site in sites])
    path = np.ones(len(terminals)) if controlled else (exposure.wanted_km / grid.radius_km) ** 2
    ratio = np.outer(sent, path) * linear(-grid.spreading.gain_db)
    return replace(exposure, ratio=ratio, floor=grid.spreading.own_sector)


@dataclass(frozen=True)
class CdmaUpstream(GridLinks):
    """Places are those of the wanted terminal."""

    controlled: bool = True

    def exposure(self, places: Array) -> Exposure:
        return cdma(self.grid, places, self.controlled)

    def source_name(self, source: int) -> str:
        return f"users of site {site_name(cdma_sites(self.grid.rings, self.grid.dominant)[source])}"


def worst_corner_rules_db(aligned: float = 0.5) -> dict[str, float]:
    """The rules of thumb of Sari (2001) for the far corner, at full load and equal bandwidth.

    The site in line is five times as far as the wanted one with four bands, and three times with one. CDMA has a
    spreading gain of four, and upstream only the `aligned` share of users points at the victim.
    """
    ratios = {
        "tdma": 1 / 5**2,
        "cdma_one_ring": 1 / (4 * 3**2),
        "cdma_two_rings": 1 / (4 * 3**2) + 1 / (4 * 5**2),
        "cdma_upstream": aligned / (4 * 3**2),
    }
    return {name: float(-10 * np.log10(ratio)) for name, ratio in ratios.items()}
