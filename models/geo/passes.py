"""A satellite's passes over a station, by SGP4 through Skyfield. Nothing is downloaded, and no clock is read."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cache, lru_cache
from typing import Any

import numpy as np

from ..numerics import Array, lazy
from ..wording import with_unit
from .geostationary import LIGHT_SPEED_KM_S
from .place import Place

SEARCH_DAYS = 2
INSTANTS = 61
_EARTH_GM_KM3_S2 = 398_600.8
_NOMINAL_EPOCH = datetime(2026, 3, 20, 12, tzinfo=UTC)
_SGP4_ORIGIN = datetime(1949, 12, 31, tzinfo=UTC)


class NoPass(Exception):
    """The message says why, and what to change."""


@dataclass(frozen=True)
class CircularOrbit:
    """Timed so that its first pass comes as near to the station's zenith as the inclination allows."""

    altitude_km: float
    inclination_deg: float


Orbit = CircularOrbit | tuple[str, str]
"""Or the two lines of an element set."""


@dataclass(frozen=True, eq=False)
class Track:
    """Evenly spaced instants of one pass."""

    time_s: Array
    elevation_deg: Array
    azimuth_deg: Array
    range_km: Array
    altitude_km: Array
    point_ahead_urad: Array
    slew_mrad_s: Array


@dataclass(frozen=True, eq=False)
class Pass:
    rise: datetime
    duration_s: float
    peak_elevation_deg: float
    _satellite: Any
    _place: Any

    @lazy
    def track(self) -> Track:
        from skyfield.api import wgs84
        from skyfield.framelib import itrs

        time_s = np.linspace(0, self.duration_s, INSTANTS)
        times = _timescale().from_datetime(self.rise) + time_s / 86400
        seen = (self._satellite - self._place).at(times)
        elevation, azimuth, distance = seen.altaz()
        fixed, over_ground = seen.frame_xyz_and_velocity(itrs)
        return Track(
            time_s,
            elevation.degrees,
            azimuth.degrees,
            distance.km,
            wgs84.height_of(self._satellite.at(times)).km,
            2e6 * _across(seen.position.km, seen.velocity.km_per_s) / LIGHT_SPEED_KM_S,
            1000 * _across(fixed.km, over_ground.km_per_s) / distance.km,
        )


def _across(sight: Array, velocity: Array) -> Array:
    return np.asarray(np.linalg.norm(np.cross(sight, velocity, axis=0), axis=0) / np.linalg.norm(sight, axis=0))


@cache
def _timescale() -> Any:
    from skyfield.api import load

    return load.timescale(builtin=True)


def _in_circle(orbit: CircularOrbit, place: Any) -> tuple[Any, datetime]:
    """The satellite, and a time a quarter of an orbit before it reaches the station."""
    from sgp4.api import WGS72, Satrec
    from skyfield.api import EarthSatellite

    x, y, z = place.itrs_xyz.km
    surface_km, inclination = np.sqrt(x**2 + y**2 + z**2), np.radians(orbit.inclination_deg)
    radians_per_s = np.sqrt(_EARTH_GM_KM3_S2 / (surface_km - place.elevation.km + orbit.altitude_km) ** 3)
    past_node = np.arcsin(np.clip(z / surface_km / max(np.sin(inclination), 1e-9), -1, 1))
    meridian = np.radians(15 * _timescale().from_datetime(_NOMINAL_EPOCH).gmst) + np.arctan2(y, x)
    node = meridian - np.arctan2(np.cos(inclination) * np.sin(past_node), np.cos(past_node))
    elements = Satrec()
    elements.sgp4init(
        WGS72, "i", 1, (_NOMINAL_EPOCH - _SGP4_ORIGIN) / timedelta(days=1), 0, 0, 0, 0, 0, inclination,
        past_node % (2 * np.pi), 60 * radians_per_s, node % (2 * np.pi),
    )  # fmt: skip
    early = timedelta(seconds=np.pi / 2 / radians_per_s)
    return EarthSatellite.from_satrec(elements, _timescale()), _NOMINAL_EPOCH - early


def _check_flying(satellite: Any, times: Any) -> None:
    errors, position_km, _ = satellite.model.sgp4_array(times.whole, times.tt_fraction)
    # Long after re-entry SGP4 stops reporting it, and throws the satellite far beyond its orbit instead.
    apogee_km = (satellite.model.alta + 1) * satellite.model.radiusearthkm
    if errors.any() or not (np.linalg.norm(position_km, axis=1) < 1.5 * apogee_km).all():
        raise NoPass(
            "These elements give no orbit on the days searched: carried that far, the satellite has decayed. "
            "Use a newer element set, or start the search nearer to this one's epoch."
        )


@lru_cache(maxsize=64)
def find_passes(orbit: Orbit, station: Place, mask_deg: float, start: datetime | None = None) -> tuple[Pass, ...]:
    """The whole passes above the mask in the days after `start`, which is the elements' own epoch unless given.

    A satellite that makes no whole pass, such as a geostationary one, is followed for as long as it is in view.
    """
    from skyfield.api import EarthSatellite, wgs84

    place = wgs84.latlon(station.latitude_deg, station.longitude_deg, station.altitude_m)
    if isinstance(orbit, CircularOrbit):
        satellite, start = _in_circle(orbit, place)
    else:
        satellite = EarthSatellite(*orbit, ts=_timescale())
        start = start or satellite.epoch.utc_datetime()
    first = _timescale().from_datetime(start)
    coarse = first + np.linspace(0, SEARCH_DAYS, 49)
    _check_flying(satellite, coarse)

    times, kinds = satellite.find_events(place, first, coarse[-1], altitude_degrees=-90.0)
    days = np.concatenate([coarse - first, times - first if len(kinds) else []])
    elevation_deg = (satellite - place).at(first + days).altaz()[0].degrees
    if elevation_deg.max() <= mask_deg:
        raise NoPass(_out_of_sight(float(elevation_deg.max()), mask_deg))

    times, kinds = satellite.find_events(place, first, coarse[-1], altitude_degrees=mask_deg)
    crossings = (times - first)[kinds != 1] if len(kinds) else []
    stretches = []
    for rise, end in zip([0.0, *crossings], [*crossings, SEARCH_DAYS], strict=True):
        peak_deg = elevation_deg[(days >= rise) & (days <= end)].max(initial=-90)
        if peak_deg > mask_deg and end > rise:
            found = Pass(start + timedelta(days=rise), (end - rise) * 86400, float(peak_deg), satellite, place)
            stretches.append((found, rise > 0 and end < SEARCH_DAYS))
    return tuple(found for found, whole in stretches if whole) or tuple(found for found, _ in stretches)


def _out_of_sight(peak_deg: float, mask_deg: float) -> str:
    if peak_deg < 0:
        return (
            f"The satellite stays below the horizon for all {SEARCH_DAYS} days searched, by "
            f"{with_unit(-peak_deg, '°')} at least. Move the station nearer to its ground track, or use another orbit."
        )
    return (
        f"In the {SEARCH_DAYS} days searched the satellite climbs to {with_unit(peak_deg, '°')}, short of the "
        f"{with_unit(mask_deg, '°')} mask. Lower the mask, or move the station nearer to its ground track."
    )
