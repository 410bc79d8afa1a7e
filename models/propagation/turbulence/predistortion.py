"""What is left of each Zernike order when an uplink is pre-distorted with the downlink's wavefront.

Kolmogorov turbulence (Noll 1976). Piston counts as a mode, so three modes are tip and tilt. The wavefront sensor
and the mirror are taken to be perfect.
"""

from functools import cache, lru_cache

import numpy as np
from scipy.special import gammaln, j0, jv

from ...numerics import Array
from .slant_path import HEIGHT_M, PathTurbulence

ORDERS = np.arange(1, 201)
HIGHEST_CORRECTED_ORDER = 31
TIP_TILT = 3

ORDER_VARIANCE = 0.7554 * (ORDERS + 1) ** 2 * np.exp(gammaln(ORDERS - 5 / 6) - gammaln(ORDERS + 23 / 6))
"""The phase variance of each whole radial order, in rad², at D = r0 (Noll 1976). It grows as (D/r0)^(5/3)."""

_SHIFTS = np.geomspace(1e-3, 1e3, 121)
_FREQUENCIES = np.geomspace(1e-6, 3000, 6000)


def modes_below(order: int) -> int:
    """How many modes, piston included, lie in the radial orders under this one."""
    return order * (order + 1) // 2


def corrected_modes(modes: int) -> Array:
    """How many modes of each order are corrected. Tip without tilt is no correction."""
    return np.asarray(np.clip((modes if modes >= TIP_TILT else 0) - ORDERS * (ORDERS + 1) // 2, 0, ORDERS + 1))


@cache
def _shift_kernel() -> Array:
    product = np.outer(_SHIFTS, _FREQUENCIES)
    return np.where(product < 1e-3, product**2 / 4, 1 - j0(product)).astype(np.float32)


@lru_cache(maxsize=HIGHEST_CORRECTED_ORDER)
def _log_error_table(order: int) -> Array:
    spectrum = _FREQUENCIES ** (-11 / 3) * jv(order + 1, _FREQUENCIES) ** 2 * np.log(_FREQUENCIES[1] / _FREQUENCIES[0])
    whole = gammaln(14 / 3) + gammaln(order - 5 / 6) - gammaln(order + 23 / 6) - 2 * gammaln(17 / 6)
    return np.asarray(np.log(2 * _shift_kernel() @ spectrum) - whole + 14 / 3 * np.log(2))


def error_ratio(order: int, shift: Array) -> Array:
    """An order's variance after correction over that before, when it was measured `shift` radii to one side.

    0 is a perfect correction, 1 gains nothing and 2 is twice as bad as none.
    """
    tabulated = np.interp(np.log(np.maximum(shift, _SHIFTS[0])), np.log(_SHIFTS), _log_error_table(order))
    return np.asarray(np.exp(tabulated) * np.minimum(shift / _SHIFTS[0], 1) ** 2)


def footprint_shift(path: PathTurbulence, aperture_m: float, point_ahead_urad: float, delay_ms: float) -> Array:
    """In each layer, how many aperture radii lie between the air that was measured and the air that the beam meets."""
    angle = (point_ahead_urad + path.slew_mrad_s * delay_ms) * 1e-6
    blown_m = path.profile.wind_m_s(HEIGHT_M) * delay_ms / 1000
    return np.asarray(np.hypot(path.distance_m * angle, blown_m) / (aperture_m / 2))


def path_error_ratio(order: int, path: PathTurbulence, shift: Array) -> float:
    """`error_ratio` over all the layers, each weighted by its turbulence."""
    layers = path.profile.layers
    return float(layers @ error_ratio(order, shift) / layers.sum())
