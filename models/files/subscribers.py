"""A cell's subscribers from a table, one a row."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from ..errors import AmbiguousFile, InputError, quoted
from . import sectors
from .source import DataFile
from .table import TextTable, read_table

MOST_SUBSCRIBERS = 2000
LIMITS = {
    **{key: sectors.LIMITS[key] for key in ("x_km", "y_km", "latitude_deg", "longitude_deg")},
    "height_m": (0.0, 1000.0), "gain_dbi": (-10.0, 70.0), "depth_m": (0.0, 1000.0),
}  # fmt: skip
_SPELLINGS = {
    "name": ("name", "subscriber", "customer", "id"),
    **{key: sectors._SPELLINGS[key] for key in ("x_km", "y_km", "latitude_deg", "longitude_deg")},
    "height_m": ("height_m", "height", "antenna_height_m"),
    "gain_dbi": ("gain_dbi", "gain"),
    "depth_m": ("depth_m", "foliage_m", "foliage_depth_m", "vegetation_m", "foliage", "foliage_depth"),
}
_KNOWN = [spelling for spellings in _SPELLINGS.values() for spelling in spellings]


def read_subscribers(files: Sequence[DataFile], options: Mapping[str, str]) -> tuple[list[dict[str, Any]], list[str]]:
    """The rows, and warnings."""
    if len(files) != 1:
        raise InputError(f"{len(files)} files were given. Put all the subscribers in one table.")
    table = read_table(files[0], _KNOWN, options)
    if not 1 <= len(table) <= MOST_SUBSCRIBERS:
        raise InputError(f"{table.name} has {len(table)} subscribers. Give from 1 to {MOST_SUBSCRIBERS}, one a row.")
    found = {key: heading for key, spellings in _SPELLINGS.items() if (heading := table.find(*spellings))}
    for key, name in (("height_m", "height"), ("gain_dbi", "gain"), ("depth_m", "foliage")):
        if key not in found and (other := table.find_named(name)):
            raise InputError(f"{table.name} has {quoted(other[0])}, in another unit. Convert it, and call it {key}.")
    position, spare = ("x_km", "y_km"), ("latitude_deg", "longitude_deg")
    if found.keys() & spare and not found.keys() >= set(position):
        position, spare = spare, position
    for key in position:
        table.require(*_SPELLINGS[key])
    found = {key: heading for key, heading in found.items() if key not in spare}
    columns = {key: _column(table, key, heading, key in position) for key, heading in found.items()}
    ignored = [heading[:30] for heading in table.headings if heading not in found.values()]
    rows = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
    return rows, [f"Columns not used: {', '.join(ignored[:12])}."] * bool(ignored)


def _column(table: TextTable, key: str, heading: str, needed: bool) -> list[Any]:
    if key == "name":
        return [name[:80] for name in table.texts(heading)]
    values, (low, high) = table.numbers(heading).tolist(), LIMITS[key]
    for row, value in enumerate(values):
        if math.isnan(value) and needed:
            raise table.error(row, f"{heading} is missing. Fill it in, or remove the row.")
        if value < low or value > high:
            raise table.error(row, f"{heading} is {value:g}. Use a value from {low:g} to {high:g}.")
    return [None if math.isnan(value) else value for value in values]


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any] | None:
    """For `fadeline inspect`; None if this is not a list of subscribers."""
    try:
        table = read_table(files[0], _KNOWN, options)
    except AmbiguousFile:
        raise
    except InputError:
        return None
    telling = table.find(*_SPELLINGS["x_km"], "subscriber", "customer", *_SPELLINGS["gain_dbi"], *_SPELLINGS["depth_m"])
    if not (telling and table.find(*_SPELLINGS["y_km"], *_SPELLINGS["latitude_deg"])) or table.find_named("azimuth"):
        return None
    rows, warnings = read_subscribers(files, options)
    return {"kind": "subscribers", "format": "table", "rows": len(rows), "warnings": warnings}
