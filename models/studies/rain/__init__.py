"""Rain fade on a terrestrial or Earth-space radio path."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ...numerics import lazy
from ...schema import MenuEntry, Question, Study
from ...schema.carry import Carried
from ..tables.planning.path_carry import radio_in_rain
from . import advice, carry
from .curves import Curves
from .in_time import InTime
from .result import RainResult
from .scenario import RainScenario


class RainAnalysis(RainResult):
    """The figures, with what is said and drawn of them."""

    curves = lazy(Curves)
    in_time = lazy(InTime)
    judge = advice.verdict
    find_warnings = advice.warnings


def _question(scenario: RainScenario) -> Question:
    vary = "link.elevation_deg" if scenario.link.slant else "link.range_km"
    by_itu = scenario.rain.method == "itu" and RainResult(scenario).itu_required_margin_db is not None
    needed = "itu_required_margin_db" if by_itu else "required_margin_db"
    return Question(vary, needed, scenario.target.margin_db, "link.frequency_ghz")


ENTRY = MenuEntry("Rain fade", "Hybrid and radio", 2, "How deep does rain fade at my site?", "milan-rooftops")
_ACCEPTS: dict[str, Callable[[Any], Carried]] = {
    "hybrid": carry.from_hybrid,
    "gateway": carry.from_gateway,
    "path": partial(radio_in_rain, onto=RainScenario),
    "satellite_interference": carry.from_adjacent_satellites,
}
STUDY = Study(ENTRY, RainScenario, RainAnalysis, "athens-backhaul", _question, _ACCEPTS)
