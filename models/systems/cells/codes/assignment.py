"""Levelling the downstream CIR of a CDMA sector by giving the worst-placed users longer codes, or more of them.

Everything starts from each user's `level_db`: its CIR while everyone has one code. Every other sector is taken to use
the same assignment. After Sari (2001) and Arapoglou (2007); the code tree is that of Adachi et al. (1997).
"""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from ....numerics import Array, Values, lazy
from ..exposure import cir_db, linear

SCHEMES = {"multicode": "Multicode", "vsf": "Longer codes only", "single": "One code"}
DOUBLING_DB = 10 * float(np.log10(2))
_ROUNDING_DB = 1e-9


def descendants(code: Array, count: int) -> Array:
    """The Walsh codes `count` times as long that stem from one, a row each. A code c has children (c, c), (c, −c)."""
    codes = np.atleast_2d(code)
    while len(codes) < count:
        codes = np.hstack([codes, codes, codes, -codes]).reshape(2 * len(codes), -1)
    return codes


def misses(level_db: Array, target_db: float) -> Array:
    return level_db < target_db - _ROUNDING_DB


@dataclass(frozen=True)
class Assignment:
    """Under "vsf" a user gets one code `codes` times as long; under "multicode", all such codes in parallel."""

    scheme: str
    codes: Array
    load: Array
    """Each user's share of the sector's traffic. With users left out, the shares add up to less than one."""

    @lazy
    def mean_codes(self) -> float:
        return float((self.codes * self.load).sum() / self.load.sum())

    @property
    def power_rise_db(self) -> float:
        """Every code is sent at the same power, so more codes take more of it."""
        return 10 * float(np.log10(self.mean_codes)) if self.scheme == "multicode" else 0.0

    @lazy
    def gain_db(self) -> Array:
        """What each user gains on its one-code CIR."""
        return np.asarray(10 * np.log10(self.codes) - self.power_rise_db)

    def shares_pct(self, counts: list[int]) -> Array:
        """The share of the users with each number of codes."""
        return np.array([100 * (self.codes == count).mean() for count in counts])

    def short(self, level_db: Array, target_db: float) -> Array:
        return misses(level_db + self.gain_db, target_db)

    def rates(self, working: Array) -> Array:
        """Each user's bit rate over the basic one; nothing for those whose link is not working."""
        return np.asarray(working / self.codes if self.scheme == "vsf" else 1.0 * working)

    def throughput_pct(self, working: Array) -> Array:
        return np.asarray(100 * ((self.rates(working) * self.load).sum(axis=-1) / self.load.sum()))


def least_assignment(
    level_db: Array, load: Array, target_db: float, scheme: str, max_codes: int, up: Array | bool = True
) -> Assignment:
    """The fewest codes that bring every user who is up to the target.

    Doubling one user's codes can only hurt the others, so each doubling is forced, and the result is the least for
    every user at once. If some are still short at the cap, no assignment meets the target.
    """
    codes, cap = np.ones(len(level_db)), 1 if scheme == "single" else max_codes
    needed, shares = linear(target_db - _ROUNDING_DB - level_db) * up, load / load.sum()
    while (low := codes < np.minimum(needed * (codes @ shares if scheme == "multicode" else 1), cap)).any():
        codes += codes * low
    return Assignment(scheme, codes.astype(int), load)


def continuous_bound_db(level_db: Array, load: Array) -> float:
    """The CIR that everyone gets if power is shared freely, in inverse proportion to each one's level."""
    return float(cir_db(linear(-level_db) @ load))


def best_target_db(level_db: Array, load: Array, scheme: str, max_codes: int) -> float:
    """The highest target that `least_assignment` can meet.

    As a common level is raised, users double their codes one by one, at known levels. The target met just before each
    doubling is that level less the power spent so far, and the best of these is the answer, with no search.
    """
    highest_db = float(level_db.min()) + 10 * float(np.log10(1 if scheme == "single" else max_codes))
    if scheme != "multicode":
        return highest_db
    doublings = np.arange(max_codes.bit_length())[:, None]
    steps_db, added = level_db + DOUBLING_DB * doublings, load * 2.0**doublings
    reached = steps_db <= highest_db + _ROUNDING_DB
    order = np.argsort(steps_db[reached])
    steps_db, added = steps_db[reached][order], added[reached][order]
    return float((steps_db - 10 * np.log10(load.sum() + np.cumsum(added) - added)).max())


def best_target_without_db(level_db: Array, load: Array, scheme: str, max_codes: int, dropped: Values) -> Array:
    """The best target once so many of the worst-placed users are refused. Under multicode, their power is saved."""
    order = np.argsort(level_db)
    level_db, load = level_db[order], load[order]
    counts = np.atleast_1d(dropped).astype(int)
    return np.array([best_target_db(level_db[count:], load[count:], scheme, max_codes) for count in counts])


def fewest_dropped(level_db: Array, load: Array, target_db: float, scheme: str, max_codes: int) -> int:
    """How many of the worst-placed users must be refused for the rest to meet the target."""
    order = np.argsort(level_db)
    level_db, load = level_db[order], load[order]

    def enough(count: int) -> bool:
        return best_target_db(level_db[count:], load[count:], scheme, max_codes) >= target_db - _ROUNDING_DB

    return 0 if enough(0) else bisect_left(range(len(level_db)), True, key=enough)


def jain_index(rates: Array) -> float:
    """Fairness after Jain, Chiu and Hawe (1984): 1 if all rates are equal, 1/n if one user has all, 0 if none has."""
    return float(rates.sum() ** 2 / (len(rates) * np.square(rates).sum())) if rates.any() else 0.0
