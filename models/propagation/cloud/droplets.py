"""Fog and cloud described by droplet sizes."""

from dataclasses import dataclass, replace
from math import gamma, log, pi

import numpy as np

from ...numerics import Array


@dataclass(frozen=True)
class DropletSpectrum:
    """Deirmendjian's modified gamma law: scale · r^shape · exp(−slope · r) droplets per cm³ and µm of radius."""

    shape: float
    scale: float
    slope_per_um: float

    def density(self, radius_um: Array) -> Array:
        return np.asarray(self.scale * radius_um**self.shape * np.exp(-self.slope_per_um * radius_um))

    def moment(self, order: int) -> float:
        power = self.shape + order + 1
        return float(self.scale * gamma(power) / self.slope_per_um**power)

    @property
    def droplets_per_cm3(self) -> float:
        return self.moment(0)

    @property
    def modal_radius_um(self) -> float:
        return self.shape / self.slope_per_um

    @property
    def effective_radius_um(self) -> float:
        """The mean radius weighted by cross-section."""
        return (self.shape + 3) / self.slope_per_um

    def holding(self, water_g_m3: float) -> "DropletSpectrum":
        """The same sizes, with as many droplets as hold this much water."""
        return replace(self, scale=self.scale * water_g_m3 / self.water_g_m3)

    @property
    def water_g_m3(self) -> float:
        return 4 * pi / 3 * 1e-6 * self.moment(3)

    @property
    def extinction_per_km(self) -> float:
        """For droplets much larger than the wavelength, which remove twice their cross-section."""
        return 2 * pi * 1e-3 * self.moment(2)

    @property
    def visibility_km(self) -> float:
        return -log(0.02) / self.extinction_per_km


FOG_SPECTRA = {
    "Heavy advection fog": DropletSpectrum(3, 0.027, 0.3),
    "Moderate radiation fog": DropletSpectrum(6, 607.5, 3),
}

# Mie theory over the two spectra, in dB/km by wavelength in µm.
FOG_MIE_DB_KM = {
    "Heavy advection fog": {0.55: 125.0, 0.85: 126.0, 1.55: 129.0, 10.6: 143.0},
    "Moderate radiation fog": {0.55: 37.5, 0.85: 38.8, 1.55: 42.6, 10.6: 8.5},
}
