"""Measured weather: a record in time order, and the time it spends in each condition."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...numerics import Array, lazy
from ...packing import Packed
from ...stats.resampling import week_numbers

ZERO_VISIBILITY_KM = 0.025
"""A report of zero means below 50 m."""
_WEEK = np.timedelta64(7, "D")
_FEW = 1000
"""Distinct values to make room for at first. pandas would make room for every row."""


@dataclass(frozen=True, eq=False)
class Conditions:
    """What a station or a record saw, and the share of the time that each condition held."""

    visibility_km: Array
    rain_mm_h: Array
    snow_mm_h: Array
    water_kg_m2: Array
    """Cloud water in a vertical column, for a slant path."""
    share: Array
    step_s: float
    total_h: float


@dataclass(frozen=True, eq=False)
class WeatherStatistics:
    """The distinct conditions seen at a place, and the hours spent in each by calendar month."""

    visibility_km: Array
    rain_mm_h: Array
    snow_mm_h: Array
    monthly_hours: Array
    """Twelve rows, a column a condition."""
    calendar_hours: Array
    """The hours that each of the twelve months held over the record's years, observed or not."""
    ceiling_km: float
    """Reports stop here: a visibility at the ceiling only says "at least that"."""
    step_h: float
    """The usual time between reports."""
    coverage_pct: float

    @lazy
    def hours(self) -> Array:
        return np.asarray(self.monthly_hours.sum(axis=0))

    @lazy
    def total_hours(self) -> float:
        return float(self.hours.sum())

    @lazy
    def conditions(self) -> Conditions:
        columns = self.visibility_km, self.rain_mm_h, self.snow_mm_h, np.zeros(len(self.hours))
        return Conditions(*columns, self.hours / self.total_hours, 3600 * self.step_h, self.total_hours)

    @lazy
    def censored(self) -> Array:
        return self.visibility_km >= 0.99 * self.ceiling_km

    @lazy
    def observed_hours(self) -> Array:
        """By calendar month."""
        return np.asarray(self.monthly_hours.sum(axis=1))

    @lazy
    def thin_months(self) -> Array:
        """Which of the twelve months were observed, but for under half of their time."""
        return np.asarray((self.observed_hours > 0) & (self.observed_hours < self.calendar_hours / 2))


