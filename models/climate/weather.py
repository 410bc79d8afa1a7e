"""The one weather resolver: of all the weather that is offered for a path, which is used, and what it holds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Protocol, Self, TypeVar

import numpy as np

from ..geo.path import Path
from ..numerics import Array, Values, lazy
from ..stacks import number
from ..stats.intermittent import NEVER, Intermittent, RainFade
from ..stats.parametric import NO_RAIN, PowerLaw, Scored
from ..stats.resampling import weekly_interval
from .rain import RainClimate
from .records.rain_record import one_minute_rate_mm_h
from .records.visibility_steps import Rounding, VisibilityClasses, spread
from .records.weather_record import Conditions, WeatherRecord, WeatherStatistics
from .visibility import Fog, VisibilityTable
from .world.fog import SiteFog

Seen = TypeVar("Seen", Conditions, WeatherStatistics)

APART = -1.0
"""In place of a correlation: fog and rain never coincide, so their probabilities add."""


class Observations(Protocol):
    """Weather that was measured. It holds both the visibility and the rain."""

    @property
    def warnings(self) -> Sequence[str]: ...
    @property
    def conditions(self) -> Conditions: ...
    @property
    def dated(self) -> bool:
        """False of bare samples, which have nothing but conditions."""

    @property
    def statistics(self) -> WeatherStatistics: ...
    @property
    def weather(self) -> WeatherRecord | None:
        """The reports in time order, where they are known."""


@dataclass(frozen=True, eq=False)
class Weather:
    """The first of record, station, table, site and law is used. The last three give fog, beside the rain climate."""

    record: Observations | None = None
    station: Observations | None = None
    table: VisibilityTable | None = None
    law: Intermittent | None = None
    """Of the inverse visibility in km⁻¹."""
    find_rain: Callable[[], RainClimate] | None = None
    """Called only if the rain climate is needed, since it may load the maps."""
    cloud: Intermittent = NEVER
    """Liquid water in a vertical column in kg/m², for a slant path."""
    uniform_rain: bool = False
    """Whether the point rate holds all along the path, and not only on average as in a rain field."""
    dry_spells: bool = False
    correlation: float = 0.0
    """Between the normal scores of the rain and of the fog or cloud, or `APART`."""
    site: SiteFog | None = None
    rounding: Rounding | None = None
    """How measured visibilities were rounded, to spread each over its class. None takes them as reported."""
    measured_rain: str = "recorded"
    """Or "hourly", to convert it to one-minute rates; or "site", to put the rain climate in its place."""

    @property
    def measured(self) -> Observations | None:
        return self.record or self.station

    @property
    def fog(self) -> Fog:
        """Its distribution, where it was not measured."""
        if self.measured:
            return NEVER
        return self.table or (self.site.year.table if self.site else self.law) or NEVER

    @property
    def site_fog(self) -> SiteFog | None:
        """The stations around the place, if they are what is used."""
        return None if self.measured or self.table else self.site

    @property
    def adds_rain(self) -> bool:
        """Whether measured fog is joined to the rain climate. The two never coincide, so their outages add."""
        return bool(self.measured) and self.measured_rain == "site"

    @lazy
    def statistics(self) -> WeatherStatistics:
        """Of the measured weather, with the rain that is used."""
        assert self.measured
        return _statistics(self.measured.statistics, self.measured_rain)

    @lazy
    def conditions(self) -> Conditions:
        """Likewise. Evenly spaced samples have these, but no statistics."""
        assert self.measured
        return _with_rain(self.measured.conditions, self.measured_rain)

    @property
    def classes(self) -> VisibilityClasses | None:
        return _classes(self.statistics, self.rounding) if self.measured and self.rounding else None

    @lazy
    def bounds(self) -> tuple[Self, ...]:
        """For a site's fog, the clearer and the foggier end of its 80 % interval; otherwise empty."""
        site = self.site_fog
        return tuple(replace(self, table=fog.table) for fog in (site.low, site.high)) if site else ()

    @lazy
    def months(self) -> tuple[Self, ...]:
        """For a site's fog, each month's fog with the year's rain, from January; otherwise empty."""
        return tuple(replace(self, table=fog.table) for fog in self.site_fog.months) if self.site_fog else ()

    def outage_interval(
        self, outage_in: Callable[[Self], float], down: Callable[[], Array], added: float = 0.0
    ) -> tuple[float, float] | None:
        """The 80 % interval of an outage probability; None where the weather says nothing of its own error.

        For a site it is the outage in its `bounds`. For a record, whole weeks are resampled: `down` gives the fraction
        of each condition's hours that is lost, and `added` is the outage in a rain climate that is joined to it.
        """
        if self.bounds:
            return outage_in(self.bounds[0]), outage_in(self.bounds[1])
        if not (self.measured and self.measured.dated and (record := self.measured.weather)):
            return None
        time, condition, hours = record.by_week
        if not (shares := weekly_interval(time, hours * down()[..., condition], hours)):
            return None
        return number(np.minimum(shares[0] + added, 1)), number(np.minimum(shares[1] + added, 1))

    def monthly_outage_pct(
        self, outage_in: Callable[[Self], float], down: Callable[[], Array], added: float = 0.0
    ) -> Array | None:
        """For the twelve calendar months, on the last axis, from the same arguments; nan for one never observed."""
        if self.months:
            return np.hstack([100 * outage_in(month) for month in self.months])
        if not (self.measured and self.measured.dated):
            return None
        observed = np.where(self.statistics.observed_hours > 0, self.statistics.observed_hours, np.nan)
        return np.asarray(100 * np.minimum(down() @ self.statistics.monthly_hours.T / observed + added, 1))

    @property
    def warnings(self) -> Sequence[str]:
        """What the source of the fog says of itself."""
        source = self.measured or self.site_fog
        return source.warnings if source else ()

    @property
    def guessed(self) -> bool:
        """Whether the fog is a site's with no station near, so that no verdict may be green."""
        return bool(self.site_fog and self.site_fog.nothing_near)

    @lazy
    def rain(self) -> RainClimate | None:
        return self.find_rain() if self.find_rain else None

    @property
    def sources(self) -> list[str]:
        """What is used, by name; empty if nothing is offered."""
        if self.measured:
            return ["record" if self.record else "station"] + ["rain maps"] * self.adds_rain
        used = {
            "visibility table": self.table,
            "nearby stations": self.site_fog,
            "fog law": self.fog.occurs if isinstance(self.fog, Intermittent) else None,
            "cloud law": self.cloud.occurs,
        }
        return [name for name, given in used.items() if given] + ([self.rain.source] if self.rain else [])

    def wet_lengths_km(self, path: Path) -> tuple[Values, Values]:
        """The length of the path that rain can fall on, and its projection on the ground."""
        if not path.slant:
            return path.length_km, path.length_km
        return self.rain.slant_lengths_km(path.elevation_deg, path.place.altitude_m) if self.rain else (0.0, 0.0)

    def rain_fade(self, path: Path, k: float, alpha: float) -> RainFade:
        """What the rain climate takes from a path that loses k·R^α dB/km."""
        if self.rain is None:
            return RainFade(NO_RAIN, 1)
        wet_km, ground_km = self.wet_lengths_km(path)
        law: Scored = PowerLaw(self.rain.distribution, k * wet_km, alpha)
        if not self.uniform_rain:
            law = self.rain.attenuation(k, alpha, wet_km, ground_km)
        wet_pct = self.rain.probability_pct if self.dry_spells else None
        return RainFade(law, 1 if wet_pct is None else max(wet_pct, 1e-6) / 100)


def _with_rain(seen: Seen, measured_rain: str) -> Seen:
    if measured_rain == "recorded":
        return seen
    rain = one_minute_rate_mm_h(seen.rain_mm_h) if measured_rain == "hourly" else np.zeros_like(seen.rain_mm_h)
    return replace(seen, rain_mm_h=rain)


@lru_cache(maxsize=8)
def _statistics(seen: WeatherStatistics, measured_rain: str) -> WeatherStatistics:
    return _with_rain(seen, measured_rain)


_classes = lru_cache(maxsize=8)(spread)
