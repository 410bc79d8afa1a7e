"""The link budget along one pass of a satellite."""

from dataclasses import dataclass

import numpy as np

from ...numerics import Array, lazy
from ...optical.passes import SEARCH_DAYS, CircularOrbit, NoPass, Orbit, Pass, Station, find_passes
from ...optical.space_link import SpaceLink, data_rate_gbps
from .scenario import Receiver, UplinkScenario

NEVER_PASSES = "A satellite this high hangs in the sky and makes no pass. Lower its orbit, or give two-line elements."


@dataclass(frozen=True)
class Flight:
    passes: tuple[Pass, ...]
    chosen: Pass
    link: SpaceLink
    receiver: Receiver

    @lazy
    def links(self) -> list[SpaceLink]:
        track = self.chosen.track
        return [
            self.link.but(
                elevation_deg=float(track.elevation_deg[instant]),
                given_range_km=float(track.range_km[instant]),
                satellite_km=float(track.altitude_km[instant]),
                point_ahead_urad=float(track.point_ahead_urad[instant]),
                slew_mrad_s=float(track.slew_mrad_s[instant]),
            )
            for instant in range(len(track.time_s))
        ]

    @lazy
    def margin_db(self) -> Array:
        return np.array([link.threshold_power_dbm for link in self.links]) - self.receiver.sensitivity_dbm

    @lazy
    def data_rate_gbps(self) -> Array:
        photons = self.receiver.photons_per_bit
        return np.array([data_rate_gbps(link.threshold_power_dbm, link.wavelength_nm, photons) for link in self.links])

    @property
    def data_tb(self) -> float:
        return float(np.trapezoid(self.data_rate_gbps, self.chosen.track.time_s) / 8000)

    @property
    def closed_s(self) -> float:
        time_s = np.linspace(0, self.chosen.duration_s, 2000)
        return float((np.interp(time_s, self.chosen.track.time_s, self.margin_db) >= 0).mean() * time_s[-1])


def flight_of(scenario: UplinkScenario, link: SpaceLink) -> Flight | str:
    """The flight, or the reason why there is none."""
    if not scenario.has_passes:
        return NEVER_PASSES
    satellite, search, elements = scenario.satellite, scenario.passes, scenario.satellite.elements
    orbit: Orbit = elements.lines if elements else CircularOrbit(satellite.altitude_km, satellite.inclination_deg)
    try:
        passes = find_passes(orbit, Station(**scenario.site.values()), search.mask_deg, search.start_time)
    except NoPass as reason:
        return str(reason)
    if search.number and search.number > len(passes):
        return (
            f"There is no pass {search.number}: the {SEARCH_DAYS} days searched have {len(passes)}. "
            "Lower the pass number (passes.number), or clear it."
        )
    chosen = passes[search.number - 1] if search.number else max(passes, key=lambda one: one.peak_elevation_deg)
    return Flight(passes, chosen, link, scenario.receiver)
