"""Rain attenuation in time (Maseng and Bakken 1981): its normal score is an Ornstein-Uhlenbeck process.

The recursion is exact at any step. Turn scores into decibels with a law's `at_score`, or `with_dry_spells`.
"""

import numpy as np
from scipy.special import ndtri

from ..numerics import Array, Values
from .copulas import cholesky_factor
from .parametric import Scored

_BLOCK = 4096
_FORGOTTEN = 40.0
"""After so many e-folds a value is below the rounding of those that follow it."""


def autoregress(innovations: Array, memory: float) -> Array:
    """x[n] = memory·x[n−1] + innovations[n], from x[0] = innovations[0], for a memory from 0 to 1."""
    return _accumulate(np.array(innovations, dtype=float), memory)


def _accumulate(values: Array, memory: float) -> Array:
    """`autoregress` in place.

    Within a block it is a running sum of rescaled innovations, and the blocks' ends follow the same recursion.
    That is quicker than `scipy.signal.lfilter`, and spares a second of importing.
    """
    if len(values) < 2 or memory <= np.exp(-_FORGOTTEN):
        return values
    length = min(len(values), _BLOCK, int(_FORGOTTEN / max(-np.log(memory), 1e-9)) + 1)
    whole, fading = len(values) // length * length, memory ** np.arange(length)
    blocks, rest = values[:whole].reshape(-1, length), values[whole:]
    carried = memory * _accumulate(blocks @ fading[::-1].copy(), memory**length)
    values[length::length] += carried[: len(values[length::length])]
    for part, weights in ((blocks, fading), (rest, fading[: len(rest)])):
        part *= 1 / weights
        np.cumsum(part, axis=-1, out=part)
        part *= weights
    return values


def score_series(count: int, step_s: float, dynamic_per_s: float, rng: np.random.Generator) -> Array:
    """A stationary series of standard normal scores, whose correlation falls as exp(−dynamic·lag)."""
    noise = rng.standard_normal(count)
    noise[1:] *= np.sqrt(-np.expm1(-2 * dynamic_per_s * step_s))
    return _accumulate(noise, float(np.exp(-dynamic_per_s * step_s)))


def correlated_series(
    count: int,
    step_s: float,
    dynamic_per_s: Values,
    correlations: Array,
    rng: np.random.Generator,
    start: Array | None = None,
) -> Array:
    """Scores of several paths, a row each. `correlations` is the matrix of `score_correlation`.

    The paths may have a dynamic parameter each. The first path's noise does not depend on how many follow it.
    """
    paths = len(correlations)
    if paths == 1 and start is None:
        return score_series(count, step_s, float(np.squeeze(dynamic_per_s)), rng)[None]
    decay = np.broadcast_to(dynamic_per_s * step_s, paths)
    renewal = -np.expm1(-np.add.outer(decay, decay))
    spread = np.sqrt(renewal.diagonal())
    noise = rng.standard_normal((paths, count))
    innovations = spread[:, None] * cholesky_factor(correlations * renewal / np.outer(spread, spread)) @ noise
    innovations[:, 0] = cholesky_factor(correlations) @ noise[:, 0] if start is None else start
    return np.array([autoregress(row, memory) for row, memory in zip(innovations, np.exp(-decay), strict=True)])


def event_series(
    count: int, step_s: float, dynamic_per_s: Values, correlations: Array, rng: np.random.Generator, score: float
) -> Array:
    """As `correlated_series`, given that the first path has this score at the middle sample.

    The process is reversible, so it is run forwards from there and, independently, backwards.
    """
    ahead, behind = rng.spawn(2)
    start = cholesky_factor(correlations) @ np.append(score, rng.standard_normal(len(correlations) - 1))
    before = correlated_series(count // 2 + 1, step_s, dynamic_per_s, correlations, behind, start)
    after = correlated_series(count - count // 2, step_s, dynamic_per_s, correlations, ahead, start)
    return np.hstack([before[:, :0:-1], after])


def dry_offset(law: Scored, rain_probability: Values) -> Array:
    """What ITU-R P.1853 takes off a series so that it is dry except for this share of the time."""
    return np.where(np.less(rain_probability, 1), law.at_score(-ndtri(rain_probability)), 0.0)


def with_dry_spells(law: Scored, scores: Values, rain_probability: Values) -> Array:
    """Levels at these scores, lowered and clipped so that they are zero while it does not rain."""
    offset, scores = dry_offset(law, rain_probability), np.asarray(scores)
    if offset.ndim or not scores.ndim or rain_probability >= 1:
        return np.asarray(np.maximum(law.at_score(scores) - offset, 0.0))
    # One law for a whole series: most of it is dry, so only the wet part is worked out.
    levels, wet = np.zeros(scores.shape), scores > -ndtri(rain_probability)
    if wet.any():
        levels[wet] = np.maximum(law.at_score(scores[wet]) - offset, 0.0)
    return levels


def estimate_dynamic_per_s(levels: Array, step_s: float, law: Scored, above: float) -> float | None:
    """The dynamic parameter of a record that follows this law, from the steps that start above a level.

    It matches the mean square step of the scores, which for short steps is 2·dynamic·step. A nan marks a gap.
    None if fewer than 30 steps qualify, or if they are too long to remember each other.
    """
    usable = np.flatnonzero((levels[:-1] > above) & (levels[1:] > 0))
    before, after = (np.clip(law.score(levels[at]), -8, 8) for at in (usable, usable + 1))
    if len(usable) < 30:
        return None
    square_step, square_score = np.mean((after - before) ** 2), np.mean(before**2)
    forgotten = square_step / (1 + np.sqrt(max(1 + (square_score - 1) * square_step, 0)))
    return float(-np.log1p(-forgotten) / step_s) if 0 < forgotten < 0.9 else None
