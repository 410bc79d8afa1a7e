"""When the sun crosses a fixed receiver's field of view, and for how long. Clouds and hills are ignored."""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache

import numpy as np

from ..geo import sun
from ..numerics import Array, runs

_YEAR_DAYS = 365.24
_STEPS = 7305
_LOWEST_DEG = -1.0
"""A receiver that looks lower sees the ground."""


@dataclass(frozen=True)
class Spell:
    """A run of days on which the sun enters the receiver. Days of the year count from 1, and may span New Year."""

    first_day: int
    middle_day: int
    last_day: int
    longest_minutes: float
    """On any one day."""
    solar_time_h: float
    """By a sundial at the place."""
    utc_h: float


@dataclass(frozen=True, eq=False)
class SunTransits:
    day: Array
    """Of the year, fractional: 1.5 is noon on 1 January."""
    daily_minutes: Array
    spells: tuple[Spell, ...]
    """Two, one around a solstice, or none."""

    @property
    def minutes(self) -> float:
        """In a year."""
        return float(self.daily_minutes.mean() * _YEAR_DAYS)

    @property
    def days(self) -> list[int]:
        return [spell.middle_day for spell in self.spells]


def month_and_day(day_of_year: int) -> tuple[int, int]:
    """In a common year."""
    when = date(2001, 1, 1) + timedelta(day_of_year - 1)
    return when.month, when.day


@cache
def _year() -> tuple[Array, Array, Array]:
    """The day, the sun's declination (rad) and the equation of time (h), by the Astronomical Almanac's short series."""
    after_noon = (np.arange(_STEPS) + 0.5) * _YEAR_DAYS / _STEPS
    anomaly, mean = np.radians(357.53 + 0.9856 * after_noon), np.radians(280.46 + 0.98565 * after_noon)
    longitude = mean + np.radians(1.915 * np.sin(anomaly) + 0.02 * np.sin(2 * anomaly))
    tilt = math.radians(sun.GREATEST_DECLINATION_DEG)
    ascension = np.arctan2(math.cos(tilt) * np.sin(longitude), np.cos(longitude))
    ahead_h = (np.degrees(mean - ascension) / 15 + 12) % 24 - 12
    return after_noon + 1.5, np.arcsin(math.sin(tilt) * np.sin(longitude)), ahead_h


def _unrefracted_deg(apparent_deg: float) -> float:
    """The true elevation of what is seen at an elevation (Bennett 1982)."""
    return apparent_deg - 1 / math.tan(math.radians(apparent_deg + 7.31 / (apparent_deg + 4.4))) / 60


def _solar_time_h(latitude_deg: float, azimuth_deg: float, elevation_deg: float) -> float:
    latitude, azimuth, elevation = map(math.radians, (latitude_deg, azimuth_deg, elevation_deg))
    meridian = math.cos(latitude) * math.sin(elevation) - math.sin(latitude) * math.cos(elevation) * math.cos(azimuth)
    return 12 + math.degrees(math.atan2(-math.cos(elevation) * math.sin(azimuth), meridian)) / 15


def sun_transits(
    latitude_deg: float, longitude_deg: float, azimuth_deg: float, elevation_deg: float, field_of_view_mrad: float
) -> SunTransits:
    """While any of the sun's disc is within the field of view, which is a full angle."""
    day, declination, ahead_h = _year()
    if elevation_deg < _LOWEST_DEG:
        return SunTransits(day, np.zeros(_STEPS), ())
    sight = latitude_deg, azimuth_deg, _unrefracted_deg(elevation_deg)
    aim, radius = math.radians(sun.declination_deg(*sight)), (sun.SUN_DIAMETER_MRAD + field_of_view_mrad) / 2000
    cosine = (math.cos(radius) - np.sin(declination) * math.sin(aim)) / (np.cos(declination) * math.cos(aim))
    minutes = 8 * np.degrees(np.arccos(np.clip(cosine, -1, 1)))
    quiet, solar_h, spells = int(minutes.argmin()), _solar_time_h(*sight), []
    for start, end in zip(*runs(np.roll(minutes, -quiet) > 0), strict=True):
        steps = (np.arange(start, end) + quiet) % _STEPS
        middle = steps[len(steps) // 2]
        utc_h = float(solar_h - ahead_h[middle] - longitude_deg / 15) % 24
        first_day, middle_day, last_day = ((int(day[step]) - 1) % 365 + 1 for step in (steps[0], middle, steps[-1]))
        spells.append(Spell(first_day, middle_day, last_day, float(minutes[steps].max()), solar_h, utc_h))
    return SunTransits(day, minutes, tuple(sorted(spells, key=lambda spell: spell.middle_day)))
