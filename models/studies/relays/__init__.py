"""An optical link through relays, in turbulence."""

from ...schema import Question, Study
from .result import RelaysResult
from .scenario import RelaysScenario


def _question(scenario: RelaysScenario) -> Question:
    family = "turbulence.cn2" if scenario.sites_km else "relays.count"
    return Question("link.margin_db", "outage_probability", scenario.target.outage_probability, family)


STUDY = Study("Relays", RelaysScenario, RelaysResult, "two-amplifiers", _question)
