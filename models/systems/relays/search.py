"""Searches for the best layout and the longest reach."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy.special import softmax

from ...numerics import DB_PER_E_FOLD, Array
from ...stats.roots import root
from .curve import OutageCurve
from .network import Network
from .outage import MOST_NODES, exact_curve, outage_curve
from .simulation import Progress, Sample, level_of_normals, quietly, splitting_stages

REACH_KM = (0.001, 1000.0)
_ROUNDS = 3


@dataclass(frozen=True)
class _Layouts:
    """The networks that differ from a given one in their hop lengths, their shares or both, by unbounded numbers.

    Parallel relays move together, and one number divides the power between the source and the relays.
    """

    given: Network
    placement: bool
    power: bool

    @property
    def each(self) -> int:
        return 1 if self.given.parallel else self.given.count

    @property
    def size(self) -> int:
        return self.each * (self.placement + self.power)

    def at(self, x: Array) -> Network:
        network, branches = self.given, self.given.count if self.given.parallel else 1
        if self.placement:
            lengths = network.range_km * softmax(np.append(x[: self.each].clip(-6, 6), 0))
            network = replace(network, lengths_km=tuple(lengths.repeat(branches).tolist()))
        if self.power:
            start = np.log(network.shares[::branches])
            shares = softmax(start + np.append(x[-self.each :].clip(-20, 20), 0)) / branches
            network = replace(network, shares=tuple(shares.repeat(branches).tolist()))
        return network


class _Spent(Exception):
    """A search has used all its evaluations."""


def _minimise(
    cost: Callable[[Array], float], start: Array, budget: int, progress: Progress, *, within: float, step: float
) -> Array:
    """The best point seen. Nelder and Mead's method suits two unknowns; for twenty it takes too many evaluations."""
    from scipy.optimize import minimize  # slow to import

    seen: list[tuple[float, Array]] = []

    def counted(x: Array) -> float:
        if len(seen) == budget:
            raise _Spent
        seen.append((cost(x), x.copy()))
        progress(len(seen) / budget)
        return seen[-1][0]

    bounds = [(centre - within, centre + within) for centre in start]
    with suppress(_Spent):
        if len(start) <= 2:
            simplex = np.vstack([start, start + 0.3 * np.eye(len(start))])
            options = {"initial_simplex": simplex, "fatol": 1e-4, "xatol": 10 * step}
            minimize(counted, start, method="Nelder-Mead", bounds=bounds, options=options)
        else:
            minimize(counted, start, method="SLSQP", bounds=bounds, options={"eps": step, "ftol": step / 10})
    return min(seen, key=lambda point: point[0])[1]


def _evenly_reliable(network: Network, target: float) -> Network:
    """Shares that give every hop of a decoding chain the same outage: close to the best, however unequal the hops."""
    fades = np.array([law.table.quantile(target / len(network.shares)) for law in network.laws])
    needs = np.log(network.shares) - network.log_gains - fades
    return replace(network, shares=tuple(softmax((needs - needs.max()).clip(-200)).tolist()))


def best_network(
    given: Network, target: float, placement: bool, power: bool, seed: int = 1, progress: Progress = quietly
) -> Network:
    """The layout that needs the least margin, found by a local search from the given one."""
    if not (given.parallel or given.amplifies):
        if not power or len(set(given.lengths_km)) == 1:
            return given  # equal hops and shares are best for a decoding chain
        given, placement = _evenly_reliable(given, target), False
    layouts = _Layouts(given, placement, power)
    if not layouts.size:
        return given
    if exact_curve(given) is None:
        return _best_by_simulation(layouts, target, seed, progress)
    start_db = float(outage_curve(given, seed).level(target))

    def margin_db(x: Array) -> float:
        curve = exact_curve(layouts.at(x), most_nodes=2 * MOST_NODES)
        return float(curve.level(target)) if curve else start_db + 10

    budget = 100 + 10 * layouts.size
    return layouts.at(_minimise(margin_db, np.zeros(layouts.size), budget, progress, within=20, step=1e-3))


def _best_by_simulation(layouts: _Layouts, target: float, seed: int, progress: Progress) -> Network:
    """Each round compares nearby layouts on one set of deep fades: common random numbers."""
    x, around = np.zeros(layouts.size), target * np.geomspace(0.5, 2, 9)
    for done in range(_ROUNDS):
        random = np.random.default_rng(seed)
        stages = list(splitting_stages(layouts.at(x), 4000, math.ceil(-math.log10(target)), random))[-4:]
        normals, _, weights = (np.concatenate(part, axis=-1) for part in zip(*stages, strict=True))

        def margin_db(x: Array, normals: Array = normals, weights: Array = weights) -> float:
            sample = Sample(DB_PER_E_FOLD * level_of_normals(layouts.at(x), normals), weights)
            return float(sample.smooth_level(around).mean())

        def advance(share: float, done: int = done) -> None:
            progress((done + share) / _ROUNDS)

        x = _minimise(margin_db, x, 20 + 3 * layouts.size, advance, within=0.7, step=0.01)
    return min(layouts.given, layouts.at(x), key=lambda network: float(outage_curve(network, seed).level(target)))


def reach_km(
    at_range: Callable[[float], Network], range_km: float, margin_db: float, target: float, seed: int
) -> float:
    """The range at which the transmitters that have this margin at `range_km` just meet the target.

    It is 0 or infinite if that lies outside `REACH_KM`.
    """
    path = at_range(range_km).channel.log_path_gain
    curves: list[OutageCurve] = []

    @cache
    def shortfall_db(log_range: float) -> float:
        trial_km = math.exp(log_range)
        curves.append(outage_curve(at_range(trial_km), seed))
        return float(curves[-1].level(target)) - margin_db - DB_PER_E_FOLD * (path(trial_km) - path(range_km))

    near, (shortest, longest) = math.log(range_km), map(math.log, REACH_KM)
    step = -0.3 if shortfall_db(near) > 0 else 0.3
    while (shortfall_db(far := min(max(near + step, shortest), longest)) > 0) == (step < 0):
        if far in (shortest, longest):
            return 0.0 if step < 0 else math.inf
        near, step = far, 2 * step
    sampled = any(curve.relative_error for curve in curves)
    return math.exp(root(shortfall_db, near, far, 5e-3 if sampled else 1e-6))
