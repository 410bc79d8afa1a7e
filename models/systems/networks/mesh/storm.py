"""A storm over a mesh: the rain, and the rate that each hop is left with."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ....numerics import Array, lazy
from ....propagation.optical_weather import rain_db_km
from ...cells.rain.path_rain import RAINING_DB, PathRain
from ...cells.rain.storm import RainCell, Raster, random_storm
from ...path.hop import Hop
from .sky import Paths

STEPS = 41
_POINTS_A_SIDE = 160


def rates_in_rain_gbps(hop: Hop, fade_db: Callable[[float, float], Array]) -> Array:
    """The best of a hop's branches. `fade_db` gives its loss at each time, from the k and α of a law."""
    rates: list[Array] = [np.zeros(STEPS)]
    if radio := hop.radio:
        loss_db = fade_db(*radio.rain_law)
        rates.append(
            radio.radios.modes.rate(radio.margin_db - loss_db - radio.radios.wet_antenna_db * (loss_db > RAINING_DB))
        )
    if hop.lasers and hop.laser_budget and hop.laser_works:
        rates.append(hop.lasers.rate_gbps * (fade_db(*hop.lasers.laws.rain_law) < hop.laser_budget.margin_db))
    return np.asarray(np.max(rates, axis=0))


@dataclass(frozen=True, eq=False)
class Crossing:
    paths: Paths
    hops: Sequence[Hop | float]
    """A number is the rate of a hop that rain does not touch."""
    area: Array
    """Places that the field must cover."""
    rain: PathRain | None
    """Without a field, the storm is one smooth cell."""
    track: RainCell
    duration_s: float
    dynamic_per_s: float
    seed: int

    @property
    def times_s(self) -> Array:
        return np.linspace(0, self.duration_s, STEPS)

    @lazy
    def raster(self) -> Raster:
        return Raster.covering(self.area, 0.2, spare=2, most=_POINTS_A_SIDE)

    @lazy
    def rain_mm_h(self) -> Array:
        """A row for each time, on the raster."""
        if self.rain is None:
            return np.array([self.track.rate_mm_h(self.raster.places, time_s) for time_s in self.times_s], np.float32)
        field = random_storm(self.raster, self.rain, self.track, self.times_s, self.dynamic_per_s, self.seed)
        return np.array(list(field), np.float32)

    def rain_at_mm_h(self, places: Array) -> Array:
        return np.asarray(
            (self.raster.reader(places.reshape(-1, 1)) @ self.rain_mm_h.T).T.reshape(STEPS, *places.shape)
        )

    @lazy
    def rates_gbps(self) -> Array:
        """A row for each time, and a column for each hop."""
        rates = np.empty((STEPS, len(self.hops)))
        for number, hop in enumerate(self.hops):
            reader = self.raster.path_reader(self.paths.starts[[number]], self.paths.ends[[number]])

            def fade_db(k: float, alpha: float, points: Array = reader.indices, km: Array = reader.data) -> Array:
                return np.asarray(rain_db_km(self.rain_mm_h[:, points], k, alpha) @ km)

            rates[:, number] = rates_in_rain_gbps(hop, fade_db) if isinstance(hop, Hop) else hop
        return rates
