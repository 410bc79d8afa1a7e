"""Interference between millimetre-wave cells, on the square grid or in the user's own network."""

from ...schema import MenuEntry, Question, Study
from .result import InterferenceResult
from .scenario import InterferenceScenario


def _question(scenario: InterferenceScenario) -> Question:
    if scenario.sectors:
        return Question("target.cir_db", "clear_coverage_pct", None, "terminal.antenna")
    return Question("target.exceedance_pct", "cir_rain_db", scenario.target.cir_db, "terminal.antenna")


ENTRY = MenuEntry("Interference maps", "LMDS cells", 2, "Where do my cells interfere?")
STUDY = Study(ENTRY, InterferenceScenario, InterferenceResult, "athens-grid", _question)
