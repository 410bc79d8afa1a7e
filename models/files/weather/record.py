"""From the rows of one or more files to one station's record."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...climate.records.weather_record import last_of_each_time
from ...errors import AmbiguousFile, InputError
from ...numerics import Array
from ..tabular import limits
from ..tabular.source import chosen
from .observations import Observations, Reports, Station
from .plausibility import doubts

TYPICAL_YEAR = 2001
"""The months of a typical year come from different years, and are laid end to end in this one."""
_ABSENT = {
    **dict.fromkeys(("time", "visibility_km", "precipitation_mm_h", "snow_share", "cloud_fraction"), np.nan),
    **dict.fromkeys(("summary", "low_cloud_only"), False),
}
"""What stands for each column in the rows of a file that lacks it."""
_HOUR = np.timedelta64(3600, "s")


def joined(parts: Sequence[Reports]) -> Reports:
    """The rows of several files, with precipitation as a rate."""
    limits.check_rows("The record", sum(len(part.time) for part in parts))
    if len({part.time_basis.startswith("UTC") for part in parts}) > 1:
        raise InputError("Some of the files are in UTC and some in local time. Load files of one kind.")
    if len({part.typical_year for part in parts}) > 1:
        raise InputError("A typical year cannot be joined to a real record. Load one or the other.")
    places = {identifier: place for part in parts for identifier, place in part.places.items()}
    if len(places) > limits.MOST_STATIONS:
        raise InputError(
            f"The files have {len(places):,} stations, and the limit is {limits.MOST_STATIONS}. Load fewer."
        )
    number = {identifier: index for index, identifier in enumerate(places)}
    parts = [_with_rates(part) if part.accumulates else part for part in parts]
    if len(parts) == 1:
        return replace(parts[0], warnings=list(dict.fromkeys(parts[0].warnings)))
    columns: dict[str, Any] = {
        name: np.concatenate([part.column(name, absent) for part in parts])
        for name, absent in _ABSENT.items()
        if any(getattr(part, name) is not None for part in parts)
    }
    return replace(
        parts[0],
        format=", ".join(dict.fromkeys(part.format for part in parts)),
        units=" / ".join(dict.fromkeys(part.units for part in parts)),
        places=places,
        station=np.concatenate(
            [np.array([number[key] for key in part.places])[part.column("station", 0)] for part in parts]
        ),
        warnings=list(dict.fromkeys(warning for part in parts for warning in part.warnings)),
        **columns,
    )


def pick_station(reports: Reports, options: Mapping[str, str]) -> str:
    if len(reports.places) == 1 and ("station" not in options or "" in reports.places):
        return next(iter(reports.places))
    counts = np.bincount(reports.column("station", 0), minlength=len(reports.places))
    choices = {
        identifier or "unnamed": f"{_title(identifier, place) or 'Unnamed'}: {count:,} row{'s' * int(count != 1)}"
        for (identifier, place), count in zip(reports.places.items(), counts, strict=True)
    }
    if (answer := chosen(options, "station", choices)) is None:
        question = f"The record has {len(choices)} stations. Which should be used?"
        raise AmbiguousFile(question, "station", choices, list(choices.values())[:8])
    return answer if answer in reports.places else ""


def observations(reports: Reports, identifier: str) -> Observations:
    """One station's rows in time order. Of rows with one time, the last counts."""
    kept, dropped = np.ones(len(reports.time), dtype=bool), {}
    for reason, unwanted in (
        ("of other stations", reports.column("station", 0) != list(reports.places).index(identifier)),
        ("daily or monthly summaries", reports.column("summary", False)),
        ("without a time", np.isnat(reports.time)),
    ):
        dropped[reason] = int((kept & unwanted).sum())
        kept &= ~unwanted
    if not kept.any():
        raise InputError("The record has no observation with a time. Check the period that was downloaded.")
    rows = slice(None) if kept.all() else np.flatnonzero(kept)
    time = _as_one_year(reports.time[rows]) if reports.typical_year else reports.time[rows]
    order = last_of_each_time(time)
    rows, time = order if isinstance(rows, slice) else rows[order], time[order]
    dropped["repeating a time"] = int(kept.sum()) - len(time)

    visibility_km, total = reports.visibility_km[rows], reports.column("precipitation_mm_h")[rows]
    snow = total * (0 if reports.snow_share is None else np.nan_to_num(reports.snow_share[rows]))
    impossible = (visibility_km < 0) | (visibility_km > 1000), (total < 0) | (total > 2500) | (snow > 500)
    visibility_km = np.where(impossible[0], np.nan, visibility_km).round(9)
    rain, snow = (np.where(impossible[1], np.nan, rate).round(9) for rate in (total - snow, snow))
    warnings = list(reports.warnings)
    if count := int(np.sum(impossible)):
        warnings.append(f"{count:,} impossible values of visibility or precipitation were taken as missing.")
    station = reports.places[identifier]
    seen = Observations(
        format=reports.format,
        time=time,
        visibility_km=visibility_km,
        rain_mm_h=rain,
        snow_mm_h=snow,
        ceiling_km=ceiling_km(time, visibility_km),
        units=reports.units,
        cloud_fraction=reports.column("cloud_fraction")[rows],
        low_cloud_only=reports.column("low_cloud_only", False)[rows],
        station=_title(identifier, station) or None,
        latitude_deg=station.place.latitude_deg if station.place else None,
        longitude_deg=station.place.longitude_deg if station.place else None,
        time_basis=reports.time_basis + ", typical year" * reports.typical_year,
        rounding=reports.rounding,
        rows=len(reports.time),
        dropped={reason: count for reason, count in dropped.items() if count},
    )
    return replace(seen, warnings=warnings + list(doubts(seen)))


