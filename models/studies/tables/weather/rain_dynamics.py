"""How fast the rain fade of a path changes."""

from typing import Any

from ....climate.rain import RainClimate
from ....propagation.rain.correlation import mean_correlation
from ....propagation.rain.dynamics import POINT_DYNAMIC_PER_S, path_dynamic_per_s
from ....schema import Table, choice, quantity
from ....schema.inputs import When
from .rain_upload import DYNAMIC_LIMITS


def dynamic_parameter(when: When | None = None) -> Any:
    """The `dynamic_per_s` input of a [rain] table."""
    return quantity(
        2e-4, "Dynamic parameter β", span=(5e-5, 5e-3), limits=DYNAMIC_LIMITS, log=True, when=when,
        help="The rate at which a fade decorrelates. ITU-R P.1853 takes 0.0002; measurements span 0.0001 to 0.003.",
    )  # fmt: skip


class RainDynamics(Table):
    """Part of the [rain] table of a study that follows one path's fade in time. List it first among the bases."""

    dynamic_per_s: float = dynamic_parameter(when=lambda rain: rain.dynamic_from != "worldwide")
    dynamic_from: str = choice(
        "path", "Source of β",
        {"path": "Given, for the path", "point": "Given, at a point", "worldwide": "Worldwide, at a point"},
        help="A gauge gives β at a point, and the worldwide value there is 0.001852 /s. The path's β then follows "
        "from its length.",
    )  # fmt: skip

    @property
    def point_dynamic_per_s(self) -> float:
        return POINT_DYNAMIC_PER_S if self.dynamic_from == "worldwide" else self.dynamic_per_s

    def dynamic_on(self, climate: RainClimate, alpha: float, ground_km: float) -> float:
        """β of a path that loses k·R^α dB/km over so much ground."""
        if self.dynamic_from == "path":
            return self.dynamic_per_s
        variance = climate.distribution.relative_variance(alpha)
        averaging = mean_correlation(climate.correlation, ground_km)
        return float(path_dynamic_per_s(self.point_dynamic_per_s, variance, averaging))


DYNAMIC_KEYS = frozenset(f"rain.{key}" for key in RainDynamics.inputs())
