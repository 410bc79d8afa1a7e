"""Elevation tiles in any projection with an EPSG code, and a mosaic that reads across them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from ...errors import InputError
from ...numerics import Array, Values, lazy
from ..geodesy import great_circle_km
from ..place import Place
from .track import Track

WGS_84 = 4326
_ROUNDING = 1e-6
"""In cells. Tiles that abut leave no crack between them."""


@lru_cache(maxsize=64)
def _projection(epsg: int) -> Any:
    from pyproj import Transformer

    return Transformer.from_crs(WGS_84, epsg, always_xy=True)


def _project(epsg: int, latitude_deg: Array, longitude_deg: Array) -> tuple[Array, Array]:
    if epsg == WGS_84:
        return longitude_deg, latitude_deg
    x, y = _projection(epsg).transform(longitude_deg, latitude_deg)
    return np.atleast_1d(x), np.atleast_1d(y)


@dataclass(frozen=True)
class Bounds:
    """In degrees. The east may pass 180°, so that it is never less than the west."""

    south: float
    west: float
    north: float
    east: float

    @classmethod
    def around(cls, latitude_deg: Array, longitude_deg: Array) -> "Bounds":
        """Of places along a line."""
        east = np.unwrap(longitude_deg, period=360)
        return cls(float(latitude_deg.min()), float(east.min()), float(latitude_deg.max()), float(east.max()))

    def meets(self, other: "Bounds") -> bool:
        ahead = (other.west - self.west) % 360
        shared = ahead <= self.east - self.west or 360 - ahead <= other.east - other.west
        return shared and self.south <= other.north and other.south <= self.north


@dataclass(frozen=True, eq=False)
class Tile:
    """A regular grid of heights in its own coordinate system."""

    name: str
    heights_m: Array
    """Above sea level; NaN is a void."""
    epsg: int
    origin: tuple[float, float]
    """The x and y of the first cell's centre."""
    step: tuple[float, float]
    """From one column to the next, and from one row to the next: negative when the rows run south."""
    geographic: bool = False
    """Whether x is a longitude in degrees, which comes round again."""

    def cell_at(self, x: Array, y: Array) -> tuple[Array, Array]:
        """The fractional row and column, whole at a cell's centre."""
        along = x - self.origin[0]
        if self.geographic:
            along = along - 360 * np.rint((along - self.step[0] * self.heights_m.shape[1] / 2) / 360)
        return (y - self.origin[1]) / self.step[1], along / self.step[0]

    def position_deg(self, row: Values, column: Values) -> tuple[Array, Array]:
        """Latitude and longitude."""
        x, y = self.origin[0] + column * self.step[0], self.origin[1] + row * self.step[1]
        if self.epsg != WGS_84:
            x, y = _projection(self.epsg).transform(x, y, direction="INVERSE")
        return np.asarray(y), np.asarray(x)

    def covers(self, row: Array, column: Array, beyond: float = 0.5 + _ROUNDING) -> Array:
        """Whether places lie no further than so many cells beyond the outer centres."""
        rows, columns = self.heights_m.shape
        down, across = (rows - 1) / 2, (columns - 1) / 2
        return np.asarray((np.abs(row - down) <= down + beyond) & (np.abs(column - across) <= across + beyond))

    def interpolate(self, row: Array, column: Array) -> Array:
        """Bilinear between the centres, and level beyond the outer ones."""
        rows, columns = self.heights_m.shape
        row, column = np.clip(row, 0, rows - 1), np.clip(column, 0, columns - 1)
        top, left = row.astype(np.intp), column.astype(np.intp)
        down, across = row - top, column - left
        # A neighbour that has no weight is not read, so a void beside a cell's centre does not spoil it.
        first, right, below = top * columns + left, across > _ROUNDING, (down > _ROUNDING) * columns
        cells = self.heights_m.reshape(-1)
        corners = cells[first], cells[first + right], cells[first + below], cells[first + below + right]
        return _blend(corners, down, across)

    @lazy
    def bounds(self) -> Bounds:
        rows, columns = self.heights_m.shape
        round_the_rim = np.linspace(0, 4, 65)
        row = np.interp(round_the_rim, range(5), [0, 0, rows, rows, 0]) - 0.5
        column = np.interp(round_the_rim, range(5), [0, columns, columns, 0, 0]) - 0.5
        return Bounds.around(*self.position_deg(row, column))

    @lazy
    def cell_m(self) -> float:
        """The shorter side of a cell, in the middle of the tile."""
        rows, columns = self.heights_m.shape
        north, east = self.position_deg((rows - 1) / 2 + np.array([0, 1, 0]), (columns - 1) / 2 + np.array([0, 0, 1]))
        return 1000 * float(great_circle_km(north[0], east[0], north[1:], east[1:]).min())


