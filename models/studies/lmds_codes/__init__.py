"""Levelling the interference of a CDMA sector with spreading codes."""

from ...schema import MenuEntry, Question, Study
from .result import CodesResult
from .scenario import CodesScenario


def _question(scenario: CodesScenario) -> Question:
    cost = {"multicode": "mean_codes", "vsf": "throughput_pct", "single": "sector_outage_pct"}
    return Question("target.cir_db", cost[scenario.codes.scheme], None, "terminal.antenna")


ENTRY = MenuEntry("Code assignment", "LMDS cells", 3, "Can extra codes ride out a storm?")
STUDY = Study(ENTRY, CodesScenario, CodesResult, "athens-sector", _question)
