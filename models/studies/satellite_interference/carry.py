"""A slant path in rain, as a downlink between two neighbours."""

import numpy as np

from ...errors import InputError
from ...geo.geostationary import GeostationaryView, visible_arc_deg
from ...schema.carry import Carried, left_behind
from ...schema.examples import examples_of
from ..rain.scenario import RainScenario
from ..tables.radio_carry import path_and_rain, without_idle
from .scenario import SatelliteScenario

_CLEAR_OF_HORIZON_DEG = 4


def from_rain(design: RainScenario) -> Carried:
    """The satellite is put east of the site, where its elevation is nearest to the path's."""
    if not (design.link.slant and design.applies("site.longitude_deg")):
        raise InputError(
            "Adjacent satellites needs a slant path at a known place. Set an elevation above 0, and choose a place."
        )
    if design.rain.distribution == "gamma" and not design.rain.percentiles(design.site):
        raise InputError("Adjacent satellites needs lognormal rain. Choose that law, or the ITU-R maps at the site.")
    place = design.site.place
    if (reach_deg := visible_arc_deg(place) - _CLEAR_OF_HORIZON_DEG) <= 0:
        raise InputError("Hardly any of the geostationary orbit rises here. Choose a place nearer the equator.")
    longitudes = np.round(place.longitude_deg + np.arange(0, reach_deg, 0.1), 1)
    elevations = GeostationaryView(place, longitudes).elevation_deg
    best = int(np.abs(elevations - design.link.elevation_deg).argmin())
    start = examples_of(SatelliteScenario)["athens-two-degrees"].scenario
    assert isinstance(start, SatelliteScenario)
    values = path_and_rain(design, SatelliteScenario) | {"rain.distribution": "lognormal"}
    values |= start.placing(round((longitudes[best] + 180) % 360 - 180, 1), (2, 2))
    scenario = without_idle(start.with_changes(values))
    note = (
        f"The satellite is put at {values['link.satellite_longitude_deg']:g}° east, {elevations[best]:.1f}° high, with "
        "neighbours 2° either side and the default Eb/N0."
    )
    return Carried(scenario, (note, *left_behind(design, scenario, ["link.elevation_deg"])))
