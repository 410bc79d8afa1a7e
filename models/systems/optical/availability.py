"""The distribution of an optical link's weather loss in dB/km."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ...climate.records.visibility_steps import VisibilityClasses
from ...climate.records.weather_record import WeatherRecord, WeatherStatistics
from ...climate.visibility import Fog, VisibilityTable, by_score
from ...climate.weather import APART, Weather
from ...geo.path import Path
from ...numerics import Array, Values, lazy
from ...propagation.optical_weather import OpticalWeather
from ...stats.exceedance import Empirical, Exceedance
from ...stats.intermittent import RainFade
from ...stats.parametric import NO_RAIN
from ...stats.roots import least_level
from ..joint_fades import ModelledFades
from ..spread_loss import SpreadLoss

CAUSES = ("fog", "rain", "snow")
_SEARCHED_DB_KM = (1e-3, 1e4)


@dataclass(frozen=True, eq=False)
class MeasuredLoss(Exceedance):
    """The loss over measured weather. It depends on neither range nor power."""

    statistics: WeatherStatistics
    laws: OpticalWeather
    classes: VisibilityClasses | None = None
    """To spread each reported visibility over its class."""

    @lazy
    def by_cause_db_km(self) -> Array:
        seen = self.statistics
        return self.laws.by_cause_db_km(seen.visibility_km, seen.rain_mm_h, seen.snow_mm_h)

    @lazy
    def loss_db_km(self) -> Array:
        """For each condition at its reported visibility, taking one at the ceiling to be just that."""
        return np.asarray(self.by_cause_db_km.sum(axis=0))

    @lazy
    def _total(self) -> Empirical | SpreadLoss:
        seen = self.statistics
        if self.classes is None:
            return Empirical(self.loss_db_km, seen.conditions.share)
        losses = self.laws.by_cause_db_km(self.classes.nodes_km, seen.rain_mm_h[:, None], seen.snow_mm_h[:, None])
        return SpreadLoss(self.classes, losses.sum(axis=0))

    def exceedance(self, level: Values) -> Array:
        return self._total.exceedance(level)

    def level(self, probability: Values) -> Array:
        return self._total.level(probability)

    def fraction_over(self, level: float) -> Array:
        """Of each condition's hours."""
        return self._total.fraction_over(level) if isinstance(self._total, SpreadLoss) else self.loss_db_km > level

    def in_rows(self, record: WeatherRecord) -> tuple[Array, Array]:
        """The visibility and the loss in each row of the record that the statistics are of."""
        seen, rows = self.statistics, record.condition
        if self.classes is None:
            return seen.visibility_km[rows], self.loss_db_km[rows]
        visibility = self.classes.row_visibility_km(record)
        return visibility, self.laws.by_cause_db_km(visibility, seen.rain_mm_h[rows], seen.snow_mm_h[rows]).sum(axis=0)

    @lazy
    def lower_bound(self) -> Exceedance:
        """The same if the air is perfectly clear whenever the visibility is at the ceiling."""
        total, censored, wet = self._total, self.statistics.censored, self.by_cause_db_km[1:].sum(axis=0)
        if isinstance(total, SpreadLoss):
            return replace(total, at_nodes=np.where(censored[:, None], wet[:, None], total.at_nodes))
        return replace(total, values=np.where(censored, wet, self.loss_db_km))

    @lazy
    def by_cause(self) -> dict[str, Exceedance]:
        """Each condition is put down to the cause with the largest loss at its reported visibility."""
        main, share = self.by_cause_db_km.argmax(axis=0), self.statistics.conditions.share
        if isinstance(self._total, SpreadLoss):
            return {cause: replace(self._total, counted=1.0 * (main == i)) for i, cause in enumerate(CAUSES)}
        return {cause: Empirical(self.loss_db_km[main == i], share[main == i]) for i, cause in enumerate(CAUSES)}


@dataclass(frozen=True, eq=False)
class _Either(Exceedance):
    """Two losses that never coincide."""

    first: Exceedance
    second: Exceedance

    def exceedance(self, level: Values) -> Array:
        return np.asarray(np.minimum(self.first.exceedance(level) + self.second.exceedance(level), 1))

    def level(self, probability: Values) -> Array:
        return least_level(self.exceedance, probability, *_SEARCHED_DB_KM)


@dataclass(frozen=True, eq=False)
class JoinedLoss(_Either):
    """Measured fog, and the rain of the place's climate."""

    first: MeasuredLoss

    @property
    def lower_bound(self) -> Exceedance:
        return _Either(self.first.lower_bound, self.second)

    @property
    def by_cause(self) -> dict[str, Exceedance]:
        return self.first.by_cause | {"rain": self.second}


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
        return least_level(self.exceedance, probability, *_SEARCHED_DB_KM)

    @lazy
    def lower_bound(self) -> Exceedance:
        """The same if the time that a visibility table leaves out is perfectly clear."""
        return replace(self, fog=replace(self.fog, clear_above=True)) if isinstance(self.fog, VisibilityTable) else self

    @lazy
    def by_cause(self) -> dict[str, Exceedance]:
        return {"fog": ModelledLoss(self.laws, self.fog, RainFade(NO_RAIN, 1)), "rain": self.rain}


Loss = MeasuredLoss | JoinedLoss | ModelledLoss
_measured_loss = lru_cache(maxsize=8)(MeasuredLoss)


def measured_loss(weather: Weather, laws: OpticalWeather) -> MeasuredLoss:
    return _measured_loss(weather.statistics, laws, weather.classes)


def optical_loss(weather: Weather, laws: OpticalWeather, path: Path) -> Loss:
    """The mean loss in dB/km along a terrestrial path. Only in a rain field does it depend on the path's length."""
    if weather.measured and not weather.adds_rain:
        return measured_loss(weather, laws)
    k, alpha = laws.rain_law
    path = replace(path, length_km=1.0) if weather.uniform_rain else path
    rain = weather.rain_fade(path, k / float(path.length_km), alpha)
    if weather.measured:
        return JoinedLoss(measured_loss(weather, laws), rain)
    return ModelledLoss(laws, weather.fog, rain, weather.correlation)
