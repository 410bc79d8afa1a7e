"""How often an optical link is down: over the year, with its uncertainty, by month, and in a record."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...climate.records.weather_record import WeatherRecord
from ...climate.weather import Weather
from ...geo.path import Path
from ...numerics import Array, lazy
from ...propagation.optical_weather import OpticalWeather
from ...stacks import is_column, number
from .availability import JoinedLoss, Loss, measured_loss, optical_loss


class OutageFigures(NamedTuple):
    outages: int
    mean_h: float
    longest_h: float
    mean_worst_month_pct: float | None


@dataclass(frozen=True, eq=False)
class OpticalOutage:
    """A terrestrial link that is down whenever the weather takes more than it allows."""

    weather: Weather
    laws: OpticalWeather
    path: Path
    allowed_db_km: float

    @lazy
    def loss(self) -> Loss:
        return optical_loss(self.weather, self.laws, self.path)

    @lazy
    def probability(self) -> float:
        return number(self.loss.exceedance(self.allowed_db_km))

    @lazy
    def interval(self) -> tuple[float, float] | None:
        """The 80 % interval of the probability, for a site's fog or a record of four weeks or more."""
        return self.weather.outage_interval(self._in_other, self._down, self._in_added_rain)

    @lazy
    def monthly_pct(self) -> Array | None:
        """For a site's fog or measured weather."""
        return self.weather.monthly_outage_pct(self._in_other, self._down, self._in_added_rain)

    @lazy
    def in_record(self) -> "Outages | None":
        """Rain that is added from a climate has no dates, and is not among these."""
        return self._outages(self.allowed_db_km) if self._record else None

    @lazy
    def figures(self) -> OutageFigures | None:
        """Of the outages in a record. Allowances that lose as many reports lose the same ones, and share the work."""
        if not (self._record and is_column(self.allowed_db_km)):
            return self.in_record.figures() if self.in_record else None
        allowed = np.ravel(self.allowed_db_km)
        kept = np.searchsorted(np.sort(self._row_db_km), allowed, "right")
        _, first, position = np.unique(kept, return_index=True, return_inverse=True)
        found = (self._outages(one).figures() for one in allowed[first])
        columns = (None if seen[0] is None else np.array(seen)[position, None] for seen in zip(*found, strict=True))
        return OutageFigures._make(columns)

    @property
    def _record(self) -> WeatherRecord | None:
        return self.weather.measured.weather if self.weather.measured else None

    @lazy
    def _row_db_km(self) -> Array:
        assert self._record
        return measured_loss(self.weather, self.laws).in_rows(self._record)[1]

    def _outages(self, allowed_db_km: float) -> "Outages":
        assert self._record
        return Outages(self._record, np.flatnonzero(self._row_db_km > allowed_db_km))

    def _in_other(self, weather: Weather) -> float:
        return OpticalOutage(weather, self.laws, self.path, self.allowed_db_km).probability

    def _down(self) -> Array:
        return measured_loss(self.weather, self.laws).fraction_over(self.allowed_db_km)

    @property
    def _in_added_rain(self) -> float:
        return number(self.loss.second.exceedance(self.allowed_db_km)) if isinstance(self.loss, JoinedLoss) else 0.0


@dataclass(frozen=True, eq=False)
class Outages:
    """When a link is down in a record."""

    record: WeatherRecord
    down_rows: Array

    @lazy
    def durations_h(self) -> Array:
        """An outage is a run of down rows that no gap or missing report interrupts."""
        rows = self.down_rows
        if not len(rows):
            return np.empty(0)
        continues = (np.diff(rows) == 1) & self.record.joins_next[rows[:-1]]
        return np.asarray(np.add.reduceat(self.record.hours[rows], np.flatnonzero(np.append(True, ~continues))))

    def figures(self) -> OutageFigures:
        """The lengths are 0 if there is no outage."""
        hours = self.durations_h
        mean_h, longest_h = float(hours.sum()) / (len(hours) or 1), float(hours.max(initial=0))
        return OutageFigures(len(hours), mean_h, longest_h, self.mean_worst_month_pct)

    @lazy
    def by_month_and_hour_pct(self) -> Array:
        """Twelve rows of 24 hours; nan where nothing was observed."""
        record = self.record
        cell = record.month_number % 12 * 24 + record.hour_of_day
        down = np.bincount(cell[self.down_rows], record.hours[self.down_rows], 288)
        return share_pct(down, np.bincount(cell, record.hours, 288)).reshape(12, 24)

    @lazy
    def mean_worst_month_pct(self) -> float | None:
        """The outage in each year's worst month, averaged over the calendar years with all twelve (ITU-R P.581)."""
        observed = self.record.hours_by_year_and_month
        whole_years = (observed >= 14 * 24).all(axis=1)
        if not whole_years.any():
            return None
        outage = share_pct(self.record.by_year_and_month(self.down_rows), observed)
        return float(outage[whole_years].max(axis=1).mean())


def share_pct(part: Array, whole: Array) -> Array:
    """Percentages, nan where the whole is zero."""
    return np.asarray(np.minimum(100 * part / np.where(whole > 0, whole, np.nan), 100))
