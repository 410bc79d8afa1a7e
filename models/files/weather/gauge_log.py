"""The rows of a logger as an evenly sampled series: rates, depths, running totals, or a row for each tip."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...errors import InputError, quoted
from ...numerics import Array
from ...wording import duration, significant
from ..tabular.headings import name_and_unit
from ..tabular.table import TextTable
from . import link_log, precipitation
from .formats import plain

Quantity = Literal["rain", "attenuation", "optical"]
"""Both of the last two are a link's attenuation: a radio's in rain, or a laser's in any weather."""

SECONDS = ("time_s", "seconds")
TIPS = ("event", "events", "tip", "tips", "tip count", "bucket tips")
_MOST = {"rain": 2500.0, "attenuation": 500.0, "optical": 500.0}
_MOST_STEPS = 12_000_000
_LONGEST_DRY_SPELL_S = 60 * 86400
_GAPS = {"dry": "Dry: the logger writes only while it rains", "missing": "Missing: the logger was off"}
_TIP_MM = {"0.1": "0.1 mm", "0.2": "0.2 mm", "0.25": "0.25 mm", "0.254": "0.01 inch", "0.5": "0.5 mm", "1": "1 mm"}


@dataclass(frozen=True)
class EvenSeries:
    values: Array
    """Rain rate in mm/h or attenuation in dB, with nan for a gap."""
    step_s: float
    warnings: list[str]


def even_series(tables: Sequence[TextTable], headings: Sequence[str], quantity: Quantity) -> EvenSeries:
    """`headings` has each table's column of values. Rain comes out at one-minute integration."""
    table, heading = tables[0], headings[0]
    times = [_seconds(part) for part in tables]
    columns, kinds = zip(*(_values(*pair, quantity) for pair in zip(tables, headings, strict=True)), strict=True)
    if len(set(kinds)) > 1:
        raise InputError("Some of the files have rain rates and some have depths. Load files of one kind.")
    if len(of_levels := {quantity != "rain" and link_log.is_level(each) for each in headings}) > 1:
        raise InputError("Some of the files have received levels and some have attenuation. Load files of one kind.")
    is_depth, is_level, running, warnings = kinds[0], of_levels.pop(), False, []
    if is_depth:
        columns, running = _depths(tables, headings, times, columns)
        warnings += [f"{quoted(heading)} was read as a running total."] * running
    tips = is_depth and _are_tips(np.concatenate(columns))
    seconds, values = _without_repeats(times, columns, add_up=tips)
    if repeats := sum(map(len, tables)) - len(seconds):
        warnings.append(f"{repeats} rows repeat an earlier time and were left out.")
    if is_level:
        values, doubts = link_log.below_clear_level(table.name, values, table.options)
        warnings += doubts
    step_s, sparse = _step_s(table.name, seconds, values)
    events = is_depth and sparse and np.gcd.reduce(np.rint(np.diff(seconds)).astype(np.int64)) <= 60
    if events:
        seconds, values, step_s = seconds // 60 * 60, np.nan_to_num(values), 60.0
    elif quantity == "rain" and step_s > 61:
        raise InputError(
            f"{table.name} has a row every {duration(step_s / 3600)}, but rain fade needs one-minute rates: longer "
            "averages hide the downpours. Use one-minute data, or the ITU-R maps at the site."
        )
    elif running:  # What fell during a gap cannot be timed.
        values[1:][(np.diff(seconds) > 1.5 * step_s) | np.isnan(values[:-1])] = np.nan
    values = values * (3600 / step_s if is_depth else 1)
    impossible = (values > _MOST[quantity]) | (values < (0 if quantity == "rain" else -9))
    impossible |= np.isin(values, precipitation.MISSING_CODES) & (not is_depth)
    if is_level:
        impossible = np.isfinite(values) & (np.abs(values) > _MOST[quantity])
    if impossible.any():
        warnings.append(f"{impossible.sum()} impossible values, such as {values[impossible][0]:g}, count as missing.")
        values[impossible] = np.nan
    continuous = is_level or quantity == "optical"  # Such a log is written in all weather.
    dry = not continuous and _gaps_are_dry(table, seconds, step_s, sparse, by_nature=events and (tips or running))
    if dry and (longest_s := np.diff(seconds).max()) > _LONGEST_DRY_SPELL_S:
        warnings.append(f"A gap of {duration(longest_s / 3600)} counts as dry. Check that the gauge was working.")
    even = _on_even_steps(table.name, seconds, values, step_s, dry, add_up=events)
    if continuous:
        even, doubts = link_log.with_lost_signal(even)
        warnings += doubts
    if quantity == "rain" and step_s < 59:
        return EvenSeries(_by_minute(table.name, even, step_s), 60.0, warnings)
    return EvenSeries(even, step_s, warnings)


def _seconds(table: TextTable) -> Array:
    if heading := table.find(*SECONDS):
        seconds = table.numbers(heading)
    else:
        seconds = (plain.times(table)[0] - np.datetime64(0, "s")) / np.timedelta64(1, "s")
    if (bad := np.flatnonzero(np.isnan(seconds))).size:
        raise table.error(int(bad[0]), "the time is missing. Fill it in, or remove the line.")
    return seconds


