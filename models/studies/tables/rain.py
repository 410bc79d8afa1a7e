"""The rain climate of a scenario."""

from ...atmosphere.rain_rate import Distribution, Gamma, Lognormal
from ...errors import InputError
from ...schema import Table, choice, quantity
from .site import Site


class Rain(Table):
    distribution: str = choice(
        "lognormal", "Rain rate law", {"lognormal": "Lognormal (temperate)", "gamma": "Gamma (tropical)"},
        help="The distribution of the rain rate over the whole year, wet and dry.",
    )  # fmt: skip
    median_mm_h: float = quantity(
        0.01162, "Median rate", span=(0.001, 0.5), limits=(1e-9, 20), log=True,
        help="Median of the lognormal law.", when=lambda rain: rain.distribution == "lognormal",
    )  # fmt: skip
    sigma: float = quantity(
        2.057, "Spread σ", span=(1, 2.6), limits=(0.1, 5),
        help="Standard deviation of the rate's natural logarithm.", when=lambda rain: rain.distribution == "lognormal",
    )  # fmt: skip
    shape: float = quantity(
        0.006, "Shape", span=(0.0005, 0.05), limits=(1e-6, 1), log=True,
        help="Shape of the gamma law.", when=lambda rain: rain.distribution == "gamma",
    )  # fmt: skip
    scale_mm_h: float = quantity(
        42.553, "Scale", span=(5, 100), limits=(0.01, 1000),
        help="Scale of the gamma law.", when=lambda rain: rain.distribution == "gamma",
    )  # fmt: skip
    k: float | None = quantity(
        None, "Own k", span=(0.001, 3), limits=(1e-6, 20), log=True,
        help="With α, replaces the built-in law for the loss, k·R^α dB/km.",
    )  # fmt: skip
    alpha: float | None = quantity(
        None, "Own α", span=(0.5, 1.5), limits=(0.2, 2), help="The exponent that goes with k."
    )

    def check(self) -> None:
        if (self.k is None) != (self.alpha is None):
            raise InputError("k and alpha go together. Give both or neither.")

    def rate_distribution(self, site: Site) -> Distribution:
        if self.distribution == "gamma":
            return Gamma(self.shape, self.scale_mm_h)
        return Lognormal(self.median_mm_h, self.sigma)
