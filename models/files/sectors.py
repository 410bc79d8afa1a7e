"""A network's sectors from a table, one a row."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import AmbiguousFile, InputError, quoted
from ..numerics import Array
from .source import DataFile
from .table import TextTable, read_table, simplified

MOST_SECTORS = 1200
LIMITS = {
    "x_km": (-1000.0, 1000.0), "y_km": (-1000.0, 1000.0), "latitude_deg": (-90.0, 90.0),
    "longitude_deg": (-180.0, 360.0), "azimuth_deg": (0.0, 360.0), "beamwidth_deg": (1.0, 360.0),
    "eirp_dbm": (-30.0, 100.0),
}  # fmt: skip
_SPELLINGS = {
    "name": ("name", "sector", "sector_name", "sector_id", "cell", "cell_name", "id", "site", "site_name"),
    "x_km": ("x_km", "east_km", "x"),
    "y_km": ("y_km", "north_km", "y"),
    "latitude_deg": ("latitude_deg", "latitude", "lat", "lat_deg"),
    "longitude_deg": ("longitude_deg", "longitude", "lon", "long", "lng", "lon_deg"),
    "azimuth_deg": ("azimuth_deg", "azimuth", "bearing", "bearing_deg", "az"),
    "beamwidth_deg": ("beamwidth_deg", "beamwidth", "hpbw", "hpbw_deg"),
    "channel": ("channel", "band", "sub_band", "carrier"),
    "polarisation": ("polarisation", "polarization", "pol"),
    "eirp_dbm": ("eirp_dbm", "eirp"),
    "pinned": ("pinned", "pin", "fixed", "locked"),
}
_KNOWN = [spelling for spellings in _SPELLINGS.values() for spelling in spellings]
_POLARISATIONS = {"h": "horizontal", "horizontal": "horizontal", "v": "vertical", "vertical": "vertical"}
_YES_NO = dict.fromkeys(("true", "yes", "y", "x", "1"), True) | dict.fromkeys(("false", "no", "n", "0", ""), False)


@dataclass(frozen=True)
class SectorFile:
    rows: list[dict[str, Any]]
    geographic: bool
    warnings: list[str]

    @property
    def sites(self) -> int:
        return len({tuple(row[key] for key in _position_keys(self.geographic)) for row in self.rows})


def _position_keys(geographic: bool) -> tuple[str, str]:
    return ("latitude_deg", "longitude_deg") if geographic else ("x_km", "y_km")


def read_sectors(files: Sequence[DataFile], options: Mapping[str, str]) -> SectorFile:
    if len(files) != 1:
        raise InputError(f"{len(files)} files were given. Put all the sectors in one table.")
    table = read_table(files[0], _KNOWN, options)
    if not 1 <= len(table) <= MOST_SECTORS:
        raise InputError(f"{table.name} has {len(table)} sectors. Give from 1 to {MOST_SECTORS}, one a row.")
    found = {key: heading for key, spellings in _SPELLINGS.items() if (heading := table.find(*spellings))}
    for key, name, unit in (("eirp_dbm", "eirp", "dBm"), ("beamwidth_deg", "beamwidth", "degrees")):
        if key not in found and (other := [h for h in table.headings if simplified(h).startswith(name)]):
            raise InputError(f"{table.name} has {quoted(other[0])}. Give it in {unit}, and call the column {key}.")
    geographic = "latitude_deg" in found or "longitude_deg" in found
    for key in (*_position_keys(geographic), "azimuth_deg"):
        table.require(*_SPELLINGS[key])
    found = {key: heading for key, heading in found.items() if key not in _position_keys(not geographic)}
    columns = {key: _column(table, key, heading) for key, heading in found.items()}
    rows = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
    warnings = []
    if absent := [key for key in ("beamwidth_deg", "channel", "polarisation", "eirp_dbm") if key not in found]:
        warnings.append(f"There is no column for {', '.join(absent)}, so every sector has the default.")
    if ignored := [heading[:30] for heading in table.headings if heading not in found.values()]:
        warnings.append(f"Columns not used: {', '.join(ignored[:12])}.")
    if repeats := len(rows) - len({tuple(cell for key, cell in row.items() if key != "name") for row in rows}):
        warnings.append(f"{repeats} of the rows repeat another sector, and so will interfere with it. Remove them.")
    return SectorFile(rows, geographic, warnings)


def _column(table: TextTable, key: str, heading: str) -> list[Any]:
    if key in LIMITS:
        return list(_numbers(table, key, heading).tolist())
    texts = table.texts(heading)
    if key == "name":
        return [text[:80] for text in texts]
    if key == "channel":
        if not all(texts):
            raise table.error(texts.index(""), f"{heading} is missing. Give every sector one, such as 1 or A.")
        return [text[:20].removesuffix(".0") for text in texts]
    meanings: Mapping[str, Any] = _POLARISATIONS if key == "polarisation" else _YES_NO
    for row, text in enumerate(texts):
        if text.lower() not in meanings:
            cure = "Write H or V." if key == "polarisation" else "Write yes or no."
            raise table.error(row, f"{heading} {quoted(text)} is not understood. {cure}")
    return [meanings[text.lower()] for text in texts]


def _numbers(table: TextTable, key: str, heading: str) -> Array:
    values, (low, high) = table.numbers(heading), LIMITS[key]
    for row, value in enumerate(values.tolist()):
        if math.isnan(value):
            raise table.error(row, f"{heading} is missing. Fill it in, or remove the row.")
        if not low <= value <= high:
            meaning = ", clockwise from north" if key == "azimuth_deg" else ""
            raise table.error(row, f"{heading} is {value:g}. Use a value from {low:g} to {high:g}{meaning}.")
    return np.asarray(values)


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any] | None:
    """For `fadeline inspect`; None if this is not a list of sectors."""
    try:
        table = read_table(files[0], _KNOWN, options)
        placed = table.find(*_SPELLINGS["x_km"], *_SPELLINGS["latitude_deg"])
        if not (placed and table.find(*_SPELLINGS["azimuth_deg"])):
            return None
    except AmbiguousFile:
        raise
    except InputError:
        return None
    read = read_sectors(files, options)
    return {
        "kind": "sectors",
        "format": "table in latitude and longitude" if read.geographic else "table in km",
        "rows": len(read.rows),
        "sites": read.sites,
        "channels": len({row.get("channel") for row in read.rows}),
        "warnings": read.warnings,
    }
