"""A table of the user's own, with any usual names for its columns. What a heading leaves open is asked."""

from collections.abc import Mapping, Sequence

import numpy as np

from ....errors import InputError, quoted
from ....numerics import Array
from ...tabular.cell_times import from_parts
from ...tabular.delimited import matches
from ...tabular.headings import name_and_unit, simplified
from ...tabular.table import CLOCK_NAMES, DATE_NAMES, HAS_DATE, TextTable
from ..observations import KM_PER_MILE, MM_PER_INCH, Reports
from . import codes, columns

TIME = (
    "timestamp", "datetime", "date and time", "time", "valid", "valid time", "observation time", "obs time", "ob time",
    "time_hour", "local time", "dt_iso", "date heure", "fecha hora", "zeitstempel", "mess_datum",
    *DATE_NAMES, *CLOCK_NAMES,
)  # fmt: skip
VISIBILITY = (
    "visibility", "vis", "visib", "vsby", "horizontal visibility", "mor", "meteorological optical range", "v_vv",
    "visibilité", "visibilidad", "visibilidade", "visibilità", "sicht", "sichtweite", "zicht",
)  # fmt: skip
RAIN = ("rain", "rain rate", "rainfall", "rainfall rate", "rain intensity", "regen", "pluie", "lluvia", "pioggia")
PRECIPITATION = (
    "precipitation", "precip", "prcp", "precipitation rate", "precip rate", "precipitation intensity",
    "precipitation amount", "niederschlag", "neerslag", "précipitations", "precipitación",
)  # fmt: skip
SNOW = ("snow", "snow rate", "snowfall", "snowfall rate", "schnee", "neige", "sneeuw", "nieve")
KNOWN = (*TIME, *VISIBILITY, *RAIN, *PRECIPITATION, *SNOW, "year", "month")

_STATION = (
    "station",
    "station id",
    "stations_id",
    "station name",
    "site",
    "origin",
    "airport",
    "icao",
    "location",
    "stn",
)
_TEMPERATURE = ("temperature", "temp", "air temperature", "temperature_2m", "temperatur")
_CLOUD = ("cloud", "clouds", "cloud cover", "total cloud cover", "cloud amount")
_VISIBILITY_UNITS = {
    "km": (1.0, "kilometres"), "m": (0.001, "metres"), "mi": (KM_PER_MILE, "statute miles"),
    "nmi": (1.852, "nautical miles"), "ft": (0.0003048, "feet"),
}  # fmt: skip
_WATER_UNITS = {
    "mm_h": (1.0, "mm an hour"), "mm": (1.0, "mm in each row's interval"), "mm_min": (60.0, "mm a minute"),
    "in_h": (MM_PER_INCH, "inches an hour"), "in": (MM_PER_INCH, "inches in each row's interval"),
}  # fmt: skip
_CLOUD_UNITS = {"pct": 100, "oktas": 8, "tenths": 10, "fraction": 1}
_MISSING_CODES = (999, 999.9, 999.99, 9999, 9999.9, 99999, 99999.9, 999999)


def read(table: TextTable, preamble: Sequence[str]) -> Reports:
    stations = columns.stations(table, *_STATION)
    time, time_basis = _times(table)
    visibility_km, visibility_unit, warnings = _visibility(table)
    units = [visibility_unit]
    water: dict[str, Array] = {}
    for kind, names in (("rain", RAIN), ("precipitation", PRECIPITATION), ("snow", SNOW)):
        if (kind == "precipitation" and water) or (heading := _water_heading(table, kind, names)) is None:
            continue
        if kind == "snow" and name_and_unit(heading)[1] in ("cm", "in", "m"):
            warnings.append(f"{quoted(heading)} was not used: it is a depth of snow. Give melted water, as snow_mm_h.")
            continue
        water[kind], unit = _rate_mm_h(table, heading, kind, time, stations.get("station"))
        units.append(unit)
    total, share = _total_and_share(table, water)
    return Reports(
        format="plain table",
        units="; ".join(units),
        time=time,
        visibility_km=visibility_km,
        precipitation_mm_h=total,
        snow_share=share,
        cloud_fraction=_cloud(table),
        time_basis=time_basis,
        warnings=warnings,
        **stations,
    )


