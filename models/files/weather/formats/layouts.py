"""Agencies' tables that differ from a plain one only in their headings and framing. Each is a description."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...tabular.delimited import Cells, matches
from ...tabular.headings import name_and_unit, simplified
from ...tabular.table import TextTable
from ..observations import Reports
from . import plain


@dataclass(frozen=True)
class Numbers:
    """A column worked out from several. `factors` has a pattern of headings and its multiplier."""

    factors: Mapping[str, float]
    combined: Literal["sum", "first"] = "sum"
    if_empty: float = np.nan


@dataclass(frozen=True)
class Layout:
    """Headings are regular expressions, which must match the whole of a simplified heading."""

    name: str
    marks: tuple[str, ...]
    """The file has a heading from each of these lists."""
    columns: Mapping[str, str | Numbers]
    """Under the heading of a plain table. One without a unit takes that of the file's heading."""
    rejected: Sequence[tuple[str, str, str]] = ()
    """A plain heading, the heading of its flags, and the flags that make a value missing."""
    preamble: str = ""
    """Found above the header, once simplified."""
    end: bytes = b""
    """The line after the table's last."""
    local_unless: str = ""
    """Times are UTC if this is found above the header or in the first row, or if it is empty."""
    accumulates: bool = False
    rounding: str = "down"
    warnings: list[str] = field(default_factory=list)

    def fits(self, headings: Sequence[str], preamble: Sequence[str]) -> bool:
        names = {form for heading in headings for form in (simplified(heading), name_and_unit(heading)[0])}
        marked = all(names.intersection(mark.split()) for mark in self.marks)
        return marked and self.preamble in simplified("".join(preamble))

    def as_plain(self, table: TextTable) -> TextTable:
        columns, used = {}, set()
        for target, source in self.columns.items():
            patterns = [source] if isinstance(source, str) else source.factors
            if found := [heading for pattern in patterns for heading in _headings(table, pattern)]:
                unit = "" if "(" in target else name_and_unit(found[0])[1]
                cells = self._accepted(table, target, _cells(table, target, source, found))
                columns[f"{target} ({unit})" if unit else target] = pa.chunked_array([cells])
                used.update(found)
        picked = {option: value for option, value in table.options.items() if option.endswith("_column")}
        if not used.issuperset(set(picked.values()) - {"none"}):
            return table
        options = {key: value for key, value in table.options.items() if picked.get(key, "none") == "none"}
        options |= {f"{target.split()[0]}_unit": "mm_h" for target in columns if target.endswith("(mm/h)")}
        return replace(table, columns=columns, options=options)

    def read(self, table: TextTable, preamble: Sequence[str]) -> Reports:
        reports = plain.read(self.as_plain(table), preamble)
        in_utc = re.search(self.local_unless, "\n".join([*preamble, *table.preview[:2]]), re.IGNORECASE)
        return replace(
            reports,
            format=self.name,
            units=reports.units.replace("an hour", "since the last routine report" if self.accumulates else "an hour"),
            time_basis="UTC" if in_utc else "local",
            accumulates=self.accumulates,
            rounding=self.rounding,
            warnings=self.warnings + reports.warnings,
        )

    def _accepted(self, table: TextTable, target: str, cells: Cells) -> Cells:
        for column, heading, flags in self.rejected:
            for found in _headings(table, heading) if column == target else ():
                cells = pc.if_else(matches(table.strings(found), flags), "", cells)
        return cells


def _headings(table: TextTable, pattern: str) -> list[str]:
    """With or without their unit."""
    return [h for h in table.headings if any(re.fullmatch(pattern, f) for f in (simplified(h), name_and_unit(h)[0]))]


def _cells(table: TextTable, target: str, source: str | Numbers, found: Sequence[str]) -> Cells:
    if isinstance(source, str):
        several = target in (plain.SKY, plain.WEATHER)
        return pc.binary_join_element_wise(*map(table.strings, found[: None if several else 1]), " ")
    total = np.full(len(table), np.nan)
    for pattern, factor in source.factors.items():
        for heading in _headings(table, pattern):
            values = table.numbers(heading) * factor
            total = np.where(np.isnan(total), values, total + np.nan_to_num(values) * (source.combined == "sum"))
    return pa.array(np.where(np.isnan(total), source.if_empty, total).round(6)).cast(pa.string())


_TIME_IN_PARTS = {part: part for part in ("year", "month", "day", "hour", "minute")}
_POSITION = {"latitude": "latitude|lat", "longitude": "longitude|lon"}

