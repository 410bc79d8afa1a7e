"""Specific attenuation of rain, k·R^α dB/km (ITU-R P.838-3, 1 to 1000 GHz)."""

from typing import NamedTuple

import numpy as np

from ...numerics import Array, Values

TILT_DEG = {"horizontal": 0.0, "circular": 45.0, "vertical": 90.0}


class _Curve(NamedTuple):
    """Bell curves on a straight line, in the logarithm of frequency."""

    heights: tuple[float, ...]
    centres: tuple[float, ...]
    widths: tuple[float, ...]
    slope: float
    intercept: float

    def at(self, log_frequency: Array) -> Array:
        bells = np.exp(-(((log_frequency[..., None] - self.centres) / self.widths) ** 2))
        return np.asarray(bells @ self.heights + self.slope * log_frequency + self.intercept)


_LOG_K_HORIZONTAL = _Curve(
    (-5.33980, -0.35351, -0.23789, -0.94158), (-0.10008, 1.26970, 0.86036, 0.64552),
    (1.13098, 0.45400, 0.15354, 0.16817), -0.18961, 0.71147,
)  # fmt: skip
_LOG_K_VERTICAL = _Curve(
    (-3.80595, -3.44965, -0.39902, 0.50167), (0.56934, -0.22911, 0.73042, 1.07319),
    (0.81061, 0.51059, 0.11899, 0.27195), -0.16398, 0.63297,
)  # fmt: skip
_ALPHA_HORIZONTAL = _Curve(
    (-0.14318, 0.29591, 0.32177, -5.37610, 16.1721), (1.82442, 0.77564, 0.63773, -0.96230, -3.29980),
    (-0.55187, 0.19822, 0.13164, 1.47828, 3.43990), 0.67849, -1.95537,
)  # fmt: skip
_ALPHA_VERTICAL = _Curve(
    (-0.07771, 0.56727, -0.20238, -48.2991, 48.5833), (2.33840, 0.95545, 1.14520, 0.791669, 0.791459),
    (-0.76284, 0.54039, 0.26809, 0.116226, 0.116479), -0.053739, 0.83433,
)  # fmt: skip


def p838_coefficients(frequency_ghz: Values, tilt_deg: Values, elevation_deg: Values = 0.0) -> tuple[Array, Array]:
    """k and α (ITU-R P.838-3). The tilt is that of the polarisation from the horizontal: see `TILT_DEG`."""
    x = np.asarray(np.log10(frequency_ghz))
    horizontal = 10 ** _LOG_K_HORIZONTAL.at(x), _ALPHA_HORIZONTAL.at(x)
    vertical = 10 ** _LOG_K_VERTICAL.at(x), _ALPHA_VERTICAL.at(x)
    return _mixed(horizontal, vertical, tilt_deg, elevation_deg)


def laws_parsons_coefficients(
    frequency_ghz: Values, tilt_deg: Values, elevation_deg: Values = 0.0
) -> tuple[Array, Array]:
    """k and α for the temperate drop sizes of Laws and Parsons, 10 to 30 GHz."""
    horizontal = 8.9789e-5 * frequency_ghz**2.24060558, 1.7681577 - 0.2206576 * np.log(frequency_ghz)
    vertical = 7.3682e-5 * frequency_ghz**2.25740612, 1.61107 - 0.18141203 * np.log(frequency_ghz)
    return _mixed(horizontal, vertical, tilt_deg, elevation_deg)


def ajayi_olsen_coefficients(
    frequency_ghz: Values, tilt_deg: Values, elevation_deg: Values = 0.0
) -> tuple[Array, Array]:
    """k and α for the tropical drop sizes of Ajayi and Olsen, 10 to 30 GHz."""
    horizontal = 1.93082e-4 * frequency_ghz**2.04115, 1.7071 - 0.20769 * np.log(frequency_ghz)
    vertical = 1.4435e-4 * frequency_ghz**2.08455, 1.6248 - 0.1898 * np.log(frequency_ghz)
    return _mixed(horizontal, vertical, tilt_deg, elevation_deg)


def _mixed(
    horizontal: tuple[Values, Values], vertical: tuple[Values, Values], tilt_deg: Values, elevation_deg: Values
) -> tuple[Array, Array]:
    (k_h, alpha_h), (k_v, alpha_v) = horizontal, vertical
    lean = np.cos(np.radians(2 * tilt_deg)) / (1 + np.tan(elevation_deg * (np.pi / 180)) ** 2)
    k = (k_h + k_v) / 2 + (k_h - k_v) / 2 * lean
    return k, ((k_h * alpha_h + k_v * alpha_v) / 2 + (k_h * alpha_h - k_v * alpha_v) / 2 * lean) / k
