"""A place on Earth."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..numerics import Array

LATITUDE_LIMITS_DEG = (-90.0, 90.0)
LONGITUDE_LIMITS_DEG = (-180.0, 360.0)
"""East is positive, and may be counted all the way round."""
ALTITUDE_LIMITS_M = (-500.0, 9000.0)


@dataclass(frozen=True)
class Place:
    latitude_deg: float
    longitude_deg: float
    altitude_m: float = 0.0
    """Above sea level."""
    name: str = ""

    @property
    def position(self) -> tuple[float, float]:
        return self.latitude_deg, self.longitude_deg


def positions_deg(places: Iterable[Place]) -> Array:
    """A row of latitudes, and one of longitudes."""
    return np.array([place.position for place in places]).T


def signed_longitude_deg(longitude_deg: float) -> float:
    """One that is counted all the way round, as from −180° to 180°."""
    return longitude_deg - 360 * (longitude_deg > 180)
