"""Draws of the weather in which hops are down, weighted so that they give chances as small as any.

Each hop has a standard normal score for each cause, and is down when one passes its threshold. An event is a set of
scores that all pass: one alone, or one for each hop of a small cut set. Draws are made given each event (Genz 1992),
and weighted by all the events that they fall in (Owen, Maximov and Chertkov 2019). As every outage falls in some single
event, the cut sets only lessen the scatter, and leaving one out brings no bias.
"""

from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np
from scipy.special import ndtr, ndtri

from ....numerics import Array
from ....stats.copulas import cholesky_factor
from .graph import LARGEST_CUT, Flags, Graph, Indices, small_cuts
from .sky import CAUSES, Paths, Sky

_POOL = 8192
_DRAWS_A_SITE = 3000
_MOST_DRAWS = 60_000
_MOST_EVENTS = 3000
_MOST_COMBINATIONS = 200_000
_NUGGET = 1e-5
"""Keeps the matrix positive definite where two hops share both masts."""
_STEPS = np.sqrt([2, 3, 5, 7, 11]) % 1
"""Of a Richtmyer lattice, for an event's second score and those after it."""


@lru_cache(maxsize=2048)
def _noise(seed: int, hop: int, cause: int) -> Array:
    """Each score has its own stream, so the same draws serve after any change to the network."""
    half = np.random.default_rng([seed, hop, cause]).standard_normal(_POOL // 2, np.float32)
    return np.stack([half, -half], axis=1).ravel()


class Scores:
    """One for each hop and cause that has any outage."""

    def __init__(self, shares: Array, paths: Paths, sky: Sky, streams: Indices, seed: int) -> None:
        """`shares` has a row for each hop and a column for each cause. `streams` numbers the hops for the draws."""
        self.hop, self.cause = np.nonzero(shares > 0)
        self.index = np.full(shares.shape, -1)
        self.index[self.hop, self.cause] = np.arange(len(self.hop))
        self.thresholds = -ndtri(shares[self.hop, self.cause])
        self.keys = 3 * streams[self.hop] + self.cause
        self.correlations = np.eye(len(self.hop))
        self.pool = np.empty((_POOL, len(self.hop)), np.float32)
        for cause in CAUSES:
            if not len(own := np.flatnonzero(self.cause == cause)):
                continue
            matrix = sky.correlations(cause, paths[self.hop[own]], paths[self.hop[own]])
            np.fill_diagonal(matrix, 1)
            noise = np.array([_noise(seed, stream, cause) for stream in streams[self.hop[own]].tolist()])
            if np.count_nonzero(matrix) > len(own):
                factor = cholesky_factor((matrix + matrix.T) / 2)
                matrix = (1 - _NUGGET) * factor @ factor.T + _NUGGET * np.eye(len(own))
                noise = np.linalg.cholesky(matrix).astype(np.float32) @ noise
            self.correlations[np.ix_(own, own)], self.pool[:, own] = matrix, noise.T

    def among(self, events: Indices) -> Array:
        return np.asarray(self.correlations[events[:, :, None], events[:, None, :]])

    def given(self, events: Indices, which: Indices, uniform: Array) -> tuple[Array, Array]:
        """A draw of the scores of `events[which]` above their thresholds, and a weight whose mean is their chance."""
        factors, thresholds = np.linalg.cholesky(self.among(events))[which], self.thresholds[events][which]
        noise, weights = np.zeros(thresholds.shape), np.ones(len(which))
        for step in range(events.shape[1]):
            mean = np.einsum("ij,ij->i", factors[:, step, :step], noise[:, :step])
            tail = ndtr((mean - thresholds[:, step]) / factors[:, step, step])
            weights *= tail
            noise[:, step] = -ndtri(np.maximum(tail * uniform[:, step], 1e-300))
        return np.einsum("ijk,ik->ij", factors, noise), weights


def _lattice(number: Indices, count: Array | int, size: int, shift: Array | float = 0.0) -> Array:
    later = ((number + 0.5)[:, None] * _STEPS[: size - 1] + np.reshape(shift, (-1, 1))) % 1
    return np.asarray(np.clip(np.column_stack([(number + 0.5) / count, later]), 1e-9, 1 - 1e-9))


def _cut_events(scores: Scores, cuts: Indices) -> tuple[Indices, Indices]:
    """The ways in which each cut can be down, the rarest score first, and the cut of each.

    Where there are too many, only those in which one cause takes as many hops as it can.
    """
    size = cuts.shape[1]
    if len(cuts) * 3**size <= _MOST_COMBINATIONS:
        ways = scores.index[cuts[:, None, :], np.array(list(product(CAUSES, repeat=size)))]
    else:
        likeliest = np.append(scores.thresholds, np.inf)[scores.index].argmin(axis=1)
        usual = scores.index[np.arange(len(likeliest)), likeliest][:, None]
        ways = np.hstack([usual, np.where(scores.index < 0, usual, scores.index)])[cuts].transpose(0, 2, 1)
        ways[:, 1:][(ways[:, 1:] == ways[:, :1]).all(axis=2)] = -1
    cut, way = np.nonzero((ways >= 0).all(axis=2))
    events = ways[cut, way]
    return np.take_along_axis(events, np.argsort(-scores.thresholds[events], axis=1, kind="stable"), axis=1), cut


def _plan(graph: Graph, scores: Scores) -> list[tuple[Indices, Array, Indices]]:
    """For each size of event: the events, their chances, and how many draws each gets.

    An event gets draws by its largest part in any site's outage, so that well-protected sites are as accurate as any.
    """
    found, totals = [], np.full(graph.sites, 1e-300)
    for cuts, parted in small_cuts(graph):
        events, cut = _cut_events(scores, cuts)
        which, number = np.divmod(np.arange(4 * len(events)), 4)
        chances = scores.given(events, which, _lattice(number, 4, cuts.shape[1]))[1].reshape(-1, 4).mean(axis=1)
        totals += np.bincount(cut, chances, len(cuts)) @ parted
        found.append((events, chances, cut, parted))
    sizes = [(e, c, c * (parted / totals).max(axis=1, initial=0)[cut]) for e, c, cut, parted in found]
    alone = np.full(len(scores.hop), 0.04)
    alone[sizes[0][0][:, 0]] += sizes[0][2]
    sizes[0] = np.arange(len(alone))[:, None], ndtr(-scores.thresholds), alone
    parts = np.sort(np.concatenate([part for _, _, part in sizes[1:]]))
    least = max(1e-3, parts[-_MOST_EVENTS] if len(parts) > _MOST_EVENTS else 0)
    kept = [(part >= least) & (chances > 1e-28) | (events.shape[1] == 1) for events, chances, part in sizes]
    scale = min(_DRAWS_A_SITE, _MOST_DRAWS / sum(size[2][keep].sum() for size, keep in zip(sizes, kept, strict=True)))
    return [
        (events[keep], np.maximum(chances[keep], 1e-28), 2 * np.ceil(scale * part[keep] / 2 + 1).astype(np.intp))
        for (events, chances, part), keep in zip(sizes, kept, strict=True)
        if keep.any()
    ]


@dataclass(frozen=True, eq=False)
class Draws:
    """The chance of anything that needs a hop to be down is the sum of the weights of the draws in which it happens."""

    scores: Scores
    weights: Array
    down: Flags
    """A row for each draw, and a column for each hop."""
    rows: Indices
    """Of the pool of unconditioned draws."""
    events: Indices
    pulls: Array
    """With which an event's scores move all the others."""

    def values(self, draws: Indices, chosen: Indices) -> Array:
        """Some of the scores in some of the draws."""
        moved = np.einsum("ij,ijk->ik", self.pulls[draws], self.scores.correlations[:, chosen][self.events[draws]])
        return np.asarray(self.scores.pool[np.ix_(self.rows[draws], chosen)] + moved)


def draw(graph: Graph, scores: Scores) -> Draws:
    plan, parts = _plan(graph, scores), []
    thresholds, correlations = scores.thresholds.astype(np.float32), scores.correlations.astype(np.float32)
    passed = np.empty((sum(counts.sum() for _, _, counts in plan), len(thresholds)), bool)
    start = 0
    for events, chances, counts in plan:
        size, which = events.shape[1], np.repeat(np.arange(len(events)), counts)
        number = np.arange(len(which)) - (counts.cumsum() - counts)[which]
        spot = (np.sqrt(scores.keys[events] + 2.5).sum(axis=1) * 7919 % 1)[which]  # Fixed by the event alone.
        rows = (2 * (spot * _POOL / 2).astype(np.intp) + number) % _POOL
        values, weights = scores.given(events, which, _lattice(number, counts[which], size, spot))
        lacking = values - scores.pool[rows[:, None], events[which]]
        pulls = np.einsum("ijk,ik->ij", np.linalg.inv(scores.among(events))[which], lacking).astype(np.float32)
        for event, end, count in zip(events, counts.cumsum().tolist(), counts.tolist(), strict=True):
            own, into = slice(end - count, end), passed[start + end - count : start + end]
            np.greater(scores.pool[rows[own]] + pulls[own] @ correlations[event], thresholds, out=into)
            into[:, event] = True
        start, spare = start + len(which), ((0, 0), (0, LARGEST_CUT - size))
        parts.append((weights / chances[which], rows, np.pad(events[which], spare), np.pad(pulls, spare)))
    weights, rows, events, pulls = (np.concatenate(column) for column in zip(*parts, strict=True))
    bits = np.packbits(passed, axis=0).T.copy()
    hops = np.zeros((len(graph.hops), bits.shape[1]), np.uint8)
    np.bitwise_or.at(hops, scores.hop, bits)
    down = np.unpackbits(hops, axis=1, count=len(passed)).view(bool).T
    return Draws(scores, weights / _density(plan, bits)[: len(passed)], down, rows, events, pulls)


def _density(plan: list[tuple[Indices, Array, Indices]], bits: Array) -> Array:
    """How many times likelier each draw was than in nature. `bits` has a row a score, and a bit a draw."""
    density = np.zeros(8 * bits.shape[1])
    for events, chances, counts in plan:
        for start in range(0, len(events), 16):
            some = slice(start, start + 16)
            within = np.unpackbits(np.bitwise_and.reduce(bits[events[some]], axis=1), axis=1)
            density += (counts[some] / chances[some]).astype(np.float32) @ within.astype(np.float32)
    return density