def ceiling_km(time: Array, visibility_km: Array) -> float:
    """Where reports pile up with next to none above. If that changed from month to month, the lowest counts.

    A record with no such pile has no ceiling below its highest value, or below the 10 km of airport reports.
    """
    seen = ~np.isnan(visibility_km)
    if not seen.any():
        return 10.0
    values, months = visibility_km[seen], time[seen].astype("datetime64[M]")
    piles = []
    groups = np.split(values, np.flatnonzero(months[1:] != months[:-1]) + 1)
    for group, lowest in [(values, 1.0), *((month, 9.0) for month in groups)]:
        if len(group) >= 100 and (top := np.quantile(group, 0.98, method="lower")) >= lowest:
            piles += [top] * bool(np.mean(np.abs(group / top - 1) <= 0.0101) >= 0.25)
    ceiling = float(min(piles, default=max(values.max(), 10)))
    return 10.0 if 9.9 <= ceiling < 10 else ceiling


def _title(identifier: str, place: Station) -> str:
    return (
        f"{place.name} ({identifier})"
        if identifier and place.name not in (None, "", identifier)
        else identifier or place.name or ""
    )


def _as_one_year(ends: Array) -> Array:
    """Each hour is stamped at its start, so that it stays in its month."""
    steps = np.diff(np.unique(ends))
    starts = ends - np.append(steps, _HOUR).min()
    months = starts.astype("datetime64[M]")
    moved = np.datetime64(f"{TYPICAL_YEAR}-01") + (months.astype(np.int64) % 12).astype("timedelta64[M]")
    return np.asarray(moved + (starts - months))


def _with_rates(reports: Reports) -> Reports:
    """Special reports repeat what has fallen so far in the hour, so only the routine report's total is a rate.

    It holds for the special reports of the hour that follows, which keeps the year's total right.
    """
    amount, share = reports.column("precipitation_mm_h"), reports.column("snow_share")
    rate, snow_share = np.full(len(amount), np.nan), np.full(len(amount), np.nan)
    usable = ~np.isnat(reports.time) & ~reports.column("summary", False)
    station = reports.column("station", 0)
    for number in np.unique(station[usable]):
        rows = np.flatnonzero(usable & (station == number))
        rows = rows[np.argsort(reports.time[rows], kind="stable")]
        routine = rows[_is_routine(reports.time[rows], amount[rows]) & ~np.isnan(amount[rows])]
        if len(routine):
            latest = routine[np.maximum(np.searchsorted(reports.time[routine], reports.time[rows], "right") - 1, 0)]
            age = reports.time[rows] - reports.time[latest]
            rate[rows] = np.where((age >= 0 * _HOUR) & (age < _HOUR), amount[latest], np.nan)
            snow_share[rows] = share[latest]
    return replace(reports, precipitation_mm_h=rate, snow_share=snow_share, accumulates=False)


def _is_routine(time: Array, amount: Array) -> Array:
    """Each day's routine minute: of those that recur, the one at which the gauge is fullest."""
    minutes = time.astype("datetime64[m]").astype(np.int64)
    days, day = np.unique(minutes // 1440, return_inverse=True)
    cell = day * 60 + minutes % 60
    count, total = (
        np.bincount(cell, weights, 60 * len(days)).reshape(-1, 60) for weights in (None, np.nan_to_num(amount + 1e-6))
    )
    recurs = count >= 0.7 * count.max(axis=1, keepdims=True)
    return np.asarray(minutes % 60 == np.where(recurs, total, -1).argmax(axis=1)[day])
