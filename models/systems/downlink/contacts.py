"""Which passes one terminal uses, in each of several histories of the weather.

The histories ("runs") are laid end to end on one time axis, so that all are worked out at once.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...geo.passes import Passes
from ...numerics import Array, lazy

Sites = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Contacts:
    """In order of time. Each starts when acquisition is over."""

    run: Array
    start_s: Array
    end_s: Array
    full_rate_s: Array
    """How long the modem's full rate would take to send as much."""
    runs: int
    duration_s: float
    """Of one run."""

    @property
    def days(self) -> float:
        return self.runs * self.duration_s / 86400

    @lazy
    def edges_s(self) -> Array:
        """The bounds of a gap, a contact, a gap and so on. A contact of no length closes each run."""
        ends_s = self.duration_s * np.arange(1, self.runs + 1)
        edges_s = np.zeros(2 * (len(self.run) + self.runs) + 1)
        edges_s[1::2], edges_s[2::2] = self.padded(self.start_s, ends_s), self.padded(self.end_s, ends_s)
        return edges_s

    @lazy
    def closing(self) -> Array:
        """Where the closing contacts stand among all those of `edges_s`."""
        return np.asarray(np.searchsorted(self.run, np.arange(self.runs), side="right") + np.arange(self.runs))

    def padded(self, values: Array, closing: Array | float) -> Array:
        return np.insert(values, self.closing - np.arange(self.runs), closing)

    @property
    def longest_gaps_s(self) -> Array:
        """Of each run, its two ends included."""
        return np.maximum.reduceat(np.diff(self.edges_s)[::2], np.append(0, self.closing[:-1] + 1))


def terminal_free_s(set_s: Array, acquisition_s: float) -> Array:
    """For clear passes in order of rise, when the last contact before each one ends.

    A pass is used if it outlasts that by the acquisition. Each round of the loop settles at least one more pass of
    every overlapping group, and nearly all are settled by the first.
    """
    used, free_s = np.ones(len(set_s), bool), np.full(len(set_s), -np.inf)
    while True:
        np.maximum.accumulate(np.where(used, set_s, -np.inf)[:-1], out=free_s[1:])
        if np.array_equal(used, used := set_s > free_s + acquisition_s):
            return free_s


class Network:
    """Every pass over every candidate station, in order of rise, and whether it is clear in each run.

    `rate_share` holds, for each sample of each station's passes, the rate over the modem's; None if it is always 1.
    """

    def __init__(
        self, passes: Sequence[Passes], clear: Sequence[Array], rate_share: Sequence[Array] | None,
        acquisition_s: float, duration_s: float,
    ) -> None:  # fmt: skip
        self.passes, self.acquisition_s, self.duration_s = passes, acquisition_s, duration_s
        rise_s = np.concatenate([own.rise_s for own in passes])
        order = np.argsort(rise_s, kind="stable")
        self.rise_s, self.set_s = rise_s[order], np.concatenate([own.set_s for own in passes])[order]
        self.site = np.repeat(np.arange(len(passes)), [len(own) for own in passes])[order]
        self.clear = np.hstack(clear)[:, order]
        self._sent = None if rate_share is None or not len(order) else self._running_total(rate_share)
        self.contacts = lru_cache(maxsize=1)(self._contacts)
        self.full_rate_s = lru_cache(maxsize=8192)(lambda sites: float(self._contacts(sites).full_rate_s.sum()))

    def __len__(self) -> int:
        return len(self.passes)

    def _running_total(self, rate_share: Sequence[Array]) -> tuple[Array, Array]:
        """The share's integral over time, with the stations laid end to end. Only differences in a pass are used."""
        time_s = np.concatenate([own.time_s + 2 * site * self.duration_s for site, own in enumerate(self.passes)])
        share = np.concatenate(rate_share)
        return time_s, np.append(0, np.cumsum(np.diff(time_s) * (share[1:] + share[:-1]) / 2))

    def over(self, sites: Sites) -> Array:
        """Which passes are those of these stations."""
        return np.asarray(np.bincount(sites, minlength=len(self)).astype(bool)[self.site] if sites else self.site < 0)

    def visible_s(self, sites: Sites) -> float:
        """The time with any of the stations in view."""
        rise_s, set_s = self.rise_s[self.over(sites)], self.set_s[self.over(sites)]
        covered_s = np.maximum.accumulate(np.append(0, set_s))[:-1]
        return float(np.maximum(set_s - np.maximum(rise_s, covered_s), 0).sum())

    def _contacts(self, sites: Sites) -> Contacts:
        """The terminal knows the sky in advance, stays with a station until it sets, and pays for each acquisition."""
        usable = np.flatnonzero(self.over(sites) & (self.set_s - self.rise_s > self.acquisition_s))
        run, column = np.nonzero(self.clear[:, usable])
        index, before_s = usable[column], run * self.duration_s
        end_s = self.set_s[index] + before_s
        free_s = terminal_free_s(end_s, self.acquisition_s)
        start_s = np.maximum(self.rise_s[index] + before_s, free_s) + self.acquisition_s
        used = end_s > start_s
        run, start_s, end_s = run[used], start_s[used], end_s[used]
        full_rate_s = end_s - start_s
        if self._sent:
            shift_s = (2 * self.site[index[used]] - run) * self.duration_s
            full_rate_s = np.interp(end_s + shift_s, *self._sent) - np.interp(start_s + shift_s, *self._sent)
        return Contacts(run, start_s, end_s, full_rate_s, len(self.clear), self.duration_s)
