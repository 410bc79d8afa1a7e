"""A path on the map: the WGS 84 geodesic between two places."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...errors import InputError
from ...numerics import Array, Values
from ..geodesy import destination_deg, geodesic
from ..place import Place

LENGTH_LIMITS_KM = (0.01, 300.0)
_KNOTS_KM = 0.25
"""Between exact points so far apart, a straight line in degrees strays by about 1 mm times tan(latitude)."""


def position_text(latitude_deg: float, longitude_deg: float, decimals: int = 4) -> str:
    east = (longitude_deg + 180) % 360 - 180
    north_text = f"{abs(latitude_deg):.{decimals}f}° {'NS'[int(latitude_deg < 0)]}"
    return f"{north_text}, {abs(east):.{decimals}f}° {'EW'[int(east < 0)]}"


@dataclass(frozen=True)
class Track:
    a: Place
    b: Place
    length_km: float
    azimuth_a_deg: float
    """Where A looks, clockwise from true north."""
    azimuth_b_deg: float
    """Where B looks, which is not A's azimuth plus 180°."""

    @classmethod
    def between(cls, a: Place, b: Place) -> Self:
        length_km, forward, back = map(float, geodesic(*a.position, *b.position))
        shortest, longest = LENGTH_LIMITS_KM
        if not shortest <= length_km <= longest:
            raise InputError(
                f"The ends are {length_km:.4g} km apart, and a path runs from {1000 * shortest:g} m to "
                f"{longest:g} km. Move an end, or check that latitude and longitude are not swapped."
            )
        return cls(a, b, length_km, forward % 360, back % 360)

    def position_deg(self, along_km: Values) -> tuple[Array, Array]:
        """Latitude and longitude at a distance from A."""
        return destination_deg(*self.a.position, self.azimuth_a_deg, along_km)

    def knots(self) -> tuple[Array, Array, Array]:
        """Distances, latitudes and unbroken longitudes, close enough together to interpolate between."""
        along_km = np.linspace(0, self.length_km, math.ceil(self.length_km / _KNOTS_KM) + 1)
        latitude, longitude = self.position_deg(along_km)
        return along_km, latitude, np.unwrap(longitude, period=360)

    @property
    def midpoint(self) -> Place:
        latitude, longitude = self.position_deg(self.length_km / 2)
        return Place(float(latitude), float(longitude))
