"""The ray between two antennas over a profile, and the rules for how much room it needs."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...geo.terrain import bulge
from ...geo.terrain.profile import Profile
from ...numerics import WAVELENGTH_M_GHZ, Array, lazy
from ...propagation.radio.diffraction import delta_bullington_loss_db, fresnel_radius_m


@dataclass(frozen=True)
class Rule:
    """At one k the ray must clear the surface by a share of the first Fresnel zone and a fixed height.

    With a k alone it is bare line of sight.
    """

    k_factor: float
    wavelength_m: float = 0.0
    fresnel_fraction: float = 0.0
    room_m: float = 0.0

    @classmethod
    def radio(cls, frequency_ghz: float, k_factor: float, fresnel_fraction: float) -> Self:
        """ITU-R P.530 asks for 1.0 at the median k, and for 0 to 0.6 at `low_k_factor`."""
        return cls(k_factor, WAVELENGTH_M_GHZ / frequency_ghz, fresnel_fraction)

    @classmethod
    def laser(cls, wavelength_nm: float, k_factor: float, aperture_m: float, clearance_m: float = 0.0) -> Self:
        """For the larger aperture. The whole cone need not be clear, since only light that meets the lens counts."""
        return cls(k_factor, wavelength_nm * 1e-9, 1.0, aperture_m / 2 + clearance_m)

    def lowest_ray_m(self, profile: Profile) -> Array:
        """At each point, the least height of the straight line between the antennas' altitudes."""
        along_km, length_km = profile.distance_km, profile.length_km
        zone_m = self.fresnel_fraction * fresnel_radius_m(along_km, length_km, self.wavelength_m)
        return np.asarray(profile.surface_m + bulge.bulge_m(along_km, length_km, self.k_factor) + zone_m + self.room_m)


@dataclass(frozen=True, eq=False)
class Sightline:
    """Arrays have a value for each point of the profile. The least of anything leaves out the two ends."""

    profile: Profile
    height_a_m: float
    height_b_m: float
    foot_a_m: float
    """Above sea level."""
    foot_b_m: float

    @classmethod
    def over(
        cls,
        profile: Profile,
        height_a_m: float,
        height_b_m: float,
        foot_a_m: float | None = None,
        foot_b_m: float | None = None,
    ) -> Self:
        """A mast stands on the profile's ground unless its foot is given."""
        foot_a_m = float(profile.ground_m[0]) if foot_a_m is None else foot_a_m
        foot_b_m = float(profile.ground_m[-1]) if foot_b_m is None else foot_b_m
        return cls(profile, height_a_m, height_b_m, foot_a_m, foot_b_m)

    @property
    def antennas_m(self) -> tuple[float, float]:
        """Above sea level."""
        return self.foot_a_m + self.height_a_m, self.foot_b_m + self.height_b_m

    @property
    def slant_km(self) -> float:
        """The length for every loss."""
        a_m, b_m = self.antennas_m
        return math.hypot(self.profile.length_km, (b_m - a_m) / 1000)

    @lazy
    def ray_m(self) -> Array:
        a_m, b_m = self.antennas_m
        return a_m + (b_m - a_m) / self.profile.length_km * self.profile.distance_km

    def elevations_deg(self, k_factor: float) -> tuple[float, float]:
        """At A and at B. Both dip for the Earth's curve, so one is not minus the other."""
        a_m, b_m = self.antennas_m
        at_a, at_b = bulge.elevation_deg(np.array([b_m - a_m, a_m - b_m]), self.profile.length_km, k_factor)
        return float(at_a), float(at_b)

    def clearance_m(self, k_factor: float) -> Array:
        """Of the ray above the surface on its bulge."""
        return np.asarray(self.ray_m - Rule(k_factor).lowest_ray_m(self.profile))

    def spare_m(self, rule: Rule) -> float:
        """The least room beyond what a rule asks for; negative if it is broken."""
        return float((self.ray_m - rule.lowest_ray_m(self.profile))[1:-1].min())

    def in_sight(self, k_factor: float) -> bool:
        return self.spare_m(Rule(k_factor)) > 0

    def meets(self, *rules: Rule) -> bool:
        return all(self.spare_m(rule) >= 0 for rule in rules)

    def worst_point(self, k_factor: float) -> tuple[float, float]:
        """The distance (km) and clearance (m) where least of the Fresnel zone is clear, at any frequency."""
        along_km, clearance_m = self.profile.distance_km[1:-1], self.clearance_m(k_factor)[1:-1]
        worst = (clearance_m / fresnel_radius_m(along_km, self.profile.length_km, 1.0)).argmin()
        return float(along_km[worst]), float(clearance_m[worst])

    def fresnel_clearance(self, frequency_ghz: float, k_factor: float) -> float:
        """The least clearance, in radii of the first Fresnel zone."""
        along_km, clearance_m = self.worst_point(k_factor)
        return clearance_m / float(fresnel_radius_m(along_km, self.profile.length_km, WAVELENGTH_M_GHZ / frequency_ghz))

    def diffraction_loss_db(self, frequency_ghz: float, k_factor: float) -> float:
        return delta_bullington_loss_db(self.profile, *self.antennas_m, frequency_ghz, k_factor)

    def doubts(self, k_factor: float) -> list[str]:
        """A warning if the line of sight hangs on less than the tiles can tell."""
        cell_m, spare_m = self.profile.cell_m, self.worst_point(k_factor)[1]
        if cell_m is None or cell_m < 10 or not 0 < spare_m < 5:
            return []
        return [
            f"Only {spare_m:.1f} m of clearance rests on terrain cells of {cell_m:.0f} m, which shave summits and "
            "miss trees and buildings. Survey the path."
        ]
