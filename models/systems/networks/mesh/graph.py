"""Sites and hops as a graph: who reaches an uplink, by which route, and the small sets of hops that cut sites off."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, islice, product
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from ....numerics import Array, lazy

Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

LARGEST_CUT = 6
_MOST_CUTS_OF_A_SIZE = 6000
_STATE_CELLS = 1 << 20
"""Sites and hops in one call of scipy, over all the states that it is given."""


@dataclass(frozen=True)
class Routes:
    """A tree from the uplinks."""

    cost: Array
    """Of each site's route; infinite if it has none."""
    hop: Indices
    """The first of each site's route; −1 at an uplink, and where there is no route."""
    parent: Indices
    """The site at that hop's other end."""

    @lazy
    def outwards(self) -> list[int]:
        """The sites that have a first hop, each after its parent."""
        return [site for site in np.argsort(self.cost, kind="stable").tolist() if self.hop[site] >= 0]

    def loads(self, demands: Array, hops: int) -> Array:
        """What each hop carries, given each site's demand."""
        behind, loads = np.array(demands, float), np.zeros(hops)
        for site in reversed(self.outwards):
            loads[self.hop[site]] = behind[site]
            behind[self.parent[site]] += behind[site]
        return loads


@dataclass(frozen=True)
class Graph:
    """Hashable, so that what follows from the layout alone is kept while equipment and weather change."""

    uplinks: tuple[bool, ...]
    hops: tuple[tuple[int, int], ...]
    """The two sites of each. Several may join the same two."""

    @property
    def sites(self) -> int:
        return len(self.uplinks)

    @lazy
    def ends(self) -> Indices:
        return np.array(self.hops, np.intp).reshape(-1, 2)

    @lazy
    def nodes(self) -> Indices:
        """Of each site, with all uplinks as the one node `sites`."""
        return np.where(self.uplinks, self.sites, np.arange(self.sites)).astype(np.intp)

    def only(self, kept: Flags) -> "Graph":
        return Graph(self.uplinks, tuple(hop for hop, keep in zip(self.hops, kept, strict=True) if keep))

    def routes(self, costs: Array) -> Routes:
        """The cheapest from each site to any uplink. Costs are positive, and infinite for a hop that is down."""
        cheapest: dict[tuple[int, int], int] = {}
        for hop in np.argsort(costs, kind="stable")[: np.isfinite(costs).sum()].tolist():
            cheapest.setdefault((min(self.hops[hop]), max(self.hops[hop])), hop)
        if not any(self.uplinks):
            return Routes(np.full(self.sites, np.inf), np.full(self.sites, -1), np.full(self.sites, -1))
        used = np.array(list(cheapest.values()), np.intp)
        matrix = csr_array((costs[used], tuple(self.ends[used].T.astype(np.int32))), shape=(self.sites,) * 2)
        cost, parent, _ = dijkstra(matrix, False, np.flatnonzero(self.uplinks), True, min_only=True)
        first = [cheapest.get((min(site, up), max(site, up)), -1) for site, up in enumerate(parent.tolist())]
        return Routes(cost, np.array(first, np.intp), parent.astype(np.intp))

    def islands(self, down: Flags) -> NDArray[np.uint16]:
        """For each row of hops that are down: 0 at each site that reaches an uplink, and elsewhere its island, from 1.

        The states are laid side by side as one large graph.
        """
        size, ends = self.sites + 1, self.nodes[self.ends].astype(np.int32)
        order = np.argsort(ends[:, 0], kind="stable")
        found, batch = np.empty((len(down), self.sites), np.uint16), max(1, _STATE_CELLS // (size + len(ends)))
        before = np.searchsorted(ends[order, 0], np.arange(size)).astype(np.int32)
        for start in range(0, len(down), batch):
            states = down[start : start + batch, order]
            count = np.arange(len(states), dtype=np.int32)[:, None]
            far = (np.where(states, ends[order, 0], ends[order, 1]) + size * count).ravel()  # A hop that is down loops.
            rows = np.append((before + len(ends) * count).ravel(), np.int32(len(far)))
            matrix = csr_array((np.ones(len(far)), far, rows), shape=(len(rows) - 1,) * 2)
            labels = connected_components(matrix, directed=False)[1].reshape(-1, size)
            island = labels[:, self.nodes]
            found[start : start + batch] = np.where(island == labels[:, -1:], 0, island - labels[:, :1] + 1)
        return found


@lru_cache(maxsize=16)
def small_cuts(graph: Graph) -> list[tuple[Indices, Flags]]:
    """For each size from one up: cut sets as rows of hops, and for each the sites that it parts from the uplinks.

    They are the minimal cuts of up to four hops, and all the hops of one site. Of very many, only some are given.
    """
    routes = graph.routes(np.ones(len(graph.hops)))
    ends = graph.nodes[graph.ends]
    stars = (np.flatnonzero((ends == node).sum(axis=1) == 1).tolist() for node in range(graph.sites + 1))
    found: dict[int, list[Any]] = {**_minimal_cuts(graph, routes), 5: [], 6: []}
    for star in stars:
        if 4 < len(star) <= LARGEST_CUT:
            found[len(star)].append(star)
    cuts = [np.array(sets, np.intp).reshape(-1, size) for size, sets in found.items()]
    parted = []
    for sets in cuts:
        down = np.zeros((len(sets), len(graph.hops)), bool)
        np.put_along_axis(down, sets, True, axis=1)
        parted.append((graph.islands(down) > 0) & np.isfinite(routes.cost))
    return list(zip(cuts, parted, strict=True))


def _minimal_cuts(graph: Graph, routes: Routes) -> dict[int, list[Any]]:
    """Hops form a cut exactly when they meet every cycle an even number of times (Pritchard and Thurimella 2011).

    A hop's label has a bit for each fundamental cycle through it, so the labels of a cut cancel.
    """
    labels, at_site, in_tree = dict[int, int](), [0] * graph.sites, set(routes.hop.tolist())
    for hop, (a, b) in enumerate(graph.hops):
        if hop not in in_tree and np.isfinite(routes.cost[a]):
            labels[hop] = 1 << len(labels)
            at_site[a] ^= labels[hop]
            at_site[b] ^= labels[hop]
    for site in reversed(routes.outwards):
        labels[int(routes.hop[site])] = at_site[site]
        at_site[routes.parent[site]] ^= at_site[site]
    in_series = defaultdict(list)
    for hop, label in sorted(labels.items()):
        in_series[label].append(hop)
    bridges, pairs = in_series.pop(0, []), defaultdict(list)
    for first, second in combinations(sorted(in_series), 2):
        pairs[first ^ second].append((first, second))
    threes = [(*pair, last) for last in in_series for pair in pairs.get(last, ()) if pair[1] < last]
    fours = [(*low, *high) for group in pairs.values() for low, high in combinations(group, 2) if low[1] < high[0]]

    def some(groups: list[Iterator[tuple[int, ...]]]) -> list[tuple[int, ...]]:
        """One from each group in turn, so that no part of the network is left without."""
        taken: list[tuple[int, ...]] = []
        while groups and len(taken) < _MOST_CUTS_OF_A_SIZE:
            heads = [(group, list(islice(group, 4))) for group in groups]
            taken += [cut for _, head in heads for cut in head]
            groups = [group for group, head in heads if head]
        return taken

    return {
        1: bridges,
        2: some([combinations(hops, 2) for hops in in_series.values()]),
        3: some([product(*map(in_series.__getitem__, three)) for three in threes]),
        4: some([product(*map(in_series.__getitem__, four)) for four in fours]),
    }
