"""A path's fades in time: a series, and the statistics of their durations, slopes and spectrum."""

import io
from dataclasses import replace
from functools import partial

import numpy as np

from ...numerics import Array, for_each
from ...propagation.rain import dynamics
from ...stats.copulas import score_correlation
from ...stats.parametric import Lognormal
from ...stats.time_series import correlated_series, dry_offset, event_series, with_dry_spells
from .result import RainResult

_OTHER_FREQUENCY = 1.5
"""Beside a single path, the same rain is shown at this multiple of its frequency."""


class InTime:
    def __init__(self, result: RainResult) -> None:
        self.result, self.law = result, result.path.law
        self.settings, self.dynamic_per_s = result.scenario.series, result.dynamic_per_s

    @property
    def other_ghz(self) -> float | None:
        """The second frequency of the series; None with a second path, or with the user's own k and α."""
        scenario = self.result.scenario
        if scenario.second_path or scenario.rain.k is not None:
            return None
        own = scenario.link.frequency_ghz
        return own * _OTHER_FREQUENCY if own <= 66 else round(own / _OTHER_FREQUENCY, 1)

    def series(self) -> tuple[Array, list[Array]]:
        """Times in seconds, and the fade in dB: the link's own, then the second path's or the other frequency's."""
        result, settings = self.result, self.settings
        time_s = np.arange(settings.count) * settings.step_s
        laws, rho = [self.law], 1.0
        if pair := result.pair:
            laws.append(pair.second.law)
            rho = float(score_correlation(self.law, pair.second.law, pair.correlation))
        elif self.other_ghz:
            laws.append(replace(result.path, frequency_ghz=self.other_ghz).law)
        if not result.fades:
            return time_s, [np.zeros(settings.count) for _ in laws]
        wet = max((result.climate.probability_pct or 0) / 100, 1e-9) if settings.dry_spells else 1.0
        matrix = np.array([[1, rho], [rho, 1]]) if result.pair else np.ones((1, 1))
        process = settings.count, settings.step_s, self.dynamic_per_s, matrix, np.random.default_rng(settings.seed)
        if settings.peak_db is None:
            scores = correlated_series(*process)
        else:
            peak = self.law.score(settings.peak_db + dry_offset(self.law, wet))
            scores = event_series(*process, float(np.clip(peak, -8, 30)))
        rows = scores[0], scores[-1]
        return time_s, [with_dry_spells(law, row, wet) for law, row in zip(laws, rows, strict=False)]

    def series_csv(self) -> str:
        """Every sample. Read back, it is a link's record."""
        time_s, fades = self.series()
        other = "second_path_db" if self.result.pair else f"at_{self.other_ghz or 0:g}_ghz_db"
        header, text = ",".join(["time_s", "attenuation_db", other][: 1 + len(fades)]), io.StringIO()
        formats = ["%.12g"] + ["%.6g"] * len(fades)
        np.savetxt(text, np.column_stack([time_s, *fades]), formats, ",", header=header, comments="")
        return text.getvalue()

    def durations(self) -> tuple[Array, Array]:
        """Durations in seconds, and how many fades a year past the margin last longer."""
        step_s = self.settings.step_s
        steps = np.unique(np.rint(np.geomspace(1, max(5 / (self.dynamic_per_s * step_s), 10), 70)))
        share = dynamics.fade_survival(steps, self.result.outage_pct / 100, self.dynamic_per_s, step_s)
        return steps * step_s, share * self.result.fades_per_year

    def counts(self) -> tuple[Array, Array]:
        """Time steps, and the fades a year that each would see."""
        steps_s = np.unique(np.append(np.geomspace(0.1, 600, 50), self.settings.step_s))
        return steps_s, dynamics.fades_per_year(self.result.outage_pct / 100, self.dynamic_per_s, steps_s)

    def slopes(self) -> tuple[Array, dict[str, Array]]:
        """Slopes in dB/s at the margin, and their density by the model and, on a slant path, by P.1623."""
        level_db, settings = self.result.scenario.target.margin_db, self.settings
        spread = float(dynamics.slope_spread_db_s(self.law, level_db, self.dynamic_per_s, settings.step_s))
        measured = float(dynamics.p1623_slope_spread_db_s(level_db, settings.step_s, settings.cutoff_hz))
        spread, slant = max(spread, 1e-12), self.result.path.slant
        slopes = np.linspace(-4, 4, 201) * max(spread, measured * slant)
        curves = {"Model": dynamics.normal_slope_density(slopes, spread)}
        if slant:
            curves["ITU-R P.1623"] = dynamics.p1623_slope_density(slopes, max(measured, 1e-12))
        return slopes, curves

    def dynamic_against_length(self) -> tuple[Array, Array]:
        """Lengths of ground under a path, and the β that it has from that of rain at a point."""
        result = self.result
        km = np.geomspace(0.05, 60, 50)
        km = np.unique(np.append(km, max(float(result.path.fade.lengths_km[1]), km[0])))
        return km, for_each(partial(result.scenario.rain.dynamic_on, result.climate, result.alpha), km)

    def spectrum(self) -> tuple[Array, Array, Array] | None:
        """Hertz, and the one-sided spectrum and its asymptote in dB²/Hz; None for gamma rain."""
        if not isinstance(self.law, Lognormal):
            return None
        angular = self.dynamic_per_s * np.geomspace(0.03, 3000, 100)
        exact, fast = (f(self.law, self.dynamic_per_s, angular) for f in (dynamics.spectrum, dynamics.fast_spectrum))
        return angular / (2 * np.pi), 4 * np.pi * exact, 4 * np.pi * fast
