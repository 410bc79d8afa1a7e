"""What besides a rain fade troubles a millimetre-wave path: foliage, depolarisation and multipath."""

import numpy as np
from scipy.special import chndtr

from ...numerics import Array, Values


def vegetation_loss_db(depth_m: Values, specific_db_m: float, most_db: float) -> Array:
    """It levels out, as more of the signal goes round the foliage (ITU-R P.833)."""
    return np.asarray(-most_db * np.expm1(-depth_m * specific_db_m / most_db))


def rain_xpd_db(attenuation_db: Values, frequency_ghz: float) -> Array:
    """The cross-polar discrimination that is as rare as a fade (ITU-R P.530). For 8-35 GHz; indicative above."""
    slope = 12.8 * frequency_ghz**0.19 if frequency_ghz <= 20 else 22.6
    with np.errstate(divide="ignore"):
        return np.asarray(15 + 30 * np.log10(frequency_ghz) - slope * np.log10(attenuation_db))


def scaled_fade_db(attenuation_db: Values, from_ghz: float, to_ghz: float) -> Array:
    """The equally rare fade at another frequency, from 7 to 50 GHz (ITU-R P.530). One fade can be 4 dB off it."""
    known, wanted = (ghz**2 / (1 + 1e-4 * ghz**2) for ghz in (from_ghz, to_ghz))
    flattening = 1.12e-3 * np.sqrt(wanted / known) * (known * attenuation_db) ** 0.55
    return np.asarray(attenuation_db * (wanted / known) ** (1 - flattening))


def multipath_pct(
    fade_db: Values, range_km: float, frequency_ghz: float, slope_mrad: float = 0.0, lower_antenna_m: float = 0.0,
    gradient_per_km: float = -475.0, roughness_m: float = 213.0,
) -> Array:  # fmt: skip
    """The share of the worst month with a clear-air fade this deep, for 25 dB and more (ITU-R P.530-17).

    The default refractivity gradient and terrain roughness are those of Athens.
    """
    climate = 10 ** (-4.4 - 0.0027 * gradient_per_km) * (10 + roughness_m) ** -0.46
    path = range_km**3.4 * (1 + abs(slope_mrad)) ** -1.03 * frequency_ghz**0.8
    return np.asarray(climate * path * 10 ** (-0.00076 * lower_antenna_m - fade_db / 10))


def rice_fade_exceedance(fade_db: Values, rain_mm_h: float) -> Array:
    """How often fast fading in rain goes this far below the mean, from measurements at 38 GHz."""
    factor = 10 ** ((16.88 - 0.04 * rain_mm_h) / 10)
    return np.asarray(chndtr(2 * (factor + 1) * 10 ** (-fade_db / 10), 2, 2 * factor))
