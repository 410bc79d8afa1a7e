"""Each candidate's own link to the satellite: its elevation, and its outages to cloud, turbulence and rain."""

from functools import lru_cache

import numpy as np

from ...climate.sky import Sky
from ...geo.place import Place
from ...numerics import Array, lazy
from ...propagation.cloud.mix import IceCloud
from ...propagation.radio.total_attenuation import TotalAttenuation, tabulated_exceedance
from ...propagation.rain.specific import TILT_DEG
from ...systems.networks.feeder_links import FeederLinks
from ...systems.space.space_link import SpaceLink
from ..uplink.result import UplinkResult
from ..uplink.scenario import UplinkScenario
from .scenario import GroundNetworkScenario

_DISH_EFFICIENCY = 0.6


class Feeder:
    """Its arrays and lists follow the candidates."""

    def __init__(self, scenario: GroundNetworkScenario) -> None:
        self.scenario, self.candidates = scenario, scenario.candidates
        self.places = tuple(site.place for site in self.candidates.sites if site.place)

    @lazy
    def lasers(self) -> list[SpaceLink]:
        return [_laser(self.scenario.uplink_at(place)) for place in self.places]

    @lazy
    def elevation_deg(self) -> Array:
        return np.array([laser.elevation_deg for laser in self.lasers])

    @lazy
    def turbulence_outage(self) -> Array:
        """Of the cloud-free time, with the cloud margin taken as spent."""
        return np.array([laser.outage_probability for laser in self.lasers])

    @lazy
    def optical(self) -> FeederLinks:
        cloud, airmass = self.scenario.cloud, np.array([laser.path.airmass for laser in self.lasers])
        ice = IceCloud(cloud.ice_pct / 100, cloud.ice_loss_db)
        return FeederLinks.of(
            ice.blocked_share(self.scenario.atmosphere.cloud_margin_db, airmass), self.turbulence_outage
        )

    @lazy
    def has_radio(self) -> Array:
        backup = self.scenario.backup
        named = {name.casefold() for name in backup.sites} if backup else set()
        return np.array([bool(backup) and (not named or name.casefold() in named) for name in self.candidates.names])

    @lazy
    def radio_outage(self) -> Array:
        """Of the year; 1 for a site with no radio."""
        if not (backup := self.scenario.backup):
            return np.ones(len(self.places))
        sky = _radio_sky(self.places, tuple(self.elevation_deg.tolist()), backup.frequency_ghz, backup.dish_m)
        outage = tabulated_exceedance(sky.table.total_db, sky.clear_sky.gas_db + backup.margin_db)
        return np.where(self.has_radio, outage, 1.0)

    @lazy
    def links(self) -> FeederLinks:
        """With the back-up, if there is one."""
        return (
            self.optical.backed_up(self.candidates.cloudy, self.radio_outage) if self.scenario.backup else self.optical
        )


@lru_cache(maxsize=256)
def _laser(scenario: UplinkScenario) -> SpaceLink:
    return UplinkResult(scenario).link


@lru_cache(maxsize=8)
def _radio_sky(
    places: tuple[Place, ...], elevations_deg: tuple[float, ...], frequency_ghz: float, dish_m: float
) -> TotalAttenuation:
    sky = Sky.over(places)
    return sky.attenuation(frequency_ghz, np.array(elevations_deg), TILT_DEG["circular"], dish_m, _DISH_EFFICIENCY)
