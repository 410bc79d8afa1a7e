"""How often the visibility is how low.

A distribution of fog is that of the inverse visibility in km⁻¹, which rises with the loss and is zero in clear air.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from ..numerics import Array, Values, lazy
from ..stats.exceedance import Exceedance
from ..stats.intermittent import SCORES, Intermittent

LOWEST_VISIBILITY_KM = 1e-3


@dataclass(frozen=True, eq=False)
class VisibilityTable(Exceedance):
    """The share of the time below each visibility, interpolated on logarithmic axes and extrapolated downwards."""

    visibility_km: Array
    below: Array
    clear_above: bool = False
    """Whether the time that the table leaves out is perfectly clear, or else has its highest visibility."""

    @lazy
    def _logs(self) -> tuple[Array, Array]:
        return np.log(self.visibility_km), np.log(self.below)

    def exceedance(self, level: Values) -> Array:
        needed, (visibility, below) = -np.log(np.maximum(level, 1e-300)), self._logs
        share = np.exp(_extended(needed, visibility, below))
        return share if self.clear_above else np.where(needed <= visibility[-1] + 1e-12, share, 1.0)

    def level(self, probability: Values) -> Array:
        visibility, below = self._logs
        inverse = np.exp(-_extended(np.log(probability), below, visibility))
        return np.where(self.clear_above & (probability >= self.below[-1]), 0.0, inverse)

    @lazy
    def by_score(self) -> Intermittent:
        """The same against a normal score, for joining it to rain."""
        rows = -ndtri(self.below).clip(-8, 8)
        scores = np.union1d(SCORES[rows[-1] <= SCORES] if self.clear_above else SCORES, rows)
        inverse = self.level(ndtr(-scores)).clip(1 / self.visibility_km[-1], 1 / LOWEST_VISIBILITY_KM)
        return Intermittent(scores, inverse)


Fog = VisibilityTable | Intermittent


def _extended(x: Array, known_x: Array, known_y: Array) -> Array:
    """Linear interpolation, with the first segment carried on."""
    slope = (known_y[1] - known_y[0]) / (known_x[1] - known_x[0])
    return np.asarray(np.interp(x, known_x, known_y) + slope * np.minimum(x - known_x[0], 0))


def by_score(fog: Fog) -> Intermittent:
    return fog.by_score if isinstance(fog, VisibilityTable) else fog
