"""How often each site is cut off from every uplink, what each hop is worth, and a customer's outage end to end."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, ndtri

from ....geo.plane import centres
from ....numerics import Array, lazy
from .graph import Graph, Indices, small_cuts
from .independent import exact_outages
from .sampling import Draws, Scores, draw
from .sky import FOG, OTHER, RAIN, Paths, Sky

_NEAREST_HOPS = 16
_DRAWS_A_CUSTOMER = 256
_BATCH = 4096


def as_independent(shares: Array) -> Array:
    """Shares of the year that add up to each hop's outage, as chances of independent causes that give the same."""
    total = np.minimum(shares.sum(axis=1, keepdims=True), 1 - 1e-12)
    return np.asarray(-np.expm1(np.log1p(-total) * shares / np.maximum(shares.sum(axis=1, keepdims=True), 1e-300)))


@dataclass(frozen=True, eq=False)
class CutOff:
    """Every outage here is a share of the year, from 0 to 1."""

    graph: Graph
    shares: Array
    """Of each hop's outage, with a column for each cause. A hop whose shares add up to 1 is never up."""
    paths: Paths
    sky: Sky
    seed: int = 0

    @lazy
    def _down(self) -> Array:
        return np.asarray(np.minimum(self.shares.sum(axis=1), 1))

    @lazy
    def _working(self) -> Indices:
        return np.flatnonzero(self._down < 1)

    @lazy
    def _graph(self) -> Graph:
        return self.graph.only(self._down < 1)

    @lazy
    def _draws(self) -> Draws | None:
        """None if no hop that works is ever down."""
        shares = self.shares[self._working]
        if self.sky.law == "independent":
            shares = np.outer(shares.sum(axis=1), np.arange(3) == OTHER)
        if not (shares.any() and any(self.graph.uplinks)):
            return None
        scores = Scores(as_independent(shares), self.paths[self._working], self.sky, self._working, self.seed)
        return draw(self._graph, scores)

    @lazy
    def _states(self) -> tuple[NDArray[np.uint16], Array, Indices]:
        """The islands in each distinct state of the hops, the state's chance, and each draw's state.

        The last state is that in which every hop is up.
        """
        none = np.zeros((1, len(self._working)), bool)
        if (draws := self._draws) is None:
            return self._graph.islands(none), np.ones(1), np.zeros(0, np.intp)
        packed = np.packbits(draws.down, axis=1)
        packed = np.ascontiguousarray(np.pad(packed, ((0, 0), (0, -packed.shape[1] % 8))))
        keys = packed.view(np.uint64 if packed.shape[1] == 8 else f"V{packed.shape[1]}").ravel()
        _, first, state = np.unique(keys, return_index=True, return_inverse=True)
        chances = np.bincount(state, draws.weights)
        islands = self._graph.islands(np.vstack([draws.down[first], none]))
        return islands, np.append(chances, max(1 - chances.sum(), 0)), state

    @lazy
    def _bounds(self) -> tuple[Array, Array]:
        """No site is better than a hop that it cannot do without, nor worse than its safest route's hops added up."""
        down = self._down[self._working]
        routes, (bridges, parted) = self._graph.routes(down + 1e-300), small_cuts(self._graph)[0]
        lowest = (down[bridges] * parted).max(axis=0, initial=0)
        return np.where(np.isinf(routes.cost), 1.0, lowest), np.where(routes.cost < 1e-290, 0, routes.cost.clip(max=1))

    @lazy
    def _exact(self) -> Array | None:
        return exact_outages(self._graph, self._down[self._working]) if self.sky.law == "independent" else None

    def _by_site(self, by_state: Array) -> Array:
        islands, starts = self._states[0], range(0, len(by_state), _BATCH)
        return np.asarray(sum(by_state[i : i + _BATCH] @ (islands[i : i + _BATCH] > 0) for i in starts))

    @lazy
    def outages(self) -> Array:
        """Of each site. One with no route has 1."""
        return self._exact if self._exact is not None else np.clip(self._by_site(self._states[1]), *self._bounds)

    @lazy
    def errors(self) -> Array:
        """The standard error of each, as a share of it. It errs on the high side."""
        if self._exact is not None or self._draws is None:
            return np.zeros(self.graph.sites)
        _, chances, state = self._states
        spread = np.sqrt(self._by_site(np.bincount(state, self._draws.weights**2, len(chances))))
        return np.asarray(np.minimum(spread, np.ptp(self._bounds, axis=0)) / np.maximum(self.outages, 1e-300))

    def worths(self, weights: Array) -> Array:
        """For every two sites, the fall in the weighted sum of sites' outages if a hop between them were never down."""
        (islands, chances, _), size = self._states, self.graph.sites + 2
        gained = np.zeros((self.graph.sites,) * 2)
        for start in range(0, len(islands) if weights.any() else 0, _BATCH):
            some = islands[start : start + _BATCH]
            cells = some + size * np.arange(len(some))[:, None]
            stranded = np.bincount(cells.ravel(), (weights * (some > 0)).ravel())[cells]
            gained += ((some == 0).T * chances[start : start + _BATCH]) @ stranded
        return np.asarray(gained + gained.T)

    def end_to_end(self, site: int, shares: Array, paths: Paths) -> Array:
        """How often the site is cut off or one of these paths from it is down, for each path.

        In the draws that cut the site off, a path's scores follow from those of the nearest hops.
        """
        own, cut_off = np.minimum(shares.sum(axis=1), 1), float(self.outages[site])
        if self.sky.law == "independent" or cut_off in (0, 1) or not len(chosen := self._cutting(site)):
            return np.asarray(own + cut_off - own * cut_off)
        assert self._draws
        scores, chances = self._draws.scores, as_independent(shares)
        hops, up = self.paths[self._working[scores.hop]], np.outer(np.ones(len(chosen)), 1 - chances[:, OTHER])
        for cause in (RAIN, FOG):
            near = np.flatnonzero(scores.cause == cause)
            near = near[np.argsort(np.abs(hops.middles[near] - paths.middles.mean()), kind="stable")[:_NEAREST_HOPS]]
            if not (len(near) and chances[:, cause].any()):
                up *= 1 - chances[:, cause]
                continue
            across = self.sky.correlations(cause, hops[near], paths)
            slopes = np.linalg.solve(scores.correlations[np.ix_(near, near)] + 1e-3 * np.eye(len(near)), across)
            spread = np.sqrt(np.maximum(1 - (slopes * across).sum(axis=0), 1e-3))
            up *= ndtr((-ndtri(chances[:, cause]) - self._draws.values(chosen, near) @ slopes) / spread)
        return np.asarray(np.clip(own + cut_off * up.mean(axis=0), np.maximum(own, cut_off), 1))

    def _cutting(self, site: int) -> Indices:
        """Equally likely draws in which a site is cut off, by systematic resampling."""
        islands, _, state = self._states
        if not (self._draws and len(draws := np.flatnonzero(islands[:, site][state]))):
            return np.zeros(0, np.intp)
        running = self._draws.weights[draws].cumsum()
        return np.take(draws, np.searchsorted(running, centres(0, running[-1], _DRAWS_A_CUSTOMER)))
