"""A loss over measured weather in which each reported visibility stands for its whole class."""

from dataclasses import dataclass

import numpy as np

from ..climate.records.visibility_steps import VisibilityClasses
from ..numerics import Array, Values, lazy
from ..stats.exceedance import Exceedance
from ..stats.roots import least_level


@dataclass(frozen=True, eq=False)
class SpreadLoss(Exceedance):
    """Between two of a class's nodes the loss is linear in the inverse visibility, as it is exactly in dense fog."""

    classes: VisibilityClasses
    at_nodes: Array
    """The loss at each of the classes' `nodes_km`."""
    counted: Values = 1.0
    """The fraction of each condition's hours that counts at all, from its foggiest end."""

    @lazy
    def _rising(self) -> Array:
        return np.maximum.accumulate(self.at_nodes, axis=1)

    def fraction_over(self, level: Values) -> Array:
        """Of each condition's hours; a row for each of a column of levels."""
        fraction = (self._rising[:, 0] > level).astype(float)
        inside = np.nonzero((self._rising[:, 0] <= level) & (level < self._rising[:, -1]))
        fraction[inside] = self._within(inside[-1], np.broadcast_to(level, fraction.shape)[inside])
        return np.asarray(np.minimum(fraction, self.counted))

    def _within(self, rows: Array, levels: Array) -> Array:
        """The same for levels that fall inside these conditions' classes."""
        pair = rows[:, None], (self._rising[rows] <= levels[:, None]).sum(axis=1, keepdims=True) + np.array([-1, 0])
        (low, high), (clearer, foggier) = self._rising[pair].T, 1 / self.classes.nodes_km[pair].T
        return self.classes.of(rows).fraction_below(1 / (clearer + (foggier - clearer) * (levels - low) / (high - low)))

    def exceedance(self, level: Values) -> Array:
        levels, position = np.unique(level, return_inverse=True)
        share = self.classes.statistics.conditions.share
        counted = np.broadcast_to(self.counted, share.shape)
        first, end = np.searchsorted(levels, self._rising[:, [0, -1]].T)
        wholly = np.bincount(first, share * counted, len(levels) + 1)[:0:-1].cumsum()[::-1]
        count = end - first
        rows = np.repeat(np.arange(len(share)), count)
        inside = np.arange(len(rows)) + np.repeat(end - count.cumsum(), count)
        partly = share[rows] * np.minimum(self._within(rows, levels[inside]), counted[rows])
        found = np.minimum(wholly + np.bincount(inside, partly, len(levels)), 1)
        return np.reshape(found[position], np.shape(level))

    def level(self, probability: Values) -> Array:
        return np.where(self.exceedance(0.0) > probability, least_level(self.exceedance, probability, 1e-6, 1e7), 0.0)
