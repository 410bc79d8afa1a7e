"""Outage by simulation: plain draws, and two methods that reach 1e-12 with weighted draws."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy.special import betaincinv, stdtrit

from ...numerics import DB_PER_E_FOLD, Array
from ...stats.exceedance import Empirical
from ...stats.roots import bisect_each
from .curve import OutageCurve
from .network import Network, log_sum

Progress = Callable[[float], object]
"""Is told the share of the work that is done."""

DEPTHS = (1.5, 4, 8, 13, 19, 26, 32)
"""Each tilt aims at fades that have a probability of about exp(−depth)."""
DECADES = 14
"""How far down a simulated curve is trusted."""


def quietly(done: float) -> None:
    """Progress that nobody watches."""


@dataclass(frozen=True)
class Estimate:
    """Outages with their 95 % intervals."""

    margin_db: Array
    outage: Array
    low: Array
    high: Array


class Sample(Empirical):
    """Weighted draws of the margin needed, in dB. One sample gives a whole outage curve."""

    share: Array

    def standard_error(self, margin_db: Array) -> Array:
        """Holds for independent draws, so not for splitting."""
        squares = Empirical(self.values, self.share**2).exceedance(margin_db)
        return np.asarray(np.sqrt((squares - self.exceedance(margin_db) ** 2 / len(self.values)).clip(0)))

    def smooth_level(self, outage: Array) -> Array:
        """Interpolated between the draws, for a search or a curve that must have no steps."""
        values, beyond = self._ranked
        return np.asarray(np.interp(outage, beyond[-2::-1], values[::-1]))


def monte_carlo(network: Network, margin_db: Array, draws: int, random: Generator) -> Estimate:
    """Plain counting, with Clopper and Pearson's binomial interval. It takes 100/outage draws to reach 10 %."""
    levels = network.critical_level(np.array([law.draw(random, np.zeros(draws)) for law in network.laws]))
    down = np.round(draws * Empirical(DB_PER_E_FOLD * levels).exceedance(margin_db))
    low = np.where(down > 0, betaincinv(down.clip(1), draws - down + 1, 0.025), 0)
    high = np.where(down < draws, betaincinv(down + 1, (draws - down).clip(1), 0.975), 1)
    return Estimate(margin_db, down / draws, low, high)


def _tilts(network: Network) -> Array:
    """A row for each hop and a column for each way to fail: one hop alone, or the first few amplified hops."""
    laws = network.laws
    patterns = np.triu(np.ones((len(laws), len(laws)))) if network.amplifies else np.eye(len(laws))
    tilted, depths = patterns.repeat(len(DEPTHS), axis=1), np.tile(DEPTHS, len(laws))
    ceilings = np.array([min(0.999 * law.tail_exponent, 30 / law.deviation) for law in laws])
    high = np.where(tilted > 0, ceilings[:, None], np.inf).min(axis=0)

    def too_shallow(strength: Array) -> Array:
        reached = np.zeros_like(strength)
        for law, tilt in zip(laws, tilted * strength, strict=True):
            value, slope = law.cumulant(tilt)
            reached += tilt * slope - value
        return np.asarray(reached < depths)

    return np.column_stack([np.zeros(len(laws)), tilted * (bisect_each(too_shallow, high, 12) + high / 2**12)])


