"""What one radio study hands to another as it is."""

from typing import Any

from ...climate.site_climate import ground_altitude_m
from ...schema import Scenario
from ...schema.carry import shared_inputs
from ...schema.unused import unused_inputs

_ALIKE = (
    "site.", "rain.", "link.frequency_ghz", "link.polarisation", "link.range_km", "link.elevation_deg",
    "target.availability_pct",
)  # fmt: skip


def path_and_rain(design: Scenario, onto: type[Scenario]) -> dict[str, Any]:
    """The site, rain, path and target that are in use. A position without an altitude gets that of the ground."""
    shared = shared_inputs(design, onto).items()
    values = {key: value for key, value in shared if key.startswith(_ALIKE) and value is not None}
    if "site.longitude_deg" in values and "site.altitude_m" not in values:
        values["site.altitude_m"] = ground_altitude_m(values["site.latitude_deg"], values["site.longitude_deg"])
    return values


def without_idle(scenario: Scenario) -> Scenario:
    """With the default again for each key that has no effect here."""
    keys = (key.split(".") for key in unused_inputs(scenario) if "." in key)
    return scenario.with_changes({f"{name}.{key}": scenario.sections()[name].default(key) for name, key in keys})
