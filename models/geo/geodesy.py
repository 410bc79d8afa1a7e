"""Distances and local maps on a spherical Earth, good to 0.6 % against the ellipsoid."""

from collections.abc import Sequence

import numpy as np

from ..numerics import Array, Values
from .place import Place

EARTH_RADIUS_KM = 6371.0
"""The mean radius."""


def great_circle_km(
    latitude_a_deg: Values, longitude_a_deg: Values, latitude_b_deg: Values, longitude_b_deg: Values
) -> Array:
    """The distance along the ground, by the haversine formula."""
    a, b = np.radians(latitude_a_deg), np.radians(latitude_b_deg)
    apart = np.radians(longitude_b_deg - longitude_a_deg)
    haversine = np.sin((b - a) / 2) ** 2 + np.cos(a) * np.cos(b) * np.sin(apart / 2) ** 2
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1))))


def distance_matrix_km(places: Sequence[Place]) -> Array:
    """The great-circle distance between every two of the places."""
    latitude_deg, longitude_deg = np.array([(place.latitude_deg, place.longitude_deg) for place in places]).T
    return great_circle_km(latitude_deg[:, None], longitude_deg[:, None], latitude_deg, longitude_deg)


def slant_range_km(elevation_deg: Values, satellite_km: float, station_km: float = 0.0) -> Array:
    """To a satellite at an altitude, seen at an elevation."""
    elevation, station = np.radians(elevation_deg), EARTH_RADIUS_KM + station_km
    orbit = EARTH_RADIUS_KM + satellite_km
    return np.asarray(np.sqrt(orbit**2 - (station * np.cos(elevation)) ** 2) - station * np.sin(elevation))


def to_local_km(
    latitude_deg: Values, longitude_deg: Values, origin_latitude_deg: float, origin_longitude_deg: float
) -> tuple[Array, Array]:
    """Kilometres east and north of an origin, in the azimuthal equidistant projection.

    Distance and bearing from the origin are exact. Other distances are within 0.1 % out to 490 km.
    """
    origin, place = np.radians(origin_latitude_deg), np.radians(latitude_deg)
    apart = np.radians(longitude_deg - origin_longitude_deg)
    bearing = np.arctan2(
        np.cos(place) * np.sin(apart), np.cos(origin) * np.sin(place) - np.sin(origin) * np.cos(place) * np.cos(apart)
    )
    distance_km = great_circle_km(origin_latitude_deg, origin_longitude_deg, latitude_deg, longitude_deg)
    return distance_km * np.sin(bearing), distance_km * np.cos(bearing)


def from_local_km(
    east_km: Values, north_km: Values, origin_latitude_deg: float, origin_longitude_deg: float
) -> tuple[Array, Array]:
    """Latitude and longitude (−180° to 180°) of a point given by `to_local_km`."""
    origin = np.radians(origin_latitude_deg)
    arc, bearing = np.hypot(east_km, north_km) / EARTH_RADIUS_KM, np.arctan2(east_km, north_km)
    polar = np.sin(origin) * np.cos(arc) + np.cos(origin) * np.sin(arc) * np.cos(bearing)
    outward = np.cos(origin) * np.cos(arc) - np.sin(origin) * np.sin(arc) * np.cos(bearing)
    eastward = np.sin(arc) * np.sin(bearing)
    longitude_deg = origin_longitude_deg + np.degrees(np.arctan2(eastward, outward))
    return np.degrees(np.arctan2(polar, np.hypot(outward, eastward))), (longitude_deg + 180) % 360 - 180
