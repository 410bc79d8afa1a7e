"""Extinction by one water droplet, and rules that give a cloud's extinction from its water alone."""

import numpy as np

from ...numerics import DB_PER_E_FOLD, Array, Values

WATER_INDEX = {
    785: 1.326 + 0j, 1064: 1.321 + 0j, 1550: 1.311 + 0.00013j, 3800: 1.348 + 0.0034j, 10600: 1.153 + 0.0714j,
    11000: 1.128 + 0.0974j,
}  # fmt: skip
"""The refractive index of water by wavelength in nm."""

_CHYLEK_SLOPE = {500: 0.61, 1200: 0.61, 3800: 0.68, 5300: 0.58, 10000: 0.35, 11000: 0.30, 12000: 0.35}


def extinction_efficiency(index: complex, size: Values) -> Array:
    """A sphere's extinction over its cross-section by the Mie series; `size` is its circumference in wavelengths."""
    x = np.atleast_1d(np.asarray(size, dtype=float))
    inside, terms = index * x, np.floor(x + 4 * np.cbrt(x) + 2)
    largest = np.abs(inside).max()
    start = int(max(terms.max(), largest) + 4 * np.cbrt(largest) + 16)
    # The logarithmic derivative inside the sphere is stable only when it is built downwards.
    derivative = np.zeros((start + 1, len(x)), dtype=complex)
    for order in range(start, 0, -1):
        derivative[order - 1] = order / inside - 1 / (derivative[order] + order / inside)

    before, outgoing = np.exp(1j * x), -1j * np.exp(1j * x)
    total = np.zeros_like(x)
    for order in range(1, int(terms.max()) + 1):
        needed = order <= terms
        before, outgoing = outgoing, np.where(needed, (2 * order - 1) / x * outgoing - before, outgoing)
        for ratio in (derivative[order] / index + order / x, derivative[order] * index + order / x):
            coefficient = (ratio * outgoing.real - before.real) / (ratio * outgoing - before)
            total += np.where(needed, (2 * order + 1) * coefficient.real, 0)
    return np.asarray(2 * total / x**2).reshape(np.shape(size))


def chylek_slope(wavelength_nm: float) -> float:
    """The slope of the line that stands for the efficiency of small droplets, at the nearest tabulated wavelength."""
    return _CHYLEK_SLOPE[min(_CHYLEK_SLOPE, key=lambda tabulated: abs(tabulated - wavelength_nm))]


def chylek_db_km(water_g_m3: Values, wavelength_nm: float) -> Array:
    """Loss whatever the droplet sizes, while their radii are below about 1.2 wavelengths (Chýlek 1978)."""
    return np.asarray(DB_PER_E_FOLD * 1500 * np.pi * chylek_slope(wavelength_nm) * water_g_m3 / (wavelength_nm / 1000))


def eldridge_db_km(water_g_m3: Values) -> tuple[Array, Array]:
    """The least and the most that Eldridge's fits for visible light give."""
    fits = [DB_PER_E_FOLD * scale * np.power(water_g_m3, power) for scale in (150, 230) for power in (0.65, 1)]
    return np.min(fits, axis=0), np.max(fits, axis=0)
