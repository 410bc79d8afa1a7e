"""An optical and a radio link on one path: how often the same weather takes more from both than they can spare."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from ...numerics import Array, Values, lazy, normal_density, unit_rule
from ...propagation.liquid_water import Intermittent
from ...stats.parametric import Distribution
from ...stats.time_series import dry_offset, with_dry_spells

Branch = Literal["optical", "radio"]
BRANCHES: tuple[Branch, Branch] = ("optical", "radio")
ALWAYS_OUT = -1.0
"""A margin that even a clear path exceeds, which leaves a branch out of a joint probability."""

_LOWEST, _HIGHEST = -8.0, 9.0
_NODES, _WEIGHTS = unit_rule(48)
# Nodes crowd towards the top of each piece, where a margin runs out and the integrand is steepest.
_BELOW_TOP, _WIDTHS = _NODES**3, 3 * _WEIGHTS * _NODES**2


@dataclass(frozen=True)
class RainFade:
    """A path's rain attenuation, lowered so that it is dry outside the rainy share of the year (ITU-R P.1853-1)."""

    law: Distribution
    probability: float

    @lazy
    def onset(self) -> float:
        """The standard normal score at which rain starts."""
        return float(-ndtri(self.probability))

    @lazy
    def offset_db(self) -> float:
        return float(dry_offset(self.law, self.probability))

    def at(self, score: Values) -> Array:
        return with_dry_spells(self.law, score, self.probability)

    def score_of(self, level_db: Array) -> Array:
        """The score above which rain alone exceeds the level."""
        return np.where(level_db < 0, _LOWEST, self.law.score(level_db + self.offset_db).clip(_LOWEST, _HIGHEST))

    def exceedance(self, level_db: Array) -> Array:
        return _tail(self.score_of(level_db))


def _tail(score: Array) -> Array:
    return np.where(score < _HIGHEST, ndtr(-score), 0.0)


@dataclass(frozen=True, eq=False)
class ModelledFades:
    """Rain plus cloud or fog, each a rising function of a normal score. Both branches share the two scores."""

    rain: Mapping[Branch, RainFade]
    droplets: Mapping[Branch, Intermittent]
    """The loss in dB to cloud or fog."""
    correlation: float
    """Between the two scores."""
    droplet_cause: str

    def attenuation_db(self, branch: Branch, rain_score: Array, droplet_score: Array) -> Array:
        return np.asarray(self.rain[branch].at(rain_score) + self.droplets[branch].at(droplet_score))

    def both_out(self, optical_db: ArrayLike, radio_db: ArrayLike) -> Array:
        """The probability that both margins are exceeded at once; the margins broadcast.

        Given the rain's score, the droplets' score is normal and must pass the higher of two thresholds, so one
        integral is left. It is cut where the rain starts and where rain alone uses up a margin.
        """
        optical, radio = np.broadcast_arrays(np.asarray(optical_db, dtype=float), np.asarray(radio_db, dtype=float))
        margins = {branch: db for branch, db in zip(BRANCHES, (optical, radio), strict=True) if (db >= 0).any()}
        if not margins:
            return np.ones(optical.shape)
        used_up = [self.rain[branch].score_of(db) for branch, db in margins.items()]
        top = np.max(used_up, axis=0)
        fixed = [np.minimum(cut, top) for cut in (_LOWEST, max(self.rain["radio"].onset, _LOWEST), 0.0)]
        cuts = np.sort(np.stack([*fixed, *used_up], axis=-1), axis=-1)[..., None]
        width = np.diff(cuts, axis=-2)
        score = cuts[..., 1:, :] - width * _BELOW_TOP

        needed = np.full(score.shape, -np.inf)
        for branch, margin_db in margins.items():
            left_db = margin_db[..., None, None] - self.rain[branch].at(score)
            needed = np.where(left_db < 0, needed, np.maximum(needed, self.droplets[branch].score_of(left_db)))
        given_rain = ndtr((self.correlation * score - needed) / np.sqrt(1 - self.correlation**2))
        integral = (given_rain * normal_density(score) * width * _WIDTHS).sum(axis=(-2, -1))
        total = np.minimum(np.where(integral < 1e-30, 0, integral) + _tail(top), 1)
        return np.where((optical < 0) & (radio < 0), 1.0, total)

    def by_cause(self, branch: Branch, level_db: Array) -> dict[str, Array]:
        """The probability that each cause alone exceeds the level."""
        rain, droplets = self.rain[branch].exceedance(level_db), self.droplets[branch].exceedance(level_db)
        return {"rain": rain, self.droplet_cause: droplets}

    def level_db(self, branch: Branch, probability: ArrayLike, other_db: float = ALWAYS_OUT) -> Array:
        """The least margin that is exceeded, together with the other branch's, with no more than this probability."""
        wanted = np.asarray(probability, dtype=float).reshape(-1, 1)
        low, high = np.full_like(wanted, np.log(1e-6)), np.full_like(wanted, np.log(1e9))
        for _ in range(4):
            logs = low + (high - low) * np.linspace(0, 1, 11)
            out = exceedance(self, branch, np.exp(logs), other_db)
            pair = (out > wanted).sum(axis=1, keepdims=True).clip(1, 10) + np.array([-1, 0])
            low, high = np.hsplit(np.take_along_axis(logs, pair, axis=1), 2)
        above, below = np.hsplit(np.log(np.maximum(np.take_along_axis(out, pair, axis=1), 1e-300) / wanted), 2)
        level = np.exp(low + (high - low) * (above / np.maximum(above - below, 1e-300)).clip(0, 1))
        return np.where(above <= 0, 0, level).ravel()


