"""A list of things with positions, from a table or a map file, and its columns of coordinates."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from ...errors import InputError, quoted
from ...geo.coordinates import Axis, parse_degrees, parse_position
from ...geo.place import LATITUDE_LIMITS_DEG, LONGITUDE_LIMITS_DEG
from ...numerics import Array
from ..tabular import budget, limits
from ..tabular.headings import simplified
from ..tabular.source import DataFile
from ..tabular.table import MISSING, TextTable, read_table
from .features import Features, read_features

LATITUDE = ("latitude_deg", "latitude", "lat", "lat_deg")
LONGITUDE = ("longitude_deg", "longitude", "lon", "long", "lng", "lon_deg")
_KNOWN = ("name", *LATITUDE, *LONGITUDE, "x", "y")
_BOTH = ("coordinates", "position", "lat lon", "lat long", "lat lng", "latitude longitude", "gps")
_XY = {
    "degrees": "X is longitude and Y is latitude, as a GIS exports them",
    "km": "Kilometres east and north",
    "m": "Metres east and north",
}


def read_list(file: DataFile, known: Collection[str], options: Mapping[str, str]) -> TextTable:
    """A table, or a map file's points as one: their names, positions and properties."""
    file = file.single(options)
    if (features := read_features(file, options)) is not None:
        return _as_table(file.name, features, options)
    return read_table(file, [*known, *_BOTH], options)


def with_positions(table: TextTable) -> TextTable:
    """With plain columns for a position that is in one cell, or under an X and a Y that have no unit."""
    if table.find(*LATITUDE) and table.find(*LONGITUDE):
        return table
    if (x := table.find("x")) and (y := table.find("y")):
        unit = table.answer("xy", f"has {quoted(x)} and {quoted(y)} without a unit. What are they?", _XY)
        names = {x: "longitude_deg", y: "latitude_deg"} if unit == "degrees" else {x: f"x_{unit}", y: f"y_{unit}"}
        return replace(table, columns={names.get(heading, heading): cells for heading, cells in table.columns.items()})
    if (both := table.find(*_BOTH)) and not table.find("x_km", "x_m"):
        pairs = [_cell(table, both, row, text, None) for row, text in budget.paced(enumerate(table.texts(both)))]
        columns = {heading: cells for heading, cells in table.columns.items() if heading != both}
        for side, key in enumerate(("latitude_deg", "longitude_deg")):
            columns[key] = _column([f"{pair[side]:.10f}" if pair else "" for pair in pairs])
        return replace(table, columns=columns)
    return table


def degrees(table: TextTable, heading: str, axis: Axis) -> Array:
    """A column of coordinates in any usual notation, within range; nan where empty."""
    cells = (_cell(table, heading, row, text, axis) for row, text in budget.paced(enumerate(table.texts(heading))))
    values = np.array([np.nan if value is None else value for value in cells], dtype=float)
    if re.search(r"[(\[ °](?:W|S|[Ww]est|[Ss]outh)[)\]]$", heading):  # As in "Longitude (°W)".
        values = -np.abs(values)
    return within(table, heading, values, LATITUDE_LIMITS_DEG if axis == "latitude" else LONGITUDE_LIMITS_DEG)


def within(table: TextTable, heading: str, values: Array, span: tuple[float, float]) -> Array:
    """The values of a column, unless one is out of range."""
    low, high = span
    if (wrong := (values < low) | (values > high)).any():
        raise table.refusal(heading, wrong, f"is out of range. Use a value from {low:g} to {high:g}.")
    return values


def _cell(table: TextTable, heading: str, row: int, text: str, axis: Axis | None) -> Any:
    try:
        return None if text.lower() in MISSING else parse_degrees(text, axis) if axis else parse_position(text)
    except InputError as error:
        raise table.error(row, f"{heading[:60]} {error}") from None


def _column(cells: Sequence[str]) -> Any:
    return pa.chunked_array([pa.array([cell.encode(errors="replace") for cell in cells]).cast(pa.string())])


def _as_table(name: str, features: Features, options: Mapping[str, str]) -> TextTable:
    if not (points := features.points):
        raise InputError(f"{name} has only lines. Add a point for each place.")
    columns = {
        "name": [point.name or f"Point {number}" for number, point in enumerate(points, start=1)],
        "latitude_deg": [np.format_float_positional(point.latitude_deg) for point in points],
        "longitude_deg": [np.format_float_positional(point.longitude_deg) for point in points],
    }
    taken = {"name", "folder", "description", *map(simplified, (*LATITUDE, *LONGITUDE))}
    keys = [key for key in dict.fromkeys(key for p in points for key in p.properties) if simplified(key) not in taken]
    if len(keys) * len(points) > limits.MOST_MARKUP_ITEMS or len(keys) > limits.MOST_COLUMNS:
        raise InputError(f"{name} has too many different properties. Export only those you need.")
    columns |= {key: [point.properties.get(key, "") for point in points] for key in keys}
    heights = [f"{p.height_m:.3f}" if p.altitude_mode == "above ground" else "" for p in points]
    if any(heights) and not any(simplified(key).startswith("height") for key in keys):
        columns["height_m"] = heights
    cells = {key: _column(texts) for key, texts in columns.items()}
    return TextTable(name, cells, np.arange(1, len(points) + 1), {"decimal": "point", **options}, row_word="point")


def recognises(files: Sequence[DataFile], options: Mapping[str, str]) -> bool:
    """A list of places and no more."""
    if (table := read_list(files[0], _KNOWN, options)).find_named("time", "date", "timestamp", "year"):
        return False
    table = with_positions(table)
    return bool(table.find(*LATITUDE) and table.find(*LONGITUDE))


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any]:
    table = with_positions(read_list(files[0], _KNOWN, options))
    north, east = table.require(*LATITUDE), table.require(*LONGITUDE)
    names = table.texts(heading) if (heading := table.find("name", "site", "station")) else [""] * len(table)
    rows = zip(names, degrees(table, north, "latitude"), degrees(table, east, "longitude"), strict=True)
    places = [
        {"name": n, "latitude_deg": float(y), "longitude_deg": float(x)} for n, y, x in rows if np.isfinite(x + y)
    ]
    return {"kind": "places", "format": "table", "rows": len(table), "places": places, "warnings": []}
