"""Choosing sites for a network: heuristics, and the best set that there is.

Ties go to the site or set that comes first in list order.
"""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...numerics import Array
from . import site_search
from .site_diversity import ROUGH_BELOW, RecordedSky, Sites, Sky, with_site

SHORTLIST = 20
SCREEN_ERROR = 0.005
"""Sets that the screen puts this close to each other may be in the wrong order."""
MOST_SCREENED_CELLS = 200_000_000
"""A sky whose tables of subsets would be larger is screened on a sample of its states."""
MOST_SWAP_CELLS = 50_000_000


@dataclass(frozen=True)
class Rule:
    method: str
    keep_sites: int = 14
    keep_sets: int = 10


@dataclass(frozen=True)
class Ranking:
    sets: list[Sites]
    """Best first."""
    proven: bool
    """Whether no other set can beat the first, to the accuracy of the integration."""


class Planner:
    """The choices among one sky's sites, when `required` must be clear at once. It remembers what it has worked out."""

    def __init__(self, sky: Sky, required: int) -> None:
        self.sky, self.required = sky, required
        self.everything: Sites = tuple(range(len(sky)))
        self.outage = lru_cache(maxsize=4096)(self._outage)
        self.greedy = lru_cache(maxsize=128)(self._greedy)
        self.preselect = lru_cache(maxsize=128)(self._preselect)
        self.ranking = lru_cache(maxsize=128)(self._ranking)
        self._screened = lru_cache(maxsize=64)(self._screen)

    def choose(self, rule: Rule, size: int) -> Sites:
        if rule.method == "all" or size == len(self.sky):
            return self.everything
        if rule.method == "optimal":
            return self.ranking(size, 1).sets[0]
        if rule.method == "greedy":
            return self.greedy(size, True)
        if rule.method == "preselect" and size > 1:
            return self.preselect(size, rule.keep_sites, rule.keep_sets)
        return self.best_single(size)

    def fewest_sites(self, rule: Rule, allowed: float) -> int:
        """The size of the first set chosen whose outage is no more than allowed; 0 if all the sites fall short."""
        allowed *= 1 + 1e-9
        if self.outage(self.everything) > allowed:
            return 0
        sizes = range(self.required, len(self.sky) + 1)

        def enough(size: int) -> bool:
            return self.outage(self.choose(rule, size)) <= allowed

        def nearly(sites: Sites) -> bool:
            return self.estimate(sites) <= 1.05 * allowed

        if rule.method == "preselect":
            return next(size for size in sizes if enough(size))
        if rule.method == "best_single":
            return sizes[bisect_left(sizes[:-1], True, key=enough)]
        size = sizes[bisect_left(sizes[:-1], True, key=lambda k: self.estimate(self.greedy(k, False)) <= allowed)]
        while size < len(self.sky) and not enough(size):
            size += 1
        screened = rule.method == "optimal" and not self.sky.exact and len(self.sky) <= site_search.MOST_SEARCHED
        while size > self.required and (not screened or nearly(self._screened(size - 1)[0][0])) and enough(size - 1):
            size -= 1
        return size

    def _outage(self, sites: Sites) -> float:
        return self.sky.outage(sites, self.required)

    def _rough(self, sites: Sites) -> float:
        return float(self.sky.count_chances(sites, self.required).sum())

    def estimate(self, sites: Sites) -> float:
        """The outage to about one part in a hundred, which is enough for a curve and far quicker."""
        rough = 0 if self.sky.exact else self._rough(sites)
        return rough if rough > ROUGH_BELOW else self.outage(sites)

    def best_single(self, size: int) -> Sites:
        """The clearest sites, wherever they are."""
        return _sorted(np.argsort(self.sky.cloudy.round(12), kind="stable")[:size])

    def _with_each(self, sites: Sites, counts: Array) -> Array:
        outages = self.sky.outage_with_each(counts)
        outages[list(sites)] = np.inf
        return outages

    def _greedy(self, size: int, careful: bool) -> Sites:
        """From the clearest sites, add the one that helps most. `careful` settles near ties by the full integral."""
        if size <= self.required:
            return self.best_single(size)
        sites = self.greedy(size - 1, careful)
        outages = self._with_each(sites, self.sky.counts_by_state(sites, self.required))
        best = np.argsort([_tied(outage) for outage in outages], kind="stable")[: min(4, len(self.sky) - len(sites))]
        options = [(_sorted((*sites, site)), float(outages[site])) for site in best]
        settle = careful and not self.sky.exact and size * len(self.sky.weights) <= 150
        return self._settled(options, 1).sets[0] if settle else options[0][0]

    def site_scores(self) -> Array:
        """Each site's mean correlation with the others, times its share of cloud; lower is better."""
        return np.asarray((self.sky.correlation.sum(axis=1) - 1) / max(len(self.sky) - 1, 1) * self.sky.cloudy)

    def _preselect(self, size: int, keep_sites: int, keep_sets: int) -> Sites:
        """Fuchs and Moll (2015): keep the best-scoring sites, then their best-scoring sets, and evaluate only those."""
        kept = np.sort(np.argsort(self.site_scores().round(12), kind="stable")[: max(keep_sites, size)])
        if len(kept) == size:
            return _sorted(kept)
        codes = site_search.set_codes(len(kept), size)
        inside = site_search.members(codes, len(kept))
        between = self.sky.correlation[np.ix_(kept, kept)] - np.eye(len(kept))
        scores = ((inside @ between) * inside).sum(axis=1) * np.where(inside, self.sky.cloudy[kept], 1).prod(axis=1)
        sets = [_sorted(kept[list(rows)]) for rows, _ in site_search.lowest_sets(scores, codes, len(kept), keep_sets)]
        return self._settled(sorted(((s, self._rough(s)) for s in sets), key=lambda pair: pair[::-1]), 1).sets[0]

    def _screen(self, size: int) -> list[tuple[Sites, float]]:
        blocking, weights = self.sky.states
        if len(weights) > (most := MOST_SCREENED_CELLS // (self.required << (len(self.sky) + 1) // 2)):
            drawn = np.random.default_rng(0).choice(len(weights), most, replace=False)
            blocking, weights = blocking[:, drawn], weights[drawn]
        return site_search.best_over_states(blocking, weights, self.required, size, SHORTLIST)

    def _settled(self, screened: list[tuple[Sites, float]], wanted: int) -> Ranking:
        """Evaluate screened sets in full, best first, until the screen's error can no longer hide a better one."""
        ratios: list[float] = []
        found: list[tuple[float, Sites]] = []
        for sites, rough in screened[:SHORTLIST]:
            trusted = self.sky.exact or rough > ROUGH_BELOW / 10
            if trusted and len(found) >= wanted:
                least = rough * min(ratios) ** 2 / max(ratios) * (1 - SCREEN_ERROR)
                if least > sorted(found)[wanted - 1][0]:
                    return Ranking([sites for _, sites in sorted(found)], True)
            found.append((_tied(self.outage(sites)), sites))
            ratios.append((self.outage(sites) + 1e-30) / (rough + 1e-30))
        spread = max(ratios) / min(ratios)
        clear_of_the_rest = screened[-1][1] * min(ratios) / spread > min(found)[0]
        proven = len(screened) < SHORTLIST or clear_of_the_rest or spread < 1 + 4 * SCREEN_ERROR
        return Ranking([sites for _, sites in sorted(found)], proven)

    def _ranking(self, size: int, wanted: int) -> Ranking:
        """The best sets of a size: at least `wanted` of them where every set can be examined."""
        sky, searchable = self.sky, len(self.sky) <= site_search.MOST_SEARCHED
        if size == len(sky):
            return Ranking([self.everything], True)
        if size == 1:
            return Ranking([(int(site),) for site in np.argsort(sky.cloudy.round(12), kind="stable")[:wanted]], True)
        if sky.exact and len(sky.weights) == 1 and (wanted == 1 or not searchable):
            return Ranking([self.best_single(size)], True)
        if isinstance(sky, RecordedSky) and searchable:
            return Ranking([sites for sites, _ in site_search.best_in_record(sky, self.required, size, wanted)], True)
        if isinstance(sky, RecordedSky) and self.required == 1:
            sites, finished = site_search.branch_and_bound(sky.mask, self._swapped(self.greedy(size, True)))
            return Ranking([sites], finished)
        if not searchable:
            return Ranking([self._swapped(self.greedy(size, True))], False)
        ranking = self._settled(self._screened(size), wanted)
        if ranking.proven and (sky.exact or self.outage(ranking.sets[0]) > ROUGH_BELOW / 10):
            return ranking
        sets = {*ranking.sets, self._swapped(ranking.sets[0]), self.greedy(size, True)}
        return Ranking(sorted(sets, key=lambda sites: (_tied(self.outage(sites)), sites)), ranking.proven)

    def _swapped(self, sites: Sites) -> Sites:
        """Exchange one site for another for as long as that helps, in fewer rounds when each is dear."""
        cells = len(sites) * self.required * len(self.sky.states[1])
        for _ in range(np.clip(MOST_SWAP_CELLS // cells, 1, 10)):
            swaps = []
            for leaving, counts in self._without_each(sites, self.sky.counts_by_state((), self.required)):
                outages = self._with_each(sites, counts)
                swaps.append((outages.min(), _sorted({*sites, int(outages.argmin())} - {leaving})))
            best = min((swapped for _, swapped in sorted(swaps)[:2]), key=self.outage)
            if self.outage(best) >= self.outage(sites) * (1 - 1e-9):
                break
            sites = best
        return sites

    def _without_each(self, sites: Sites, counts: Array) -> Iterable[tuple[int, Array]]:
        """Each site with the `clear_counts` of the others, by halving, which shares most of the work."""
        if len(sites) == 1:
            yield sites[0], counts
            return
        halves = sites[: len(sites) // 2], sites[len(sites) // 2 :]
        for staying, leaving in (halves, halves[::-1]):
            joined = counts
            for site in staying:
                joined = with_site(joined, self.sky.states[0][site])
            yield from self._without_each(leaving, joined)


def _sorted(sites: Iterable[int]) -> Sites:
    return tuple(sorted(map(int, sites)))


def _tied(outage: float) -> float:
    """Rounded so that outages that differ only by the order of their arithmetic compare as equal."""
    return float(f"{outage:.11e}")
