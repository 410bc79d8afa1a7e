"""The figures of a network."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from ... import wording
from ...errors import InputError
from ...geo.geodesy import centre_of, to_local_km
from ...geo.place import Place
from ...numerics import HOURS_PER_YEAR, MINUTES_PER_YEAR, Array, lazy
from ...schema import Result, figure
from ...systems.networks.mesh.cut_off import CutOff
from ...systems.networks.mesh.graph import Graph, Routes
from ...systems.networks.mesh.sky import Law, Paths, Sky
from ..path.result import availability_text, downtime_text
from ..tables.planning.network import Located, ProfileRow
from ..tables.site import Site
from .customers import NO_ROUTE, Service, Survey
from .hops import Ground, Link
from .scenario import NetworkScenario

SMALL_HOPS = 40
"""A network with no more is solved in about a tenth of a second."""
_CUSTOMERS_A_STEP = 50


def _solved(graph: Graph, hops: tuple[tuple[Any, ...], ...], sky: Sky, seed: int) -> CutOff:
    """Each hop is its three shares, its two ends and its α."""
    columns = np.array(hops, complex).reshape(-1, 6)
    return CutOff(graph, columns[:, :3].real, Paths(columns[:, 3], columns[:, 4], columns[:, 5].real), sky, seed)


_solved_small = lru_cache(maxsize=32)(_solved)


def outage_text(percent: float) -> str:
    return "under 10⁻¹² %" if 0 < percent < 1e-12 else wording.with_unit(percent, "%")


class NetworkResult(Result[NetworkScenario]):
    @lazy
    def ground(self) -> Ground:
        if faults := list(self.scenario.loose_ends()):
            raise InputError("\n".join(faults[:5]) + f"\nAnd {len(faults) - 5} more." * (len(faults) > 5))
        return Ground(self.scenario)

    @lazy
    def links(self) -> list[Link]:
        ground = self.ground
        return [Link.of(self.scenario, ground, hop) for hop in self.scenario.hops]

    @lazy
    def centre(self) -> Place:
        """Of the sites."""
        if not (sites := self.scenario.sites):
            return Place(0, 0)
        centre = centre_of([site.place for site in sites])
        return Place(round(centre.latitude_deg, 4), round(centre.longitude_deg, 4))

    def on_plan(self, rows: Sequence[Located]) -> Array:
        """East + j·north of the centre, in km."""
        at = np.array([row.position for row in rows]).reshape(-1, 2)
        east, north = to_local_km(at[:, 0], at[:, 1], *self.centre.position)
        return np.asarray(east + 1j * north)

    @lazy
    def site_places(self) -> Array:
        return self.on_plan(self.scenario.sites)

    @lazy
    def customer_places(self) -> Array:
        return self.on_plan(self.scenario.customers)

    @lazy
    def graph(self) -> Graph:
        numbers = self.scenario.site_numbers
        hops = tuple((numbers[link.row.a], numbers[link.row.b]) for link in self.links)
        return Graph(tuple(site.uplink for site in self.scenario.sites), hops)

    @property
    def centre_site(self) -> Site:
        return Site(latitude_deg=self.centre.latitude_deg, longitude_deg=self.centre.longitude_deg)

    @property
    def laws(self) -> tuple[Law, ...]:
        law: Any = self.scenario.weather.correlation
        return ("itu", "cell") if law == "cautious" else (law,)

    @lazy
    def _by_law(self) -> dict[Law, CutOff]:
        return {}

    def under(self, law: Law) -> CutOff:
        if law not in self._by_law:
            s, ends = self.scenario, self.site_places[self.graph.ends].tolist()
            rain = s.rain.climate(self.centre_site) if law == "cell" and s.hops else None
            sky = Sky(law, s.weather.fog_correlation_km, (rain.distribution, rain.correlation) if rain else None)
            hops = tuple((*link.outage.shares, *at, link.alpha) for link, at in zip(self.links, ends, strict=True))
            solve = _solved_small if len(hops) <= SMALL_HOPS else _solved
            self._by_law[law] = solve(self.graph, hops, sky, s.weather.seed)
        return self._by_law[law]

    @lazy
    def worst_law(self) -> Array:
        """For each site, the number of the one of `laws` that counts."""
        return np.asarray(np.argmax([self.under(law).outages for law in self.laws], axis=0))

    def worths(self, weights: Array) -> Array:
        """For every two sites, the fall in the weighted outage (%) if a hop between them were never down."""
        by_law = (self.under(law).worths(weights * (self.worst_law == i)) for i, law in enumerate(self.laws))
        return np.asarray(100 * sum(by_law))

    @lazy
    def routes(self) -> Routes:
        """In clear air."""
        return self.graph.routes(self.route_costs(self.top_rates_gbps * (self.hop_availability_pct > 0)))

    @lazy
    def top_rates_gbps(self) -> Array:
        return np.array([link.top_rate_gbps for link in self.links], float)

    def route_costs(self, rates_gbps: Array) -> Array:
        """A hop costs the inverse of its rate, as in OSPF, and the more available one wins a tie."""
        ties = 1 + (100 - self.hop_availability_pct) / 1e4
        return np.where(rates_gbps > 0, ties / np.clip(rates_gbps, 1e-9, 1e3), np.inf)

    @lazy
    def stranded(self) -> list[str]:
        """The sites that no working hops join to an uplink."""
        return [site.name for site, cost in zip(self.scenario.sites, self.routes.cost, strict=True) if np.isinf(cost)]

    @lazy
    def survey(self) -> Survey:
        return Survey(self.scenario, self.ground)

    @lazy
    def services(self) -> list[Service]:
        stranded = set(self.stranded)
        return [
            replace(service, problem=NO_ROUTE, why=f"{service.tower} reaches it, but has no route to an uplink.")
            if service.tower in stranded and not service.problem
            else service
            for service in self.survey.services(self.scenario.customers)
        ]

    @lazy
    def servers(self) -> Array:
        """The number of each customer's site; −1 if not served."""
        numbers = self.scenario.site_numbers
        return np.array([-1 if service.problem else numbers[service.tower] for service in self.services], np.intp)

    @lazy
    def customers_at(self) -> Array:
        return np.bincount(self.servers[self.servers >= 0], minlength=len(self.scenario.sites))

    @lazy
    def weights(self) -> Array:
        """Of each site in the mean outage: by its customers, or alike for all but the uplinks if none is served."""
        counts = self.customers_at if self.customers_at.any() else ~np.array(self.graph.uplinks, bool)
        return np.asarray(counts / max(counts.sum(), 1))

    @lazy
    def demands_gbps(self) -> Array:
        s, served = self.scenario, self.servers >= 0
        sold = np.bincount(self.servers[served], np.array([c.rate_mbps for c in s.customers])[served], len(s.sites))
        return np.asarray((np.array([site.demand_mbps for site in s.sites]) + sold / s.target.contention) / 1000)

    @property
    def allowed_pct(self) -> float:
        return 100 - self.scenario.target.availability_pct

    @property
    def customers_allowed_pct(self) -> float:
        target = self.scenario.target
        return 100 - (target.customer_availability_pct or target.availability_pct)

    @lazy
    def missing(self) -> Array:
        """Whether each site misses the target."""
        return np.asarray(self.site_outage_pct > self.allowed_pct + 1e-11)

    @property
    def meets_target(self) -> bool:
        return bool(self.scenario.sites) and not self.missing.any()

    @property
    def step_count(self) -> int:
        return len(self.scenario.hops) // 5 + len(self.scenario.customers) // _CUSTOMERS_A_STEP + len(self.laws) + 3

    def steps(self) -> Iterator[None]:
        """All the slow work, a little at a time, for a progress bar."""
        s = self.scenario
        for number, hop in enumerate(s.hops, start=1):
            Link.of(s, self.ground, hop)
            yield from [None] * (number % 5 == 0)
        for start in range(0, len(s.customers), _CUSTOMERS_A_STEP):
            self.survey.services(s.customers[start : start + _CUSTOMERS_A_STEP])
            yield
        for law in (*self.laws, "independent"):
            self.under(law).outages  # noqa: B018
            yield
        self.to_dict(["customers_meeting_target", "hop_worth_min"])
        yield

    def with_profiles(self) -> NetworkScenario:
        """The scenario with the profile of every hop, and of the path that decides each customer."""
        with suppress(InputError):  # A project is saved even while it cannot be run.
            terrains = (link.path.scenario.terrain for link in self.links if link.path and link.path.ground)
            rows = [*map(ProfileRow.of, terrains), *(service.profile for service in self.services if service.profile)]
            return self.scenario.with_changes({"profiles": tuple(dict.fromkeys(rows))})
        return self.scenario

    @figure("Hops' availability", show=availability_text)
    def hop_availability_pct(self) -> Array:
        """In the hops' order, at the committed rate if there is one. Each is the path study's."""
        return np.array([link.outage.availability_pct for link in self.links])

    @figure("Weakest hop")
    def weakest_hop(self) -> str | None:
        """The one that is down the longest."""
        return self.scenario.hops[self.hop_availability_pct.argmin()].title if self.links else None

    @figure("Hops' worth", slow=True)
    def hop_worth_min(self) -> Array:
        """The minutes a year by which the mean outage would fall, were each hop never down."""
        return np.asarray(self.worths(self.weights)[tuple(self.graph.ends.T)] / 100 * MINUTES_PER_YEAR)

    @figure("Hops' load")
    def hop_load_gbps(self) -> Array:
        """With each site's demand on its best route in clear air."""
        return self.routes.loads(self.demands_gbps, len(self.links))

    @figure("Overloaded hops")
    def overloaded_hops(self) -> list[str]:
        """Those whose top rate is below their load."""
        loads = zip(self.links, self.hop_load_gbps, strict=True)
        return [link.row.title for link, load in loads if load and link.top_rate_gbps < load * (1 - 1e-9)]

    @figure("Hops short of their load in fades")
    def congested_hops(self) -> list[str]:
        """The others whose rate at the target availability is below their load."""
        loads = zip(self.links, self.hop_load_gbps * (1 - 1e-9), strict=True)
        return [
            link.row.title
            for link, load in loads
            if load and link.rate_gbps(self.allowed_pct) < load <= link.top_rate_gbps
        ]

    @figure("Sites' outage", log=True, show=outage_text)
    def site_outage_pct(self) -> Array:
        """In the sites' order: the share of the year in which no hops that are up join each to an uplink."""
        return np.asarray(100 * np.max([self.under(law).outages for law in self.laws], axis=0))

    @figure("Sites' outage if hops were independent", log=True, show=outage_text, slow=True)
    def independent_site_outage_pct(self) -> Array:
        """What multiplying availabilities gives. It flatters a ring."""
        return 100 * self.under("independent").outages

    @figure("Worst site")
    def worst_site(self) -> str | None:
        """The one that is cut off the longest."""
        return self.scenario.sites[self.site_outage_pct.argmax()].name if self.scenario.sites else None

    @figure("Worst site's availability", show=availability_text)
    def worst_site_availability_pct(self) -> float | None:
        """With rain and fog shared between the hops."""
        return 100 - float(self.site_outage_pct.max()) if self.scenario.sites else None

    @figure("Mean time cut off", log=True, show=downtime_text)
    def mean_downtime_h(self) -> float | None:
        """In a year: the mean over the served customers' sites, or over the sites if no customer is served."""
        return float(self.weights @ self.site_outage_pct) / 100 * HOURS_PER_YEAR if self.weights.any() else None

    @figure("Sites on target")
    def sites_meeting_target(self) -> int:
        """Uplinks count too."""
        return int((~self.missing).sum())

    @figure("Customers served")
    def customers_served(self) -> int:
        """With a clear path that carries their rate, to a tower that has a route."""
        return int((self.servers >= 0).sum())

    @figure("Customers on target")
    def customers_meeting_target(self) -> int:
        """End to end: the access path and its tower's route, under the same rain."""
        return int((100 - self.end_to_end_pct <= self.customers_allowed_pct + 1e-11).sum())

    @lazy
    def end_to_end_pct(self) -> Array:
        """Each customer's availability; 0 if not served."""
        outages = np.ones(len(self.servers))
        for site in np.flatnonzero(self.customers_at).tolist():
            own = np.flatnonzero(self.servers == site)
            services = [self.services[number] for number in own.tolist()]
            alphas = np.array([service.alpha for service in services])
            paths = Paths(np.full(len(own), self.site_places[site]), self.customer_places[own], alphas)
            shares = np.array([service.outage.shares for service in services])
            outages[own] = np.max([self.under(law).end_to_end(site, shares, paths) for law in self.laws], axis=0)
        return 100 * (1 - outages)

    def to_text(self, key: str) -> str:
        wholes = {"sites_meeting_target": self.scenario.sites, "customers_served": self.scenario.customers}
        return super().to_text(key) + (f" of {len(wholes[key])}" if key in wholes else "")

    def headline(self) -> Sequence[str]:
        sites = "worst_site_availability_pct", "sites_meeting_target", "mean_downtime_h"
        return (
            *sites,
            *(("customers_served", "customers_meeting_target") if self.scenario.customers else ["weakest_hop"]),
        )
