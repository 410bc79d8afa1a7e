"""A mission from a link of the uplink study, or from the sites of a ground network."""

import math
from typing import Any

from ...geo.orbits import Orbit
from ...schema.carry import Carried, left_behind, shared_inputs
from ..ground_network.result import GroundNetworkResult
from ..ground_network.scenario import GroundNetworkScenario
from ..tables.ground.sites import Candidate
from ..uplink.result import UplinkResult
from ..uplink.scenario import UplinkScenario
from .scenario import MissionScenario
from .tables import HIGHEST_APOGEE_KM, MOST_STATIONS


def from_uplink(design: UplinkScenario) -> Carried:
    site, satellite, notes = design.site.place, design.satellite, []
    changes = shared_inputs(design, MissionScenario) | {"link.rate_from": "budget"}
    changes["sites"] = [Candidate.at(site)]
    apogee_km = Orbit.from_lines(satellite.elements.lines).apogee_km if satellite.elements else satellite.altitude_km
    if apogee_km > HIGHEST_APOGEE_KM or not design.has_passes:
        changes = {key: value for key, value in changes.items() if not key.startswith(("satellite.", "passes."))}
        notes.append("The satellite was too high for this study, so it is now in a sun-synchronous orbit at 550 km.")
    elif satellite.elements:
        changes.pop("satellite.altitude_km", None)
    else:
        changes["satellite.sun_synchronous"] = False
    if design.link.direction == "up":
        theirs = ("transmitter.", "receiver.", "turbulence.fried", "turbulence.scintillation")
        changes = {key: value for key, value in changes.items() if not key.startswith(theirs)}
        notes.append("The link was an uplink, so the terminals are now a typical satellite's and station's.")
    if design.link.modem_gbps:
        changes["link.rate_gbps"] = design.link.modem_gbps
    changes.pop("atmosphere.loss_db", None)
    if design.atmosphere.zenith_loss_db is None:
        sine = math.sin(math.radians(UplinkResult(design).link.elevation_deg))
        changes["atmosphere.zenith_loss_db"] = round(design.atmosphere.loss_db * sine, 2)
        notes.append("The path loss became the zenith loss that gives as much at the link's elevation.")
    arrived = MissionScenario.build({}).with_changes(changes)
    translated = ("site", "link.direction", "link.modem_gbps", "atmosphere.loss_db")
    return Carried(arrived, (*notes, *left_behind(design, arrived, translated)))


def from_ground_network(design: GroundNetworkScenario) -> Carried:
    """The sites that it chose become the stations. A record cannot be divided, so all of its sites come."""
    result = GroundNetworkResult(design)
    rows = [result.candidates.sites[site] for site in result.chosen[:MOST_STATIONS]]
    changes: dict[str, Any] = {
        key: value for key, value in shared_inputs(design, MissionScenario).items() if key.startswith("cloud.")
    }
    changes["sites"] = design.sites if design.record else rows
    arrived = MissionScenario.build({}).with_changes(changes | {"record": design.record})
    which = "every site of the record" if design.record else f"the {len(result.chosen)} that the network chose"
    if len(rows) < len(result.chosen):
        which = f"the first {MOST_STATIONS} of {which}, which is this study's limit"
    note = f"The stations are {which}. The orbit, the data and the modem are typical ones: set your own."
    translated = ("sites", "network.catalogue", *(() if design.record else ("network.use", "selection")))
    return Carried(arrived, (note, *left_behind(design, arrived, translated)))
