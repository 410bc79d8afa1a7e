"""How often the weather takes more than an optical link can spare."""

from dataclasses import dataclass

import numpy as np

from ...climate.weather_record import WeatherRecord, WeatherStatistics
from ...numerics import Array, Values, lazy
from ...propagation.optical_weather import OpticalWeather
from ...stats.parametric import Distribution
from ...stats.roots import bracket_onset

CAUSES = ("fog", "rain", "snow")


class _Ranked:
    """Losses sorted once, so that the time above any level is a binary search."""

    def __init__(self, loss_db_km: Array, hours: Array, total_hours: float) -> None:
        order = np.argsort(loss_db_km)
        self.levels = loss_db_km[order]
        self.share_from_pct = np.append(np.cumsum(hours[order][::-1])[::-1], 0) * (100 / total_hours)

    def exceeded_pct(self, level_db_km: Values) -> Array:
        return np.asarray(np.minimum(self.share_from_pct[np.searchsorted(self.levels, level_db_km, "right")], 100))


@dataclass(frozen=True, eq=False)
class MeasuredLoss:
    """The loss over measured weather. It depends on neither range nor power."""

    statistics: WeatherStatistics
    weather: OpticalWeather

    @lazy
    def by_cause_db_km(self) -> Array:
        seen = self.statistics
        return self.weather.by_cause_db_km(seen.visibility_km, seen.rain_mm_h, seen.snow_mm_h)

    @lazy
    def loss_db_km(self) -> Array:
        """For each condition, taking a visibility at the ceiling to be just that."""
        return np.asarray(self.by_cause_db_km.sum(axis=0))

    @lazy
    def _all(self) -> _Ranked:
        return self._rank(self.loss_db_km)

    @lazy
    def _hopeful(self) -> _Ranked:
        return self._rank(np.where(self.statistics.censored, self.by_cause_db_km[1:].sum(axis=0), self.loss_db_km))

    @lazy
    def _by_main_cause(self) -> dict[str, _Ranked]:
        main = self.by_cause_db_km.argmax(axis=0)
        return {cause: self._rank(self.loss_db_km, main == index) for index, cause in enumerate(CAUSES)}

    def _rank(self, loss_db_km: Array, among: Array | slice = slice(None)) -> _Ranked:
        return _Ranked(loss_db_km[among], self.statistics.hours[among], self.statistics.total_hours)

    def exceeded_pct(self, level_db_km: Values) -> Array:
        return self._all.exceeded_pct(level_db_km)

    def least_exceeded_pct(self, level_db_km: Values) -> Array:
        """The same if the air is perfectly clear whenever the visibility is at the ceiling."""
        return self._hopeful.exceeded_pct(level_db_km)

    def exceeded_by_cause_pct(self, level_db_km: Values) -> dict[str, Array]:
        """Each moment is put down to the cause with the largest loss."""
        return {cause: ranked.exceeded_pct(level_db_km) for cause, ranked in self._by_main_cause.items()}

    def level_db_km(self, exceeded_pct: float) -> float:
        """The least loss seen that is exceeded for no more than this share of the time."""
        levels = self._all.levels
        return float(levels[np.argmax(self.exceeded_pct(levels) <= exceeded_pct + 1e-9)])

    def monthly_outage_pct(self, allowed_db_km: float) -> Array:
        """For the twelve calendar months, pooled over the years; nan for a month never observed."""
        down = self.statistics.monthly_hours[:, self.loss_db_km > allowed_db_km].sum(axis=1)
        return share_pct(down, self.statistics.observed_hours)


@dataclass(frozen=True, eq=False)
class ModelledLoss:
    """The loss from a visibility table, a rain distribution or both, which are taken never to coincide."""

    weather: OpticalWeather
    visibility_km: tuple[float, ...] = ()
    below_pct: tuple[float, ...] = ()
    rain: Distribution | None = None

    @lazy
    def _fog_curve(self) -> tuple[Array, Array]:
        """ln(loss) rising, and ln(visibility) with it: exact on a power law, and sharp at the laws' jumps."""
        jumps = np.outer([0.5, 1, 6, 50], [1 - 1e-12, 1, 1 + 1e-12]).ravel()
        visibility = np.unique(np.concatenate([np.geomspace(1e-3, 1e3, 1200), jumps, self.visibility_km]))
        loss = np.minimum.accumulate(self.weather.fog_db_km(visibility))
        return np.log(loss[::-1]), np.log(visibility[::-1])

    def _fog_pct(self, level_db_km: Array, beyond_table_pct: float) -> Array:
        if not self.visibility_km:
            return np.zeros_like(level_db_km)
        needed = np.interp(np.log(np.maximum(level_db_km, 1e-300)), *self._fog_curve, left=np.inf)
        table, below = np.log(self.visibility_km), np.log(self.below_pct)
        first_slope = (below[1] - below[0]) / (table[1] - table[0])
        share = np.interp(needed, table, below) + first_slope * np.minimum(needed - table[0], 0)
        return np.where(needed <= table[-1] + 1e-12, np.exp(share), beyond_table_pct)

    def _rain_pct(self, level_db_km: Array) -> Array:
        if self.rain is None:
            return np.zeros_like(level_db_km)
        k, alpha = self.weather.rain_law
        return 100 * self.rain.exceedance((np.maximum(level_db_km, 0) / k) ** (1 / alpha))

    def _total_pct(self, level_db_km: Values, beyond_table_pct: float) -> Array:
        level = np.asarray(level_db_km, dtype=float)
        total = self._fog_pct(level, beyond_table_pct) + self._rain_pct(level)
        return np.where(level > 0, np.minimum(total, 100), 100)

    def exceeded_pct(self, level_db_km: Values) -> Array:
        """The time that the table leaves out counts as exactly its highest visibility."""
        return self._total_pct(level_db_km, 100)

    def least_exceeded_pct(self, level_db_km: Values) -> Array:
        """The same if that time is perfectly clear."""
        return self._total_pct(level_db_km, self.below_pct[-1] if self.below_pct else 0)

    def exceeded_by_cause_pct(self, level_db_km: Values) -> dict[str, Array]:
        level = np.asarray(level_db_km, dtype=float)
        return {"fog": self._fog_pct(level, 100), "rain": self._rain_pct(level)}

    def level_db_km(self, exceeded_pct: float) -> float:
        """The least loss, from 0.001 to 10 000 dB/km, that is exceeded for no more than this share of the time."""
        return min(bracket_onset(lambda level: self.exceeded_pct(level) <= exceeded_pct, 1e-3, 1e4)[1], 1e4)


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
