"""Optical loss in rain and snow, and in weather of all kinds at once."""

from dataclasses import dataclass

import numpy as np

from ..numerics import Array, Values
from .fog import extinction_db_km, fog_db_km, least_visibility_km

# k and alpha of k·R^alpha dB/km. Raindrops are far larger than any optical wavelength, so it does not enter.
OPTICAL_RAIN_LAWS = {
    "france": (1.076, 0.67),
    "japan": (1.58, 0.63),
    "marshall_palmer": (1.5625, 0.6334),
    "drizzle": (2.21, 0.63),
    "thunderstorm": (0.707, 0.63),
    "p1814_1": (1.2924, 0.6436),
}
OPTICAL_RAIN_NAMES = {
    "france": "France (Carbonneau)",
    "japan": "Japan",
    "marshall_palmer": "Marshall-Palmer",
    "drizzle": "Drizzle (Joss)",
    "thunderstorm": "Thunderstorm (Joss)",
    "p1814_1": "ITU-R P.1814-1 (μ = 0)",
}
RAIN_CLASSES_MM_H = {"drizzle": 0.25, "light": 2.5, "average": 12.5, "strong": 25, "storm": 100}

_SNOW = {"wet": (1.023e-4, 3.7855466, 0.72), "dry": (5.42e-5, 5.4958776, 1.38)}


def rain_db_km(rain_mm_h: Values, k: float, alpha: float) -> Array:
    """The power law k·R^α (ITU-R P.1814 for light, P.838 for radio)."""
    return np.asarray(k * np.power(rain_mm_h, alpha))


def snow_db_km(snow_mm_h: Values, wavelength_nm: float, snow_type: str) -> Array:
    """Loss in wet or dry snow, whose rate is that of the melted water (ITU-R P.1817)."""
    slope, intercept, exponent = _SNOW[snow_type]
    return np.asarray((slope * wavelength_nm + intercept) * np.power(snow_mm_h, exponent))


@dataclass(frozen=True)
class OpticalWeather:
    """The laws that turn weather into loss at one wavelength."""

    wavelength_nm: float
    fog_model: str = "kim"
    contrast: float = 0.02
    rain_law: tuple[float, float] = OPTICAL_RAIN_LAWS["france"]
    snow_type: str = "wet"
    visibility_includes_precipitation: bool = True

    def fog_db_km(self, visibility_km: Values) -> Array:
        return fog_db_km(visibility_km, self.wavelength_nm, self.fog_model, self.contrast)

    def least_visibility_km(self, allowed_db_km: float) -> float:
        return least_visibility_km(allowed_db_km, self.wavelength_nm, self.fog_model, self.contrast)

    def by_cause_db_km(self, visibility_km: Values, rain_mm_h: Values, snow_mm_h: Values) -> Array:
        """The losses to fog, rain and snow, stacked on a first axis; their sum is the total.

        An observed visibility already contains the rain and snow, so only what they leave unexplained is fog.
        """
        rain = rain_db_km(rain_mm_h, *self.rain_law)
        snow = snow_db_km(snow_mm_h, self.wavelength_nm, self.snow_type)
        fog = self.fog_db_km(visibility_km)
        if self.visibility_includes_precipitation:
            fog = fog * np.maximum(0, 1 - (rain + snow) / extinction_db_km(visibility_km, self.contrast))
        return np.stack(np.broadcast_arrays(fog, rain, snow))
