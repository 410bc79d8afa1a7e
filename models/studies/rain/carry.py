"""The radio path of another study, as a path in rain."""

from collections.abc import Collection
from typing import Any

from ...errors import InputError
from ...schema import Scenario
from ...schema.carry import Carried, left_behind
from .. import find_study
from ..tables.radio_carry import path_and_rain, without_idle
from ..tables.weather.rain_dynamics import DYNAMIC_KEYS
from .scenario import RainScenario


def from_adjacent_satellites(design: Scenario) -> Carried:
    result: Any = find_study(design.study).result(design)
    own = {"link.elevation_deg": round(result.elevation_deg, 2)}
    if design.get("rain.source") == "given":
        own["rain.height_km"] = round(result.climate.height_km, 4)
    note = "The margin and the target are the defaults: an error mask has no single one."
    return _carried(design, own, ["link.satellite_longitude_deg"], note)


def from_gateway(design: Scenario) -> Carried:
    result: Any = find_study(design.study).result(design)
    own = {"link.elevation_deg": round(result.elevation_deg, 2), "rain.source": "site", "rain.method": "itu"}
    of_climate = (key for key in design.active_inputs() if key.startswith("rain.") and key not in DYNAMIC_KEYS)
    if own_rain := [key for key in of_climate if design.get(key) is not None]:
        raise InputError(f"Rain fade needs the whole rain rate distribution, not only {own_rain[0]}. Clear that first.")
    note = "This is the first gateway's rain alone, with no gases, cloud or scintillation, at the default margin."
    return _carried(design, own, ["link.satellite_longitude_deg"], note)


def from_hybrid(design: Scenario) -> Carried:
    result: Any = find_study(design.study).result(design)
    own: dict[str, Any] = {"target.margin_db": max(round(result.radio_margin_db, 2), 0)}
    note = "This is the radio branch in rain alone, with no fog or cloud."
    if not design.applies("rain.distribution"):
        note += " Its weather was measured, and does not carry: choose the place here."
    return _carried(design, own, ["link.path", "radio"], note)


def _carried(design: Scenario, own: dict[str, Any], translated: Collection[str], note: str) -> Carried:
    scenario = without_idle(RainScenario.build({}).with_changes(path_and_rain(design, RainScenario) | own))
    return Carried(scenario, (note, *left_behind(design, scenario, translated)))
