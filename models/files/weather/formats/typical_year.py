"""The weather files of building and solar simulation: NREL's TMY3 and EnergyPlus's EPW."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from ....errors import InputError
from ....numerics import Array
from ...tabular.cell_times import from_parts
from ...tabular.delimited import Header, split_line
from ...tabular.table import TextTable, table_under
from ..observations import Reports
from ..precipitation import MISSING_CODES
from . import codes, columns

_TMY3_RAIN = "TMY3 precipitation was not used: it sums to several times the real climate at many stations."
_EPW_FIELDS = {
    1: "year", 2: "month", 3: "day", 4: "hour", 5: "minute", 7: "temperature", 23: "sky cover", 25: "visibility",
    27: "weather observed", 28: "weather codes", 34: "precipitation", 35: "precipitation hours",
}  # fmt: skip


def read_tmy3(table: TextTable, preamble: Sequence[str]) -> Reports:
    if not (dates := table.find_named("Date")) or not table.find_named("Time"):
        raise InputError(f"{table.name} is a TMY3 file without its Date and Time columns. Download it again.")
    time, metres = table.times(dates[0]), table.numbers(table.require("Hvis (m)"))
    tenths = columns.numbers(table, "TotCld (tenths)")
    site = next((cells for line in preamble if len(cells := split_line(line, table.delimiter)) > 5 and cells[5]), None)
    return Reports(
        format="TMY3",
        units="visibility in metres",
        time=time,
        visibility_km=_with_unlimited(np.where(metres < 0, np.nan, metres) / 1000, metres == 7777),
        cloud_fraction=_tenths(tenths),
        typical_year=_is_typical(time, says_so=False),
        time_basis="local standard",
        warnings=[_TMY3_RAIN],
        **({"places": {site[0]: columns.place(site[1], site[4], site[5])}} if site else {}),  # type: ignore[arg-type]
    )


def is_epw(lines: Sequence[str]) -> bool:
    return all(_line_of(word, lines) is not None for word in ("LOCATION", "DATA PERIODS"))


def read_epw(name: str, content: bytes, lines: Sequence[str], options: Mapping[str, str]) -> Reports:
    location, last = lines[_line_of("LOCATION", lines) or 0], _line_of("DATA PERIODS", lines) or 0
    delimiter = max(",;\t", key=lines[last].count)
    site, periods = (split_line(line, delimiter) + [""] * 10 for line in (location, lines[last]))
    width = max((len(split_line(line, delimiter)) for line in lines[last + 1 : last + 30]), default=0)
    headings = [_EPW_FIELDS.get(number, f"field {number}") for number in range(1, max(width, 25) + 1)]
    table = table_under(Header(last + 1, delimiter, headings), name, content, options)

    year, month, day, hour, minute = (table.numbers(heading) for heading in headings[:5])
    hourly = periods[2] in ("1", "")
    time = from_parts(year, month, day, hour - 1, 60 if hourly else np.where(minute == 0, 60, minute))
    if (wrong := np.isnat(time)).any():
        raise table.error(int(wrong.argmax()), "there is no such date, or the hour is not from 1 to 24. Mend the line.")
    (km, unit), amount = _epw_visibility_km(table), columns.numbers(table, "precipitation")
    period = columns.numbers(table, "precipitation hours")
    from_tmy3 = "TMY3" in site[4].upper()
    unusable = (amount >= 999) | ((period > 1) & (period != 99)) | from_tmy3 | (not hourly)
    degrees = table.numbers("temperature")
    reported = table.mapped("weather codes", _snow_share) if table.find("weather codes") else np.nan
    return Reports(
        format="EPW",
        units=f"visibility in {unit}; precipitation in mm an hour",
        time=time,
        visibility_km=km,
        precipitation_mm_h=np.where(unusable, np.nan, amount),
        snow_share=codes.snow_share(
            np.where(degrees > 99, np.nan, degrees),
            np.where(columns.numbers(table, "weather observed") == 0, reported, np.nan),
        ),
        cloud_fraction=_tenths(table.numbers("sky cover")),
        places={site[5] or site[1]: columns.place(site[1], site[6], site[7])},
        typical_year=_is_typical(time, says_so=bool(re.search("TMY|IWEC|CWEC|TRY", site[4].upper()))),
        time_basis="local standard",
        warnings=[_TMY3_RAIN] * from_tmy3,
    )


def _epw_visibility_km(table: TextTable) -> tuple[Array, str]:
    """The field is in km, but many files made from airport reports have metres in it."""
    values, unit = table.numbers("visibility"), "km"
    measured = values[~np.isin(values, (777.7, *MISSING_CODES)) & (values >= 0)]
    if (measured > 300).sum() > len(measured) / 4 or "visibility_unit" in table.options:
        highest = measured.max(initial=0)
        question = f"has visibilities up to {highest:g} in a field for km, which look like metres. Which unit is it?"
        unit = table.answer("visibility_unit", question, {"m": "metres", "km": "kilometres"})
    if unit == "km":
        return _with_unlimited(np.where(values >= 999, np.nan, values), values == 777.7), "km"
    missing = (values >= 99999) | (values == 999.9)
    return _with_unlimited(np.where(missing, np.nan, values / 1000), np.isin(values, (777.7, 7777, 77777))), "metres"


def _line_of(word: str, lines: Sequence[str]) -> int | None:
    return next((number for number, line in enumerate(lines[:30]) if line.lstrip('" ').upper().startswith(word)), None)


def _tenths(tenths: Array) -> Array:
    return np.where((tenths >= 0) & (tenths <= 10), tenths / 10, np.nan)


def _with_unlimited(visibility_km: Array, unlimited: Array) -> Array:
    """The code for "unlimited" counts as the farthest that was measured, and at least 10 km."""
    return np.where(unlimited, np.nanmax(visibility_km[~unlimited], initial=10), visibility_km)


def _is_typical(time: Array, says_so: bool) -> bool:
    """Whether no hour of the year comes twice, although the years jump about."""
    starts = time[~np.isnat(time)] - np.timedelta64(1, "s")
    months = starts.astype("datetime64[M]")
    within_year = months.astype(np.int64) % 12 * 10**7 + (starts - months).astype(np.int64)
    jumps = np.abs(np.diff(starts)) > np.timedelta64(300, "D")
    return bool((says_so or jumps.any()) and len(np.unique(within_year)) == len(np.unique(starts)))


def _snow_share(text: str) -> float:
    """Nine digits, 9 for none: the second and third are rain, the next three of snow, and the last ice pellets."""
    digits = text.strip("'").zfill(9)
    rain, snow = digits[1:3] != "99", digits[3:6] + digits[8] != "9999"
    return snow / (rain + snow) if rain or snow else np.nan
