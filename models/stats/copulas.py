"""How often several paths fade together. Tails are integrated directly, so that 1e-9 is as accurate as 0.1."""

import numpy as np
from scipy.special import betainc, gammaincc, gammainccinv, gammaln, ndtr

from ..numerics import Array, Values, normal_density, unit_rule
from .parametric import Distribution, Gamma, Lognormal

_FAR = 37.0
"""A normal score whose tail is the smallest that a float holds."""


def log_correlation(correlation: Values, sigma1: Values, sigma2: Values) -> Array:
    """ρn, the correlation of the logarithms of two lognormal attenuations whose own correlation is ρ.

    It is well above ρ, and it is the one that normal scores take: ρ in its place flatters diversity severalfold.
    """
    spread = np.sqrt(np.expm1(sigma1**2)) * np.sqrt(np.expm1(sigma2**2))
    return np.asarray(np.minimum(np.log1p(correlation * spread) / (sigma1 * sigma2), 1.0))


def score_correlation(first: Distribution, second: Distribution, correlation: Values) -> Array:
    """The correlation of two paths' normal scores: ρn for lognormal rain, and as an approximation ρ for gamma."""
    if isinstance(first, Lognormal) and isinstance(second, Lognormal):
        return log_correlation(correlation, first.sigma, second.sigma)
    return np.asarray(correlation)


def tail_rule(threshold: Values, nodes: int = 32) -> tuple[Array, Array]:
    """Nodes and weights, on a new last axis, that integrate against the normal density above a threshold."""
    t, weights = unit_rule(nodes)
    low = np.clip(threshold, -7, _FAR)[..., None]
    width = np.sqrt(np.maximum(low, 0) ** 2 + 49) - low
    scores = low + width * t**2
    return scores, weights * 2 * t * width * normal_density(scores)


def bivariate_tail(score1: Values, score2: Values, correlation: Values) -> Array:
    """The chance that two standard normal variables both exceed their scores."""
    rarer, commoner = np.maximum(score1, score2), np.asarray(np.minimum(score1, score2))
    rho = np.asarray(correlation)[..., None]
    scores, weights = tail_rule(rarer)
    given = ndtr((rho * scores - commoner[..., None]) / np.sqrt(np.maximum(1 - rho**2, 1e-30)))
    return np.asarray(ndtr(-rarer) * (weights * given).sum(axis=-1) / weights.sum(axis=-1))


def cholesky_factor(correlations: Array) -> Array:
    """The lower factor of a correlation matrix, first mended if it is not positive definite."""
    values, vectors = np.linalg.eigh(correlations)
    if values.min() < 1e-9:
        mended = (vectors * np.maximum(values, 1e-9)) @ vectors.T
        correlations = mended / np.sqrt(np.outer(mended.diagonal(), mended.diagonal()))
    return np.asarray(np.linalg.cholesky(correlations))


def kibble_tail(shape: float, probability1: float, probability2: float, correlation: float) -> float:
    """The chance that two gamma variables both exceed the levels that they exceed singly so often (Kibble 1941).

    The series has negative binomial weights. Only terms near the larger level need summing: those before it
    vanish, and those after it are the weights alone.
    """
    rarer, commoner = sorted((probability1, probability2))
    if correlation > 0.9999 or rarer <= 0 or commoner >= 1:
        return rarer
    if correlation <= 0:
        return rarer * commoner
    high, low = np.maximum(gammainccinv(shape, [rarer, commoner]), 1e-300) / (1 - correlation)
    if low < 1e-290:
        return rarer
    reach = 9 * np.sqrt(high) + 30
    j = np.arange(max(int(correlation * high - shape - reach), 0), int(high + reach))
    log_weights = shape * np.log1p(-correlation) + j * np.log(correlation) + gammaln(shape + j) - gammaln(j + 1)
    terms = np.exp(log_weights - gammaln(shape)) * gammaincc(shape + j, high) * gammaincc(shape + j, low)
    return min(float(terms.sum() + betainc(j[-1] + 1, shape, correlation)), rarer)


def joint_exceedance(
    first: Distribution, second: Distribution, level1_db: Values, level2_db: Values, correlation: Values
) -> Array:
    """The chance that two paths both exceed their levels. `correlation` is ρ of the attenuations themselves.

    Gamma paths share the geometric mean of their shapes, while each keeps its own chance of exceeding its level.
    """
    if isinstance(first, Gamma) and isinstance(second, Gamma):
        shape = np.sqrt(first.shape * second.shape)
        cases = np.broadcast(shape, first.exceedance(level1_db), second.exceedance(level2_db), correlation)
        return np.reshape([kibble_tail(*map(float, case)) for case in cases], cases.shape)
    scores = first.score(level1_db), second.score(level2_db)
    return bivariate_tail(*scores, score_correlation(first, second, correlation))
