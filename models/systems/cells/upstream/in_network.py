"""Interference from terminals into the sectors of any network."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ....link.antennas import Pattern
from ....numerics import Array
from ..exposure import Exposure, cir_db, linear
from ..links import NetworkLinks
from ..network import Network, Reception

_USERS = 40_000
_USERS_A_SITE = (150, 10_000)
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


@dataclass(frozen=True)
class _Sent:
    """What arrives at each sector (row) from the terminals of each other one (column)."""

    mean: Array
    worst: Array
    middle: Array
    """The terminals' mean place, weighted by what arrives."""


def _level(network: Network, got: Reception) -> Array:
    """At which a terminal of fixed power arrives at its own sector: 1 on boresight at a kilometre."""
    gain_db = np.nan_to_num(got.eirp_dbm - network.eirp_dbm[got.serving], neginf=0.0)
    return np.asarray(linear(gain_db) / got.exposure.wanted_km**2)


@lru_cache(maxsize=4)
def _sent(network: Network, antenna: Pattern, xpd_db: float, reach_km: float, controlled: bool) -> _Sent:
    """By reciprocity, a terminal disturbs a sector as much as that sector would disturb it at an equal EIRP.

    The terminals lie on a sunflower spiral about each site, which is even and lines up with no other site.
    """
    count, size = int(np.clip(_USERS // len(network.sites), *_USERS_A_SITE)), len(network)
    spiral = reach_km * np.sqrt((np.arange(count) + 0.5) / count) * np.exp(1j * _GOLDEN_ANGLE * np.arange(count))
    places, site = (network.sites[:, None] + spiral).ravel(), np.repeat(np.arange(len(network.sites)), count)
    total, worst, moment, users = np.zeros(size**2), np.zeros(size**2), np.zeros(size**2, complex), np.zeros(size)
    for batch in network.batches(len(places)):
        got = network.receive(places[batch], antenna, xpd_db)
        own, victim = np.isfinite(got.eirp_dbm) & (network.site_of[got.serving] == site[batch]), got.exposure.source
        sent = got.exposure.ratio * linear(network.eirp_dbm[got.serving] - network.eirp_dbm[victim]) * own
        sent *= 1 if controlled else _level(network, got)
        pair = (victim * size + got.serving).ravel()
        np.add.at(total, pair, sent.ravel())
        np.add.at(moment, pair, (sent * places[batch]).ravel())
        np.maximum.at(worst, pair, sent.ravel())
        users += np.bincount(got.serving[own], minlength=size)
    middle = np.divide(moment, total, out=np.tile(network.place, size).astype(complex), where=total > 1e-100)
    return _Sent(total.reshape(size, size) / np.maximum(users, 1), worst.reshape(size, size), middle.reshape(size, -1))


@dataclass(frozen=True)
class NetworkUpstream(NetworkLinks):
    """Every other sector on the channel has one terminal sending, anywhere in its area: the mean over those places.

    With power control each terminal arrives at its own sector at one level; without it all send alike.
    """

    reach_km: float
    controlled: bool

    @property
    def _others(self) -> _Sent:
        return _sent(self.network, self.antenna, self.xpd_db, self.reach_km, self.controlled)

    def receive(self, places: Array, serving: Array | None = None, sight_at: Array | None = None) -> Reception:
        down, sent = super().receive(places, serving, sight_at), self._others
        own, others = down.serving, down.exposure.source
        ratio = sent.mean[own, others] * np.isfinite(down.eirp_dbm)
        ratio /= 1 if self.controlled else _level(self.network, down)
        exposure = Exposure.between(self.network.place[own], places, sent.middle[own, others])
        return replace(down, exposure=replace(exposure, ratio=ratio, cross=down.exposure.cross, source=others))

    def source_name(self, source: int) -> str:
        return f"users of {self.network.names[source]}"

    def worst_slot_cir_db(self, place: complex) -> float:
        """In clear sky, while the one worst-placed terminal sends and the other sectors give their mean."""
        down, sent = super().receive(np.array([place])), self._others
        own, level = int(down.serving[0]), 1 if self.controlled else _level(self.network, down)[0]
        return float(cir_db((sent.mean[own].sum() + (sent.worst[own] - sent.mean[own]).max()) / level))
