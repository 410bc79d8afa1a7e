"""What a tile's header tells, so that it can be refused before any of it is decoded."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ...geo.terrain.tiles import Tile
from ...numerics import Array

MOST_CELLS = 25_000_000
"""Of one tile. A cell takes four bytes."""
MOST_CELLS_IN_ALL = 110_000_000
"""Eight tiles of one degree at one arc-second."""
HEIGHT_LIMITS_M = (-11_100.0, 9_000.0)
"""From the deepest trench to the highest summit."""


@dataclass(frozen=True)
class Header:
    name: str
    format: str
    rows: int
    columns: int
    decode: Callable[[], Tile]

    def __post_init__(self) -> None:
        if self.rows * self.columns > MOST_CELLS:
            raise InputError(
                f"{self.name} has {self.rows:,} × {self.columns:,} cells, and the limit for a tile is "
                f"{MOST_CELLS // 10**6} million. Cut it to the area of the path, or resample it."
            )
        if min(self.rows, self.columns) < 1:
            raise InputError(f"{self.name} has no cells. Download it again.")


def mark_voids(heights_m: Array) -> Array:
    """In place: what no ground could be, such as −32768, becomes NaN."""
    heights_m[heights_m < HEIGHT_LIMITS_M[0]] = np.nan
    heights_m[heights_m > HEIGHT_LIMITS_M[1]] = np.nan
    return heights_m
