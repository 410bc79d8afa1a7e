"""An optical link through relays, in turbulence or in real weather."""

from ...numerics import lazy
from ...schema import MenuEntry, Question, Study, Verdict
from ...systems.relays.network import Network
from . import advice, caveats
from .carry import from_terrestrial
from .curves import Curves
from .result import RelaysResult
from .scenario import RelaysScenario


class RelaysAnalysis(RelaysResult):
    """The figures, with what is said and drawn of them."""

    curves = lazy(Curves)
    judge = advice.verdict
    find_warnings = caveats.warnings


class UnsearchedAnalysis(RelaysAnalysis):
    """What a page shows until a slow search for the best layout is asked for: the layout that it would start from."""

    @lazy
    def network(self) -> Network:
        return self.given_network

    def judge(self) -> Verdict:
        return Verdict("neutral", "The best layout is still to be found.", "The figures are for the plain one.")


def _question(scenario: RelaysScenario) -> Question:
    if scenario.direct:
        vary, family = ("terminal.power_dbm", None) if scenario.sites_km else ("link.range_km", "relays.count")
        return Question(vary, "availability_pct", scenario.target.availability_pct, family)
    family = None if scenario.channel.shapes else "turbulence.cn2"
    if scenario.sites_km:
        return Question("link.margin_db", "outage_probability", scenario.target.outage_probability, family)
    return Question("relays.count", "required_margin_db", scenario.link.margin_db, family)


ENTRY = MenuEntry("Relays", "Optical", 2, "How many relays does this path need?", "milan-fog")
STUDY = Study(ENTRY, RelaysScenario, RelaysAnalysis, "two-amplifiers", _question, {"terrestrial": from_terrestrial})
