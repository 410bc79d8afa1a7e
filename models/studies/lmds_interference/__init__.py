"""Interference between millimetre-wave cells, on the square grid or in the user's own network."""

from ...numerics import lazy
from ...schema import MenuEntry, Question, Study
from ..tables.cell.carry import accepted_by
from . import advice, carry
from .curves import Curves
from .result import InterferenceResult
from .scenario import InterferenceScenario


class InterferenceAnalysis(InterferenceResult):
    """The figures, with what is said and drawn of them."""

    curves = lazy(Curves)
    judge = advice.verdict
    find_warnings = advice.warnings
    offer = carry.offer


def _question(scenario: InterferenceScenario) -> Question:
    if scenario.sectors:
        return Question("target.cir_db", "clear_coverage_pct", None, "terminal.antenna")
    return Question("target.exceedance_pct", "cir_rain_db", scenario.target.cir_db, "terminal.antenna")


ENTRY = MenuEntry("Interference maps", "LMDS cells", 2, "Where do my cells interfere?")
STUDY = Study(
    ENTRY, InterferenceScenario, InterferenceAnalysis, "athens-grid", _question, accepted_by(InterferenceScenario)
)
