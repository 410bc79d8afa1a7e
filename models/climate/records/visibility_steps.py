"""Reported visibilities as the classes that they stand for, so that statistics have no staircase."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ...numerics import Array, Values, lazy
from ..world.visibility import KNOTS_KM, TAIL_EXPONENT
from .weather_record import ZERO_VISIBILITY_KM, WeatherRecord, WeatherStatistics

Rounding = Literal["down", "nearest"]
"""How a format reports a visibility between two steps. METAR and SYNOP round down."""

STRAY_SHARE = 0.05
"""A value with less than this share of the hours of the one below it is not a step: it does not end that class."""
_EXPONENTS = (0.05, 8.0)
_LEAST_TAIL_EXPONENT = 0.7
_DENSE_KM = float(KNOTS_KM[0])


@dataclass(frozen=True, eq=False)
class VisibilityClasses:
    """The class of each condition of a record. A censored one has no width.

    Within a class the record's share below a visibility is a power law that joins the shares at its two edges. The
    lowest class reaches down to zero, with the slope of the classes above, and below 200 m at least that of dense fog.
    """

    statistics: WeatherStatistics
    lower_km: Array
    upper_km: Array
    exponent: Array

    @lazy
    def nodes_km(self) -> Array:
        """A row a condition: visibilities that fall through its class, at which a loss can be tabulated."""
        close = np.geomspace(self.upper_km, np.maximum(self.lower_km, self.upper_km / 16), 12, axis=1)
        return np.column_stack([close, np.maximum(self.lower_km, 1e-6)])

    def of(self, conditions: Array) -> "VisibilityClasses":
        """The classes of these conditions, in their order."""
        lower, upper, exponent = (column[conditions] for column in (self.lower_km, self.upper_km, self.exponent))
        return replace(self, lower_km=lower, upper_km=upper, exponent=exponent)

    def fraction_below(self, visibility_km: Values) -> Array:
        """Of each condition's hours. The last axis is the conditions', so each may have a threshold of its own."""
        start, wide = self._law(self.lower_km), self.upper_km > self.lower_km
        reached = self._law(np.clip(visibility_km, self.lower_km, self.upper_km))
        return np.where(wide, (reached - start) / np.where(wide, 1 - start, 1), visibility_km > self.upper_km)

    def share_below(self, visibility_km: Values) -> Array:
        """Of the whole record: continuous, and strictly rising through every class."""
        fractions = self.fraction_below(np.asarray(visibility_km)[..., None])
        return np.asarray(fractions @ self.statistics.hours / self.statistics.total_hours)

    def row_visibility_km(self, record: WeatherRecord) -> Array:
        """A visibility for each row, such that each condition's rows fill its class as `fraction_below` has it.

        Rows between the lowest neighbours in time get the lowest values, so that a fog deepens and lifts.
        """
        condition, padded = record.condition, np.pad(np.log(self.upper_km[record.condition]), 2, mode="edge")
        order = np.lexsort((np.convolve(padded, [1, 2, 0, 2, 1], "valid").round(9), condition))
        before = np.append(0, self.statistics.hours.cumsum())[condition[order]]
        rank = np.empty(len(order))
        rank[order] = record.hours[order].cumsum() - record.hours[order] / 2 - before
        rows = self.of(condition)
        start = rows._law(rows.lower_km)
        return rows._inverse(start + (1 - start) * rank / self.statistics.hours[condition])

    def _law(self, visibility_km: Array) -> Array:
        """One at the upper edge."""
        knee_km = np.minimum(_DENSE_KM, self.upper_km)
        steeper = np.minimum(visibility_km / knee_km, 1) ** self._steepening()
        return np.asarray((visibility_km / self.upper_km) ** self.exponent * steeper)

    def _inverse(self, law: Array) -> Array:
        plain, knee_km = self.upper_km * law ** (1 / self.exponent), np.minimum(_DENSE_KM, self.upper_km)
        dense = knee_km * (plain / knee_km) ** (self.exponent / (self.exponent + self._steepening()))
        return np.where(plain < knee_km, dense, plain)

    def _steepening(self) -> Array:
        return np.where(self.lower_km == 0, np.maximum(TAIL_EXPONENT - self.exponent, 0), 0)


def spread(statistics: WeatherStatistics, rounding: Rounding = "down") -> VisibilityClasses:
    """The steps are the values that the record itself holds."""
    reported, step_of = np.unique(statistics.visibility_km, return_inverse=True)
    hours = np.bincount(step_of, statistics.hours)
    values = np.append(0 if reported[0] == ZERO_VISIBILITY_KM else reported[0], reported[1:])
    last_step = values[-1] - values[-2] if len(values) > 1 else 2 * reported[-1]
    beyond = max(min(values[-1] + last_step, statistics.ceiling_km), values[-1])
    lower, upper = values, np.append(values, beyond)[_next_steps(hours)]
    if rounding == "nearest":
        lower, upper = (np.roll(values, 1) + values) / 2, (values + upper) / 2
    lower = np.append(0, lower[1:])

    edges, below = np.log(np.maximum.accumulate(upper)), np.log(hours.cumsum())
    span = np.log(upper[1:] / lower[1:])
    exponent = np.clip(np.diff(below) / np.maximum(span, 1e-9), *_EXPONENTS)
    tail = (np.interp(edges[0] + np.log(3), edges, below) - below[0]) / np.clip(edges[-1] - edges[0], 1e-9, np.log(3))
    exponent = np.append(np.clip(tail, _LEAST_TAIL_EXPONENT, _EXPONENTS[1]), exponent)

    lower_km, upper_km = (np.where(statistics.censored, statistics.visibility_km, e[step_of]) for e in (lower, upper))
    return VisibilityClasses(statistics, lower_km, upper_km, exponent[step_of])


def _next_steps(hours: Array) -> Array:
    """For each value, the position of the next one that is no stray; failing that, simply of the next."""
    following = np.arange(1, len(hours) + 1)
    for at in np.flatnonzero(hours[1:] < STRAY_SHARE * hours[:-1]):
        following[at] += np.argmax(hours[at + 1 :] >= STRAY_SHARE * hours[at])
    return following
