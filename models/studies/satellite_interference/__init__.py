"""A geostationary downlink in rain, between its neighbours on the orbit."""

from ...numerics import lazy
from ...schema import MenuEntry, Question, Study
from . import advice, carry
from .curves import Curves
from .result import SatelliteResult
from .scenario import SatelliteScenario


class SatelliteAnalysis(SatelliteResult):
    """The figures, with what is said and drawn of them."""

    curves = lazy(Curves)
    judge = advice.verdict
    find_warnings = advice.warnings


def _question(scenario: SatelliteScenario) -> Question:
    if scenario.budget:
        return Question("budget.dish_m", "mask_margin_db", 0, "link.interference" if scenario.interferers else None)
    return Question("link.frequency_ghz", "mask_margin_db", 0, "link.power_control_db")


ENTRY = MenuEntry("Adjacent satellites", "Satellite", 5, "How close may other satellites come?")
STUDY = Study(ENTRY, SatelliteScenario, SatelliteAnalysis, "athens-two-degrees", _question, {"rain": carry.from_rain})
