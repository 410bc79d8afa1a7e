"""The best place for one relay on a blocked path: picked from the map, and proved on the two hops' profiles."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from ...errors import InputError
from ...geo.place import Place
from ...geo.terrain.profile import Profile
from ...geo.terrain.tiles import Mosaic
from ...geo.terrain.track import Track
from ...geo.terrain.viewshed import RelayMap
from .masts import Masts
from .sightline import Rule, Sightline


@dataclass(frozen=True)
class RelaySite:
    place: Place
    """On the ground."""
    height_m: float
    """The least mast with which both hops meet the rules."""
    hops_km: tuple[float, float]
    """To A and to B."""


def relay_at(
    mosaic: Mosaic, place: Place, antennas: tuple[Place, Place], rules: Callable[[float], Sequence[Rule]]
) -> RelaySite:
    """Each antenna is a place at its own altitude. `rules` gives those for a hop of so many km."""
    heights_m, hops_km = [], []
    for antenna in antennas:
        profile = Profile.from_tiles(mosaic, Track.between(place, antenna))
        profile = profile.flooded() if profile.crosses_sea_floor else profile
        line = Sightline.over(profile, 0, 0, foot_b_m=antenna.altitude_m)
        heights_m.append(float(Masts.needed(line, rules(profile.length_km)).least_a_m(0)))
        hops_km.append(profile.length_km)
    return RelaySite(replace(place, altitude_m=line.foot_a_m), max(heights_m), (hops_km[0], hops_km[1]))


def best_relay(
    mosaic: Mosaic,
    relay_map: RelayMap,
    antennas: tuple[Place, Place],
    rules: Callable[[float], Sequence[Rule]],
    mast_m: float,
    tries: int = 200,
) -> RelaySite | None:
    """Of the map's candidates where this mast is enough, the one whose longer hop is shortest.

    If it is enough at none, the one that needs the least mast; None if the tiles give no place two whole profiles.
    """
    sites = []
    for place in relay_map.candidates(mast_m, tries):
        try:
            sites.append(relay_at(mosaic, place, antennas, rules))
        except InputError:  # A hop crosses a void or leaves the tiles.
            continue
        if sites[-1].height_m <= mast_m:
            break
    return min(sites, key=lambda site: site.height_m, default=None)
