"""The distribution of a loss in decibels, and how independent losses and independent beams combine."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit, ndtr, ndtri

from ..numerics import DB_PER_E_FOLD, Array, Values, normal_density
from .exceedance import Exceedance

RAREST = 1e-12
"""Probabilities are resolved down to this; anything rarer is reported as this bound."""

_BINS = 2048
_ZOOM = 32
_MOST_ZOOMS = 6


@dataclass(frozen=True, eq=False)
class FadeDistribution(Exceedance):
    """Rising losses, and for each the standard normal deviate that is exceeded as often as the loss is."""

    loss_db: Array
    deviate: Array

    @classmethod
    def from_exceedance(cls, loss_db: Array, exceeded: Array) -> "FadeDistribution":
        deviate = -ndtri(np.clip(exceeded, RAREST / 100, 1 - 1e-10))
        rises = np.diff(np.maximum.accumulate(deviate)) > 0
        keep = np.append(False, rises)
        keep[rises.argmax()] = True
        return cls(loss_db[keep], deviate[keep])

    def level(self, probability: Values) -> Array:
        return np.asarray(np.interp(-ndtri(probability), self.deviate, self.loss_db))

    def exceedance(self, loss_db: Values) -> Array:
        return np.asarray(ndtr(-np.interp(loss_db, self.loss_db, self.deviate)))

    def with_scintillation(self, log_variance: float) -> "FadeDistribution":
        """After an independent lognormal factor of unit mean. The loss is taken as even within thin slices."""
        spread = DB_PER_E_FOLD * np.sqrt(log_variance)
        deviates = np.linspace(self.deviate[0], self.deviate[-1], 241)
        edges = np.interp(deviates, self.deviate, self.loss_db) + DB_PER_E_FOLD * log_variance / 2
        share = -np.diff(np.concatenate([[1], ndtr(-deviates[1:-1]), [0]]))
        levels = edges[::3] + spread * np.linspace(-6, 7.5, 81)
        z = (edges - levels[:, None]) / spread
        ramp = z * ndtr(z) + normal_density(z)
        return self.from_exceedance(levels, np.diff(ramp) @ (share * spread / np.diff(edges)))

    def averaged(self, beams: int) -> "FadeDistribution":
        """Of the mean power of independent beams, each with this distribution.

        The chance that the sum is below a level depends only on powers below that level. So the convolution is
        repeated over ever lower stretches of power, and deep fades are resolved as finely as shallow ones.
        """
        if beams == 1:
            return self
        top_db = float(self.level(1 - 1e-7))
        losses, chances = [], []
        for zoom in range(_MOST_ZOOMS):
            loss_db, exceeded = self._mean_of(beams, top_db + zoom * 10 * np.log10(_ZOOM), whole=zoom == 0)
            losses.append(loss_db)
            chances.append(exceeded)
            if exceeded[-1] < RAREST:
                break
        else:
            # So deep, all beams have to fade at once, and the tail is the single beam's to the power of their number.
            deeper = self.loss_db[self.loss_db > loss_db[-1]]
            losses.append(deeper)
            chances.append(exceeded[-1] * (self.exceedance(deeper) / self.exceedance(loss_db[-1])) ** beams)
        return self.from_exceedance(np.concatenate(losses), np.concatenate(chances))

    def _mean_of(self, beams: int, top_db: float, whole: bool) -> tuple[Array, Array]:
        """Losses of the mean power, and their exceedance, where the sum is within a zoom of the power at `top_db`."""
        below = self.exceedance(top_db - 10 * np.log10(np.arange(1, _BINS + 1) / _BINS))
        share = np.diff(below, prepend=0) / below[-1]
        summed = np.fft.irfft(np.fft.rfft(share, beams * _BINS) ** beams, beams * _BINS).cumsum()
        power = (np.arange(beams * _BINS) + (beams + 1) / 2) / _BINS
        exceeded = summed * below[-1] ** beams
        within = np.flatnonzero((power > 1 / _ZOOM) & (power <= (beams if whole else 1)))
        telling = within[(exceeded[within] > RAREST / 100) & (exceeded[within] < 1 - 1e-9)]
        ends = telling if len(telling) else within
        used = np.union1d(np.geomspace(ends[0], ends[-1], 200).astype(int), within[0])[::-1]
        return top_db - 10 * np.log10(power[used] / beams), exceeded[used]


def chi_square_fades(scale: Array, freedoms: Array, log_variance: float) -> FadeDistribution:
    """Of a power exp(−Σ scale·χ²(freedoms)) times a lognormal factor of unit mean.

    One sweep of Barndorff-Nielsen's saddlepoint formula gives the whole curve without a root search. It is
    within 1 % of the fade in dB down to a probability of 1e-6.
    """
    spread = np.sqrt(log_variance)
    near_zero = 0.02 / np.sqrt(2 * freedoms @ scale**2 + log_variance)
    top = 1 / max(2 * scale.max(), spread / 8)
    upper = top * expit(np.linspace(logit(near_zero / top), logit(0.993), 200))
    slope = np.concatenate([-np.geomspace(6 / spread, near_zero, 100), upper])
    product = 2 * slope[:, None] * scale
    tilted = scale / (1 - product)
    cumulant = -np.log1p(-product) @ freedoms / 2 + log_variance * (slope + slope**2) / 2
    loss = tilted @ freedoms + log_variance * (slope + 0.5)
    curvature = 2 * tilted**2 @ freedoms + log_variance
    root = np.sign(slope) * np.sqrt(2 * (slope * loss - cumulant))
    return FadeDistribution(DB_PER_E_FOLD * loss, root + np.log(slope * np.sqrt(curvature) / root) / root)
