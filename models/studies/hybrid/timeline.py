"""Both branches' attenuation sample by sample: a record, or a synthetic series."""

from dataclasses import dataclass

import numpy as np

from ...climate.weather_scores import weather_scores
from ...numerics import Array
from ...systems.hybrid.path_weather import PathWeather
from ...systems.hybrid.switching import Clock
from ...systems.joint_fades import BRANCHES
from .scenario import HybridScenario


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


def dynamic_per_s(s: HybridScenario, weather: PathWeather) -> float:
    """β of the radio's rain fade, which the optical one follows. Uniform rain changes as it does at a point."""
    climate = weather.climate
    assert climate.rain
    ground_km = 0.0 if climate.uniform_rain else float(climate.wet_lengths_km(weather.path)[1])
    return s.rain.dynamic_on(climate.rain, weather.radio_rain_law[1], ground_km)


def synthetic_timeline(s: HybridScenario, weather: PathWeather, count: int) -> Timeline:
    fades, step_s = weather.modelled, s.series.step_s
    rain, droplets = weather_scores(count, step_s, dynamic_per_s(s, weather), fades.correlation, s.series.seed)
    optical_db, radio_db = (fades.attenuation_db(branch, rain, droplets) for branch in BRANCHES)
    amount = weather.droplets.at_score(droplets)
    if not s.link.slant:
        with np.errstate(divide="ignore"):
            np.reciprocal(amount, out=amount)
    return Timeline(Clock.even(count, step_s), step_s, optical_db, radio_db, fades.rain["radio"].at_score(rain), amount)


def timeline_of(s: HybridScenario, weather: PathWeather) -> Timeline | None:
    if not (measured := weather.climate.measured):
        return synthetic_timeline(s, weather, s.series.count)
    seen = weather.seen
    if s.record and s.record.even:
        rows, clock, time = np.arange(len(seen.share)), Clock.even(s.record.sample_count, seen.step_s), None
        visibility_km = seen.visibility_km
    elif record := measured.weather:
        rows, clock, time = record.condition, Clock.uneven(3600 * record.hours, record.joins_next), record.time
        classes = weather.climate.classes
        visibility_km = classes.row_visibility_km(record) if classes else seen.visibility_km[rows]
    else:
        return None
    losses_db = weather.losses_db(visibility_km, rows)
    optical_db, radio_db = (np.asarray(sum(losses_db[branch].values())) for branch in BRANCHES)
    amount = seen.water_kg_m2 if s.link.slant else visibility_km
    return Timeline(clock, seen.step_s, optical_db, radio_db, losses_db["radio"]["rain"], amount, time)
