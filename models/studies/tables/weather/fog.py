"""The fog of a scenario: estimated from the weather stations around the site, or a lognormal law."""

from ....schema import Table, choice, quantity
from ....stats.intermittent import Intermittent


def _is_given(fog: "Fog") -> bool:
    return fog.source == "given"


def _occurs(fog: "Fog") -> bool:
    return fog.source == "given" and fog.probability_pct > 0


class Fog(Table):
    """A study without a radio hides `temperature_c` with `Scenario.unused`."""

    source: str = choice(
        "given", "Fog climate", {"given": "My own figures", "site": "Weather stations near the site"},
        help="The stations are weighted by distance and by height, so the site's altitude matters.",
    )  # fmt: skip
    probability_pct: float = quantity(
        2, "Time with fog", span=(0, 50), limits=(0, 100), when=_is_given,
        help="The share of the year with fog or mist. The defaults are only an illustration.",
    )  # fmt: skip
    median_visibility_km: float = quantity(
        0.5, "Median visibility", span=(0.05, 5), limits=(0.005, 50), log=True, when=_occurs, help="While there is fog."
    )
    sigma: float = quantity(
        0.8, "Fog spread σ", span=(0.2, 1.5), limits=(0.05, 2.5), when=_occurs,
        help="Standard deviation of the visibility's natural logarithm.",
    )  # fmt: skip
    temperature_c: float = quantity(
        10, "Fog temperature", span=(-8, 30), limits=(-30, 45), help="Colder droplets absorb more radio power."
    )
    rain_correlation: float = quantity(
        0, "Fog-rain correlation", span=(-0.9, 0.9), limits=(-0.99, 0.99),
        help="Between their normal scores; negative where fog forms on calm, dry nights.",
    )  # fmt: skip

    @property
    def law(self) -> Intermittent:
        """Of the inverse visibility in km⁻¹."""
        return Intermittent.lognormal(self.probability_pct / 100, 1 / self.median_visibility_km, self.sigma)

    @property
    def illustrative(self) -> bool:
        """Whether the law is the default one, which describes no place."""
        keys = ("source", "probability_pct", "median_visibility_km", "sigma")
        return all(getattr(self, key) == Fog.model_fields[key].default for key in keys)
