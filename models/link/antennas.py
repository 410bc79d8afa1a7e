"""Antenna patterns: terminal masks, sector horns and earth-station dishes."""

from dataclasses import dataclass

import numpy as np

from ..numerics import WAVELENGTH_M_GHZ as WAVELENGTH_M_GHZ
from ..numerics import Array, Values

SIDELOBE_MASKS_DBI = {"S.465": 32.0, "S.580": 29.0}
"""The gain that each ITU-R mask allows 1° off axis."""


def wrapped_deg(angle_deg: Values) -> Array:
    """The same direction, from −180° to 180°."""
    return np.asarray(angle_deg - 360 * np.rint(np.multiply(angle_deg, 1 / 360)))


@dataclass(frozen=True)
class Pattern:
    """A cut through an antenna's gain, in dB below its peak and straight in dB between the points.

    Angles run clockwise from boresight: from 0° to 180° if the pattern is symmetric, otherwise from −180° to 180°.
    """

    angles_deg: tuple[float, ...]
    gains_db: tuple[float, ...]
    cross_gains_db: tuple[float, ...] | None = None
    """The gain for the other polarisation, below the same peak."""

    @property
    def symmetric(self) -> bool:
        return self.angles_deg[0] >= 0

    def gain_db(self, off_axis_deg: Values) -> Array:
        """For angles from −180° to 180°."""
        return self._read(self.gains_db, off_axis_deg)

    def cross_gain_db(self, off_axis_deg: Values, xpd_db: float) -> Array:
        """The measured cross-polar cut if there is one, else the co-polar cut less the discrimination."""
        if self.cross_gains_db is None:
            return self.gain_db(off_axis_deg) - xpd_db
        return self._read(self.cross_gains_db, off_axis_deg)

    def _read(self, gains_db: tuple[float, ...], off_axis_deg: Values) -> Array:
        return np.asarray(
            np.interp(np.abs(off_axis_deg) if self.symmetric else off_axis_deg, self.angles_deg, gains_db)
        )

    def half_width_deg(self, down_db: float = 0.0) -> float:
        """How far from boresight the gain stays within `down_db` of the peak, on the wider side."""
        angles = np.linspace(0, 180, 18001)
        below = [self.gain_db(side * angles) < -down_db - 1e-9 for side in (1, -1)]
        return max(float(angles[max(int(side.argmax()) - 1, 0)]) if side.any() else 180.0 for side in below)

    @property
    def main_lobe_deg(self) -> float:
        """The half-width of a mask's flat top; for a rounded pattern, the half-power one."""
        flat_deg = self.half_width_deg()
        half_power_deg = self.half_width_deg(3)
        return flat_deg if flat_deg > half_power_deg / 2 else half_power_deg


TERMINAL_MASKS = {
    "narrow": Pattern((0, 2, 8, 30, 90, 100, 180), (0, 0, -17, -22, -30, -35, -40)),
    "wide": Pattern((0, 5, 15, 30, 90, 100, 180), (0, 0, -17, -22, -30, -35, -40)),
}
"""Envelopes like those of ETSI EN 301 215 class 1, for 24-30 GHz and 40.5-43.5 GHz. Real dishes are better."""


def sector_gain_db(off_azimuth_deg: Values, beamwidth_deg: Values, floor_db: float = 30.0) -> Array:
    """A sector horn's gain below its peak: a parabola in dB, 3 dB down at half the beamwidth, with a floor."""
    return np.asarray(-np.minimum(12 * np.square(off_azimuth_deg / beamwidth_deg), floor_db))


def ideal_sector_gain_db(off_azimuth_deg: Values, beamwidth_deg: Values) -> Array:
    """Flat across the beamwidth and nothing outside. A shared edge belongs to the sector clockwise of it."""
    return np.where((off_azimuth_deg >= -beamwidth_deg / 2) & (off_azimuth_deg < beamwidth_deg / 2), 0.0, -np.inf)


def dish_gain_dbi(diameter_m: Values, frequency_ghz: Values, efficiency: Values = 0.65) -> Array:
    """The boresight gain of a circular aperture."""
    return np.asarray(10 * np.log10(efficiency * (np.pi * diameter_m * frequency_ghz / WAVELENGTH_M_GHZ) ** 2))


def dish_beamwidth_deg(diameter_m: Values, frequency_ghz: Values) -> Array:
    """The full half-power width of a dish with the usual taper."""
    return np.asarray(70 * WAVELENGTH_M_GHZ / (frequency_ghz * diameter_m))


def earth_station_gain_dbi(
    off_axis_deg: Values, diameter_m: float, frequency_ghz: float, efficiency: float = 0.65, mask: str = "S.465"
) -> Array:
    """A parabolic main beam that gives way to the sidelobe mask of ITU-R S.465 or S.580, down to −10 dBi.

    The masks start near 100 wavelengths over the diameter, in degrees; nearer the axis their first value is held.
    S.580 is the stricter only to 20°: it then holds −3.5 dBi to 26.3°, and follows S.465 beyond.
    """
    angle_deg = np.abs(off_axis_deg)
    peak_dbi = dish_gain_dbi(diameter_m, frequency_ghz, efficiency)
    width_deg = dish_beamwidth_deg(diameter_m, frequency_ghz)
    main_beam = peak_dbi - 12 * (angle_deg / width_deg) ** 2
    sidelobes = SIDELOBE_MASKS_DBI[mask] - 25 * np.log10(np.maximum(angle_deg, width_deg * 100 / 70))
    if mask == "S.580":
        far = np.minimum(SIDELOBE_MASKS_DBI["S.465"] - 25 * np.log10(np.maximum(angle_deg, 20)), -3.5)
        sidelobes = np.where(angle_deg > 20, np.maximum(sidelobes, far), sidelobes)
    return np.asarray(np.minimum(np.maximum(main_beam, np.maximum(sidelobes, -10)), peak_dbi))
