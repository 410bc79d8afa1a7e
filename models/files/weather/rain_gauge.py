"""A rain gauge's record, a link's record of attenuation, or a table of the percentiles of either."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...climate.records.rain_record import optical_statistics, record_statistics
from ...errors import InputError
from ...numerics import SECONDS_PER_YEAR
from ...wording import duration, significant, with_unit
from ..tabular.headings import name_and_unit
from ..tabular.source import DataFile
from ..tabular.table import TextTable, read_table
from . import link_log, precipitation
from .formats import layouts, plain
from .gauge_log import SECONDS, TIPS, Quantity, even_series

MOST_PERCENTILES = 100
_RAIN = (*precipitation.RAIN, *precipitation.PRECIPITATION, "rate", "intensity", *TIPS)
_PERCENT = ("exceedance_pct", "p_percent", "percent", "exceedance")
_KNOWN = ("time", "rain_mm_h", *link_log.ATTENUATION, *_PERCENT, *SECONDS, *_RAIN, *plain.TIME, *layouts.MARKS)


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
    tables = [_table(file, options) for file in files]
    for table in tables:
        if not len(table):
            raise InputError(f"{table.name} has a header but no rows. Check that the whole file was saved.")
        if table.find(*_PERCENT) and len(tables) > 1:
            raise InputError(f"{table.name} is a table of percentiles. Give it alone, without other files.")
    if tables[0].find(*_PERCENT):
        return _percentiles(tables[0], quantity)
    return _record(tables, quantity)


def recognises(files: Sequence[DataFile], options: Mapping[str, str]) -> bool:
    return _quantity(_table(files[0], options), options) is not None


def _quantity(table: TextTable, options: Mapping[str, str]) -> Quantity | None:
    """Rain beside a visibility is a weather record."""
    if any(heading.lower().startswith(("vis", "vsby")) for heading in table.headings):
        return None
    rain = _rain_headings(table) or "rain_column" in options
    timed = table.find(*_PERCENT, *SECONDS, "year") or table.find_named(*plain.TIME)
    if not timed or not (rain or link_log.has_fades(table)):
        return None
    return "rain" if rain else "attenuation"


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any]:
    quantity = _quantity(_table(files[0], options), options) or "rain"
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


def _table(file: DataFile, options: Mapping[str, str]) -> TextTable:
    table = read_table(file, [*_KNOWN, *link_log.RECEIVED, options.get("rain_column", "")], options)
    layout = layouts.layout_of(table.headings)
    return layout.as_plain(table) if layout else table


def _rain_headings(table: TextTable) -> list[str]:
    """Rates before depths, and either before a column that has no unit."""
    found = [(heading, name_and_unit(heading)[1]) for heading in table.find_named(*_RAIN)]
    measured = [(heading, unit) for heading, unit in found if unit in precipitation.UNITS]
    rates = [(heading, unit) for heading, unit in measured if unit not in precipitation.DEPTHS]
    bare = [(heading, unit) for heading, unit in found if heading not in table.find_named("rate", "intensity")]
    return [heading for heading, _ in rates or measured or bare]


def _heading(table: TextTable, quantity: Quantity) -> str:
    if quantity != "rain":
        return table.require(*link_log.ATTENUATION) if table.find(*_PERCENT) else link_log.fade_heading(table)
    found = table.headings if "rain_column" in table.options else _rain_headings(table)
    if len(found) < 2:
        return found[0] if found else table.require("rain_mm_h")
    return table.answer("rain_column", "has several columns of rain. Which should be used?", {h: h for h in found})


def _percentiles(table: TextTable, quantity: Quantity) -> Measured:
    heading = _heading(table, quantity)
    percents, levels = table.numbers(table.require(*_PERCENT)), table.numbers(heading)
    if quantity == "rain":
        rates = {unit: meaning for unit, meaning in precipitation.UNITS.items() if unit not in precipitation.DEPTHS}
        levels = levels * rates[precipitation.unit_of(table, heading, "rain", rates)][0]
    if (bad := np.flatnonzero(np.isnan(percents + levels))).size:
        raise table.error(int(bad[0]), "a value is missing. Fill it in, or remove the line.")
    if (wrong := (percents < 0) | (percents > 100)).any():
        raise table.refusal(table.require(*_PERCENT), wrong, "is not a share of time. Use per cent, from 0 to 100.")
    rows = np.lexsort((levels, -percents))
    rows = rows[(percents[rows] > 0) & (percents[rows] <= 50) & ((levels[rows] != 0) | (quantity == "rain"))]
    if len(rows) > 20:  # A measured curve has flat steps where events are few.
        rows = rows[np.diff(percents[rows], append=0) < 0]
    if len(rows) > MOST_PERCENTILES:
        rows = rows[np.linspace(0, len(rows) - 1, MOST_PERCENTILES).round().astype(int)]
    if len(rows) < 2:
        raise InputError(f"{table.name} has fewer than two rows between 0 and 50 % of the time. Add some.")
    thinned = (
        f"{len(rows)} of the {len(table)} rows are used: at most {MOST_PERCENTILES}, evenly spread, "
        "and none at 0 %, above 50 % or at 0 dB."
    )
    used = tuple(percents[rows].tolist()), tuple(levels[rows].tolist())
    return Measured("percentiles", len(table), *used, warnings=[thinned] * (len(rows) < len(table)))


def _record(tables: Sequence[TextTable], quantity: Quantity) -> Measured:
    name, rows = tables[0].name, sum(map(len, tables))
    for table in tables:
        if (station := table.find("station")) and len(table.strings(station).unique()) > 1:
            raise InputError(f"{table.name} has several stations. Keep the rows of one.")
    series = even_series(tables, [_heading(table, quantity) for table in tables], quantity)
    even, step_s, warnings = series.values, series.step_s, series.warnings
    found = optical_statistics(even) if quantity == "optical" else record_statistics(even, step_s)
    covered_s, cause = float(np.isfinite(even).sum() * step_s), "Fog" if quantity == "optical" else "Rain"
    noun = "rain" if quantity == "rain" else "attenuation"
    if len(set(found.levels)) < 2:
        raise InputError(
            f"{name} covers {duration(covered_s / 3600)} and holds too little {noun} for a fit, which needs two "
            "different percentiles above zero. Use a longer record, of a year if you can."
        )
    if covered_s < 0.9 * SECONDS_PER_YEAR:
        covered = duration(covered_s / 3600)
        warnings.append(f"The record covers {covered}. {cause} is seasonal, so it may not stand for a whole year.")
    if found.floor_db is not None:
        warnings.append(
            f"The fades pile up near {with_unit(found.floor_db, 'dB')}, taken to be the end of the receiver's range. "
            "The percentiles stop there."
        )
    if quantity == "optical" and (coverage_pct := 100 * np.isfinite(even).mean()) < 80:
        warnings.append(f"Only {significant(coverage_pct)} % of the period has a reading; the rest is left out.")
    if quantity == "rain" and (lightest := even[even > 0].min()) >= 3:
        warnings.append(
            f"The gauge's smallest step is {significant(lightest)} mm/h, so light rain is coarse and the dynamic "
            "parameter β comes out too high."
        )
    kind = "gauge record" if quantity == "rain" else "link record"
    return Measured(kind, rows, found.exceedance_pct, found.levels, found.dynamic_per_s, step_s, covered_s, warnings)
