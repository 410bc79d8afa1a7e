"""A laser link between a ground station and a satellite, through turbulence."""

from operator import methodcaller

from ...numerics import lazy
from ...schema import MenuEntry, Question, Study
from . import advice, caveats
from .curves import Curves
from .result import UplinkResult
from .scenario import UplinkScenario


class UplinkAnalysis(UplinkResult):
    """The figures, with what is said and drawn of them."""

    curves = lazy(Curves)
    judge = advice.verdict
    find_warnings = caveats.warnings


def _question(scenario: UplinkScenario) -> Question:
    if scenario.satellite.elements:
        return Question("transmitter.power_dbm", "pass_least_margin_db", 0)
    if scenario.link.direction == "down":
        return Question(
            "link.elevation_deg" if not scenario.aimed else "transmitter.power_dbm",
            "margin_db",
            0,
            "receiver.aperture_m",
        )
    return Question("transmitter.aperture_m", "margin_db", 0, "site.altitude_m")


_ACCEPTS = {"mission": methodcaller("as_uplink")}
ENTRY = MenuEntry("Satellite uplink", "Satellite", 1, "Does my laser reach the satellite?")
STUDY = Study(ENTRY, UplinkScenario, UplinkAnalysis, "geo-feeder-link", _question, _ACCEPTS)
