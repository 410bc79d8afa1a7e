"""Who sees which mast over the terrain. Places are x + iy km on a study's own plane."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...geo.geodesy import from_local_km, to_local_km
from ...geo.place import Place
from ...geo.terrain.grid import Grid
from ...geo.terrain.viewshed import viewshed_m
from ...numerics import Array, lazy

_viewshed_m = lru_cache(maxsize=48)(viewshed_m)


@dataclass(frozen=True)
class Hills:
    """A grid of heights under a plane whose kilometres count from `origin`. It leaves no room for a Fresnel zone."""

    grid: Grid
    origin: Place
    k_factor: float

    @lazy
    def _frame(self) -> tuple[complex, complex]:
        """The grid's centre on the plane, and the turn between their norths."""
        north, east = self.grid.position_deg(np.array([0.0, 1.0]), np.zeros(2))
        x_km, y_km = to_local_km(north, east, self.origin.latitude_deg, self.origin.longitude_deg)
        centre, beside = x_km + 1j * y_km
        return complex(centre), complex(beside - centre)

    def _cells(self, places: Array) -> Array:
        """Fractional rows and columns."""
        centre, turn = self._frame
        cells, (rows, columns) = (places - centre) / turn * 1000 / self.grid.cell_m, self.grid.heights_m.shape
        return np.array([cells.imag + (rows - 1) / 2, cells.real + (columns - 1) / 2])

    def _read(self, image: Array, places: Array) -> Array:
        from scipy.ndimage import map_coordinates

        return np.asarray(map_coordinates(image, self._cells(places), float, order=1, cval=np.nan))

    def ground_m(self, places: Array) -> Array:
        """NaN in a void and off the grid."""
        return self._read(self.grid.heights_m, places)

    def viewshed_m(self, mast: complex, height_m: float) -> Array:
        """Kept for each mast, so that only one that has changed is swept again."""
        north, east = from_local_km(mast.real, mast.imag, self.origin.latitude_deg, self.origin.longitude_deg)
        antenna = Place(float(north), float(east), float(self.ground_m(np.array([mast]))[0]) + height_m)
        return _viewshed_m(self.grid, antenna, self.k_factor)

    def least_height_m(self, mast: complex, height_m: float, places: Array) -> Array:
        """Above the ground at each place, to see a mast's top; NaN where the ground is not known."""
        return self._read(self.viewshed_m(mast, height_m), places)

    def look_up(self, images: Array, places: Array) -> Array:
        """For each of a stack of flags on the grid, that of the cell nearest to each place; false off the grid."""
        cells = np.rint(self._cells(places))
        kept = cells.clip(0, np.array(images.shape[1:])[:, None] - 1)
        row, column = kept.astype(np.intp)
        return np.asarray(images[:, row, column] & (kept == cells).all(axis=0))


@dataclass(frozen=True)
class Shadows:
    """Where the terrain hides each sector from a terminal. Unknown ground hides nothing."""

    hills: Hills
    masts: tuple[tuple[complex, float], ...]
    """Each sector's place, and its height above the ground."""
    terminal_m: float

    @lazy
    def _stack(self) -> tuple[Array, Array]:
        """An image for each distinct mast, and each sector's number among them."""
        numbers = {mast: number for number, mast in enumerate(dict.fromkeys(self.masts))}
        images = np.array([self.hills.viewshed_m(*mast) > self.terminal_m for mast in numbers])
        return images, np.array([numbers[mast] for mast in self.masts])

    def hidden(self, places: Array) -> Array:
        """By sector, then place."""
        images, numbers = self._stack
        return np.asarray(self.hills.look_up(images, places)[numbers])

    def sees_any(self, places: Array) -> Array:
        return np.asarray(~self.hills.look_up(np.asarray(self._stack[0].all(axis=0, keepdims=True)), places)[0])
