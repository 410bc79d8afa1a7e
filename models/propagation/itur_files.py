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


def topography_rows_m(first: int, count: int) -> Array:
    """Rows of the 1/12° map of ITU-R P.1511-2, from 90.125° N and 180.125° W. `itur` would load all its 370 MB."""
    with zipfile.ZipFile(_path("1511/v2_topo.npz")) as archive, archive.open("arr_0.npy") as stored:
        np.lib.format.read_magic(stored)
        (_, width), _, kind = np.lib.format.read_array_header_1_0(stored)
        stored.seek(first * width * kind.itemsize, os.SEEK_CUR)
        return np.frombuffer(stored.read(count * width * kind.itemsize), kind).reshape(count, width)
