"""The rain penalty, clear-sky CIR less the level held in rain, over a whole map.

The clear-sky map is sharp and cheap; the penalty is smooth and costly. So the penalty is found on a polar net about the
serving site and interpolated. Rain looks the same from every terminal, so one set of fields, drawn on a fan of rays
about the hub, serves every node of the net.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.sparse import csr_array

from ...geo.plane import NEAREST_KM, bearing_deg, towards
from ...numerics import DB_PER_E_FOLD, Array, Values, lazy
from .exposure import Exposure, cir_db, linear
from .fades import MOST_PATHS, lognormal_fades
from .path_rain import (
    RAINING_DB,
    PathRain,
    Window,
    field_factor,
    first_to_reach,
    importance_shift,
    level_exceeded,
    normals,
)

MAP_SAMPLES = 2048
RAY_ANGLES_DEG = 180 * np.arange(-12, 13) * np.abs(np.arange(-12, 13)) / 144
"""Crowded near the wanted path, where a few degrees decide how much rain is shared. The last ray is the first."""
_RAYS, _WANTED_RAY = 24, 12
_RADIAL_STEP = 0.15
_LINKS_A_BATCH = 13
_LINKS_A_SCREEN = 100
_SCREENED = (48, 160)
"""How many samples are worked out exactly, at the first try and at the second."""


@dataclass(frozen=True)
class RainTarget:
    exceedance_pct: float
    noise_outage_pct: float | None
    """Deeper fades of the wanted path count as noise outage. None counts every fade, as a map with noise in it must."""

    def window(self, rain: PathRain, wanted_km: float, *, one_level: bool = False) -> Window:
        if self.noise_outage_pct is None:
            return Window(probability=self.exceedance_pct / 100)
        margin_db = float(rain.fade_margin_db(wanted_km, self.noise_outage_pct))
        return Window(RAINING_DB, margin_db, self.exceedance_pct / 100 if one_level else None)


@dataclass(frozen=True)
class _Fan:
    radii_km: Array
    factor: Array
    field: Array
    """By radius and ray (flattened), then sample."""

    def shares(self, distance_km: Array) -> tuple[Array, Array]:
        return _bracket(self.radii_km, distance_km)

    def lengths_km(self, wanted_km: float) -> Array:
        """Trapezium weights of the wanted path."""
        covered = np.diff(np.minimum(self.radii_km, wanted_km))
        lengths = np.zeros((len(self.radii_km), _RAYS))
        lengths[:, _WANTED_RAY] = np.convolve(covered, [0.5, 0.5])
        return lengths.ravel()


@lru_cache(maxsize=6)
def _fan(spread: float, correlation_km: float, steps: int, scale_km: float) -> _Fan:
    radii_km = scale_km * np.sinh(_RADIAL_STEP * np.arange(steps + 1))
    factor = field_factor(np.outer(radii_km, towards(RAY_ANGLES_DEG[:_RAYS])).ravel(), spread, correlation_km)
    left_out = spread**2 - np.square(factor).sum(axis=1, keepdims=True)
    field = factor.astype(np.float32) @ normals(MAP_SAMPLES)[: factor.shape[1]] + (left_out / 2).astype(np.float32)
    return _Fan(radii_km, factor, field)


def _fan_for(rain: PathRain, links: Exposure) -> _Fan:
    """Its reach grows in steps, so that a slider mostly finds it in the cache."""
    reach_km = max(links.distance_km.max(initial=0), links.wanted_km.max())
    correlation_km = rain.correlation.correlation_km
    scale_km = min(correlation_km, 2.0 ** np.ceil(np.log2(links.wanted_km.max())))
    steps = 2 * int(np.ceil(np.arcsinh(reach_km / scale_km) / _RADIAL_STEP / 2))
    return _fan(rain.spread, correlation_km, steps, scale_km)


def _bracket(knots: Array, values: Array) -> tuple[Array, Array]:
    """The knot below each value, and how far the value is towards the next."""
    below = np.clip(np.searchsorted(knots, values) - 1, 0, len(knots) - 2)
    return below, np.clip((values - knots[below]) / (knots[below + 1] - knots[below]), 0, 1)


def _reader(fan: _Fan, distance_km: Array, angle_deg: Array) -> csr_array:
    """Bilinear interpolation on the fan, a row for each path."""
    (ring, out), (ray, round_) = fan.shares(distance_km.ravel()), _bracket(RAY_ANGLES_DEG, angle_deg.ravel())
    columns = [(ring + i) * _RAYS + (ray + j) % _RAYS for i in (0, 1) for j in (0, 1)]
    weights = [a * b for a in (1 - out, out) for b in (1 - round_, round_)]
    entries = np.stack(weights, axis=1).ravel().astype(np.float32), np.stack(columns, axis=1).ravel()
    return csr_array((*entries, 4 * np.arange(len(ring) + 1)), shape=(len(ring), len(fan.field)))


Sampler = Callable[[Exposure], tuple[Array, Array, Array]]
"""Given links, the samples' weights, the wanted path's attenuation, and the others' by link, path and sample."""


