"""A planned link, opened in a study that goes deeper into its laser, its radio or both."""

import math
from collections.abc import Collection, Mapping
from typing import Any

from ....errors import InputError
from ....schema import Scenario
from ....schema.carry import Carried, left_behind, shared_inputs
from ... import find_study
from ..polarisation import same_polarisation
from ..radio_carry import without_idle
from .fitting import BEAM_KEYS

_WEATHER = ("rain.", "fog.", "visibility.", "station.", "record.", "weather_model.", "atmosphere.", "turbulence.")
_GEOMETRY = ("end_a", "end_b", "terrain", "obstacles", "project")


def laser_alone(design: Any, onto: type[Scenario]) -> Carried:
    """With the same margin and weather, and so the same outage. The receiver is the one at A."""
    result = _result(design, "laser")
    own = _laser(design) | {
        "link.system_loss_db": design.laser.system_loss_db,
        "receiver.field_of_view_mrad": design.laser.field_of_view_mrad,
        "receiver.azimuth_deg": round(result.azimuth_a_deg, 3),
        "receiver.elevation_deg": round(result.line.elevations_deg(design.laser.k_factor)[0], 3),
        "rain.k": None,  # Here they are the radio's, and there they would be the laser's.
        "rain.alpha": None,
    }
    return _carried(design, onto, result, own, ["laser"], "This is the laser alone, and its path is taken as clear.")


def radio_in_rain(design: Any, onto: type[Scenario]) -> Carried:
    """With the margin of the mode that carries the committed rate."""
    result = _result(design, "radio")
    radio = result.hop.radio
    margin_db = float(radio.mode_margins_db[radio.mode_for(design.target.rate_gbps) or 0])
    own = _radio(design) | {"target.margin_db": _usable(margin_db)}
    note = "This is the radio in rain alone, with no multipath. Its margin is that of the mode for the committed rate."
    return _carried(design, onto, result, own, ["radio", "modes", "target.rate_gbps"], note)


def both_branches(design: Any, onto: type[Scenario]) -> Carried:
    result = _result(design, "laser", "radio")
    own = _laser(design) | _radio(design)
    own |= {"link.path": "terrestrial", "optical.margin_from": "budget", "optical.rate_gbps": design.laser.rate_gbps}
    own |= {"optical.system_loss_db": design.laser.system_loss_db, "modes": design.modes}
    own |= {"radio.margin_db": _usable(result.radio_margin_db), "radio.rate_gbps": design.radio.rate_gbps}
    own |= {"target.rate_gbps": design.target.rate_gbps}
    note = (
        "The path is taken as clear, and the radio keeps its margin as a given figure. Multipath is left out, and the "
        "joint outage is integrated here, so the availability differs a little."
    )
    return _carried(design, onto, result, own, ["radio", "laser"], note)


def _result(design: Any, *needed: str) -> Any:
    if lacking := [name for name in needed if getattr(design, name) is None]:
        raise InputError(f"The link has no {' and no '.join(lacking)}. Choose one first.")
    return find_study(design.study).result(design)


def _usable(margin_db: float) -> float:
    return max(math.floor(100 * margin_db) / 100, 0.0)


def _laser(design: Any) -> dict[str, Any]:
    return {theirs: getattr(design.laser, ours) for ours, theirs in BEAM_KEYS.items()}


def _radio(design: Any) -> dict[str, Any]:
    radio = design.radio
    return {"link.frequency_ghz": radio.frequency_ghz, "rain.method": "itu"} | same_polarisation(radio)


def _carried(
    design: Any, onto: type[Scenario], result: Any, own: Mapping[str, Any], translated: Collection[str], note: str
) -> Carried:
    changes = {key: value for key, value in shared_inputs(design, onto).items() if key.startswith(_WEATHER)}
    if not design.applies("rain.distribution") and not (design.measured and "rain.k" in own):
        changes["rain.source"] = "site"
    changes |= {"link.range_km": round(result.line.slant_km, 6), "site": result.middle.values()}
    changes |= {"target.availability_pct": design.target.availability_pct, **own}
    if "rain.source" not in changes and "rain.method" not in own:
        changes = {key: value for key, value in changes.items() if not key.startswith("rain.")}
    arrived = without_idle(onto.build({}).with_changes(changes))
    return Carried(arrived, (note, *left_behind(design, arrived, [*_GEOMETRY, *translated])))
