"""Orbits by SGP4 (Vallado et al. 2006, WGS 72), in the frame that turns with the Earth.

Nothing is downloaded, and no clock is read. UTC stands for UT1, which moves a station by under half a kilometre.
A vector's last axis is x (to Greenwich), y, z (to the north pole), in km or km/s.
"""

from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from typing import Self

import numpy as np
from sgp4.api import WGS72, Satrec

from ..numerics import Array, Values
from .geostationary import EARTH_ROTATION_RAD_S
from .place import Place

_GM_KM3_S2, _SGP4_RADIUS_KM = 398_600.8, 6378.135
_WGS84_RADIUS_KM, _WGS84_ECCENTRICITY_SQUARED = 6378.137, 0.00669437999014
_SGP4_ORIGIN, _SGP4_ORIGIN_JD = datetime(1949, 12, 31, tzinfo=UTC), 2433281.5
_J2000 = datetime(2000, 1, 1, 12, tzinfo=UTC)
_DAY = timedelta(days=1)


class Decayed(Exception):
    """SGP4 gives no orbit at the times asked for."""


def sidereal_angle(start: datetime, after_s: Values = 0.0) -> Array:
    """Greenwich mean sidereal time in radians: the IAU 1982 expression, to its linear term."""
    return np.asarray(np.radians(280.46061837 + 360.98564736629 * ((start - _J2000) / _DAY + after_s / 86400)))


def sun_synchronous_inclination_deg(altitude_km: float) -> float:
    """Of the circular orbit whose node the Earth's oblateness turns once a year."""
    return float(np.degrees(np.arccos(-(((_SGP4_RADIUS_KM + altitude_km) / 12352.5) ** 3.5))))


def _mean_motion_rad_min(radius_km: float) -> float:
    return float(60 * np.sqrt(_GM_KM3_S2 / radius_km**3))


@dataclass(frozen=True)
class Orbit:
    """SGP4's mean elements, with the angles in radians."""

    epoch: datetime
    mean_motion_rad_min: float
    inclination: float
    node: float
    anomaly: float = 0.0
    eccentricity: float = 0.0
    perigee: float = 0.0
    drag: float = 0.0
    """B*, per Earth radius."""

    @classmethod
    def from_lines(cls, lines: tuple[str, str]) -> Self:
        read = Satrec.twoline2rv(*lines)
        epoch = _SGP4_ORIGIN + (read.jdsatepoch - _SGP4_ORIGIN_JD) * _DAY + read.jdsatepochF * _DAY
        return cls(epoch, read.no_kozai, read.inclo, read.nodeo, read.mo, read.ecco, read.argpo, read.bstar)

    @classmethod
    def circular(cls, altitude_km: float, inclination_deg: float, node_time_h: float, epoch: datetime) -> Self:
        """At the epoch the satellite crosses the equator northwards, where the mean local time is `node_time_h`."""
        hour = (epoch - _SGP4_ORIGIN) % _DAY / timedelta(hours=1)
        node = (sidereal_angle(epoch) + np.radians(15 * (node_time_h - hour))) % (2 * np.pi)
        return cls(epoch, _mean_motion_rad_min(_SGP4_RADIUS_KM + altitude_km), np.radians(inclination_deg), float(node))

    @classmethod
    def over(cls, place: Place, altitude_km: float, inclination_deg: float, epoch: datetime) -> Self:
        """A circular orbit that at the epoch is as near to the place's zenith as its inclination allows."""
        x, y, z = position_km(place)
        radius_km, inclination = np.sqrt(x**2 + y**2 + z**2), np.radians(inclination_deg)
        past_node = np.arcsin(np.clip(z / radius_km / max(np.sin(inclination), 1e-9), -1, 1))
        meridian = sidereal_angle(epoch) + np.arctan2(y, x)
        node = meridian - np.arctan2(np.cos(inclination) * np.sin(past_node), np.cos(past_node))
        motion = _mean_motion_rad_min(radius_km - place.altitude_m / 1000 + altitude_km)
        return cls(epoch, motion, inclination, node % (2 * np.pi), past_node % (2 * np.pi))

    def maintained(self) -> Self:
        """Without drag, as if thrusters made it good."""
        return replace(self, drag=0.0)

    @property
    def period_s(self) -> float:
        return 120 * np.pi / self.mean_motion_rad_min

    @property
    def altitude_km(self) -> float:
        """The semi-major axis less the equatorial radius."""
        return float(np.cbrt(_GM_KM3_S2 * (60 / self.mean_motion_rad_min) ** 2) - _SGP4_RADIUS_KM)

    @property
    def apogee_km(self) -> float:
        return self.altitude_km + self.eccentricity * (self.altitude_km + _SGP4_RADIUS_KM)

    def states(self, start: datetime, after_s: Array) -> tuple[Array, Array]:
        """Position and velocity, a row for each time."""
        model = Satrec()
        model.sgp4init(
            WGS72, "i", 1, (self.epoch - _SGP4_ORIGIN) / _DAY, self.drag, 0, 0, self.eccentricity, self.perigee,
            self.inclination, self.anomaly, self.mean_motion_rad_min, self.node,
        )  # fmt: skip
        days = model.jdsatepochF + (start - self.epoch) / _DAY + after_s / 86400
        errors, position, velocity = model.sgp4_array(np.full(len(days), model.jdsatepoch), days)
        # Long after re-entry SGP4 stops reporting it, and throws the satellite far beyond its orbit instead.
        if errors.any() or not np.abs(position).max() < 1.5 * (self.apogee_km + _SGP4_RADIUS_KM):
            raise Decayed
        turn = np.exp(-1j * sidereal_angle(start, after_s))
        for vector in (position, velocity):
            turned = (vector[:, 0] + 1j * vector[:, 1]) * turn
            vector[:, 0], vector[:, 1] = turned.real, turned.imag
        return position, velocity - spin_km_s(position)


