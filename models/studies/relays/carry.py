"""A terrestrial optical link, ready to be cut into hops."""

from typing import Any

from ...schema.carry import Carried, left_behind
from ..terrestrial.result import TerrestrialResult
from ..terrestrial.scenario import TerrestrialScenario
from .scenario import RelaysScenario
from .terminal import SAME_KEYS, TERMINAL_KEYS, WEATHER_TABLES

_START = {"relays.count": 0, "relays.power": "each", "turbulence.model": "gamma_gamma"}


def from_terrestrial(design: TerrestrialScenario) -> Carried:
    """The same link with no relay yet, and so with the same availability. Each relay added has its terminals."""
    changes: dict[str, Any] = _START | {key: design.get(key) for key in SAME_KEYS if design.applies(key)}
    notes = []
    if changes["turbulence.cn2"] < (least := RelaysScenario.input("turbulence.cn2").limits[0]):
        changes["turbulence.cn2"] = least
        notes.append(f"Cn² was raised to {least:g}, the least that this page takes.")
    if not design.has_statistics:
        return _in_one_condition(design, changes, notes)
    changes |= {f"terminal.{ours}": design.get(key) for ours, key in TERMINAL_KEYS.items() if design.applies(key)}
    for name, table in design.tables():
        if name in WEATHER_TABLES:
            changes |= {
                f"{name}.{key}": value for key, value in table.values().items() if design.applies(f"{name}.{key}")
            }
    arrived = RelaysScenario.build({}).with_changes(changes)
    if not arrived.applies("site.latitude_deg"):
        arrived = arrived.with_changes({"site": {}})
    arrived = arrived.model_copy(update={"file_warnings": design.file_warnings})
    return Carried(arrived, (*notes, *left_behind(design, arrived, TERMINAL_KEYS.values())))


def _in_one_condition(design: TerrestrialScenario, changes: dict[str, Any], notes: list[str]) -> Carried:
    result = TerrestrialResult(design)
    changes |= {
        "link.attenuation_db_km": round(result.attenuation_db_km + design.atmosphere.clear_air_db_km, 3),
        "link.margin_db": round(result.margin_db + result.scintillation_loss_db + result.pointing_loss_db, 2),
        "transmitter.divergence_mrad": design.transmitter.divergence_mrad,
        "transmitter.jitter_mrad": design.pointing.jitter_mrad,
        "receiver.aperture_m": design.receiver.aperture_m,
    }
    arrived = RelaysScenario.build({}).with_changes(changes)
    notes.append("The weather condition has become a steady attenuation, and the budget a margin before fading.")
    if result.independent_paths:
        notes.append(
            "The margin has the light of all the apertures, but the fading is that of one beam in one of them."
        )
    in_margin = set(TERMINAL_KEYS.values()) - {"pointing.offset_mrad", "turbulence.model", "target.fade_probability"}
    return Carried(arrived, (*notes, *left_behind(design, arrived, {*in_margin, "weather", "atmosphere"})))
