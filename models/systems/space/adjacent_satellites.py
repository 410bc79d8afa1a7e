"""A satellite downlink in rain that also fades its neighbours (after Livieratos, Ginis and Cottis 1999)."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy.special import erfcinv, ndtr, ndtri

from ...climate.rain import RainClimate
from ...geo.geostationary import GeostationaryView
from ...link.cochannel import Demodulator, amplitude
from ...numerics import Array, Values, for_each, lazy, normal_density
from ...propagation.radio.total_attenuation import MEAN_RADIATING_K
from ...propagation.rain.correlation import mean_cross_correlation
from ...stats.exceedance import Exceedance
from ...stats.parametric import Lognormal, Scored
from ...stats.roots import root

# ITU-R S.1062: by bit rate in Mbit/s, the error probabilities that may be exceeded for each share of the year.
MASK_SHARES_PCT = (0.04, 0.6, 4.0)
ERROR_MASKS = {
    1.5: (7e-7, 3e-8, 5e-9),
    2.0: (7e-7, 2e-8, 2e-9),
    6.0: (8e-7, 1e-8, 1e-9),
    51.0: (4e-7, 2e-9, 2e-10),
    155.0: (1e-7, 1e-9, 1e-10),
}

_SCORES = np.linspace(-6, 8, 281)
_FINE_SCORES = np.linspace(-8, 9, 4001)
_LEVELS = np.array([1e-12, 1e-9, 1e-8, 8e-7, 3e-5, 1e-3, 3e-3, 1e-2])
_HERMITE, _HERMITE_WEIGHTS = np.polynomial.hermite_e.hermegauss(5)


def sidelobe_level_db(level_at_1deg_db: Values, off_axis_deg: Values) -> Array:
    """The 25·log θ sidelobe envelope of ITU-R S.465, which levels out at 48°."""
    return np.asarray(level_at_1deg_db - 25 * np.log10(np.minimum(off_axis_deg, 48)))


def noise_rise_db(fade_db: Values, system_temperature_k: float) -> Array:
    """Sky noise: rain that absorbs also radiates, at a mean radiating temperature of 275 K (ITU-R P.618)."""
    return np.asarray(10 * np.log10(1 + MEAN_RADIATING_K * (1 - 10 ** (-fade_db / 10)) / system_temperature_k))


@dataclass(frozen=True, eq=False)
class SlantFades:
    """The jointly lognormal attenuations of paths from one station; the first is the wanted one."""

    log_medians: Array
    log_covariance: Array
    depth: Scored | None = None
    """Another law for the wanted fade, such as the ITU-R's. Every path is then scaled with it, score by score."""

    @classmethod
    def towards(cls, view: GeostationaryView, climate: RainClimate, k: float, alpha: float) -> "SlantFades":
        """Lin's (1975) lognormal model on each path's ground projection. Rain is uniform up to its height."""
        rain, directions, altitude_m = climate.distribution, view.direction, view.place.altitude_m
        assert isinstance(rain, Lognormal)
        wet_km, _ = climate.slant_lengths_km(np.degrees(np.arcsin(np.clip(directions[:, 2], 0, 1))), altitude_m)
        ends = wet_km * (directions[:, 0] + 1j * directions[:, 1])
        # The diagonal takes the same rule as the rest, since what matters is their small differences.
        correlation = mean_cross_correlation(climate.correlation, 0, ends[:, None], 0, ends, nodes=48)
        covariance = np.log1p(rain.relative_variance(alpha) * (correlation + correlation.T) / 2)
        mean_db = np.maximum(k * rain.moment(alpha) * wet_km, 1e-100)
        return cls(np.log(mean_db) - np.diag(covariance) / 2, covariance)

    @property
    def wanted(self) -> Scored:
        return self.depth or Lognormal(float(np.exp(self.log_medians[0])), float(np.sqrt(self.log_covariance[0, 0])))

    def expected_logs(self, scores: Array) -> Array:
        """Each path's mean log attenuation, a row a path, given the wanted path's normal score."""
        slopes = self.log_covariance[0] / np.sqrt(self.log_covariance[0, 0])
        logs: Array = self.log_medians[:, None] + np.outer(slopes, scores)
        return logs + np.log(self.depth.at_score(scores).clip(1e-100)) - logs[0] if self.depth else logs

    @lazy
    def residual_covariance(self) -> Array:
        """What the wanted path leaves open about the others. Correlations are near 0.9999, so nothing is inverted."""
        shared = self.log_covariance[0, 1:]
        return np.asarray(self.log_covariance[1:, 1:] - np.outer(shared, shared) / self.log_covariance[0, 0])

    def states(self) -> tuple[Array, Array, Array]:
        """The wanted fade by score; the neighbours' by path, Hermite node and score; and the nodes' weights."""
        logs, count = self.expected_logs(_SCORES), len(self.log_medians) - 1
        values, vectors = np.linalg.eigh(self.residual_covariance)
        picks = np.indices((5,) * count).reshape(count, 5**count)
        residuals = vectors * np.sqrt(np.maximum(values, 0)) @ _HERMITE[picks]
        weights = np.prod(_HERMITE_WEIGHTS[picks] / _HERMITE_WEIGHTS.sum(), axis=0)
        return np.exp(logs[0]), np.exp(logs[1:, None, :] + residuals[:, :, None]), weights

    @lazy
    def differentials(self) -> list["DifferentialAttenuation"]:
        """One for each neighbour."""
        wanted, *others = self.expected_logs(_FINE_SCORES)
        spreads = np.sqrt(np.maximum(np.diag(self.residual_covariance), 1e-18))
        return [DifferentialAttenuation(self.wanted, np.exp(wanted), *one) for one in zip(others, spreads, strict=True)]


