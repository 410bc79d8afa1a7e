"""An optical downlink from one low satellite to a network of stations, through cloud and a buffer."""

from ...numerics import lazy
from ...schema import MenuEntry, Question, Study
from . import advice, carry
from .curves import Curves
from .result import MissionResult
from .scenario import MissionScenario


class MissionAnalysis(MissionResult):
    """The figures, with what is said and drawn of them."""

    curves = lazy(Curves)
    judge = advice.verdict
    find_warnings = advice.warnings


def _question(scenario: MissionScenario) -> Question:
    return Question("data.buffer_gb", "overflow_pct", scenario.target.overflow_pct, "link.rate_gbps")


ENTRY = MenuEntry("LEO downlink", "Satellite", 3, "How much data gets down, and how soon?")
STUDY = Study(
    ENTRY, MissionScenario, MissionAnalysis, "earth-observation", _question,
    accepts={"uplink": carry.from_uplink, "ground_network": carry.from_ground_network},
)  # fmt: skip
