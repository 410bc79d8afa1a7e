"""Weighted samples of the rain on a handful of paths, and the CIR statistics of one link that follow from them."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Self

import numpy as np
from scipy.special import ndtr

from ....numerics import Array, Values, unit_rule
from ....propagation.rain.correlation import path_correlation
from ....stats.copulas import log_correlation
from ....stats.exceedance import Empirical
from ....stats.parametric import Lognormal
from ....stats.roots import bisect_each
from ..exposure import Exposure, cir_db
from .path_rain import RAINING_DB, PathRain, Window, field_factor, importance_shift, normals

SAMPLES = 2**14
MOST_PATHS = 24
"""Weaker interferers than these share the rain of the last."""

Path = tuple[complex, complex]


@dataclass(frozen=True)
class Fades:
    weights: Array
    """The probability that each sample stands for."""
    attenuation_db: Array
    """A row for each path."""


def draw_fades(rain: PathRain, paths: tuple[Path, ...], window: Window, count: int = SAMPLES) -> Fades:
    """The rain on every path while that on the first is in the window."""
    if rain.dry or window.high_db <= window.low_db:
        return Fades(np.zeros(0), np.zeros((len(paths), 0), dtype=np.float32))
    if rain.field:
        return _field_fades(rain, paths, window, count)
    starts, ends = np.array(paths).T
    count *= 8 if len(paths) <= 4 else 2  # these samples are cheap, and their tails are longer
    weights, attenuation_db = lognormal_fades(rain, starts[:, None], ends[:, None], window, count)
    return Fades(weights, attenuation_db[0])


sample_fades = lru_cache(maxsize=24)(draw_fades)


def _scattered(paths: tuple[Path, ...]) -> bool:
    """With no start in common, the second path is another link's own, and its deep fades matter too."""
    return len({start for start, _ in paths}) > 1


def _tilt(direction: Array, noise: Array) -> tuple[Array, Array, Array]:
    """A unit direction, how far to push each sample along it, and the factor on its weight that undoes the push."""
    direction = direction / max(np.linalg.norm(direction), 1e-12)
    pushes = np.array([0, 1.5, 3], dtype=np.float32) * np.linalg.norm(direction).round()
    push = np.resize(pushes, noise.shape[1]).astype(np.float32)
    landed = direction.astype(np.float32) @ noise + push
    return direction, push, 1 / np.exp(np.outer(landed, pushes) - pushes**2 / 2).mean(axis=1)


def _cuts(path: Path, paths: tuple[Path, ...], own_paths: int) -> list[float]:
    """Where a path would leave one of the first few that shares an end with it, as shares of its length.

    Cut there, a path that runs over another has the very same nodes, and so never less rain.
    """
    length_km, cuts = abs(path[1] - path[0]), {0.0, 1.0}
    for other in paths[:own_paths]:
        share = abs(other[1] - other[0]) / length_km
        if share < 1 - 1e-9:
            cuts |= {cut for end, cut in zip(path, (share, 1 - share), strict=True) if end in other}
    return sorted(cuts)


def _nodes(paths: tuple[Path, ...], correlation_km: float) -> tuple[Array, Array]:
    """Gauss-Legendre nodes, and the length that each stands for on each path."""
    places, lengths, rows = [], [], []
    for row, (start, end) in enumerate(paths):
        if start == end:
            continue
        for near, far in pairwise(_cuts((start, end), paths, 1 + _scattered(paths))):
            piece_km = abs(end - start) * (far - near)
            shares, weights = unit_rule(int(np.clip(3 * piece_km / correlation_km + 1e-6, 6, 24)))
            places.append(start + (end - start) * (near + (far - near) * shares))
            lengths.append(piece_km * weights)
            rows.append(np.full(len(shares), row))
    distinct, column = np.unique(np.round(np.concatenate(places), 6), return_inverse=True)
    lengths_km = np.zeros((len(paths), len(distinct)))
    np.add.at(lengths_km, (np.concatenate(rows), column), np.concatenate(lengths))
    return distinct, lengths_km


