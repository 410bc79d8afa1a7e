"""The ground reflection on a path: where it falls, how late it arrives, and whether the terrain screens it."""

from dataclasses import dataclass

import numpy as np

from ...geo.terrain.bulge import bulge_m
from ...numerics import WAVELENGTH_M_GHZ
from ...propagation.radio.reflection import specular_point
from .sightline import Sightline

_TOUCHING_M = 0.05
"""A leg comes down to the surface, so it counts as cut only when it is deeper in than this."""


@dataclass(frozen=True)
class Reflection:
    distance_km: float
    altitude_m: float
    """Where the legs meet, above sea level and without the bulge: on the ground, or on the water over it."""
    length_km: float
    above_a_m: float
    """Antenna A above the mirror's tangent."""
    above_b_m: float
    leg_a_cut: bool
    leg_b_cut: bool
    on_water: bool
    """Whether it falls on the level mirror that was given, not on land that rises from it."""

    @property
    def screened(self) -> bool:
        return self.leg_a_cut or self.leg_b_cut

    @property
    def extra_path_m(self) -> float:
        return 2 * self.above_a_m * self.above_b_m / (1000 * self.length_km)

    @property
    def delay_ns(self) -> float:
        return self.extra_path_m / WAVELENGTH_M_GHZ

    def null_spacings_m(self, frequency_ghz: float) -> tuple[float, float]:
        """How far apart the nulls lie up mast A and up mast B. Diversity antennas want half of it."""
        spread = 500 * WAVELENGTH_M_GHZ / frequency_ghz * self.length_km
        return spread / self.above_b_m, spread / self.above_a_m


def reflection(line: Sightline, k_factor: float, level_m: float | None = None) -> Reflection | None:
    """Off a level mirror such as the sea, or else the line fitted to the ground; None if an antenna cannot see it."""
    profile, (a_m, b_m) = line.profile, line.antennas_m
    mirror_a_m, mirror_b_m = profile.fitted_ends_m if level_m is None else (level_m, level_m)
    if a_m <= mirror_a_m or b_m <= mirror_b_m:
        return None
    along_km, length_km = profile.distance_km[1:-1], profile.length_km
    at_km, above_a_m, above_b_m = map(float, specular_point(length_km, a_m - mirror_a_m, b_m - mirror_b_m, k_factor))
    if min(above_a_m, above_b_m) <= 0:
        return None
    ground_m = profile.ground_at_m(at_km)
    altitude_m = ground_m if level_m is None else max(ground_m, level_m)
    foot_m = altitude_m + float(bulge_m(at_km, length_km, k_factor))
    legs_m = np.interp(along_km, [0, at_km, length_km], [a_m, foot_m, b_m])
    cut = profile.surface_m[1:-1] + bulge_m(along_km, length_km, k_factor) > legs_m + _TOUCHING_M
    cut_a, cut_b = bool(cut[along_km <= at_km].any()), bool(cut[along_km >= at_km].any())
    on_water = level_m is not None and ground_m <= level_m + _TOUCHING_M
    return Reflection(at_km, altitude_m, length_km, above_a_m, above_b_m, cut_a, cut_b, on_water)