@dataclass(frozen=True, eq=False)
class WeatherRecord:
    """The rows that have a visibility, in time order, each standing for the time until the next report."""

    _time: Packed
    _hours: Packed
    _condition: Packed
    joins_next: Array
    """False where a gap or a row without visibility follows, which ends an outage."""
    statistics: WeatherStatistics

    @classmethod
    def from_rows(
        cls, time: Array, visibility_km: Array, rain_mm_h: Array, snow_mm_h: Array, ceiling_km: float, max_gap_h: float
    ) -> "WeatherRecord":
        """Weight rows by time, since airports report more often in bad weather.

        Of rows with one time the last counts. Time beyond `max_gap_h` after a report is unobserved, as is the
        time of a row without visibility. It needs two distinct times and one visibility.
        """
        rows = last_of_each_time(time)
        time = time[rows]
        steps = np.diff(time) / np.timedelta64(1, "h")
        usual_step = float(np.median(steps))
        steps = np.append(steps, min(usual_step, max_gap_h))
        seen = ~np.isnan(visibility_km[rows])
        joins_next = ((steps <= max_gap_h) & np.append(seen[1:], False))[seen]
        period_h, calendar_hours = steps.sum(), _calendar_hours(time[0], time[-1])
        kept = slice(None) if seen.all() else seen
        time, hours = time[kept], np.minimum(steps, max_gap_h, out=steps)[kept]

        def columns(which: Array | slice) -> Iterator[Array]:
            visibility = visibility_km[rows][kept][which]
            visibility = np.where(visibility == 0, ZERO_VISIBILITY_KM, visibility)
            yield np.where(visibility >= 0.99 * ceiling_km, ceiling_km, visibility)
            del visibility
            yield from (np.nan_to_num(rate[rows][kept][which]) for rate in (rain_mm_h, snow_mm_h))

        condition, first_rows = _distinct(columns(slice(None)))
        count = len(first_rows)
        visibility, rain, snow = columns(first_rows)
        statistics = WeatherStatistics(
            visibility_km=visibility,
            rain_mm_h=rain,
            snow_mm_h=snow,
            monthly_hours=np.bincount(_months(time) % 12 * count + condition, hours, 12 * count).reshape(12, count),
            calendar_hours=calendar_hours,
            ceiling_km=ceiling_km,
            step_h=usual_step,
            coverage_pct=float(100 * hours.sum() / period_h),
        )
        return cls(Packed(time), Packed(hours), Packed(condition), joins_next, statistics)

    @property
    def time(self) -> Array:
        """`datetime64[s]`."""
        return self._time.unpacked()

    @property
    def hours(self) -> Array:
        return self._hours.unpacked()

    @property
    def condition(self) -> Array:
        """Each row's index into the statistics."""
        return self._condition.unpacked()

    @property
    def nbytes(self) -> int:
        """With the sums that every result needs, which are made now if they were not."""
        packed = self._time, self._hours, self._condition, self._month_number, *self._by_week
        return sum(part.nbytes for part in packed) + self.joins_next.nbytes + self.statistics.monthly_hours.nbytes

    @property
    def month_number(self) -> Array:
        """Months since January of the first year."""
        return self._month_number.unpacked()

    @property
    def hour_of_day(self) -> Array:
        return self._hour_of_day.unpacked()

    @property
    def by_week(self) -> tuple[Array, ...]:
        """The rows of one week and one condition taken as one: a time in the week, the condition, and the hours."""
        return tuple(column.unpacked() for column in self._by_week)

    @lazy
    def _month_number(self) -> Packed:
        months = _months(self.time)
        return Packed(months - months[0] // 12 * 12)

    @lazy
    def _hour_of_day(self) -> Packed:
        return Packed(self.time.astype("datetime64[h]").view(np.int64) % 24)

    @lazy
    def _by_week(self) -> tuple[Packed, ...]:
        start, count = self.time[0], len(self.statistics.hours)
        group, cells = pd.factorize(week_numbers(self.time) * count + self.condition, size_hint=_FEW)
        return tuple(map(Packed, (start + cells // count * _WEEK, cells % count, np.bincount(group, self.hours))))

    @lazy
    def hours_by_year_and_month(self) -> Array:
        return self.by_year_and_month(slice(None))

    def by_year_and_month(self, rows: Array | slice) -> Array:
        """The hours of these rows, a row a calendar year and a column a month."""
        month = self.month_number
        return np.bincount(month[rows], self.hours[rows], 12 * (int(month[-1]) // 12 + 1)).reshape(-1, 12)


def last_of_each_time(time: Array) -> Array | slice:
    """The rows in time order; of rows with the same time, the last given. A slice, which copies nothing, if all."""
    if (time[1:] > time[:-1]).all():
        return slice(None)
    order = np.argsort(time, kind="stable")
    return np.asarray(order[np.append(time[order][1:] != time[order][:-1], True)])


def _distinct(columns: Iterator[Array]) -> tuple[Array, Array]:
    """Number the distinct rows; return each row's number and one row for each number."""
    number: Array = pd.factorize(next(columns), size_hint=_FEW)[0]
    for column in columns:
        codes, values = pd.factorize(column, size_hint=_FEW)
        codes += number * len(values)
        number = pd.factorize(codes, size_hint=_FEW)[0]
    one_row = np.empty(number.max() + 1, dtype=np.int64)
    one_row[number] = np.arange(len(number))
    return number, one_row


def _months(time: Array) -> Array:
    """Months since 1970, of times in order. Counting each month's rows is far quicker than converting each time."""
    months = np.arange(time[0].astype("datetime64[M]"), time[-1].astype("datetime64[M]") + np.timedelta64(2, "M"))
    return np.repeat(months[:-1].astype(np.int64), np.diff(np.searchsorted(time, months.astype(time.dtype))))


def _calendar_hours(first: np.datetime64, last: np.datetime64) -> Array:
    months = np.arange(first.astype("datetime64[M]"), last.astype("datetime64[M]") + np.timedelta64(2, "M"))
    hours = np.diff(months.astype("datetime64[h]")).astype(float)
    return np.bincount(months[:-1].astype(np.int64) % 12, hours, 12)