def importance_sample(network: Network, draws: int, random: Generator) -> Sample:
    """For serial links: draws equally from a mixture of tilted laws, and weights each draw back."""
    laws, tilts = network.laws, _tilts(network)
    each = draws // tilts.shape[1]
    fades = np.array([law.draw(random, tilt.repeat(each)) for law, tilt in zip(laws, tilts, strict=True)])
    cumulants = np.sum([law.cumulant(tilt)[0] for law, tilt in zip(laws, tilts, strict=True)], axis=0)
    blocks = np.array_split(fades, 1 + draws // 2000, axis=1)
    mixture = np.concatenate([log_sum(-tilts.T @ block - cumulants[:, None]) for block in blocks])
    return Sample(DB_PER_E_FOLD * network.critical_level(fades), np.exp(-mixture) / each)


def level_of_normals(network: Network, normals: Array) -> Array:
    return network.critical_level(np.array([law.from_normal(z) for law, z in zip(network.laws, normals, strict=True)]))


def splitting_stages(
    network: Network, draws: int, decades: int, random: Generator
) -> Iterator[tuple[Array, Array, Array]]:
    """Multilevel splitting: the normals, critical levels and weights that each decade records.

    The worst tenth of each stage seeds the next, by ten random moves each that never make it better than the bar.
    """
    normals = random.standard_normal((len(network.lengths_km), draws))
    levels, stride, seeds = level_of_normals(network, normals), 0.6, draws // 10
    for decade in range(decades):
        rest, worst = np.split(np.argpartition(levels, -seeds - 1), [-seeds])
        yield normals[:, rest], levels[rest], np.full(len(rest), 0.1**decade / draws)
        bar, states = levels[rest[-1]], [(normals[:, worst], levels[worst])]
        for _ in range(10):
            here, level = states[-1]
            moved = math.sqrt(1 - stride**2) * here + stride * random.standard_normal(here.shape)
            moved_level = level_of_normals(network, moved)
            accepted = moved_level > bar
            states.append((np.where(accepted, moved, here), np.where(accepted, moved_level, level)))
            stride = min(1.0, stride * math.exp(accepted.mean() - 0.4))
        normals, levels = (np.concatenate(part, axis=-1) for part in zip(*states[1:], strict=True))
    yield normals, levels, np.full(draws, 0.1**decades / draws)


def splitting_sample(network: Network, draws: int, decades: int, random: Generator) -> Sample:
    stages = [stage[1:] for stage in splitting_stages(network, draws, decades, random)]
    levels, weights = (np.concatenate(part) for part in zip(*stages, strict=True))
    return Sample(DB_PER_E_FOLD * levels, weights)


def rare_event_estimate(
    network: Network, margin_db: Array, random: Generator, *, draws: int = 20_000, repeats: int = 8,
    progress: Progress = quietly,
) -> Estimate:  # fmt: skip
    """Importance sampling in series. In parallel, where tilting is unreliable, the scatter of repeated splitting."""
    if network.parallel:
        runs = []
        for repeat in range(repeats):
            runs.append(splitting_sample(network, draws, DECADES - 2, random).exceedance(margin_db))
            progress((repeat + 1) / repeats)
        outage = np.mean(runs, axis=0)
        spread = stdtrit(repeats - 1, 0.975) * np.std(runs, axis=0, ddof=1) / math.sqrt(repeats)
    else:
        sample = importance_sample(network, draws, random)
        outage, spread = sample.exceedance(margin_db), 1.96 * sample.standard_error(margin_db)
    return Estimate(margin_db, outage, (outage - spread).clip(0), outage + spread)


def sampled_curve(network: Network, seed: int) -> OutageCurve:
    """A smooth curve through one simulation. Below its reach it goes on as a power law."""
    random, draws = np.random.default_rng(seed), 20_000 if network.parallel else 60_000
    outages = np.concatenate([1 - np.geomspace(1e-4, 0.4, 30), np.geomspace(0.5, 10.0**-DECADES, 10 * DECADES)])
    if network.parallel:
        margin_db = splitting_sample(network, draws, DECADES - 1, random).smooth_level(outages)
        # Each decade adds a binomial variance of 9/draws, about tripled because the moves are correlated.
        errors = np.sqrt(27 * -np.log10(outages) / draws)
    else:
        sample = importance_sample(network, draws, random)
        margin_db = sample.smooth_level(outages)
        errors = sample.standard_error(margin_db) / outages
    levels, logs = margin_db / DB_PER_E_FOLD, np.log(outages)
    slope = (logs[-1] - logs[-21]) / max(levels[-1] - levels[-21], 1e-12)
    return OutageCurve(
        lambda at: np.exp(np.interp(at, levels, logs, left=0) + slope * np.maximum(at - levels[-1], 0)),
        float(levels[30]),
        lambda outage: float(np.interp(-math.log(outage), -logs, errors)),
    )
