"""A horizontal free-space optical link in real weather."""

from collections.abc import Iterable
from functools import partial

from ...numerics import lazy
from ...schema import MenuEntry, Question, Study
from ..tables.planning.path_carry import laser_alone
from . import advice, caveats
from .curves import Curves
from .measured import BesideMeasured
from .scenario import TerrestrialScenario


class TerrestrialAnalysis(BesideMeasured):
    """The figures, with what is said and drawn of them."""

    curves = lazy(Curves)
    judge = advice.verdict

    def find_warnings(self) -> Iterable[str]:
        return (*caveats.warnings(self), *caveats.about_measured_fades(self))


def _question(scenario: TerrestrialScenario) -> Question:
    if scenario.has_statistics:
        return Question("link.range_km", "availability_pct", scenario.target.availability_pct, "transmitter.power_dbm")
    return Question("link.range_km", "margin_db", 0, "weather.visibility_km")


ENTRY = MenuEntry("Terrestrial FSO", "Optical", 1, "Will my laser link survive fog?", "milan-rooftops")
_ACCEPTS = {"path": partial(laser_alone, onto=TerrestrialScenario)}
STUDY = Study(ENTRY, TerrestrialScenario, TerrestrialAnalysis, "new-york-rooftops", _question, _ACCEPTS)
