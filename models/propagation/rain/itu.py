"""The ITU-R's empirical rain curves: P.530-17 for terrestrial paths, P.618-13 for slant ones, P.841 for months.

Time is in per cent, as in the recommendations. `rate_001_mm_h` is the rain rate exceeded for 0.01 % of the year.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from ...numerics import Array, Values, lazy
from ...stats.exceedance import Exceedance
from ...stats.parametric import Scored
from .path import lengths_at_sine_km

P530_VALID_PCT = (0.001, 1.0)
P618_VALID_PCT = (0.001, 5.0)

_LEAST_SIGMA = 0.1
_BLOCK = 8192
"""Links at a time. Larger temporary arrays come fresh from the system, which costs more than the arithmetic."""


def _p530_curve(
    range_km: Values, frequency_ghz: Values, rate_001_mm_h: Values, k: Values, alpha: Values
) -> tuple[Array, Array, Array]:
    """The fade at 1 %, and the slope and curvature of its logarithm against that of the percentage."""
    shortening = 0.477 * range_km**0.633 * rate_001_mm_h ** (0.073 * alpha) * frequency_ghz**0.123
    shortening = shortening + 10.579 * np.expm1(-0.024 * range_km)
    fade_001_db = k * rate_001_mm_h**alpha * range_km / np.maximum(shortening, 0.4)
    c0 = 0.12 + 0.4 * np.log10(np.maximum(frequency_ghz / 10, 1)) ** 0.8
    return fade_001_db * 0.07**c0 * 0.12 ** (1 - c0), 0.855 * c0 + 0.546 * (1 - c0), 0.139 * c0 + 0.043 * (1 - c0)


def p530_attenuation_db(
    exceedance_pct: Values, range_km: Values, frequency_ghz: Values, rate_001_mm_h: Values, k: Values, alpha: Values
) -> Array:
    """ITU-R P.530-17, section 2.4.1: from 0.001 to 1 %, to 60 km and 100 GHz. It is held where it would turn back."""
    fade_1_db, slope, curvature = _p530_curve(range_km, frequency_ghz, rate_001_mm_h, k, alpha)
    x = np.maximum(np.log10(exceedance_pct), -slope / (2 * curvature))
    return np.asarray(fade_1_db * 10 ** (-x * (slope + curvature * x)))


def p530_exceedance_pct(
    attenuation_db: Values, range_km: Values, frequency_ghz: Values, rate_001_mm_h: Values, k: Values, alpha: Values
) -> Array:
    """The inverse of `p530_attenuation_db`, and 0 above the top of that curve. Trust it from 0.001 to 1 %."""
    fade_1_db, slope, curvature = _p530_curve(range_km, frequency_ghz, rate_001_mm_h, k, alpha)
    excess = np.log10(np.maximum(attenuation_db, 1e-100) / np.maximum(fade_1_db, 1e-200))
    discriminant = slope**2 - 4 * curvature * excess
    x = (np.sqrt(np.maximum(discriminant, 0)) - slope) / (2 * curvature)
    return np.where(discriminant < 0, 0.0, 10 ** np.minimum(x, 2))


def p618_attenuation_db(
    exceedance_pct: Values,
    elevation_deg: Values,
    frequency_ghz: Values,
    rate_001_mm_h: Values,
    k: Values,
    alpha: Values,
    rain_depth_km: Values,
    latitude_deg: Values,
) -> Array:
    """ITU-R P.618-13: from 0.001 to 5 % and to 55 GHz. The depth is the rain height less the station's altitude."""
    link = exceedance_pct, elevation_deg, frequency_ghz, rate_001_mm_h, k, alpha, rain_depth_km, latitude_deg
    links = np.broadcast(*link)
    if links.size > _BLOCK:
        flat = [np.broadcast_to(value, links.shape).ravel() if np.ndim(value) else value for value in link]
        blocks = ([v[at : at + _BLOCK] if np.ndim(v) else v for v in flat] for at in range(0, links.size, _BLOCK))  # type: ignore[index]
        return np.concatenate([p618_attenuation_db(*block) for block in blocks]).reshape(links.shape)
    depth_km, sine = np.maximum(rain_depth_km, 0.0), np.sin(elevation_deg * (np.pi / 180))
    wet_km, ground_km = lengths_at_sine_km(depth_km, sine)
    specific_db_km = k * rate_001_mm_h**alpha
    horizontal = 0.62 + np.sqrt(ground_km * specific_db_km * (0.78**2 / frequency_ghz)) + 0.38 * np.exp(-2 * ground_km)
    rainy_db = specific_db_km * np.minimum(wet_km / horizontal, depth_km / sine)
    tropical = np.maximum(36 - np.abs(latitude_deg), 0)
    steepness = (1 - np.exp(elevation_deg / (-1 - tropical))) * (31 / frequency_ghz**2)
    fade_001_db = rainy_db / (1 + np.sqrt(sine) * (steepness * np.sqrt(rainy_db) - 0.45))
    beta = 0.005 * tropical + ((tropical > 0) & np.less(elevation_deg, 25)) * (1.8 - 4.25 * sine)
    exponent = 0.655 + 0.033 * np.log(exceedance_pct) - 0.045 * np.log(fade_001_db + 1e-100)
    exponent = exponent - beta * sine * np.maximum(1 - exceedance_pct, 0)
    return np.asarray(fade_001_db * np.exp(exponent * np.log(0.01 / exceedance_pct)))


