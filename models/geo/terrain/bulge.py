"""The Earth's curve as a refracted ray sees it: a straight ray over an Earth of k times the radius."""

import numpy as np

from ...numerics import Array, Values
from ..geodesy import EARTH_RADIUS_KM

RADIO_K_FACTOR = 4 / 3
"""In the median."""
OPTICAL_K_FACTOR = 1.15
"""Light is bent less, as water vapour hardly acts on it."""


def bulge_m(along_km: Values, length_km: Values, k_factor: Values) -> Array:
    """How far sea level rises above the chord between a path's ends."""
    return np.asarray(500 * along_km * (length_km - along_km) / (k_factor * EARTH_RADIUS_KM))


def drop_m(distance_km: Values, k_factor: Values) -> Array:
    """How far sea level falls below its tangent."""
    return np.asarray(500 / (k_factor * EARTH_RADIUS_KM) * distance_km**2)


def elevation_deg(rise_m: Values, length_km: Values, k_factor: Values) -> Array:
    """The angle above the horizontal at which an antenna sees another that stands higher by `rise_m`."""
    return np.asarray(np.degrees(np.arctan((rise_m - drop_m(length_km, k_factor)) / (1000 * length_km))))


def low_k_factor(length_km: Values) -> Array:
    """The k exceeded for 99.9 % of the worst month in a temperate continental climate (the curve of ITU-R P.530).

    It is meant for 10 km and more. On shorter paths its bulge is at most 5.1 m.
    """
    return np.asarray(157 / (144 + 2670 / length_km))
