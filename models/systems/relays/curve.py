"""Outage against margin, however it was found."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...numerics import DB_PER_E_FOLD, Array, Values, for_each
from ...stats.exceedance import Exceedance
from ...stats.roots import root

LEAST_OUTAGE = 1e-300


@dataclass(frozen=True, eq=False)
class OutageCurve(Exceedance):
    """The distribution of the margin in dB that the fades demand. Its exceedance is the outage."""

    at_levels: Callable[[Array], Array]
    """From a flat array of ln M to the outage at each."""
    guess: float
    """The ln M to start searches from."""
    relative_error: Callable[[float], float] | None = None
    """For a curve from a simulation: its standard error as a share of a given outage."""

    def exceedance(self, margin_db: Values) -> Array:
        levels = np.asarray(margin_db) / DB_PER_E_FOLD
        return np.asarray(np.clip(self.at_levels(levels.ravel()), LEAST_OUTAGE, 1).reshape(levels.shape))

    def level(self, probability: Values) -> Array:
        return for_each(self._margin_db, probability)

    def _margin_db(self, outage: float) -> float:
        def excess(margin_db: float) -> float:
            return math.log(self.exceedance(margin_db) / outage)

        near = self.guess * DB_PER_E_FOLD
        step = 4.0 if excess(near) > 0 else -4.0
        for _ in range(60):
            if (excess(near + step) > 0) != (step > 0):
                break
            near, step = near + step, 2 * step
        return root(excess, near, near + step, 1e-7)

    def slope(self, outage: float) -> float:
        """Decades of outage for 10 dB, from ten times this outage to a tenth of it."""
        return 20 / max(self._margin_db(outage / 10) - self._margin_db(outage * 10), 1e-7)
