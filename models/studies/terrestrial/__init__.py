"""A horizontal free-space optical link in real weather."""

from ...schema import Question, Study
from .result import TerrestrialResult
from .scenario import TerrestrialScenario


def _question(scenario: TerrestrialScenario) -> Question:
    if scenario.has_statistics:
        return Question("link.range_km", "availability_pct", scenario.target.availability_pct, "transmitter.power_dbm")
    return Question("link.range_km", "margin_db", 0, "weather.visibility_km")


STUDY = Study("Terrestrial FSO", TerrestrialScenario, TerrestrialResult, "new-york-rooftops", _question)