@dataclass(frozen=True, eq=False)
class ItuFade(Exceedance):
    """The curve of P.618 for a slant path, or of P.530, held at the ends of the percentages that it covers."""

    slant: bool
    arguments: tuple[Values, ...]
    """Those of its function that follow the percentage."""

    @property
    def valid_pct(self) -> tuple[float, float]:
        return P618_VALID_PCT if self.slant else P530_VALID_PCT

    def level(self, probability: Values) -> Array:
        curve = p618_attenuation_db if self.slant else p530_attenuation_db
        return curve(np.clip(100 * probability, *self.valid_pct), *self.arguments)

    def exceedance(self, level: Values) -> Array:
        """For one path: 1 below the curve, and 0 above it."""
        shares = np.geomspace(*self.valid_pct[::-1], 400 if self.slant else 2) / 100
        curve = np.maximum.accumulate(self.level(shares)).clip(1e-200)
        if self.slant:
            share = np.exp(np.interp(np.log(np.maximum(level, 1e-300)), np.log(curve), np.log(shares)))
        else:
            share = p530_exceedance_pct(level, *self.arguments) / 100
        return np.where(level < curve[0], 1.0, np.where(level > curve[-1], 0.0, share))


@dataclass(frozen=True, eq=False)
class ExtendedItuFade(Scored):
    """An ITU-R curve over the whole year. Beyond each end it goes on as the lognormal law through its last decade.

    The extension is ours, not the ITU-R's. `score` takes many levels, but of slant paths only one.
    """

    curve: ItuFade

    @lazy
    def _ends(self) -> list[tuple[float, Array, Array]]:
        """The score, the level and the lognormal σ at the common end, and then at the rare one."""
        rare, common = (percent / 100 for percent in self.curve.valid_pct)
        ends = []
        for end, inner in ((common, common / 10), (rare, rare * 10)):
            level, within = (np.maximum(self.curve.level(share), 1e-200) for share in (end, inner))
            sigma = np.log(level / within) / (ndtri(inner) - ndtri(end))
            ends.append((float(-ndtri(end)), level, np.maximum(sigma, _LEAST_SIGMA)))
        return ends

    def at_score(self, score: Values) -> Array:
        rare, common = self.curve.valid_pct
        if isinstance(score, float) and rare <= 100 * (share := ndtr(-score)) <= common:
            return self.curve.level(share)  # spares the four curves that the ends take
        (low, _, low_sigma), (high, _, high_sigma) = self._ends
        beyond = low_sigma * np.minimum(score - low, 0) + high_sigma * np.clip(score - high, 0, 40)
        return np.asarray(self.curve.level(ndtr(-score)) * np.exp(beyond))

    def score(self, level: Values) -> Array:
        (low, least, low_sigma), (high, most, high_sigma) = self._ends
        if self.curve.slant:
            share = self.curve.exceedance(np.clip(level, least * (1 + 1e-12), most * (1 - 1e-12)))
        else:
            share = p530_exceedance_pct(np.clip(level, least, most), *self.curve.arguments) / 100
        with np.errstate(divide="ignore"):
            logarithm = np.log(np.maximum(level, 0))
        beyond = np.minimum(logarithm - np.log(least), 0) / low_sigma
        beyond = beyond + np.maximum(logarithm - np.log(most), 0) / high_sigma
        never = (most <= 1e-200) & np.greater_equal(level, 0)
        return np.where(never, np.inf, np.clip(-ndtri(share), low, high) + beyond)


def p530_fades_per_year(exceedance_pct: Values) -> Array:
    """How many fades of 10 s or more pass a level that is exceeded so often (ITU-R P.530-17)."""
    return np.asarray(1 + 1313 * exceedance_pct**0.945)


def worst_month_pct(annual_pct: Values) -> Array:
    """The share of the worst month for which a level is exceeded (P.841, global constants).

    The ratio to the year is held at 12 for rare events, which all fall in one month, and above 3 % it eases to 1.
    """
    annual = np.maximum(annual_pct, 1e-300)
    ratio = np.minimum(2.85 * np.minimum(annual, 3) ** -0.13, 12)
    easing = np.log(np.maximum(annual, 30) / 30) / np.log(100 / 30)
    return np.asarray(annual_pct * ratio ** (1 - easing))


def annual_pct(worst_month_pct: Values) -> Array:
    """The inverse of `worst_month_pct`, about 0.30·p^1.15, for worst months up to 7 %."""
    return np.asarray(np.maximum((worst_month_pct / 2.85) ** (1 / 0.87), worst_month_pct / 12))


OLDER_P837 = {"Before P.837-5": (0.0117, 1.11, 22932.0, 31.5), "P.837-5 and -6": (0.0079, 1.09, 21797.0, 26.02)}
"""The constants of each edition, which hold only with that edition's own maps."""


def older_p837_rate_mm_h(
    exceedance_pct: Values, rainy_six_hours_pct: float, convective_mm: float, stratiform_mm: float, edition: str
) -> Array:
    """The rain rate from the chance of rain in six hours and the year's two kinds of rainfall (ITU-R P.837-6)."""
    onset, a, divisor, ratio = OLDER_P837[edition]
    if rainy_six_hours_pct <= 0 or stratiform_mm <= 0:
        return np.zeros(np.shape(exceedance_pct))
    wet_pct = -rainy_six_hours_pct * np.expm1(-onset * stratiform_mm / rainy_six_hours_pct)
    b = (convective_mm + stratiform_mm) / (divisor * wet_pct)
    rarity = np.minimum(np.log(exceedance_pct / wet_pct), 0)
    linear = a + ratio * b * rarity
    return np.asarray((np.sqrt(linear**2 - 4 * a * b * rarity) - linear) / (2 * a * b))
