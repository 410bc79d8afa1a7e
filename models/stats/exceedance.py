"""The one face of every distribution: the share of time beyond a level (the CCDF), and its inverse.

Probabilities are fractions. Per cent belongs to scenarios, results and charts.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from ..numerics import Array, Values, lazy

_ROUNDING = 1e-11
"""Weights that should sum to a probability exactly may miss it by this much."""


class Exceedance(ABC):
    """Both methods broadcast, and neither ever rises with its argument."""

    @abstractmethod
    def exceedance(self, level: Values) -> Array:
        """The probability of a value strictly above the level."""

    @abstractmethod
    def level(self, probability: Values) -> Array:
        """The least level that is exceeded with no more than this probability."""


@dataclass(frozen=True, eq=False)
class Empirical(Exceedance):
    """Values that were seen, each for a share of the time. They are sorted once, so a level is a binary search.

    The shares may sum to less than one, for the part of a record that meets some other condition.
    """

    values: Array
    share: Array | None = None
    """Equal, if not given."""
    floor: float = 0.0
    """The level for a probability that the whole sample does not reach."""

    @lazy
    def _ranked(self) -> tuple[Array, Array]:
        """The values rising, and the share at or above each; then a closing zero."""
        if self.share is None:
            return np.sort(self.values), np.linspace(1, 0, len(self.values) + 1)
        order = np.argsort(self.values)
        return self.values[order], np.minimum(np.append(self.share[order][::-1].cumsum()[::-1], 0), 1)

    def exceedance(self, level: Values) -> Array:
        values, beyond = self._ranked
        return np.asarray(beyond[np.searchsorted(values, level, "right")])

    def level(self, probability: Values) -> Array:
        values, beyond = self._ranked
        excused = np.searchsorted(beyond[::-1], probability + _ROUNDING, "right") - 1
        return np.asarray(np.append(values[::-1], self.floor)[excused])
