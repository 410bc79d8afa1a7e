"""What looks wrong in a record that could be read."""

from collections.abc import Iterator

import numpy as np

from ...numerics import Array
from ...wording import duration, significant
from .observations import Observations

HOURS_A_YEAR = 8766
WETTEST_YEAR_MM = 12_000
"""About the mean of the wettest places on Earth, in Meghalaya and Colombia."""
WET_YEAR_MM = 5_000
HEAVIEST_HOUR_MM = 305
LONGEST_GAP_H = 3


def hours_of(time: Array) -> tuple[Array, Array]:
    """The time from each report to the next, and as much of it as the report can stand for."""
    steps = np.diff(time) / np.timedelta64(1, "h")
    steps = np.append(steps, min(np.median(steps), LONGEST_GAP_H) if len(steps) else 1.0)
    return steps, np.minimum(steps, LONGEST_GAP_H)


def coverage_pct(seen: Observations) -> float:
    steps, hours = hours_of(seen.time)
    return float(100 * hours[~np.isnan(seen.visibility_km)].sum() / steps.sum())


def yearly_precipitation_mm(seen: Observations) -> float | None:
    """Over the time that has an amount; None if there is none."""
    total, hours = seen.rain_mm_h + seen.snow_mm_h, hours_of(seen.time)[1]
    return None if np.isnan(total).all() else float(np.nansum(total * hours) / hours.sum() * HOURS_A_YEAR)


def in_quarter_miles(values: Array) -> bool:
    return bool(
        values.max() == 10 and np.isin(values, (0.25, 1.25, 1.75)).any() and not (values[values > 0.2] % 0.25).any()
    )


def doubts(seen: Observations) -> Iterator[str]:
    steps, hours = hours_of(seen.time)
    if np.isnan(seen.visibility_km).all():
        yield "The record has no visibility, so it cannot give an availability."
    else:
        yield from _visibility(seen, hours)
        yield from _extent(seen, steps, hours)
    yield from _precipitation(seen, hours)
    if "typical" in seen.time_basis:
        yield "This is a typical year, made of ordinary months from different years. A bad year will be worse."
    if seen.time_basis.startswith("local"):
        yield "The record is in local time, so the dates and hours shown are local, not UTC."


def _visibility(seen: Observations, hours: Array) -> Iterator[str]:
    valid = seen.visibility_km[~np.isnan(seen.visibility_km)]
    if len(valid) < 24:
        return
    if valid.min() == valid.max():
        yield f"Visibility is {significant(valid[0])} km in every row, as if it was filled in and not measured."
    elif (median := np.median(valid)) > 100 or (median < 0.5 and hours.sum() > 72):
        yield f"The median visibility is {significant(median)} km, which no place has. Check its unit."
    elif in_quarter_miles(valid):
        yield "Visibility goes in quarters up to 10, as statute miles do, but was read as km. Check the unit."
    elif valid.min() >= 1 and hours.sum() > HOURS_A_YEAR / 2:
        yield (
            f"Visibility never falls below {significant(valid.min())} km. Unless the place has no fog, "
            "the record has lost its worst hours and overstates availability."
        )


def _extent(seen: Observations, steps: Array, hours: Array) -> Iterator[str]:
    observed = float(hours[~np.isnan(seen.visibility_km)].sum())
    if observed < 0.9 * HOURS_A_YEAR:
        yield f"The record has only {duration(observed)} of visibility. Fog is seasonal: use a year or more."
    if (step := float(np.median(steps))) > LONGEST_GAP_H:
        yield f"Reports are {duration(step)} apart, which misses most fog. Use hourly reports."
    elif (coverage := coverage_pct(seen)) < 80:
        yield f"Only {coverage:.0f} % of the period has a visibility. The rest counts as neither up nor down."
    if (repeats := seen.dropped.get("repeating a time", 0)) >= len(seen.time) / 2:
        yield (
            f"{repeats:,} rows repeat a time, and only the last of each was kept. Check that the times of day "
            "are there, and that several stations are not mixed without a station column."
        )


def _precipitation(seen: Observations, hours: Array) -> Iterator[str]:
    total, yearly = seen.rain_mm_h + seen.snow_mm_h, yearly_precipitation_mm(seen)
    consequence = "Rain and snow count only through the visibility they leave."
    if yearly is None:
        yield f"The record has no hourly amounts of precipitation. {consequence}"
    elif yearly == 0:
        if hours.sum() > 30 * 24:
            yield f"Precipitation is zero throughout, so it was probably never recorded. {consequence}"
    elif hours.sum() > 60 * 24 and yearly > (WET_YEAR_MM if hours.sum() > 0.9 * HOURS_A_YEAR else WETTEST_YEAR_MM):
        places = "no place has" if yearly > WETTEST_YEAR_MM else "few places have"
        yield (
            f"Precipitation comes to {significant(yearly)} mm a year, which {places}. "
            "Check its unit, and that it is not a running total."
        )
    elif (heaviest := np.nanmax(total * np.minimum(hours, 1))) > HEAVIEST_HOUR_MM:
        yield f"One hour has {significant(heaviest)} mm of precipitation, more than was ever measured. Check that row."
    elif (share := hours[~np.isnan(total)].sum() / hours.sum()) < 0.5:
        yield f"Only {100 * share:.0f} % of the time has an amount of precipitation. The rest counts as dry."
