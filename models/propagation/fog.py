"""Optical loss in haze and fog, from visibility."""

import numpy as np

from ..numerics import DB_PER_E_FOLD, Array, Values
from ..stats.roots import bracket_onset

FOG_KM = 1.0
"""Fog is a visibility below this."""

FOG_MODELS = {
    "kim": "Kim",
    "kruse": "Kruse",
    "advection": "Al Naboulsi, advection fog",
    "convection": "Al Naboulsi, radiation fog",
}

# The international visibility code as printed: visibility in km, loss in dB/km. Kruse's law at 780 nm gives it.
VISIBILITY_CODE = (
    (0.05, 315), (0.2, 75), (0.5, 28.9), (0.77, 18.3), (1, 13.8), (1.9, 6.9), (2, 6.6), (2.8, 4.6), (4, 3.1),
    (5.9, 2), (10, 1.1), (18.1, 0.6), (20, 0.54), (23, 0.47), (50, 0.19),
)  # fmt: skip

_CLASSES = (
    (0.05, "dense fog"), (0.2, "thick fog"), (0.5, "moderate fog"), (1, "light fog"), (2, "very light fog"),
    (4, "light mist"), (10, "very light mist"), (20, "clear air"),
)  # fmt: skip


def visibility_class(visibility_km: float) -> str:
    return next((name for upper_km, name in _CLASSES if visibility_km <= upper_km), "very clear air")


def extinction_db_km(visibility_km: Values, contrast: float = 0.02) -> Array:
    """Extinction at 550 nm implied by a visibility (Koschmieder's law).

    Airports report visibility at 5 % contrast; reading it at 2 % overstates the loss by 31 %.
    """
    return np.asarray(DB_PER_E_FOLD * -np.log(contrast) / visibility_km)


def _size_exponent(visibility_km: Array, model: str) -> Array:
    if model == "kruse":
        below_6_km = 0.585 * np.cbrt(visibility_km)
    else:
        below_6_km = np.where(visibility_km < 1, np.maximum(visibility_km - 0.5, 0), 0.16 * visibility_km + 0.34)
    return np.where(visibility_km < 6, below_6_km, np.where(visibility_km < 50, 1.3, 1.6))


def fog_db_km(visibility_km: Values, wavelength_nm: float, model: str = "kim", contrast: float = 0.02) -> Array:
    """Loss in haze or fog (Kruse 1962, Kim 2001, Al Naboulsi 2004).

    Valid for 550-1600 nm. Al Naboulsi's two laws hold for 690-1550 nm and 0.05-1 km; Kim's takes over above.
    """
    visibility = np.asarray(visibility_km, dtype=float)
    at_550_nm = extinction_db_km(visibility, contrast)
    scaled = at_550_nm * (wavelength_nm / 550) ** -_size_exponent(visibility, model)
    if model in ("kim", "kruse"):
        return np.asarray(scaled)
    microns = wavelength_nm / 1000
    fit = np.polyval([0.11478, 3.8367] if model == "advection" else [0.18126, 0.13709, 3.7502], microns)
    return np.where(visibility <= 1, at_550_nm * fit / -np.log(0.02), scaled)


def least_visibility_km(allowed_db_km: float, wavelength_nm: float, model: str, contrast: float) -> float:
    """The lowest visibility, between 1 m and 1000 km, whose loss is within the allowance; infinite if none is."""
    return bracket_onset(lambda v: fog_db_km(v, wavelength_nm, model, contrast) <= allowed_db_km, 1e-3, 1e3)[1]
