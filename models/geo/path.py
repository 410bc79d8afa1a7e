"""The straight line that a link's signal follows: along the ground, or up to a satellite."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..numerics import Array, Values
from .geodesy import slant_range_km
from .place import Place


@dataclass(frozen=True)
class Path:
    """From a place. Its length or its elevation may be an array, for a family of paths."""

    place: Place
    length_km: Values
    elevation_deg: Values = 0.0
    slant: bool = False
    """Whether it leaves the atmosphere."""

    @classmethod
    def to_orbit(cls, place: Place, elevation_deg: Values, orbit_km: float) -> Self:
        return cls(place, slant_range_km(elevation_deg, orbit_km, place.altitude_m / 1000), elevation_deg, slant=True)

    @property
    def airmass(self) -> Array:
        """The length of a slant path through a flat layer, over the layer's thickness."""
        return np.asarray(1 / np.sin(np.radians(self.elevation_deg)))
