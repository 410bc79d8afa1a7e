"""One path in one climate, by the physical model and by the ITU-R's."""

from dataclasses import dataclass

import numpy as np

from ...climate.rain import RainClimate
from ...climate.weather import Weather
from ...geo.path import Path
from ...numerics import Array, Values, lazy
from ...propagation.rain.itu import ItuFade
from ...stats.parametric import Distribution
from .scenario import RainScenario


@dataclass(frozen=True)
class RadioPath:
    """`dataclasses.replace` any of the last three with an array, and everything broadcasts."""

    scenario: RainScenario
    climate: RainClimate
    frequency_ghz: Values
    range_km: Values
    elevation_deg: Values

    @property
    def slant(self) -> bool:
        return self.scenario.link.slant

    @property
    def standard(self) -> str:
        return "ITU-R P.618-13" if self.slant else "ITU-R P.530-17"

    @property
    def weather(self) -> Weather:
        return Weather(find_rain=lambda: self.climate)

    @lazy
    def coefficients(self) -> tuple[Values, Values]:
        return self.scenario.rain.coefficients(self.frequency_ghz, self.scenario.link.polarisation, self.elevation_deg)

    @lazy
    def lengths_km(self) -> tuple[Values, Values]:
        """In rain, and on the ground below."""
        path = Path(self.scenario.site.place, self.range_km, self.elevation_deg, self.slant)
        return self.weather.wet_lengths_km(path)

    @lazy
    def law(self) -> Distribution:
        return self.climate.attenuation(*self.coefficients, *self.lengths_km)

    def model_db(self, exceedance_pct: Values) -> Array:
        return self.law.level(exceedance_pct / 100)

    def itu_db(self, exceedance_pct: Values) -> Array:
        """nan outside the percentages that the recommendation covers, where its curve means nothing."""
        covered = np.isclose(np.clip(exceedance_pct, *self.itu.valid_pct), exceedance_pct, atol=0)
        return np.where(covered, self.itu.level(exceedance_pct / 100), np.nan)

    @lazy
    def itu(self) -> ItuFade:
        site, rain = self.scenario.site, (self.frequency_ghz, self.climate.rate_001_mm_h, *self.coefficients)
        depth_km = self.climate.height_km - site.altitude_m / 1000
        path = (self.elevation_deg, *rain, depth_km, site.latitude_deg) if self.slant else (self.range_km, *rain)
        return ItuFade(self.slant, path)
