"""Geodesics and local maps on the WGS 84 ellipsoid, by Karney's (2013) algorithms in PROJ. Everything broadcasts."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from ..numerics import Array, Values
from .place import Place, positions_deg

EARTH_RADIUS_KM = 6371.0
"""The mean radius, for models that are stated on a sphere."""


@cache
def _wgs84() -> Any:
    from pyproj import Geod  # slow to import

    return Geod(ellps="WGS84")


def _solved(problem: str, *arguments: Values) -> Array:
    """PROJ takes arrays of one length only, and lists spare it from reading an array of one as a number."""
    given = np.array(np.broadcast_arrays(*arguments), dtype=float)
    return np.array(getattr(_wgs84(), problem)(*given.reshape(4, -1).tolist())).reshape(3, *given.shape[1:])


def geodesic(
    latitude_a_deg: Values, longitude_a_deg: Values, latitude_b_deg: Values, longitude_b_deg: Values
) -> tuple[Array, Array, Array]:
    """Its length in km, the azimuth at A towards B and that at B towards A, clockwise from north."""
    forward, back, metres = _solved("inv", longitude_a_deg, latitude_a_deg, longitude_b_deg, latitude_b_deg)
    return metres / 1000, forward % 360, back % 360


def destination_deg(
    latitude_deg: Values, longitude_deg: Values, azimuth_deg: Values, distance_km: Values
) -> tuple[Array, Array]:
    """Latitude and longitude (−180° to 180°) so far along the geodesic that sets out at this azimuth."""
    longitude, latitude, _ = _solved("fwd", longitude_deg, latitude_deg, azimuth_deg, 1000 * distance_km)
    return latitude, longitude


def great_circle_km(
    latitude_a_deg: Values, longitude_a_deg: Values, latitude_b_deg: Values, longitude_b_deg: Values
) -> Array:
    """On the mean sphere, by the haversine formula: within 0.6 % of the geodesic, for laws that are stated so."""
    a, b = np.radians(latitude_a_deg), np.radians(latitude_b_deg)
    apart = np.radians(longitude_b_deg - longitude_a_deg)
    haversine = np.sin((b - a) / 2) ** 2 + np.cos(a) * np.cos(b) * np.sin(apart / 2) ** 2
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1))))


def distance_matrix_km(places: Sequence[Place]) -> Array:
    """The great-circle distance between every two of the places, as the cloud correlation law is stated."""
    latitude_deg, longitude_deg = positions_deg(places)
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
    distance_km, azimuth_deg, _ = geodesic(origin_latitude_deg, origin_longitude_deg, latitude_deg, longitude_deg)
    return distance_km * np.sin(np.radians(azimuth_deg)), distance_km * np.cos(np.radians(azimuth_deg))


def from_local_km(
    east_km: Values, north_km: Values, origin_latitude_deg: float, origin_longitude_deg: float
) -> tuple[Array, Array]:
    """Latitude and longitude (−180° to 180°) of a point given by `to_local_km`."""
    azimuth_deg, distance_km = np.degrees(np.arctan2(east_km, north_km)), np.hypot(east_km, north_km)
    return destination_deg(origin_latitude_deg, origin_longitude_deg, azimuth_deg, distance_km)


def centre_of(places: Sequence[Place]) -> Place:
    """The middle of the rectangle that holds them all, on a local map."""
    latitude_deg, longitude_deg = positions_deg(places)
    east, north = to_local_km(latitude_deg, longitude_deg, *places[0].position)
    middle = from_local_km((east.min() + east.max()) / 2, (north.min() + north.max()) / 2, *places[0].position)
    return Place(float(middle[0]), float(middle[1]))