def _blend(corners: Iterable[Array], down: Array, across: Array) -> Array:
    top_left, top_right, bottom_left, bottom_right = corners
    top, bottom = top_left + across * (top_right - top_left), bottom_left + across * (bottom_right - bottom_left)
    return np.asarray(top + down * (bottom - top))


class Mosaic:
    """Tiles read as one surface. Where they overlap the finest wins, and a coarser one fills its voids."""

    def __init__(self, tiles: Iterable[Tile]) -> None:
        self.tiles = tuple(sorted(tiles, key=lambda tile: (tile.cell_m, tile.name)))
        if not self.tiles:
            raise InputError("There is no elevation tile. Add one that covers the place.")

    @lazy
    def bounds(self) -> Bounds:
        each = [tile.bounds for tile in self.tiles]
        turns = [360 * round((box.west - each[0].west) / 360) for box in each]
        return Bounds(
            min(box.south for box in each),
            min(box.west - turn for box, turn in zip(each, turns, strict=True)),
            max(box.north for box in each),
            max(box.east - turn for box, turn in zip(each, turns, strict=True)),
        )

    def finest_cell_m(self, area: Bounds) -> float:
        """Of the tiles that reach into an area; infinite if none does."""
        return next((tile.cell_m for tile in self.tiles if tile.bounds.meets(area)), np.inf)

    def covers(self, place: Place) -> bool:
        """Whether a tile lies there, even if with a void."""
        return not np.isnan(self.sample(np.array([place.latitude_deg]), np.array([place.longitude_deg]))[1][0])

    def names_along(self, track: Track) -> str:
        """Of the tiles that reach a path, in a few words."""
        area = Bounds.around(*track.knots()[1:])
        names = [tile.name[:60] for tile in self.tiles if tile.bounds.meets(area)]
        return ", ".join(names[:2]) + f" and {len(names) - 2} more" * (len(names) > 2)

    def height_m(self, latitude_deg: Values, longitude_deg: Values) -> Array:
        """Bilinear between cell centres, across seams too. NaN in a void and off the tiles."""
        latitude, longitude = np.broadcast_arrays(latitude_deg, longitude_deg)
        return self.sample(latitude.astype(float).ravel(), longitude.astype(float).ravel())[0].reshape(latitude.shape)

    def sample(self, latitude_deg: Array, longitude_deg: Array, seams: bool = True) -> tuple[Array, Array]:
        """For a list of places: the heights, and the size of the cells they came from, which is NaN off the tiles."""
        heights, cells = np.full((2, len(latitude_deg)), np.nan)
        projected: dict[int, tuple[Array, Array]] = {}
        pending = np.arange(len(heights))
        for tile in self.tiles:
            if tile.epsg not in projected:
                projected[tile.epsg] = _project(tile.epsg, latitude_deg, longitude_deg)
            x, y = projected[tile.epsg]
            with np.errstate(invalid="ignore"):  # A projection gives infinity for the far side of the Earth.
                row, column = tile.cell_at(x[pending], y[pending])
            if not (inside := tile.covers(row, column)).any():
                continue
            row, column = row[inside], column[inside]
            found = tile.interpolate(row, column)
            if seams and len(self.tiles) > 1 and (rim := ~tile.covers(row, column, _ROUNDING)).any():
                found[rim] = self._across_seam(tile, row[rim], column[rim])
            heights[pending[inside]], cells[pending[inside]] = found, tile.cell_m
            pending = pending[np.isnan(heights[pending])]
            if not len(pending):
                break
        return heights, cells

    def _across_seam(self, tile: Tile, row: Array, column: Array) -> Array:
        """Beyond a tile's outer centres, the cells that it lacks are read from its neighbours, if it has any."""
        top, left = np.floor(row), np.floor(column)
        rows, columns = np.concatenate([top, top, top + 1, top + 1]), np.concatenate([left, left + 1, left, left + 1])
        corners, lacking = tile.interpolate(rows, columns), ~tile.covers(rows, columns)
        borrowed, _ = self.sample(*tile.position_deg(rows[lacking], columns[lacking]), seams=False)
        corners[lacking] = np.where(np.isnan(borrowed), corners[lacking], borrowed)
        return _blend(corners.reshape(4, -1), row - top, column - left)