def _field_fades(rain: PathRain, paths: tuple[Path, ...], window: Window, count: int) -> Fades:
    places, lengths_km = _nodes(paths, rain.correlation.correlation_km)
    factor = field_factor(places, rain.spread, rain.correlation.correlation_km)
    pattern, shift, weights = importance_shift(factor, lengths_km[0], rain, window, count)
    left_out = rain.spread**2 - np.square(factor).sum(axis=1)
    scale = (lengths_km * rain.median_db_km * np.exp(left_out / 2)).astype(np.float32)
    noise, patterns, shifts = normals(count)[: factor.shape[1]], pattern[:, None], shift[None]
    if _scattered(paths):
        first, second = lengths_km[:2] @ factor
        direction, push, odds = _tilt(second - first * (first @ second) / (first @ first), noise)
        patterns, shifts = np.column_stack([pattern, factor @ direction]), np.vstack([shift, push])
        weights = weights * odds
    factor = np.hstack([factor, patterns], dtype=np.float32)

    def integrate(nodes: Array | slice, samples: Array | slice) -> Array:
        field = factor[nodes] @ np.vstack([noise[:, samples], shifts[:, samples]])
        return np.asarray(scale[:, nodes] @ np.exp(np.minimum(field, 60, out=field), out=field))

    inside = np.flatnonzero(window.holds(integrate(lengths_km[0] > 0, slice(None))[0]))
    runs = np.array_split(inside, len(inside) // 512 + 1)
    return Fades(weights[inside], np.hstack([integrate(slice(None), run) for run in runs]))


def lognormal_fades(rain: PathRain, starts: Array, ends: Array, window: Window, count: int) -> tuple[Array, Array]:
    """Jointly lognormal paths (rows) for several links (columns) whose first paths are equally long.

    After Arapoglou (2007), chapter 4. The answer is the samples' weights, and attenuations by link, path and sample.
    """
    starts, ends = (np.asarray(points).T for points in np.broadcast_arrays(starts, ends))
    law = rain.attenuation(np.abs(ends - starts))
    median, sigma = np.asarray(law.median), np.asarray(law.sigma)
    scores, weights = window.scores(Lognormal(median[0, 0], sigma[0, 0]), count)
    i, j = np.triu_indices(starts.shape[1], 1)
    correlation = path_correlation(
        rain.correlation, starts[:, i], ends[:, i], starts[:, j], ends[:, j], 32 if len(starts) == 1 else 12
    )
    matrix = np.ones((*starts.shape, starts.shape[1]))
    matrix[:, i, j] = matrix[:, j, i] = log_correlation(correlation, sigma[:, i], sigma[:, j])
    with_first = matrix[:, :, :1]
    values, vectors = np.linalg.eigh(matrix - with_first * with_first.mT)
    rest = vectors * np.sqrt(np.maximum(values, 0))[:, None] @ vectors.mT  # the symmetric root moves smoothly on a map
    factor = (np.concatenate([with_first, rest[:, :, 1:]], axis=2) * sigma[..., None]).astype(np.float32)
    noise = np.vstack(
        [scores, normals(count, 4 if starts.shape[1] <= 4 else 32)[: starts.shape[1] - 1]], dtype=np.float32
    )
    if (starts != starts[:, :1]).any():
        direction, push, odds = _tilt(factor[0, 1, 1:], noise[1:])
        noise[1:] += np.outer(direction, push)
        weights = weights * odds
    return weights, median[..., None].astype(np.float32) * np.exp(np.minimum(factor @ noise, 60))


@dataclass(frozen=True)
class CirInRain:
    """One link's CIR within the window, as its clear-sky value and the distribution of what rain takes off that."""

    clear_db: float
    penalty_db: Empirical

    @classmethod
    def sampled(cls, link: Exposure, wanted_db: Array, interfering_db: Array, rain: PathRain, weights: Array) -> Self:
        """From the paths' attenuations, with a sample on each row."""
        clear_db, faded_db = (
            float(link.clear_cir_db[0]),
            link.faded_cir_db(wanted_db, interfering_db, rain.cross_factor),
        )
        return cls(clear_db, Empirical(clear_db - faded_db[:, 0], weights))

    def outage(self, threshold_db: Values) -> Array:
        """The share of the year with the CIR below a threshold and the link in the window."""
        return self.penalty_db.exceedance(self.clear_db - threshold_db)

    def held_db(self, probability: float) -> float:
        """The CIR held for all but this share of the year; never above that of clear sky."""
        return self.clear_db - max(float(self.penalty_db.level(probability)), 0.0)


def link_in_rain(link: Exposure, rain: PathRain, window: Window, count: int = SAMPLES) -> CirInRain:
    """For an exposure that holds one link."""
    if len(link.ratio) > MOST_PATHS:
        link = link.strongest(MOST_PATHS)
    heard = np.flatnonzero(link.ratio[:, 0] > 0)
    ends = link.distance_km[heard, 0] * np.exp(1j * np.radians(link.angle_deg[heard, 0]))
    paths = tuple((0j, complex(end)) for end in (link.wanted_km[0], *ends))
    fades = sample_fades(rain, paths, window, count)
    interfering_db = np.zeros((len(fades.weights), len(link.ratio), 1))
    interfering_db[:, heard, 0] = fades.attenuation_db[1:].T
    return CirInRain.sampled(link, fades.attenuation_db[0, :, None].astype(float), interfering_db, rain, fades.weights)


def lone_interferer_cir_db(links: Exposure, rain: PathRain, exceedance_pct: float, outage_pct: float) -> Array:
    """The CIR held in jointly lognormal rain by links with one interferer each: a single integral, with no sampling."""
    links = links.strongest(1)
    if rain.dry or not len(links.ratio):
        return links.clear_cir_db
    wanted, other = rain.attenuation(links.wanted_km[:, None]), rain.attenuation(links.distance_km.T)
    other = other.scaled(np.where(links.cross.T, rain.cross_factor, 1.0))
    ends = links.distance_km * np.exp(1j * np.radians(links.angle_deg))
    correlation = path_correlation(rain.correlation, 0, links.wanted_km[:, None], 0, ends.T)
    rho = np.minimum(log_correlation(correlation, wanted.sigma, other.sigma), 1 - 1e-12)
    margin_db = rain.fade_margin_db(links.wanted_km[:, None], outage_pct)
    shares, weights = unit_rule(32)

    def probability(loss_db: Array) -> Array:
        low, high = wanted.score(np.maximum(loss_db, RAINING_DB)), wanted.score(margin_db)
        width = np.maximum(high - low, 0)
        scores = low + width * shares
        lighter = ndtr((other.score(wanted.at_score(scores) - loss_db) - rho * scores) / np.sqrt(1 - rho**2))
        return np.asarray(width * (np.exp(-(scores**2) / 2) * lighter @ weights)[:, None] / np.sqrt(2 * np.pi))

    loss_db = bisect_each(lambda db: probability(db) >= exceedance_pct / 100, margin_db, steps=20)
    return cir_db(links.floor + links.ratio[0] * 10 ** (np.minimum(loss_db[:, 0], 200) / 10))
