"""Rain fade on a terrestrial or Earth-space radio path."""

from ...schema import MenuEntry, Question, Study
from .result import RainResult
from .scenario import RainScenario


def _question(scenario: RainScenario) -> Question:
    vary = "link.elevation_deg" if scenario.link.slant else "link.range_km"
    return Question(vary, "required_margin_db", scenario.target.margin_db, "link.frequency_ghz")


ENTRY = MenuEntry("Rain fade", "Hybrid and radio", 2, "How deep does rain fade at my site?")
STUDY = Study(ENTRY, RainScenario, RainResult, "athens-backhaul", _question)