def _times(table: TextTable) -> tuple[Array, str]:
    found = [heading for name in TIME for heading in table.find_named(name)]
    parts = [table.find(*names) for names in (("year", "yyyy"), ("month", "mo"), ("day", "dd"), ("hour", "hr", "hh"))]
    whole = [heading for heading in found if heading not in parts and _has_dates(table, heading)]
    if "time_column" not in table.options and not whole and all(parts):
        minute = table.numbers(heading) if (heading := table.find("minute", "min")) else 0
        year, month, day, hour = (table.numbers(str(part)) for part in parts)
        time = from_parts(year, month, day, hour, minute)
        if (wrong := np.isnat(time) & ~np.isnan(year + month + day + hour + minute)).any():
            raise table.error(int(wrong.argmax()), "there is no such date and hour. Mend or remove the line.")
        return time, "UTC (assumed)"
    whole.sort(key=lambda heading: name_and_unit(heading)[1] != "utc")
    heading = _column(table, "time", (whole or found)[:1], "has no time column that Fadeline knows. Which is it?")
    zoned = "utc" in heading.lower() or matches(table.strings(heading)[:50], r":\d\d ?(Z|UTC|GMT|[-+]\d[\d:]*)$").any()
    local = any(word in heading.lower() for word in ("local", "lst"))
    return table.times(heading), "UTC" if zoned else "local" if local else "UTC (assumed)"


def _has_dates(table: TextTable, heading: str) -> bool:
    return bool(matches(table.strings(heading)[:50], HAS_DATE).any())


def _column(table: TextTable, kind: str, found: Sequence[str], if_none: str) -> str:
    if len(found) == 1 and f"{kind}_column" not in table.options:
        return found[0]
    among = table.headings if f"{kind}_column" in table.options or not found else found
    question = f"has several {kind} columns. Which should be used?" if found else if_none
    return table.answer(f"{kind}_column", question, {heading: heading for heading in among})


def _unit(table: TextTable, heading: str, kind: str, units: Mapping[str, tuple[float, str]], doubt: str = "") -> str:
    stated = name_and_unit(heading)[1]
    if stated in units and not doubt and f"{kind}_unit" not in table.options:
        return stated
    question = doubt or f"does not give a unit that Fadeline knows for {quoted(heading)}. Which is it?"
    return table.answer(f"{kind}_unit", question, {unit: words for unit, (_, words) in units.items()})


def _visibility(table: TextTable) -> tuple[Array, str, list[str]]:
    found = table.find_named(*VISIBILITY)
    others = [h for h in table.headings if h not in table.find_named(*KNOWN, *_STATION, *_TEMPERATURE, *_CLOUD)]
    if not found and not others and "visibility_column" not in table.options:
        raise InputError(
            f"{table.name} has no visibility column, so it cannot give an availability. Add visibility_km."
        )
    question = (
        "has no visibility column that Fadeline knows, and cannot give an availability without. Is it one of these?"
    )
    heading = _column(table, "visibility", found, question)
    values = _measured(table, heading)
    stated, ordinary = name_and_unit(heading)[1], values[~np.isnan(values) & ~np.isin(values, _MISSING_CODES)]
    doubt = ""
    if stated in ("km", "mi", "nmi") and np.isin(values, 9999).sum() + (ordinary > 300).sum() > len(ordinary) / 4:
        doubt = (
            f"has values up to {np.nanmax(values):g} under {quoted(heading)}, which look like metres. Which unit is it?"
        )
    elif stated in ("m", "ft") and len(ordinary) and np.nanmax(values) <= 100:
        doubt = (
            f"has no value above {ordinary.max():g} under {quoted(heading)}, as if in km or miles. Which unit is it?"
        )
    km, words = _VISIBILITY_UNITS[_unit(table, heading, "visibility", _VISIBILITY_UNITS, doubt)]
    coded = np.isin(values, _MISSING_CODES) & (values * km > 99)
    visibility_km = np.where(coded, np.nan, values * km)
    if (wrong := visibility_km > 1000).any():
        raise table.refusal(
            heading, wrong, f"is too far to be in {words}. Use one unit, and leave missing values empty."
        )
    warnings = [f"A visibility of {code:g} {words} was taken to mean missing." for code in np.unique(values[coded])]
    return visibility_km, f"visibility in {words}", warnings


