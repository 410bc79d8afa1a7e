"""Which tower serves each customer, at what rate, or why none can. Each candidate is a path of the path study."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from ...geo.geodesy import destination_deg, geodesic
from ...geo.terrain.bulge import bulge_m
from ...geo.terrain.track import LENGTH_LIMITS_KM, Track
from ...link.antennas import wrapped_deg
from ...link.radio import free_space_loss_db
from ...numerics import Array, Values, lazy
from ...systems.path.hop import NEVER_UP, Outage
from ...systems.path.masts import Masts
from ...systems.path.sightline import Sightline
from ...systems.path.terminals import Radios
from ...wording import bit_rate
from ..path.result import PathResult, needed_m
from ..path.scenario import End, FarEnd, PathScenario
from ..tables.modes import radio_modes
from ..tables.planning.network import CustomerRow, ProfileRow, RadioRow, SiteRow
from .hops import BARE_PATH, Ground, end_values
from .scenario import NetworkScenario

MOST_TRIED = 6
"""Towers for one customer, the strongest in free space first."""
_PRUNING_DB = 1.0
"""A tower that is so much weaker than a clear one with the same radio is also further off, and cannot be better."""
_SCREENING_POINTS, _SCREENING_ERROR_M = 24, 5.0
_BATCH = 500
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
    def radios(self) -> Radios:
        """For its clearance rules."""
        return self.radio.terminals(radio_modes(self.radio.rate_gbps, self.radio.modes), 0)

    @lazy
    def _allowed_db(self) -> float:
        radio = self.radio
        return radio.power_dbm + sum(radio.gains_dbi) - radio.system_loss_db - radio.sensitivity_dbm

    def best_margin_db(self, range_km: Values, azimuth_deg: Values) -> Array:
        """In free space, which no path betters; minus infinity outside the sector."""
        off_deg = np.abs(wrapped_deg(azimuth_deg - self.site.azimuth_deg))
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
def _service_cache(*key: Any) -> dict[CustomerRow, Service]:
    return {}


class Survey:
    """What it finds is kept for as long as the towers, the ground and the weather stay the same."""

    def __init__(self, scenario: NetworkScenario, ground: Ground) -> None:
        self.towers, self._ground = towers_of(scenario), ground
        self._weather = {name: getattr(scenario, name) for name in ("rain", "multipath")}
        self._found = _service_cache(self.towers, *self._weather.values(), *ground.identity)
        if len(self._found) > _MOST_KEPT:
            self._found.clear()

    def services(self, customers: Sequence[CustomerRow]) -> list[Service]:
        if len(customers) > _BATCH:
            return [
                one
                for start in range(0, len(customers), _BATCH)
                for one in self.services(customers[start : start + _BATCH])
            ]
        found = {customer: self._found.get(customer) for customer in customers}
        if (new := [customer for customer, service in found.items() if service is None]) and self.towers:
            at, towers = np.array([c.position for c in new]), np.array([t.site.position for t in self.towers])
            ranges_km, outward, back = geodesic(*towers.T[:, :, None], *at.T)
            margins_db = np.array([t.best_margin_db(ranges_km[i], outward[i]) for i, t in enumerate(self.towers)])
            order = np.argsort(-margins_db, axis=0, kind="stable")[:MOST_TRIED]
            columns = [np.take_along_axis(values, order, 0) for values in (margins_db, ranges_km, outward, back)]
            options = np.stack([order, self._lowest_heights_m(order, columns[1], columns[2], at), *columns]).T.tolist()
            for customer, own in zip(new, options, strict=True):
                found[customer] = self._found[customer] = self._best(customer, own)
        return [found[customer] or Service(why="No site has an access radio.") for customer in customers]

    def path(self, customer: CustomerRow, tower: Tower, profile: ProfileRow | None) -> PathScenario:
        """Where no terrain is known, the customer stands as high as the tower's foot."""
        far = {key: getattr(customer, key) for key in ("name", "latitude_deg", "longitude_deg", "height_m")}
        end_b = FarEnd(**far, altitude_m=None if profile else tower.site.altitude_m)
        tables = {**tower.tables, **self._weather, "end_b": end_b, "terrain": self._ground.terrain(profile)}
        return BARE_PATH.model_copy(update=tables)

    def _lowest_heights_m(self, towers: Array, ranges_km: Array, azimuths_deg: Array, customers: Array) -> Array:
        """Below which a customer surely does not see a tower, judged from a few points. It spares most profiles."""
        if not (mosaic := self._ground.mosaic):
            return np.zeros(towers.shape)
        sites, share = [tower.site for tower in self.towers], np.linspace(0, 1, _SCREENING_POINTS + 2)[1:-1]
        at, water_m = np.array([site.position for site in sites]), self._ground.bare.water_altitude_m or 0
        surveyed_m = np.array([site.altitude_m for site in sites], float)
        feet_m = np.where(np.isnan(surveyed_m), np.maximum(mosaic.height_m(*at.T), water_m), surveyed_m)
        tops_m, length_km = (feet_m + [site.height_m for site in sites])[towers, None], ranges_km[..., None]
        along = destination_deg(at[towers, :1], at[towers, 1:], azimuths_deg[..., None], share * length_km)
        ground_m = mosaic.height_m(*along) + bulge_m(share * length_km, length_km, self._ground.bare.k_factor)
        sight_m = np.fmax.reduce((ground_m - _SCREENING_ERROR_M - (1 - share) * tops_m) / share, axis=-1)
        return np.asarray(np.nan_to_num(sight_m - np.maximum(mosaic.height_m(*customers.T), water_m)))

    def _best(self, customer: CustomerRow, options: list[list[float]]) -> Service:
        """Each option is a tower's number, the lowest height, the best margin, the range and the two azimuths."""
        tried: list[Service] = []
        floors_db, least_m = dict[str, float](), np.inf
        for number, lowest_m, margin_db, *bearing in sorted(options, key=lambda row: max(row[1], customer.height_m)):
            tower = self.towers[int(number)]
            if margin_db <= floors_db.get(tower.radio.name, 0) or lowest_m > max(least_m, customer.height_m):
                continue
            tried.append(service := self._service(customer, tower, Track(tower.site.place, customer.place, *bearing)))
            least_m = least_m if service.least_height_m is None else min(least_m, service.least_height_m)
            if not service.problem and (service.in_sight or not self._ground.known) and service.margin_db:
                floors_db.setdefault(tower.radio.name, max(service.margin_db - _PRUNING_DB, 0))
        checked = [service for service in tried if service.in_sight is not None]
        return max(checked or tried, key=lambda service: service.merit, default=Service())

    def _line(self, customer: CustomerRow, tower: Tower, track: Track, profile: ProfileRow | None) -> Sightline | None:
        ground = self._ground.terrain(profile).ground(track)
        return ground and Sightline.over(ground[0], tower.site.height_m, customer.height_m, tower.site.altitude_m)

    def _service(self, customer: CustomerRow, tower: Tower, track: Track) -> Service:
        service = Service("", "", tower.site.name, track.length_km, track.azimuth_b_deg)
        if track.length_km < LENGTH_LIMITS_KM[0]:  # Under the mast, and so on a cable.
            return replace(service, in_sight=True, least_height_m=0.0, outage=Outage())
        profile = self._ground.brief_profile(track)
        if line := self._line(customer, tower, track, profile):
            k_factor = self._ground.bare.k_factor
            least_m = float(
                Masts.needed(line, tower.radios.rules(track.length_km, k_factor)).least_b_m(line.height_a_m)
            )
            service = replace(
                service, in_sight=line.in_sight(k_factor), least_height_m=needed_m(least_m), profile=profile
            )
            if least_m > customer.height_m or not service.in_sight:
                what = "The Fresnel zone is obstructed" if service.in_sight else "The terrain blocks it"
                cure = (
                    f"an antenna at {needed_m(least_m):g} m would clear it"
                    if least_m <= 500
                    else "no antenna clears it"
                )
                return replace(service, problem=BLOCKED, why=f"{what}: {cure}.")
        result = PathResult(self.path(customer, tower, profile))
        vars(result.scenario)["track"] = track  # Known already, as is the line.
        vars(result).update({"line": line} if line else {})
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
