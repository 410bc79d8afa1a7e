"""A network: towers, the hops between them and their customers, under one sky."""

from ...numerics import lazy
from ...schema import MenuEntry, Question, Study
from . import advice
from .hop_figures import HopFigures
from .plan import Plan
from .scenario import NetworkScenario


class NetworkAnalysis(HopFigures):
    """The figures, with what is said and drawn of them."""

    plan = lazy(Plan)
    judge = advice.verdict
    find_warnings = advice.warnings


def _question(scenario: NetworkScenario) -> Question:
    power = "radios.1.power_dbm" if scenario.radios else "lasers.1.power_dbm" if scenario.lasers else None
    return Question(power or "target.availability_pct", "worst_site_availability_pct", scenario.target.availability_pct)


ENTRY = MenuEntry(
    "Plan a network", "Plan", 2, "How often is each site cut off, who can be served, and what helps most?"
)
STUDY = Study(ENTRY, NetworkScenario, NetworkAnalysis, "small-operator", _question)
