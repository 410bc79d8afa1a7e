"""Choosing stations by any cost that can only be found by trying. Ties go to the set that is first in list order."""

from collections.abc import Callable, Iterable
from itertools import combinations
from math import comb

from .contacts import Sites

MOST_SETS = 500
"""Beyond this, the best set is not proven."""

Cost = Callable[[Sites], float]


def _cheapest(sets: Iterable[Iterable[int]], cost: Cost) -> Sites:
    """Costs that differ only by the order of their arithmetic are tied."""
    return min((tuple(sorted(sites)) for sites in sets), key=lambda sites: (float(f"{cost(sites):.9e}"), sites))


def greedy(candidates: int, size: int, cost: Cost) -> Sites:
    chosen: Sites = ()
    for _ in range(size):
        chosen = _cheapest(((*chosen, site) for site in range(candidates) if site not in chosen), cost)
    return chosen


def is_exhaustive(candidates: int, size: int) -> bool:
    return comb(candidates, size) <= MOST_SETS


def best(candidates: int, size: int, cost: Cost) -> Sites:
    """Of every set; where there are too many, the greedy set after every exchange of one station that helps."""
    if is_exhaustive(candidates, size):
        return _cheapest(combinations(range(candidates), size), cost)
    chosen, before = greedy(candidates, size, cost), None
    while chosen != before:
        before = chosen
        for leaving in before:
            staying = set(chosen) - {leaving}
            chosen = _cheapest(({*staying, site} for site in range(candidates) if site not in staying), cost)
    return chosen


def sets_tried(candidates: int, size: int, optimal: bool) -> int:
    """About how many sets a search evaluates."""
    if not optimal:
        return size * candidates
    return comb(candidates, size) if is_exhaustive(candidates, size) else 3 * size * (candidates - size // 2)
