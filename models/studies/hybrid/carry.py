"""A terrestrial optical link, given a radio back-up."""

from typing import Any

from ..terrestrial.scenario import TerrestrialScenario
from .scenario import HybridScenario

_SHARED = ("transmitter", "atmosphere", "turbulence", "pointing", "site")


def from_terrestrial(scenario: TerrestrialScenario) -> HybridScenario:
    """The same link, budget, weather and target, beside an 80 GHz radio with a budget of its own.

    The optical outage stays the same, unless there was no rain distribution: the radio needs one. One condition
    becomes a record of one hour.
    """
    link, target = scenario.link, scenario.target
    tables: dict[str, Any] = {name: getattr(scenario, name).values() for name in _SHARED} | {
        "link": {
            "path": "terrestrial",
            "range_km": link.range_km,
            "wavelength_nm": link.wavelength_nm,
            "frequency_ghz": 80,
            "polarisation": "vertical",
        },
        "receiver": {key: getattr(scenario.receiver, key) for key in ("aperture_m", "sensitivity_dbm")},
        "optical": {
            "margin_from": "budget",
            "system_loss_db": link.system_loss_db,
            "fade_probability": target.fade_probability,
        },
        "radio": {"margin_from": "budget"},
        "target": {"availability_pct": target.availability_pct},
    }
    if scenario.record:
        tables["record"] = scenario.record.values()
    elif scenario.station:
        tables["station"] = scenario.station
    elif not scenario.has_statistics:
        tables["record"] = {key: [value] for key, value in scenario.weather.values().items()}
        tables["record"] |= {"name": "one weather condition", "step_s": 3600}
    else:
        tables |= {
            "visibility": scenario.visibility,
            "fog": {"probability_pct": 0},
            "weather_model": scenario.weather_model,
        }
        if rain := scenario.rain:
            # There, a rain table's own k and α are the optical link's; here they would be the radio's.
            tables["rain"] = rain.values() | {"k": None, "alpha": None}
            tables["optical"] |= {"rain_k": rain.k, "rain_alpha": rain.alpha}
    return HybridScenario.build(tables)
