"""Raw METAR reports, a line each. A report gives only the day and time, so archives put a date beside it."""

import re
from collections.abc import Mapping, Sequence
from datetime import date

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ....errors import AmbiguousFile, InputError, quoted
from ....numerics import Array
from ....wording import MONTHS
from ...tabular.cell_times import NO_TIME, from_parts
from ...tabular.delimited import Cells, all_lines, first_lines, group_of, matches
from ..observations import Reports, Station
from . import columns, metar

_STATION = r"[A-Z][A-Z0-9]{3}"
_REPORT = rf"\b(?:(?:METAR|SPECI) (?:COR )?{_STATION} (?:\d{{6}}|NIL)|{_STATION} (?:COR )?\d{{6}}Z)"
_WRAPPED = re.compile(rb"\n[ \t]+(?=\S)(?![^\n]{0,60}\d{6}Z)")
_DATE_ABOVE = re.compile(rb"(?m)^(\d{4}[-/]\d\d[-/]\d\d \d\d:\d\d) *\n")
_YEAR_FIRST = (
    r"(?:^|\D)(?P<year>(?:19|20)\d\d)[-/,;.\t]?(?P<month>[01]\d)[-/,;.\t]?(?P<day>[0-3]\d)"
    r"(?:[T_,;\t ]*(?P<hour>[0-2]\d)[:,;\t]?(?P<minute>[0-5]\d))?"
)
_ISO = r"(?P<year>\d{4})-(?P<month>\d\d)-(?P<day>\d\d)[T ](?P<hour>\d\d):(?P<minute>\d\d)"
_YEAR_LAST = r"(?P<first>\d\d?)[-/.](?P<second>\d\d?)[-/.](?P<year>\d{4}|\d\d)\b"


def first_report(lines: Sequence[str]) -> int | None:
    """The index of the first line with a report in it."""
    return next((n for n, line in enumerate(lines) if re.search(_REPORT, " ".join(line[:999].upper().split()))), None)


def read(name: str, content: bytes, options: Mapping[str, str]) -> Reports:
    lines = all_lines(name, _WRAPPED.sub(b" ", _DATE_ABOVE.sub(rb"\1 ", content)))
    lines = pc.replace_substring_regex(pc.ascii_upper(lines), "  +", " ")
    is_report, other = matches(lines, _REPORT), matches(lines, r"^\s*#|\bTAF\b(?: AMD| COR)? " + _STATION)
    unread = int((~is_report & ~other & matches(lines, r"\d{4}.* \d{4}|\dKT")).sum())
    lines = lines.filter(is_report & ~other)
    prefix = pc.list_element(pc.split_pattern_regex(lines, _REPORT, max_splits=1), 0)
    text = pc.replace_substring_regex(lines, rf"^.*?({_REPORT}[^,;\t\"]*).*", r"\1", max_replacements=1)
    index, identifiers = columns.numbered(name, group_of(text, rf"(?P<group>{_STATION}) (?:COR )?(?:\d{{6}}|NIL)"))
    decoded = metar.decode(text)
    time = _times(lines, prefix, text)
    if len(time) and np.isnat(time).all():
        time = _from_first_month(name, text, options, first_lines(content)[:6])
    return Reports(
        format="METAR",
        units="visibility in metres or statute miles, as each report says"
        + "; precipitation in inches since the last routine report" * bool((decoded.precipitation_mm >= 0).any()),
        time=time,
        visibility_km=decoded.visibility_km,
        precipitation_mm_h=decoded.precipitation_mm,
        snow_share=decoded.snow_share,
        cloud_fraction=decoded.cloud_fraction,
        low_cloud_only=decoded.low_cloud_only,
        station=index,
        places=dict.fromkeys(identifiers, Station()),
        accumulates=True,
        warnings=[f"{name} has lines that could not be read as reports, and were left out: {unread:,}."] * bool(unread),
    )


def _parts(cells: Cells, pattern: str) -> list[Array]:
    found = pc.extract_regex(cells, pattern)
    groups = (pc.struct_field(found, number).fill_null("") for number in range(found.type.num_fields))
    return [pc.cast(pc.if_else(pc.equal(group, ""), "nan", group), pa.float64()).to_numpy() for group in groups]


def _own_time(text: Cells) -> list[Array]:
    return _parts(text, r" (?P<day>\d\d)(?P<hour>\d\d)(?P<minute>\d\d)Z")


def _times(lines: Cells, prefix: Cells, text: Cells) -> Array:
    """The archive's stamp if it is whole and in UTC; else its date, with the report's own day and time."""
    year, month, day, hour, minute = _parts(prefix, _YEAR_FIRST)
    if np.isnan(year).all():
        year, month, day, hour, minute = _parts(lines, _ISO)
    stamps = from_parts(year, month, day, hour, minute)
    if not np.isnat(stamps).any() and metar.agrees_with(text, stamps):
        return stamps
    first, second, last = _parts(prefix, _YEAR_LAST)
    last = np.where(last < 50, last + 2000, np.where(last < 100, last + 1900, last))
    own_day, own_hour, own_minute = _own_time(text)
    dates = max(
        from_parts(year, month, day), from_parts(last, second, first), from_parts(last, first, second),
        key=lambda dates: ((_day_of_month(dates) == own_day) & ~np.isnat(dates)).sum(),
    )  # fmt: skip
    ones = np.ones(len(own_day))
    clock = from_parts(1970 * ones, ones, ones, own_hour, own_minute) - np.datetime64(0, "s")
    times = np.where(np.isnan(own_day) & metar.agrees_with(text, stamps), stamps, NO_TIME)
    for shift in np.array([-1, 0, 1], dtype="timedelta64[D]"):
        times = np.where(_day_of_month(dates + shift) == own_day, dates + shift + clock, times)
    return times


def _day_of_month(dates: Array) -> Array:
    return np.asarray((dates - dates.astype("datetime64[M]")) / np.timedelta64(1, "D") + 1)


def _from_first_month(name: str, text: Cells, options: Mapping[str, str], preview: Sequence[str]) -> Array:
    """For reports with no date: a leap of the day number starts another month, forwards or backwards."""
    if (given := options.get("first_month")) is None:
        now = date.today().year * 12 + date.today().month - 1
        recent = {f"{n // 12}-{n % 12 + 1:02}": f"{MONTHS[n % 12]} {n // 12}" for n in range(now, now - 480, -1)}
        question = f"{name} has METAR reports without dates. In which month is its first line?"
        raise AmbiguousFile(question, "first_month", recent, [line[:160] for line in preview])
    if not (start := re.fullmatch(r"(\d{4})-(0?[1-9]|1[0-2])", given)):
        raise InputError(f"The file option first_month cannot be {quoted(given)}. Write it like 2024-01.")
    day, hour, minute = _own_time(text)
    known = day[~np.isnan(day)]
    leaps = np.diff(known, prepend=known[:1])
    months = np.full(len(day), np.nan)
    months[~np.isnan(day)] = int(start[1]) * 12 + int(start[2]) - 1 + np.cumsum(1 * (leaps < -15) - (leaps > 15))
    return from_parts(months // 12, months % 12 + 1, day, hour, minute)
