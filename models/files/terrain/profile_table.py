"""A path's profile as a table: distance, ground height, and optionally clutter above the ground."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import InputError
from ...numerics import Array
from ..tabular.measures import Measure
from ..tabular.source import DataFile
from ..tabular.table import TextTable, read_table
from ..tabular.units import LENGTHS_M
from .header import HEIGHT_LIMITS_M

MOST_POINTS = 100_000
_DISTANCE = Measure(("distance", "dist", "d", "range", "chainage", "distance along path"), "km", (0, 1e4), LENGTHS_M)
_GROUND = Measure(
    ("altitude", "ground", "elevation", "terrain", "ground height", "ground elevation", "ground level",
     "terrain height", "terrain elevation", "elev", "alt", "height", "h", "z"),
    "m", HEIGHT_LIMITS_M, LENGTHS_M,
)  # fmt: skip
_CLUTTER = Measure(
    ("clutter", "clutter height", "ground cover height", "ground cover", "tree height", "trees", "canopy height"),
    "m", (0, 1000), LENGTHS_M,
)  # fmt: skip
_MEASURES = _DISTANCE, _GROUND, _CLUTTER
_HEADINGS = ["distance_km", "altitude_m", "clutter_m", *(name for measure in _MEASURES for name in measure.names)]
_DISTANCE_UNITS = {"km": "kilometres", "m": "metres", "mi": "miles", "ft": "feet"}
_HEIGHT_UNITS = {"m": "metres", "ft": "feet"}


@dataclass(frozen=True, eq=False)
class ProfileTable:
    """The arguments of `Profile.from_lists`."""

    distance_km: Array
    ground_m: Array
    clutter_m: Array
    warnings: tuple[str, ...]


def read_profile(file: DataFile, options: Mapping[str, str] | None = None) -> ProfileTable:
    return _profile(_table(file, options))


def _table(file: DataFile, options: Mapping[str, str] | None) -> TextTable:
    return read_table(file, _HEADINGS, options)


def _profile(table: TextTable) -> ProfileTable:
    distance, ground = (
        measure.find(table) or (table.require(measure.headings[0]), measure.unit) for measure in (_DISTANCE, _GROUND)
    )
    if not 2 <= len(table) <= MOST_POINTS:
        raise InputError(f"{table.name} has {len(table):,} points. Give from 2 to {MOST_POINTS:,}, one a row.")
    question = "gives no unit for its {}. Which is it?"
    distance_unit = distance[1] or table.answer("distance_unit", question.format("distances"), _DISTANCE_UNITS)
    height_unit = ground[1] or table.answer("height_unit", question.format("heights"), _HEIGHT_UNITS)
    distance_km, ground_m = _DISTANCE.read(table, distance_unit), _GROUND.read(table, height_unit)
    for (heading, _), missing in (distance, np.isnan(distance_km)), (ground, np.isnan(ground_m) | (ground_m == -9999)):
        if missing.any():
            raise table.error(int(missing.argmax()), f"{heading} is missing. Fill it in, or remove the row.")
    if (back := np.diff(distance_km, prepend=-1) <= 0).any():
        raise table.refusal(distance[0], back, "is not beyond the row before. List the points from end A to end B.")
    used = {found[0] for measure in _MEASURES if (found := measure.find(table))}
    warnings = tuple(table.unused(used))
    return ProfileTable(distance_km, ground_m, np.nan_to_num(_CLUTTER.read(table, height_unit)), warnings)


def recognises(files: Sequence[DataFile], options: Mapping[str, str]) -> bool:
    table = _table(files[0], options)
    return len(files) == 1 and not table.find("name") and bool(_DISTANCE.find(table) and _GROUND.find(table))


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any]:
    profile = read_profile(files[0], options)
    return {
        "kind": "path profile",
        "format": "table",
        "rows": len(profile.ground_m),
        "length_km": round(float(np.ptp(profile.distance_km)), 6),
        "lowest_m": round(float(profile.ground_m.min()), 3),
        "highest_m": round(float(profile.ground_m.max()), 3),
        "most_clutter_m": round(float(profile.clutter_m.max()), 3),
        "warnings": list(profile.warnings),
    }
