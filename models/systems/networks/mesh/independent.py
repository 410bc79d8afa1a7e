"""The exact chance of being cut off when hops fail independently: what multiplying availabilities gives."""

import numpy as np

from ....numerics import Array
from .graph import Graph

_Neighbours = dict[int, dict[int, float]]
"""For each node, the chance that its hop to each neighbour is down."""
_MOST_WORK = 400_000
"""Nodes visited, which is about half a second."""


class _TooMeshed(Exception):
    pass


def exact_outages(graph: Graph, down: Array) -> Array | None:
    """Of each site; None for a mesh too dense to solve exactly.

    Series and parallel hops are merged, and what is left is factored on one hop at a time (Moskowitz 1958).
    """
    whole: _Neighbours = {node: {} for node in (*graph.nodes.tolist(), graph.sites)}
    for (a, b), chance in zip(graph.nodes[graph.ends].tolist(), down.tolist(), strict=True):
        _join(whole, a, b, chance)
    work = [0]
    try:
        return np.array([_parted(_copy(whole), node, graph.sites, work) for node in graph.nodes.tolist()])
    except (_TooMeshed, RecursionError):
        return None


def _copy(graph: _Neighbours) -> _Neighbours:
    return {node: dict(others) for node, others in graph.items()}


def _join(graph: _Neighbours, a: int, b: int, down: float) -> None:
    if a != b:
        graph[a][b] = graph[b][a] = graph[a].get(b, 1.0) * down


def _remove(graph: _Neighbours, node: int) -> dict[int, float]:
    for other in graph[node]:
        del graph[other][node]
    return graph.pop(node)


def _parted(graph: _Neighbours, site: int, root: int, work: list[int]) -> float:
    """The graph is used up."""
    if site == root:
        return 0.0
    work[0] += len(graph)
    if work[0] > _MOST_WORK:
        raise _TooMeshed
    pending = list(graph)
    while pending:
        if (node := pending.pop()) in graph and node not in (site, root) and len(graph[node]) <= 2:
            pending += (others := _remove(graph, node))
            if len(others) == 2:
                (a, first), (b, second) = others.items()
                _join(graph, a, b, first + second - first * second)
    if not (graph[site] and graph[root]):
        return 1.0
    other, down = graph[site].popitem()
    del graph[other][site]
    without = _parted(_copy(graph), site, root, work) if graph[site] else 1.0
    if other == root:
        return down * without
    for beyond, chance in _remove(graph, other).items():
        _join(graph, site, beyond, chance)
    return down * without + (1 - down) * _parted(graph, site, root, work)