LAYOUTS = (
    Layout(
        "NOAA GHCNh",
        ("visibilityqualitycode visibilityreporttype temperaturequalitycode precipitationqualitycode skycover1 "
         "skycoversummation1 preswxmw1 stationlevelpressure", "stationid station", "date year"),
        {
            "station": "stationid|station", "station name": "stationname", **_POSITION,
            "time": "date", **_TIME_IN_PARTS,
            "visibility (km)": "visibility", "precipitation (mm/h)": "precipitation", "temperature (C)": "temperature",
            plain.SKY: r"skycover(layer|summation)?\d|skycondition", plain.WEATHER: r"preswx(mw|au|aw)\d",
            plain.REPORT: "remarks|rem",
        },
        rejected=[
            ("visibility (km)", "visibilityqualitycode", "^[37]$"),
            ("temperature (C)", "temperaturequalitycode", "^[37]$"),
            ("precipitation (mm/h)", "precipitationqualitycode", "^[37]$"),
            ("precipitation (mm/h)", "precipitationmeasurementcode", "(?i)accum"),
        ],
        accumulates=True,
    ),
    Layout(
        "Met Office MIDAS", ("obtime", "srcid metdomainname"),
        {
            "station": "srcid", "time": "obtime", "visibility (dam)": "visibility",
            "temperature (C)": "airtemperature", "cloud (oktas)": "cldttlamtid",
        },
        end=rb'(?im)^[,;\t" ]*end data\b',
    ),
    Layout(
        "DWD", ("messdatum messdatumbeginn", "vvv rs01 rws10 r1"),
        {
            "station": "stationsid", "time": "messdatum(beginn)?", "visibility (m)": "vvv",
            "precipitation (mm)": "rs01|rws10|r1", "temperature (C)": "tttu", "cloud (oktas)": "vn",
        },
    ),
    Layout(
        "Finnish Meteorological Institute", ("year vuosi", "timezone aikavyohyke observationstation havaintoasema",
                                             "m month kk kuukausi", "horizontalvisibility nakyvyys"),
        {
            "station": "observationstation|havaintoasema", "year": "year|vuosi", "month": "m|month|kk|kuukausi",
            "day": "d|day|pv|paiva", "time": "time|klo|aika", "visibility": "horizontalvisibility|nakyvyys",
            "precipitation": "precipitation(intensity|amount)?|sateenintensiteetti|sademaara",
            "temperature (C)": "airtemperature|ilmanlampotila", "cloud (oktas)": "cloud(amount|cover)|pilvienmaara",
        },
        local_unless="UTC",
        rounding="nearest",
    ),
    Layout(
        "Open-Meteo", ("time", "visibility"),
        {
            "station": "locationid", "time": "time", "visibility": "visibility", "precipitation": "precipitation",
            "rain": Numbers({"rain|showers": 1}), "temperature": "temperature2m", "cloud (%)": "cloudcover",
            "snow (mm)": Numbers({"snowfallcm": 10 / 7, "snowfallinch": 25.4 / 7}),  # Its snow is 7 times as deep.
        },
        preamble="utcoffsetseconds",
        end=rb'(?i)\n[,;\t" ]*\n[" ]*(location_id\W+)?time\b',
        local_unless=r"GMT(?![-+])|\bUTC\b",
        rounding="nearest",
        warnings=["Open-Meteo's visibility is a weather model's, and was not observed. Prefer a station's record."],
    ),
    Layout(
        "OpenWeather", ("dtiso", "cloudsall rain1h"),
        {
            "station": "cityname", **_POSITION, "time": "dtiso",
            "visibility (m)": "visibility", "cloud (%)": "cloudsall",
            "rain (mm/h)": Numbers({"rain1h": 1, "rain3h": 1 / 3}, "first", if_empty=0),
            "snow (mm/h)": Numbers({"snow1h": 1, "snow3h": 1 / 3}, "first", if_empty=0),
        },
    ),
    Layout(
        "nycflights13", ("visib", "timehour"),
        {
            "station": "origin", "time": "timehour", "visibility (mi)": "visib", "precipitation (in/h)": "precip",
            "temperature (F)": "temp",
        },
    ),
)  # fmt: skip
MARKS = tuple(name for layout in LAYOUTS for mark in layout.marks for name in mark.split() if len(name) > 1)


def layout_of(headings: Sequence[str], preamble: Sequence[str] = ()) -> Layout | None:
    return next((layout for layout in LAYOUTS if layout.fits(headings, preamble)), None)
