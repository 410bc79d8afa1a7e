"""Random rain fields on a fan of rays about a link's hub, and the few of them that decide a rare CIR.

Rain looks the same from every terminal, so one set of fields serves a whole map. The wanted path lies along 0°.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np
from scipy.sparse import csr_array

from ....geo.plane import towards
from ....numerics import DB_PER_E_FOLD, Array, Values
from ..exposure import Exposure
from .path_rain import MOST_RANK, PathRain, Window, covariance_factor, importance_shift, log_covariance, normals

MAP_SAMPLES = 2048
_RAYS, _WANTED_RAY = 24, 12
_RAY_NUMBERS = np.arange(_RAYS + 1) - _WANTED_RAY
RAY_ANGLES_DEG = 180 * _RAY_NUMBERS * np.abs(_RAY_NUMBERS) / _WANTED_RAY**2
"""Crowded near the wanted path, where a few degrees decide how much rain is shared. The last ray is the first."""
_RADIAL_STEP = 0.15
_PROBE_RAYS = _WANTED_RAY + np.array([0, -8, -4, -2, 2, 4, 8])
"""The wanted path, then the bearings of the stand-in interferers by which samples are ranked."""
_PROBE_REACH = 2.5
"""How far off those are, in lengths of the wanted path."""
_KEPT_BY_LOSS_DB = (0, 10, 30), (64, 256, 512)
"""The error of leaving samples out grows with the loss at stake, so more are kept where that is large."""
_TAIL_KEPT = 3
"""Every sample is kept that is within so many times the probability sought of a stand-in's worst."""
_LEAST_WEIGHT = 1 / 400
"""As a share of the probability sought."""
_CELLS_A_BATCH = 200_000


def mirrored_factor(radii_km: Array, spread: float, correlation_km: float) -> Array:
    """`field_factor` for the fan, by radius, ray and pattern.

    The parts of the field that are even and odd about the wanted path are independent, so each is factored on half of
    the fan, for a quarter of the work.
    """
    half = np.outer(radii_km, towards(RAY_ANGLES_DEG[_WANTED_RAY:])).ravel().astype(np.complex64)
    same, opposite = (log_covariance(np.abs(half[:, None] - to), spread, correlation_km) for to in (half, -half.conj()))
    parts = [covariance_factor((same + sign * opposite) / 2, spread) for sign in (1, -1)]
    patterns = np.hstack(parts, dtype=np.float32)
    largest = np.argsort(-np.square(patterns).sum(axis=0))[:MOST_RANK]
    patterns = patterns[:, largest]
    patterns *= np.sign(np.arange(len(half)) @ patterns)  # else a small change of the rain could flip any of them
    factor = patterns.reshape(len(radii_km), _WANTED_RAY + 1, -1).take(np.abs(_RAY_NUMBERS[:-1]), axis=1)
    factor[:, :_WANTED_RAY] *= np.where(largest < parts[0].shape[1], np.float32(1), np.float32(-1))
    return factor


@dataclass(frozen=True)
class Fan:
    """Arrays are by radius, then ray. The field is the logarithm of the specific attenuation over its median."""

    radii_km: Array
    factor: Array
    offset: Array
    """Keeps the mean attenuation, for the variance that the factor leaves out."""
    probed: Array
    """The field of each sample, on the probe rays alone."""

    def lengths_km(self, reach_km: Values) -> Array:
        """The length that each radius stands for on a path of each reach, if rain is linear between radii."""
        steps_km = np.diff(self.radii_km)
        covered = np.clip((np.expand_dims(reach_km, -1) - self.radii_km[:-1]) / steps_km, 0, 1)
        lengths_km = np.zeros((*covered.shape[:-1], len(self.radii_km)), dtype=np.float32)
        lengths_km[..., 1:] = steps_km * covered**2 / 2
        lengths_km[..., :-1] += steps_km * (covered - covered**2 / 2)
        return lengths_km


@lru_cache(maxsize=6)
def drawn_fan(spread: float, correlation_km: float, steps: int, scale_km: float) -> Fan:
    radii_km = scale_km * np.sinh(_RADIAL_STEP * np.arange(steps + 1))
    factor = mirrored_factor(radii_km, spread, correlation_km)
    offset = (spread**2 - np.square(factor).sum(axis=2, keepdims=True)) / 2
    probed = np.tensordot(factor[:, _PROBE_RAYS], normals(MAP_SAMPLES)[: factor.shape[2]], 1)
    probed += offset[:, _PROBE_RAYS]
    return Fan(radii_km, factor, offset, probed)


def fan_for(rain: PathRain, links: Exposure) -> Fan:
    """Its reach grows in steps, so that a slider mostly finds it in the cache."""
    reach_km = max(links.distance_km.max(initial=0), links.wanted_km.max())
    correlation_km = rain.correlation.correlation_km
    scale_km = min(correlation_km, 2.0 ** np.ceil(np.log2(links.wanted_km.max())))
    steps = 2 * int(np.ceil(np.arcsinh(reach_km / scale_km) / _RADIAL_STEP / 2))
    return drawn_fan(rain.spread, correlation_km, steps, scale_km)


