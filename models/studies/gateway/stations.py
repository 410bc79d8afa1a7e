"""A scenario's gateways: where each sees the satellite, and the link through its sky."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...climate.site_climate import cities
from ...climate.sky import Sky
from ...errors import InputError
from ...geo.geostationary import GeostationaryView, range_at_elevation_km, visible_arc_deg
from ...geo.place import Place
from ...link.antennas import dish_gain_dbi, wrapped_deg
from ...numerics import Array
from ...propagation.radio.total_attenuation import TotalAttenuation
from ...propagation.rain.correlation import usual_correlation_km
from ...propagation.rain.path import slant_lengths_km
from ...systems.space.gateway_link import Downlink, GatewayLink, Uplink
from ..tables.polarisation import tilt_deg
from ..tables.site import Site
from ..tables.weather.rain import Rain
from .scenario import ELEVATION_LIMITS_DEG, GatewayScenario


def _elevations_deg(scenario: GatewayScenario, places: tuple[Place, ...]) -> tuple[float, ...]:
    link = scenario.link
    given = link.elevation_deg, *(row.elevation_deg or link.elevation_deg for row in scenario.gateways)
    return tuple(
        own or _seen_deg(place, link.satellite_longitude_deg) for place, own in zip(places, given, strict=True)
    )


def _seen_deg(place: Place, satellite_longitude_deg: float) -> float:
    elevation = float(GeostationaryView(place, satellite_longitude_deg).elevation_deg)
    lowest = ELEVATION_LIMITS_DEG[0]
    if elevation >= lowest:
        return elevation
    arc = visible_arc_deg(place, lowest)
    west, east = wrapped_deg(np.array([np.ceil(place.longitude_deg - arc), np.floor(place.longitude_deg + arc)])) + 0
    cure = f"Use a longitude from {west:g}° eastwards to {east:g}°" if arc >= 1 else "Move the gateway from the pole"
    seen = "below the horizon" if elevation < 0 else f"only {np.floor(10 * elevation) / 10:g}° above the horizon"
    raise InputError(
        f"At {place.name} the satellite (link.satellite_longitude_deg) is {seen}, and the models need {lowest:g}°. "
        f"{cure}, or give the elevation yourself."
    )


def candidates(scenario: GatewayScenario, lowest_deg: float = ELEVATION_LIMITS_DEG[0]) -> list[Place]:
    """The bundled cities that have no gateway yet, and see the satellite at least this high."""
    link, taken = scenario.link, {place.position for place in scenario.places}
    towns = (Place(city.latitude_deg, city.longitude_deg, city.altitude_m, name) for name, city in cities().items())
    return [
        town
        for town in towns
        if town.position not in taken
        and (link.elevation_deg or GeostationaryView(town, link.satellite_longitude_deg).elevation_deg >= lowest_deg)
    ]


def gateway_link(scenario: GatewayScenario, places: tuple[Place, ...]) -> GatewayLink:
    link, antenna, satellite = scenario.link, scenario.antenna, scenario.satellite
    elevations, efficiency = _elevations_deg(scenario, places), antenna.efficiency_pct / 100
    attenuation = _attenuation(
        places, scenario.rain.rate_001_mm_h, scenario.rain.height_km, link.frequency_ghz, elevations,
        tilt_deg(link), antenna.dish_m, efficiency, scenario.cloud.water_scale,
    )  # fmt: skip
    uplink = Uplink(scenario.transmitter.power_dbm, link.power_control_db, satellite.g_over_t_db_k)
    return GatewayLink(
        attenuation,
        uplink if scenario.uplink else Downlink(satellite.eirp_dbw, scenario.receiver.own_noise_k),
        link.frequency_ghz,
        range_at_elevation_km(np.array(elevations)),
        float(dish_gain_dbi(antenna.dish_m, link.frequency_ghz, efficiency)),
        link.loss_db,
        1e6 * link.bandwidth_mhz / (1 + link.roll_off),
        link.cir_db,
    )


def dynamics_per_s(scenario: GatewayScenario, places: tuple[Place, ...], link: GatewayLink) -> Array:
    """β at each gateway. To derive it from a point's, the rain rate law is that of the maps."""
    if scenario.rain.dynamic_from == "path":
        return np.full(len(places), scenario.rain.dynamic_per_s)
    paths, found = link.attenuation.rain, []
    ground_km = slant_lengths_km(paths.rain_depth_km, paths.elevation_deg)[1]
    for place, alpha, km in zip(places, paths.alpha, ground_km, strict=True):
        mapped = Rain(source="site", correlation_km=usual_correlation_km(place.latitude_deg))
        climate = mapped.climate(Site(latitude_deg=place.latitude_deg, longitude_deg=place.longitude_deg))
        found.append(scenario.rain.dynamic_on(climate, alpha, km))
    return np.array(found)


@lru_cache(maxsize=16)
def _attenuation(
    places: tuple[Place, ...], rate_001_mm_h: float | None, height_km: float | None, frequency_ghz: float,
    elevations: tuple[float, ...], tilt: float, dish_m: float, efficiency: float, water_scale: float | None,
) -> TotalAttenuation:  # fmt: skip
    """Remembered, since most sliders and most advice leave the sky as it is."""
    sky = Sky.over(places)
    if rate_001_mm_h is not None:
        sky = replace(sky, rate_001_mm_h=np.append(rate_001_mm_h, sky.rate_001_mm_h[1:]))
    if height_km is not None:
        sky = replace(sky, rain_height_km=np.append(height_km, sky.rain_height_km[1:]))
    return sky.attenuation(frequency_ghz, np.array(elevations), tilt, dish_m, efficiency, water_scale)
