"""Where a geostationary satellite stands in a site's sky.

The Earth is a sphere and the site is on its surface, which is good to about 0.03° of elevation.
A vector's last axis is east, north, up.
"""

from dataclasses import dataclass

import numpy as np

from ..numerics import LIGHT_SPEED_KM_S, Array, Values, lazy
from .geodesy import EARTH_RADIUS_KM, slant_range_km
from .path import Path
from .place import Place

EQUATORIAL_RADIUS_KM = 6378.0
ORBIT_RADIUS_KM = 42164.0
EARTH_ROTATION_RAD_S = 7.292115e-5


@dataclass(frozen=True, eq=False)
class GeostationaryView:
    """One satellite, or an array of them, as a place sees it."""

    place: Place
    longitude_deg: Values

    @lazy
    def _sight_km(self) -> Array:
        latitude = np.radians(self.place.latitude_deg)
        offset = np.radians(self.longitude_deg - self.place.longitude_deg)
        east = ORBIT_RADIUS_KM * np.sin(offset)
        north = -ORBIT_RADIUS_KM * np.sin(latitude) * np.cos(offset)
        up = ORBIT_RADIUS_KM * np.cos(latitude) * np.cos(offset) - EQUATORIAL_RADIUS_KM
        return np.stack([east, north, up], axis=-1)

    @property
    def path(self) -> Path:
        return Path(self.place, np.linalg.norm(self._sight_km, axis=-1), self.elevation_deg, slant=True)

    @lazy
    def direction(self) -> Array:
        """A unit vector."""
        return np.asarray(self._sight_km / np.linalg.norm(self._sight_km, axis=-1, keepdims=True))

    @property
    def elevation_deg(self) -> Array:
        """Negative when the satellite is below the horizon. Refraction is left out."""
        east, north, up = self._sight_km.T
        return np.asarray(np.degrees(np.arctan2(up, np.hypot(east, north))))

    @property
    def azimuth_deg(self) -> Array:
        """Clockwise from north, 0 to 360."""
        east, north, _ = self._sight_km.T
        return np.asarray(np.degrees(np.arctan2(east, north)) % 360)

    @property
    def off_axis_deg(self) -> Array:
        """The topocentric angle from the first satellite to each other: up to 18 % more than their spacing."""
        chord = np.linalg.norm(self.direction[1:] - self.direction[0], axis=-1)
        return np.asarray(np.degrees(2 * np.arcsin(np.minimum(chord / 2, 1))))

    @property
    def point_ahead_urad(self) -> Array:
        """The angle by which a beam must lead the satellite's image: twice the relative transverse speed over c.

        Site and satellite turn together, so their relative inertial velocity is the Earth's spin crossed with the
        line of sight, and all of it is transverse.
        """
        latitude = np.radians(self.place.latitude_deg)
        pole = np.array([0, np.cos(latitude), np.sin(latitude)])
        speed_km_s = EARTH_ROTATION_RAD_S * np.linalg.norm(np.cross(pole, self._sight_km), axis=-1)
        return np.asarray(2e6 * speed_km_s / LIGHT_SPEED_KM_S)


def range_at_elevation_km(elevation_deg: Values) -> Array:
    return slant_range_km(elevation_deg, ORBIT_RADIUS_KM - EARTH_RADIUS_KM, EQUATORIAL_RADIUS_KM - EARTH_RADIUS_KM)


def visible_arc_deg(place: Place, lowest_elevation_deg: float = 0.0) -> float:
    """How far east or west of the place a satellite may be and still reach this elevation; 0 where none does."""
    lowest = np.radians(lowest_elevation_deg)
    central_angle = np.arccos(EQUATORIAL_RADIUS_KM / ORBIT_RADIUS_KM * np.cos(lowest)) - lowest
    return float(np.degrees(np.arccos(min(np.cos(central_angle) / np.cos(np.radians(place.latitude_deg)), 1))))
