"""Tropospheric scintillation of a radio wave on an Earth-space path (ITU-R P.618-14; 4 to 55 GHz, above 5°)."""

import numpy as np

from ...numerics import Array, Values


def scintillation_sigma_db(
    frequency_ghz: Values, elevation_deg: Values, dish_m: Values, efficiency: Values, wet_refractivity: Values
) -> Array:
    """The standard deviation of the signal, for turbulence 1 km deep. A large dish averages it away."""
    sine = np.sin(np.radians(elevation_deg))
    turbulent_m = 2000 / (np.sqrt(sine**2 + 2.35e-4) + sine)
    x = 1.22 * efficiency * dish_m**2 * frequency_ghz / turbulent_m
    squared = 3.86 * (x**2 + 1) ** (11 / 12) * np.sin(11 / 6 * np.arctan(1 / x)) - 7.08 * x ** (5 / 6)
    averaging = np.sqrt(np.maximum(squared, 0)) * (x < 7)
    return np.asarray((3.6e-3 + 1e-4 * wet_refractivity) * frequency_ghz ** (7 / 12) * averaging / sine**1.2)


def scintillation_db(exceedance_pct: Values, sigma_db: Values) -> Array:
    """The fade exceeded so often, and none for more than half the time. The ITU-R states it from 0.01 %."""
    y = np.log10(exceedance_pct)
    return np.asarray(sigma_db * (((-0.061 * y + 0.072) * y - 1.71) * y + 3) * (exceedance_pct <= 50))
