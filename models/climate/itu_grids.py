"""The ITU-R maps that total attenuation needs, read for many sites at once from the files of `itur`.

Each is loaded on first use, and `itur` itself is not imported. They take 16 MB of memory together.
Every function takes arrays of latitude and longitude, and those that depend on the time give a row for each of
`MAPPED_PCT`.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np

from ..numerics import Array
from ..propagation.itur_files import PackedMap, digital_map, packed_map, small_map
from ..propagation.radio.total_attenuation import MAPPED_PCT
from .itu_maps import cubic_weights


@cache
def _by_time(name: str) -> Array:
    """The maps for each percentage, on a last axis. Their gaps, all at 88.9° N, take the value at the pole."""
    maps = np.stack([digital_map(f"{name}_{percent}") for percent in MAPPED_PCT], axis=-1)
    return np.where(np.isnan(maps), maps[0], maps)


def _corners(shape: tuple[int, ...], from_pole_deg: Array, east_deg: Array) -> Iterator[tuple[Array, Array, Array]]:
    """The row, column and bilinear weight of the four points around each site, in a map of the whole Earth (P.1144)."""
    step_deg = 180 / (shape[0] - 1)
    y, x = from_pole_deg / step_deg, east_deg % 360 / step_deg
    row, column = np.minimum(y.astype(int), shape[0] - 2), np.minimum(x.astype(int), shape[1] - 2)
    for down, across in np.ndindex(2, 2):
        yield row + down, column + across, (1 - np.abs(y - row - down)) * (1 - np.abs(x - column - across))


def _bilinear(values: Array | PackedMap, from_pole_deg: Array, east_deg: Array) -> Array:
    corners = _corners(values.shape, from_pole_deg, east_deg)
    return np.asarray(sum(values[row, column].T * weight for row, column, weight in corners))


def rain_rate_001_mm_h(latitude_deg: Array, longitude_deg: Array) -> Array:
    """Exceeded for 0.01 % of the year (P.837-7)."""
    return _bilinear(packed_map("837/v7_r001"), 90 + latitude_deg, longitude_deg + 180)


def rain_height_km(latitude_deg: Array, longitude_deg: Array) -> Array:
    """Above sea level (P.839-4)."""
    return _bilinear(small_map("839/v4_esa0height"), 90 - latitude_deg, longitude_deg) + 0.36


def mean_temperature_k(latitude_deg: Array, longitude_deg: Array) -> Array:
    """At the surface, over the year (P.1510-1)."""
    return _bilinear(small_map("1510/v1_t_annual"), 90 + latitude_deg, longitude_deg + 180)


def wet_refractivity(latitude_deg: Array, longitude_deg: Array) -> Array:
    """The median wet term of the surface refractivity, in N-units (P.453-13)."""
    return _bilinear(small_map("453/v13_nwet_annual_50"), 90 + latitude_deg, longitude_deg + 180)


def cloud_water_kg_m2(latitude_deg: Array, longitude_deg: Array) -> Array:
    """Liquid water in a vertical column (P.840-7)."""
    return _bilinear(_by_time("840/v7_lred"), 90 - latitude_deg, longitude_deg)


def vapour_kg_m2(latitude_deg: Array, longitude_deg: Array, altitude_km: Array) -> Array:
    """Water vapour in a vertical column (P.836-6). Each grid point is first scaled to the site's altitude."""
    vapour, scale_km, ground_km = _by_time("836/v6_v"), _by_time("836/v6_vsch"), _vapour_ground_km()
    return np.asarray(
        sum(
            weight * vapour[row, column].T * np.exp((ground_km[row, column] - altitude_km) / scale_km[row, column].T)
            for row, column, weight in _corners(vapour.shape, 90 - latitude_deg, longitude_deg)
        )
    )


@cache
def _vapour_ground_km() -> Array:
    """The altitude of the vapour map's points, 1.125° apart: bicubic in a map of 0.5° from 90.5° N, 0.5° W."""
    ground_km = digital_map("836/v6_topo_0dot5")
    for count in (161, 321):
        places = 1 + 2.25 * np.arange(count)
        near = np.minimum(places.astype(int)[:, None] + np.arange(-1, 3), len(ground_km) - 1)
        ground_km = np.einsum("pn,pnx->xp", [cubic_weights(place % 1) for place in places], ground_km[near])
    return ground_km
