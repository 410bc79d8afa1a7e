"""Outage against margin, however it was found."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...numerics import DB_PER_E_FOLD, Array, Values

LEAST_OUTAGE = 1e-300


@dataclass(frozen=True, eq=False)
class OutageCurve:
    at_levels: Callable[[Array], Array]
    """From a flat array of levels to the outage at each."""
    guess: float
    """A level to start searches from."""
    relative_error: Callable[[float], float] | None = None
    """For a curve from a simulation: its standard error as a share of a given outage."""

    def outage(self, margin_db: Values) -> Array:
        levels = np.asarray(margin_db) / DB_PER_E_FOLD
        return np.asarray(np.clip(self.at_levels(levels.ravel()), LEAST_OUTAGE, 1).reshape(levels.shape))

    def margin_db(self, outage: float) -> float:
        """The margin at which the outage is this."""
        from scipy.optimize import brentq  # slow to import

        def excess(margin_db: float) -> float:
            return math.log(self.outage(margin_db) / outage)

        near = self.guess * DB_PER_E_FOLD
        step = 4.0 if excess(near) > 0 else -4.0
        for _ in range(60):
            if (excess(near + step) > 0) != (step > 0):
                break
            near, step = near + step, 2 * step
        return float(brentq(excess, near, near + step, xtol=1e-7))

    def slope(self, outage: float) -> float:
        """Decades of outage for 10 dB, from ten times this outage to a tenth of it."""
        return 20 / max(self.margin_db(outage / 10) - self.margin_db(outage * 10), 1e-7)
