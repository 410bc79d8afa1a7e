"""Both branches' attenuation sample by sample: a record, or a synthetic series."""

from dataclasses import dataclass

import numpy as np

from ...climate.weather_scores import weather_scores
from ...numerics import Array
from ...systems.hybrid.shared_fades import BRANCHES
from ...systems.hybrid.switching import Clock
from .weather import PathWeather


@dataclass(frozen=True, eq=False)
class Timeline:
    clock: Clock
    step_s: float
    """The usual time between samples."""
    optical_db: Array
    radio_db: Array
    radio_rain_db: Array
    droplets: Array
    """Cloud water in kg/m² on a slant path; otherwise visibility in km, infinite when there is no fog."""
    time: Array | None = None
    """When each sample starts, for a record that has dates."""


def synthetic_timeline(weather: PathWeather, count: int) -> Timeline:
    s, fades = weather.scenario, weather.modelled
    step_s = s.series.step_s
    rain, droplets = weather_scores(count, step_s, s.rain.dynamic_per_s, fades.correlation, s.series.seed)
    optical_db, radio_db = (fades.attenuation_db(branch, rain, droplets) for branch in BRANCHES)
    amount = weather.droplets.at(droplets, absent=0 if s.link.slant else np.inf)
    return Timeline(Clock.even(count, step_s), step_s, optical_db, radio_db, fades.rain["radio"].at(rain), amount)


def timeline_of(weather: PathWeather) -> Timeline | None:
    s = weather.scenario
    if not s.measured:
        return synthetic_timeline(weather, s.series.count)
    fades = weather.measured
    columns = (*fades.total_db.values(), fades.losses_db["radio"]["rain"], weather.seen.droplets)
    if s.record and s.record.even:
        return Timeline(Clock.even(s.record.sample_count, weather.seen.step_s), weather.seen.step_s, *columns)
    if (record := s.measured.weather) is None:
        return None
    optical_db, radio_db, rain_db, droplets = (column[record.condition] for column in columns)
    clock = Clock.uneven(3600 * record.hours, record.joins_next)
    return Timeline(clock, weather.seen.step_s, optical_db, radio_db, rain_db, droplets, record.time)
