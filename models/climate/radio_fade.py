"""What rain takes from one radio path: by the physical model or by the ITU-R's, with the water on the antennas."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from ..geo.path import Path
from ..numerics import Array, Values, lazy
from ..propagation.rain.itu import ExtendedItuFade, ItuFade
from ..stats.intermittent import LOWEST_SCORE
from ..stats.parametric import Distribution, Scored
from .rain import RainClimate

_WET_MM_H = 0.1
"""Where the probability of rain is not known, antennas are wet above this rate."""


@dataclass(frozen=True, eq=False)
class WithWetAntennas(Scored):
    """A path's rain fade, plus a constant loss for as long as it rains."""

    rain: Scored
    loss_db: float
    probability: float

    def at_score(self, score: Values) -> Array:
        return np.asarray(self.rain.at_score(score) + self.loss_db * (score > -ndtri(self.probability)))

    def score(self, level: Values) -> Array:
        wet = np.maximum(self.rain.score(level - self.loss_db), max(-ndtri(self.probability), LOWEST_SCORE))
        return np.asarray(np.minimum(self.rain.score(level), wet))


def with_wet_antennas(rain: Scored, loss_db: float, climate: RainClimate) -> Scored:
    """The same law if there is no such loss, or no rain."""
    if loss_db == 0 or climate.dry:
        return rain
    known_pct = climate.probability_pct
    probability = float(climate.distribution.exceedance(_WET_MM_H)) if known_pct is None else known_pct / 100
    return WithWetAntennas(rain, loss_db, probability)


@dataclass(frozen=True, eq=False)
class RadioFade:
    """The path's length or elevation, and the frequency with its k and α, may be arrays: the levels broadcast."""

    climate: RainClimate
    path: Path
    frequency_ghz: Values
    k: Values
    alpha: Values
    method: str = "model"
    """Which of "model" and "itu" is `chosen`."""
    wet_antenna_db: float = 0.0
    """Both ends together, on a terrestrial path."""
    own_model: Scored | None = None
    """In place of `rain_law`, for a study that has dry spells or uniform rain."""

    @property
    def standard(self) -> str:
        return "ITU-R P.618-13" if self.path.slant else "ITU-R P.530-17"

    @lazy
    def lengths_km(self) -> tuple[Values, Values]:
        """In rain, and on the ground below."""
        if self.path.slant:
            return self.climate.slant_lengths_km(self.path.elevation_deg, self.path.place.altitude_m)
        return self.path.length_km, self.path.length_km

    @lazy
    def rain_law(self) -> Distribution:
        """The physical model of the rain alone (Lin 1975)."""
        return self.climate.attenuation(self.k, self.alpha, *self.lengths_km)

    @lazy
    def itu_curve(self) -> ItuFade:
        """The recommendation's own curve: the rain alone, over the percentages that it covers."""
        path, rain = self.path, (self.frequency_ghz, self.climate.rate_001_mm_h, self.k, self.alpha)
        if not path.slant:
            return ItuFade(False, (path.length_km, *rain))
        depth_km = self.climate.height_km - path.place.altitude_m / 1000
        return ItuFade(True, (path.elevation_deg, *rain, depth_km, path.place.latitude_deg))

    @lazy
    def model(self) -> Scored:
        return self._wetted(self.own_model or self.rain_law)

    @lazy
    def itu(self) -> Scored:
        """Extended beyond the percentages that the recommendation covers."""
        return self._wetted(ExtendedItuFade(self.itu_curve))

    @property
    def chosen(self) -> Scored:
        return self.by(self.method)

    def by(self, method: str) -> Scored:
        return self.itu if method == "itu" else self.model

    def covers(self, exceedance_pct: Values) -> Array:
        """Whether the recommendation holds at this share of the year."""
        return np.isclose(np.clip(exceedance_pct, *self.itu_curve.valid_pct), exceedance_pct, atol=0)

    def model_db(self, exceedance_pct: Values) -> Array:
        return self.model.level(exceedance_pct / 100)

    def itu_db(self, exceedance_pct: Values) -> Array:
        """nan outside the percentages that the recommendation covers."""
        return np.where(self.covers(exceedance_pct), self.itu.level(exceedance_pct / 100), np.nan)

    def _wetted(self, rain: Scored) -> Scored:
        return with_wet_antennas(rain, 0 if self.path.slant else self.wet_antenna_db, self.climate)
