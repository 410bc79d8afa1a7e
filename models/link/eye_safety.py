"""A screening distance for a continuous laser beam. It is not a laser classification."""

import math


def permissible_exposure_w_m2(wavelength_nm: float) -> float | None:
    """For a point source, the naked eye and 10 s or more (IEC 60825-1); None outside the two bands covered."""
    if 700 <= wavelength_nm <= 1050:
        return float(10 * 10 ** (0.002 * (wavelength_nm - 700)))
    return 1000.0 if 1400 <= wavelength_nm <= 4000 else None


def hazard_distance_m(
    power_dbm: float, wavelength_nm: float, divergence_mrad: float, aperture_m: float, gaussian: bool
) -> float | None:
    """How far from the transmitter the beam stays above the permissible exposure."""
    if (limit := permissible_exposure_w_m2(wavelength_nm)) is None:
        return None
    if power_dbm > 1000:
        return math.inf
    diameter_squared = 4 * 10 ** ((power_dbm - 30) / 10) / (math.pi * limit)
    if gaussian:
        spread_m = math.sqrt(max(0, 2 * diameter_squared - aperture_m**2))
    else:
        spread_m = max(0, math.sqrt(diameter_squared) - aperture_m)
    return 1000 * spread_m / divergence_mrad
