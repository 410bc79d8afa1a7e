"""The curves behind the charts of a path's long-term statistics."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...climate.rain import Percentiles
from ...climate.site_climate import cities
from ...link.combining import COMBINERS
from ...numerics import Array, lazy
from ...propagation.rain import specific
from ...propagation.rain.correlation import Correlation, LinCorrelation, path_correlation
from ...stats.copulas import score_correlation
from ...stats.fitting import fit_gamma
from ...stats.parametric import Distribution, Gamma
from ..tables.polarisation import tilt_deg
from .advice import why_no_fade
from .diversity import Pair, repeated_outage
from .result import RainResult

COMPARED_CITIES = ("Athens", "Milan", "Rio de Janeiro", "Singapore")
DROP_LAWS = {
    "ITU-R P.838-3": specific.p838_coefficients,
    "Laws and Parsons": specific.laws_parsons_coefficients,
    "Ajayi and Olsen": specific.ajayi_olsen_coefficients,
}
_SWEEPS = {
    "frequency_ghz": np.linspace(1, 100, 100),
    "range_km": np.geomspace(0.05, 60, 90),
    "elevation_deg": np.linspace(2, 90, 89),
}
_FAMILIES = {
    "frequency_ghz": (12, 18, 28, 42, 80),
    "range_km": (0.5, 1, 3, 6, 12),
    "elevation_deg": (10, 20, 35, 60, 90),
}


class Comparison(NamedTuple):
    x: Array
    model_db: Array
    itu_db: Array
    """nan where the recommendation does not apply."""


class Curves:
    def __init__(self, result: RainResult) -> None:
        self.result, self.path = result, result.path

    @property
    def why_none(self) -> str:
        """Why the path has no fade to draw; empty if it has."""
        return "" if self.result.fades else why_no_fade(self.result)

    @lazy
    def percents(self) -> Array:
        """From common to rare, through every round value at which a model starts or stops being valid."""
        grid = np.append(10.0 ** (np.arange(-48, 9) / 12), [0.3, 0.0005, 5])
        return np.unique(grid[grid >= 0.0005])[::-1]

    def exceedance(self) -> Comparison:
        return Comparison(self.percents, self.path.fade.model_db(self.percents), self.path.fade.itu_db(self.percents))

    def band_db(self) -> tuple[Array, Array]:
        """The least and greatest fade with the rain rate 20 % out either way, and any usual correlation."""
        climate = self.result.climate
        own, usual = climate.correlation, list[Correlation]()
        if isinstance(own, LinCorrelation):
            usual += [replace(own, correlation_km=km) for km in (0.75, 3.0)]
        else:
            usual += [replace(own, decay_per_sqrt_km=decay) for decay in (0.2, 0.3)]
        climates = [
            replace(climate, distribution=climate.distribution.scaled(factor), correlation=correlation)
            for factor in (0.8, 1.2)
            for correlation in (own, *usual)
        ]
        fades = [replace(self.path, climate=other).fade.model_db(self.percents) for other in climates]
        return np.min(fades, axis=0), np.max(fades, axis=0)

    def against(self, name: str) -> Comparison:
        """The fade at the target's percentage, as the frequency, the range or the elevation changes."""
        x = np.unique(np.append(_SWEEPS[name], getattr(self.path, name)))
        fade, percent = replace(self.path, **{name: x}).fade, self.result.allowed_pct  # type: ignore[arg-type]
        return Comparison(x, *(np.broadcast_to(db, x.shape) for db in (fade.model_db(percent), fade.itu_db(percent))))

    def family(self, name: str) -> dict[float, Array]:
        """The model's fade at each of `percents` for several values of that input, the scenario's own among them."""
        own = float(getattr(self.path, name))
        nearest = min(_FAMILIES[name], key=lambda value: abs(np.log(value / own)))
        values = [own if value == nearest else value for value in _FAMILIES[name]]
        return {value: replace(self.path, **{name: value}).fade.model_db(self.percents) for value in values}  # type: ignore[arg-type]

    def rate_laws(self) -> dict[str, Distribution]:
        """Both fits if there are percentiles to fit, and else the law as it was typed."""
        if points := self.result.climate.percentiles:
            return {family: points.fit(family) for family in ("lognormal", "gamma")}
        return {self.result.scenario.rain.distribution: self.result.climate.distribution}

    def wet_points(self) -> tuple[Array, Array]:
        """The percentages and rain rates that were fitted."""
        return (self.result.climate.percentiles or Percentiles((), ())).wet()

    def gamma_fitted_as_published(self) -> Gamma:
        percents, rates = self.wet_points()
        return fit_gamma(rates, percents / 100, as_published=True)

    @staticmethod
    def city_rates(names: Sequence[str] = COMPARED_CITIES) -> dict[str, Percentiles]:
        return {name: cities()[name].rain.percentiles for name in names}

    def specific_db_km(self, rate_mm_h: float) -> dict[str, tuple[Array, Array]]:
        """Frequencies and the loss at each, by every law of drop sizes, over the band in which it holds."""
        link, curves = self.result.scenario.link, {}
        for name, law in DROP_LAWS.items():
            frequencies = np.geomspace(*((4, 100) if law is specific.p838_coefficients else (10, 30)), 60)
            k, alpha = law(frequencies, tilt_deg(link), link.elevation_deg)
            curves[name] = frequencies, k * rate_mm_h**alpha
        return curves

    def correlation_against_angle(self) -> tuple[Array, Array, Array]:
        """Headings of the second path from where it starts, with ρ and the correlation of the scores."""
        start, end = self._pair.second_ends_km
        angles = np.linspace(0, 360, 73)
        return angles, *self._correlations(start, start + abs(end - start) * np.exp(1j * np.radians(angles)))

    def correlation_against_spacing(self) -> tuple[Array, Array, Array]:
        """The same as its start moves away to the side of the first path."""
        start, end = self._pair.second_ends_km
        spacings = np.linspace(0, max(20, 1.5 * abs(start.imag)), 81) * (-1 if start.imag < 0 else 1)
        starts = start.real + 1j * spacings
        return spacings, *self._correlations(starts, starts + end - start)

    def joint_exceedance(self) -> tuple[Array, dict[str, Array]]:
        """Levels in dB, and how often each path, and both at once, exceed them."""
        pair, method = self._pair, self.result.scenario.rain.method
        first, second = pair.fades(method)
        top = max(float(first.level(1e-5)), float(second.level(1e-5)), 1.1 * pair.margins_db[0])
        levels = top * np.linspace(0.08, 1, 40) ** 2
        curves = {"First path": 100 * first.exceedance(levels), "Second path": 100 * second.exceedance(levels)}
        if not pair.separate_stations:
            return levels, curves | {"Both": pair.joint_pct(levels, levels, method)}
        both = 100 * pair.both_exceed(method, levels, levels)
        return levels, curves | {"Both": both, "Both, in one rain cell": pair.joint_pct(levels, levels, method)}

    def outage_by_combiner(self) -> tuple[Array, dict[str, Array]]:
        """Margins of the first path, with the second's moving in step, and the outage alone and by each combiner."""
        pair, method = self._pair, self.result.scenario.rain.method
        first, own_db = pair.fades(method)[0], pair.margins_db[0]
        top = max(1.2 * float(first.level(self.result.allowed_pct / 100)), 1.2 * own_db, 1)
        margins = np.unique(np.append(top * np.linspace(0.1, 1, 20) ** 1.5, own_db))
        curves = {name: pair.combined_pct(method, combiner, margins - own_db) for combiner, name in COMBINERS.items()}
        return margins, {"First path alone": 100 * first.exceedance(margins)} | curves

    def outage_against_separation(self) -> tuple[Array, Array]:
        """Distances between two Earth stations, and their joint outage by P.618."""
        pair = self._pair
        km = np.unique(np.append(np.geomspace(1, 1000, 61), max(pair.separation_km, 1)))
        return km, np.minimum(pair.two_site_pct(*pair.margins_db, km), pair.itu_single_pct)

    def outage_against_delay(self) -> tuple[Array, Array]:
        """Delays in seconds, and how often both copies are lost."""
        repeat = self.result.scenario.time_diversity
        assert repeat
        delays_s = np.unique(np.append(np.geomspace(10, 20_000, 60), repeat.delay_s))
        outage = repeated_outage(self.result.outage_pct / 100, self.result.dynamic_per_s, delays_s)
        return delays_s, 100 * outage

    @property
    def _pair(self) -> Pair:
        assert self.result.pair
        return self.result.pair

    def _correlations(self, starts: complex | Array, ends: Array) -> tuple[Array, Array]:
        rho = path_correlation(self.result.climate.correlation, 0, self.path.fade.lengths_km[1], starts, ends)
        return rho, score_correlation(self.path.law, self._pair.second.law, rho)
