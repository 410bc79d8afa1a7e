"""Optical turbulence between a ground station and space (Andrews and Phillips 2005, chapter 12).

The layers are flat and there is no refraction, which holds above 20° of elevation and is usable down to 5°.
"""

from dataclasses import dataclass

import numpy as np

from ...geo.path import Path
from ...geo.place import Place
from ...numerics import Array, Values, lazy, piecewise_rule
from .horizontal import SATURATION, scale_variances, wavenumber_per_m

ASTRONOMICAL_BANDS = {
    "Q": (20.25, 15, 15.2), "N": (10.1, 30, 18.2), "M": (4.80, 63, 15.9), "L′": (3.80, 79, 14.7),
    "L": (3.50, 86, 17.3), "K": (2.20, 136, 30.1), "H": (1.65, 180, 33.3), "J": (1.25, 240, 74.7),
    "IJ": (0.90, 330, 90.5), "IS": (0.80, 370, 115.1), "R": (0.70, 430, 138.1), "V": (0.54, 560, 93.2),
    "B": (0.43, 700, 164.5), "U": (0.36, 836, 163.6),
}  # fmt: skip
"""The atmosphere's windows (ITU-R P.1621): wavelength in µm, then centre and width in THz."""


# A fixed rule: the integrals are near 1e-12, where an adaptive one would stop at its absolute tolerance.
HEIGHT_M, _THICKNESS_M = piecewise_rule(np.array([0, 10, 30, 100, 300, 1e3, 2e3, 4e3, 8e3, 14e3, 22e3, 40e3]), 24)


@dataclass(frozen=True)
class Profile:
    """Hufnagel-Valley turbulence and Bufton wind above a station. Heights count from the station."""

    station: Place
    ground_cn2: float = 1.7e-14
    rms_wind_m_s: float = 21.0
    ground_wind_m_s: float = 2.8
    measured_at_station: bool = False
    """Otherwise `ground_cn2` is a sea-level value, and weakens with the station's altitude."""

    def cn2(self, height_m: Values) -> Array:
        above_sea_m = self.station.altitude_m + height_m
        ground = self.ground_cn2 * (1 if self.measured_at_station else np.exp(-self.station.altitude_m / 700))
        jet = 5.94e-53 * (self.rms_wind_m_s / 27) ** 2 * above_sea_m**10 * np.exp(-above_sea_m / 1000)
        return np.asarray(ground * np.exp(-height_m / 100) + jet + 2.7e-16 * np.exp(-above_sea_m / 1500))

    def wind_m_s(self, height_m: Values) -> Array:
        above_sea_m = self.station.altitude_m + height_m
        return np.asarray(self.ground_wind_m_s + 30 * np.exp(-(((above_sea_m - 9400) / 4800) ** 2)))

    @lazy
    def layers(self) -> Array:
        """Cn² times thickness at each of `HEIGHT_M`."""
        return np.asarray(self.cn2(HEIGHT_M) * _THICKNESS_M)


def rms_wind_m_s(ground_wind_m_s: float) -> float:
    """Of the Bufton wind between 5 and 20 km (ITU-R P.1621)."""
    return float(np.sqrt(ground_wind_m_s**2 + 30.69 * ground_wind_m_s + 348.91))


def _point_index(rytov: float, saturation: float) -> float:
    """The scintillation index of a point receiver, from weak to strong fluctuations."""
    return float(np.expm1(sum(scale_variances(rytov, saturation))))


@dataclass(frozen=True)
class PathTurbulence:
    """The turbulence parameters of a slant path: integrals of Cn² along it."""

    profile: Profile
    wavelength_nm: float
    path: Path
    slew_mrad_s: float = 0.0

    @lazy
    def secant(self) -> float:
        return float(self.path.airmass)

    @lazy
    def distance_m(self) -> Array:
        """To each layer."""
        return HEIGHT_M * self.secant

    @property
    def _wavenumber(self) -> float:
        return wavenumber_per_m(self.wavelength_nm)

    def _along(self, weight: Values) -> float:
        """The integral of Cn² times a weight along the path."""
        return float(self.secant * (self.profile.layers * weight).sum())

    def crossing_speed_m_s(self, height_m: Values) -> Array:
        """How fast the air at a height crosses the beam, by wind and by the telescope's slew."""
        return np.asarray(self.profile.wind_m_s(height_m) + self.slew_mrad_s / 1000 * height_m * self.secant)

    @lazy
    def fried_parameter_m(self) -> float:
        """For a plane wave (Fried 1966)."""
        return float((0.423 * self._wavenumber**2 * self._along(1)) ** (-3 / 5))

    @lazy
    def isoplanatic_angle_urad(self) -> float:
        """Fried (1982)."""
        return float(1e6 * (2.914 * self._wavenumber**2 * self._along(self.distance_m ** (5 / 3))) ** (-3 / 5))

    @lazy
    def greenwood_frequency_hz(self) -> float:
        """Greenwood (1977)."""
        moment = self._along(self.crossing_speed_m_s(HEIGHT_M) ** (5 / 3))
        return float(2.31 * (self.wavelength_nm * 1e-9) ** (-6 / 5) * moment ** (3 / 5))

    @property
    def scintillation_frequency_hz(self) -> float:
        """Roughly where the spectrum of scintillation turns down: a Fresnel zone at 10 km crossing the beam."""
        zone_m = np.sqrt(2 * np.pi * self.wavelength_nm * 1e-9 * 1e4 * self.secant)
        return float(self.crossing_speed_m_s(1e4) / zone_m)

    def uplink_scintillation(self, waist_m: float) -> tuple[float, float]:
        """The Rytov variance and the scintillation index on the axis of a tracked, collimated Gaussian beam."""
        range_m = 1000 * float(self.path.length_km)
        spreading = 2 * range_m / (self._wavenumber * waist_m**2)
        curvature = 1 / (1 + spreading**2)
        diffraction = spreading * curvature
        left = np.maximum(1 - self.distance_m / range_m, 0)
        lens = left * (diffraction * left + 1j * (1 - (1 - curvature) * left))
        weight = (lens ** (5 / 6)).real - diffraction ** (5 / 6) * left ** (5 / 3)
        rytov = 8.70 * self._wavenumber ** (7 / 6) * range_m ** (5 / 6) * self._along(weight)
        return rytov, _point_index(rytov, SATURATION["spherical"] * (1 + curvature))

    def downlink_scintillation(self, aperture_m: float) -> tuple[float, float]:
        """The Rytov variance at a point, and the scintillation index of the power in an aperture.

        The averaging ratio is that of weak fluctuations, so it holds while the Rytov variance is below 1.
        """
        scale = self._wavenumber ** (7 / 6)
        rytov = 2.25 * scale * self._along(self.distance_m ** (5 / 6))
        size_m = self._wavenumber * aperture_m**2 / 16
        averaged = 8.70 * scale * self._along(((size_m + 1j * self.distance_m) ** (5 / 6)).real - size_m ** (5 / 6))
        return rytov, _point_index(rytov, SATURATION["plane"]) * averaged / rytov
