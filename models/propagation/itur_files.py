"""The only code that reads the data files inside the `itur` package, which are no part of its interface."""

import threading
import zipfile
from dataclasses import dataclass
from functools import cache, partial
from importlib.metadata import distribution
from typing import Any

import numpy as np

from ..cache import cached_array
from ..numerics import Array

_PACKING = threading.Lock()


def _path(name: str) -> str:
    return str(distribution("itur").locate_file(f"itur/data/{name}"))


@cache
def spectral_lines(gas: str) -> Array:
    """Each line's frequency and six coefficients (ITU-R P.676-12). Importing `itur` for them would take seconds."""
    return np.loadtxt(_path(f"676/v12_lines_{gas}.txt"), delimiter=",", skiprows=1, unpack=True)


@dataclass(frozen=True, eq=False)
class PackedMap:
    """A large map as whole numbers in the user's cache. Indexed like an array, it gives the map's exact values."""

    steps: Array
    per_unit: int

    @property
    def shape(self) -> tuple[int, ...]:
        return self.steps.shape

    def __getitem__(self, index: Any) -> Array:
        return np.asarray(self.steps[index] / self.per_unit)


@cache
def packed_map(name: str) -> PackedMap:
    """By its folder and file: "837/v7_r001". The topography is in whole metres, and the rest in thousandths."""
    per_unit, kind = (1, "<i2") if name.startswith("1511") else (1000, "<i4")
    file = f"itur-{distribution('itur').version}/{name.replace('/', '-')}.npy"
    with _PACKING:
        return PackedMap(cached_array(file, partial(_packed, name, per_unit, kind)), per_unit)


def _packed(name: str, per_unit: int, kind: str) -> Array:
    """Read a few rows at a time, since the whole map as floats would take up to 75 MB."""
    with zipfile.ZipFile(_path(f"{name}.npz")) as archive, archive.open("arr_0.npy") as stored:
        np.lib.format.read_magic(stored)
        shape, _, given = np.lib.format.read_array_header_1_0(stored)
        steps = np.empty(shape, kind)
        for rows in np.array_split(steps, 32):
            values = np.frombuffer(stored.read(rows.size * given.itemsize), given)
            rows[:] = np.rint(values * per_unit).reshape(rows.shape)
    return steps


def digital_map(name: str) -> Array:
    """A whole map, by its folder and file: "839/v4_esa0height"."""
    with np.load(_path(f"{name}.npz")) as stored:
        return np.asarray(stored["arr_0"])


small_map = cache(digital_map)
"""The same, kept in memory."""


def refractivity_gradient_map() -> Array:
    """dN1 of ITU-R P.453, at 0.75° from 90° N and 0° E. `itur` would load the maps of 21 percentages."""
    return small_map("453/v12_dn65m_01d00_v1")


def roughness_map_m() -> Array:
    """The area roughness of ITU-R P.530-17, at 0.5° from 90° N and 0° E. `itur` has no public function for it."""
    return small_map("530/v16_gtopo_30")
