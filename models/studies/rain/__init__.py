"""Rain fade on a terrestrial or Earth-space radio path."""

from ...numerics import lazy
from ...schema import MenuEntry, Question, Study
from . import advice
from .curves import Curves
from .in_time import InTime
from .result import RainResult
from .scenario import RainScenario


class RainAnalysis(RainResult):
    """The figures, with what is said and drawn of them."""

    curves = lazy(Curves)
    in_time = lazy(InTime)
    judge = advice.verdict
    find_warnings = advice.warnings


def _question(scenario: RainScenario) -> Question:
    vary = "link.elevation_deg" if scenario.link.slant else "link.range_km"
    return Question(vary, "required_margin_db", scenario.target.margin_db, "link.frequency_ghz")


ENTRY = MenuEntry("Rain fade", "Hybrid and radio", 2, "How deep does rain fade at my site?")
STUDY = Study(ENTRY, RainScenario, RainAnalysis, "athens-backhaul", _question)
