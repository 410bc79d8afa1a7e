"""The rain climate of a scenario: typed in, fitted to percentiles, or read from the ITU-R maps at the site."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ....climate.rain import Percentiles, RainClimate
from ....errors import InputError
from ....numerics import Values
from ....propagation.rain.correlation import Correlation, LinCorrelation, MoritaCorrelation, usual_correlation_km
from ....propagation.rain.specific import p838_coefficients
from ....schema import Table, choice, numbers, quantity
from ....schema.examples import examples_of
from ....stats.parametric import Distribution, Gamma, Lognormal
from ..columns import check_percentiles
from ..site import Site, has_rain_source, new_position
from .rain_dynamics import dynamic_parameter
from .rain_upload import GAUGE_UPLOAD

_MOST_SIGMA = 6.0
_OF_ONE_PLACE = (
    "median_mm_h", "sigma", "shape", "scale_mm_h", "exceedance_pct", "rate_mm_h", "rate_001_mm_h", "height_km",
    "probability_pct", "decay_per_sqrt_km", "area_rate_mm_h",
)  # fmt: skip


def is_given(rain: Any) -> bool:
    """For `when=`: the climate does not come from the maps."""
    return bool(rain.source == "given")


def is_typed_lognormal(rain: Any) -> bool:
    """For `when=`: the median and σ are used as typed."""
    return is_given(rain) and rain.rate_mm_h is None and rain.distribution == "lognormal"


def is_typed_gamma(rain: Any) -> bool:
    """For `when=`: the shape and scale are used as typed."""
    return is_given(rain) and rain.rate_mm_h is None and rain.distribution == "gamma"


class Rain(Table):
    """A study hides the keys it has no use for with `Scenario.unused`, and adds `unused_site_keys` to them."""

    upload = GAUGE_UPLOAD

    source: str = choice(
        "given", "Rain climate", {"given": "My own figures", "site": "ITU-R maps at the site"},
        help="The maps give the rain rates (P.837-7) and the rain height (P.839-4) anywhere on Earth.",
    )  # fmt: skip
    distribution: str = choice(
        "lognormal", "Rain rate law", {"lognormal": "Lognormal (temperate)", "gamma": "Gamma (tropical)"},
        help="The distribution of the rain rate over the whole year, wet and dry. Lognormal suits the maps everywhere.",
    )  # fmt: skip
    median_mm_h: float = quantity(
        0.01162, "Median rate", span=(0.001, 0.5), limits=(1e-9, 20), log=True,
        help="Median of the lognormal law.", when=is_typed_lognormal,
    )  # fmt: skip
    sigma: float = quantity(
        2.057, "Spread σ", span=(1, 2.6), limits=(0.1, 5),
        help="Standard deviation of the rate's natural logarithm.", when=is_typed_lognormal,
    )  # fmt: skip
    shape: float = quantity(
        0.006, "Shape", span=(0.0005, 0.05), limits=(1e-6, 1), log=True,
        help="Shape of the gamma law.", when=is_typed_gamma,
    )  # fmt: skip
    scale_mm_h: float = quantity(
        42.553, "Scale", span=(5, 100), limits=(0.01, 1000), help="Scale of the gamma law.", when=is_typed_gamma
    )
    exceedance_pct: tuple[float, ...] | None = numbers(
        None, "Percentiles: time", limits=(1e-6, 50), length=(2, 100), when=is_given,
        help="Shares of the year, such as 1, 0.1, 0.01. With their rain rates, the law is fitted to them.",
    )  # fmt: skip
    rate_mm_h: tuple[float, ...] | None = numbers(
        None, "Percentiles: rain rate", limits=(0, 2500), length=(2, 100), when=is_given,
        help="The one-minute rain rate exceeded for each of those shares of the year.",
    )  # fmt: skip
    correlation_km: float = quantity(
        1.5, "Correlation distance", span=(0.5, 3), limits=(0.05, 100),
        help="The scale over which rain rates decorrelate. Usually 1 km to latitude 23°, 1.5 km to 50°, then 1.75 km.",
        when=lambda rain: rain.distribution == "lognormal",
    )  # fmt: skip
    decay_per_sqrt_km: float = quantity(
        0.25, "Correlation decay", span=(0.1, 0.5), limits=(0.01, 3),
        help="Rain at two points d km apart has the correlation exp(−decay·√d). Usually 0.2 to 0.3.",
        when=lambda rain: rain.distribution == "gamma",
    )  # fmt: skip
    cell_diameter_km: float = quantity(
        30, "Rain cell diameter", span=(5, 100), limits=(0.5, 1000),
        help="Beyond this distance the correlation falls no further.",
    )  # fmt: skip
    height_km: float = quantity(
        2.45, "Rain height", span=(0, 6), limits=(0, 10), when=is_given,
        help="The top of the rain above sea level, for slant paths.",
    )  # fmt: skip
    dynamic_per_s: float = dynamic_parameter()
    k: float | None = quantity(
        None, "Own k", span=(0.001, 3), limits=(1e-6, 20), log=True,
        help="With α, replaces the built-in law for the loss, k·R^α dB/km.",
    )  # fmt: skip
    alpha: float | None = quantity(
        None, "Own α", span=(0.5, 1.5), limits=(0.2, 2), help="The exponent that goes with k."
    )
    rate_001_mm_h: float | None = quantity(
        None, "Own rate at 0.01 %", span=(5, 200), limits=(0, 1000), when=is_given,
        help="For the ITU-R curves only. Unless set, it is read from the rain rate law.",
    )  # fmt: skip

    def check(self) -> None:
        if (self.k is None) != (self.alpha is None):
            raise InputError("k and alpha go together. Give both or neither.")
        if (self.exceedance_pct is None) != (self.rate_mm_h is None):
            raise InputError("exceedance_pct and rate_mm_h go together. Give both lists or neither.")
        if self.exceedance_pct and self.rate_mm_h:
            _check_fit(Percentiles(self.exceedance_pct, self.rate_mm_h))

    @classmethod
    def consequences(cls, scenario: Any, name: str, changes: Mapping[str, Any]) -> Mapping[str, Any]:
        """A new place brings the maps' rain, and an example's figures go with the old one.

        The user's own figures are kept, and stay in use unless the changes ask for the maps.
        """
        if not (position := new_position(scenario, changes)) or not has_rain_source(scenario):
            return {}
        rain, section = getattr(scenario, name), scenario.sections()[name]
        moved = [key for key in _OF_ONE_PLACE if key in cls.inputs() and getattr(rain, key) != section.default(key)]
        examples = [getattr(example.scenario, name) for example in examples_of(scenario.__class__).values()]
        own = not any(all(getattr(other, key, None) == getattr(rain, key) for key in moved) for other in examples)
        if changes.get(f"{name}.source", rain.source if own else "site") != "site":
            return {}
        values = {"source": "site", "distribution": "lognormal", "correlation_km": usual_correlation_km(position[0])}
        values |= {} if own else {key: section.default(key) for key in moved}
        return {f"{name}.{key}": value for key, value in values.items()}

    def follows(self, scenario: Any, key: str) -> bool:
        site = getattr(scenario, "site", None)
        return bool(site and key == "correlation_km" and self.correlation_km == usual_correlation_km(site.latitude_deg))

    def climate(self, site: Site) -> RainClimate:
        """The climate in use. Look at its `dry` before taking the logarithm of a median."""
        law, points = self.rate_distribution(site), self.percentiles(site)
        correlation: Correlation = LinCorrelation(self.correlation_km, self.cell_diameter_km)
        if self.distribution == "gamma":
            correlation = MoritaCorrelation(self.decay_per_sqrt_km, self.cell_diameter_km)
        if self.source == "site":
            mapped = site.rain
            height_km, rate_001, wet_pct = mapped.height_km, mapped.rate_001_mm_h, mapped.probability_pct
            return RainClimate(law, correlation, height_km, rate_001, self.dynamic_per_s, wet_pct, points, "rain maps")
        rate_001 = float(law.level(1e-4)) if self.rate_001_mm_h is None else self.rate_001_mm_h
        height_km, source = self.given_height_km(site), "rain percentiles" if points else "rain law"
        return RainClimate(law, correlation, height_km, rate_001, self.dynamic_per_s, None, points, source)

    def given_height_km(self, site: Site) -> float:
        """The rain height when the maps are not used. A study that makes `height_km` optional overrides this."""
        return self.height_km

    def percentiles(self, site: Site) -> Percentiles | None:
        if self.source == "site":
            return site.rain.percentiles
        return Percentiles(self.exceedance_pct, self.rate_mm_h) if self.exceedance_pct and self.rate_mm_h else None

    def rate_distribution(self, site: Site) -> Distribution:
        if points := self.percentiles(site):
            return points.fit(self.distribution)
        if self.distribution == "gamma":
            return Gamma(self.shape, self.scale_mm_h)
        return Lognormal(self.median_mm_h, self.sigma)

    def coefficients(
        self, frequency_ghz: Values, tilt_deg: float, elevation_deg: Values = 0.0
    ) -> tuple[Values, Values]:
        """k and α for a radio link: the user's own, or those of ITU-R P.838-3. Plain floats for one link."""
        if self.k is not None and self.alpha is not None:
            return self.k, self.alpha
        k, alpha = p838_coefficients(frequency_ghz, tilt_deg, elevation_deg)
        return (k, alpha) if k.ndim else (float(k), float(alpha))

    def unused_site_keys(self) -> set[str]:
        """The coordinates, unless the maps are read at them."""
        return set() if self.source == "site" else {"site.latitude_deg", "site.longitude_deg"}


class RainWithDrySpells(Rain):
    probability_pct: float = quantity(
        2.61, "Probability of rain", span=(0.1, 100), limits=(0.001, 100), log=True, when=is_given,
        help="The share of the year with any rain. It sets the dry spells; 100 keeps the plain law.",
    )  # fmt: skip

    def climate(self, site: Site) -> RainClimate:
        climate = super().climate(site)
        return replace(climate, probability_pct=self.probability_pct) if is_given(self) else climate


def _check_fit(points: Percentiles) -> None:
    check_percentiles(points.exceedance_pct, "rate_mm_h", points.rate_mm_h, "rain rate")
    wet = {rate for rate in points.rate_mm_h if rate > 0}
    if wet and max(wet) < 1.01 * min(wet):
        raise InputError("rate_mm_h needs two different rates above zero for a fit. Add a rarer percentile.")
    law = points.fit("lognormal")
    if isinstance(law, Lognormal) and not (law.sigma <= _MOST_SIGMA and (law.median > 0 or not wet)):
        raise InputError(
            "rate_mm_h rises too steeply to be rain. Check that exceedance_pct is in per cent, and leave out "
            "rates under 0.1 mm/h."
        )