def deciding_samples(losses_db: Array, weights: Array, probability: float) -> tuple[Array, Array]:
    """The samples that can decide the loss exceeded with a probability, and the weights that they then carry.

    Each row is the loss of a stand-in link, and a sample ranks by the row on which it is rarest. Of thousands, a few
    dozen hold the tail of any one link, and links differ little in which. Where the tail is made of many light samples
    instead, systematic resampling thins them and keeps their weight.
    """
    order, rarity = np.argsort(-losses_db, axis=1), np.empty(losses_db.shape)
    np.put_along_axis(rarity, order, np.cumsum(weights[order], axis=1) - weights[order], axis=1)
    rarest, least = rarity.min(axis=0), _LEAST_WEIGHT * probability
    ranked = np.argsort(rarest)
    drawn = ranked[np.diff(np.rint(np.cumsum(np.minimum(weights[ranked] / least, 1))), prepend=0) > 0]
    fewest = int(np.interp(losses_db.max(where=rarity >= probability, initial=0), *_KEPT_BY_LOSS_DB))
    kept = drawn[: max(fewest, np.count_nonzero(rarest[drawn] < _TAIL_KEPT * probability))]
    return kept, np.maximum(weights[kept], least)


def _exp(field: Array) -> Array:
    """In place, and finite."""
    return np.asarray(np.exp(np.minimum(field, 60, out=field), out=field))


def _bracket(knots: Array, values: Array) -> tuple[Array, Array]:
    """The knot below each value, and how far the value is towards the next."""
    place = np.interp(values, knots, np.arange(len(knots)))
    below = np.minimum(place.astype(np.int32), len(knots) - 2)
    return below, (place - below).astype(np.float32)


@dataclass(frozen=True)
class FanSamples:
    """The rain that matters to links of one wanted length."""

    radii_km: Array
    weights: Array
    wanted_loss_db: Array
    exponents: Array
    """The logarithm of the transmission from the hub, by polarisation, radius and ray (flattened), then sample."""

    @classmethod
    def steered(
        cls, fan: Fan, rain: PathRain, wanted_km: float, window: Window, wanted_loss: Callable[[Array], Array]
    ) -> Self:
        """Every field is followed along the probe rays, and only the deciding ones over the whole fan."""
        assert window.probability
        own_km, probe_km = (km[km > 0] for km in fan.lengths_km(wanted_km * np.array([1, _PROBE_REACH])))
        factor, lengths_km = fan.factor.reshape(fan.offset.size, -1), np.zeros_like(fan.offset)
        lengths_km[: len(own_km), _WANTED_RAY, 0] = own_km
        pattern, shift, weights = importance_shift(factor, lengths_km.ravel(), rain, window, MAP_SAMPLES)

        field = pattern.reshape(fan.offset.shape)[: len(probe_km), _PROBE_RAYS] * shift
        field += fan.probed[: len(probe_km)]
        specific = _exp(field)
        wanted_db = rain.median_db_km * own_km @ specific[: len(own_km), 0]
        others_db = rain.median_db_km * probe_km @ specific.transpose(1, 0, 2)
        others_db[0] = 0  # noise, which counts where every fade does
        inside, loss_db = np.flatnonzero(window.holds(wanted_db)), wanted_loss(wanted_db)
        stand_ins_db = (loss_db - others_db[int(window.high_db < np.inf) :])[:, inside]
        kept, weights = deciding_samples(stand_ins_db, weights[inside], window.probability)
        kept = inside[kept]

        field = factor @ normals(MAP_SAMPLES)[: factor.shape[1]].take(kept, axis=1)
        field += pattern[:, None] * shift[kept]
        field += fan.offset.reshape(-1, 1)
        radii_km = np.union1d(fan.radii_km, wanted_km)  # so that a path over the wanted one has all of its rain
        outwards = fan.lengths_km(radii_km) * (rain.median_db_km / -DB_PER_E_FOLD)
        exponents = np.vstack([outwards, rain.cross_factor * outwards]) @ _exp(field).reshape(len(fan.radii_km), -1)
        exponents = exponents.reshape(2 * len(radii_km) * _RAYS, len(kept))
        return cls(radii_km, weights, loss_db[kept], np.maximum(exponents, -80, out=exponents))

    def transmission(self, links: Exposure, shares: Array) -> Array:
        """What rain leaves of the interference, by link and sample. Each path's attenuation is read bilinearly."""
        paths, samples = len(links.ratio), len(self.weights)
        ring, out = _bracket(self.radii_km, links.distance_km.T)
        ray, round_ = _bracket(RAY_ANGLES_DEG, links.angle_deg.T)
        ring[links.cross.T] += len(self.radii_km)
        nodes = np.stack([(ring + i) * _RAYS + (ray + j) % _RAYS for i in (0, 1) for j in (0, 1)], axis=2)
        parts = np.stack([a * b for a in (1 - out, out) for b in (1 - round_, round_)], axis=2)
        left, size = np.empty((len(links), 1, samples), np.float32), max(_CELLS_A_BATCH // (paths * samples), 1)
        for run in (slice(start, start + size) for start in range(0, len(links), size)):
            entries = parts[run].ravel(), nodes[run].ravel(), np.arange(0, nodes[run].size + 1, 4, dtype=np.int32)
            exponents = csr_array(entries, shape=(nodes[run].size // 4, len(self.exponents))) @ self.exponents
            np.matmul(shares[run, None], np.exp(exponents, out=exponents).reshape(-1, paths, samples), out=left[run])
        return left[:, 0]
