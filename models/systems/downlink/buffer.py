"""A fluid queue with a finite buffer: data arrives steadily, the oldest leaves first, and the newest is lost.

Between the ends of contacts the totals accepted and sent are piecewise linear, so no time step is needed. Latency is
the horizontal distance between the two (the cumulative curves of Newell 1982).
"""

from dataclasses import dataclass, replace
from math import exp, isqrt, log

import numpy as np

from ...numerics import Array, lazy
from ...stats.roots import root
from .contacts import Contacts

_LEAST_PARCELS, _PARCELS_A_RUN = 20_000, 2000


def bounded_sum(steps: Array, top: float) -> Array:
    """x[n+1] = clip(x[n] + steps[n], 0, top) from x[0] = 0.

    Any block of such steps is itself one shift and one clip, between what it makes of 0 and of `top`. So all blocks
    are walked together from those two, and only their starts are found one after another.
    """
    length = isqrt(len(steps) // 24) + 1
    blocks = np.append(steps, np.zeros(-len(steps) % length)).reshape(-1, length).T.copy()
    bounds = np.zeros((length, 2, blocks.shape[1]))
    state = np.array([[0.0], [top]])
    for step, after in zip(blocks, bounds, strict=True):
        state = np.minimum(np.maximum(state + step, 0), top, out=after)
    shifts, starts = np.cumsum(blocks, axis=0), [0.0]
    for shift, low, high in zip(shifts[-1].tolist(), *state.tolist(), strict=True):
        start = starts[-1] + shift
        starts.append(low if start < low else high if start > high else start)
    walked = np.minimum(np.maximum(shifts + starts[:-1], bounds[:, 0]), bounds[:, 1])
    return np.append(0, walked.T.ravel()[: len(steps)])


@dataclass(frozen=True)
class Traffic:
    rate_gbps: float
    daily_gb: float
    buffer_gb: float


class Delivery:
    """The buffer through every gap and contact. It starts each run empty, and a contact runs at its mean rate."""

    def __init__(self, contacts: Contacts, traffic: Traffic) -> None:
        self.contacts, self.traffic = contacts, traffic
        self._length_s = np.diff(contacts.edges_s)
        self._made_gb = self._length_s * (traffic.daily_gb / 86400)
        self._capacity_gb = np.zeros(len(self._length_s))
        self._capacity_gb[1::2] = contacts.padded(contacts.full_rate_s * (traffic.rate_gbps / 8), traffic.buffer_gb)
        self._surplus_gb = self._made_gb - self._capacity_gb
        self._content_gb = bounded_sum(self._surplus_gb, traffic.buffer_gb)
        self._lost_gb = np.maximum(self._content_gb[:-1] + self._surplus_gb - traffic.buffer_gb, 0)

    @property
    def lost_share(self) -> float:
        """Of the data produced. What is still aboard at the end of a run is neither lost nor delivered."""
        return float(self._lost_gb.sum() / self._made_gb.sum())

    @lazy
    def _sent_gb(self) -> Array:
        return np.asarray(np.minimum(self._capacity_gb, self._content_gb[:-1] + self._made_gb))

    @lazy
    def delivered_gb(self) -> Array:
        """In each contact."""
        return np.delete(self._sent_gb[1::2], self.contacts.closing)

    @property
    def daily_gb(self) -> float:
        return float(self.delivered_gb.sum() / self.contacts.days)

    @lazy
    def _unbounded_share(self) -> Array:
        """Of each stretch, the part before the buffer is full or empty."""
        moving = self._surplus_gb != 0
        share = np.divide(np.diff(self._content_gb), self._surplus_gb, out=np.ones(len(moving)), where=moving)
        return np.asarray(share.clip(0, 1))

    def _knots(self, totals: Array, unbounded: Array) -> Array:
        """A running total at each edge, and at each instant when the buffer becomes full or empty."""
        knots = np.empty(2 * len(totals) - 1)
        knots[::2], knots[1::2] = totals, np.minimum(totals[:-1] + self._unbounded_share * unbounded, totals[1:])
        return knots

    @lazy
    def _time_s(self) -> Array:
        return self._knots(self.contacts.edges_s, self._length_s)

    def history(self) -> tuple[Array, Array]:
        """The times and the buffer's content in the first run, with straight lines between."""
        knots = 4 * self.contacts.closing[0] + 3
        return self._time_s[:knots], np.repeat(self._content_gb, 2)[1 : knots + 1]

    @lazy
    def latency_h(self) -> Array:
        """Of equal parcels of all that was delivered, in rising order."""
        sent_gb = np.append(0, np.cumsum(self._sent_gb))
        accepted_gb = np.append(0, np.cumsum(np.maximum(self._made_gb - self._lost_gb, 0)))
        closing = 2 * self.contacts.closing + 1
        unsent_gb = np.append(0, np.cumsum(self._sent_gb[closing]))
        delivered_gb = sent_gb[closing] - unsent_gb[:-1]
        if not len(self.contacts.run):
            return np.empty(0)
        parcels = max(_LEAST_PARCELS, _PARCELS_A_RUN * self.contacts.runs)
        volume_gb = (np.arange(parcels) + 0.5) * (delivered_gb[-1] / parcels)
        volume_gb += unsent_gb[np.searchsorted(delivered_gb[:-1], volume_gb)]
        left_s = np.interp(volume_gb, self._knots(sent_gb, self._capacity_gb), self._time_s)
        came_s = np.interp(volume_gb, self._knots(accepted_gb, self._made_gb), self._time_s)
        return np.sort(np.maximum(left_s - came_s, 0) / 3600)

    def latency_quantile_h(self, share: float) -> float | None:
        """By volume; None if nothing was delivered."""
        return float(self.latency_h[int(share * len(self.latency_h))]) if len(self.latency_h) else None


def least_buffer_gb(contacts: Contacts, traffic: Traffic, allowed_share: float) -> float | None:
    """The smallest buffer that loses no more than is allowed; None if a minute's data is enough."""
    whole_run_gb = traffic.daily_gb * contacts.duration_s / 86400

    def excess(log_gb: float) -> float:
        return Delivery(contacts, replace(traffic, buffer_gb=exp(log_gb))).lost_share - allowed_share - 1e-12

    low, high = log(traffic.daily_gb / 1440), log(1.01 * whole_run_gb)
    return exp(root(excess, low, high, 1e-4) + 1e-4) if excess(low) > 0 else None
