"""A slant path in rain, or a downlink beside its neighbours, as a gateway."""

from typing import Any

from ...geo.geodesy import from_local_km
from ...schema.carry import Carried, left_behind
from ..rain.scenario import RainScenario
from ..satellite_interference.scenario import SatelliteScenario
from ..tables.polarisation import same_polarisation
from .scenario import GatewayScenario

_DOWNLINK_BANDS_GHZ = ((3.4, 4.8), (7.25, 7.75), (10.7, 12.75), (17.7, 21.2), (37.5, 42.5))


def from_rain(design: RainScenario) -> Carried:
    """The same site, path and rain, so the ITU-R rain fade stays the same. A second path becomes a second gateway."""
    link, site, target, notes = design.link, design.site, design.target, list[str]()
    down = any(low <= link.frequency_ghz <= high for low, high in _DOWNLINK_BANDS_GHZ)
    tables = _site_and_rain(design, notes)
    tables["link"]["direction"] = "down" if down else "up"
    if link.slant:
        tables["link"]["elevation_deg"] = _within("link.elevation_deg", link.elevation_deg, notes)
    else:
        tables["link"]["satellite_longitude_deg"] = site.longitude_deg
        notes.append("The path was terrestrial, so the satellite is put on the site's own meridian.")
    percents = [percent for percent in target.exceedance_pct if percent >= 0.001]
    tables["target"] = {"availability_pct": target.availability_pct} | (
        {"exceedance_pct": percents} if percents else {}
    )
    translated = []
    if (second := design.second_path) and link.slant:
        north, east = from_local_km(second.x_km, second.y_km, site.latitude_deg, site.longitude_deg)
        row = {"latitude_deg": round(float(north), 5), "longitude_deg": round(float(east), 5)}
        if second.elevation_deg:
            row["elevation_deg"] = _within("link.elevation_deg", second.elevation_deg, notes)
        tables["gateways"] = [row | {"name": "Second", "altitude_m": site.altitude_m, "margin_db": second.margin_db}]
        tables["target"]["margin_db"] = target.margin_db
        if design.rain.source == "given":
            tables["rain"]["probability_pct"] = design.rain.probability_pct
        translated.append("second_path")
        if second.combining != "selection":
            notes.append("Gateways are not combined: a spare takes over, as in selection.")
        notes.append("The second path's x is taken as east and its y as north; its climate comes from the maps.")
    notes.append(f"It is taken as {'a downlink' if down else 'an uplink'} with the default dish, power and modem.")
    return _carried(design, tables, notes, translated)


def from_adjacent_satellites(design: SatelliteScenario) -> Carried:
    """The same site, satellite and rain, and with a link budget the same dish and EIRP."""
    notes = ["The neighbours are left out: give their sum as the link's carrier to interference."]
    tables, translated = _site_and_rain(design, notes), ["interferers"]
    tables["link"] |= {"direction": "down", "satellite_longitude_deg": design.link.satellite_longitude_deg}
    if budget := design.budget:
        tables["antenna"] = {"dish_m": budget.dish_m, "efficiency_pct": budget.efficiency_pct}
        tables["satellite"] = {"eirp_dbw": budget.eirp_dbw}
        symbols_mbaud = budget.bit_rate_mbps / (2 if design.link.modulation == "qpsk" else 1)
        bandwidth_mhz = _within("link.bandwidth_mhz", round(1.1 * symbols_mbaud, 6), notes)
        tables["link"] |= {"loss_db": budget.loss_db, "bandwidth_mhz": bandwidth_mhz, "roll_off": 0.1}
        tables["receiver"] = {"own_noise_k": design.receiver.noise_temperature_k}
        tables["target"] = {"rate_gbps": budget.bit_rate_mbps / 1000}
        translated += ["budget", "receiver.noise_temperature_k", "link.modulation"]
        notes.append(
            "The symbol rate is kept, on DVB-S2X, with perfect pointing. The gases' loss and noise are now worked "
            "out, so take them off the other losses and the receiver's noise."
        )
    else:
        notes.append("There was no link budget, so the dish, EIRP and bandwidth are the defaults.")
    return _carried(design, tables, notes, translated)


def _site_and_rain(design: RainScenario | SatelliteScenario, notes: list[str]) -> dict[str, Any]:
    frequency_ghz = _within("link.frequency_ghz", design.link.frequency_ghz, notes)
    link = {key.removeprefix("link."): value for key, value in same_polarisation(design.link).items()}
    tables = {"site": design.site.values(), "link": link | {"frequency_ghz": frequency_ghz}}
    if design.rain.source == "given":
        climate = design.rain.climate(design.site)
        rate = _within("rain.rate_001_mm_h", float(f"{climate.rate_001_mm_h:.6g}"), notes)
        tables["rain"] = {"rate_001_mm_h": rate, "height_km": round(climate.height_km, 6)}
    return tables


def _within(key: str, value: float, notes: list[str]) -> float:
    spec = GatewayScenario.input(key)
    held = min(max(value, spec.limits[0]), spec.limits[1])
    if held != value:
        notes.append(f"{spec.heading} was {value:g}, and is now {held:g}: the nearest that a gateway's models cover.")
    return held


def _carried(
    design: RainScenario | SatelliteScenario, tables: dict[str, Any], notes: list[str], translated: list[str]
) -> Carried:
    scenario = GatewayScenario.build(tables)
    climate = [f"rain.{key}" for key in design.rain.inputs() if key not in ("k", "alpha")]
    return Carried(scenario, (*notes, *left_behind(design, scenario, [*translated, *climate])))
