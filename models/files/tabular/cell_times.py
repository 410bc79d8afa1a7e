"""Dates and times as people write them. Each distinct date and each distinct time of day is parsed once."""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...numerics import Array
from .delimited import Cells, matches
from .headings import simplified

DATE_ORDERS = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}
NO_TIME = np.datetime64("NaT", "s")
FIRST_YEAR, LAST_YEAR = 1850, 2200

_MONTH_NAMES = (
    "january januar januari janvier enero gennaio janeiro", "february februar februari fevrier febrero fevereiro",
    "march marz mrz maart mrt mars marzo marco", "april avril abril aprile", "may mai mei mayo maggio maio",
    "june juni juin junio giugno junho", "july juli juillet julio luglio julho", "august augustus aout agosto",
    "september septembre septiembre settembre setembro", "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro", "december dezember decembre diciembre dicembre dezembro",
)  # fmt: skip
_ZONES_H = {
    "": 0, "z": 0, "utc": 0, "gmt": 0, "ut": 0, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "jst": 9,
    "est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7,
}  # fmt: skip
_CLOCK = re.compile(
    r"(\d\d?)(?:[:h.](\d\d)(?:[:.](\d\d)(?:[.,](\d+))?)?)?"
    r" ?(?:([ap])\.? ?m\.?)? ?([a-z]*) ?(?:([-+])(\d\d?):?(\d\d)?(?: utc| gmt)?)?",
    re.ASCII,
)
_DATE_AND_CLOCK = r"^(?P<date>.*?)(?:(?:^|[T_]|,? +(?:at |- )?)(?P<clock>\d\d?(?:[:h]\d\d|\.\d\d$| ?[AaPp][Mm]).*))?$"
_COMPACT = r"^((?:18|19|20|21)\d\d)([01]\d)([0-3]\d)[T _]?([0-2]\d)([0-5]\d)?([0-5]\d)?(Z|[-+][\d:]+)?$"
_EPOCH_DAY = date(1970, 1, 1).toordinal()
_SPREADSHEET_EPOCH_DAYS = 25569


def from_parts(year: Array, month: Array, day: Array, hour: Array | float = 0, minute: Array | float = 0) -> Array:
    """`datetime64[s]`, NaT where there is no such date. Hour 24 is the end of the day."""
    valid = (year >= FIRST_YEAR) & (year <= LAST_YEAR) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    valid &= (hour >= 0) & (hour <= 24) & (minute >= 0) & (minute <= 60) & (year % 1 + month % 1 + day % 1 == 0)
    year, month, day, hour, minute = (np.where(valid, part, 1) for part in (year, month, day, hour, minute))
    months = ((year - 1970) * 12 + month - 1).astype(np.int64).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    times = days + np.round(hour * 3600 + minute * 60).astype("timedelta64[s]")
    return np.where(valid & (days.astype("datetime64[M]") == months), times, NO_TIME)


def readings(cells: Cells) -> dict[str, Array]:
    """The cells as UTC times, NaT where unreadable, in each order of day and month that makes a difference."""
    for kind in (pa.timestamp("s"), pa.timestamp("s", "UTC")):
        try:
            pc.cast(cells[:1], kind)
            return {"ymd": _in_range(pc.cast(cells, kind).to_numpy(zero_copy_only=False))}
        except pa.ArrowInvalid:
            pass
    cells = pc.replace_substring_regex(cells, r"^(\d{8,14})[.,]0+$", r"\1")
    if (compact := matches(cells, _COMPACT)).any():
        spelt = pc.replace_substring_regex(cells, _COMPACT, r"\1-\2-\3 \4:\5:\6\7")
        spelt = pc.replace_substring_regex(pc.replace_substring(spelt, "::", ":00:"), r":(Z|[-+].*)?$", r":00\1")
        cells = pc.if_else(compact, spelt, cells)
    elif (counted := _counted(cells)) is not None:
        return {"ymd": _in_range(counted)}
    parts = pc.extract_regex(pc.replace_substring_regex(cells, r"[\s\xa0\x{202f}]", " "), _DATE_AND_CLOCK)
    seconds = clock_seconds(pc.struct_field(parts, "clock"))
    dates = pc.struct_field(parts, "date").dictionary_encode()
    found: dict[str, Array] = {}
    for order, days in _days(dates.dictionary.to_pylist()).items():
        total = days[dates.indices.to_numpy()] * 86400 + seconds
        found[order] = _stamps(total)
    return found


def clock_seconds(cells: Cells) -> Array:
    """Times of day as seconds after midnight UTC: 0 if empty, nan if unreadable."""
    coded = cells.dictionary_encode()
    values = np.array([_clock(text) for text in coded.dictionary.to_pylist()], dtype=float)
    return np.asarray(values[coded.indices.to_numpy()])


