"""Liquid water in cloud and fog: how much there is, and what it takes from a radio wave."""

import numpy as np

from ..numerics import Array, Values


def radio_loss_db_km_per_g_m3(frequency_ghz: Values, temperature_c: float = 0.0) -> Array:
    """Rayleigh absorption by droplets, from the double-Debye permittivity of water (ITU-R P.840-6 to -8).

    Valid to 200 GHz. For a whole column of cloud, use `cloud_loss_db_per_kg_m2`.
    """
    cold = 300 / (temperature_c + 273.15) - 1
    static = 77.66 + 103.3 * cold
    middle, high = 0.0671 * static, 3.52
    relaxation_ghz = 20.20 - 146 * cold + 316 * cold**2
    ratio = np.asarray(frequency_ghz) / relaxation_ghz
    permittivity = high + (static - middle) / (1 - 1j * ratio) + (middle - high) / (1 - 1j * ratio / 39.8)
    return np.asarray(0.819 * frequency_ghz * permittivity.imag / np.abs(permittivity + 2) ** 2)


def cloud_loss_db_per_kg_m2(frequency_ghz: Values) -> Array:
    """The mass absorption coefficient of a column of cloud (ITU-R P.840-9): Rayleigh's at 273.75 K, corrected."""
    low = 0.1522 * np.exp(-((frequency_ghz + 23.9589) ** 2) / 3299.1)
    high = 11.51 * np.exp(-((frequency_ghz - 219.2096) ** 2) / 2.7595e6)
    return np.asarray(radio_loss_db_km_per_g_m3(frequency_ghz, 0.6) * (low + high - 10.4912))


def fog_water_g_m3(visibility_km: Values) -> Array:
    """The power law through ITU-R P.840's two fogs: 0.05 g/m³ at 300 m and 0.5 g/m³ at 50 m."""
    return np.asarray(0.05 * (0.3 / visibility_km) ** 1.285)
