"""A link between two real places: the ground between them, the masts, and a radio, a laser or both."""

from ...numerics import lazy
from ...schema import MenuEntry, Question, Study
from . import advice, caveats
from .branches import BranchFigures
from .plan import Plan
from .scenario import PathScenario


class PathAnalysis(BranchFigures):
    """The figures, with what is said and drawn of them."""

    plan = lazy(Plan)
    judge = advice.verdict
    find_warnings = caveats.warnings


def _question(scenario: PathScenario) -> Question:
    if not (scenario.radio or scenario.laser):
        return Question("end_a.height_m", "worst_clearance_m", 0, "end_b.height_m")
    power = "radio.power_dbm" if scenario.radio else "laser.power_dbm"
    result = "committed_availability_pct" if scenario.target.rate_gbps else "availability_pct"
    return Question(power, result, scenario.target.availability_pct)


ENTRY = MenuEntry("Plan a link", "Plan", 1, "Can these two places be linked, on what masts, and with what?")
STUDY = Study(ENTRY, PathScenario, PathAnalysis, "over-a-hill", _question)
