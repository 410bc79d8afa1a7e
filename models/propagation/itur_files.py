"""The only code that reads the data files inside the `itur` package, which are no part of its interface."""

import os
import zipfile
from functools import cache
from importlib.metadata import distribution

import numpy as np

from ..numerics import Array


def _path(name: str) -> str:
    return str(distribution("itur").locate_file(f"itur/data/{name}"))


@cache
def spectral_lines(gas: str) -> Array:
    """Each line's frequency and six coefficients (ITU-R P.676-12). Importing `itur` for them would take seconds."""
    return np.loadtxt(_path(f"676/v12_lines_{gas}.txt"), delimiter=",", skiprows=1, unpack=True)


def digital_map(name: str) -> Array:
    """A whole map, by its folder and file: "839/v4_esa0height"."""
    with np.load(_path(f"{name}.npz")) as stored:
        return np.asarray(stored["arr_0"])


def topography_rows_m(first: int, count: int) -> Array:
    """Rows of the 1/12° map of ITU-R P.1511-2, from 90.125° N and 180.125° W. `itur` would load all its 370 MB."""
    with zipfile.ZipFile(_path("1511/v2_topo.npz")) as archive, archive.open("arr_0.npy") as stored:
        np.lib.format.read_magic(stored)
        (_, width), _, kind = np.lib.format.read_array_header_1_0(stored)
        stored.seek(first * width * kind.itemsize, os.SEEK_CUR)
        return np.frombuffer(stored.read(count * width * kind.itemsize), kind).reshape(count, width)


@cache
def _world_map(name: str) -> Array:
    with np.load(_path(name)) as stored:
        return np.asarray(stored["arr_0"])


def refractivity_gradient_map() -> Array:
    """dN1 of ITU-R P.453, at 0.75° from 90° N and 0° E. `itur` would load the maps of 21 percentages."""
    return _world_map("453/v12_dn65m_01d00_v1.npz")


def roughness_map_m() -> Array:
    """The area roughness of ITU-R P.530-17, at 0.5° from 90° N and 0° E. `itur` has no public function for it."""
    return _world_map("530/v16_gtopo_30.npz")
