"""An optical link through relays, in turbulence."""

from ...schema import MenuEntry, Question, Study
from .result import RelaysResult
from .scenario import RelaysScenario


def _question(scenario: RelaysScenario) -> Question:
    family = None if scenario.channel.shapes else "turbulence.cn2"
    if scenario.sites_km:
        return Question("link.margin_db", "outage_probability", scenario.target.outage_probability, family)
    return Question("relays.count", "required_margin_db", scenario.link.margin_db, family)


ENTRY = MenuEntry("Relays", "Optical", 2, "How many relays does this path need?")
STUDY = Study(ENTRY, RelaysScenario, RelaysResult, "two-amplifiers", _question)
