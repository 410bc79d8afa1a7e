"""One path of the scenario, by the physical model and by the ITU-R's."""

from dataclasses import dataclass

from ...climate.radio_fade import RadioFade
from ...climate.rain import RainClimate
from ...geo.path import Path
from ...numerics import Values, lazy
from ...stats.parametric import Distribution, Scored
from ..tables.polarisation import tilt_deg
from .scenario import RainScenario


@dataclass(frozen=True)
class RadioPath:
    """`dataclasses.replace` any of the last three with an array, and everything broadcasts."""

    scenario: RainScenario
    climate: RainClimate
    frequency_ghz: Values
    range_km: Values
    elevation_deg: Values

    @lazy
    def fade(self) -> RadioFade:
        path = Path(self.scenario.site.place, self.range_km, self.elevation_deg, self.slant)
        return self.scenario.rain.fade(self.climate, path, self.frequency_ghz, tilt_deg(self.scenario.link))

    @property
    def slant(self) -> bool:
        return self.scenario.link.slant

    @property
    def law(self) -> Distribution:
        """Of the rain alone, by the physical model."""
        return self.fade.rain_law

    def law_level_db(self, fade: Scored, level_db: Values) -> Values:
        """The level of `law` that is exceeded as often as this level of another fade (quantile mapping)."""
        return level_db if fade is self.law else self.law.level(fade.exceedance(level_db).clip(1e-100, 1 - 1e-12))
