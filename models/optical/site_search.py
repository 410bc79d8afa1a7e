"""Searches through every set of sites of a given size. Equal sets come out in list order."""

from functools import lru_cache

import numpy as np

from ..numerics import Array
from .site_diversity import RecordedSky, Sites

MOST_SEARCHED = 22
"""Up to this many candidates, every set is examined."""
SEARCH_WORDS = 600_000_000
"""The work that branch and bound may do, a second or two. A limit on work, unlike one on time, is repeatable."""


@lru_cache(maxsize=8)
def _sizes(sites: int) -> Array:
    return np.bitwise_count(np.arange(1 << sites, dtype=np.uint32))


def set_codes(sites: int, size: int) -> Array:
    """Each set of this size as an integer whose highest bit is the first site, in list order."""
    return np.flatnonzero(_sizes(sites) == size)[::-1]


def members(codes: Array, sites: int) -> Array:
    """A row of flags for each code."""
    return np.asarray((codes[:, None] >> np.arange(sites - 1, -1, -1)) & 1, dtype=bool)


def lowest_sets(scores: Array, codes: Array, sites: int, most: int) -> list[tuple[Sites, float]]:
    """The sets with the lowest scores, lowest first."""
    near = np.flatnonzero(scores <= np.partition(scores, most)[most]) if len(scores) > most else np.arange(len(scores))
    best = near[np.lexsort((-codes[near], scores[near]))[:most]]
    rows = members(codes[best], sites)
    return [(tuple(np.flatnonzero(row).tolist()), float(score)) for row, score in zip(rows, scores[best], strict=True)]


def _transform(counts: Array, bits: int) -> None:
    """Change what the highest bits mean, in place: from "this site is cloudy" to "this site is in the set"."""
    for bit in range(bits):
        halves = counts.reshape(len(counts), 1 << bit, 2, -1)
        for clear in reversed(range(len(counts))):
            halves[clear, :, 0] += halves[clear, :, 1]
            if clear:
                halves[clear, :, 1] += halves[clear - 1, :, 0]


@lru_cache(maxsize=3)
def _outage_samples(sky: RecordedSky, required: int) -> Array:
    """The number of outage samples of every subset at once, by a subset-sum transform of the cloud patterns.

    Half the bits are done in transposed order, so that every pass runs over long stretches of memory.
    """
    sites, low_bits = len(sky), len(sky) // 2
    patterns = np.zeros(sky.mask.shape[1], np.int64)
    for row in np.roll(sky.mask, low_bits, axis=0):
        patterns = patterns << 1 | row
    counts = np.zeros((required, 1 << sites), np.uint16 if len(patterns) < 1 << 16 else np.uint32)
    seen, times = np.unique(patterns, return_counts=True)
    counts[0, seen] = times
    _transform(counts, low_bits)
    for layer in counts:
        layer[:] = layer.reshape(1 << low_bits, -1).T.ravel()
    _transform(counts, sites - low_bits)
    return np.asarray(counts.sum(axis=0, dtype=counts.dtype))


def best_in_record(sky: RecordedSky, required: int, size: int, most: int) -> list[tuple[Sites, float]]:
    """The sets with the lowest outage in a record, exactly."""
    codes = set_codes(len(sky), size)
    return lowest_sets(_outage_samples(sky, required)[codes] / sky.mask.shape[1], codes, len(sky), most)


def _subset_counts(blocking: Array, required: int) -> Array:
    """The chances of 0, 1, … clear sites in each state, for every subset of the sites, by doubling."""
    table = np.zeros((1 << len(blocking), required, blocking.shape[1]), blocking.dtype)
    table[0, 0] = 1
    for bit, site in enumerate(blocking[::-1]):
        without, joined = table[: 1 << bit], table[1 << bit : 2 << bit]
        np.multiply(without, site, out=joined)
        if required > 1:
            joined[:, 1:] += without[:, :-1] * (1 - site)
    # Products of tiny single-precision numbers are subnormal, which makes a matrix product many times slower.
    if blocking.dtype == np.float32 and (blocking * (1 - blocking)).prod(axis=0).min() < 1e-18:
        table *= table > 1e-18
    return table


def best_over_states(blocking: Array, weights: Array, required: int, size: int, most: int) -> list[tuple[Sites, float]]:
    """The sets with the lowest mean outage over the states.

    Split the sites in two. A set's outage is then the product of a row from each half's table of subsets, so
    a few matrix products give every set.
    """
    sites, low_bits = len(blocking), len(blocking) // 2
    splits = range(max(0, size - low_bits), min(size, sites - low_bits) + 1)
    pairs = [(set_codes(sites - low_bits, taken), set_codes(low_bits, size - taken)) for taken in splits]
    kind = np.float32 if blocking.shape[1] > 100 else np.float64
    outages = [np.zeros((len(high), len(low)), kind) for high, low in pairs]
    chunk = max(32, (1 << 19 >> low_bits) // required)
    for start in range(0, len(weights), chunk):
        part = blocking[:, start : start + chunk].astype(kind)
        first, second = (
            _subset_counts(part[: sites - low_bits], required),
            _subset_counts(part[sites - low_bits :], required),
        )
        for clear in range(1, required):
            second[:, clear] += second[:, clear - 1]
        second = second[:, ::-1] * (weights[start : start + chunk] / weights.sum()).astype(kind)
        for total, (high, low) in zip(outages, pairs, strict=True):
            total += first[high].reshape(len(high), -1) @ second[low].reshape(len(low), -1).T
    codes = np.concatenate([(high[:, None] << low_bits | low).ravel() for high, low in pairs])
    return lowest_sets(np.concatenate([total.ravel() for total in outages]), codes, sites, most)


def branch_and_bound(cloudy: Array, start: Sites) -> tuple[Sites, bool]:
    """The set of the same size as `start` that is least often all cloudy, and whether the search finished.

    No sites can clear more of the remaining samples than the sum of what each would clear alone.
    """
    packed = np.packbits(np.pad(cloudy, ((0, 0), (0, -cloudy.shape[1] % 64))), axis=1)
    words = np.ascontiguousarray(packed).view(np.uint64)
    best = (int(cloudy[list(start)].all(axis=0).sum()), start)
    work = 0

    def descend(chosen: Sites, blocked: Array, candidates: Array) -> None:
        nonlocal best, work
        wanted = len(start) - len(chosen)
        rows = words[candidates] & blocked
        work += rows.size + 8000
        left = np.bitwise_count(rows).sum(axis=1, dtype=np.int64)
        order = np.lexsort((candidates, left))
        if wanted == 1:
            best = min(best, (int(left[order[0]]), tuple(sorted((*chosen, int(candidates[order[0]]))))))
            return
        uncovered = int(np.bitwise_count(blocked).sum())
        gains = (uncovered - left[order]).tolist()
        for place in range(len(order) - wanted + 1):
            if uncovered - sum(gains[place : place + wanted]) > best[0] or not best[0] or work > SEARCH_WORDS:
                return
            descend((*chosen, int(candidates[order[place]])), rows[order[place]], candidates[order[place + 1 :]])

    descend((), np.bitwise_or.reduce(words), np.arange(len(words)))
    return best[1], work <= SEARCH_WORDS
