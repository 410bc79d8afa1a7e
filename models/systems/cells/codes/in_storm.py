"""Code assignments through a storm. Arrays have a row for each step in time and a column for each user."""

from dataclasses import dataclass

import numpy as np

from ....numerics import Array
from .assignment import Assignment, least_assignment

Interval = tuple[slice, Assignment]
"""Some steps, and the assignment in force during them."""


@dataclass(frozen=True)
class PolicyOutcome:
    """How a policy fared at each step. A user who is down is lost to noise, and never counts as short of the target."""

    codes: Array
    gain_db: Array
    short: Array
    mean_codes: Array
    throughput_pct: Array

    @property
    def outage_pct(self) -> Array:
        return np.asarray(100 * self.short.mean(axis=1))


def outcome(intervals: list[Interval], level_db: Array, up: Array, target_db: float) -> PolicyOutcome:
    shape, steps = level_db.shape, len(level_db)
    kept = PolicyOutcome(
        np.empty(shape, np.int16), np.empty(shape, np.float32), np.empty(shape, bool), np.empty(steps), np.empty(steps)
    )
    for during, assignment in intervals:
        short = up[during] & assignment.short(level_db[during], target_db)
        kept.codes[during], kept.gain_db[during], kept.short[during] = assignment.codes, assignment.gain_db, short
        kept.mean_codes[during] = assignment.mean_codes
        kept.throughput_pct[during] = assignment.throughput_pct(up[during] & ~short)
    return kept


def live_intervals(
    level_db: Array, up: Array, load: Array, target_db: float, scheme: str, max_codes: int, cycle_steps: int
) -> list[Interval]:
    """The least assignment, found afresh each cycle for the users who are up.

    A multicode assignment that misses the target would only waste power, so the one before it stays in force.
    """
    intervals, live = [], Assignment(scheme, np.ones(len(load), dtype=int), load)
    for first in range(0, len(level_db), cycle_steps):
        fresh = least_assignment(level_db[first], load, target_db, scheme, max_codes, up[first])
        if scheme == "vsf" or not (up[first] & fresh.short(level_db[first], target_db)).any():
            live = fresh
        intervals.append((slice(first, first + cycle_steps), live))
    return intervals
