"""The network from above: its ground, what its towers cover, and a storm that crosses it."""

from dataclasses import dataclass, replace

import numpy as np

from ...geo.place import Place
from ...geo.plane import bearing_deg, towards
from ...geo.terrain.grid import Grid, plan_grid
from ...geo.terrain.viewshed import viewshed_m
from ...numerics import Array, lazy
from ...propagation.rain.correlation import LinCorrelation
from ...stats.parametric import Lognormal
from ...systems.cells.rain.path_rain import PathRain
from ...systems.cells.rain.storm import RainCell
from ...systems.networks.mesh.storm import Crossing
from ..tables.planning.network import CustomerRow
from .result import NetworkResult

ROWS, COLUMNS = 220, 264
_LEAST_HEIGHT_KM = 0.5


@dataclass(frozen=True)
class Coverage:
    """On the plan's grid. It counts bare sight and free-space loss, so a customer's own path has the last word."""

    least_height_m: Array
    """Of an antenna that sees a tower whose sector reaches it; NaN where none does."""
    server: Array
    """The number of the strongest tower that is seen from the usual height; −1 where none is."""
    usual_height_m: float


@dataclass(frozen=True)
class Passage:
    """Arrays have a row for each time."""

    crossing: Crossing
    loads_gbps: Array
    cut_off: Array
    up: Array
    """Whether each hop carries the committed rate, or any if there is none."""


class Plan:
    def __init__(self, result: NetworkResult) -> None:
        self.result = result

    @lazy
    def shown(self) -> Array:
        """The places of the sites, and of the customers that any tower could reach."""
        near = np.array([service.distance_km is not None for service in self.result.services], bool)
        return np.concatenate([self.result.site_places, self.result.customer_places[near]])

    @lazy
    def grid(self) -> Grid:
        """About the sites' centre. Without tiles it is all void."""
        result, places = self.result, np.append(self.shown, 0.5j * _LEAST_HEIGHT_KM)
        cell_km = 2.2 * max(np.abs(places.imag).max() / ROWS, np.abs(places.real).max() / COLUMNS)
        return plan_grid(result.ground.mosaic, result.centre, float(f"{1000 * cell_km:.2g}"), ROWS, COLUMNS)

    @property
    def places(self) -> Array:
        return np.asarray(self.grid.east_km + 1j * self.grid.north_km[:, None])

    @lazy
    def coverage(self) -> Coverage | None:
        """None without tiles under a tower."""
        result, s, mosaic = self.result, self.result.scenario, self.result.ground.mosaic
        usual_m = float(
            np.median([row.height_m for row in s.customers] or [CustomerRow.model_fields["height_m"].default])
        )
        least_m, best_db = np.full((2, ROWS, COLUMNS), np.nan)
        server = np.full((ROWS, COLUMNS), -1)
        for number, tower in enumerate(result.survey.towers if mosaic else ()):
            assert mosaic
            site = tower.site
            foot_m = float(mosaic.height_m(*site.position)) if site.altitude_m is None else site.altitude_m
            if np.isnan(foot_m):
                continue
            offsets = self.places - result.site_places[s.site_numbers[site.name]]
            margin_db = tower.best_margin_db(np.abs(offsets), bearing_deg(offsets))
            antenna: Place = replace(site.place, altitude_m=foot_m + site.height_m)
            height_m = np.where(margin_db > 0, viewshed_m(self.grid, antenna, s.terrain.k_factor), np.nan)
            better = (height_m <= usual_m) & ~(margin_db <= best_db)
            least_m, best_db[better], server[better] = np.fmin(least_m, height_m), margin_db[better], number
        return None if np.isnan(least_m).all() else Coverage(least_m, server, usual_m)

    @lazy
    def passage(self) -> Passage:
        """The storm is at its peak halfway through, over the hop whose rain outage is worth the most."""
        result, s, paths = self.result, self.result.scenario, self.result.under(self.result.laws[0]).paths
        wet = np.array([link.path is not None and link.outage.total_pct < 100 for link in result.links])
        peak_at = complex(paths.middles[np.argmax(wet * (result.hop_worth_min + 1e-9))])
        area = self.places[[0, -1], [0, -1]]
        way_km = 1.1 * float(np.ptp(area.real))
        start = peak_at - complex(towards(s.storm.heading_deg)) * way_km / 2
        track = RainCell(s.storm.peak_mm_h, 2.0, start, s.storm.speed_m_s, 90 - s.storm.heading_deg)
        climate = s.rain.climate(result.centre_site)
        law, correlation, field = climate.distribution, climate.correlation, None
        if isinstance(law, Lognormal) and isinstance(correlation, LinCorrelation) and law.median:
            field = PathRain(law, correlation, 1.0, 1.0)
        hops = [link.path.hop if link.path else link.top_rate_gbps for link in result.links]
        duration_s = 1000 * way_km / s.storm.speed_m_s
        crossing = Crossing(paths, hops, area, field, track, duration_s, s.rain.dynamic_per_s, s.storm.seed)
        up = crossing.rates_gbps >= max(s.target.rate_gbps or 0, 1e-9) * (1 - 1e-9)
        routes = [result.graph.routes(result.route_costs(rates)) for rates in np.where(up, crossing.rates_gbps, 0)]
        demands = result.demands_gbps if result.demands_gbps.any() else np.full(len(s.sites), 1e-9)
        loads = np.array([now.loads(demands, len(hops)) for now in routes])
        return Passage(crossing, loads, np.isinf([now.cost for now in routes]), up)
