"""A terrestrial optical link, given a radio back-up."""

from typing import Any

from ...schema.carry import Carried, left_behind, shared_inputs
from ..tables.site import moving_to
from ..tables.weather.place import located_site
from ..terrestrial.scenario import TerrestrialScenario
from .scenario import HybridScenario

_RENAMED = {
    "link.system_loss_db": "optical.system_loss_db",
    "target.fade_probability": "optical.fade_probability",
    "rain.k": "optical.rain_k",
    "rain.alpha": "optical.rain_alpha",
}
_BACK_UP = {
    "link.path": "terrestrial",
    "link.frequency_ghz": 80,
    "link.polarisation": "vertical",
    "optical.margin_from": "budget",
    "radio.margin_from": "budget",
}


def from_terrestrial(design: TerrestrialScenario) -> Carried:
    """The same link, budget, weather and target, beside an 80 GHz radio with a budget of its own.

    The optical outage stays the same, unless the weather has no rain: the radio needs some, and gets the site's.
    """
    changes: dict[str, Any] = shared_inputs(design, HybridScenario) | _BACK_UP
    for ours, theirs in _RENAMED.items():
        changes.pop(ours, None)
        changes |= {theirs: design.get(ours)} if design.applies(ours) else {}
    site = located_site(design)
    changes |= {f"site.{key}": value for key, value in site.values().items()}
    notes = ["The radio is a typical 80 GHz one with 30 cm dishes. Enter your own under Radio branch."]
    lacks_rain = not design.measured.conditions.rain_mm_h.any() if design.measured else design.rain is None
    if not design.has_statistics:
        changes |= {f"record.{key}": [value] for key, value in design.weather.values().items()}
        changes |= {"record.name": "one weather condition", "record.step_s": 3600}
        notes.append("The one weather condition has become a record of one hour.")
    elif lacks_rain and design.atmosphere.measured_rain != "site":
        changes["atmosphere.measured_rain" if design.measured else "rain.source"] = "site"
        notes.append(f"This weather has no rain, and a radio needs some: that of {site.place.name} is used.")
    if design.has_statistics and not (design.measured or design.visibility or design.fog):
        changes["fog.probability_pct"] = 0
    arrived = HybridScenario.build({}).with_changes(changes)
    if design.rain is None and arrived.rain.source == "site":
        arrived = arrived.with_changes(moving_to(arrived, site.place))
    if not arrived.applies("site.latitude_deg") and not (design.record and design.record.place is None):
        arrived = arrived.with_changes({"site": {}})
    elif not arrived.applies("site.altitude_m"):
        arrived = arrived.with_changes({"site.altitude_m": 0})
    return Carried(arrived, (*notes, *left_behind(design, arrived, {*_RENAMED, "weather", "site"})))
