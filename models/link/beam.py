"""How much of a spreading, swaying beam a receiver collects. Angles in mrad times ranges in km give metres."""

from functools import lru_cache

import numpy as np
from scipy.special import erf, ndtri

from ..numerics import DB_PER_E_FOLD, Array, Values


def uniform_loss_db(spot_m: Values, receiver_m: float) -> Array:
    """Geometric loss of an evenly lit spot of this diameter (ITU-R P.1814)."""
    return np.asarray(np.maximum(0, 20 * np.log10(spot_m / receiver_m)))


def gaussian_radius_m(range_km: Values, divergence_mrad: Values, transmitter_m: float) -> Array:
    """The 1/e² radius, from the 1/e² full divergence and diameter."""
    return np.asarray(np.hypot(transmitter_m, divergence_mrad * range_km) / 2)


def gaussian_collection(radius_m: Values, receiver_m: float) -> tuple[Array, Array]:
    """The share collected on axis, and the `falloff` per m² with which it drops as exp(−2·falloff·offset²).

    Farid and Hranilovic 2007; falloff is one over their equivalent radius squared. Good to 0.03 dB while the
    beam radius is at least three receiver diameters, and optimistic below that.
    """
    ratio = np.sqrt(np.pi / 2) * (receiver_m / 2) / radius_m
    falloff = 2 * ratio * np.exp(-(ratio**2)) / (radius_m**2 * np.sqrt(np.pi) * erf(ratio))
    return np.asarray(erf(ratio) ** 2), np.asarray(falloff)


@lru_cache(maxsize=256)
def pointing_error_mrad(jitter_mrad: float, offset_mrad: float, probability: float) -> float:
    """The radial error exceeded with this probability, for normal jitter about a fixed offset (Rice's law)."""
    if offset_mrad == 0:
        return float(jitter_mrad * np.sqrt(-2 * np.log(probability)))
    if offset_mrad > 100 * jitter_mrad:
        # So far from the axis the radial error is normal, and the exact inverse no longer converges.
        return float(offset_mrad - jitter_mrad * ndtri(probability) + jitter_mrad**2 / (2 * offset_mrad))
    from scipy.stats import ncx2  # a third of a second to import, and rarely needed

    return float(jitter_mrad * np.sqrt(ncx2.isf(probability, 2, (offset_mrad / jitter_mrad) ** 2)))


def pointing_loss_db(offset_m: Values, falloff_per_m2: Values) -> Array:
    """Of a Gaussian beam whose centre misses the receiver's (Farid and Hranilovic 2007)."""
    return np.asarray(2 * DB_PER_E_FOLD * offset_m**2 * falloff_per_m2)


def jitter_exponent(radius_m: float, receiver_m: float, jitter_m: float) -> float:
    """ξ²: with normal jitter on each axis, the power falls below a share x of its aligned value with probability x^ξ².

    Farid and Hranilovic 2007. It is infinite without jitter.
    """
    spread = 4 * jitter_m**2 * float(gaussian_collection(radius_m, receiver_m)[1])
    return 1 / spread if spread > 1e-300 else np.inf
