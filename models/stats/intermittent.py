"""Quantities that are there for only part of the time, as rain, cloud and fog are."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from ..numerics import Array, Values, lazy
from .parametric import Scored
from .time_series import dry_offset, with_dry_spells

SCORES = np.linspace(-8, 8, 801)
LOWEST_SCORE, HIGHEST_SCORE = -8.0, 9.0


def tail(score: Array) -> Array:
    """The chance of a higher score; none beyond the highest."""
    return np.where(score < HIGHEST_SCORE, ndtr(-score), 0.0)


@dataclass(frozen=True, eq=False)
class Intermittent(Scored):
    """A positive quantity, tabulated against a standard normal score; below the first score it is zero."""

    scores: Array
    values: Array

    @classmethod
    def lognormal(cls, probability: float, median: float, sigma: float) -> "Intermittent":
        """Present with this probability, and lognormal while it is (ITU-R P.840, P.1853-1)."""
        return cls(np.minimum(-ndtri(probability * ndtr(-SCORES)), 40.0), median * np.exp(sigma * SCORES))

    @property
    def occurs(self) -> bool:
        return bool(self.scores[0] < 8)

    def with_values(self, values: Array) -> "Intermittent":
        """A quantity that this one causes, given at each of its values and held from ever falling."""
        return Intermittent(self.scores, np.maximum.accumulate(values))

    def at_score(self, score: Values) -> Array:
        values, present = np.zeros(np.shape(score)), score > self.scores[0]
        values[present] = np.exp(np.interp(np.asarray(score)[present], self.scores, np.log(self.values)))
        return values

    def score(self, level: Values) -> Array:
        return np.asarray(np.interp(np.log(np.maximum(level, 1e-300)), np.log(self.values), self.scores, right=40.0))


NEVER = Intermittent.lognormal(0, 1, 1)


@dataclass(frozen=True)
class RainFade(Scored):
    """A path's rain attenuation, lowered so that it is dry outside the rainy share of the year (ITU-R P.1853-1)."""

    law: Scored
    probability: float

    @lazy
    def onset(self) -> float:
        """The standard normal score at which rain starts."""
        return float(-ndtri(self.probability))

    @lazy
    def offset_db(self) -> float:
        return float(dry_offset(self.law, self.probability))

    def at_score(self, score: Values) -> Array:
        return with_dry_spells(self.law, score, self.probability)

    def score(self, level: Values) -> Array:
        return np.where(
            level < 0, LOWEST_SCORE, self.law.score(level + self.offset_db).clip(LOWEST_SCORE, HIGHEST_SCORE)
        )

    def exceedance(self, level: Values) -> Array:
        return tail(self.score(level))
