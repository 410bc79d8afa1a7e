"""How large a millimetre-wave cell can be in rain, and what its subscribers get."""

from ...numerics import lazy
from ...schema import MenuEntry, Question, Study
from ..tables.cell.carry import accepted_by
from . import advice, carry
from .curves import Curves
from .diversity_curves import DiversityCurves
from .result import CoverageResult
from .scenario import CoverageScenario


class CoverageAnalysis(CoverageResult):
    """The figures, with what is said and drawn of them."""

    curves = lazy(Curves)
    diversity_curves = lazy(DiversityCurves)
    judge = advice.verdict
    find_warnings = advice.warnings
    offer = carry.offer


def _question(scenario: CoverageScenario) -> Question:
    if scenario.link.snr_db is not None:
        return Question("link.snr_db", "outage_pct", 100 - scenario.target.availability_pct, "link.frequency_ghz")
    return Question("transmitter.power_dbm", "max_radius_km", scenario.cell.radius_km, "link.frequency_ghz")


ENTRY = MenuEntry("Cell coverage", "LMDS cells", 1, "How large can my cell be?")
STUDY = Study(ENTRY, CoverageScenario, CoverageAnalysis, "athens", _question, accepted_by(CoverageScenario))
