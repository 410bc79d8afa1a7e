"""Sunlight in a receiver. It is a power to compare with the signal, never a loss to subtract from the margin."""

import math

from ..geo import sun


def solar_power_dbm(wavelength_nm: float, aperture_m: float, filter_nm: float, field_of_view_mrad: float) -> float:
    """An upper bound: the sun in the field of view, and no atmosphere."""
    share_of_disc = min(1, (field_of_view_mrad / sun.SUN_DIAMETER_MRAD) ** 2)
    area_m2 = math.pi * aperture_m**2 / 4
    return 30 + 10 * math.log10(sun.solar_irradiance_w_m2_nm(wavelength_nm) * area_m2 * filter_nm * share_of_disc)


def sun_clearance_deg(
    latitude_deg: float, azimuth_deg: float, elevation_deg: float, field_of_view_mrad: float
) -> float:
    """The least angle in a year between the sun's edge and the field of view; 0 if the sun enters it."""
    beyond_tropics = abs(sun.declination_deg(latitude_deg, azimuth_deg, elevation_deg)) - sun.GREATEST_DECLINATION_DEG
    return max(0.0, beyond_tropics - math.degrees((sun.SUN_DIAMETER_MRAD + field_of_view_mrad) / 2000))
