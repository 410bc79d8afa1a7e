"""The one door to the `itur` package: the ITU-R's digital maps.

`itur` is imported, and each map loaded, on first use. The maps then stay in memory: with the import, about 400 MB in
all, however many sites are asked for. Go through `site_climate`, which spares that for the bundled cities.
"""

import importlib
import math
import threading
from functools import lru_cache
from typing import Any

import numpy as np

from ..errors import InputError
from ..geo.terrain.tiles import WGS_84, Tile
from ..numerics import Array
from ..propagation.itur_files import refractivity_gradient_map, roughness_map_m, topography_rows_m

# A thread that arrives while another is loading a map would find it half filled.
_LOCK = threading.Lock()


def _ask(recommendation: str, function: str, *arguments: float) -> tuple[float, ...]:
    """One call for one site: given several, `itur` returns a single wrong rain rate for them all."""
    with _LOCK, np.errstate(all="ignore"):  # Leaving the block also undoes the import's own change of error state.
        answer: Any = getattr(importlib.import_module(f"itur.models.{recommendation}"), function)(*arguments)
    parts = answer if isinstance(answer, tuple) else (answer,)
    return tuple(float(np.asarray(getattr(part, "value", part)).item()) for part in parts)


def _within(name: str, value: float, low: float, high: float) -> float:
    if not low <= value <= high:
        raise InputError(f"The {name} {value:g} is outside the ITU-R data. Use a value from {low:g} to {high:g}.")
    return float(value)


def _place(latitude_deg: float, longitude_deg: float) -> tuple[float, float]:
    """Checked coordinates, kept just off the poles, where the grids end."""
    latitude = min(max(_within("latitude", latitude_deg, -90, 90), -89.99), 89.99)
    return latitude, _within("longitude", longitude_deg, -180, 360)


@lru_cache(maxsize=4096)
def rain_rate_mm_h(latitude_deg: float, longitude_deg: float, exceedance_pct: float) -> float:
    """The one-minute rain rate exceeded for a share of the year (P.837-7); zero if it rains less often."""
    # Exactly 0.01 % has a finer map of its own, which 100 - 99.99 would miss.
    percent = _within("percentage", float(f"{exceedance_pct:.9g}"), 1e-4, 100)
    return _ask("itu837", "rainfall_rate", *_place(latitude_deg, longitude_deg), percent)[0]


@lru_cache(maxsize=1024)
def rain_probability_pct(latitude_deg: float, longitude_deg: float) -> float:
    """How much of the year it rains (P.837-7)."""
    return _ask("itu837", "rainfall_probability", *_place(latitude_deg, longitude_deg))[0]


@lru_cache(maxsize=1024)
def rain_height_km(latitude_deg: float, longitude_deg: float) -> float:
    """The mean rain height above sea level (P.839-4)."""
    return _ask("itu839", "rain_height", *_place(latitude_deg, longitude_deg))[0]


@lru_cache(maxsize=1024)
def altitude_m(latitude_deg: float, longitude_deg: float) -> float:
    """The ground's height above sea level, bicubic on a grid of 1/12° (P.1511-2); zero where it lies lower."""
    latitude, longitude = _place(latitude_deg, longitude_deg)
    row, column = (90.125 - latitude) * 12, ((longitude + 180) % 360 + 0.125) * 12
    with _LOCK:
        patch = topography_rows_m(int(row) - 1, 4)[:, int(column) - 1 : int(column) + 3]
    return max(float(cubic_weights(row % 1) @ patch @ cubic_weights(column % 1)), 0.0)


def cubic_weights(fraction: float) -> Array:
    """Of four grid points, for a place between the middle two (P.1144)."""
    d = np.abs(np.arange(-1, 3) - fraction)
    return np.asarray(np.where(d <= 1, 1.5 * d**3 - 2.5 * d**2 + 1, -0.5 * d**3 + 2.5 * d**2 - 4 * d + 2))


@lru_cache(maxsize=1024)
def cloud_lognormal(latitude_deg: float, longitude_deg: float) -> tuple[float, float, float] | None:
    """The chance of cloud in per cent, and the median (kg/m²) and σ of its liquid water (P.840-7).

    None where the maps hold no fit, as over the driest deserts and the ice caps.
    """
    mean, sigma, percent = _ask("itu840", "lognormal_approximation_coefficient", *_place(latitude_deg, longitude_deg))
    return (percent, math.exp(mean), sigma) if math.isfinite(mean + sigma + percent) and sigma > 0 else None


def refractivity_gradient(latitude_deg: float, longitude_deg: float) -> float:
    """dN1: the gradient in the lowest 65 m not exceeded for 1 % of the year, in N-units a km (P.453)."""
    return _bilinear(refractivity_gradient_map(), latitude_deg, longitude_deg)


def terrain_roughness_m(latitude_deg: float, longitude_deg: float) -> float:
    """The standard deviation of the ground's height over 110 km × 110 km (P.530-17)."""
    return _bilinear(roughness_map_m(), latitude_deg, longitude_deg)


def _bilinear(world: Array, latitude_deg: float, longitude_deg: float) -> float:
    """On a map from pole to pole and from 0° to 360° E."""
    latitude, longitude = _place(latitude_deg, longitude_deg)
    step = 180 / (len(world) - 1)
    tile = Tile("world", world, WGS_84, (0, 90), (step, -step))
    return float(tile.interpolate(*tile.cell_at(np.array(longitude % 360), np.array(latitude))))
