"""The inputs of an optical downlink from one low satellite to a network of stations."""

import math
from collections.abc import Collection
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any

import numpy as np

from ...errors import InputError, quoted
from ...geo.orbits import Orbit, sun_synchronous_inclination_deg
from ...geo.place import Place
from ...schema import Scenario, optional, rows, table
from ...schema.carry import Carried, left_behind
from ..ground_network.result import GroundNetworkResult
from ..ground_network.scenario import GroundNetworkScenario
from ..tables.ground.sites import Candidate, CloudCover
from ..uplink.scenario import Receiver, Transmitter, Turbulence, UplinkScenario
from .tables import MOST_STATIONS, Atmosphere, Cloud, Data, Link, Passes, Satellite, Selection, Simulation, Target

DEFAULT_START = datetime(2026, 1, 1, tzinfo=UTC)
DEFAULT_STATION = Candidate(name="Oberpfaffenhofen", latitude_deg=48.08, longitude_deg=11.28, altitude_m=593.0)
_BEYOND_SINGLE_CLOUDS_KM = 700
"""Stations so far apart have a short-range correlation below 1e-6, anywhere on its slider."""
TERMINAL_TABLES = ("transmitter", "receiver", "atmosphere", "turbulence")


@lru_cache(maxsize=8)
def _ground(sites: tuple[Candidate, ...], record: CloudCover | None, cloud: Cloud) -> GroundNetworkResult:
    return GroundNetworkResult(GroundNetworkScenario.build({"sites": sites, "record": record, "cloud": cloud}))