def spin_km_s(position: Array) -> Array:
    """The inertial velocity of a point that turns with the Earth."""
    return np.asarray(position @ (EARTH_ROTATION_RAD_S * np.array([[0, 1, 0], [-1, 0, 0], [0, 0, 0]])))


def local_axes(place: Place) -> Array:
    """The rows are east, north and up."""
    angles = np.radians(place.position)
    (sin_lat, sin_lon), (cos_lat, cos_lon) = np.sin(angles), np.cos(angles)
    north, up = (-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat), (cos_lat * cos_lon, cos_lat * sin_lon, sin_lat)
    return np.array([(-sin_lon, cos_lon, 0), north, up])


def _prime_vertical_km(sin_latitude: Values) -> Array:
    return np.asarray(_WGS84_RADIUS_KM / np.sqrt(1 - _WGS84_ECCENTRICITY_SQUARED * sin_latitude**2))


def position_km(place: Place) -> Array:
    up = local_axes(place)[2]
    axes_km = _prime_vertical_km(up[2]) * np.array([1, 1, 1 - _WGS84_ECCENTRICITY_SQUARED])
    return np.asarray(up * (axes_km + place.altitude_m / 1000))


def subpoint(position: Array) -> tuple[Array, Array, Array]:
    """Geodetic latitude and longitude in degrees, and the height above the WGS 84 ellipsoid in km."""
    x, y, z = position.T
    from_axis, lift = np.hypot(x, y), np.zeros_like(z)
    for _ in range(4):  # each round gains over two digits
        latitude = np.arctan2(z + lift, from_axis)
        normal_km = _prime_vertical_km(np.sin(latitude))
        lift = _WGS84_ECCENTRICITY_SQUARED * normal_km * np.sin(latitude)
    return np.degrees(latitude), np.degrees(np.arctan2(y, x)), np.hypot(from_axis, z + lift) - normal_km
