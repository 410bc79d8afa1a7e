"""What oxygen and water vapour take from a radio wave, line by line (ITU-R P.676-12, 1 to 1000 GHz)."""

from functools import lru_cache

import numpy as np

from ..numerics import Array, Values, piecewise_rule
from .itur_files import spectral_lines

_TROPOPAUSE_KM, _TOP_KM = 11.0, 32.0


def _line_shape(frequency_ghz: float, centre_ghz: Array, width_ghz: Array, overlap: Values = 0.0) -> Array:
    offsets = centre_ghz - frequency_ghz, centre_ghz + frequency_ghz
    wings = sum((width_ghz - overlap * offset) / (offset**2 + width_ghz**2) for offset in offsets)
    return np.asarray(frequency_ghz / centre_ghz * wings)


def _oxygen(frequency_ghz: float, dry_hpa: Array, vapour_hpa: Array, cold: Array) -> Array:
    centre_ghz, a1, a2, a3, a4, a5, a6 = spectral_lines("oxygen")
    strength = 1e-7 * a1 * dry_hpa * cold**3 * np.exp(a2 * (1 - cold))
    width_ghz = 1e-4 * a3 * (dry_hpa * cold ** (0.8 - a4) + 1.1 * vapour_hpa * cold)
    overlap = 1e-4 * (a5 + a6 * cold) * (dry_hpa + vapour_hpa) * cold**0.8
    return np.asarray(strength * _line_shape(frequency_ghz, centre_ghz, np.hypot(width_ghz, 1.5e-3), overlap))


def _water(frequency_ghz: float, dry_hpa: Array, vapour_hpa: Array, cold: Array) -> Array:
    centre_ghz, b1, b2, b3, b4, b5, b6 = spectral_lines("water_vapour")
    strength = 0.1 * b1 * vapour_hpa * cold**3.5 * np.exp(b2 * (1 - cold))
    width_ghz = 1e-4 * b3 * (dry_hpa * cold**b4 + b5 * vapour_hpa * cold**b6)
    with_doppler_ghz = 0.535 * width_ghz + np.sqrt(0.217 * width_ghz**2 + 2.1316e-12 * centre_ghz**2 / cold)
    return np.asarray(strength * _line_shape(frequency_ghz, centre_ghz, with_doppler_ghz))


def _dry_continuum(frequency_ghz: float, dry_hpa: Array, vapour_hpa: Array, cold: Array) -> Array:
    width_ghz = 5.6e-4 * (dry_hpa + vapour_hpa) * cold**0.8
    debye = 6.14e-5 * width_ghz / (width_ghz**2 + frequency_ghz**2)
    nitrogen = 1.4e-12 * dry_hpa * cold**1.5 / (1 + 1.9e-5 * frequency_ghz**1.5)
    return np.asarray(frequency_ghz * dry_hpa * cold**2 * (debye + nitrogen))


def absorption_db_km(
    frequency_ghz: float, dry_pressure_hpa: Values, vapour_g_m3: Values, temperature_k: Values
) -> Array:
    dry_hpa, density, kelvin = (np.asarray(x)[..., None] for x in (dry_pressure_hpa, vapour_g_m3, temperature_k))
    air = dry_hpa, density * kelvin / 216.7, 300 / kelvin
    refractivity = sum(part(frequency_ghz, *air).sum(axis=-1) for part in (_oxygen, _water, _dry_continuum))
    return np.asarray(0.182 * frequency_ghz * refractivity)


@lru_cache(maxsize=1024)
def gas_db_km(frequency_ghz: float) -> float:
    """In standard air at sea level."""
    return float(absorption_db_km(frequency_ghz, 1013.25, 7.5, 288.15))


def _standard_air(height_km: Array) -> tuple[Array, Array, Array]:
    """Dry pressure (hPa), vapour density (g/m³) and temperature (K) of ITU-R P.835, isothermal above 11 km."""
    kelvin = 288.15 - 6.5 * np.minimum(height_km, _TROPOPAUSE_KM)
    above_km = np.maximum(height_km - _TROPOPAUSE_KM, 0)
    pressure_hpa = 1013.25 * (kelvin / 288.15) ** (34.1632 / 6.5) * np.exp(-34.1632 * above_km / kelvin)
    vapour_g_m3 = 7.5 * np.exp(-height_km / 2)
    return pressure_hpa - vapour_g_m3 * kelvin / 216.7, vapour_g_m3, kelvin


def slant_gas_db(frequency_ghz: float, elevation_deg: float, altitude_m: float = 0.0) -> float:
    """Between the ground and space, through flat layers of standard air to 32 km; for 5° of elevation and above."""
    height_km, thickness_km = piecewise_rule(np.array([altitude_m / 1000, _TROPOPAUSE_KM, _TOP_KM]), 6)
    zenith_db = thickness_km @ absorption_db_km(frequency_ghz, *_standard_air(height_km))
    return float(zenith_db / np.sin(np.radians(elevation_deg)))


@lru_cache(maxsize=1024)
def gas_at_altitude_db_km(frequency_ghz: float, altitude_m: float) -> float:
    """Along a level path in the standard air of that altitude."""
    return float(absorption_db_km(frequency_ghz, *_standard_air(np.asarray(altitude_m / 1000))))
