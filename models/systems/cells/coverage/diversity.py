"""A subscriber who takes the better of two base stations (Panagopoulos and others, 2002-2005)."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ....climate.radio_fade import with_wet_antennas
from ....numerics import Array, Values
from ....propagation.rain.correlation import (
    MoritaCorrelation,
    converging_correlation,
    mean_correlation,
    mean_cross_correlation,
)
from ....propagation.rain.path import averaged_attenuation
from ....stats.copulas import joint_exceedance
from ....stats.parametric import Distribution, Scored
from ....stats.roots import secant_each
from .service import Service

_NEIGHBOURS = np.array([2, 2j, 2 + 2j])
"""The sites nearest to the north-east quarter of a cell, in radii."""


@dataclass(frozen=True)
class Stratiform:
    """Widespread light rain, correlated over far longer distances than convective rain. For lognormal rain."""

    wet_share: float
    decay_per_sqrt_km: float


@dataclass(frozen=True, eq=False)
class PathPair:
    first: Scored
    second: Scored
    rain: tuple[Distribution, Distribution]
    """The physical model of each path. Its copula also joins fades by ITU-R, or with wet antennas."""
    correlation: Array

    @classmethod
    def meeting(
        cls,
        service: Service,
        first_km: Values,
        second_km: Values,
        angle_deg: Values,
        stratiform: Stratiform | None = None,
    ) -> Self:
        """Two paths that meet at the subscriber. The geometry broadcasts."""
        if stratiform is None:
            correlation = converging_correlation(service.climate.correlation, first_km, second_km, angle_deg)
            one, other = service.rain_on(first_km), service.rain_on(second_km)
            return cls(one.chosen, other.chosen, (one.rain_law, other.rain_law), correlation)
        law, decay = service.climate.distribution, MoritaCorrelation(stratiform.decay_per_sqrt_km, np.inf)
        moments = 1 + law.relative_variance(service.alpha)

        def averaging(mean: Array) -> Array:
            # With little variance in the rate and few wet hours, the law would turn negative far away.
            joint = ((1 - stratiform.wet_share) * mean + stratiform.wet_share) * moments
            return np.asarray(np.maximum((joint - 1) / (moments - 1), 1e-9))

        own = [averaging(mean_correlation(decay, length)) for length in (first_km, second_km)]
        far_end = second_km * np.exp(1j * np.radians(angle_deg))
        cross = averaging(mean_cross_correlation(decay, 0, first_km, 0, far_end))
        first, second = (
            averaged_attenuation(law, service.k, service.alpha, length, h)
            for length, h in zip((first_km, second_km), own, strict=True)
        )
        wet = [with_wet_antennas(rain, service.wet_antenna_db, service.climate) for rain in (first, second)]
        return cls(wet[0], wet[1], (first, second), np.minimum(cross / np.sqrt(own[0] * own[1]), 1))

    def outages(self, first_margin_db: Values, second_margin_db: Values) -> tuple[Array, Array]:
        """How often the first path is down, and how often both are. A path with no margin always is."""
        first, second = (
            np.where(np.greater(margin, 0), law.exceedance(margin), 1.0)
            for law, margin in ((self.first, first_margin_db), (self.second, second_margin_db))
        )
        first_db, second_db = (
            margin if law is rain else rain.at_score(np.clip(law.score(margin), -30, 30))
            for law, rain, margin in zip(
                (self.first, self.second), self.rain, (first_margin_db, second_margin_db), strict=True
            )
        )
        joint = joint_exceedance(*self.rain, first_db, second_db, self.correlation)
        either = np.minimum(first, second)
        return first, np.where(np.maximum(first, second) < 1, np.minimum(joint, either), either)

    def joint_fade_db(self, probability: float) -> Array:
        """The fade that both paths exceed this often, for all geometries at once."""
        high = np.minimum(self.first.level(probability), self.second.level(probability)) + 0 * self.correlation
        wet = high > 1e-9

        def surplus(log_fade: Array) -> Array:
            fade = np.exp(log_fade)
            return np.asarray(np.log(np.maximum(self.outages(fade, fade)[1], 1e-300) / probability))

        log_fade = secant_each(surplus, np.log(np.maximum(high, 1e-9)), skip=~wet)
        return np.where(wet, np.minimum(np.exp(log_fade), high), 0)

    def gain_db(self, probability: float) -> Array:
        """Against the first path alone, with equal margins on both."""
        return np.asarray(self.first.level(probability) - self.joint_fade_db(probability))


def sine_law_exponent(angle_deg: Array, gain_db: Array, opposite_db: float) -> float:
    """The c of G(180°)·sinᶜ(θ/2), which radar studies found, that fits these gains best by least squares."""
    exponents = np.linspace(0.05, 4, 791)
    misfit = opposite_db * np.sin(np.radians(angle_deg) / 2) ** exponents[:, None] - gain_db
    return float(exponents[(misfit**2).sum(axis=1).argmin()])


def best_second_station(
    service: Service, radius_km: float, places: Array, extra_db: Values = 0.0
) -> tuple[Array, Array]:
    """For places as x + iy km, the neighbouring site of a square grid that helps most, and the outage with it."""
    folded = (np.abs(places.real) + 1j * np.abs(places.imag))[:, None]
    to_own, to_other = -folded, radius_km * _NEIGHBOURS - folded
    own_km, other_km = (np.maximum(np.abs(path), 1e-3) for path in (to_own, to_other))
    pair = PathPair.meeting(service, own_km, other_km, np.degrees(np.angle(to_other) - np.angle(to_own)))
    extra = np.asarray(extra_db)[..., None]
    _, both = pair.outages(service.margin_db(own_km, None, extra), service.margin_db(other_km, None, extra))
    site = radius_km * _NEIGHBOURS[both.argmin(axis=1)]
    return np.copysign(site.real, places.real) + 1j * np.copysign(site.imag, places.imag), both.min(axis=1)
