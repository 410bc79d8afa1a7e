"""An optical and a radio link on one path: how often the same weather takes more from both than they can spare."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from ..climate.weather import APART
from ..numerics import Array, Values, lazy, normal_density, unit_rule
from ..stats.exceedance import Empirical, Exceedance
from ..stats.intermittent import LOWEST_SCORE, Intermittent, RainFade, tail

Branch = Literal["optical", "radio"]
BRANCHES: tuple[Branch, Branch] = ("optical", "radio")
ALWAYS_OUT = -1.0
"""A margin that even a clear path exceeds, which leaves a branch out of a joint probability."""

_NODES, _WEIGHTS = unit_rule(48)
# Nodes crowd towards the top of each piece, where a margin runs out and the integrand is steepest.
_BELOW_TOP, _WIDTHS = _NODES**3, 3 * _WEIGHTS * _NODES**2


class Fades(ABC):
    """The joint distribution of the two branches' attenuations in dB."""

    @abstractmethod
    def both_out(self, optical_db: ArrayLike, radio_db: ArrayLike) -> Array:
        """The probability that both margins are exceeded at once; the margins broadcast."""

    @abstractmethod
    def of(self, branch: Branch, other_db: float = ALWAYS_OUT) -> Exceedance:
        """One branch's attenuation, counting only the time in which the other loses more than its margin."""

    @abstractmethod
    def by_cause(self, branch: Branch) -> Mapping[str, Exceedance]:
        """What each cause alone takes."""

    def outages(self, optical_db: float, radio_db: float) -> list[float]:
        """The probabilities that the optical branch, the radio and both are out."""
        out = self.both_out([optical_db, ALWAYS_OUT, optical_db], [ALWAYS_OUT, radio_db, radio_db])
        return [float(out[0]), float(out[1]), float(out.min())]


@dataclass(frozen=True, eq=False)
class ModelledFades(Fades):
    """Rain plus cloud or fog, each a rising function of a normal score. Both branches share the two scores."""

    rain: Mapping[Branch, RainFade]
    droplets: Mapping[Branch, Intermittent]
    """The loss in dB to cloud or fog."""
    correlation: float
    """Between the two scores, or `APART`."""
    droplet_cause: str

    def attenuation_db(self, branch: Branch, rain_score: Array, droplet_score: Array) -> Array:
        return np.asarray(self.rain[branch].at_score(rain_score) + self.droplets[branch].at_score(droplet_score))

    def both_out(self, optical_db: ArrayLike, radio_db: ArrayLike) -> Array:
        optical, radio = np.broadcast_arrays(np.asarray(optical_db, dtype=float), np.asarray(radio_db, dtype=float))
        margins = {branch: db for branch, db in zip(BRANCHES, (optical, radio), strict=True) if (db >= 0).any()}
        if not margins:
            return np.ones(optical.shape)
        total = self._apart(margins) if self.correlation == APART else self._together(margins)
        return np.where((optical < 0) & (radio < 0), 1.0, np.minimum(total, 1))

    def _apart(self, margins: Mapping[Branch, Array]) -> Array:
        """Each cause stops both branches as often as it stops the sturdier one."""
        alone = [
            [np.where(db < 0, 1, cause[branch].exceedance(db)) for branch, db in margins.items()]
            for cause in (self.rain, self.droplets)
        ]
        return np.asarray(np.min(alone, axis=1).sum(axis=0))

    def _together(self, margins: Mapping[Branch, Array]) -> Array:
        """Given the rain's score, the droplets' is normal and must pass the higher threshold, so one integral is left.

        It is cut where the rain starts and where rain alone uses up a margin.
        """
        used_up = [self.rain[branch].score(db) for branch, db in margins.items()]
        top = np.max(used_up, axis=0)
        fixed = [np.minimum(cut, top) for cut in (LOWEST_SCORE, max(self.rain["optical"].onset, LOWEST_SCORE), 0.0)]
        cuts = np.sort(np.stack([*fixed, *used_up], axis=-1), axis=-1)[..., None]
        width = np.diff(cuts, axis=-2)
        score = cuts[..., 1:, :] - width * _BELOW_TOP

        needed = np.full(score.shape, -np.inf)
        for branch, margin_db in margins.items():
            left_db = margin_db[..., None, None] - self.rain[branch].at_score(score)
            needed = np.where(left_db < 0, needed, np.maximum(needed, self.droplets[branch].score(left_db)))
        given_rain = ndtr((self.correlation * score - needed) / np.sqrt(1 - self.correlation**2))
        integral = (given_rain * normal_density(score) * width * _WIDTHS).sum(axis=(-2, -1))
        return np.asarray(np.where(integral < 1e-30, 0, integral) + tail(top))

    def by_cause(self, branch: Branch) -> Mapping[str, Exceedance]:
        return {"rain": self.rain[branch], self.droplet_cause: self.droplets[branch]}

    def of(self, branch: Branch, other_db: float = ALWAYS_OUT) -> Exceedance:
        return BranchFade(self, branch, other_db)


