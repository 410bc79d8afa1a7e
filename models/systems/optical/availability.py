"""The distribution of an optical link's weather loss in dB/km, and its outages in a record."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ...climate.visibility import Fog, VisibilityTable, by_score
from ...climate.weather import APART, Weather
from ...climate.weather_record import WeatherRecord, WeatherStatistics
from ...geo.path import Path
from ...numerics import Array, Values, lazy
from ...propagation.optical_weather import OpticalWeather
from ...stats.exceedance import Empirical, Exceedance
from ...stats.intermittent import RainFade
from ...stats.parametric import NO_RAIN
from ...stats.roots import bracket_onset
from ..joint_fades import ModelledFades

CAUSES = ("fog", "rain", "snow")


@dataclass(frozen=True, eq=False)
class MeasuredLoss(Exceedance):
    """The loss over measured weather. It depends on neither range nor power."""

    statistics: WeatherStatistics
    laws: OpticalWeather

    @lazy
    def by_cause_db_km(self) -> Array:
        seen = self.statistics
        return self.laws.by_cause_db_km(seen.visibility_km, seen.rain_mm_h, seen.snow_mm_h)

    @lazy
    def loss_db_km(self) -> Array:
        """For each condition, taking a visibility at the ceiling to be just that."""
        return np.asarray(self.by_cause_db_km.sum(axis=0))

    @lazy
    def _total(self) -> Empirical:
        return Empirical(self.loss_db_km, self.statistics.conditions.share)

    def exceedance(self, level: Values) -> Array:
        return self._total.exceedance(level)

    def level(self, probability: Values) -> Array:
        return self._total.level(probability)

    @lazy
    def lower_bound(self) -> Exceedance:
        """The same if the air is perfectly clear whenever the visibility is at the ceiling."""
        loss = np.where(self.statistics.censored, self.by_cause_db_km[1:].sum(axis=0), self.loss_db_km)
        return replace(self._total, values=loss)

    @lazy
    def by_cause(self) -> dict[str, Exceedance]:
        """Each condition is put down to the cause with the largest loss."""
        main, share = self.by_cause_db_km.argmax(axis=0), self.statistics.conditions.share
        return {cause: Empirical(self.loss_db_km[main == i], share[main == i]) for i, cause in enumerate(CAUSES)}

    def monthly_outage_pct(self, allowed_db_km: float) -> Array:
        """For the twelve calendar months, pooled over the years; nan for a month never observed."""
        down = self.statistics.monthly_hours[:, self.loss_db_km > allowed_db_km].sum(axis=1)
        return share_pct(down, self.statistics.observed_hours)


@lru_cache(maxsize=64)
def _fog_curve(laws: OpticalWeather, rows_km: tuple[float, ...]) -> tuple[Array, Array]:
    """ln(loss) rising, and ln(visibility) with it: exact on a power law, and sharp at the laws' jumps."""
    jumps = np.outer([0.5, 1, 6, 50], [1 - 1e-12, 1, 1 + 1e-12]).ravel()
    visibility = np.unique(np.concatenate([np.geomspace(1e-3, 1e3, 1200), jumps, rows_km]))
    return np.log(np.minimum.accumulate(laws.fog_db_km(visibility))[::-1]), np.log(visibility[::-1])


@dataclass(frozen=True, eq=False)
class ModelledLoss(Exceedance):
    """The loss from a distribution of fog, one of rain in dB/km, or both."""

    laws: OpticalWeather
    fog: Fog
    rain: RainFade
    correlation: float = APART

    @lazy
    def _joint(self) -> Exceedance:
        fog = by_score(self.fog)
        loss = fog.with_values(self.laws.fog_db_km(1 / fog.values))
        return ModelledFades({"optical": self.rain}, {"optical": loss}, self.correlation, "fog").of("optical")

    def _in_fog(self, level: Values) -> Array:
        rows_km = tuple(self.fog.visibility_km) if isinstance(self.fog, VisibilityTable) else ()
        needed = np.interp(np.log(np.maximum(level, 1e-300)), *_fog_curve(self.laws, rows_km), left=np.inf)
        return self.fog.exceedance(np.exp(-needed))

    def exceedance(self, level: Values) -> Array:
        if self.correlation != APART:
            return self._joint.exceedance(level)
        return np.where(level > 0, np.minimum(self._in_fog(level) + self.rain.exceedance(level), 1), 1)

    def level(self, probability: Values) -> Array:
        """Searched from 0.001 to 10 000 dB/km."""

        def search(wanted: float) -> float:
            return min(bracket_onset(lambda level: self.exceedance(level) <= wanted, 1e-3, 1e4)[1], 1e4)

        return np.reshape([search(wanted) for wanted in np.ravel(probability)], np.shape(probability))

    @lazy
    def lower_bound(self) -> Exceedance:
        """The same if the time that a visibility table leaves out is perfectly clear."""
        return replace(self, fog=replace(self.fog, clear_above=True)) if isinstance(self.fog, VisibilityTable) else self

    @lazy
    def by_cause(self) -> dict[str, Exceedance]:
        return {"fog": ModelledLoss(self.laws, self.fog, RainFade(NO_RAIN, 1)), "rain": self.rain}


_measured_loss = lru_cache(maxsize=8)(MeasuredLoss)


def optical_loss(weather: Weather, laws: OpticalWeather, path: Path) -> MeasuredLoss | ModelledLoss:
    """The mean loss in dB/km along a terrestrial path. Only in a rain field does it depend on the path's length."""
    if weather.measured:
        return _measured_loss(weather.measured.statistics, laws)
    k, alpha = laws.rain_law
    return ModelledLoss(
        laws, weather.fog, weather.rain_fade(path, k / float(path.length_km), alpha), weather.correlation
    )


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
