"""What clear air does to light."""

import numpy as np

from ..numerics import Array, Values

# Molecular loss at common laser lines. It depends on single absorption lines, so never interpolate.
LASER_LINE_DB_KM = {550: 0.13, 690: 0.01, 850: 0.41, 1550: 0.01}


def rayleigh_per_km(wavelength_nm: Values) -> Array:
    """Rayleigh scattering at sea level and 0 °C. A visibility contains it, so it is never added to a budget."""
    return np.asarray(1.09e-3 * (wavelength_nm / 1000) ** -4.0)
