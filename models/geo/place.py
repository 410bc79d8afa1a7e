"""A place on Earth."""

from dataclasses import dataclass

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
