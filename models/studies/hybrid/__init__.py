"""An optical link backed by a radio on the same path, in the same weather."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ...numerics import lazy
from ...schema import MenuEntry, Question, Study
from ...schema.carry import Carried
from ..tables.planning.path_carry import both_branches
from . import advice, caveats
from .carry import from_terrestrial
from .curves import Curves
from .reference import Reference
from .result import HybridResult
from .scenario import HybridScenario


class HybridAnalysis(HybridResult):
    """The figures, with what is said and drawn of them."""

    curves = lazy(Curves)
    reference = lazy(Reference)
    judge = advice.verdict
    find_warnings = caveats.warnings


def _question(scenario: HybridScenario) -> Question:
    radio = "radio.power_dbm" if scenario.radio.budgeted else "radio.margin_db"
    optical = "transmitter.power_dbm" if scenario.optical.budgeted else "optical.margin_db"
    family = "link.elevation_deg" if scenario.link.slant else optical
    return Question(radio, "availability_pct", scenario.target.availability_pct, family)


ENTRY = MenuEntry("Hybrid RF/FSO", "Hybrid and radio", 1, "What does a radio back-up buy?", "mumbai-e-band")
_ACCEPTS: dict[str, Callable[[Any], Carried]] = {
    "path": partial(both_branches, onto=HybridScenario),
    "terrestrial": from_terrestrial,
}
STUDY = Study(ENTRY, HybridScenario, HybridAnalysis, "city-e-band", _question, _ACCEPTS)
