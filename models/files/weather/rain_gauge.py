"""A rain gauge's record, a link's record of attenuation, or a table of the percentiles of either."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from ...climate.rain_record import record_statistics
from ...errors import AmbiguousFile, InputError
from ...numerics import SECONDS_PER_YEAR, Array
from ...wording import duration, significant
from ..tabular.source import DataFile
from ..tabular.table import TextTable, read_table

Quantity = Literal["rain", "attenuation"]

_RATE = ("rain_mm_h", "rate_mm_h", "rain_rate_mm_h", "intensity_mm_h", "rain_mm_hr", "rain_rate_mm_hr")
_DEPTH = ("rain_mm", "rainfall_mm", "precipitation_mm", "precip_mm")
_ATTENUATION = ("attenuation_db", "fade_db")
_COLUMNS = {"rain": _RATE + _DEPTH, "attenuation": _ATTENUATION}
_TIME = ("time", "timestamp", "datetime", "time_utc", "date")
_SECONDS = ("time_s", "seconds")
_PERCENT = ("exceedance_pct", "p_percent", "percent", "exceedance")
_MOST = {"rain": 2500.0, "attenuation": 500.0}
_MOST_STEPS = 12_000_000
_GAPS = {"dry": "Dry: the logger writes only while it rains", "missing": "Missing: the logger was off"}


@dataclass(frozen=True)
class Measured:
    """Percentiles of rain rate (mm/h) or of attenuation (dB), and what is known of where they came from."""

    format: str
    rows: int
    exceedance_pct: tuple[float, ...]
    levels: tuple[float, ...]
    dynamic_per_s: float | None = None
    step_s: float | None = None
    covered_s: float | None = None
    warnings: Sequence[str] = ()


def read_measured(files: Sequence[DataFile], options: Mapping[str, str], quantity: Quantity) -> Measured:
    """One table of percentiles, or one record, which may be split over several files."""
    tables = [_table(file, options, quantity) for file in files]
    for table in tables:
        if not len(table):
            raise InputError(f"{table.name} has a header but no rows. Check that the whole file was saved.")
        if table.find(*_PERCENT) and len(tables) > 1:
            raise InputError(f"{table.name} is a table of percentiles. Give it alone, without other files.")
    if tables[0].find(*_PERCENT):
        return _percentiles(tables[0], quantity)
    return _record(tables, options, quantity)


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any] | None:
    """What the files hold, or None if they are of another kind. Rain beside a visibility is a weather record."""
    try:
        table = read_table(files[0], _RATE + _DEPTH + _ATTENUATION, options)
    except AmbiguousFile:
        raise
    except InputError:
        return None
    if any(heading.lower().startswith(("vis", "vsby")) for heading in table.headings):
        return None
    if not table.find(*_PERCENT, *_TIME, *_SECONDS):
        return None
    quantity: Quantity = "rain" if table.find(*_COLUMNS["rain"]) else "attenuation"
    seen = read_measured(files, options, quantity)
    return {
        "kind": quantity,
        "format": seen.format,
        "rows": seen.rows,
        "step_s": seen.step_s,
        "exceedance_pct": list(seen.exceedance_pct),
        "rate_mm_h" if quantity == "rain" else "attenuation_db": list(seen.levels),
        "dynamic_per_s": seen.dynamic_per_s,
        "warnings": list(seen.warnings),
    }


def _table(file: DataFile, options: Mapping[str, str], quantity: Quantity) -> TextTable:
    table = read_table(file, _COLUMNS[quantity] + _PERCENT + _TIME + _SECONDS, options)
    table.require(*_COLUMNS[quantity])
    return table


def _percentiles(table: TextTable, quantity: Quantity) -> Measured:
    percents = table.numbers(table.require(*_PERCENT))
    levels = table.numbers(table.require(*(_RATE if quantity == "rain" else _ATTENUATION)))
    if (bad := np.flatnonzero(np.isnan(percents + levels))).size:
        raise table.error(int(bad[0]), "a value is missing. Fill it in, or remove the line.")
    order = np.argsort(-percents)
    return Measured("percentiles", len(table), tuple(percents[order].tolist()), tuple(levels[order].tolist()))


def _seconds(table: TextTable) -> Array:
    if heading := table.find(*_SECONDS):
        seconds = table.numbers(heading)
    else:
        seconds = (table.times(table.require(*_TIME)) - np.datetime64(0, "s")) / np.timedelta64(1, "s")
    if (bad := np.flatnonzero(np.isnan(seconds))).size:
        raise table.error(int(bad[0]), "the time is missing. Fill it in, or remove the line.")
    return seconds


def _record(tables: Sequence[TextTable], options: Mapping[str, str], quantity: Quantity) -> Measured:
    name, rows = tables[0].name, sum(map(len, tables))
    seconds, first = np.unique(np.concatenate([_seconds(table) for table in tables]), return_index=True)
    step_s = _step_s(name, seconds, quantity)
    values = np.concatenate([_values(table, step_s, quantity) for table in tables])[first]
    warnings = []
    if rows > len(seconds):
        warnings.append(f"{rows - len(seconds)} rows repeat an earlier time and were left out.")
    impossible = (values > _MOST[quantity]) | (values < (0 if quantity == "rain" else -9))
    if impossible.any():
        warnings.append(f"{impossible.sum()} impossible values, such as {values[impossible][0]:g}, count as missing.")
        values[impossible] = np.nan
    even = _on_even_steps(name, seconds, values, step_s, options)
    if quantity == "rain" and step_s < 59:
        even, step_s = _by_minute(name, even, step_s), 60.0
    found, covered_s = record_statistics(even, step_s), float(np.isfinite(even).sum() * step_s)
    if len(set(found.levels)) < 2:
        raise InputError(
            f"{name} covers {duration(covered_s / 3600)} and holds too little {quantity} for a fit, which needs two "
            "different percentiles above zero. Use a longer record, of a year if you can."
        )
    if covered_s < 0.9 * SECONDS_PER_YEAR:
        warnings.append(
            f"The record covers {duration(covered_s / 3600)}. Rain is seasonal, so it may not stand for a whole year."
        )
    if quantity == "rain" and (lightest := even[even > 0].min()) >= 3:
        warnings.append(
            f"The gauge's smallest step is {significant(lightest)} mm/h, so light rain is coarse and the dynamic "
            "parameter β comes out too high."
        )
    kind = "gauge record" if quantity == "rain" else "link record"
    return Measured(kind, rows, found.exceedance_pct, found.levels, found.dynamic_per_s, step_s, covered_s, warnings)


def _step_s(name: str, seconds: Array, quantity: Quantity) -> float:
    """The commonest interval."""
    if len(seconds) < 2:
        raise InputError(f"{name} has only one time. A record needs a row a minute, for a year if you can.")
    steps, counts = np.unique(np.diff(seconds).round(3), return_counts=True)
    step_s = max(float(steps[counts.argmax()]), 0.001)
    if step_s > 61 and quantity == "rain":
        raise InputError(
            f"{name} has a row every {duration(step_s / 3600)}, but rain fade needs one-minute rates: longer averages "
            "hide the downpours. Use one-minute data, or the ITU-R maps at the site."
        )
    return step_s


def _values(table: TextTable, step_s: float, quantity: Quantity) -> Array:
    heading = table.require(*_COLUMNS[quantity])
    is_depth = quantity == "rain" and not table.find(*_RATE)
    return table.numbers(heading) * (3600 / step_s if is_depth else 1)


def _on_even_steps(name: str, seconds: Array, values: Array, step_s: float, options: Mapping[str, str]) -> Array:
    if (seconds[-1] - seconds[0]) / step_s > _MOST_STEPS:
        raise InputError(
            f"{name} spans more than {_MOST_STEPS // 10**6} million steps of {significant(step_s)} s. "
            "Check its first and last times, or use a shorter period."
        )
    slots = np.rint((seconds - seconds[0]) / step_s).astype(np.int64)
    mostly_wet_with_gaps = len(slots) < 0.9 * slots[-1] and np.mean(values > 0) > 0.5
    if options.get("gaps") not in _GAPS and (mostly_wet_with_gaps or "gaps" in options):
        absent_pct = 100 * (1 - len(slots) / (slots[-1] + 1))
        raise AmbiguousFile(f"{name} has no row for {absent_pct:.0f} % of its time. What was it then?", "gaps", _GAPS)
    even = np.full(slots[-1] + 1, 0.0 if options.get("gaps") == "dry" else np.nan)
    even[slots] = values
    return even


def _by_minute(name: str, values: Array, step_s: float) -> Array:
    count = round(60 / step_s)
    if abs(count * step_s - 60) > 1:
        raise InputError(f"{name} has a row every {step_s:g} s, which does not divide a minute. Resample it to 60 s.")
    return np.asarray(values[: len(values) // count * count].reshape(-1, count).mean(axis=1))
