"""A table of the user's own, with any usual names for its columns. What a heading leaves open is asked."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from ....errors import InputError, quoted
from ....numerics import Array
from ...tabular.cell_numbers import DECIMAL_MARKS
from ...tabular.cell_times import from_parts
from ...tabular.delimited import matches
from ...tabular.headings import name_and_unit, simplified
from ...tabular.table import CLOCK_NAMES, DATE_NAMES, HAS_DATE, TextTable
from ...tabular.units import KM_PER_MILE
from .. import precipitation
from ..observations import Reports
from ..plausibility import HOURS_A_YEAR, LONGEST_GAP_H, WETTEST_YEAR_MM, in_quarter_miles
from ..precipitation import MISSING_CODES, PRECIPITATION, RAIN, SNOW, unit_of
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
SKY, WEATHER, REPORT = "sky condition", "present weather", "report text"
"""Columns of METAR groups, and of the whole report."""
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
    "nmi": (1.852, "nautical miles"), "ft": (0.0003048, "feet"), "dam": (0.01, "decametres"),
}  # fmt: skip
_CLOUD_UNITS = {"pct": 100, "oktas": 8, "tenths": 10, "fraction": 1}
_PARTS = (("year", "yyyy"), ("month", "mo"), ("day", "dd"), ("hour", "hr", "hh"))


def read(table: TextTable, preamble: Sequence[str]) -> Reports:
    stations = columns.stations(table, *_STATION, name=table.find("station name"))
    time, time_basis = times(table)
    visibility_km, visibility_unit, warnings = _visibility(table)
    units = [visibility_unit]
    water: dict[str, Array] = {}
    for kind, names in (("precipitation", PRECIPITATION) if _has_total(table) else ("rain", RAIN), ("snow", SNOW)):
        if (heading := _water_heading(table, kind, names)) is None:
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
        **(columns.sky(table, [table.find(SKY)], table.find(REPORT)) or {"cloud_fraction": _cloud(table)}),
        time_basis=time_basis,
        warnings=warnings,
        **stations,
    )


def times(table: TextTable) -> tuple[Array, str]:
    """From one column, a date and a time of day, or a column for each part; and whether they are UTC."""
    found = [heading for name in TIME for heading in table.find_named(name)]
    *date, hour = parts = [table.find(*names) for names in _PARTS]
    if date[0] and not date[1] and table.find("m") and table.find("d"):
        date = [date[0], table.find("m"), table.find("d")]
    whole = [heading for heading in found if heading not in parts and _starts_with(table, heading, HAS_DATE)]
    clock = hour or next(iter(table.find_named(*CLOCK_NAMES)), None)
    if "time_column" not in table.options and not whole and all(date) and clock:
        year, month, day = (table.numbers(str(part)) for part in date)
        if _starts_with(table, clock, r":|\d{3}"):
            days = from_parts(year, month, day)
            time, unread = days + table.time_of_day(clock), np.isnat(days) & ~np.isnan(year + month + day)
        else:
            hours, minute = table.numbers(clock), table.numbers(h) if (h := table.find("minute", "min")) else 0
            time = from_parts(year, month, day, hours, minute)
            unread = np.isnat(time) & ~np.isnan(year + month + day + hours + minute)
        if unread.any():
            raise table.error(int(unread.argmax()), "there is no such date and hour. Mend or remove the line.")
        return time, "UTC (assumed)"
    whole.sort(key=lambda heading: name_and_unit(heading)[1] != "utc")
    heading = _column(table, "time", (whole or found)[:1], "has no time column that Fadeline knows. Which is it?")
    zoned = "utc" in heading.lower() or _starts_with(table, heading, r":\d\d ?(Z|UTC|GMT|[-+]\d[\d:]*)$")
    local = any(word in heading.lower() for word in ("local", "lst", "gmt+", "gmt-"))
    return table.times(heading), "UTC" if zoned else "local" if local else "UTC (assumed)"


def _starts_with(table: TextTable, heading: str, pattern: str) -> bool:
    """Whether one of a column's first cells matches."""
    return bool(matches(table.rows(slice(50)).strings(heading), pattern).any())


def _column(table: TextTable, kind: str, found: Sequence[str], if_none: str) -> str:
    if len(found) == 1 and f"{kind}_column" not in table.options:
        return found[0]
    among = table.headings if f"{kind}_column" in table.options or not found else found
    question = f"has several {kind} columns. Which should be used?" if found else if_none
    return table.answer(f"{kind}_column", question, {heading: heading for heading in among})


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
    in_metres = name_and_unit(heading)[1] == "m" and 100 <= np.nanmax(values, initial=0) < 1000
    if in_metres and matches(table.strings(heading), r"^[1-9]\d?\.\d{3}$").any():
        question = f"has values such as 2.500 under {quoted(heading)}. Is its decimal mark a point or a comma?"
        table.answer("decimal", question, DECIMAL_MARKS)
    doubt = _doubt(heading, values)
    km, words = _VISIBILITY_UNITS[unit_of(table, heading, "visibility", _VISIBILITY_UNITS, doubt)]
    coded = np.isin(values, MISSING_CODES) & (values * km > 99)
    visibility_km = np.where(coded, np.nan, values * km)
    if (wrong := visibility_km > 1000).any():
        raise table.refusal(
            heading, wrong, f"is too far to be in {words}. Use one unit, and leave missing values empty."
        )
    warnings = [f"A visibility of {code:g} {words} was taken to mean missing." for code in np.unique(values[coded])]
    return visibility_km, f"visibility in {words}", warnings


