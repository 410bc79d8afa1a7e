"""When a satellite in any orbit stands above a station's elevation mask.

The orbit is propagated once, in coarse steps, for all stations. Only the steps near a station are filled in, by
cubic Hermite interpolation of position and velocity. Elevation is geometric: refraction is left out.
"""

from dataclasses import dataclass
from datetime import datetime
from typing import Self

import numpy as np

from ..numerics import Array, Values, runs
from .orbits import Orbit, local_axes, position_km
from .place import Place

SAMPLE_S = 5
_STEP_S = 240
"""Interpolating over this is good to 0.1 km in a low orbit."""
_BELOW_ANY_STATION_KM = 6350
_SLACK_RAD = 0.01
"""More than the angle between a station's vertical and its radius."""


def _hermite_weights(share: Array) -> Array:
    """Of the first value, its slope, the second value and its slope."""
    rest = 1 - share
    return np.array([(1 + 2 * share) * rest**2, share * rest**2, (1 + 2 * rest) * share**2, -rest * share**2])


_SHARES = np.linspace(0, 1, _STEP_S // SAMPLE_S + 1)
_WEIGHTS = _hermite_weights(_SHARES)


def coverage_angle(radius_km: Values, mask_deg: float, station_radius_km: float) -> Array:
    """The angle at the Earth's centre, in radians, between a station and a satellite that stands at its mask."""
    mask = np.radians(mask_deg)
    return np.asarray(np.arccos(np.minimum(station_radius_km * np.cos(mask) / radius_km, 1)) - mask)


@dataclass(frozen=True, eq=False)
class Passes:
    """The passes over one station. One that crosses an end of the search is cut there.

    The samples run through every pass in turn, from its rise to its set, and `first` and `last` index each pass's own.
    """

    time_s: Array
    sine: Array
    """Of the elevation."""
    first: Array
    last: Array

    @classmethod
    def among(cls, time_s: Array, sine: Array, mask_deg: float) -> Self:
        """From samples that are close together wherever they cross the mask. The sine is linear between them."""
        level = np.sin(np.radians(mask_deg))
        begin, end = runs(sine > level)
        lengths = end - begin + 2
        last = np.cumsum(lengths) - 1
        first = last - lengths + 1
        source = np.clip(np.arange(lengths.sum()) + np.repeat(begin - 1 - first, lengths), 0, len(sine) - 1)
        times, sines = time_s[source], sine[source]
        for edge, inward in ((first, 1), (last, -1)):
            outer = edge[sines[edge] <= level]
            share = (level - sines[outer]) / (sines[outer + inward] - sines[outer])
            times[outer] += share * (times[outer + inward] - times[outer])
            sines[outer] = level
        return cls(times, sines, first, last)

    def above(self, mask_deg: float) -> Self:
        """The parts of these passes above a higher mask."""
        return self.among(self.time_s, self.sine, mask_deg)

    def thinned(self, samples: int) -> Self:
        """With so many samples of each pass, its rise and set among them."""
        kept = np.linspace(self.first, self.last, samples, axis=1).round().astype(int).ravel()
        first = samples * np.arange(len(self))
        return type(self)(self.time_s[kept], self.sine[kept], first, first + samples - 1)

    def __len__(self) -> int:
        return len(self.first)

    @property
    def rise_s(self) -> Array:
        return np.asarray(self.time_s[self.first])

    @property
    def set_s(self) -> Array:
        return np.asarray(self.time_s[self.last])

    @property
    def elevation_deg(self) -> Array:
        return np.asarray(np.degrees(np.arcsin(np.minimum(self.sine, 1))))


class Ephemeris:
    """An orbit through the span of a search. Times count from its start."""

    def __init__(self, orbit: Orbit, start: datetime, duration_s: float) -> None:
        self._time_s = np.linspace(0, duration_s, int(np.ceil(duration_s / _STEP_S)) + 1)
        self._position, self._velocity = orbit.states(start, self._time_s)
        self._radius_km = np.sqrt(np.einsum("ij,ij->i", self._position, self._position))
        turned = np.einsum("ij,ij->i", self._position[1:], self._position[:-1])
        self._widest_step = np.arccos(min((turned / (self._radius_km[1:] * self._radius_km[:-1])).min(), 1))

    def passes(self, station: Place, mask_deg: float) -> Passes:
        up, step_s = local_axes(station)[2], self._time_s[1]
        reach = coverage_angle(self._radius_km.max(), mask_deg, _BELOW_ANY_STATION_KM)
        near = self._position @ up > self._radius_km * np.cos(min(reach + self._widest_step / 2 + _SLACK_RAD, np.pi))
        steps = np.flatnonzero(near[:-1] | near[1:])
        ends = [
            part
            for at in (steps, steps + 1)
            for part in (self._position[at] - position_km(station), step_s * self._velocity[at])
        ]
        knots = np.stack([part.T for part in ends], axis=-1)
        sight = (knots.reshape(-1, 4) @ _WEIGHTS).reshape(3, -1)
        sine = up @ sight / np.sqrt(np.einsum("ij,ij->j", sight, sight))
        return Passes.among(((steps[:, None] + _SHARES) * step_s).ravel(), sine, mask_deg)
