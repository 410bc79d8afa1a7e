"""Time series of the two normal scores that drive rain and cloud (Maseng and Bakken 1981, ITU-R P.1853-1)."""

import numpy as np

from ..numerics import Array
from ..stats.time_series import autoregress

CLOUD_RATES_PER_S = np.array([7.17e-4, 2.01e-5])
_CLOUD_WEIGHTS = np.array([0.349, 0.830])


def _filters(rain_per_s: float, step_s: float) -> tuple[Array, Array, Array]:
    """The rain filter and the two cloud filters: their memories, and their correlations when fed one noise.

    The third array holds the weights that make a cloud score of unit variance from them.
    """
    memory = np.exp(-np.append(rain_per_s, CLOUD_RATES_PER_S) * step_s)
    gain = np.sqrt(1 - memory**2)
    covariance = np.outer(gain, gain) / (1 - np.outer(memory, memory))
    return memory, covariance, _CLOUD_WEIGHTS / np.sqrt(_CLOUD_WEIGHTS @ covariance[1:, 1:] @ _CLOUD_WEIGHTS)


def greatest_correlation(rain_per_s: float, step_s: float) -> float:
    """The correlation of the two scores when one noise drives both: 0.767 at P.1853's dynamic parameter."""
    _, covariance, weights = _filters(rain_per_s, step_s)
    return float(covariance[0, 1:] @ weights)


def cloud_step_correlation(step_s: float) -> float:
    """The correlation of one cloud score with the next."""
    memory, covariance, weights = _filters(1.0, step_s)
    return float((weights * memory[1:]) @ covariance[1:, 1:] @ weights)


def weather_scores(count: int, step_s: float, rain_per_s: float, correlation: float, seed: int) -> tuple[Array, Array]:
    """The rain score and the cloud score, stationary from the first sample.

    The two cloud filters share one noise, part of which is the rain's. A correlation beyond
    `greatest_correlation` cannot be had, and is held at it.
    """
    memory, covariance, weights = _filters(rain_per_s, step_s)
    coupling = float(np.clip(correlation / greatest_correlation(rain_per_s, step_s), -1, 1))
    covariance[0, 1:] = covariance[1:, 0] = coupling * covariance[0, 1:]
    starts, rains, clouds = np.random.default_rng(seed).spawn(3)
    variances, directions = np.linalg.eigh(covariance)
    start = (directions * np.sqrt(variances.clip(0))) @ directions.T @ starts.standard_normal(3)

    def filtered(index: int, noise: Array, weight: float = 1.0) -> Array:
        innovations = weight * np.sqrt(1 - memory[index] ** 2) * noise
        innovations[0] = weight * start[index]
        return autoregress(innovations, float(memory[index]))

    noise = rains.standard_normal(count)
    rain = filtered(0, noise)
    noise *= coupling
    noise += np.sqrt(1 - coupling**2) * clouds.standard_normal(count)
    return rain, filtered(1, noise, weights[0]) + filtered(2, noise, weights[1])
