"""Rain on radio paths: what every study with rain in it shares. Functions broadcast, and probabilities are
fractions unless a name ends in `_pct`.

    climate = scenario.rain.climate(scenario.site)
    k, alpha = scenario.rain.coefficients(28, "vertical")
    near, far = climate.attenuation(k, alpha, 2.0), climate.attenuation(k, alpha, 3.0)
    near.level(1e-4), near.exceedance(10.0)
    joint_exceedance(near, far, 10.0, 10.0, converging_correlation(climate.correlation, 2.0, 3.0, 90))
"""

from ..rain_rate import NO_RAIN, Distribution, Gamma, Lognormal
from .climate import Percentiles, RainClimate
from .correlation import (
    Correlation,
    LinCorrelation,
    MoritaCorrelation,
    converging_correlation,
    mean_correlation,
    mean_cross_correlation,
    path_correlation,
    usual_correlation_km,
)
from .fitting import fit_gamma, fit_lognormal
from .itu import annual_pct, p530_attenuation_db, p530_exceedance_pct, p618_attenuation_db, worst_month_pct
from .joint import (
    bivariate_tail,
    cholesky_factor,
    conditional_normal,
    joint_exceedance,
    kibble_tail,
    log_correlation,
    multivariate_tail,
    score_correlation,
    tail_rule,
)
from .path import averaged_attenuation, path_attenuation, slant_lengths_km
from .series import autoregress, correlated_series, dry_offset, event_series, score_series, with_dry_spells
from .specific import TILT_DEG, p838_coefficients

__all__ = [
    "NO_RAIN", "TILT_DEG", "Correlation", "Distribution", "Gamma", "LinCorrelation", "Lognormal", "MoritaCorrelation",
    "Percentiles", "RainClimate", "annual_pct", "autoregress", "averaged_attenuation", "bivariate_tail",
    "cholesky_factor", "conditional_normal", "converging_correlation", "correlated_series", "dry_offset",
    "event_series", "fit_gamma", "fit_lognormal", "joint_exceedance", "kibble_tail", "log_correlation",
    "mean_correlation", "mean_cross_correlation", "multivariate_tail", "p530_attenuation_db", "p530_exceedance_pct",
    "p618_attenuation_db", "p838_coefficients", "path_attenuation", "path_correlation", "score_correlation",
    "score_series", "slant_lengths_km", "tail_rule", "usual_correlation_km", "with_dry_spells", "worst_month_pct",
]  # fmt: skip
