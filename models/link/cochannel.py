"""Bit errors of uncoded BPSK or QPSK in noise, beside one or two carriers like it.

After Livieratos, Ginis and Cottis (1999), who treat one neighbour.

Amplitudes are square roots of Eb/N0. A neighbour's carrier phase and bit timing are uniform, so it adds to the decision
its amplitude times a variable of one fixed law, and a Gauss rule for that law turns the average into a double sum.
The rule holds for neighbours up to 20 dB above the noise.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from scipy.interpolate import RectBivariateSpline
from scipy.special import erfc, erfcinv

from ..numerics import DB_PER_E_FOLD, Array, Values, unit_rule
from ..stats.roots import newton_each

_RAILS = {"bpsk": 1, "qpsk": 2}
_STRONGEST = 20.0
"""The largest neighbour's amplitude that is tabulated; beyond it the threshold grows in proportion."""
_FINE = 256


def amplitude(level_db: Values) -> Array:
    return np.asarray(np.exp(np.asarray(level_db) / (2 * DB_PER_E_FOLD)))


@cache
def overlap_rule(modulation: str, nodes: int) -> tuple[Array, Array]:
    """Gauss nodes and weights for a unit neighbour's share of the decision, by Stieltjes' procedure."""
    phase = np.pi * (np.arange(64)[:, None] + 0.5) / 64
    timing, timing_weights = unit_rule(64)
    # Two of the neighbour's bits overlap each wanted one: equal bits give 1, opposite ones 2τ − 1.
    overlaps = np.stack([np.ones(64), 2 * timing - 1])[:, None, :]
    values = overlaps * np.cos(phase)
    if modulation == "qpsk":
        values = values + np.concatenate([overlaps, -overlaps])[:, None] * np.sin(phase)
    weights = np.broadcast_to(timing_weights, values.shape)
    weights = weights / weights.sum()
    before, current, couplings = np.zeros_like(values), np.ones_like(values), [0.0]
    for _ in range(nodes - 1):
        following = values * current - couplings[-1] * before
        couplings.append(float(np.sqrt((weights * following**2).sum())))
        before, current = current, following / couplings[-1]
    points, vectors = np.linalg.eigh(np.diag(couplings[1:], -1))
    return points, vectors[0] ** 2


def _pair_sums(modulation: str, first: Values, second: Values, nodes: int) -> tuple[Array, Array]:
    points, weights = overlap_rule(modulation, nodes)
    first_part, second_part = (np.asarray(strength)[..., None] * points for strength in (first, second))
    sums = first_part[..., :, None] + second_part[..., None, :]
    return sums.reshape(*sums.shape[:-2], -1), np.outer(weights, weights).ravel()


def exact_threshold(modulation: str, error_probability: float, first: Array, second: Array) -> Array:
    """The wanted amplitude that gives this error probability, by Newton's method on its logarithm within a bracket."""
    sums, weights = _pair_sums(modulation, first, second, 20)

    def excess(wanted: Array) -> tuple[Array, Array]:
        distance = wanted[..., None] + sums
        errors = erfc(distance) @ weights / 2
        log_ratio = np.log(errors / error_probability)
        return log_ratio, log_ratio * errors * np.sqrt(np.pi) / (np.exp(-(distance**2)) @ weights + 1e-300)

    return newton_each(excess, np.zeros(sums.shape[:-1]), erfcinv(2 * error_probability) + sums.max(axis=-1), 1e-5)


def _table_position(strength: Values) -> Array:
    """From 0 to 1, crowding the weak amplitudes, where the threshold bends most."""
    return np.asarray(np.log1p(2 * strength) / np.log1p(2 * _STRONGEST))


@lru_cache(maxsize=64)
def _threshold_table_db(modulation: str, error_probability: float) -> Array:
    """It depends on no link, so one table serves every scenario with this error level."""
    positions = np.linspace(0, 1, 20)
    strengths = np.expm1(positions * np.log1p(2 * _STRONGEST)) / 2
    rows, columns = np.triu_indices(len(positions))
    coarse = np.empty((len(positions),) * 2)
    solved = exact_threshold(modulation, error_probability, strengths[rows], strengths[columns])
    coarse[rows, columns] = coarse[columns, rows] = 20 * np.log10(solved)
    fine = np.linspace(0, 1, _FINE)
    return np.asarray(RectBivariateSpline(positions, positions, coarse)(fine, fine), dtype=np.float32)


@dataclass(frozen=True)
class Demodulator:
    modulation: str = "bpsk"
    as_noise: bool = False
    """Count the neighbours as noise, by the usual C/(N+I) rule, which suits coded or dissimilar carriers."""

    def error_probability(self, wanted: Values, first: Values = 0.0, second: Values = 0.0) -> Array:
        if self.as_noise:
            return np.asarray(erfc(wanted / self._noise_growth(first, second)) / 2)
        sums, weights = _pair_sums(self.modulation, first, second, 32)
        return np.asarray(erfc(np.asarray(wanted)[..., None] + sums) @ weights / 2)

    def threshold_db(self, error_probability: float, first: Values = 0.0, second: Values = 0.0) -> Array:
        """The wanted Eb/N0 at which the error probability is just this."""
        return self.thresholds_db(first, second)(error_probability)

    def thresholds_db(self, first: Values = 0.0, second: Values = 0.0) -> Callable[[float], Array]:
        """`threshold_db` beside these neighbours. Finding them in the tables is most of the work, and is done once."""
        if self.as_noise:
            growth = self._noise_growth(first, second)
            return lambda error_probability: np.asarray(20 * np.log10(erfcinv(2 * error_probability) * growth))
        scale = np.maximum(np.maximum(first, second) / _STRONGEST, 1)
        x, y = (np.minimum(_table_position(s / scale), 1 - 1e-12) * (_FINE - 1) for s in (first, second))
        row, column = x.astype(int), y.astype(int)
        cell, down, across, beyond_db = row * _FINE + column, x - row, y - column, 20 * np.log10(scale)

        def at(error_probability: float) -> Array:
            table = _threshold_table_db(self.modulation, error_probability).ravel()
            a, b, c, d = (table[corner:].take(cell) for corner in (0, 1, _FINE, _FINE + 1))
            near, far = a + across * (b - a), c + across * (d - c)
            return np.asarray(near + down * (far - near) + beyond_db)

        return at

    def _noise_growth(self, first: Values, second: Values) -> Array:
        return np.asarray(np.sqrt(1 + _RAILS[self.modulation] * (np.square(first) + np.square(second))))
