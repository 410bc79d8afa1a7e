"""How well fog and cloud are predicted where they were counted hour by hour."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import expit

from ...data import DATA
from ...numerics import Array
from .cloud import monthly_cover_pct
from .stations import SAME_SITE_KM, stations
from .visibility import KNOTS_KM, MONTH_SHARE, rising

FILE = DATA / "world" / "counted.npz"
LEAST_SHARE = 2e-4
"""Two hours a year. A smaller share, true or predicted, counts as this."""


@dataclass(frozen=True, eq=False)
class Counted:
    """What hourly records show over the year, a row a record; nan where a record cannot tell."""

    latitude_deg: Array
    longitude_deg: Array
    altitude_m: Array
    below: Array
    """The share of hours below each of `KNOTS_KM`."""
    cover_pct: Array
    clear_pct: Array
    """Hours with four oktas or less."""


@dataclass(frozen=True)
class FogAccuracy:
    cases: int
    median_factor: float
    factor_90: float
    """The factor of error that nine cases in ten stay within."""
    inside_interval_pct: float


@dataclass(frozen=True)
class CloudAccuracy:
    """In percentage points."""

    cases: int
    bias: float
    median_error: float
    error_90: float


@cache
def counted() -> Counted:
    with np.load(FILE) as stored:
        return Counted(**stored)


@cache
def fog_accuracy(under_km: float = 1.0, truth: Counted | None = None, beyond_km: float = SAME_SITE_KM) -> FogAccuracy:
    """Leave-one-out error of the share below one of `KNOTS_KM`: each record is predicted without its own site."""
    truth, knot = truth or counted(), KNOTS_KM.tolist().index(under_km)
    blend = stations().blend(truth.latitude_deg, truth.longitude_deg, truth.altitude_m, beyond_km)
    known = ~np.isnan(truth.below[:, knot])
    true = np.maximum(truth.below[known, knot], LEAST_SHARE)
    low, predicted, high = (
        np.maximum(expit(rising(blend.log_odds + side * blend.half_width))[known, knot], LEAST_SHARE)
        for side in (-1, 0, 1)
    )
    error = np.log(predicted / true)
    median, ninth = np.exp(np.quantile(np.abs(error), [0.5, 0.9])).tolist()
    inside = float(100 * np.mean((low <= true) & (true <= high)))
    return FogAccuracy(len(true), median, ninth, inside)


def cloud_accuracy(clear_sky: bool = False, truth: Counted | None = None) -> CloudAccuracy:
    """The error of the yearly mean cover, or of its complement as the share of hours with four oktas or less."""
    truth = truth or counted()
    cover = monthly_cover_pct(truth.latitude_deg, truth.longitude_deg) @ MONTH_SHARE
    error = 100 - cover - truth.clear_pct if clear_sky else cover - truth.cover_pct
    error = error[~np.isnan(error)]
    median, ninth = np.quantile(np.abs(error), [0.5, 0.9]).tolist()
    return CloudAccuracy(len(error), float(error.mean()), median, ninth)
