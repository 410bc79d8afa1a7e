"""A satellite link's received power against time. Its distribution is the link's; its spectrum is indicative."""

from dataclasses import dataclass

import numpy as np

from ...numerics import DB_PER_E_FOLD, Array, runs
from ...stats.fade_distribution import chi_square_fades
from .space_link import SpaceLink

SAMPLES = 2**14
_HIGHEST_MOVING_ORDER = 6


@dataclass(frozen=True, eq=False)
class PowerSeries:
    duration_s: float
    power_dbm: Array

    @property
    def time_s(self) -> Array:
        return np.arange(SAMPLES) * self.duration_s / SAMPLES

    def fade_durations_s(self, level_dbm: float) -> Array:
        start, end = runs(self.power_dbm < level_dbm)
        return np.asarray((end - start) * self.duration_s / SAMPLES)


def _processes(corner_hz: Array, duration_s: float, random: np.random.Generator) -> Array:
    """A unit Gaussian process for each corner, whose spectrum falls as f^(−11/3) beyond it."""
    corners, which = np.unique(corner_hz, return_inverse=True)
    gain = 1 / np.sqrt(1 + (np.fft.rfftfreq(SAMPLES, duration_s / SAMPLES) / corners[:, None]) ** (11 / 3))
    variance = (2 * (gain**2).sum(axis=1) - gain[:, 0] ** 2 - gain[:, -1] ** 2) / SAMPLES
    white = np.fft.rfft(random.standard_normal((len(corner_hz), SAMPLES)))
    return np.fft.irfft(white * (gain / np.sqrt(variance)[:, None])[which])


def corner_frequencies_hz(link: SpaceLink) -> Array:
    """Of scintillation, and then of each mode that moves."""
    _, freedoms, order = link.chi_square_terms
    moving = order <= _HIGHEST_MOVING_ORDER
    wind_m_s = link.turbulence.greenwood_frequency_hz * link.turbulence.fried_parameter_m / 0.427
    modes_hz = 0.3 * (np.repeat(order[moving], freedoms[moving]) + 1) * wind_m_s / link.transmitter_m
    return np.append(link.turbulence.scintillation_frequency_hz, modes_hz)


def _one_beam_loss_db(link: SpaceLink, duration_s: float, random: np.random.Generator) -> Array:
    scale, freedoms, order = link.chi_square_terms
    moving = order <= _HIGHEST_MOVING_ORDER
    unit = _processes(corner_frequencies_hz(link), duration_s, random)
    phase = np.repeat(scale[moving], freedoms[moving]) @ unit[1:] ** 2 + scale[~moving] @ freedoms[~moving]
    loss_db = DB_PER_E_FOLD * (phase + link.log_variance / 2 + np.sqrt(link.log_variance) * unit[0])
    if not link.untracked:
        return np.asarray(loss_db)
    # Quantile mapping: the modes say when the beam fades, and the speckle model says how deeply.
    return link.one_beam_fades.level(chi_square_fades(scale, freedoms, link.log_variance).exceedance(loss_db))


def power_series(link: SpaceLink, duration_s: float, seed: int) -> PowerSeries:
    random = np.random.default_rng(seed)
    loss_db = np.array([_one_beam_loss_db(link, duration_s, random) for _ in range(link.beams)])
    least_db = loss_db.min(axis=0)
    mean_db = least_db - 10 * np.log10(np.mean(10 ** ((least_db - loss_db) / 10), axis=0))
    return PowerSeries(duration_s, link.vacuum_power_dbm - mean_db)
