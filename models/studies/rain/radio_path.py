"""One path in one climate, by the physical model and by the ITU-R's."""

from dataclasses import dataclass

import numpy as np

from ...climate.rain import RainClimate
from ...numerics import Array, Values, lazy
from ...propagation.rain import itu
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
    def itu_valid_pct(self) -> tuple[float, float]:
        return itu.P618_VALID_PCT if self.slant else itu.P530_VALID_PCT

    @lazy
    def coefficients(self) -> tuple[Values, Values]:
        return self.scenario.rain.coefficients(self.frequency_ghz, self.scenario.link.polarisation, self.elevation_deg)

    @lazy
    def lengths_km(self) -> tuple[Values, Values]:
        """In rain, and on the ground below."""
        if self.slant:
            return self.climate.slant_lengths_km(self.elevation_deg, self.scenario.site.altitude_m)
        return self.range_km, self.range_km

    @lazy
    def law(self) -> Distribution:
        return self.climate.attenuation(*self.coefficients, *self.lengths_km)

    def model_db(self, exceedance_pct: Values) -> Array:
        return self.law.level(exceedance_pct / 100)

    def itu_db(self, exceedance_pct: Values) -> Array:
        """nan outside the percentages that the recommendation covers, where its curve means nothing."""
        curve = itu.p618_attenuation_db if self.slant else itu.p530_attenuation_db
        low, high = self.itu_valid_pct
        held = np.clip(exceedance_pct, low, high)
        return np.where(np.isclose(held, exceedance_pct, atol=0), curve(held, *self._itu_arguments), np.nan)

    def itu_exceedance_pct(self, attenuation_db: float) -> float | None:
        if self.slant:
            return itu.p618_exceedance_pct(attenuation_db, *map(float, self._itu_arguments))
        percent = float(itu.p530_exceedance_pct(attenuation_db, *self._itu_arguments))
        return percent if itu.P530_VALID_PCT[0] <= percent <= itu.P530_VALID_PCT[1] and attenuation_db > 0 else None

    @property
    def _itu_arguments(self) -> tuple[Values, ...]:
        site, rain = self.scenario.site, (self.frequency_ghz, self.climate.rate_001_mm_h, *self.coefficients)
        if self.slant:
            return self.elevation_deg, *rain, self.climate.height_km - site.altitude_m / 1000, site.latitude_deg
        return self.range_km, *rain