def _doubt(heading: str, values: Array) -> str:
    """The question to ask, if the visibilities contradict their heading's unit."""
    stated, ordinary = name_and_unit(heading)[1], values[~np.isnan(values) & ~np.isin(values, MISSING_CODES)]
    if stated not in _VISIBILITY_UNITS:
        return ""
    km, sign = ordinary * _VISIBILITY_UNITS[stated][0], ""
    if stated in ("km", "mi", "nmi") and np.isin(values, 9999).sum() + (ordinary > 300).sum() > len(ordinary) / 4:
        sign = f"values up to {np.nanmax(values):g} under {quoted(heading)}, which look like metres"
    elif stated in ("m", "ft") and len(ordinary) and np.nanmax(values) <= 100:
        sign = f"no value above {ordinary.max():g} under {quoted(heading)}, as if in km or miles"
    elif len(km) >= 24 and (np.median(km) > 100 or (len(km) > 0.9 * len(values) > 500 and np.median(km) < 0.5)):
        sign = f"a median of {np.median(ordinary):g} under {quoted(heading)}, which no place has"
    elif len(km) >= 24 and stated == "km" and in_quarter_miles(km):
        sign = f"values in quarters up to 10 under {quoted(heading)}, as statute miles are"
    return sign and f"has {sign}. Which unit is it?"


def _measured(table: TextTable, heading: str, words: Mapping[str, float] | None = None) -> Array:
    """A quantity that cannot be negative, so that -99, -999 and the like can only mean missing."""
    values = table.numbers(heading, words)
    if (wrong := (values < 0) & (values > -9) & (values != -1)).any():
        raise table.refusal(heading, wrong, "is negative. Mend it, or leave it empty if it is missing.")
    return np.where(values < 0, np.nan, values)


def _has_total(table: TextTable) -> bool:
    """Beside a column of all precipitation, one of rain may leave out showers or snow."""
    if table.options.get("precipitation_column") == "none" or table.options.get("rain_column", "none") != "none":
        return False
    totals = table.find_named(*PRECIPITATION)
    with_unit = any(name_and_unit(heading)[1] in precipitation.UNITS for heading in totals)
    return "precipitation_column" in table.options or with_unit or bool(totals and not table.find_named(*RAIN))


def _water_heading(table: TextTable, kind: str, names: Sequence[str]) -> str | None:
    option, found = f"{kind}_column", table.find_named(*names)
    found = [h for h in found if not re.search("total|sum|accum|daily|cumul", h.lower())] or found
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
    values = _measured(table, heading, precipitation.TRACE)
    values = np.where(np.isin(values, MISSING_CODES), np.nan, values)
    station = np.zeros(len(time)) if station is None else station
    unit = unit_of(table, heading, kind, precipitation.UNITS)
    factor, words = precipitation.UNITS[unit]
    rate = values * factor
    if unit in precipitation.DEPTHS:
        order = np.lexsort((time, station))
        if precipitation.is_running_total(table, heading, values[order]):
            rate[order] = _rate_of_total(values[order], time[order], station[order]) * factor
            words = f"{words.split()[0]}, as a running total"
        else:
            rate /= _interval_h(time, station)
    timed = time[~np.isnat(time)]
    long = len(timed) > 500 and timed.max() - timed.min() > np.timedelta64(60, "D")
    if long and (yearly := np.nansum(rate) / len(rate) * HOURS_A_YEAR) > WETTEST_YEAR_MM:
        doubt = f"has {yearly:,.0f} mm a year under {quoted(heading)}, which no place has. Which unit is it?"
        unit_of(table, heading, kind, precipitation.UNITS, doubt)
    if (wrong := rate > (500 if kind == "snow" else 2500)).any():
        raise table.refusal(heading, wrong, f"is more than ever fell, in {words}. Check the unit, or leave it empty.")
    return rate, f"{kind} in {words}"


def _rate_of_total(totals: Array, time: Array, station: Array) -> Array:
    """Of rows in order of station and time. What fell during a long gap cannot be timed."""
    seconds = time.astype(np.int64).astype(float)
    rate, rows = np.full(len(totals), np.nan), np.flatnonzero(~np.isnan(totals) & ~np.isnat(time))
    for own in np.split(rows, np.flatnonzero(np.diff(station[rows])) + 1):
        hours = np.diff(seconds[own]) / 3600
        hours[(hours == 0) | (hours > LONGEST_GAP_H)] = np.nan
        rate[own[1:]] = precipitation.increments(totals[own], seconds[own])[1:] / hours
    return rate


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
    celsius = np.full(len(table), np.nan)
    for heading in reversed(table.find_named(*_TEMPERATURE)):
        if (unit := name_and_unit(heading)[1]) in ("c", "f", "k"):
            degrees = table.numbers(heading)
            degrees = np.where(degrees <= -99, np.nan, degrees)
            celsius = {"c": degrees, "f": codes.celsius(degrees), "k": degrees - 273.15}[unit]
    return water["precipitation"], codes.snow_share(celsius, columns.reported_snow_share(table, WEATHER))


def _cloud(table: TextTable) -> Array | None:
    for heading in table.find_named(*_CLOUD):
        if (unit := name_and_unit(heading)[1]) in _CLOUD_UNITS:
            values = table.numbers(heading)
            fraction = codes.okta_fraction(values) if unit == "oktas" else values / _CLOUD_UNITS[unit]
            return np.where((fraction >= 0) & (fraction <= 1), fraction, np.nan)
    return None