@dataclass(frozen=True, eq=False)
class DifferentialAttenuation(Exceedance):
    """How much more the wanted path fades than a neighbour's, in dB. Its level is 0 where any excess is rarer."""

    wanted: Scored
    wanted_db: Array
    """At each of `_FINE_SCORES`. Given that, the neighbour's fade is lognormal with the next two parameters."""
    log_median: Array
    sigma: float

    def exceedance(self, level: Values) -> Array:
        room = self.wanted_db - np.asarray(level)[..., None]
        chance = np.where(room > 0, ndtr((np.log(np.maximum(room, 1e-300)) - self.log_median) / self.sigma), 0)
        return np.asarray(np.minimum(np.trapezoid(chance * normal_density(_FINE_SCORES), _FINE_SCORES), 1))

    def level(self, probability: Values) -> Array:
        return for_each(self._level_db, probability)

    def _level_db(self, probability: float) -> float:
        most = float(self.wanted.level(probability / 2))
        if most < 1e-9 or self.exceedance(0.0) <= probability:
            return 0.0
        return root(lambda level: self.exceedance(level) - probability, 0, most, 1e-6)


@dataclass(frozen=True, eq=False)
class RequiredEbN0(Exceedance):
    """The clear-sky Eb/N0 that would just hold one error level, in each state of the rain."""

    ebn0_db: Array
    weights: Array

    def exceedance(self, level: Values) -> Array:
        return for_each(self._shortfall, level)

    def level(self, probability: Values) -> Array:
        return for_each(self._level_db, probability)

    def _shortfall(self, ebn0_db: float) -> float:
        """How often a link with this Eb/N0 falls short. Light rain can help, so every crossing counts."""
        short = self.ebn0_db > ebn0_db
        node, at = np.divmod(np.flatnonzero(short[:, 1:] != short[:, :-1]), len(_SCORES) - 1)
        before, after = self.ebn0_db[node, at] - ebn0_db, self.ebn0_db[node, at + 1] - ebn0_db
        crossing = _SCORES[at] + (_SCORES[1] - _SCORES[0]) * before / (before - after)
        crossed = np.sign(after - before) * ndtr(-crossing) @ self.weights[node]
        return min(max(float(self.weights @ short[:, 0] + crossed), 0.0), 1.0)

    def _level_db(self, probability: float) -> float:
        at = int(np.searchsorted(_SCORES, -ndtri(probability)))

        def surplus(ebn0_db: float) -> float:
            return self._shortfall(ebn0_db) - probability

        # Where more rain never helps, the answer lies among the states at this probability's own score.
        with suppress(ValueError):
            near = self.ebn0_db[:, at - 1 : at + 1]
            return root(surplus, near.min() - 1e-3, near.max() + 1e-3, 1e-4)
        reached = self.ebn0_db[:, max(5, 1 - ndtri(probability)) >= _SCORES]
        return root(surplus, self.ebn0_db.min() - 1e-3, reached.max() + 1e-3, 1e-4)


