"""Fresnel zones, and the loss over terrain by the delta-Bullington method (ITU-R P.526 and P.452), from 1 GHz.

The ITU's terms for polarisation and for land or sea are left out: from 1 to 50 GHz they are worth under 0.1 dB.
Antennas are given by their altitudes above sea level.
"""

import math

import numpy as np

from ...geo.geodesy import EARTH_RADIUS_KM
from ...geo.terrain.bulge import bulge_m
from ...geo.terrain.profile import Profile
from ...numerics import WAVELENGTH_M_GHZ, Array, Values
from .reflection import specular_point


def fresnel_radius_m(along_km: Values, length_km: Values, wavelength_m: Values) -> Array:
    """Of the first zone."""
    return np.asarray(np.sqrt(1000 * wavelength_m * along_km * (length_km - along_km) / length_km))


def knife_edge_loss_db(nu: Values) -> Array:
    """J(ν) of ITU-R P.526: 6 dB at grazing, and none below ν = −0.78."""
    return np.where(np.greater(nu, -0.78), 6.9 + 20 / np.log(10) * np.arcsinh(nu - 0.1), 0.0)


def bullington_loss_db(along_km: Array, intrusion_m: Array, length_km: float, frequency_ghz: float) -> float:
    """For points between the ends, each so far above the ray. Grazing costs 12 dB, since a hill is no knife edge."""
    wavelength_m = WAVELENGTH_M_GHZ / frequency_ghz
    if intrusion_m.max() < 0:
        nu = math.sqrt(2) * (intrusion_m / fresnel_radius_m(along_km, length_km, wavelength_m)).max()
    else:
        slopes = (intrusion_m / along_km).max() * (intrusion_m / (length_km - along_km)).max()
        nu = math.sqrt(0.002 * length_km / wavelength_m * slopes)
    edge_db = float(knife_edge_loss_db(nu))
    return edge_db - math.expm1(-edge_db / 6) * (10 + 0.02 * length_km)


def _first_term_db(length_km: float, heights_m: tuple[float, float], frequency_ghz: float, radius_km: float) -> float:
    """The first term of the residue series for a smooth sphere."""
    x = 21.88 * (frequency_ghz / radius_km**2) ** (1 / 3) * length_km
    gain_db = 11 + 10 * math.log10(x) - 17.6 * x if x >= 1.6 else -20 * math.log10(x) - 5.6488 * x**1.425
    for height_m in heights_m:
        y = 0.9575 * (frequency_ghz**2 / radius_km) ** (1 / 3) * height_m
        gain_db += 17.6 * (y - 1.1) ** 0.5 - 5 * math.log10(y - 1.1) - 8 if y > 2 else 20 * math.log10(y + 0.1 * y**3)
    return float(-gain_db)


def sphere_loss_db(
    length_km: float, height_a_m: float, height_b_m: float, frequency_ghz: float, k_factor: float
) -> float:
    """Over a smooth Earth, for antennas so high above it."""
    heights_m, radius_km = (height_a_m, height_b_m), k_factor * EARTH_RADIUS_KM
    grazing_radius_km = 500 * (length_km / (math.sqrt(height_a_m) + math.sqrt(height_b_m))) ** 2
    if radius_km <= grazing_radius_km:
        return _first_term_db(length_km, heights_m, frequency_ghz, radius_km)
    along_km, above_a_m, above_b_m = specular_point(length_km, height_a_m, height_b_m, k_factor)
    clearance_m = (above_a_m * (length_km - along_km) + above_b_m * along_km) / length_km
    needed_m = 0.552 * fresnel_radius_m(along_km, length_km, WAVELENGTH_M_GHZ / frequency_ghz)
    grazing_db = _first_term_db(length_km, heights_m, frequency_ghz, grazing_radius_km)
    return max(0.0, 1 - float(clearance_m / needed_m)) * max(0.0, grazing_db)


def smooth_ground_m(profile: Profile, antenna_a_m: float, antenna_b_m: float) -> tuple[float, float]:
    """The smooth Earth at each end: the fitted line, lowered for what obstructs the ray, and never above the ground."""
    share, (at_a_m, at_b_m) = profile.distance_km[1:-1] / profile.length_km, profile.fitted_ends_m
    above_m = profile.ground_m[1:-1] - antenna_a_m - (antenna_b_m - antenna_a_m) * share
    if (highest_m := above_m.max()) > 0:
        from_a, from_b = (above_m / share).max(), (above_m / (1 - share)).max()
        at_a_m -= highest_m * from_a / (from_a + from_b)
        at_b_m -= highest_m * from_b / (from_a + from_b)
    return float(min(at_a_m, profile.ground_m[0])), float(min(at_b_m, profile.ground_m[-1]))


def delta_bullington_loss_db(
    profile: Profile, antenna_a_m: float, antenna_b_m: float, frequency_ghz: float, k_factor: float
) -> float:
    """Bullington's loss over the surface, plus what his method misses over a smooth Earth."""
    along_km, length_km = profile.distance_km[1:-1], profile.length_km
    bulge = bulge_m(along_km, length_km, k_factor)

    def bullington_db(surface_m: Values, a_m: float, b_m: float) -> float:
        intrusion_m = surface_m + bulge - a_m - (b_m - a_m) / length_km * along_km
        return bullington_loss_db(along_km, intrusion_m, length_km, frequency_ghz)

    smooth_a_m, smooth_b_m = smooth_ground_m(profile, antenna_a_m, antenna_b_m)
    heights_m = max(antenna_a_m - smooth_a_m, 1), max(antenna_b_m - smooth_b_m, 1)
    missed_db = sphere_loss_db(length_km, *heights_m, frequency_ghz, k_factor) - bullington_db(0.0, *heights_m)
    return bullington_db(profile.surface_m[1:-1], antenna_a_m, antenna_b_m) + max(0.0, missed_db)
