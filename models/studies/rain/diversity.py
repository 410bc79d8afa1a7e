"""A second chance against rain: another path at the same time, or the same path a while later."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.special import ndtri

from ...link.combining import combined_outage
from ...numerics import Array, Values, lazy
from ...propagation.rain.correlation import path_correlation
from ...propagation.rain.site_diversity import StationRain, p618_joint_outage_pct
from ...stats.copulas import bivariate_tail, joint_exceedance
from ...stats.parametric import Scored
from ...stats.roots import bracket_onset, root
from .radio_path import RadioPath
from .scenario import SecondPath

ONE_CELL_KM = 2.0
"""Paths further apart are wetted together by weather systems, which the correlation within a rain cell leaves out."""


@dataclass(frozen=True, eq=False)
class Pair:
    first: RadioPath
    placed: SecondPath

    @lazy
    def second(self) -> RadioPath:
        if self.first.slant:
            return replace(self.first, elevation_deg=self.placed.elevation_deg or self.first.elevation_deg)
        return replace(self.first, range_km=self.placed.range_km or self.first.range_km)

    @lazy
    def second_ends_km(self) -> tuple[complex, complex]:
        """On the ground, as x + iy."""
        start, heading = complex(self.placed.x_km, self.placed.y_km), np.radians(self.placed.angle_deg)
        return start, start + complex(self.second.fade.lengths_km[1] * np.exp(1j * heading))

    @property
    def margins_db(self) -> tuple[float, float]:
        own = self.first.scenario.target.margin_db
        return own, own if self.placed.margin_db is None else self.placed.margin_db

    @lazy
    def separation_km(self) -> float:
        """Between two Earth stations, or between the nearest ends of two terrestrial paths."""
        if self.first.slant:
            return abs(self.second_ends_km[0])
        return float(np.abs(np.array([0, self.first.range_km])[:, None] - self.second_ends_km).min())

    @property
    def separate_stations(self) -> bool:
        """Whether the pair is one for the two-site method of ITU-R P.618."""
        return self.separation_km > ONE_CELL_KM and self.stations is not None

    @lazy
    def correlation(self) -> float:
        return float(
            path_correlation(self.first.climate.correlation, 0, self.first.fade.lengths_km[1], *self.second_ends_km)
        )

    def joint_pct(self, first_db: Values, second_db: Values, method: str) -> Array:
        """With each path's own outage by this method, and the correlation of the physical model."""
        paths = (self.first, first_db), (self.second, second_db)
        levels = [path.law_level_db(path.fade.by(method), level_db) for path, level_db in paths]
        return 100 * joint_exceedance(self.first.law, self.second.law, levels[0], levels[1], self.correlation)

    @lazy
    def stations(self) -> tuple[StationRain, StationRain] | None:
        """None for terrestrial paths, and where rain is too rare for the fit of P.618."""
        if not self.first.slant:
            return None
        wet_pct = self.first.climate.probability_pct or 0
        first, second = (
            StationRain.fitted(wet_pct, *map(float, path.fade.itu_curve.arguments))
            for path in (self.first, self.second)
        )
        return (first, second) if first and second else None

    def two_site_pct(self, first_db: Values, second_db: Values, separation_km: Values) -> Array:
        """By ITU-R P.618, for a pair that has `stations`."""
        assert self.stations
        return p618_joint_outage_pct(*self.stations, first_db, second_db, separation_km)

    @lazy
    def itu_single_pct(self) -> float:
        """The lesser of the two paths' own outages by the ITU-R."""
        paths = zip((self.first, self.second), self.margins_db, strict=True)
        return 100 * min(float(path.fade.itu.exceedance(margin_db)) for path, margin_db in paths)

    def fades(self, method: str) -> tuple[Scored, Scored]:
        """Each path's own, as the pair is judged: for separate stations always by P.618."""
        method = "itu" if self.separate_stations else method
        return self.first.fade.by(method), self.second.fade.by(method)

    def both_exceed(self, method: str, first_db: Array, second_db: Array) -> Array:
        """The probability that the pair is judged by, never above one path's own. A negative level is always passed."""
        if self.separate_stations:
            both = self.two_site_pct(first_db, second_db, self.separation_km) / 100
        else:
            both = self.joint_pct(first_db, second_db, method) / 100
        levels = zip(self.fades(method), (first_db, second_db), strict=True)
        single = np.minimum(*(np.where(db < 0, 1, fade.exceedance(db)) for fade, db in levels))
        return np.where((first_db < 0) | (second_db < 0), single, np.minimum(both, single))

    def combined_pct(self, method: str, combiner: str, extra_db: Values = 0.0) -> Array:
        """The outage after a combiner, with so much more margin on both paths."""
        first_db, second_db = (margin_db + extra_db for margin_db in self.margins_db)
        joint = partial(self.both_exceed, method)
        return 100 * combined_outage(joint, combiner, first_db, second_db, self.placed.switch_db)

    def outage_pct(self, method: str) -> float:
        return float(self.combined_pct(method, self.placed.combining))

    def gain_db(self, method: str, allowed_pct: float) -> float:
        """The margin that the first path needs alone, less what it needs in the pair. Both margins move in step."""
        alone_db, other_db = (float(fade.level(allowed_pct / 100)) for fade in self.fades(method))
        first_db, second_db = self.margins_db

        def excess(extra_db: float) -> float:
            return float(np.log(self.combined_pct(method, self.placed.combining, extra_db) / allowed_pct + 1e-30))

        # With 4 dB less than nothing every combiner is down, and with 4 dB more than each path needs none is.
        low, high = -max(first_db, second_db) - 4, max(alone_db - first_db, other_db - second_db) + 4
        return round(alone_db - first_db - root(excess, low, high, 1e-6, 1e-9), 5) + 0.0


def repeated_outage(outage: Values, dynamic_per_s: float, delay_s: Values) -> Array:
    """The chance that a fade is past the margin both now and after a delay (Maseng and Bakken 1981)."""
    score = np.clip(-ndtri(outage), -8, 30)
    return np.minimum(bivariate_tail(score, score, np.exp(-dynamic_per_s * np.asarray(delay_s))), outage)


def repeated_margin_db(fade: Scored, allowed: float, dynamic_per_s: float, delay_s: float) -> float:
    """The least margin at which both copies are lost no more often than allowed."""
    single, _ = bracket_onset(lambda outage: repeated_outage(outage, dynamic_per_s, delay_s) > allowed, allowed / 2, 1)
    return float(fade.level(single))
