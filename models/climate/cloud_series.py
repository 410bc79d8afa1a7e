"""Cloud that lasts and is shared: clear or cloudy at several sites, sample by sample."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np
from scipy.special import ndtri

from ..numerics import Array
from ..stats.time_series import correlated_series

KNMI_AUTOCORRELATION = {1: 0.88, 6: 0.59, 12: 0.42, 24: 0.28, 48: 0.17, 96: 0.07}
"""Tetrachoric, by the lag in hours: six Dutch stations, clear up to 4 oktas, with the seasons removed."""


@dataclass(frozen=True)
class CloudMemory:
    """Two exponentials in time: passing cloud, and weather systems.

    The defaults are fitted to KNMI's hourly records of six Dutch stations for 2018-2020, with the seasons removed.
    """

    fast_weight: float = 0.55
    fast_h: float = 5.4
    slow_h: float = 49.0

    def at(self, lag_h: Array) -> Array:
        """The tetrachoric autocorrelation."""
        fast, slow = np.exp(-lag_h / self.fast_h), np.exp(-lag_h / self.slow_h)
        return np.asarray(self.fast_weight * fast + (1 - self.fast_weight) * slow)


@dataclass(frozen=True, eq=False)
class Skies:
    """Histories of the sky. One that is too short repeats."""

    clear: Array
    """By run, site and sample."""
    step_s: float
    entry_s: float = 0.0
    """How far into the samples the time zero lies."""

    def samples(self, time_s: Array) -> Array:
        return np.asarray(((time_s + self.entry_s) // self.step_s).astype(int) % self.clear.shape[2])

    def clear_at(self, site: int, time_s: Array) -> Array:
        """A row for each run."""
        return np.asarray(self.clear[:, site, self.samples(time_s)])


def calendar_month(start: datetime, after_s: Array) -> Array:
    """From 0 for January."""
    times = np.datetime64(start.replace(tzinfo=None), "s") + after_s.astype("timedelta64[s]")
    return np.asarray(times.astype("datetime64[M]").astype(int) % 12)


def simulated_skies(
    monthly_clear: Array, month: Array, correlation: Array, memory: CloudMemory, runs: int, seed: int
) -> Skies:
    """A Gaussian copula in space and time, given each site's clear share by month, and the month of each hour.

    A site is clear while the weighted sum of two autoregressive fields is below the normal score of its share.
    A run does not depend on how many follow it, nor a site on those listed after it.
    """
    threshold = ndtri(monthly_clear)[:, month]
    fields = ((memory.fast_weight, memory.fast_h), (1 - memory.fast_weight, memory.slow_h))
    clear = np.empty((runs, *threshold.shape), bool)
    for run in range(runs):
        fast, slow = (
            weight**0.5
            * correlated_series(len(month), 1, 1 / hours, correlation, np.random.default_rng([seed, run, n]))
            for n, (weight, hours) in enumerate(fields)
        )
        clear[run] = fast + slow < threshold
    return Skies(clear, 3600)


def entry_s(record_start: np.datetime64, length_s: float, start: datetime) -> float:
    """How far into a dated record the start's day of the year and hour first come; 0 if they never do."""
    instant = np.datetime64(start.replace(tzinfo=None), "s")
    years = record_start.astype("datetime64[Y]") + np.arange(2)
    entries_s = (years + (instant - instant.astype("datetime64[Y]")) - record_start) / np.timedelta64(1, "s")
    return next((float(entry) for entry in entries_s if 0 <= entry < length_s), 0.0)