class _FieldSampler:
    """For links of one wanted length. It holds the attenuation from the hub to each node of the fan."""

    def __init__(self, rain: PathRain, fan: _Fan, wanted_km: float, window: Window) -> None:
        pattern, shift, weights = importance_shift(fan.factor, fan.lengths_km(wanted_km), rain, window, MAP_SAMPLES)
        outwards = np.empty_like(fan.field)
        inner, outer, so_far = np.zeros((3, _RAYS, MAP_SAMPLES), dtype=np.float32)
        for ring, step_km in enumerate(np.diff(fan.radii_km, prepend=0).tolist()):
            rays = slice(ring * _RAYS, (ring + 1) * _RAYS)
            np.multiply(pattern[rays, None], shift, out=outer)
            outer += fan.field[rays]
            np.exp(np.minimum(outer, 60, out=outer) if outer.max() > 60 else outer, out=outer)
            inner += outer
            inner *= step_km * rain.median_db_km / 2
            so_far = np.add(so_far, inner, out=outwards[rays])
            inner, outer = outer, inner
        self._fan, self._outwards, self._cross_factor = fan, outwards, rain.cross_factor
        self.wanted_db = (_reader(fan, np.array([wanted_km]), np.zeros(1)) @ outwards)[0]
        self.weights = weights * window.holds(self.wanted_db)

    def __call__(self, links: Exposure) -> tuple[Array, Array, Array]:
        others_db = _reader(self._fan, links.distance_km.T, links.angle_deg.T) @ self._outwards
        return self.weights, self.wanted_db, others_db.reshape(*links.ratio.T.shape, MAP_SAMPLES)

    @lazy
    def _transmission(self) -> Array:
        """To each node on the link's polarisation, and then on the other."""
        factors = np.array([1, self._cross_factor], dtype=np.float32) / -DB_PER_E_FOLD
        both = (self._outwards * factors[:, None, None]).reshape(-1, MAP_SAMPLES)
        return np.asarray(np.exp(np.maximum(both, -30, out=both), out=both))

    def screened_db(self, links: Exposure, loss_db: Array, probability: float) -> Array:
        """The penalty from the few samples that can decide it, given the wanted path's loss; nan where that fails.

        Interpolating the transmission, not the attenuation, takes one matrix product. By Jensen's inequality it
        overstates each sample's loss, so the answer stands if it exceeds that bound for every sample left out.
        """
        reader, shape = _reader(self._fan, links.distance_km.T, links.angle_deg.T), (*links.ratio.T.shape, 4)
        nodes, weights, count = reader.indices.reshape(shape), reader.data.reshape(shape), len(self._transmission)
        shares, factors = _shares(links, self._cross_factor)
        cells = nodes + (count // 2 * links.cross.T + count * np.arange(len(links))[:, None])[..., None]
        mix = np.bincount(cells.ravel(), (weights * shares[..., None]).ravel(), count * len(links))
        mix = mix.reshape(-1, count).astype(np.float32)
        used = np.flatnonzero(mix.any(axis=0))
        bound = mix[:, used] @ self._transmission[used]
        bound *= (linear(np.minimum(loss_db, 150)) * (self.weights > 0)).astype(np.float32)
        found = np.where((bound > 1) @ self.weights.astype(np.float32) < 0.99 * probability, 0, np.nan)
        for most in _SCREENED:
            rows = np.flatnonzero(np.isnan(found))
            order = np.argpartition(bound[rows], -most - 1, axis=1)
            top, rest = order[:, -most:], bound[rows, order[:, -most - 1]]
            places = (MAP_SAMPLES * nodes[rows].astype(np.intp))[..., None] + top[:, None, None]
            others_db = (weights[rows][:, :, None] @ self._outwards.take(places))[:, :, 0]
            exact_db = loss_db[top] - _relief_db(shares[rows], factors[rows], others_db)
            level_db = np.maximum(first_to_reach(exact_db, self.weights[top], probability), 0)
            level_db[self.weights[top].sum(axis=1) < probability] = 0
            found[rows] = np.where(linear(level_db) > 1.001 * rest, level_db, np.nan)
        return found


def _lognormal_sampler(rain: PathRain, window: Window) -> Sampler:
    def sample(links: Exposure) -> tuple[Array, Array, Array]:
        ends = links.path_ends() - links.hub
        weights, attenuation_db = lognormal_fades(rain, np.zeros(1), ends, window, MAP_SAMPLES)
        return weights, attenuation_db[0, 0], attenuation_db[:, 1:]

    return sample


def node_penalty_db(
    links: Exposure, rain: PathRain, target: RainTarget, wanted_loss: Callable[[Array], Array] = np.asarray
) -> Array:
    """The penalty of links whose wanted paths have a few distinct lengths. It leaves their `floor` out.

    `wanted_loss` turns the wanted path's attenuation into the loss of CIR that it causes.
    """
    penalty_db, probability = np.zeros(len(links)), target.exceedance_pct / 100
    if rain.dry or not links.ratio.any():
        return penalty_db
    if len(links.ratio) > MOST_PATHS or not links.ratio.all():
        links = links.strongest(MOST_PATHS)
    lengths_km, group = np.unique(np.round(links.wanted_km, 6), return_inverse=True)
    for index, wanted_km in enumerate(lengths_km.tolist()):
        window = target.window(rain, wanted_km, one_level=True)
        if window.high_db <= window.low_db:
            continue
        sample = (
            _FieldSampler(rain, _fan_for(rain, links), wanted_km, window)
            if rain.field
            else _lognormal_sampler(rain, window)
        )
        members = np.flatnonzero(group == index)
        if isinstance(sample, _FieldSampler) and len(members) > _LINKS_A_SCREEN:
            for batch in np.array_split(members, len(members) // _LINKS_A_SCREEN):
                penalty_db[batch] = sample.screened_db(links.links(batch), wanted_loss(sample.wanted_db), probability)
            members = members[np.isnan(penalty_db[members])]
        for batch in filter(len, np.array_split(members, len(members) // _LINKS_A_BATCH + 1)):
            some = links.links(batch)
            weights, wanted_db, others_db = sample(some)
            loss_db = wanted_loss(wanted_db) - _relief_db(*_shares(some, rain.cross_factor), others_db)
            penalty_db[batch] = level_exceeded(loss_db, weights, probability)
    return np.maximum(penalty_db, 0)


def _shares(links: Exposure, cross_factor: float) -> tuple[Array, Array]:
    """By link and path: its share of the interference, and what turns its attenuation into an exponent."""
    shares = links.ratio.T / np.maximum(links.ratio.sum(axis=0), 1e-300)[:, None]
    factors = np.where(links.cross.T, cross_factor, 1.0) / -DB_PER_E_FOLD
    return shares.astype(np.float32), factors.astype(np.float32)


def _relief_db(shares: Array, factors: Array, others_db: Array) -> Array:
    """How much rain takes off each link's interference, by link and sample. It works in place."""
    others_db *= factors[..., None]
    np.exp(np.maximum(others_db, -60, out=others_db), out=others_db)
    left = (shares[:, None] @ others_db)[:, 0]
    return np.asarray(-DB_PER_E_FOLD * np.log(np.maximum(left, 1e-30)))


def polar_interpolation(
    offsets: Array, group: Array, at_nodes: Callable[[Array, Array], Array], rings: int = 8, step_deg: float = 2.5
) -> Array:
    """A smooth function of the offset from a site, found only at the nodes of a polar net that the offsets need.

    Each `group`, such as a sector, has a net of its own. `at_nodes` takes offsets and their groups.
    """
    distance_km, spokes = np.abs(offsets), round(360 / step_deg)
    ring_km = distance_km.max() / rings + NEAREST_KM
    ring, out = np.divmod(distance_km / ring_km, 1)
    spoke, round_ = np.divmod(bearing_deg(offsets) % 360 / step_deg, 1)
    first = (group * (rings + 1) + ring.astype(int)) * spokes
    corners = np.stack([first + i * spokes + (spoke.astype(int) + j) % spokes for i in (0, 1) for j in (0, 1)])
    table = np.zeros((int(group.max()) + 1, rings + 1, spokes))
    table.ravel()[corners] = 1
    node_group, node_ring, node_spoke = np.nonzero(table)
    nodes = np.maximum(node_ring * ring_km, 10 * NEAREST_KM) * towards(node_spoke * step_deg)
    table[node_group, node_ring, node_spoke] = at_nodes(nodes, node_group)
    weights = np.stack([a * b for a in (1 - out, out) for b in (1 - round_, round_)])
    return np.asarray((table.ravel()[corners] * weights).sum(axis=0))


def sector_penalty_db(
    places: Array, exposure: Callable[[Array], Exposure], rain: PathRain, target: RainTarget
) -> Array:
    """The penalty at places served by a site at the origin, such as `Grid.downstream` describes."""
    return polar_interpolation(
        places, np.zeros(len(places), dtype=int), lambda nodes, _: node_penalty_db(exposure(nodes), rain, target)
    )


def standard_cinr_db(interference: Array, snr_db: Values, fade_db: Values) -> Array:
    """The CINR in a fade of the wanted path that takes the interference down with it: all that ITU-R P.530 can say."""
    return cir_db(interference + linear(fade_db - snr_db))


def penalised_cir_db(interference: Array, penalty_db: Array, floor: float = 0.0) -> Array:
    """The CIR held in rain, from the clear-sky interference over carrier without its floor."""
    return cir_db(floor + interference * linear(np.minimum(penalty_db, 200)))
