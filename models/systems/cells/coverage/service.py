"""What one base station gives a subscriber in rain, and how much of its cell it serves. Noise is the only limit."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ....climate.radio_fade import RadioFade
from ....climate.rain import RainClimate
from ....geo.path import Path
from ....geo.place import Place
from ....link.modes import Modes
from ....link.radio import Radio
from ....numerics import Array, Values
from ....stats.parametric import Scored
from ....stats.roots import bracket_onset

FARTHEST_KM = 500.0


def share_within(radii: Values, shape: str) -> Array:
    """The share of a "circle" or "square" cell within so many radii of its centre; a square's radius is half a side."""
    x = np.asarray(radii, dtype=float)
    if shape == "circle":
        return np.asarray(np.minimum(x**2, 1))
    beyond = np.clip(x, 1, np.sqrt(2))
    cornered = np.sqrt(beyond**2 - 1) + beyond**2 * (np.pi / 4 - np.arccos(1 / beyond))
    return np.where(x <= 1, np.pi * x**2 / 4, np.where(x < np.sqrt(2), cornered, 1))


def area_rate_mm_h(point_rate_mm_h: Values, radius_km: float) -> Array:
    """The rain rate averaged over a round cell that is as rare as a point's (ITU-R P.1410's fit to UK radar)."""
    return np.asarray((0.317 * radius_km**0.06 + 1) * np.power(point_rate_mm_h, 1 - 0.15 * radius_km**0.2))


def area_coverage(edge_margin_db: float, radius_km: float, rate_mm_h: float, k: float, alpha: float) -> float:
    """The share of a round cell still served under this area rain rate (ITU-R P.1410)."""

    def fails(range_km: Array) -> Array:
        spread = np.maximum(1.5 + 1.1 * (2 * range_km**-0.04 - 2.25) * np.log10(max(rate_mm_h, 1e-9)), 0)
        return np.asarray(
            k * rate_mm_h**alpha * range_km * spread + 20 * np.log10(range_km / radius_km) > edge_margin_db
        )

    return (bracket_onset(fails, radius_km * 1e-6, radius_km)[0] / radius_km) ** 2


@dataclass(frozen=True, eq=False)
class Service:
    """A base station's link to a subscriber at any distance. `extra_db` is a subscriber's own gain or loss."""

    radio: Radio
    modes: Modes
    reserve_db: float
    """What power control can add in rain."""
    climate: RainClimate
    k: float
    alpha: float
    place: Place
    method: str = "model"
    wet_antenna_db: float = 0.0

    def by(self, method: str) -> Self:
        """The same service, with the rain fade of the physical "model" or of the "itu"."""
        return replace(self, method=method)

    def rain_on(self, range_km: Values) -> RadioFade:
        law = self.radio.frequency_ghz, self.k, self.alpha
        return RadioFade(self.climate, Path(self.place, range_km), *law, self.method, self.wet_antenna_db)

    def fade(self, range_km: Values) -> Scored:
        return self.rain_on(range_km).chosen

    def path_fade_db(self, range_km: Values, probability: Values) -> Array:
        """The rain's alone, without the wet antennas."""
        return replace(self, wet_antenna_db=0).fade(range_km).level(probability)

    def margin_db(self, range_km: Values, threshold_db: Values | None = None, extra_db: Values = 0.0) -> Array:
        """For the most robust mode, unless a threshold is given. A mode that fails in clear sky gets no reserve."""
        needed_db = self.modes[0].threshold_db if threshold_db is None else threshold_db
        clear = self.radio.snr_db(range_km) + extra_db - needed_db
        return np.where(clear >= 0, clear + self.reserve_db, clear)

    def outage(self, range_km: Values, threshold_db: Values | None = None, extra_db: Values = 0.0) -> Array:
        margin = self.margin_db(range_km, threshold_db, extra_db)
        return np.where(margin > 0, self.fade(range_km).exceedance(margin), 1.0)

    def mode_outages(self, range_km: Values, extra_db: Values = 0.0) -> Array:
        """How often each mode cannot be used, on a new last axis."""
        return self.outage(np.asarray(range_km)[..., None], self.modes.thresholds_db, np.asarray(extra_db)[..., None])

    def throughput_mbps(self, range_km: Values, extra_db: Values = 0.0) -> Array:
        return self.radio.symbol_rate_mbaud * self.modes.mean_rate(self.mode_outages(range_km, extra_db))

    @property
    def rates_mbps(self) -> Array:
        return self.radio.symbol_rate_mbaud * self.modes.rates

    def threshold_db(self, rate_mbps: float | None) -> float:
        """Of the most robust mode that carries a rate; infinite if none does."""
        return float(self.modes.thresholds_db[self.rates_mbps >= (rate_mbps or 0)].min(initial=np.inf))

    def held_snr_db(self, range_km: Values, probability: Values) -> Array:
        """The Es/N0 held for all but this share of the year."""
        left_db = np.maximum(self.fade(range_km).level(probability) - self.reserve_db, 0)
        return np.asarray(self.radio.snr_db(range_km) - left_db)

    def reach_km(self, probability: float, threshold_db: float | None = None) -> float:
        """The longest link that falls below a threshold, or else the lowest mode's, no more often than this."""
        needed_db = self.modes[0].threshold_db if threshold_db is None else threshold_db
        return bracket_onset(lambda km: self.held_snr_db(km, probability) < needed_db, 1e-4, FARTHEST_KM)[0]
