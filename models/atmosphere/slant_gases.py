"""What oxygen and water vapour take from a radio wave between the ground and space."""

import numpy as np

from ..numerics import Array
from .itu_maps import gas_db_km

_TROPOPAUSE_KM, _TOP_KM = 11.0, 32.0
_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(6)


def _standard_air(height_km: Array) -> tuple[Array, Array, Array]:
    """Dry pressure (hPa), vapour density (g/m³) and temperature (K) of ITU-R P.835, isothermal above 11 km."""
    kelvin = 288.15 - 6.5 * np.minimum(height_km, _TROPOPAUSE_KM)
    above_km = np.maximum(height_km - _TROPOPAUSE_KM, 0)
    pressure_hpa = 1013.25 * (kelvin / 288.15) ** (34.1632 / 6.5) * np.exp(-34.1632 * above_km / kelvin)
    vapour_g_m3 = 7.5 * np.exp(-height_km / 2)
    return pressure_hpa - vapour_g_m3 * kelvin / 216.7, vapour_g_m3, kelvin


def slant_gas_db(frequency_ghz: float, elevation_deg: float, altitude_m: float = 0.0) -> float:
    """The line-by-line loss of ITU-R P.676-12, summed through flat layers to 32 km; for 5° of elevation and above."""
    edges = np.array([altitude_m / 1000, _TROPOPAUSE_KM, _TOP_KM])
    half = np.diff(edges)[:, None] / 2
    layers = zip(*_standard_air((edges[:-1, None] + half * (1 + _ROOTS)).ravel()), strict=True)
    zenith_db = (half * _WEIGHTS).ravel() @ [gas_db_km(frequency_ghz, *map(float, air)) for air in layers]
    return float(zenith_db / np.sin(np.radians(elevation_deg)))
