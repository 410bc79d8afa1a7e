"""Interference between millimetre-wave cells, on the square grid or in the user's own network."""

from ...schema import Question, Study
from .result import InterferenceResult
from .scenario import InterferenceScenario


def _question(scenario: InterferenceScenario) -> Question:
    if scenario.sectors:
        return Question("target.cir_db", "clear_coverage_pct", None, "terminal.antenna")
    return Question("target.exceedance_pct", "cir_rain_db", scenario.target.cir_db, "terminal.antenna")


STUDY = Study("Interference maps", InterferenceScenario, InterferenceResult, "athens-grid", _question)
