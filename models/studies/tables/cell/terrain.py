"""The ground under a cell or a network of sectors: a square of heights that the scenario carries."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Self

import numpy as np

from ....errors import InputError
from ....files.tabular.source import DataFile
from ....files.terrain.elevation import read_tiles
from ....geo.geodesy import from_local_km
from ....geo.place import ALTITUDE_LIMITS_M, Place
from ....geo.terrain.grid import Grid
from ....geo.terrain.tiles import Bounds, Mosaic
from ....geo.terrain.track import position_text
from ....numerics import Array
from ....schema import Reading, Scenario, Series, Upload, quantity, series, text
from ....systems.cells.hills import Hills
from ....wording import distance, significant, some_of
from ..planning.terrain import Terrain, Tiled

CELLS_A_SIDE = 401
_COARSE_M = 100
_SEA_M = -20


@dataclass(frozen=True)
class Extent:
    """What a study needs of the ground, in kilometres from `origin`."""

    origin: Place
    masts: tuple[complex, ...]
    reach_km: float

    @property
    def square(self) -> tuple[Place, float]:
        """The centre and half the side, which grows in steps so that a slider seldom samples the tiles again."""
        masts = np.array(self.masts)
        middle = complex(masts.real.min() + masts.real.max(), masts.imag.min() + masts.imag.max()) / 2
        half_km = max(np.ptp(masts.real), np.ptp(masts.imag)) / 2 + self.reach_km
        return self.place(middle), 2 ** (math.ceil(2 * math.log2(1.01 * half_km)) / 2)

    def place(self, at: complex) -> Place:
        north, east = from_local_km(at.real, at.imag, self.origin.latitude_deg, self.origin.longitude_deg)
        return Place(round(float(north), 7), round(float(east), 7))


def _read(files: Sequence[DataFile], options: Mapping[str, str]) -> Reading:
    tiles = read_tiles(files, options)
    return Reading({"tiles": tiles}, {"Tiles": str(len(tiles.tiles))})


@lru_cache(maxsize=4)
def _sampled(tiles: Mosaic, centre: Place, half_km: float) -> dict[str, Any]:
    """No finer than the tiles, and to a decimetre, as it is saved."""
    side = int(np.clip(2 * math.ceil(1000 * half_km / tiles.tiles[0].cell_m) + 1, 21, CELLS_A_SIDE))
    grid = Grid.resampled(tiles, centre, 2000 * half_km / (side - 1), side, side)
    area = Bounds.around(*grid.position_deg(half_km * np.array([-1, -1, 1, 1]), half_km * np.array([-1, 1, 1, -1])))
    return {
        "altitude_m": Series(grid.heights_m.astype(float).round(1).ravel()),
        "square": Series([centre.latitude_deg, centre.longitude_deg, grid.cell_m]),
        "source": some_of([tile.name[:60] for tile in tiles.tiles if tile.bounds.meets(area)] or ["no tile"], 2),
    }


@lru_cache(maxsize=8)
def _grid(altitude_m: Series, square: Series, water_m: float | None) -> Grid:
    north, east, cell_m = square.values.tolist()
    heights_m = altitude_m.values.reshape(math.isqrt(len(altitude_m)), -1).astype(np.float32)
    return Grid(Place(north, east), cell_m, heights_m if water_m is None else np.maximum(heights_m, water_m))


class CellTerrain(Tiled):
    upload = Upload("Elevation tiles", "SRTM `.hgt`, GeoTIFF or Terrarium PNG tiles, zipped or not.", _read)

    k_factor: float = Terrain.model_fields["k_factor"]  # type: ignore[assignment]
    water_altitude_m: float | None = quantity(
        None, "Water level", span=(0, 2000), limits=ALTITUDE_LIMITS_M,
        help="Lower ground is under water. Set it to 0 for tiles that show the sea floor.",
    )  # fmt: skip
    altitude_m: Series = series(
        "Ground", limits=(-12_000, 9000), most=CELLS_A_SIDE**2,
        help="Above sea level: a square of cells, in rows from the south-west corner.",
    )  # fmt: skip
    square: Series = series(
        "Place of the ground", limits=(-180, 1e5), most=3,
        help="The latitude and longitude of the square's centre, then the side of a cell in metres.",
    )  # fmt: skip
    source: str = text("", "Source", bulk=True, help="The tiles that the ground came from.")

    def check(self) -> None:
        if not (cells := len(self.altitude_m)) and not len(self.square):
            return
        north, east, cell_m = self.square.values if len(self.square) == 3 else (np.nan,) * 3
        if cells < 4 or math.isqrt(cells) ** 2 != cells or not (abs(north) <= 90 and east <= 360 and cell_m >= 0.01):
            raise InputError(
                "altitude_m must fill a square of cells, and square give its latitude, longitude and cell size in "
                "metres. Remove both, and load the tiles again."
            )

    @property
    def given(self) -> bool:
        return bool(self.tiles or len(self.altitude_m))

    def _under(self, extent: Extent) -> Hills | None:
        if not len(self.altitude_m):
            return None
        hills = Hills(_grid(self.altitude_m, self.square, self.water_altitude_m), extent.origin, self.k_factor)
        return hills if np.isfinite(hills.ground_m(np.array(extent.masts))).all() else None

    def sampled(self, extent: Extent) -> Self:
        """Carrying the ground of this extent, if there are tiles and they lie under every mast."""
        if not (self.tiles and self.tiles.covers(extent.place(extent.masts[0]))):
            return self
        table = self.model_copy(update=_sampled(self.tiles, *extent.square))
        return table if table._under(extent) else self

    def hills(self, extent: Extent) -> Hills | None:
        """None unless the ground under every mast is known."""
        return self.sampled(extent)._under(extent)

    def caveats(self, extent: Extent, places: Array) -> Iterator[str]:
        """`places` are spread evenly over the area that counts."""
        if (hills := self.hills(extent)) is None:
            if self.given:
                masts = [extent.place(mast) for mast in extent.masts]
                bare = next((m for m in masts if self.tiles and not self._has_height(m)), masts[0])
                where = position_text(bare.latitude_deg, bare.longitude_deg)
                which = f"the mast at {where}" if self.tiles or len(masts) == 1 else "every mast"
                yield f"The terrain is not used, as it has no height for {which}. Load the tiles of that place."
            return
        ground_m = hills.ground_m(places)
        if (unknown_pct := 100 * float(np.isnan(ground_m).mean())) > 0.5:
            yield (
                f"The terrain has no height for {significant(unknown_pct, 2)} % of the area, and there it hides "
                "nothing. Load the tiles around it."
            )
        if self.water_altitude_m is None and (ground_m < _SEA_M).any():
            yield (
                f"The ground dips to {np.nanmin(ground_m):.0f} m. If that is the sea floor, set the water level "
                "(terrain.water_altitude_m) to 0."
            )
        if hills.grid.cell_m > _COARSE_M:
            yield f"The terrain is taken in cells of {distance(hills.grid.cell_m / 1000)}, which miss narrow ridges."

    def _has_height(self, place: Place) -> bool:
        return bool(self.tiles and np.isfinite(self.tiles.height_m(place.latitude_deg, place.longitude_deg)))


class OnTerrain(Scenario):
    """A scenario with a `CellTerrain` named terrain. It is saved with its ground, and so opens without the tiles."""

    @property
    def extent(self) -> Extent | None:
        """None if the terrain plays no part."""
        raise NotImplementedError

    @property
    def _terrain(self) -> CellTerrain:
        terrain: CellTerrain = vars(self)["terrain"]
        return terrain

    @property
    def hills(self) -> Hills | None:
        return self._terrain.hills(extent) if self._terrain.given and (extent := self.extent) else None

    def with_tiles(self, tiles: Mosaic | None) -> Self:
        return self.with_changes({"terrain": self._terrain.with_tiles(tiles)})

    def sampled(self) -> Self:
        """Carrying its ground, if there are tiles that give it."""
        extent = self.extent if self._terrain.tiles else None
        return self.with_changes({"terrain": self._terrain.sampled(extent)}) if extent else self

    def to_toml(self) -> str:
        return Scenario.to_toml(self.sampled())
