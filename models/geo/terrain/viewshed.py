"""What a mast can see, and where one relay would see two masts. An antenna is a `Place` at its own altitude."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...errors import InputError
from ...numerics import Array
from ..place import Place
from .bulge import RADIO_K_FACTOR, drop_m
from .grid import Grid
from .track import LENGTH_LIMITS_KM, position_text

_OPEN = -1e9
"""The slope of a horizon that hides nothing."""


def viewshed_m(grid: Grid, antenna: Place, k_factor: float = RADIO_K_FACTOR) -> Array:
    """For each cell, the least height above the ground from which the antenna is in sight; 0 where the ground is.

    The horizon is carried outwards a row at a time (the reference planes of Wang, Robinson and White, 2000), so this
    is a map for choosing places, and a profile has the last word. It leaves no room for a Fresnel zone. A void is
    NaN and hides nothing.
    """
    row, column = map(float, grid.cell_at(*antenna.position))
    rows, columns = grid.heights_m.shape
    if not (-0.5 <= row <= rows - 0.5 and -0.5 <= column <= columns - 0.5):
        where = position_text(*antenna.position)
        raise InputError(f"The mast at {where} is outside the area that is mapped. Widen the area.")
    down, across = np.arange(rows) - row, np.arange(columns) - column
    drop_down, drop_across = (drop_m(cells * grid.cell_m / 1000, k_factor) for cells in (down, across))
    relative_m = grid.heights_m - (drop_down[:, None] + antenna.altitude_m).astype(np.float32)
    relative_m -= drop_across.astype(np.float32)
    shadow_m = np.full_like(relative_m, _OPEN)
    for ground, shadow, ahead, aside in (relative_m, shadow_m, down, across), (relative_m.T, shadow_m.T, across, down):
        _sweep(ground, shadow, ahead, aside)
        _sweep(ground[::-1], shadow[::-1], -ahead[::-1], aside)
    shadow_m -= relative_m
    return np.asarray(np.maximum(shadow_m, 0, out=shadow_m))


def _sweep(ground_m: Array, shadow_m: Array, ahead: Array, aside: Array) -> None:
    """Fill in the top of the shadow over one quarter of the compass. Offsets from the antenna are in cells."""
    middle, bearings, slopes = -float(aside[0]), np.zeros(1), np.array([_OPEN])
    for row in np.flatnonzero(ahead >= 0.5).tolist():
        reach = float(ahead[row])
        wedge = slice(max(math.floor(middle - reach), 0), math.ceil(middle + reach) + 1)
        onward = aside[wedge] / reach
        horizon = np.interp(onward, bearings, slopes)
        shadow_m[row, wedge] = horizon * reach
        bearings, slopes = onward, np.fmax(horizon, ground_m[row, wedge] / reach)


@dataclass(frozen=True, eq=False)
class RelayMap:
    grid: Grid
    height_m: Array
    """The least mast in each cell that sees both ends."""
    longer_hop_km: Array

    @classmethod
    def between(cls, grid: Grid, a: Place, b: Place, k_factor: float = RADIO_K_FACTOR) -> Self:
        """Cells too near to an end, or too far from one, to make a hop are NaN."""
        height_m = np.maximum(viewshed_m(grid, a, k_factor), viewshed_m(grid, b, k_factor))
        hops_km = np.array([grid.distance_km(a), grid.distance_km(b)])
        shortest_km, longest_km = LENGTH_LIMITS_KM
        height_m[((hops_km < 2 * shortest_km) | (hops_km > 0.99 * longest_km)).any(axis=0)] = np.nan
        return cls(grid, height_m, hops_km.max(axis=0))

    def candidates(self, mast_m: float, count: int, apart_cells: int = 3) -> list[Place]:
        """Places to try, a few cells apart, each the highest of its patch that asks for the least mast.

        First come those where this mast sees both ends, by their longer hop; then the rest, by the mast they need.
        """
        rows, columns = np.nonzero(np.isfinite(self.height_m))
        height_m = self.height_m[rows, columns]
        patch = rows // apart_cells * self.height_m.shape[1] + columns // apart_cells
        order = np.lexsort((-self.grid.heights_m[rows, columns], height_m, patch))
        best = order[np.diff(patch[order], prepend=-1) != 0]
        ranks = np.lexsort((self.longer_hop_km[rows[best], columns[best]], np.maximum(height_m[best], mast_m)))
        return [self.grid.place(rows[cell], columns[cell]) for cell in best[ranks[:count]]]
