"""The ground between two ends: a profile that the scenario carries, and the tiles that it can be sampled from."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np

from ....errors import InputError
from ....files.tabular.source import DataFile, unpacked
from ....files.terrain import elevation, sample_grid
from ....files.terrain.profile_table import MOST_POINTS, read_profile
from ....geo.place import ALTITUDE_LIMITS_M
from ....geo.terrain.profile import Profile
from ....geo.terrain.tiles import Mosaic
from ....geo.terrain.track import Track
from ....numerics import lazy
from ....schema import Reading, Series, Table, Upload, quantity, series, text, texts

NO_PROFILE: Mapping[str, Any] = {
    **dict.fromkeys(("distance_km", "altitude_m", "clutter_m", "ends_deg", "cell_m"), Series()),
    "source": "",
    "warnings": (),
}
_SAME_DEG = 1e-7
"""About a centimetre."""


def _read(files: Sequence[DataFile], options: Mapping[str, str]) -> Reading:
    if any(map(elevation.is_tile, unpacked(files, options))):
        tiles = elevation.read_tiles(files, options)
        return Reading({**NO_PROFILE, "tiles": tiles}, {"Tiles": str(len(tiles.tiles))})
    if len(files) > 1:
        raise InputError(f"{len(files)} files were given, and none is an elevation tile. Give one profile table.")
    table = read_profile(files[0], options)
    lists = {"distance_km": table.distance_km, "altitude_m": table.ground_m, "clutter_m": table.clutter_m}
    values = {**NO_PROFILE, **{key: Series(held) for key, held in lists.items()}, "source": files[0].name[:200]}
    facts = {"Points": str(len(table.distance_km)), "Length": f"{np.ptp(table.distance_km):.4g} km"}
    return Reading(values | {"tiles": None}, facts, table.warnings)


def ends_of(track: Track) -> Series:
    return Series([*track.a.position, *track.b.position])


class Tiled(Table):
    """A table that can have elevation tiles at hand."""

    @lazy
    def tiles(self) -> Mosaic | None:
        """Those that were loaded. They follow the table through changes, but are neither saved nor compared."""
        return None

    @classmethod
    def build(cls, place: str, given: Mapping[str, Any]) -> Self:
        attached = isinstance(tiles := given.get("tiles"), Mosaic | None)
        table = super().build(place, {key: raw for key, raw in given.items() if key != "tiles" or not attached})
        return table.with_tiles(tiles)

    def with_tiles(self, tiles: Mosaic | None) -> Self:
        table = self.model_copy()
        vars(table)["tiles"] = tiles
        return table

    def values(self) -> dict[str, Any]:
        return super().values() | ({"tiles": self.tiles} if self.tiles else {})


class Terrain(Tiled):
    upload = Upload(
        "Elevation tiles or a profile",
        "SRTM `.hgt`, GeoTIFF or Terrarium PNG tiles, zipped or not; or a CSV with `distance_km`, `altitude_m` and "
        "optionally `clutter_m`.",
        _read,
    )

    k_factor: float = quantity(
        4 / 3, "Median k-factor", span=(0.5, 3), limits=(0.3, 10),
        help="The effective Earth radius over the true one, for radio: 4/3 in a standard atmosphere.",
    )  # fmt: skip
    reflection_altitude_m: float | None = quantity(
        None, "Reflecting level", span=(0, 2000), limits=ALTITUDE_LIMITS_M,
        help="The altitude of a sea, lake or flat field. Unless set, the mirror is the line fitted to the ground.",
    )  # fmt: skip
    water_altitude_m: float | None = quantity(
        None, "Water level", span=(0, 2000), limits=ALTITUDE_LIMITS_M,
        help="Lower ground is under water, which then reflects. Unless set, tiles that dip to the sea floor get 0.",
    )  # fmt: skip
    distance_km: Series = series(
        "Distance", limits=(0, 1e4), most=MOST_POINTS,
        help="From A, rising. With ends_deg it may be left out, for even steps.",
    )  # fmt: skip
    altitude_m: Series = series("Ground", limits=(-12_000, 9000), most=MOST_POINTS, help="Above sea level.")
    clutter_m: Series = series("Clutter", limits=(0, 1000), most=MOST_POINTS, help="Optional; above the ground.")
    ends_deg: Series = series(
        "Ends of the profile", limits=(-180, 360), most=4,
        help="Latitude and longitude of A, then of B. The profile is not used for other ends.",
    )  # fmt: skip
    cell_m: Series = series("Cell size", limits=(0, 1e6), most=1, help="Of the tiles that it was sampled from.")
    source: str = text("", "Source", bulk=True, help="The tiles or the file that the profile came from.")
    warnings: tuple[str, ...] = texts("Sampling warnings", bulk=True, help="Such as voids that were bridged.")

    def check(self) -> None:
        if len(self.ends_deg) not in (0, 4) or np.isnan([*self.ends_deg.values, *self.cell_m.values]).any():
            raise InputError("ends_deg is A's latitude and longitude, then B's, and cell_m one number. Or remove them.")
        if len(self.altitude_m) or len(self.distance_km) or len(self.clutter_m):
            span_km = float(np.ptp(self.distance_km.values)) if len(self.distance_km) else 1.0
            self._carried(span_km)

    @property
    def mosaic(self) -> Mosaic | None:
        """The tiles that were loaded, or else the sample grid if that is where the profile came from."""
        return self.tiles or (sample_grid.mosaic() if self.source == sample_grid.NAME else None)

    def fits(self, track: Track) -> bool:
        """Whether there is a profile, and it is not known to be that of other ends."""
        anchored = not len(self.ends_deg) or np.abs(self.ends_deg.values - ends_of(track).values).max() < _SAME_DEG
        return bool(len(self.altitude_m) and anchored)

    def spans(self, track: Track, within: float = 0.01) -> bool:
        """Whether the profile's own distances come to this track's length, to within a share of it."""
        return bool(len(self.distance_km) and abs(track.length_km / np.ptp(self.distance_km.values) - 1) <= within)

    def sampled(self, track: Track) -> Self:
        """Carrying the profile of this track, if it does not yet and there are tiles to take it from."""
        if self.fits(track) or not (mosaic := self.mosaic):
            return self
        if not (self.tiles or all(mosaic.covers(end) for end in (track.a, track.b))):
            return self
        profile = Profile.from_tiles(mosaic, track)
        found = {
            "altitude_m": Series(profile.ground_m),
            "ends_deg": ends_of(track),
            "cell_m": Series([profile.cell_m or 0]),
        }
        about = {"source": mosaic.names_along(track), "warnings": profile.warnings}
        return self.model_copy(update={**NO_PROFILE, **found, **about})

    def ground(self, track: Track) -> tuple[Profile, float | None] | None:
        """The profile with its water, and the altitude of a level mirror; None if nothing is known of this track."""
        if not (table := self.sampled(track)).fits(track):
            return None
        profile, water_m = table._carried(track.length_km), self.water_altitude_m
        if water_m is None and profile.cell_m and profile.crosses_sea_floor:
            warning = (
                f"The tiles dip to {profile.ground_m.min():.0f} m, which is taken as sea floor under water at 0 m. "
                "If it is dry land, set the water level (terrain.water_altitude_m) below it."
            )
            profile, water_m = replace(profile, warnings=(*profile.warnings, warning)), 0.0
        if water_m is None or profile.ground_m.min() > water_m:
            return profile, self.reflection_altitude_m
        return profile.flooded(water_m), water_m if self.reflection_altitude_m is None else self.reflection_altitude_m

    def _carried(self, length_km: float) -> Profile:
        ground_m, even = self.altitude_m.values, len(self.ends_deg) and not len(self.distance_km)
        along_km = np.linspace(0, length_km, len(ground_m)) if even else self.distance_km.values
        profile = Profile.from_lists(length_km, along_km, ground_m, self.clutter_m.values if self.clutter_m else None)
        cell_m = float(self.cell_m.values[0]) if len(self.cell_m) else None
        return replace(profile, cell_m=cell_m, warnings=(*self.warnings, *profile.warnings))
