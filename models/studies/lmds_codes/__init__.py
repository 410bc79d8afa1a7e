"""Levelling the interference of a CDMA sector with spreading codes."""

from ...schema import Question, Study
from .result import CodesResult
from .scenario import CodesScenario


def _question(scenario: CodesScenario) -> Question:
    cost = {"multicode": "mean_codes", "vsf": "throughput_pct", "single": "sector_outage_pct"}
    return Question("target.cir_db", cost[scenario.codes.scheme], None, "terminal.antenna")


STUDY = Study("Code assignment", CodesScenario, CodesResult, "athens-sector", _question)
