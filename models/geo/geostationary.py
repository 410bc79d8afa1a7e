"""Where a geostationary satellite stands in a site's sky.

The Earth is a sphere and the site is on its surface, which is good to about 0.03° of elevation. Latitudes are
positive north and longitudes positive east. Everything broadcasts, and a vector's last axis is east, north, up.
"""

import numpy as np

from ..numerics import Array, Values

EQUATORIAL_RADIUS_KM = 6378.0
ORBIT_RADIUS_KM = 42164.0
EARTH_ROTATION_RAD_S = 7.292115e-5
LIGHT_SPEED_KM_S = 299_792.458


def line_of_sight_km(latitude_deg: Values, longitude_deg: Values, satellite_longitude_deg: Values) -> Array:
    """The vector from the site to the satellite."""
    latitude, offset = np.broadcast_arrays(
        np.radians(latitude_deg), np.radians(np.subtract(satellite_longitude_deg, longitude_deg))
    )
    east = ORBIT_RADIUS_KM * np.sin(offset)
    north = -ORBIT_RADIUS_KM * np.sin(latitude) * np.cos(offset)
    up = ORBIT_RADIUS_KM * np.cos(latitude) * np.cos(offset) - EQUATORIAL_RADIUS_KM
    return np.stack([east, north, up], axis=-1)


def range_km(latitude_deg: Values, longitude_deg: Values, satellite_longitude_deg: Values) -> Array:
    return np.asarray(np.linalg.norm(line_of_sight_km(latitude_deg, longitude_deg, satellite_longitude_deg), axis=-1))


def direction(latitude_deg: Values, longitude_deg: Values, satellite_longitude_deg: Values) -> Array:
    """The unit vector from the site to the satellite."""
    sight = line_of_sight_km(latitude_deg, longitude_deg, satellite_longitude_deg)
    return np.asarray(sight / np.linalg.norm(sight, axis=-1, keepdims=True))


def elevation_deg(latitude_deg: Values, longitude_deg: Values, satellite_longitude_deg: Values) -> Array:
    """Negative when the satellite is below the horizon. Refraction is left out."""
    sight = line_of_sight_km(latitude_deg, longitude_deg, satellite_longitude_deg)
    return np.asarray(np.degrees(np.arctan2(sight[..., 2], np.hypot(sight[..., 0], sight[..., 1]))))


def azimuth_deg(latitude_deg: Values, longitude_deg: Values, satellite_longitude_deg: Values) -> Array:
    """Clockwise from north, 0 to 360."""
    sight = line_of_sight_km(latitude_deg, longitude_deg, satellite_longitude_deg)
    return np.asarray(np.degrees(np.arctan2(sight[..., 0], sight[..., 1])) % 360)


def off_axis_deg(
    latitude_deg: Values, longitude_deg: Values, satellite_longitude_deg: Values, other_longitude_deg: Values
) -> Array:
    """The angle between two satellites as the site sees them: up to 18 % more than their spacing in longitude."""
    chord = direction(latitude_deg, longitude_deg, other_longitude_deg) - direction(
        latitude_deg, longitude_deg, satellite_longitude_deg
    )
    return np.asarray(np.degrees(2 * np.arcsin(np.minimum(np.linalg.norm(chord, axis=-1) / 2, 1))))


def visible_arc_deg(latitude_deg: Values, lowest_elevation_deg: float = 0.0) -> Array:
    """How far east or west of the site a satellite may be and still reach this elevation; 0 where none does."""
    lowest = np.radians(lowest_elevation_deg)
    central_angle = np.arccos(EQUATORIAL_RADIUS_KM / ORBIT_RADIUS_KM * np.cos(lowest)) - lowest
    return np.asarray(np.degrees(np.arccos(np.minimum(np.cos(central_angle) / np.cos(np.radians(latitude_deg)), 1))))


def point_ahead_urad(latitude_deg: Values, longitude_deg: Values, satellite_longitude_deg: Values) -> Array:
    """The angle by which a beam must lead the satellite's image: twice the relative transverse speed over c.

    Site and satellite turn together, so their relative inertial velocity is the Earth's spin crossed with the
    line of sight, and all of it is transverse.
    """
    latitude = np.radians(latitude_deg)
    pole = np.stack([np.zeros_like(latitude), np.cos(latitude), np.sin(latitude)], axis=-1)
    sight = line_of_sight_km(latitude_deg, longitude_deg, satellite_longitude_deg)
    speed_km_s = EARTH_ROTATION_RAD_S * np.linalg.norm(np.cross(pole, sight), axis=-1)
    return np.asarray(2e6 * speed_km_s / LIGHT_SPEED_KM_S)