def _measured(table: TextTable, heading: str, words: Mapping[str, float] | None = None) -> Array:
    """A quantity that cannot be negative, so that -99, -999 and the like can only mean missing."""
    values = table.numbers(heading, words)
    if (wrong := (values < 0) & (values > -9) & (values != -1)).any():
        raise table.refusal(heading, wrong, "is negative. Mend it, or leave it empty if it is missing.")
    return np.where(values < 0, np.nan, values)


def _water_heading(table: TextTable, kind: str, names: Sequence[str]) -> str | None:
    option, found = f"{kind}_column", table.find_named(*names)
    if kind == "rain" and not found and not table.find_named(*PRECIPITATION):
        found = [h for h in table.headings if any(word in simplified(h) for word in ("rain", "precip"))]
    elif len(found) == 1 and option not in table.options:
        return found[0]
    if not found and option not in table.options:
        return None
    among = table.headings if option in table.options else found
    choices = {heading: heading for heading in among} | {"none": "None of them"}
    answer = table.answer(option, f"has columns that may be {kind}. Which should be used?", choices)
    return None if answer == "none" else answer


def _rate_mm_h(table: TextTable, heading: str, kind: str, time: Array, station: Array | None) -> tuple[Array, str]:
    values = _measured(table, heading, {"t": 0, "tr": 0, "trace": 0})
    unit = _unit(table, heading, kind, _WATER_UNITS)
    factor, words = _WATER_UNITS[unit]
    rate = np.where(np.isin(values, _MISSING_CODES), np.nan, values) * factor
    if unit in ("mm", "in"):
        rate /= _interval_h(time, np.zeros(len(time)) if station is None else station)
    if (wrong := rate > (500 if kind == "snow" else 2500)).any():
        raise table.refusal(heading, wrong, f"is more than ever fell, in {words}. Check the unit, or leave it empty.")
    return rate, f"{kind} in {words}"


def _interval_h(time: Array, station: Array) -> Array:
    """The time that each row's amount fell in: the usual step around it, so that a gap does not thin it out."""
    intervals = np.ones(len(time))
    for number in np.unique(station):
        rows = (station == number) & ~np.isnat(time)
        distinct, place = np.unique(time[rows], return_inverse=True)
        if len(distinct) > 1:
            steps = np.diff(distinct) / np.timedelta64(1, "h")
            around = np.lib.stride_tricks.sliding_window_view(np.pad(steps, (5, 4), mode="reflect"), 9)
            intervals[rows] = np.median(around, axis=1)[place]
    return intervals


def _total_and_share(table: TextTable, water: Mapping[str, Array]) -> tuple[Array | None, Array | None]:
    if "snow" in water:
        snow = np.nan_to_num(water["snow"])
        total = np.fmax(water.get("precipitation", snow + np.nan_to_num(water.get("rain", 0.0))), snow)
        return total, snow / np.where(total > 0, total, 1)
    if "precipitation" not in water:
        return water.get("rain"), None
    for heading in table.find_named(*_TEMPERATURE):
        if (unit := name_and_unit(heading)[1]) in ("c", "f", "k"):
            degrees = table.numbers(heading)
            degrees = np.where(degrees <= -99, np.nan, degrees)
            in_celsius = {"c": degrees, "f": codes.celsius(degrees), "k": degrees - 273.15}
            return water["precipitation"], codes.snow_share(in_celsius[unit])
    return water["precipitation"], None


def _cloud(table: TextTable) -> Array | None:
    for heading in table.find_named(*_CLOUD):
        if (unit := name_and_unit(heading)[1]) in _CLOUD_UNITS:
            values = table.numbers(heading)
            fraction = codes.okta_fraction(values) if unit == "oktas" else values / _CLOUD_UNITS[unit]
            return np.where((fraction >= 0) & (fraction <= 1), fraction, np.nan)
    return None
