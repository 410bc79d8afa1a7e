"""A network of optical ground stations under cloud."""

from collections.abc import Callable
from operator import methodcaller
from typing import Any

from ...numerics import lazy
from ...schema import MenuEntry, Question, Study
from ...schema.carry import Carried
from . import advice, carry, caveats
from .curves import Curves
from .result import GroundNetworkResult
from .scenario import GroundNetworkScenario


class GroundNetworkAnalysis(GroundNetworkResult):
    """The figures, with what is said and drawn of them."""

    curves = lazy(Curves)
    judge = advice.verdict
    find_warnings = caveats.warnings


def _question(scenario: GroundNetworkScenario) -> Question:
    target = scenario.target.availability_pct
    if scenario.selection.method != "all":
        if scenario.selection.count is None:
            return Question("target.availability_pct", "sites_needed")
        return Question("selection.count", "availability_pct", target)
    if scenario.applies("record.threshold_pct"):
        return Question("record.threshold_pct", "availability_pct", target)
    if scenario.model == "copula" and scenario.applies("cloud.long_km"):
        return Question("cloud.long_km", "availability_pct", target, "cloud.short_weight")
    return Question("network.required_sites", "availability_pct", target)


_ACCEPTS: dict[str, Callable[[Any], Carried]] = {
    "uplink": carry.from_uplink,
    "mission": methodcaller("as_ground_network"),
}
ENTRY = MenuEntry("Ground station network", "Satellite", 2, "Which ground stations beat the clouds?")
STUDY = Study(ENTRY, GroundNetworkScenario, GroundNetworkAnalysis, "germany", _question, _ACCEPTS)
