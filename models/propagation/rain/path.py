"""Rain attenuation of one path: the rain rate's own family of law, with matched mean and variance (Lin 1975)."""

from typing import TypeVar

import numpy as np

from ...numerics import Array, Values
from ...stats.parametric import Distribution
from .correlation import Correlation, mean_correlation

_EFFECTIVE_EARTH_RADIUS_KM = 8500.0
_LOW_SINE = np.sin(np.radians(5)) - 1e-12
"""Below 5° the curve of the Earth shortens a path."""

Law = TypeVar("Law", bound=Distribution)


def slant_lengths_km(rain_depth_km: Values, elevation_deg: Values) -> tuple[Array, Array]:
    """The wet length of a slant path, and its projection on the ground (ITU-R P.618).

    The depth is the rain height less the station's altitude; both lengths are zero above the rain.
    """
    return lengths_at_sine_km(np.maximum(rain_depth_km, 0.0), np.sin(elevation_deg * (np.pi / 180)))


def lengths_at_sine_km(depth_km: Array, sine: Array) -> tuple[Array, Array]:
    """The same from a depth that is not negative and the elevation's sine, for a caller that has them already."""
    slope = sine
    if sine.min() < _LOW_SINE:
        curved = (np.sqrt(sine**2 + 2 * depth_km / _EFFECTIVE_EARTH_RADIUS_KM) + sine) / 2
        slope = np.where(sine < _LOW_SINE, np.maximum(curved, 1e-30), sine)
    wet = depth_km / slope
    return wet, wet * np.sqrt(1 - sine**2)


def path_attenuation(
    rain: Law, correlation: Correlation, k: Values, alpha: Values, wet_km: Values, ground_km: Values | None = None
) -> Law:
    """The law of a path's attenuation in dB (Lin 1975; Morita and Higuti 1976). `ground_km` is for slant paths."""
    averaging = mean_correlation(correlation, wet_km if ground_km is None else ground_km)
    return averaged_attenuation(rain, k, alpha, wet_km, averaging)


def averaged_attenuation(rain: Law, k: Values, alpha: Values, wet_km: Values, averaging: Values) -> Law:
    """The same from h, the mean correlation along the path, for a correlation law of the caller's own."""
    law: Law = rain.matching(k * rain.moment(alpha) * wet_km, rain.relative_variance(alpha) * averaging)  # type: ignore[assignment]
    return law
