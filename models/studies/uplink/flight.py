"""The link budget along one pass of a satellite."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np

from ...geo.orbits import Orbit
from ...geo.tracking import SEARCH_DAYS, NoPass, Pass, next_passes
from ...numerics import Array, lazy
from ...systems.space.space_link import SpaceLink
from .scenario import UplinkScenario

NEVER_PASSES = (
    "A satellite this high is nearly stationary and makes no pass. Lower its orbit, or give two-line elements."
)
_NOMINAL_EPOCH = datetime(2026, 3, 20, 12, tzinfo=UTC)


@dataclass(frozen=True)
class Flight:
    passes: tuple[Pass, ...]
    chosen: Pass
    link: SpaceLink
    modem_gbps: float | None = None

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
        return np.array([link.budget.margin_db for link in self.links])

    @lazy
    def data_rate_gbps(self) -> Array:
        return np.array([link.data_rate_gbps for link in self.links])

    @lazy
    def carried(self) -> tuple[Array, Array]:
        """Fine steps of time, and the rate at each: no more than the modem's, and none while the link is open."""
        time_s = np.linspace(0, self.chosen.duration_s, 2000)
        margin_db, bound_gbps = (
            np.interp(time_s, self.chosen.track.time_s, values) for values in (self.margin_db, self.data_rate_gbps)
        )
        return time_s, np.where(margin_db >= 0, np.minimum(bound_gbps, self.modem_gbps or np.inf), 0)

    @property
    def data_tb(self) -> float:
        time_s, rate_gbps = self.carried
        return float(np.trapezoid(rate_gbps, time_s) / 8000)

    @property
    def closed_s(self) -> float:
        return float((self.carried[1] > 0).mean() * self.chosen.duration_s)

    @property
    def closes_throughout(self) -> bool:
        """The ends come first, since a link that fails nearly always fails there."""
        return all(link.budget.margin_db >= 0 and not link.beyond_model for link in (self.links[-1], *self.links))

    @property
    def highest(self) -> SpaceLink:
        return max(self.links, key=lambda link: link.elevation_deg)

    @property
    def weakest(self) -> SpaceLink:
        return self.links[int(self.margin_db.argmin())]

    @property
    def caveat(self) -> str:
        if any(link.beyond_model for link in self.links):
            return "For part of the pass the tracked beam breaks up, and the loss there is overstated."
        if any(link.rytov_variance > 1 for link in self.links):
            return "Scintillation is strong in the lowest part of the pass, so the margin there is optimistic."
        return ""

    def geometry_at(self, elevation_deg: float) -> dict[str, float]:
        """The scenario's keys for the instant at which the satellite is nearest to an elevation."""
        link = min(self.links, key=lambda link: abs(link.elevation_deg - elevation_deg))
        angles = {"satellite.point_ahead_urad": link.point_ahead_urad, "satellite.slew_mrad_s": link.slew_mrad_s}
        return {key: round(value, 1) for key, value in angles.items()}

    def as_typed(self) -> dict[str, float | None]:
        """The changes that give the budget the geometry of the pass at its weakest."""
        link = self.weakest
        height = {"link.elevation_deg": round(link.elevation_deg, 1), "satellite.altitude_km": round(link.satellite_km)}
        return {"satellite.longitude_deg": None, **height, **self.geometry_at(link.elevation_deg)}


def to_low_orbit(scenario: UplinkScenario) -> dict[str, float | None]:
    """The changes that move a link to 550 km, where the shorter path saves some 30 dB."""
    power_dbm = round(max(scenario.transmitter.power_dbm - 30, 0), 1)
    return {"satellite.longitude_deg": None, "satellite.altitude_km": 550, "transmitter.power_dbm": power_dbm}


def _orbit_and_start(scenario: UplinkScenario) -> tuple[Orbit, datetime]:
    """A circular orbit is timed to pass overhead a quarter of a turn after the start."""
    satellite = scenario.satellite
    if satellite.elements:
        orbit = Orbit.from_lines(satellite.elements.lines)
        return orbit, scenario.passes.start_time or orbit.epoch
    orbit = Orbit.over(scenario.site.place, satellite.altitude_km, satellite.inclination_deg, _NOMINAL_EPOCH)
    return orbit, _NOMINAL_EPOCH - timedelta(seconds=orbit.period_s / 4)


def flight_of(scenario: UplinkScenario, link: SpaceLink) -> Flight | str:
    """The flight, or the reason why there is none."""
    if not scenario.has_passes:
        return NEVER_PASSES
    search, (orbit, start) = scenario.passes, _orbit_and_start(scenario)
    try:
        passes = next_passes(orbit, scenario.site.place, search.mask_deg, start)
    except NoPass as reason:
        return str(reason)
    if search.number and search.number > len(passes):
        return (
            f"There is no pass {search.number}: the {SEARCH_DAYS} days searched have {len(passes)}. "
            "Lower the pass number (passes.number), or clear it."
        )
    chosen = passes[search.number - 1] if search.number else max(passes, key=lambda one: one.peak_elevation_deg)
    return Flight(passes, chosen, link, scenario.link.modem_gbps)