def _stamps(seconds: Array) -> Array:
    readable = np.abs(seconds) < 1e11
    return np.where(readable, np.round(np.where(readable, seconds, 0)).astype("datetime64[s]"), NO_TIME)


def _in_range(times: Array) -> Array:
    inside = (times >= np.datetime64(f"{FIRST_YEAR}-01-01")) & (times < np.datetime64(f"{LAST_YEAR + 1}-01-01"))
    return np.where(inside, times, NO_TIME)


def _counted(cells: Cells) -> Array | None:
    """A spreadsheet's day numbers from 1954 to 2064, or Unix seconds or milliseconds. None if they are neither."""
    filled = matches(cells, ".")
    for pattern, seconds, offset in (
        (r"^[2-5]\d{4}([.,]\d+)?$", 86400, _SPREADSHEET_EPOCH_DAYS),
        (r"^\d{9,10}(\.\d+)?$", 1, 0),
        (r"^\d{12,13}$", 1e-3, 0),
    ):  # fmt: skip
        if filled.any() and ((fits := matches(cells, pattern)) == filled).all():
            values = pc.cast(pc.if_else(fits, pc.replace_substring(cells, ",", "."), "nan"), pa.float64()).to_numpy()
            if seconds != 1e-3 or np.nanmin(values) > 3e11:
                return _stamps((values - offset) * seconds)
    return None


def _clock(text: str) -> float:
    if not text:
        return 0
    if re.fullmatch(r"0[.,](\d|\d{3,})", text, re.ASCII):  # A spreadsheet's fraction of a day.
        return round(86400 * float(text.replace(",", ".")))
    if not (parts := _CLOCK.fullmatch(text.lower())) or parts[6] not in _ZONES_H:
        return np.nan
    hour, minute, second, zone_h, zone_min = (int(parts[n] or 0) for n in (1, 2, 3, 8, 9))
    if minute > 59 or second > 60 or hour * 60 + minute > 1440 or zone_h > 14 or (parts[5] and not 1 <= hour <= 12):
        return np.nan
    hour = hour % 12 + 12 * (parts[5] == "p") if parts[5] else hour
    ahead_min = 60 * _ZONES_H[parts[6]] + (-1 if parts[7] == "-" else 1) * (60 * zone_h + zone_min)
    return (hour * 60 + minute - ahead_min) * 60 + second + float(f"0.{parts[4] or 0}")


def _days(texts: Sequence[str]) -> dict[str, Array]:
    """Days since 1970. Dotted dates are never month first, and only dashed ones start with a two-digit year."""
    fields = [_fields(text) for text in texts]
    open_to_doubt = [text for text, (_, order) in zip(texts, fields, strict=True) if order is None]
    orders = ["dmy"] if open_to_doubt else ["ymd"]
    orders += ["mdy"] * any("." not in text for text in open_to_doubt)
    orders += ["ymd"] * any(re.fullmatch(r"\d\d-\d\d-\d\d", text) is not None for text in open_to_doubt)
    return {order: np.array([_day(parts, own or order) for parts, own in fields], dtype=float) for order in orders}


def _fields(text: str) -> tuple[list[str], str | None]:
    """A date's three numbers, and their order if the date itself shows it."""
    if re.fullmatch(r"\d{8}", text):
        return [text[:4], text[4:6], text[6:]], "ymd"
    words = re.findall(r"\d+|[^\W\d]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b|\b(de|of)\b", "", text[:60].lower()))
    words = words[1:] if len(words) == 4 and words[0].isalpha() else words  # The day of the week.
    if len(words) != 3:
        return [], "ymd"
    named = next((place for place, word in enumerate(words) if not word.isdecimal()), None)
    if named is not None:
        word = simplified(words[named])
        months = [n for n, names in enumerate(_MONTH_NAMES, start=1) if len(word) > 2 and f" {word}" in f" {names}"]
        if len(months) != 1 or named == 2:
            return [], "ymd"
        words[named] = str(months[0])
    return words, "ymd" if len(words[0]) == 4 else None if named is None else ("mdy", "dmy")[named]


def _day(parts: Sequence[str], order: str) -> float:
    try:
        year, month, day = (parts[order.index(letter)] for letter in "ymd")
        full_year = int(year) + (0 if len(year) != 2 else 2000 if int(year) < 50 else 1900)
        days = date(full_year, int(month), int(day)).toordinal() - _EPOCH_DAY
    except (ValueError, IndexError, OverflowError):
        return np.nan
    return days if FIRST_YEAR <= full_year <= LAST_YEAR else np.nan