class MissionScenario(Scenario):
    study = "mission"

    satellite: Satellite = table(Satellite, "Orbit")
    passes: Passes = table(Passes, "Passes")
    link: Link = table(Link, "Link")
    data: Data = table(Data, "Data")
    sites: tuple[Candidate, ...] = rows(Candidate, "Stations", most=MOST_STATIONS, help="Each needs a position.")
    record: CloudCover | None = optional(CloudCover, "Cloud record", help="Its sites take the place of all others.")
    cloud: Cloud = table(Cloud, "Cloud")
    selection: Selection = table(Selection, "Selection")
    series: Simulation = table(Simulation, "Simulation")
    target: Target = table(Target, "Target")
    transmitter: Transmitter = table(Transmitter, "Transmitter", power_dbm=30, aperture_m=0.015, jitter_urad=15)
    receiver: Receiver = table(Receiver, "Receiver", aperture_m=0.4, sensitivity_dbm=-37, photons_per_bit=1000)
    atmosphere: Atmosphere = table(Atmosphere, "Atmosphere")
    turbulence: Turbulence = table(Turbulence, "Turbulence")

    @property
    def ground(self) -> GroundNetworkResult:
        """The stations as a ground network, which names and places them, and knows their cloud."""
        return _ground(self.sites or (() if self.record else (DEFAULT_STATION,)), self.record, self.cloud)

    @property
    def stations(self) -> tuple[Place, ...]:
        return tuple(place for site in self.ground.candidates.sites if (place := site.place))

    @property
    def size(self) -> int:
        """How many stations are built."""
        candidates = len(self.ground.candidates)
        return candidates if self.selection.method == "all" else min(self.selection.count, candidates)

    @property
    def goal(self) -> str:
        return self.selection.goal if self.selection.method != "all" else "capacity"

    @property
    def start(self) -> datetime:
        return self.passes.start_time or (self.satellite.elements.epoch if self.satellite.elements else DEFAULT_START)

    @property
    def duration_s(self) -> float:
        return self.passes.duration_days * 86400

    @property
    def orbit(self) -> Orbit:
        given = self.satellite
        if given.elements:
            return Orbit.from_lines(given.elements.lines).maintained()
        synchronous_deg = sun_synchronous_inclination_deg(given.altitude_km)
        inclination_deg = synchronous_deg if given.sun_synchronous else given.inclination_deg
        return Orbit.circular(given.altitude_km, inclination_deg, given.node_time_h, self.start)

    @property
    def downlink(self) -> UplinkScenario:
        """The terminals, the air and the orbit's altitude, for the uplink study's budget."""
        tables = {name: getattr(self, name).values() for name in TERMINAL_TABLES} | {
            "link": {"direction": "down", "wavelength_nm": self.link.wavelength_nm},
            "satellite": {"altitude_km": max(round(self.orbit.altitude_km, 3), 200)},
            "target": {"outage_probability": self.target.outage_probability},
        }
        return UplinkScenario.build(tables)

    def as_uplink(self) -> Carried:
        station, elements = self.stations[0], self.satellite.elements
        changes: dict[str, Any] = {"link.elevation_deg": self.passes.mask_deg, "passes.mask_deg": self.passes.mask_deg}
        changes["link.modem_gbps"] = self.link.rate_gbps
        changes["site"] = {key: getattr(station, key) for key in ("latitude_deg", "longitude_deg", "altitude_m")}
        if elements:
            changes |= {"satellite.tle": self.satellite.tle, "passes.start": self.passes.start}
        else:
            changes["satellite.inclination_deg"] = round(math.degrees(self.orbit.inclination), 2)
        arrived = self.downlink.with_changes(changes)
        note = f"This is the downlink to {station.name}, with the satellite at the elevation mask."
        return Carried(
            arrived, (note, *left_behind(self, arrived, ("sites", "satellite", "link.rate_gbps", "link.rate_from")))
        )

    def as_ground_network(self) -> Carried:
        cloud = {key: getattr(self.cloud, key) for key in GroundNetworkScenario.sections()["cloud"].table.inputs()}
        sites = self.ground.scenario.sites
        selection = {
            "method": self.selection.method,
            "count": self.selection.count if self.applies("selection.count") else None,
        }
        arrived = GroundNetworkScenario.build(
            {"sites": sites, "record": self.record, "cloud": cloud, "selection": selection}
        )
        note = "Here every station sees the satellite all the time, as with a geostationary one."
        return Carried(arrived, (note, *left_behind(self, arrived)))

    def check(self) -> None:
        unplaced = [] if self.record else [s.name or f"Site {n}" for n, s in enumerate(self.sites, 1) if not s.place]
        if unplaced := unplaced or self.ground.candidates.unplaced:
            where = " in a row of the stations (sites) with the same name" * bool(self.record)
            raise InputError(
                f"The station {quoted(unplaced[0])} has no position, so its passes are unknown. "
                f"Give its latitude and longitude{where}."
            )
        if (count := len(self.ground.candidates)) > MOST_STATIONS:
            raise InputError(f"The record has {count} sites. Keep at most {MOST_STATIONS} of them in its file.")

    def unused(self) -> Collection[str]:
        of_cloud = ("sites.clear", "sites.monthly", "record.", "cloud.")
        unused = {key for key in self.ground.scenario.unused() if key.startswith(of_cloud)}
        unused |= {"transmitter.beams", "turbulence.outer_scale_m"}
        unused |= {"turbulence.fried_parameter_m", "turbulence.ground_wind_m_s"}
        if self.link.rate_from == "fixed":
            unused |= {*TERMINAL_TABLES, "target.outage_probability"}
        if self.cloud.model != "series":
            unused.add("cloud.step_min")
        else:
            unused |= {"cloud.fast_weight", "cloud.fast_h", "cloud.slow_h"}
            unused.add("series.runs" if self.ground.candidates.fractional else "series")
        if self.cloud.model == "independent" or len(self.ground.candidates) == 1:
            unused |= {"record.fit_law", "cloud.law", "cloud.short_weight", "cloud.short_km", "cloud.long_km"}
        elif (apart_km := self.ground.candidates.distance_km) is not None:
            nearest_km = np.partition(apart_km, 1)[:, 1].min()
            if nearest_km > max(_BEYOND_SINGLE_CLOUDS_KM, 14 * self.cloud.short_km):
                unused.add("cloud.short_km")
        return unused
