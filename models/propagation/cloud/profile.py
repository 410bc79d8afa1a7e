"""Clouds found in a sounding, and their water: the Salonen and Uppala (1991) model."""

import math
from dataclasses import dataclass

import numpy as np

from ...numerics import Array, Values, lazy, runs
from . import extinction as cloud

STEP_M = 5.0


@dataclass(frozen=True)
class CloudFamily:
    genera: str
    made_of: str
    base_km: dict[str, tuple[float, float]]


CLOUD_FAMILIES = {
    "Low": CloudFamily(
        "stratus, stratocumulus, nimbostratus", "water", {"Tropical": (0, 2), "Temperate": (0, 2), "Polar": (0, 2)}
    ),
    "Middle": CloudFamily(
        "altostratus, altocumulus", "water, some ice", {"Tropical": (2, 8), "Temperate": (2, 7), "Polar": (2, 4)}
    ),
    "High": CloudFamily(
        "cirrus, cirrostratus, cirrocumulus", "ice", {"Tropical": (6, 18), "Temperate": (5, 13), "Polar": (3, 8)}
    ),
}
"""After Ahrens (2009). Cumulus and cumulonimbus, of both water and ice, span the levels."""

EUROPEAN_CLOUDS = {
    "stratus": (57.0, 0.004), "nimbostratus": (19.5, 0.039), "cumulus": (14.8, 0.162), "cumulonimbus": (8.6, 0.475),
}  # fmt: skip
"""Each type's share of clouds (%) and mean liquid water (mm) in seven years of soundings, from Charilaou (2018)."""


def critical_humidity(pressure_ratio: Values) -> Array:
    """Salonen and Uppala's relative humidity (0-1) above which there is cloud, by pressure over that at the ground."""
    return np.asarray(1 - pressure_ratio * (1 - pressure_ratio) * (1 + math.sqrt(3) * (pressure_ratio - 0.5)))


def water_content_g_m3(above_base_m: Values, temperature_c: Values) -> Array:
    """Liquid and ice together (Salonen and Uppala 1991). It grows with height above the base, and with warmth."""
    warmth = np.where(temperature_c >= 0, 1 + 0.04 * temperature_c, np.exp(0.04 * temperature_c))
    return np.asarray(0.17 * above_base_m / 1500 * warmth)


def liquid_share(temperature_c: Values) -> Array:
    """All liquid above freezing, all ice below −20 °C (Salonen and Uppala 1991)."""
    return np.asarray(np.clip(1 + temperature_c / 20, 0, 1))


def humidity_from_dew_point_pct(temperature_c: Values, dew_point_c: Values) -> Array:
    """Over water, by Magnus's formula with the constants of Bolton (1980)."""
    exponent = dew_point_c / (dew_point_c + 243.5) - temperature_c / (temperature_c + 243.5)
    return np.asarray(100 * np.exp(17.67 * exponent))


@dataclass(frozen=True)
class CloudLayer:
    base_m: float
    top_m: float
    liquid_mm: float
    ice_mm: float
    ice_db: float
    """At the zenith."""

    @property
    def type(self) -> str:
        """By thickness alone, so a thin sheet of cirrus is called stratus; `phase` tells them apart."""
        return cloud.type_by_thickness(round(self.top_m - self.base_m, 6) / 1000)

    @property
    def phase(self) -> str:
        liquid = self.liquid_mm / (self.liquid_mm + self.ice_mm)
        return "water" if liquid > 0.99 else "ice" if liquid < 0.01 else "mixed"

    def liquid_db(self, wavelength_nm: float) -> float:
        """At the zenith."""
        return cloud.liquid_db_mm(self.type, wavelength_nm) * self.liquid_mm


class CloudProfile:
    """A sounding resampled to fine steps, since the raw levels would miss the edges of a cloud."""

    def __init__(self, height_m: Array, pressure_hpa: Array, temperature_c: Array, humidity_pct: Array) -> None:
        steps = math.ceil((height_m[-1] - height_m[0]) / STEP_M)
        self.step_m = float(height_m[-1] - height_m[0]) / steps
        self.height_m = height_m[0] + (np.arange(steps) + 0.5) * self.step_m
        self.pressure_hpa = np.exp(np.interp(self.height_m, height_m, np.log(pressure_hpa)))
        self.temperature_c = np.interp(self.height_m, height_m, temperature_c)
        self.humidity_pct = np.interp(self.height_m, height_m, humidity_pct)
        self.critical_pct = 100 * critical_humidity(self.pressure_hpa / pressure_hpa[0])
        self._spans = list(zip(*runs(self.humidity_pct > self.critical_pct), strict=True))
        above_base_m = np.zeros(steps)
        for start, end in self._spans:
            above_base_m[start:end] = (np.arange(end - start) + 0.5) * self.step_m
        water = water_content_g_m3(above_base_m, self.temperature_c)
        self.liquid_g_m3 = water * liquid_share(self.temperature_c)
        self.ice_g_m3 = water - self.liquid_g_m3

    @lazy
    def layers(self) -> list[CloudLayer]:
        """Lowest first."""
        columns = np.array([self.liquid_g_m3, self.ice_g_m3, cloud.ice_db_km(self.ice_g_m3)]) * self.step_m / 1000
        bases_m = (self.height_m - self.step_m / 2).tolist()
        return [
            CloudLayer(bases_m[start], bases_m[end - 1] + self.step_m, *columns[:, start:end].sum(axis=1).tolist())
            for start, end in self._spans
        ]

    def attenuation_db(self, wavelength_nm: float, elevation_deg: float = 90) -> float:
        """Through flat layers, which holds above 10°."""
        zenith_db = sum(layer.liquid_db(wavelength_nm) + layer.ice_db for layer in self.layers)
        return zenith_db / math.sin(math.radians(elevation_deg))
