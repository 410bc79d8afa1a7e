"""A Ka, Q or V band gateway to a geostationary satellite."""

from ...numerics import lazy
from ...schema import MenuEntry, Question, Study
from . import advice, carry
from .curves import Curves
from .result import GatewayResult
from .scenario import GatewayScenario


class GatewayAnalysis(GatewayResult):
    """The figures, with what is said and drawn of them."""

    curves = lazy(Curves)
    judge = advice.verdict
    find_warnings = advice.warnings


def _question(scenario: GatewayScenario) -> Question:
    return Question(scenario.power_key, "availability_pct", scenario.target.availability_pct, "antenna.dish_m")


ENTRY = MenuEntry("Radio gateway", "Satellite", 4, "Will my gateway hold its rate?")
STUDY = Study(
    ENTRY, GatewayScenario, GatewayAnalysis, "athens-v-band", _question,
    accepts={"rain": carry.from_rain, "satellite_interference": carry.from_adjacent_satellites},
)  # fmt: skip
