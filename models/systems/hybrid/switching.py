"""A switch between an optical link and its radio back-up, with hysteresis, a hold time and a delay."""

from dataclasses import dataclass

import numpy as np

from ...numerics import Array, crossing_probability, lazy


@dataclass(frozen=True, eq=False)
class Clock:
    """The observed time that each sample of a series stands for."""

    edges_s: Array
    """One more than there are samples. Gaps take no time on this clock."""
    after_gap: Array
    """The indices of the samples that follow a gap."""

    @classmethod
    def even(cls, count: int, step_s: float) -> "Clock":
        return cls(np.arange(count + 1) * float(step_s), np.empty(0, dtype=np.intp))

    @classmethod
    def uneven(cls, durations_s: Array, joins_next: Array) -> "Clock":
        return cls(np.append(0, np.cumsum(durations_s)), np.flatnonzero(~joins_next[:-1]) + 1)

    @property
    def total_s(self) -> float:
        return float(self.edges_s[-1])


def _latest(flags: Array) -> Array:
    """For each sample, the index of the latest flag so far; −1 before the first."""
    index = np.where(flags, np.arange(len(flags), dtype=np.int32), np.int32(-1))
    return np.asarray(np.maximum.accumulate(index, out=index))


def _held(calm: Array, clock: Clock, hold_s: float) -> Array:
    """Whether it has been calm, with no gap, for the hold time by the end of each sample."""
    begins = calm & ~np.append(False, calm[:-1])
    begins[clock.after_gap] = True
    calm_for_s = clock.edges_s[1:] - clock.edges_s[_latest(begins)]
    return np.asarray(calm & (calm_for_s >= hold_s - 1e-6))


@dataclass(frozen=True, eq=False)
class Switch:
    """It starts on the optical branch, and leaves a branch that is out for one that is up.

    While the radio is up, it returns to the optical branch only once that has had `hysteresis_db` to spare
    for `hold_s`. Each switch blocks all traffic for `delay_s`.
    """

    optical_spare_db: Array
    radio_up: Array
    clock: Clock
    hysteresis_db: float
    hold_s: float
    delay_s: float

    @lazy
    def on_radio(self) -> Array:
        optical_up = self.optical_spare_db >= 0
        to_radio = self.radio_up & ~optical_up
        to_optical = _held(self.optical_spare_db >= self.hysteresis_db, self.clock, self.hold_s)
        to_optical |= optical_up & ~self.radio_up
        return np.asarray(_latest(to_radio) > _latest(to_optical))

    @lazy
    def switches(self) -> Array:
        """Whether each sample starts with a switch, in either direction."""
        return np.append(False, self.on_radio[1:] != self.on_radio[:-1])

    @lazy
    def up(self) -> Array:
        """Whether the active branch is up."""
        return np.where(self.on_radio, self.radio_up, self.optical_spare_db >= 0)

    @lazy
    def carried_s(self) -> Array:
        """The time in each sample for which traffic flows."""
        edges, latest = self.clock.edges_s, _latest(self.switches)
        free_from_s = np.maximum(np.where(latest < 0, 0, edges[latest] + self.delay_s), edges[:-1])
        return np.asarray(np.maximum(edges[1:] - free_from_s, 0) * self.up)

    @property
    def count(self) -> int:
        return int(np.count_nonzero(self.switches))

    @property
    def availability_pct(self) -> float:
        return min(100 * float(self.carried_s.sum()) / self.clock.total_s, 100.0)

    @property
    def optical_share_pct(self) -> float:
        return 100 * float(self.carried_s.sum(where=~self.on_radio)) / self.clock.total_s

    def throughput_gbps(self, optical_gbps: float, radio_gbps: Array) -> float:
        return float(self.carried_s @ np.where(self.on_radio, radio_gbps, optical_gbps)) / self.clock.total_s


def crossings_per_s(outage_probability: float, step_correlation: float, step_s: float) -> float:
    """How often a sampled normal process crosses the level that it exceeds with this probability, up or down.

    For a first-order process it grows without limit as the step shrinks.
    """
    return float(2 * crossing_probability(outage_probability, step_correlation) / step_s)
