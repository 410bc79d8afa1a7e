"""Which tower serves each customer, at what rate, or why none can. Each candidate is a path of the path study."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from ...geo.geodesy import geodesic
from ...geo.terrain.track import LENGTH_LIMITS_KM, Track
from ...link.radio import free_space_loss_db
from ...numerics import Array, Values, lazy
from ...schema import Series
from ...systems.path.hop import NEVER_UP, Outage
from ...wording import bit_rate
from ..path.result import PathResult, needed_m
from ..path.scenario import End, FarEnd, PathScenario
from ..tables.network import CustomerRow, ProfileRow, RadioRow, SiteRow
from .hops import Ground, end_values
from .scenario import NetworkScenario

MOST_TRIED = 6
"""Towers for one customer, the strongest in free space first."""
_BEHIND_DB = 1.0
"""A tower that is so much weaker than a clear one with the same radio is also further off, and cannot be better."""
_MOST_KEPT = 15_000

BLOCKED, WEAK, OUT_OF_REACH, NO_ROUTE = "Terrain in the way", "Signal too weak", "Out of reach", "Tower has no route"


@dataclass(frozen=True)
class Tower:
    """A site with access. Its radio's end A is the sector, and end B a customer's antenna."""

    site: SiteRow
    radio: RadioRow

    @lazy
    def tables(self) -> dict[str, Any]:
        return {"end_a": End(**end_values(self.site)), "radio": self.radio.for_a_path(), "modes": self.radio.modes}

    @lazy
    def _allowed_db(self) -> float:
        radio = self.radio
        return radio.power_dbm + sum(radio.gains_dbi) - radio.system_loss_db - radio.sensitivity_dbm

    def best_margin_db(self, range_km: Values, azimuth_deg: Values) -> Array:
        """In free space, which no path betters; minus infinity outside the sector."""
        off_deg = np.abs((azimuth_deg - self.site.azimuth_deg + 180) % 360 - 180)
        within = (off_deg <= self.site.beamwidth_deg / 2) & (range_km <= LENGTH_LIMITS_KM[1])
        loss_db = free_space_loss_db(self.radio.frequency_ghz, np.maximum(range_km, LENGTH_LIMITS_KM[0]))
        return np.where(within, self._allowed_db - loss_db, -np.inf)


def towers_of(scenario: NetworkScenario) -> tuple[Tower, ...]:
    return tuple(Tower(site, scenario.radio_named[site.access]) for site in scenario.sites if site.access)


@dataclass(frozen=True)
class Service:
    """A customer's path to the best tower, or to the one that comes nearest to serving."""

    problem: str = OUT_OF_REACH
    """Empty if the path works."""
    why: str = "No tower's sector reaches it, even in free space."
    tower: str = ""
    distance_km: float | None = None
    azimuth_deg: float | None = None
    """Where the customer's antenna looks."""
    in_sight: bool | None = None
    """None where no terrain is known."""
    least_height_m: float | None = None
    margin_db: float | None = None
    top_rate_mbps: float | None = None
    outage: Outage = NEVER_UP
    """Of this path alone, at the rate sold."""
    alpha: float = 1.0
    profile: ProfileRow | None = None

    @property
    def merit(self) -> tuple[bool, bool, float, float]:
        by_height = -(self.least_height_m or 0) if self.problem == BLOCKED else self.margin_db or 0
        return not self.problem, self.problem == WEAK, -self.outage.total_pct, by_height


@lru_cache(maxsize=4)
def _found(*everything_else: Any) -> dict[CustomerRow, Service]:
    return {}


