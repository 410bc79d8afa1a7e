"""The rain penalty, clear-sky CIR less the level held in rain, over a whole map.

The clear-sky map is sharp and cheap; the penalty is smooth and costly. So the penalty is found on a polar net about the
serving site and interpolated.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ....geo.plane import NEAREST_KM, bearing_deg, towards
from ....numerics import DB_PER_E_FOLD, Array, Values
from ..exposure import Exposure, cir_db, linear
from .fades import MOST_PATHS, lognormal_fades
from .fan import MAP_SAMPLES, FanSamples, fan_for
from .path_rain import RAINING_DB, PathRain, Window, level_exceeded

_LINKS_A_BATCH = 13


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
        members = np.flatnonzero(group == index)
        ring = links.links(members)
        if rain.field:
            samples = FanSamples.steered(fan_for(rain, links), rain, wanted_km, window, wanted_loss)
            penalty_db[members] = _field_penalty_db(ring, samples, probability)
        else:
            penalty_db[members] = _lognormal_penalty_db(ring, rain, window, probability, wanted_loss)
    return np.maximum(penalty_db, 0)


def _field_penalty_db(links: Exposure, samples: FanSamples, probability: float) -> Array:
    penalty_db = np.zeros(len(links))
    if samples.weights.sum() < probability:
        return penalty_db
    loss_db = samples.wanted_loss_db - _relief_db(samples.transmission(links, _shares(links)))
    harmed = (loss_db > 0) @ samples.weights.astype(np.float32) > 0.999 * probability
    penalty_db[harmed] = level_exceeded(loss_db[harmed], samples.weights, probability)
    return penalty_db


def _lognormal_penalty_db(
    links: Exposure, rain: PathRain, window: Window, probability: float, wanted_loss: Callable[[Array], Array]
) -> Array:
    levels_db = []
    for start in range(0, len(links), _LINKS_A_BATCH):
        some = links.links(slice(start, start + _LINKS_A_BATCH))
        weights, fades_db = lognormal_fades(rain, np.zeros(1), some.path_ends() - some.hub, window, MAP_SAMPLES)
        factors = np.where(some.cross.T, rain.cross_factor, 1.0).astype(np.float32) / -DB_PER_E_FOLD
        left = _shares(some)[:, None] @ np.exp(np.maximum(fades_db[:, 1:] * factors[..., None], -60))
        levels_db.append(level_exceeded(wanted_loss(fades_db[0, 0]) - _relief_db(left[:, 0]), weights, probability))
    return np.concatenate(levels_db)


def _shares(links: Exposure) -> Array:
    """Of the interference, by link and path."""
    return np.asarray(links.ratio / np.maximum(links.ratio.sum(axis=0), 1e-300)).T.astype(np.float32, order="C")


def _relief_db(transmission: Array) -> Array:
    return np.asarray(-DB_PER_E_FOLD * np.log(np.maximum(transmission, 1e-30)))


def polar_interpolation(
    offsets: Array, group: Array, at_nodes: Callable[[Array, Array], Array], rings: int = 8, step_deg: float = 2.5
) -> Array:
    """A smooth function of the offset from a site, found only at the nodes of a polar net that the offsets need.

    Each `group`, such as a sector, has a net of its own. `at_nodes` takes offsets and their groups.
    """
    distance_km, spokes = np.abs(offsets), round(360 / step_deg)
    ring_km = distance_km.max() / rings + NEAREST_KM
    out, round_ = distance_km / ring_km, bearing_deg(offsets) / step_deg
    ring, spoke = out.astype(int), np.floor(round_).astype(int)
    out, round_, first = out - ring, round_ - spoke, (group * (rings + 1) + ring) * spokes
    sides = [first + np.arange(spokes)[spoke + j] for j in (0, 1)]  # a negative spoke counts back from north
    corners = [side + i * spokes for i in (0, 1) for side in sides]
    table = np.zeros((int(group.max()) + 1, rings + 1, spokes))
    for corner in corners:
        table.ravel()[corner] = 1
    node_group, node_ring, node_spoke = np.nonzero(table)
    nodes = np.maximum(node_ring * ring_km, 10 * NEAREST_KM) * towards(node_spoke * step_deg)
    table[node_group, node_ring, node_spoke] = at_nodes(nodes, node_group)
    weights = (a * b for a in (1 - out, out) for b in (1 - round_, round_))
    return np.asarray(sum(table.take(corner) * weight for corner, weight in zip(corners, weights, strict=True)))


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
