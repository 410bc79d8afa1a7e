"""One station's laser link, as the start of a feeder network."""

from typing import Any

from ...geo.geostationary import visible_arc_deg
from ...schema.carry import Carried, left_behind
from ..tables.ground.sites import Candidate
from ..uplink.scenario import GEOSTATIONARY_KM, UplinkScenario
from .feeder_tables import TERMINALS, FeederSatellite
from .scenario import GroundNetworkScenario


def from_uplink(design: UplinkScenario) -> Carried:
    """The same station, terminals and satellite, so that the station's turbulence outage stays the same."""
    notes = list[str]()
    tables: dict[str, Any] = {
        name: {key: value for key, value in getattr(design, name).values().items() if design.applies(f"{name}.{key}")}
        for name in TERMINALS
    }
    del tables["receiver"]["photons_per_bit"]
    shortest, longest = GroundNetworkScenario.input("link.wavelength_nm").limits
    wavelength_nm = min(max(design.link.wavelength_nm, shortest), longest)
    if wavelength_nm != design.link.wavelength_nm:
        notes.append(f"The wavelength is now {wavelength_nm:g} nm, the nearest that a network's cloud model covers.")
    tables |= {
        "sites": [Candidate.at(design.site.place)],
        "link": {"wavelength_nm": wavelength_nm},
        "satellite": _satellite(design, notes),
    }
    scenario = GroundNetworkScenario.build(tables)
    geometry = ["link.elevation_deg", "satellite.point_ahead_urad", "satellite.altitude_km", "satellite.slew_mrad_s"]
    notes.append("The network has this one station so far. Add others by name.")
    lost = left_behind(design, scenario, ["site", "link.direction", "link.wavelength_nm", *geometry])
    return Carried(scenario, (*notes, *lost))


def _satellite(design: UplinkScenario, notes: list[str]) -> dict[str, Any] | None:
    site, longitude_deg = design.site.place, design.satellite.longitude_deg
    if longitude_deg is None:
        stationary = design.satellite.altitude_km == GEOSTATIONARY_KM
        offset_deg = visible_arc_deg(site, design.link.elevation_deg) if stationary else 0
        longitude_deg = round((site.longitude_deg + offset_deg + 180) % 360 - 180, 2)
        where = "where it has the typed elevation" if offset_deg else "on the station's meridian"
        notes.append(f"A network's satellite is geostationary. It is put at {longitude_deg:g}°, {where}.")
    for mask_deg in (20, 5):
        satellite = FeederSatellite(longitude_deg=longitude_deg, mask_deg=mask_deg, direction=design.link.direction)
        if satellite.sees(Candidate.at(site)):
            return satellite.values()
    notes[-1] = "The station is too near a pole to see a geostationary satellite, so only its cloud is counted."
    return None
