"""Lognormal and gamma laws through measured percentiles of rain rate, or of attenuation."""

from collections.abc import Sequence

import numpy as np
from scipy.special import gammaincc, ndtri

from ..numerics import Array
from .parametric import Gamma, Lognormal

Numbers = Sequence[float] | Array


def _wet(levels: Numbers, probabilities: Numbers) -> tuple[Array, Array]:
    level, probability = np.asarray(levels, dtype=float), np.asarray(probabilities, dtype=float)
    return level[level > 0], probability[level > 0]


def fit_lognormal(levels: Numbers, probabilities: Numbers) -> Lognormal:
    """The least-squares line of normal score against log level. Needs two levels above zero; zeros are dropped."""
    level, probability = _wet(levels, probabilities)
    log_level, score = np.log(level), -ndtri(probability)
    centred = log_level - log_level.mean()
    sigma = float(centred @ centred / (centred @ score))
    return Lognormal(float(np.exp(log_level.mean() - sigma * score.mean())), sigma)


def fit_gamma(levels: Numbers, probabilities: Numbers, *, as_published: bool = False) -> Gamma:
    """Least squares on the logarithm of the probability. Needs two levels above zero; zeros are dropped.

    `as_published` fits the probability itself, as Arapoglou (2007) does. The commonest points then rule, and the
    rate at 0.001 % can come out at less than half its value.
    """
    from scipy.optimize import least_squares

    level, probability = _wet(levels, probabilities)

    def misfit(logs: Array) -> Array:
        shape, scale = np.exp(logs)
        fitted = np.maximum(gammaincc(shape, level / scale), 1e-300)
        return np.asarray((fitted - probability) / probability.max() if as_published else np.log(fitted / probability))

    start = np.log([probability.max(), level.max() / 4])
    found = least_squares(misfit, start, bounds=(start - 12, start + 12), xtol=1e-10, ftol=1e-12)
    return Gamma(*map(float, np.exp(found.x)))
