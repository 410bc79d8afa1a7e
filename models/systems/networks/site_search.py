"""Searches through every set of sites of a given size. Equal sets come out in list order."""

from functools import lru_cache
from math import comb

import numpy as np

from ...numerics import Array
from .site_diversity import RecordedSky, Sites

MOST_SEARCHED = 22
"""Up to this many candidates, every set is examined."""
SEARCH_WORDS = 600_000_000
"""The work that branch and bound may do, a second or two. A limit on work, unlike one on time, is repeatable."""
_CELLS_AT_ONCE = 1 << 18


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


def _subset_counts(blocking: Array, required: int, least: int, largest: int) -> list[Array]:
    """The chances of 0, 1, … clear sites in each state: a table for each size of subset, with a row for each subset.

    Rows are in the order of `set_codes`, so those that end a table are the subsets of the last sites alone. The
    tables of sizes below `least` hold only that end, as much of it as the next table is made from.
    """
    tables, clear = [np.ones((1, 1, blocking.shape[1]), blocking.dtype)], 1 - blocking
    # Products of tiny single-precision numbers are subnormal, which makes a matrix product many times slower.
    tiny = blocking.dtype == np.float32 and (blocking * clear).prod(axis=0).min() < 1e-18
    for size in range(1, min(largest, len(blocking)) + 1):
        counts, row, skipped = min(required, size + 1), 0, max(least - size, 0)
        table = np.empty((comb(len(blocking) - skipped, size), counts, blocking.shape[1]), blocking.dtype)
        table[:, tables[-1].shape[1] :] = 0
        for first in range(skipped, len(blocking) - size + 1):
            others = tables[-1][-comb(len(blocking) - first - 1, size - 1) :]
            joined = table[row : (row := row + len(others))]
            np.multiply(others, blocking[first], out=joined[:, : others.shape[1]])
            if counts > 1:
                joined[:, 1:] += others[:, : counts - 1] * clear[first]
        tables.append(table * (table > 1e-18) if tiny else table)
    return tables


def best_over_states(blocking: Array, weights: Array, required: int, size: int, most: int) -> list[tuple[Sites, float]]:
    """The sets with the lowest mean outage over the states."""
    # Where most sites must be clear there are fewer cases in counting the cloudy ones. That gives one minus the outage,
    # which keeps enough digits unless the sites are so clear that outages are rare.
    if 2 * required > size + 1 and (blocking @ weights).min() > 0.25 * weights.sum():
        up, codes = _every_outage(1 - blocking, weights, size - required + 1, size)
        return lowest_sets(1 - up.astype(float), codes, len(blocking), most)
    return lowest_sets(*_every_outage(blocking, weights, required, size), len(blocking), most)


def _every_outage(blocking: Array, weights: Array, required: int, size: int) -> tuple[Array, Array]:
    """The mean outage of each set of a size, and its code.

    Split the sites in two. A set's outage is then the product of a row from each half's table of subsets, so
    a few matrix products give every set.
    """
    sites, low_bits = len(blocking), len(blocking) // 2
    splits = range(max(0, size - low_bits), min(size, sites - low_bits) + 1)
    pairs = [(set_codes(sites - low_bits, taken), set_codes(low_bits, size - taken)) for taken in splits]
    kind = np.float32 if blocking.shape[1] > 100 else np.float64
    outages = [np.zeros((len(high), len(low)), kind) for high, low in pairs]
    chunk = max(32, _CELLS_AT_ONCE // sum(len(high) for high, _ in pairs) // required)
    for start in range(0, len(weights), chunk):
        part = blocking[:, start : start + chunk].astype(kind)
        share = (weights[start : start + chunk] / weights.sum()).astype(kind)
        halves = np.split(part, [sites - low_bits])
        firsts, seconds = (_subset_counts(half, required, size - sites + len(half), size) for half in halves)
        for total, taken in zip(outages, splits, strict=True):
            first, second = firsts[taken], seconds[size - taken]
            for clear in range(1, second.shape[1]):
                second[:, clear] += second[:, clear - 1]
            too_few = second[:, np.minimum(required - 1 - np.arange(first.shape[1]), second.shape[1] - 1)] * share
            total += first.reshape(len(first), -1) @ too_few.reshape(len(second), -1).T
    codes = np.concatenate([(high[:, None] << low_bits | low).ravel() for high, low in pairs])
    return np.concatenate([total.ravel() for total in outages]), codes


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
