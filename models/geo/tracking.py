"""What a station's telescope sees during each pass of the next days."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache

import numpy as np

from ..numerics import LIGHT_SPEED_KM_S, Array, lazy
from ..wording import with_unit
from .orbits import Decayed, Orbit, local_axes, position_km, spin_km_s, subpoint
from .passes import SAMPLE_S, Ephemeris, Passes
from .place import Place

SEARCH_DAYS = 2
INSTANTS = 61


class NoPass(Exception):
    """The message says why, and what to change."""


@dataclass(frozen=True, eq=False)
class Track:
    time_s: Array
    elevation_deg: Array
    azimuth_deg: Array
    range_km: Array
    altitude_km: Array
    point_ahead_urad: Array
    slew_mrad_s: Array


def track_of(orbit: Orbit, station: Place, start: datetime, time_s: Array) -> Track:
    position, velocity = orbit.states(start, time_s)
    sight = position - position_km(station)
    east, north, up = local_axes(station) @ sight.T
    range_km = np.linalg.norm(sight, axis=1)

    def across_km_s(relative: Array) -> Array:
        return np.asarray(np.linalg.norm(np.cross(sight, relative), axis=1) / range_km)

    return Track(
        time_s,
        np.degrees(np.arctan2(up, np.hypot(east, north))),
        np.degrees(np.arctan2(east, north)) % 360,
        range_km,
        subpoint(position)[2],
        2e6 * across_km_s(velocity + spin_km_s(sight)) / LIGHT_SPEED_KM_S,
        1000 * across_km_s(velocity) / range_km,
    )


@dataclass(frozen=True, eq=False)
class Pass:
    rise: datetime
    duration_s: float
    _highest_sample_s: float
    _orbit: Orbit
    _station: Place

    @lazy
    def track(self) -> Track:
        """At evenly spaced instants."""
        return track_of(self._orbit, self._station, self.rise, np.linspace(0, self.duration_s, INSTANTS))

    @lazy
    def peak_elevation_deg(self) -> float:
        around_s = np.clip(self._highest_sample_s + np.linspace(-SAMPLE_S, SAMPLE_S, 501), 0, self.duration_s)
        return float(track_of(self._orbit, self._station, self.rise, around_s).elevation_deg.max())


@lru_cache(maxsize=64)
def next_passes(orbit: Orbit, station: Place, mask_deg: float, start: datetime) -> tuple[Pass, ...]:
    """The whole passes above the mask in the days after `start`.

    A satellite that makes no whole pass, such as a geostationary one, is followed for as long as it is in view.
    """
    duration_s = SEARCH_DAYS * 86400
    try:
        ephemeris = Ephemeris(orbit, start, duration_s)
    except Decayed:
        raise NoPass(
            "These elements give no orbit on the days searched: carried that far, the satellite has decayed. "
            "Use a newer element set, or start the search nearer to this one's epoch."
        ) from None
    found = ephemeris.passes(station, mask_deg)
    if not len(found):
        raise NoPass(_out_of_sight(ephemeris.passes(station, -90), mask_deg))
    whole = (found.rise_s > 0) & (found.set_s < duration_s)
    passes = []
    for index in np.flatnonzero(whole) if whole.any() else range(len(found)):
        own = slice(found.first[index], found.last[index] + 1)
        rise_s, since_s = found.time_s[own][0], found.time_s[own] - found.time_s[own][0]
        highest_s = float(since_s[found.sine[own].argmax()])
        passes.append(Pass(start + timedelta(seconds=rise_s), float(since_s[-1]), highest_s, orbit, station))
    return tuple(passes)


def _out_of_sight(whole_sky: Passes, mask_deg: float) -> str:
    if (peak_deg := float(whole_sky.elevation_deg.max())) < 0:
        return (
            f"The satellite stays below the horizon for all {SEARCH_DAYS} days searched, by "
            f"{with_unit(-peak_deg, '°')} at least. Move the station nearer to its ground track, or use another orbit."
        )
    return (
        f"In the {SEARCH_DAYS} days searched the satellite climbs to {with_unit(peak_deg, '°')}, short of the "
        f"{with_unit(mask_deg, '°')} mask. Lower the mask, or move the station nearer to its ground track."
    )