@dataclass(frozen=True, eq=False)
class Downlink:
    """Everything about the link but its own power."""

    fades: SlantFades
    neighbours_db: tuple[float, ...]
    """Each neighbour's clear-sky Eb/N0 at the demodulator."""
    demodulator: Demodulator
    power_control_db: float = 0.0
    system_temperature_k: float = np.inf
    """Infinite leaves out the rain's own noise."""

    @lazy
    def _states(self) -> tuple[Array, Callable[[float], Array], Array]:
        wanted_db, others_db, weights = self.fades.states()
        noise_db = noise_rise_db(wanted_db, self.system_temperature_k)
        neighbours = amplitude(np.reshape(self.neighbours_db, (-1, 1, 1)) - others_db - noise_db)
        loss_db = np.maximum(wanted_db - self.power_control_db, 0) + noise_db
        return loss_db, self.demodulator.thresholds_db(*neighbours), weights

    def demand(self, error_probability: float) -> RequiredEbN0:
        loss_db, threshold_db, weights = self._states
        return RequiredEbN0(np.atleast_2d(loss_db + threshold_db(error_probability)), weights)

    def needed_for_mask_db(self, levels: tuple[float, ...]) -> list[float]:
        """The clear-sky Eb/N0 that each point of a mask asks for."""
        return [float(self.demand(bep).level(pct / 100)) for bep, pct in zip(levels, MASK_SHARES_PCT, strict=True)]

    def meets(self, levels: tuple[float, ...], ebn0_db: float) -> bool:
        """Whether a link with this clear-sky Eb/N0 meets every point of a mask."""
        points = zip(levels, MASK_SHARES_PCT, strict=True)
        return all(self.demand(bep).exceedance(ebn0_db) <= pct / 100 for bep, pct in points)

    def required_db(self, levels: tuple[float, ...]) -> float:
        """The largest of those, solving only for the points that the ones before leave unmet."""
        required = -np.inf
        for level, pct in zip(levels, MASK_SHARES_PCT, strict=True):
            if (demand := self.demand(level)).exceedance(required) > pct / 100:
                required = float(demand.level(pct / 100))
        return required

    def performance(self, ebn0_db: float) -> tuple[Array, Array]:
        """Error probabilities from 1e-2 down to 1e-12 or the clear-sky one, and how often each is exceeded."""
        levels_db = np.array([min(ebn0_db, 1000), *self.neighbours_db])  # Far beyond any error, short of overflow.
        clear = float(self.demodulator.error_probability(*amplitude(levels_db)))
        levels = np.append(np.geomspace(1e-12, 1e-2, 21), clear * np.array([1, 1.03, 1.1, 1.3, 2]))
        levels = np.sort(levels[(levels >= max(min(clear, 1e-2), 1e-12)) & (levels <= 1e-2)])
        # Between the tabulated levels, the demand is nearly linear in the Eb/N0 that noise alone would ask for.
        places = np.interp(-np.log(erfcinv(2 * levels)), -np.log(erfcinv(2 * _LEVELS)), np.arange(len(_LEVELS)))
        demands, shares = self._demands, []
        for place in places:
            below = min(int(place), len(demands) - 2)
            between = demands[below] + (place - below) * (demands[below + 1] - demands[below])
            shares.append(RequiredEbN0(between, self._states[2]).exceedance(ebn0_db))
        return levels, np.array(shares)

    @lazy
    def _demands(self) -> list[Array]:
        return [self.demand(level).ebn0_db for level in _LEVELS.tolist()]
