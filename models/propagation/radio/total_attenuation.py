"""Gases, cloud, rain and scintillation together on an Earth-space radio path, and the sky's noise (ITU-R P.618-14)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...numerics import Array, Values, lazy
from ...stats.exceedance import Exceedance
from ..rain.itu import P618_VALID_PCT, p618_attenuation_db
from .scintillation import scintillation_db

MAPPED_PCT = (5, 10, 20, 30, 50, 60, 70, 80, 90, 95, 99)
"""Where the maps give vapour and cloud. Both are held below 5 %: the rain curve includes those of rainy hours."""
RAREST_PCT, COMMONEST_PCT = 0.001, 99.0
MEAN_RADIATING_K, COSMIC_K = 275.0, 2.7

TABLE_PCT = np.union1d(np.geomspace(RAREST_PCT, COMMONEST_PCT, 600), [*MAPPED_PCT, 1, 5 + 1e-9, 50 + 1e-8])
"""Every corner of the curve, and both sides of its steps: rain ends at 5 %, and scintillation at 50 %."""


class Fades(NamedTuple):
    """The four parts of the attenuation, each exceeded for the same share of the year."""

    gas_db: Array
    cloud_db: Array
    rain_db: Array
    scintillation_db: Array

    @property
    def absorption_db(self) -> Array:
        return np.asarray(self.gas_db + self.cloud_db + self.rain_db)

    @property
    def total_db(self) -> Array:
        return np.asarray(self.gas_db + np.hypot(self.rain_db + self.cloud_db, self.scintillation_db))


class RainPaths(NamedTuple):
    """The arguments of `p618_attenuation_db` after the percentage."""

    elevation_deg: Array
    frequency_ghz: Array
    rate_001_mm_h: Array
    k: Array
    alpha: Array
    rain_depth_km: Array
    latitude_deg: Array

    def at_site(self, index: int) -> tuple[float, ...]:
        return tuple(float(values[index]) for values in self)


@dataclass(frozen=True, eq=False)
class TotalAttenuation(Exceedance):
    """At any number of sites, which lie along the last axis of every argument and answer.

    It is known from 0.001 to 99 % of the year. A deeper fade is given 0.001 %, which is an upper bound.
    """

    gas_db: Array
    """A row for each of `MAPPED_PCT`."""
    cloud_db: Array
    rain: RainPaths
    scintillation_sigma_db: Array

    @property
    def clear_sky(self) -> Fades:
        """The median gases alone."""
        gas_db = self.gas_db[MAPPED_PCT.index(50)]
        return Fades(gas_db, *np.zeros((3, len(gas_db))))

    def fades(self, probability: Values) -> Fades:
        percent = np.clip(np.round(100 * np.asarray(probability), 13), RAREST_PCT, COMMONEST_PCT)
        place = np.interp(np.log(percent), np.log(MAPPED_PCT), np.arange(len(MAPPED_PCT)))
        row, sites = np.minimum(place.astype(int), len(MAPPED_PCT) - 2), np.arange(self.gas_db.shape[1])
        gas_db, cloud_db = (
            rows[row, sites] * (row + 1 - place) + rows[row + 1, sites] * (place - row)
            for rows in (self.gas_db, self.cloud_db)
        )
        rain_db = p618_attenuation_db(np.maximum(percent, self._deepest_pct), *self.rain)
        rain_db = rain_db * (percent <= P618_VALID_PCT[1])
        return Fades(gas_db, cloud_db, rain_db, scintillation_db(percent, self.scintillation_sigma_db))

    def level(self, probability: Values) -> Array:
        return self._shaped(self.fades(probability).total_db, probability)

    def exceedance(self, level: Values) -> Array:
        return self._shaped(tabulated_exceedance(self.table.total_db, level), level)

    def _shaped(self, answer: Array, argument: Values) -> Array:
        """One site gives a number for a number."""
        return answer.reshape(np.shape(argument)) if answer.size == 1 else answer

    @lazy
    def table(self) -> Fades:
        """A row for each of `TABLE_PCT`."""
        return self.fades(TABLE_PCT[:, None] / 100)

    @lazy
    def _deepest_pct(self) -> Array:
        """In heavy tropical rain the P.618 curve turns back, and is held there. On log axes it is a parabola."""
        percents = RAREST_PCT * np.exp([[0.0], [1.0], [2.0]])
        first, middle, last = np.log(p618_attenuation_db(percents, *self.rain) + 1e-300)
        bend = np.maximum(2 * middle - first - last, 1e-9)
        return np.asarray(RAREST_PCT * np.exp(np.where(last > first - 2 * bend, 1 + (last - first) / (2 * bend), 0)))


def tabulated_exceedance(table: Array, level: Values) -> Array:
    """How often a level is exceeded by something that falls along `TABLE_PCT`, with a column for each site."""
    levels = np.broadcast_to(level, np.broadcast_shapes(np.shape(level), table.shape[1:]))
    rising, log_pct = np.maximum.accumulate(table[::-1]), np.log(TABLE_PCT[::-1])
    by_site = zip(np.split(levels, table.shape[1], axis=-1), rising.T, strict=True)
    found = [np.interp(own, column, log_pct, left=np.log(100)) for own, column in by_site]
    return np.asarray(np.round(np.exp(np.concatenate(found, axis=-1)) / 100, 14))


def sky_noise_k(absorption_db: Values) -> Array:
    """What absorbs also radiates. Give the sum of gases, cloud and rain: scintillation absorbs nothing."""
    transmitted = 10 ** (-np.asarray(absorption_db) / 10)
    return np.asarray(MEAN_RADIATING_K * (1 - transmitted) + COSMIC_K * transmitted)
