"""Scintillation on a horizontal path of constant turbulence strength."""

import numpy as np
from scipy.special import ndtri

from ...numerics import DB_PER_E_FOLD, Array, Values

# How soon the large eddies saturate, and how much an aperture averages them.
SATURATION = {"plane": 1.11, "spherical": 0.56}
_AVERAGING = {"plane": 0.65, "spherical": 0.18}


def wavenumber_per_m(wavelength_nm: float) -> float:
    return 2 * np.pi / (wavelength_nm * 1e-9)


def rytov_variance(cn2: float, wavelength_nm: float, range_km: Values) -> Array:
    """For a plane wave (Andrews and Phillips 2005). Turbulence is weak while it is below 1."""
    return np.asarray(1.23 * cn2 * wavenumber_per_m(wavelength_nm) ** (7 / 6) * (1000 * range_km) ** (11 / 6))


def itu_scintillation_db(cn2: float, wavelength_nm: float, range_km: Values) -> Array:
    """Twice the log-amplitude deviation of a plane wave at a point receiver (ITU-R P.1814).

    It is exceeded about 2 % of the time. It does not saturate, so it holds only in weak turbulence.
    """
    return np.asarray(2 * np.sqrt(23.17 / 1.23 * rytov_variance(cn2, wavelength_nm, range_km)))


def log_irradiance_variances(
    cn2: float, wavelength_nm: float, range_km: Values, aperture_m: float, wave: str
) -> tuple[Array, Array]:
    """The large-scale and small-scale parts behind an aperture, from weak to saturated turbulence.

    Andrews and Phillips 2005, with zero inner scale. The scintillation index is exp(their sum) − 1.
    """
    size = _aperture_size(wavelength_nm, range_km, aperture_m)
    rytov = (0.4 if wave == "spherical" else 1.0) * rytov_variance(cn2, wavelength_nm, range_km)
    return scale_variances(rytov, SATURATION[wave], size, _AVERAGING[wave])


def wave_rytov_variance(cn2: float, wavelength_nm: float, range_km: Values, wave: str) -> Array:
    """The Rytov variance of either wave: its coefficient is 1.23 for a plane wave and 0.5 for a spherical one."""
    return np.asarray((0.5 / 1.23 if wave == "spherical" else 1.0) * rytov_variance(cn2, wavelength_nm, range_km))


def gamma_gamma_shapes(
    cn2: float, wavelength_nm: float, range_km: Values, aperture_m: float, wave: str
) -> tuple[Array, Array]:
    """α and β, the effective numbers of large and small eddies, for zero inner scale (Andrews and Phillips 2005)."""
    rytov = wave_rytov_variance(cn2, wavelength_nm, range_km, wave)
    size = _aperture_size(wavelength_nm, range_km, aperture_m)
    large, small = scale_variances(rytov, SATURATION[wave], size, _AVERAGING[wave])
    return 1 / np.expm1(large), 1 / np.expm1(small)


def weak_log_variance(cn2: float, wavelength_nm: float, range_km: Values, aperture_m: float, wave: str) -> Array:
    """The log-irradiance variance with aperture averaging, in weak turbulence only (Andrews and Phillips 2005)."""
    strength = rytov_variance(cn2, wavelength_nm, range_km) / 1.23
    size = _aperture_size(wavelength_nm, range_km, aperture_m)
    if wave == "spherical":
        return np.asarray(4 * 0.124 * strength * (1 + 0.333 * size ** (5 / 6)) ** (-7 / 5))
    return np.asarray(4 * 0.307 * strength * (1 + 1.062 * size) ** (-7 / 6))


def _aperture_size(wavelength_nm: float, range_km: Values, aperture_m: float) -> Array:
    """The square of the aperture's radius over the Fresnel zone."""
    return np.asarray(wavenumber_per_m(wavelength_nm) * aperture_m**2 / (4000 * range_km))


def scale_variances(
    rytov: Values, saturation: float, size: Values = 0.0, averaging: float = 0.0
) -> tuple[Array, Array]:
    """The log-irradiance variances of large and small eddies, for any wave, path and strength of turbulence.

    `saturation` and `averaging` are the wave's constants, and a point receiver has no `size`.
    This is the extended Rytov theory of Andrews and Phillips (2005).
    """
    strength = rytov ** (6 / 5)
    large = 0.49 * rytov / (1 + averaging * size + saturation * strength) ** (7 / 6)
    small = 0.51 * rytov * (1 + 0.69 * strength) ** (-5 / 6) / (1 + 0.90 * size + 0.62 * size * strength)
    return np.asarray(large), np.asarray(small)


def lognormal_fade_db(log_variance: Values, probability: float) -> Array:
    """The fade below the mean power that is exceeded with this probability."""
    return np.asarray(DB_PER_E_FOLD * (-ndtri(probability) * np.sqrt(log_variance) + log_variance / 2))