@dataclass(frozen=True, eq=False)
class BranchFade(Exceedance):
    fades: Fades
    branch: Branch
    other_db: float

    def exceedance(self, level: Values) -> Array:
        margins = (level, self.other_db) if self.branch == "optical" else (self.other_db, level)
        return self.fades.both_out(*margins)

    def level(self, probability: Values) -> Array:
        wanted = np.asarray(probability, dtype=float).reshape(-1, 1)
        low, high = np.full_like(wanted, np.log(1e-6)), np.full_like(wanted, np.log(1e9))
        for _ in range(4):
            logs = low + (high - low) * np.linspace(0, 1, 11)
            out = self.exceedance(np.exp(logs))
            pair = (out > wanted).sum(axis=1, keepdims=True).clip(1, 10) + np.array([-1, 0])
            low, high = np.hsplit(np.take_along_axis(logs, pair, axis=1), 2)
        above, below = np.hsplit(np.log(np.maximum(np.take_along_axis(out, pair, axis=1), 1e-300) / wanted), 2)
        level = np.exp(low + (high - low) * (above / np.maximum(above - below, 1e-300)).clip(0, 1))
        return np.where(above <= 0, 0, level).reshape(np.shape(probability))


@dataclass(frozen=True, eq=False)
class MeasuredFades(Fades):
    """The losses in each condition that was seen, and the time spent in it."""

    losses_db: Mapping[Branch, Mapping[str, Array]]
    """By cause."""
    share: Array

    @lazy
    def total_db(self) -> dict[Branch, Array]:
        return {branch: np.asarray(sum(causes.values())) for branch, causes in self.losses_db.items()}

    def fraction_out(self, optical_db: float, radio_db: float) -> Array:
        """Whether both branches are out in each condition."""
        return np.asarray((self.total_db["optical"] > optical_db) & (self.total_db["radio"] > radio_db))

    def both_out(self, optical_db: ArrayLike, radio_db: ArrayLike) -> Array:
        optical, radio = np.broadcast_arrays(optical_db, radio_db)
        rows, columns = np.unique(optical), np.unique(radio)
        cell = np.searchsorted(rows, self.total_db["optical"]) * (len(columns) + 1)
        cell += np.searchsorted(columns, self.total_db["radio"])
        shares = np.bincount(cell, self.share, (len(rows) + 1) * (len(columns) + 1)).reshape(len(rows) + 1, -1)
        beyond = shares[::-1, ::-1].cumsum(axis=0).cumsum(axis=1)[::-1, ::-1]
        found = beyond[np.searchsorted(rows, optical) + 1, np.searchsorted(columns, radio) + 1]
        return np.where(found > 1 - 1e-10, 1.0, found)

    def by_cause(self, branch: Branch) -> Mapping[str, Exceedance]:
        return {cause: Empirical(loss, self.share) for cause, loss in self.losses_db[branch].items()}

    def of(self, branch: Branch, other_db: float = ALWAYS_OUT) -> Exceedance:
        among = self.total_db["radio" if branch == "optical" else "optical"] > other_db
        return Empirical(self.total_db[branch][among], self.share[among])
