"""Fading in time: how often a link drops, and series of its fades.

The quasi-frequency is the rms width of the spectrum of ln h, taken to be equal on every hop.
"""

import numpy as np
from numpy.random import Generator

from ...numerics import DB_PER_E_FOLD, Array
from ...propagation.turbulence.fading import GammaGamma, Jittered, Lognormal
from ...stats.exceedance import Empirical
from .network import Law, Network
from .outage import hop_outages

SAMPLES_PER_CYCLE = 64
"""Samples a second for each hertz of quasi-frequency. The shortest fades slip between them."""


def has_fade_formula(network: Network) -> bool:
    return not (network.parallel or network.amplifies or network.jitters)


def fades_per_cycle(network: Network, margin_db: Array) -> Array:
    """For a decoding chain without jitter, which drops when one hop does while all the others are up."""
    levels = margin_db / DB_PER_E_FOLD
    up, rate = 1 - hop_outages(network, levels), np.zeros(len(levels))
    for hop, (law, gain) in enumerate(zip(network.laws, network.log_gains, strict=True)):
        assert not isinstance(law, Jittered)
        rate += law.crossings(-levels - gain) * np.delete(up, hop, axis=0).prod(axis=0)
    return rate


def count_fades(needed_db: Array, margin_db: Array) -> tuple[Array, Array]:
    """How many fades begin in a series of the margin needed, and the share of the time down, at each margin."""
    rising = needed_db[1:] > needed_db[:-1]
    before, after = np.sort(needed_db[:-1][rising]), np.sort(needed_db[1:][rising])
    fades = np.searchsorted(before, margin_db, side="right") - np.searchsorted(after, margin_db, side="right")
    return fades, Empirical(needed_db).exceedance(margin_db)


def normal_series(samples: int, random: Generator) -> Array:
    """Unit variance, with a Gaussian spectrum whose rms width is the quasi-frequency."""
    response = np.exp(-((np.fft.fftfreq(samples) * SAMPLES_PER_CYCLE) ** 2) / 4)
    spectrum = np.fft.rfft(random.standard_normal(samples)) * response[: samples // 2 + 1]
    return np.asarray(np.fft.irfft(spectrum, samples) / np.sqrt(np.mean(response**2)))


def _gamma_gamma_series(law: GammaGamma, samples: int, random: Generator) -> Array:
    """Swings between random troughs and peaks, so that both the law and the crossing rate are right at every level.

    A normal series mapped through the inverse CDF has only half the rate of deep fades.
    """
    y = law.table.y[law.table.log_cdf > np.log(1e-14)][::8]
    rate = law.crossings(y)
    pace = law.density(y) / (2 * rate)
    clock = np.append(0, np.cumsum(np.diff(y) * (pace[1:] + pace[:-1]) / 2))
    top, cycles = int(rate.argmax()), samples / SAMPLES_PER_CYCLE
    troughs, peaks = rate[top] * random.random((2, int(1.5 * rate[top] * cycles) + 64))
    troughs = np.interp(troughs, rate[: top + 1], clock[: top + 1])
    peaks = np.interp(peaks, rate[top:][::-1], clock[top:][::-1])
    turns = np.column_stack([troughs, peaks]).ravel()
    times = np.append(0, np.cumsum(np.abs(np.diff(turns)) * random.gamma(8, 1 / 8, len(turns) - 1)))
    moments = random.uniform(times[8], times[24]) + np.arange(samples) / SAMPLES_PER_CYCLE
    return np.asarray(np.interp(np.interp(moments, times, turns), clock, y))


def fade_series(law: Law, samples: int, random: Generator) -> Array:
    """ln h against time."""
    if isinstance(law, Jittered):
        offset = normal_series(samples, random) ** 2 + normal_series(samples, random) ** 2
        return np.asarray(fade_series(law.turbulence, samples, random) - offset / (2 * law.exponent))
    if isinstance(law, Lognormal):
        return law.from_normal(normal_series(samples, random))
    return _gamma_gamma_series(law, samples, random)


def needed_margin_series_db(network: Network, samples: int, random: Generator) -> Array:
    """The margin that would just keep the link up, against time."""
    fades = np.array([fade_series(law, samples, random) for law in network.laws])
    return DB_PER_E_FOLD * network.critical_level(fades)