def _values(table: TextTable, heading: str, quantity: Quantity) -> tuple[Array, bool]:
    """In dB, mm/h or mm, and whether they are depths."""
    if quantity != "rain":
        return link_log.levels_db(table, heading) if link_log.is_level(heading) else table.numbers(heading), False
    values = table.numbers(heading, precipitation.TRACE)
    stated = name_and_unit(heading)[1]
    if (
        table.find_named(*TIPS).count(heading)
        and stated not in precipitation.UNITS
        and "rain_unit" not in table.options
    ):
        return values * float(table.answer("tip_mm", "counts tips. How much rain is one tip?", _TIP_MM)), True
    unit = precipitation.unit_of(table, heading, "rain", precipitation.UNITS)
    coded = np.isin(values, precipitation.MISSING_CODES)
    return np.where(coded, values, values * precipitation.UNITS[unit][0]), unit in precipitation.DEPTHS


def _depths(
    tables: Sequence[TextTable], headings: Sequence[str], times: Sequence[Array], columns: Sequence[Array]
) -> tuple[tuple[Array, ...], bool]:
    """What fell in each row, and whether the files held running totals."""
    orders = [np.argsort(seconds, kind="stable") for seconds in times]
    totals = [_without_codes(values[order]) for values, order in zip(columns, orders, strict=True)]
    if not precipitation.is_running_total(tables[0], headings[0], np.concatenate(totals)):
        return tuple(columns), False
    parts = zip(totals, times, orders, strict=True)
    return tuple(precipitation.increments(total, at[order])[np.argsort(order)] for total, at, order in parts), True


def _without_codes(totals: Array) -> Array:
    return np.where(np.isin(totals, precipitation.MISSING_CODES), np.nan, totals)


def _are_tips(depths: Array) -> bool:
    """Whether nearly every row is one bucket's worth."""
    known = depths[depths >= 0]
    return bool(len(known) and (tip := np.median(known)) > 0 and np.mean(np.isclose(known, tip, rtol=0.05)) > 0.9)


def _without_repeats(times: Sequence[Array], columns: Sequence[Array], add_up: bool) -> tuple[Array, Array]:
    """In time order. Several tips may share a time within a file, but not across files that overlap."""
    seconds, values = np.concatenate(times), np.concatenate(columns)
    _, first, group = np.unique(seconds, return_index=True, return_inverse=True)
    if not add_up or (seconds % 60).any():
        return seconds[first], values[first]
    file = np.repeat(np.arange(len(times)), list(map(len, times)))
    kept = np.flatnonzero(file == file[first][group])
    kept = kept[np.argsort(seconds[kept], kind="stable")]
    return seconds[kept], values[kept]


def _step_s(name: str, seconds: Array, values: Array) -> tuple[float, bool]:
    """The commonest interval, and whether rows seem to be written only while it rains."""
    if seconds[0] == seconds[-1]:
        raise InputError(f"{name} has only one time. A record needs a row a minute, for a year if you can.")
    steps, counts = np.unique(np.diff(np.unique(seconds)).round(3), return_counts=True)
    step_s = max(float(steps[counts.argmax()]), 0.001)
    uneven = len(seconds) < 0.9 * (seconds[-1] - seconds[0]) / step_s or counts.max() < counts.sum() / 2
    return step_s, bool(uneven and (values > 0).sum() > (~np.isnan(values)).sum() / 2)


def _gaps_are_dry(table: TextTable, seconds: Array, step_s: float, sparse: bool, by_nature: bool) -> bool:
    if "gaps" not in table.options and (by_nature or not sparse):
        return by_nature
    absent_pct = max(0, 100 * (1 - len(seconds) / ((seconds[-1] - seconds[0]) / step_s + 1)))
    return table.answer("gaps", f"has no row for {absent_pct:.0f} % of its time. What was it then?", _GAPS) == "dry"


def _on_even_steps(name: str, seconds: Array, values: Array, step_s: float, dry: bool, add_up: bool) -> Array:
    if (seconds[-1] - seconds[0]) / step_s > _MOST_STEPS:
        raise InputError(
            f"{name} spans more than {_MOST_STEPS // 10**6} million steps of {significant(step_s)} s. "
            "Check its first and last times, or use a shorter period."
        )
    slots = np.rint((seconds - seconds[0]) / step_s).astype(np.int64)
    even = np.full(slots[-1] + 1, 0.0 if dry else np.nan)
    even[slots] = np.bincount(slots, values)[slots] if add_up else values
    return even


def _by_minute(name: str, values: Array, step_s: float) -> Array:
    count = round(60 / step_s)
    if abs(count * step_s - 60) > 1:
        raise InputError(f"{name} has a row every {step_s:g} s, which does not divide a minute. Resample it to 60 s.")
    return np.asarray(values[: len(values) // count * count].reshape(-1, count).mean(axis=1))
