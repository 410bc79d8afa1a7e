"""Rain fade on a terrestrial or Earth-space radio path."""

from ...schema import Question, Study
from .result import RainResult
from .scenario import RainScenario


def _question(scenario: RainScenario) -> Question:
    vary = "link.elevation_deg" if scenario.link.slant else "link.range_km"
    return Question(vary, "required_margin_db", scenario.target.margin_db, "link.frequency_ghz")


STUDY = Study("Rain fade", RainScenario, RainResult, "athens-backhaul", _question)
