"""Where a smooth, curved Earth reflects a ray between two antennas (ITU-R P.526 and P.530)."""

import numpy as np

from ...geo.terrain.bulge import drop_m
from ...numerics import Array, Values


def specular_point(
    length_km: Values, height_a_m: Values, height_b_m: Values, k_factor: Values
) -> tuple[Array, Array, Array]:
    """Its distance from A in km, and each antenna's height above the tangent there.

    The given heights are above the surface, and positive. Beyond the horizon those above the tangent are not.
    """
    total_m = height_a_m + height_b_m
    m = drop_m(length_km, k_factor) / (2 * total_m)
    angle = np.arccos(np.clip(1.5 * (height_a_m - height_b_m) / total_m * np.sqrt(3 * m / (m + 1) ** 3), -1, 1))
    along_km = length_km * (0.5 + np.sqrt((m + 1) / (3 * m)) * np.cos((np.pi + angle) / 3))
    return along_km, height_a_m - drop_m(along_km, k_factor), height_b_m - drop_m(length_km - along_km, k_factor)
