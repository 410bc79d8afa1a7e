"""What the readers of tabular formats share."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ....errors import InputError
from ....geo.place import LATITUDE_LIMITS_DEG, LONGITUDE_LIMITS_DEG, Place
from ....numerics import Array
from ...tabular import limits
from ...tabular.delimited import Cells, matches
from ...tabular.table import TextTable
from ..observations import Station
from . import codes, metar


def numbers(table: TextTable, *spellings: str, words: Mapping[str, float] | None = None, flags: str = "") -> Array:
    """A column that the user may have left out of the download: all nan if so."""
    heading = table.find(*spellings)
    return table.numbers(heading, words, flags) if heading else np.full(len(table), np.nan)


def reported_snow_share(table: TextTable, *spellings: str) -> Array:
    heading = table.find(*spellings)
    return table.mapped(heading, codes.snow_share_of_words) if heading else np.full(len(table), np.nan)


def sky(table: TextTable, layers: Sequence[str | None], report: str | None = None) -> dict[str, Any]:
    """`cloud_fraction` and `low_cloud_only` from columns of codes such as BKN, and a report's CAVOK."""
    if not (headings := list(filter(None, layers))):
        return {}
    cover = np.fmax.reduce([table.mapped(heading, codes.sky_fraction) for heading in headings])
    low_only = np.any([matches(table.strings(heading), codes.LOW_CLOUD_ONLY) for heading in headings], axis=0)
    if report:
        low_only |= metar.says_no_low_cloud(table.strings(report))
    low_only &= ~(cover > 0)
    return {"cloud_fraction": np.where(low_only, 0, cover), "low_cloud_only": low_only}


def stations(table: TextTable, *spellings: str, name: str | None = None) -> dict[str, Any]:
    """The `station` and `places` of a table's reports. `name` is the heading of the stations' full names."""
    heading = table.find(*spellings) or name
    if heading is None or not len(table):
        return {}
    index, identifiers = numbered(table.name, table.strings(heading))
    first_rows = np.zeros(len(table), dtype=bool)
    first_rows[np.unique(index, return_index=True)[1]] = True
    firsts = table.rows(first_rows)
    names = firsts.strings(name).to_pylist() if name else identifiers
    latitudes = _degrees(firsts, "latitude_deg", "latitude", "lat", "latitude (y)", "y")
    longitudes = _degrees(firsts, "longitude_deg", "longitude", "lon", "longitude (x)", "x")
    return {"station": index, "places": dict(zip(identifiers, map(place, names, latitudes, longitudes), strict=True))}


def numbered(name: str, identifiers: Cells) -> tuple[Array, list[str]]:
    """Each row's station as a number, and the stations in order of appearance."""
    coded = identifiers.dictionary_encode()
    if len(coded.dictionary) > limits.MOST_STATIONS:
        count, most = len(coded.dictionary), limits.MOST_STATIONS
        raise InputError(f"{name} has {count:,} stations, and the limit is {most}. Download only those you need.")
    return coded.indices.to_numpy(), coded.dictionary.to_pylist()


def place(name: str | None, latitude_deg: float | str, longitude_deg: float | str) -> Station:
    """A position that is missing or impossible is left out."""
    try:
        latitude, longitude = (float(str(value).replace(",", ".")) for value in (latitude_deg, longitude_deg))
    except ValueError:
        return Station(name)
    (south, north), (west, east) = LATITUDE_LIMITS_DEG, LONGITUDE_LIMITS_DEG
    possible = south <= latitude <= north and west <= longitude <= east
    return Station(name, Place(latitude, (longitude - 360) if longitude > 180 else longitude) if possible else None)


def _degrees(table: TextTable, *spellings: str) -> list[str]:
    return table.strings(heading).to_pylist() if (heading := table.find(*spellings)) else [""] * len(table)
