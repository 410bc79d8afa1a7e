"""A screening distance for a continuous laser beam. It is not a laser classification."""

import math

import numpy as np

from ..numerics import Array
from ..propagation.turbulence.diversity import SINGLE, Ring
from ..stacks import each, number
from ..stats.roots import bracket_onset
from .beam import gaussian_radius_m


def permissible_exposure_w_m2(wavelength_nm: float) -> float | None:
    """For a point source, the naked eye and 10 s or more (IEC 60825-1); None outside the two bands covered."""
    if 700 <= wavelength_nm <= 1050:
        return float(10 * 10 ** (0.002 * (wavelength_nm - 700)))
    return 1000.0 if 1400 <= wavelength_nm <= 4000 else None


def hazard_distance_m(
    power_dbm: float, wavelength_nm: float, divergence_mrad: float, aperture_m: float, gaussian: bool,
    beams: Ring = SINGLE, range_km: float = math.inf,
) -> float | None:  # fmt: skip
    """How far from the transmitter the light stays above the permissible exposure.

    Several beams share the power, and add where they overlap. They meet at `range_km`, and count as one beyond it.
    """
    if (limit := permissible_exposure_w_m2(wavelength_nm)) is None:
        return None
    power_w = 10 ** ((number(np.minimum(power_dbm, 1000)) - 30) / 10)
    at_limit_m2 = 4 * power_w / (math.pi * limit)  # an even spot's diameter, squared
    light = at_limit_m2, divergence_mrad, aperture_m, beams, range_km
    return number(np.where(power_dbm > 1000, math.inf, each(_gaussian_m, *light) if gaussian else _uniform_m(*light)))


def _uniform_m(at_limit_m2: float, divergence_mrad: float, aperture_m: float, beams: Ring, range_km: float) -> float:
    """So many neighbours overlap once a spot is as wide as the least circle round their centres."""
    together = np.arange(1, beams.count + 1)
    far_m = 1000 * np.maximum(np.sqrt(at_limit_m2 * together / beams.count) - aperture_m, 0) / divergence_mrad
    circle_m = 2 * beams.radius_m * np.sin(np.pi * np.minimum((together - 1) / beams.count, 0.5))
    overlap = circle_m * (1 - far_m / 1000 / range_km) <= aperture_m + divergence_mrad * far_m / 1000
    return number(np.where(overlap, far_m, 0).max(axis=-1, keepdims=True))


def _gaussian_m(at_limit_m2: float, divergence_mrad: float, aperture_m: float, beams: Ring, range_km: float) -> float:
    as_one_m = 1000 * math.sqrt(max(0, 2 * at_limit_m2 - aperture_m**2)) / divergence_mrad
    if not (beams.radius_m and 0 < as_one_m < 1000 * range_km):
        return as_one_m

    def exceeded(nearness: Array) -> Array:
        """From 1, where one beam with all the power is at the limit, to 2 at the transmitter."""
        at_km = as_one_m * (2 - nearness) / 1000
        radius_m = gaussian_radius_m(at_km, divergence_mrad, aperture_m)
        peak = _brightest(beams.count, beams.radius_m * (1 - at_km / range_km) / radius_m)
        return np.asarray(peak * at_limit_m2 > 2 * radius_m**2)

    return as_one_m * max(2 - bracket_onset(exceeded, 1, 2 - 1e-9)[1], 0)


def _brightest(count: int, ring_radius: Array) -> Array:
    """The peak of a ring of Gaussian beams over that of one with all the power. The ring's radius is in beam radii."""
    squared = np.abs(np.linspace(0, 1, 51)[:, None] - np.exp(2j * np.pi * np.arange(count) / count)) ** 2
    return np.asarray(np.exp(-2 * ring_radius[:, None, None] ** 2 * squared).mean(axis=2).max(axis=1))