class Survey:
    """What it finds is kept for as long as the towers, the ground and the weather stay the same."""

    def __init__(self, scenario: NetworkScenario, ground: Ground) -> None:
        self.towers, self._ground = towers_of(scenario), ground
        self._weather = {name: getattr(scenario, name) for name in ("rain", "multipath")}
        self._found = _found(self.towers, *self._weather.values(), *ground.identity)
        if len(self._found) > _MOST_KEPT:
            self._found.clear()

    def services(self, customers: Sequence[CustomerRow]) -> list[Service]:
        found = {customer: self._found.get(customer) for customer in customers}
        if (new := [customer for customer, service in found.items() if service is None]) and self.towers:
            at, towers = np.array([c.position for c in new]), np.array([t.site.position for t in self.towers])
            ranges_km, outward, back = geodesic(*towers.T[:, :, None], *at.T)
            margins_db = np.array([t.best_margin_db(ranges_km[i], outward[i]) for i, t in enumerate(self.towers)])
            for column, customer in enumerate(new):
                bearings = ranges_km[:, column], outward[:, column], back[:, column]
                found[customer] = self._found[customer] = self._best(customer, margins_db[:, column], *bearings)
        return [found[customer] or Service(why="No site has an access radio.") for customer in customers]

    def path(self, customer: CustomerRow, tower: Tower, profile: ProfileRow | None) -> PathScenario:
        """Where no terrain is known, the customer stands as high as the tower's foot."""
        far = {key: getattr(customer, key) for key in ("name", "latitude_deg", "longitude_deg", "height_m")}
        end_b = FarEnd(**far, altitude_m=None if profile else tower.site.altitude_m)
        tables = {**tower.tables, **self._weather, "end_b": end_b, "terrain": self._ground.terrain(profile)}
        return PathScenario.model_construct(**tables)

    def _best(self, customer: CustomerRow, margins_db: Array, *bearings: Array) -> Service:
        tried: list[Service] = []
        floors_db: dict[str, float] = {}
        for number in np.argsort(-margins_db, kind="stable")[:MOST_TRIED].tolist():
            tower, margin_db = self.towers[number], float(margins_db[number])
            if margin_db <= floors_db.get(tower.radio.name, 0):
                continue
            track = Track(tower.site.place, customer.place, *(float(column[number]) for column in bearings))
            tried.append(service := self._service(customer, tower, track))
            if not service.problem and (service.in_sight or not self._ground.known) and service.margin_db:
                floors_db.setdefault(tower.radio.name, max(service.margin_db - _BEHIND_DB, 0))
        checked = [service for service in tried if service.in_sight is not None]
        return max(checked or tried, key=lambda service: service.merit, default=Service())

    def _service(self, customer: CustomerRow, tower: Tower, track: Track) -> Service:
        service = Service("", "", tower.site.name, track.length_km, track.azimuth_b_deg)
        if track.length_km < LENGTH_LIMITS_KM[0]:  # Under the mast, and so on a cable.
            return replace(service, in_sight=True, least_height_m=0.0, outage=Outage())
        if profile := self._ground.profile(track, keep=False):  # To a decimetre, as it is saved.
            profile = profile.model_copy(update={"altitude_m": Series(profile.altitude_m.values.round(1))})
        scenario = self.path(customer, tower, profile)
        vars(scenario)["track"] = track
        result = PathResult(scenario)
        if profile:
            least_m = needed_m(result.least_height_b_m)
            service = replace(service, in_sight=result.hop.in_sight, least_height_m=least_m, profile=profile)
            if result.least_height_b_m > customer.height_m or not result.hop.in_sight:
                what = "The Fresnel zone is obstructed" if service.in_sight else "The terrain blocks it"
                cure = f"an antenna at {least_m:g} m would clear it" if least_m <= 500 else "no antenna clears it"
                return replace(service, problem=BLOCKED, why=f"{what}: {cure}.")
        radio = result.hop.radio
        assert radio
        top_gbps = float(radio.radios.modes.rate(radio.margin_db - 1e-9))
        service = replace(
            service, margin_db=radio.margin_db, top_rate_mbps=1000 * top_gbps, alpha=radio.rain_law[1],
            outage=result.hop.outage(customer.rate_mbps / 1000),
        )  # fmt: skip
        if service.outage.total_pct < 100:
            return service
        why = f"It gets {bit_rate(top_gbps)} at most." if top_gbps else "The signal is too weak even in clear air."
        return replace(service, problem=WEAK, why=why)