@dataclass(frozen=True, eq=False)
class MeasuredFades:
    """The losses in each condition that was seen, and the time spent in it."""

    losses_db: Mapping[Branch, Mapping[str, Array]]
    """By cause."""
    share: Array

    @lazy
    def total_db(self) -> dict[Branch, Array]:
        return {branch: np.asarray(sum(causes.values())) for branch, causes in self.losses_db.items()}

    def both_out(self, optical_db: ArrayLike, radio_db: ArrayLike) -> Array:
        """The share of the time that both margins are exceeded at once; the margins broadcast."""
        optical, radio = np.broadcast_arrays(optical_db, radio_db)
        rows, columns = np.unique(optical), np.unique(radio)
        cell = np.searchsorted(rows, self.total_db["optical"]) * (len(columns) + 1)
        cell += np.searchsorted(columns, self.total_db["radio"])
        shares = np.bincount(cell, self.share, (len(rows) + 1) * (len(columns) + 1)).reshape(len(rows) + 1, -1)
        beyond = shares[::-1, ::-1].cumsum(axis=0).cumsum(axis=1)[::-1, ::-1]
        found = beyond[np.searchsorted(rows, optical) + 1, np.searchsorted(columns, radio) + 1]
        return np.where(found > 1 - 1e-10, 1.0, found)

    def by_cause(self, branch: Branch, level_db: Array) -> dict[str, Array]:
        """The share of the time that each cause alone exceeds each of some rising levels."""
        return {cause: share_above(loss, level_db, self.share) for cause, loss in self.losses_db[branch].items()}

    def level_db(self, branch: Branch, probability: ArrayLike, other_db: float = ALWAYS_OUT) -> Array:
        """The least margin that is exceeded, together with the other branch's, for no more than this share."""
        among = self.total_db["radio" if branch == "optical" else "optical"] > other_db
        losses = self.total_db[branch][among]
        worst_first = np.argsort(-losses)
        excused = np.searchsorted(self.share[among][worst_first].cumsum(), np.ravel(probability) + 1e-11, "right")
        return np.asarray(np.append(losses[worst_first], 0)[excused])


Fades = ModelledFades | MeasuredFades


def exceedance(fades: Fades, branch: Branch, level_db: ArrayLike, other_db: float = ALWAYS_OUT) -> Array:
    """The probability that one branch loses more than the level, and the other more than its own."""
    return fades.both_out(level_db, other_db) if branch == "optical" else fades.both_out(other_db, level_db)


def share_above(values: Array, levels: Array, share: Array | None = None) -> Array:
    """The share of the values above each of some rising levels; they count equally unless `share` weighs them."""
    counts = np.bincount(np.searchsorted(levels, values), share, len(levels) + 1)
    return np.asarray(counts[::-1].cumsum()[::-1][1:] / counts.sum())
