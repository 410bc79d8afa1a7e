"""How many fades there are, how long and how steep, and their spectrum: what follows from the time-series model."""

import numpy as np
from scipy.special import expi, gammaln, ndtr, ndtri

from ...numerics import SECONDS_PER_YEAR, Array, Values, crossing_probability, normal_density, unit_rule
from ...stats.parametric import Distribution, Lognormal

POINT_DYNAMIC_PER_S = 1.852e-3
"""Of the rain rate at a point: the value of Maseng and Bakken (1981), which Arapoglou (2007) takes as worldwide."""

_NODES = 200
_RESOLVED_SPREADS = 115
"""The widest range of scores, in standard deviations of one step, that the nodes resolve."""
_CONFINED_STEPS = 800
"""For so many steps a fade stays within that range."""


def path_dynamic_per_s(point_dynamic_per_s: Values, point_variance: Values, averaging: Values) -> Array:
    """A path's dynamic parameter from the rain rate's, such that their spectra have one corner (after Arapoglou 2007).

    `point_variance` is the relative variance of R^α, and `averaging` the mean correlation along the path, which falls
    with its length. The rain's correlation is taken as one in space times one in time, so the path's spectrum has the
    shape of a point's. Gamma rain is taken as the lognormal with its variance.
    """
    return np.asarray(point_dynamic_per_s * corner_ratio(point_variance) / corner_ratio(point_variance * averaging))


def corner_ratio(relative_variance: Values) -> Array:
    """Where the flat part of a lognormal process's `spectrum` meets `fast_spectrum`, in rad/s, over its β."""
    log_variance = np.log1p(np.maximum(relative_variance, 1e-6))
    flat = expi(log_variance) - np.log(log_variance) - np.euler_gamma
    return np.asarray(np.sqrt(log_variance * np.exp(log_variance) / flat))


def exceedance_after(score: Values, limit: Values, dynamic_per_s: Values, delay_s: Values) -> Array:
    """The chance that a fade with this normal score is past a limiting one after a delay (Maseng and Bakken 1981)."""
    decay = np.maximum(dynamic_per_s * delay_s, 1e-300)
    return np.asarray(ndtr((score * np.exp(-decay) - limit) / np.sqrt(-np.expm1(-2 * decay))))


def fades_per_year(probability: Values, dynamic_per_s: Values, step_s: Values) -> Array:
    """Upward crossings of a level that is exceeded so often. It grows as 1/√step, so quote the step with it."""
    crossing = crossing_probability(probability, np.exp(-dynamic_per_s * step_s))
    return np.asarray(crossing * SECONDS_PER_YEAR / step_s)


def mean_fade_duration_s(probability: Values, dynamic_per_s: Values, step_s: Values) -> Array:
    """For a probability strictly between 0 and 1."""
    return np.asarray(probability * SECONDS_PER_YEAR / fades_per_year(probability, dynamic_per_s, step_s))


def fade_survival(steps: Array, probability: float, dynamic_per_s: float, step_s: float) -> Array:
    """The share of fades that last longer than so many steps.

    The score is carried from step to step on a quadrature grid above the threshold. When the steps are too small
    for one grid to resolve, long fades are followed with steps 16 times longer, which is good to a few per cent.
    """
    threshold = float(np.clip(-ndtri(probability), -5, 20))
    memory, spread = np.exp(-dynamic_per_s * step_s), np.sqrt(-np.expm1(-2 * dynamic_per_s * step_s))
    width = np.sqrt(max(threshold, 0) ** 2 + 30) - threshold
    resolved = min(width, _RESOLVED_SPREADS * spread)
    nodes, weights = unit_rule(_NODES)
    scores, weights = threshold + resolved * nodes, resolved * weights
    # The process is reversible, so scaling by the root of its density makes the transition matrix symmetric.
    root = np.sqrt(weights) * np.exp((threshold**2 - scores**2) / 4)
    jumps = normal_density((scores - memory * scores[:, None]) / spread) / spread
    rates, modes = np.linalg.eigh(root[:, None] * jumps * weights / root)
    entering = root * ndtr((threshold - memory * scores) / spread)
    shares = (entering @ modes) * (root @ modes) / (entering @ root)

    def survival(count: Values) -> Array:
        return np.asarray(np.clip(np.clip(rates, 0, 1) ** np.asarray(count)[..., None] @ shares, 0, 1))

    if resolved == width or steps.max() <= _CONFINED_STEPS:
        return survival(steps)
    coarse = fade_survival(np.append(steps, _CONFINED_STEPS) / 16, probability, dynamic_per_s, 16 * step_s)
    return np.where(steps <= _CONFINED_STEPS, survival(steps), coarse[:-1] / coarse[-1] * survival(_CONFINED_STEPS))


def slope_spread_db_s(law: Distribution, level_db: Values, dynamic_per_s: float, step_s: float) -> Array:
    """The standard deviation of the fade slope at a level: A·σ·√(2·dynamic/step) for lognormal rain."""
    score = np.clip(law.score(level_db), -7, 29)
    db_per_score = (law.at_score(score + 1e-4) - law.at_score(score - 1e-4)) / 2e-4
    return np.asarray(db_per_score * np.sqrt(2 * dynamic_per_s / step_s))


def normal_slope_density(slope_db_s: Values, spread_db_s: Values) -> Array:
    return np.asarray(normal_density(slope_db_s / spread_db_s) / spread_db_s)


def p1623_slope_spread_db_s(level_db: Values, step_s: float, cutoff_hz: float) -> Array:
    """The standard deviation of measured slopes on slant paths, after a low-pass filter (ITU-R P.1623)."""
    return np.asarray(0.01 * level_db * np.sqrt(2 * np.pi**2 / (cutoff_hz**-2.3 + (2 * step_s) ** 2.3) ** (1 / 2.3)))


def p1623_slope_density(slope_db_s: Values, spread_db_s: Values) -> Array:
    """The probability density of those slopes (ITU-R P.1623)."""
    return np.asarray(2 / (np.pi * spread_db_s * (1 + (slope_db_s / spread_db_s) ** 2) ** 2))


def _harmonics(law: Lognormal) -> tuple[Array, Array]:
    """The covariance is a sum of exponentials: their multiples of the dynamic parameter, and their variances."""
    order = np.arange(1, int(law.sigma**2 + 8 * law.sigma) + 60)
    return order, law.moment(1) ** 2 * np.exp(2 * order * np.log(law.sigma) - gammaln(order + 1))


def spectrum(law: Lognormal, dynamic_per_s: float, angular_rad_s: Values) -> Array:
    """The two-sided power spectrum in dB² per rad/s, without the line that the mean puts at zero."""
    order, variances = _harmonics(law)
    corner = order * dynamic_per_s
    return np.asarray(corner / (corner**2 + np.asarray(angular_rad_s)[..., None] ** 2) @ variances / np.pi)


def fast_spectrum(law: Lognormal, dynamic_per_s: float, angular_rad_s: Values) -> Array:
    """The ω⁻² asymptote of `spectrum`."""
    return np.asarray(law.moment(2) * law.sigma**2 * dynamic_per_s / (np.pi * angular_rad_s**2))
