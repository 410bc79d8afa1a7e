"""Levelling the interference of a CDMA sector with spreading codes."""

from ...numerics import lazy
from ...schema import MenuEntry, Question, Study
from ..tables.cell.carry import accepted_by
from . import advice, carry
from .curves import Curves
from .result import CodesResult
from .scenario import CodesScenario


class CodesAnalysis(CodesResult):
    """The figures, with what is said and drawn of them."""

    curves = lazy(Curves)
    judge = advice.verdict
    find_warnings = advice.warnings
    offer = carry.offer


def _question(scenario: CodesScenario) -> Question:
    cost = {"multicode": "mean_codes", "vsf": "throughput_pct", "single": "sector_outage_pct"}
    return Question("target.cir_db", cost[scenario.codes.scheme], None, "terminal.antenna")


ENTRY = MenuEntry("Code assignment", "LMDS cells", 3, "Can extra codes ride out a storm?")
STUDY = Study(ENTRY, CodesScenario, CodesAnalysis, "athens-sector", _question, accepted_by(CodesScenario))
