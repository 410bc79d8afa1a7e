"""Lists of candidate ground stations: a name, a place, and how often the sky is clear."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...errors import InputError, quoted
from ...geo.place import ALTITUDE_LIMITS_M
from ...numerics import Array
from ...wording import MONTHS
from ..tabular.headings import name_and_unit
from ..tabular.source import DataFile
from ..tabular.table import TextTable
from .positions import LATITUDE, LONGITUDE, degrees, read_list, with_positions, within

_NAME = ("name", "site", "station", "site name", "station name", "location")
_CLEAR = ("clear", "clear sky", "cloud free", "clear time")
_ALTITUDE = ("altitude", "alt", "height")
_CLOUDY = ("cloud", "cloudy")
_KNOWN = (*_NAME, *LATITUDE, *LONGITUDE, "clear_pct", "monthly_clear_pct")


def read_sites(files: Sequence[DataFile], options: Mapping[str, str]) -> list[dict[str, Any]]:
    """A row for each site, with the keys of a scenario's `[[sites]]`."""
    return [row for file in files for row in _rows(with_positions(read_list(file, _KNOWN, options)))]


def recognises(files: Sequence[DataFile], options: Mapping[str, str]) -> bool:
    """A list of sites with their shares of clear sky."""
    table = read_list(files[0], _KNOWN, options)
    has_share = table.find_named(*_CLEAR, "monthly clear") or (table.find(*LATITUDE) and all(_months(table)))
    return bool(table.find(*_NAME) and has_share)


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any]:
    rows = read_sites(files, options)
    return {"kind": "ground stations", "format": "plain table", "rows": len(rows), "sites": rows, "warnings": []}


def _months(table: TextTable) -> list[str | None]:
    spellings = ((month[:3], month, f"clear {month[:3]}", f"{month[:3]} clear") for month in MONTHS)
    return [next(iter(table.find_named(*names)), None) for names in spellings]


def _percentages(table: TextTable, headings: Sequence[str]) -> Array:
    values = np.column_stack([within(table, heading, table.numbers(heading), (0, 100)) for heading in headings])
    unit = name_and_unit(headings[0])[1]
    if not unit and 0 < np.nan_to_num(values).max() <= 1:
        choices = {"fraction": "Fractions: 0.3 is 30 %", "pct": "Percentages: 0.3 is 0.3 %"}
        unit = table.answer("share", f"has no {quoted(headings[0])} above 1. What are the values?", choices)
    return (values * 100).round(9) if unit == "fraction" else values


def _rows(table: TextTable) -> list[dict[str, Any]]:
    if not len(table):
        raise InputError(f"{table.name} has a header but no sites. Add a line for each.")
    names = table.texts(table.require(*_NAME))
    if "" in names:
        raise table.error(names.index(""), "the site has no name. Give it one, or remove the line.")
    columns: dict[str, Any] = {}
    if table.find(*LATITUDE, *LONGITUDE):
        columns["latitude_deg"] = degrees(table, table.require(*LATITUDE), "latitude")
        east = degrees(table, table.require(*LONGITUDE), "longitude")
        columns["longitude_deg"] = np.where(east > 180, (east - 360).round(9), east)
    above_ground = "height_m" if table.row_word == "point" else None  # A map file's mast is no altitude.
    if altitude := [h for h in table.find_named(*_ALTITUDE) if name_and_unit(h)[1] in ("", "m") and h != above_ground]:
        columns["altitude_m"] = within(table, altitude[0], table.numbers(altitude[0]), ALTITUDE_LIMITS_M)
    if clear := table.find_named(*_CLEAR):
        columns["clear_pct"] = _percentages(table, clear[:1])[:, 0]
    elif (cloudy := table.find_named(*_CLOUDY)) and name_and_unit(cloudy[0])[1] in ("", "pct", "fraction"):
        columns["clear_pct"] = (100 - _percentages(table, cloudy[:1])[:, 0]).round(9)
    months = _months(table)
    if any(months):
        if not all(months):
            raise InputError(f"{table.name} has no column for {MONTHS[months.index(None)]}. Give all twelve or none.")
        monthly = columns["monthly_clear_pct"] = _percentages(table, [month for month in months if month])
        if (partial := np.isnan(monthly).any(axis=1) & ~np.isnan(monthly).all(axis=1)).any():
            raise table.error(int(partial.argmax()), "some months are empty. Give all twelve or none.")
    rows = [
        {"name": name}
        | {key: values[row].tolist() for key, values in columns.items() if not np.isnan(values[row]).any()}
        for row, name in enumerate(names)
    ]
    if listed := table.find("monthly_clear_pct"):
        for site, values in zip(rows, table.texts(listed), strict=True):
            site |= {"monthly_clear_pct": values} if values else {}
    for row, site in enumerate(rows):
        if not site.keys() - {"name", "altitude_m"}:
            raise table.error(row, f"{quoted(site['name'])} has no coordinates or clear_pct. Give them, or remove it.")
    return rows
