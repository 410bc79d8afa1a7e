"""A plan of the ground: square cells on a local map, whatever the tiles' projection, and their hill shading."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self
from weakref import WeakKeyDictionary

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander

from ...numerics import Array, Values
from ..geodesy import centre_of, from_local_km, to_local_km
from ..place import Place, positions_deg
from .tiles import Bounds, Mosaic

_BLOCK_CELLS = 1 << 15
"""Resampled at a time, which keeps the temporary arrays small."""
_NODES = 10
_MOST_KEPT = 3
_KEPT = WeakKeyDictionary[Mosaic, dict[tuple[Place, float, int, int], "Grid"]]()


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows run from south to north and columns from west to east, evenly about a centre."""

    centre: Place
    cell_m: float
    heights_m: Array
    """NaN in a void and off the tiles."""

    @classmethod
    def resampled(cls, mosaic: Mosaic, centre: Place, cell_m: float, rows: int, columns: int) -> Self:
        grid = cls(centre, cell_m, np.empty((rows, columns), np.float32))
        block = max(1, _BLOCK_CELLS // columns)
        for row in range(0, rows, block):
            grid.heights_m[row : row + block] = mosaic.height_m(*grid._positions_deg(grid.north_km[row : row + block]))
        return grid

    def _positions_deg(self, north_km: Array) -> tuple[Array, Array]:
        """Of whole rows. Away from the poles a polynomial through a few geodesics is as good, and far quicker."""
        east_km = self.east_km
        to_pole_km = 111 * (90 - abs(self.centre.latitude_deg))
        if len(east_km) <= _NODES or to_pole_km < 5 * max(east_km[-1], self.north_km[-1]):
            return self.position_deg(east_km, north_km[:, None])
        nodes = chebpts1(_NODES)
        weights = chebvander(east_km / east_km[-1], _NODES - 1) @ np.linalg.inv(chebvander(nodes, _NODES - 1))
        latitude, longitude = self.position_deg(nodes * east_km[-1], north_km[:, None])
        return latitude @ weights.T, np.unwrap(longitude, period=360) @ weights.T

    @classmethod
    def around(cls, mosaic: Mosaic, places: Sequence[Place], margin_km: float, most_cells: int = 300) -> Self:
        """Over the places and a margin, with at most so many cells along a side and none finer than the tiles'."""
        latitude, longitude = positions_deg(places)
        centre = centre_of(places)
        offsets_km = to_local_km(latitude, longitude, *centre.position)
        width_m, height_m = (2000 * (float(np.abs(km).max()) + margin_km) for km in offsets_km)
        finest_m = min(mosaic.finest_cell_m(Bounds.around(latitude, longitude)), mosaic.tiles[-1].cell_m)
        cell_m = max(finest_m, max(width_m, height_m) / (most_cells - 1))
        rows, columns = (max(math.ceil(side_m / cell_m - 1e-9), 1) + 1 for side_m in (height_m, width_m))
        return cls.resampled(mosaic, centre, cell_m, rows, columns)

    @property
    def east_km(self) -> Array:
        """Of each column, from the centre."""
        return self._axis_km(self.heights_m.shape[1])

    @property
    def north_km(self) -> Array:
        """Of each row."""
        return self._axis_km(self.heights_m.shape[0])

    def _axis_km(self, count: int) -> Array:
        return (np.arange(count) - (count - 1) / 2) * self.cell_m / 1000

    def local_km(self, latitude_deg: Values, longitude_deg: Values) -> tuple[Array, Array]:
        """East and north of the centre."""
        return to_local_km(latitude_deg, longitude_deg, *self.centre.position)

    def position_deg(self, east_km: Values, north_km: Values) -> tuple[Array, Array]:
        return from_local_km(east_km, north_km, *self.centre.position)

    def cell_at(self, latitude_deg: Values, longitude_deg: Values) -> tuple[Array, Array]:
        """The fractional row and column."""
        east, north = self.local_km(latitude_deg, longitude_deg)
        return (north - self.north_km[0]) * 1000 / self.cell_m, (east - self.east_km[0]) * 1000 / self.cell_m

    def place(self, row: int, column: int) -> Place:
        """A cell's centre, on the ground."""
        latitude, longitude = self.position_deg(self.east_km[column], self.north_km[row])
        return Place(float(latitude), float(longitude), float(self.heights_m[row, column]))

    def distance_km(self, place: Place) -> Array:
        """From a place to every cell."""
        east, north = self.local_km(*place.position)
        return np.asarray(np.hypot(self.east_km - east, (self.north_km - north)[:, None]))

    def hillshade(self, azimuth_deg: float = 315.0, elevation_deg: float = 45.0, exaggeration: float = 1.0) -> Array:
        """From 0 to 1: the cosine between the ground's normal and the light (Lambert's law)."""
        northward, eastward = np.gradient(exaggeration * self.heights_m, self.cell_m)
        azimuth, elevation = math.radians(azimuth_deg), math.radians(elevation_deg)
        towards_light = eastward * math.sin(azimuth) + northward * math.cos(azimuth)
        lit = (math.sin(elevation) - math.cos(elevation) * towards_light) / np.sqrt(1 + eastward**2 + northward**2)
        return np.where(np.isnan(self.heights_m), np.nan, np.clip(lit, 0, 1))


def plan_grid(mosaic: Mosaic | None, centre: Place, cell_m: float, rows: int, columns: int) -> Grid:
    """All void without tiles. The last few are kept: a plan outlives a change of equipment, but not its tiles."""
    if mosaic is None:
        return Grid(centre, cell_m, np.full((rows, columns), np.nan, np.float32))
    kept, shape = dict(_KEPT.get(mosaic, {})), (centre, cell_m, rows, columns)
    grid = kept.pop(shape) if shape in kept else Grid.resampled(mosaic, *shape)
    _KEPT[mosaic] = dict([*kept.items(), (shape, grid)][-_MOST_KEPT:])
    return grid
