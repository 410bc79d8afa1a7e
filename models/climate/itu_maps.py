"""The ITU-R's digital maps at one place, read from the files of the `itur` package without importing it.

The large maps are unpacked once into the user's cache, 91 MB, and mapped from there. Go through `site_climate`, which
spares even that for the bundled cities.
"""

import math
from functools import lru_cache

import numpy as np
from scipy.special import ndtr

from ..errors import InputError
from ..numerics import MEAN_MONTH_DAYS, Array
from ..propagation.itur_files import PackedMap, packed_map, refractivity_gradient_map, roughness_map_m, small_map

_HALVINGS = 27
"""Of the interval from 0 to 1000 mm/h, which leaves under 1e-5 mm/h."""


def _within(name: str, value: float, low: float, high: float) -> float:
    if not low <= value <= high:
        raise InputError(f"The {name} {value:g} is outside the ITU-R data. Use a value from {low:g} to {high:g}.")
    return float(value)


def _place(latitude_deg: float, longitude_deg: float) -> tuple[float, float]:
    """Checked coordinates, kept just off the poles, where the grids end."""
    latitude = min(max(_within("latitude", latitude_deg, -90, 90), -89.99), 89.99)
    return latitude, _within("longitude", longitude_deg, -180, 360)


def _bilinear(
    grid: Array | PackedMap, latitude_deg: float, longitude_deg: float, *, west_deg: float = -180, rim_deg: float = 0
) -> float:
    """ITU-R P.1144, on a map of the whole Earth from the south. Its points may reach `rim_deg` beyond each edge."""
    latitude, longitude = _place(latitude_deg, longitude_deg)
    step_deg = (180 + 2 * rim_deg) / (grid.shape[0] - 1)
    y, x = (latitude + 90 + rim_deg) / step_deg, ((longitude - west_deg) % 360 + rim_deg) / step_deg
    row, column = int(y), min(int(x), grid.shape[1] - 2)
    patch = grid[row : row + 2, column : column + 2]
    return float(np.array([row + 1 - y, y - row]) @ patch @ np.array([column + 1 - x, x - column]))


def _from_north(grid: Array, latitude_deg: float, longitude_deg: float) -> float:
    """The same on a map that starts at 90° N and 0° E."""
    return _bilinear(grid[::-1], latitude_deg, longitude_deg, west_deg=0)


@lru_cache(maxsize=256)
def _monthly_rain(latitude_deg: float, longitude_deg: float) -> tuple[Array, Array]:
    """Each month's rainy time in per cent of the year, and its mean rate while it rains (P.837-7, annex 1)."""
    place, months = (latitude_deg, longitude_deg), range(1, 13)
    total_mm = np.array([_bilinear(packed_map(f"837/v7_mt_month{m:02}"), *place, rim_deg=0.125) for m in months])
    celsius = np.array([_bilinear(packed_map(f"1510/v1_t_month{m:02}"), *place) for m in months]) - 273.15
    mean_mm_h = total_mm / (24 * MEAN_MONTH_DAYS)
    rate_mm_h = np.maximum(0.5874 * np.exp(0.0883 * np.maximum(celsius, 0)), mean_mm_h / 0.7)
    return 100 * mean_mm_h / rate_mm_h * MEAN_MONTH_DAYS / MEAN_MONTH_DAYS.sum(), rate_mm_h


@lru_cache(maxsize=4096)
def rain_rate_mm_h(latitude_deg: float, longitude_deg: float, exceedance_pct: float) -> float:
    """The one-minute rain rate exceeded for a share of the year (P.837-7); zero if it rains less often."""
    # Exactly 0.01 % has a finer map of its own, which 100 - 99.99 would miss.
    percent = _within("percentage", float(f"{exceedance_pct:.9g}"), 1e-4, 100)
    if percent == 0.01:
        return _bilinear(packed_map("837/v7_r001"), latitude_deg, longitude_deg)
    wet_pct, mean_mm_h = _monthly_rain(latitude_deg, longitude_deg)
    if percent > wet_pct.sum():
        return 0.0
    low, width, log_medians = 1e-10, 1000 - 1e-10, np.log(mean_mm_h) - 0.7938
    for _ in range(_HALVINGS):
        width /= 2
        rate = low + width
        if wet_pct @ ndtr((log_medians - math.log(rate)) / 1.26) >= percent:
            low = rate
    return rate


def rain_probability_pct(latitude_deg: float, longitude_deg: float) -> float:
    """How much of the year it rains (P.837-7)."""
    return float(_monthly_rain(latitude_deg, longitude_deg)[0].sum())


def rain_height_km(latitude_deg: float, longitude_deg: float) -> float:
    """The mean rain height above sea level (P.839-4)."""
    return _from_north(small_map("839/v4_esa0height"), latitude_deg, longitude_deg) + 0.36


@lru_cache(maxsize=1024)
def altitude_m(latitude_deg: float, longitude_deg: float) -> float:
    """The ground's height above sea level, bicubic on a grid of 1/12° (P.1511-2); zero where it lies lower."""
    latitude, longitude = _place(latitude_deg, longitude_deg)
    row, column = (90.125 - latitude) * 12, ((longitude + 180) % 360 + 0.125) * 12
    patch = packed_map("1511/v2_topo")[int(row) - 1 : int(row) + 3, int(column) - 1 : int(column) + 3]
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
    maps = (small_map(f"840/v7_{name}") for name in ("m", "sigma", "pclw"))
    mean, sigma, percent = (_from_north(grid, latitude_deg, longitude_deg) for grid in maps)
    return (percent, math.exp(mean), sigma) if math.isfinite(mean + sigma + percent) and sigma > 0 else None


def refractivity_gradient(latitude_deg: float, longitude_deg: float) -> float:
    """dN1: the gradient in the lowest 65 m not exceeded for 1 % of the year, in N-units a km (P.453)."""
    return _from_north(refractivity_gradient_map(), latitude_deg, longitude_deg)


def terrain_roughness_m(latitude_deg: float, longitude_deg: float) -> float:
    """The standard deviation of the ground's height over 110 km × 110 km (P.530-17)."""
    return _from_north(roughness_map_m(), latitude_deg, longitude_deg)
