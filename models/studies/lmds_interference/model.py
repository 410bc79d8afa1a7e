"""A scenario's network, links, rain and maps, from which its figures are taken."""

import math
from functools import lru_cache
from typing import Any, Self

import numpy as np

from ...errors import InputError
from ...geo.plane import NEAREST_KM, square_mesh, towards
from ...link.radio import Radio
from ...numerics import Array, lazy
from ...schema import Result
from ...systems.cells.exposure import Exposure
from ...systems.cells.grid import Grid, Spreading
from ...systems.cells.links import ClearSky, GridLinks, Interferer, Links, NetworkLinks, Rains
from ...systems.cells.network import Network
from ...systems.cells.rain.fades import CirInRain
from ...systems.cells.rain.penalty import RainTarget
from ...systems.cells.served_sector import ServedSector
from ...systems.cells.upstream.in_network import NetworkUpstream
from ...systems.cells.upstream.on_grid import CdmaUpstream
from ...systems.cells.upstream.tdma import TdmaUpstream
from ..tables.cell.sectors import Layout
from .maps import Maps
from .planning import Plans, plans_for
from .scenario import InterferenceScenario
from .weather import Passage, passage_of

MAP_PIXELS = 200
COARSE_PIXELS = 36
SAMPLE_PIXELS = 50
"""The grid's area figures are always taken at these points, whatever is drawn."""


@lru_cache(maxsize=8)
def _in_rain(links: Links, place: complex, rains: Rains, target: RainTarget) -> CirInRain:
    """Shared by results that differ only in their target CIR or their budget, as those of advice do."""
    return links.in_rain(place, rains, target)


def _in_sight_near(place: complex, network: Network, reach_km: float) -> complex:
    """The place itself, or if the first sector does not reach it, the nearest that it does."""
    places = place + np.append(0, square_mesh(reach_km, 40) - reach_km * (0.5 + 0.5j))
    heard = np.isfinite(network.radiated_dbm(places)[0][0])
    return complex(places[np.where(heard, np.abs(places - place), np.inf).argmin()])


class NetworkModel(Result[InterferenceScenario]):
    @lazy
    def grid(self) -> Grid:
        s, cell = self.scenario, self.scenario.cell
        spreading = Spreading(cell.load_pct, cell.orthogonality, cell.sector_users) if s.cdma else None
        dominant = cell.interferers == "dominant"
        return Grid(cell.radius_km, s.terminal.pattern, cell.rings, s.plan, dominant, cell.xpd_db, spreading)

    @lazy
    def layout(self) -> Layout | None:
        """The user's own sectors, as listed."""
        return self.scenario.layout

    @lazy
    def reach_km(self) -> float:
        assert self.layout
        return self.scenario.network.service_radius_km(self.layout.network)

    @lazy
    def plans(self) -> Plans:
        assert self.layout
        s = self.scenario
        channels = s.network.channels if s.network.assignment == "automatic" else None
        pinned = tuple(sector.pinned for sector in s.sectors)
        return plans_for(self.layout.network, s.terminal.pattern, s.cell.xpd_db, self.reach_km, channels, pinned)

    @lazy
    def network(self) -> Network:
        """The sectors in use: the user's, under the plan chosen, or those of the grid."""
        s = self.scenario
        if not self.layout:
            return self.grid.network(s.link.polarisation == "vertical", self.radio.eirp_dbm)
        return self.plans.automatic if s.network.assignment == "automatic" else self.layout.network

    @property
    def on_one_channel(self) -> bool:
        """Whether several of the user's sectors are listed on a single channel, and no plan is asked for more."""
        s = self.scenario
        asked = s.network.assignment == "automatic" and s.network.channels is not None
        return len(s.sectors) > 1 and not asked and len({sector.channel for sector in s.sectors}) == 1

    def sector_rows(self, network: Network | None = None) -> list[dict[str, Any]]:
        """The sectors in use, or another plan for them, as `[[sectors]]` rows."""
        network, listed = network or self.network, self.scenario.sectors
        rows = []
        for index, place in enumerate(network.place.tolist()):
            channel = int(network.channel[index])
            row = {"name": network.names[index], "x_km": round(place.real, 6), "y_km": round(place.imag, 6)}
            row |= {key: float(getattr(network, key)[index]) for key in ("azimuth_deg", "beamwidth_deg", "eirp_dbm")}
            if listed:
                row = {key: value for key, value in listed[index].values().items() if value is not None}
            row["channel"] = self.layout.channels[channel] if self.layout else str(channel + 1)
            rows.append(row | {"polarisation": "vertical" if network.vertical[index] else "horizontal"})
        return rows

    @lazy
    def served_sector(self) -> ServedSector | None:
        """Of the user's sectors, the one that serves the terminal, or else the first."""
        s, number = self.scenario, max(int(self.here.serving[0]), 0)
        return (
            ServedSector(self.network, number, self.reach_km, s.terminal.pattern, s.cell.xpd_db)
            if self.layout
            else None
        )

    @lazy
    def links(self) -> Links:
        s, terminal = self.scenario, self.scenario.terminal
        vertical = s.link.polarisation == "vertical"
        if self.layout and s.upstream:
            controlled = terminal.power_control != "none"
            return NetworkUpstream(self.network, terminal.pattern, s.cell.xpd_db, self.reach_km, controlled)
        if self.layout:
            return NetworkLinks(self.network, terminal.pattern, s.cell.xpd_db)
        if not s.upstream:
            return GridLinks(self.grid, vertical)
        if s.cdma:
            return CdmaUpstream(self.grid, vertical, terminal.power_control != "none")
        own, other = (
            math.inf if db is None else db for db in (terminal.control_range_db, s.interferer.control_range_db)
        )
        return TdmaUpstream(self.grid, vertical, s.interferer.cell, self.terminal, terminal.power_control, own, other)

    @lazy
    def rains(self) -> Rains:
        s = self.scenario
        horizontal, vertical = (s.rain.on_paths(s.site, s.link.frequency_ghz, tilt) for tilt in s.tilts_deg)
        return horizontal, vertical

    @lazy
    def radio(self) -> Radio:
        s = self.scenario
        return s.link.radio(s.transmitter, s.receiver, s.cell.processing_gain_db * s.cdma)

    def radio_in(self, rain: bool) -> Radio:
        return self.scenario.rain.wetted(self.radio, self.scenario.site) if rain else self.radio

    def _in_sector(self, x_km: float | None, y_km: float | None) -> complex:
        """A place beyond the sector is taken at its edge, so that the cell can shrink under a slider."""
        side_km = self.scenario.cell.radius_km
        place = complex(*(side_km if km is None else min(max(km, 0), side_km) for km in (x_km, y_km)))
        return place if abs(place) >= NEAREST_KM else complex(side_km, side_km)

    @lazy
    def terminal(self) -> complex:
        x_km, y_km = self.scenario.terminal.x_km, self.scenario.terminal.y_km
        if not self.layout:
            return self._in_sector(x_km, y_km)
        network = self.layout.network
        ahead = complex(network.place[0] + min(self.reach_km, network.sight_km) / 2 * towards(network.azimuth_deg[0]))
        if network.shadows and x_km is None and y_km is None:
            ahead = _in_sight_near(ahead, network, self.reach_km)
        return complex(ahead.real if x_km is None else x_km, ahead.imag if y_km is None else y_km)

    @lazy
    def marker(self) -> complex:
        """What the map moves: the terminal, or in TDMA upstream the interferer, counted from its own site."""
        interferer = self.scenario.interferer
        return self._in_sector(interferer.x_km, interferer.y_km) if self.scenario.tdma_upstream else self.terminal

    @property
    def map_origin(self) -> complex:
        return self.grid.place(self.scenario.interferer.cell) if self.scenario.tdma_upstream else 0j

    @lazy
    def link(self) -> Exposure:
        return self.links.exposure(np.array([self.marker]))

    @lazy
    def interferers(self) -> list[Interferer]:
        return self.links.interferers(self.marker)

    @lazy
    def here(self) -> ClearSky:
        return self.links.clear_sky(np.array([self.marker]))

    @property
    def served(self) -> bool:
        return bool(self.here.serving[0] >= 0)

    @lazy
    def in_rain(self) -> CirInRain:
        return _in_rain(self.links, self.marker, self.rains, self.scenario.target.in_rain)

    @lazy
    def maps(self) -> Maps:
        """As drawn."""
        maps = Maps(self.links, self.scenario.area(MAP_PIXELS))
        if self.layout and not len(maps.area.places):
            raise InputError(
                "The service radius is too small to show between such distant sites. Set network.reach_km larger, "
                "or check the sectors' positions."
            )
        return maps

    def coarse(self) -> Self:
        """The same result on far fewer pixels, to draw while a slow map is computed."""
        draft = type(self)(self.scenario)
        vars(draft)["maps"] = Maps(self.links, self.maps.area.at(COARSE_PIXELS))
        return draft

    @lazy
    def sample(self) -> Maps:
        """What the area figures are taken from."""
        return self.maps if self.layout else Maps(self.links, self.maps.area.at(SAMPLE_PIXELS))

    @lazy
    def passage(self) -> Passage | None:
        s, area = self.scenario, self.maps.area
        if s.storm is None:
            return None
        ends = np.array([area.low + self.map_origin, area.high + self.map_origin, *self.network.sites])
        if s.upstream or self.layout:
            ends = np.append(ends, self.link.path_ends())
        corners = complex(ends.real.min(), ends.imag.min()), complex(ends.real.max(), ends.imag.max())
        return passage_of(s.storm, self.rains, s.rain.dynamic_per_s, tuple(np.round(corners, 6).tolist()))

    def service(self, rain: bool) -> tuple[Array, float]:
        """The share of the area with no service and with each mode, and one channel's mean throughput."""
        s, modes = self.scenario, self.scenario.modem.modes
        cinr_db = self.sample.cinr_db(self.radio_in(rain), self.rains if rain else None, s.target.exceedance_pct)
        shares = np.bincount(modes.best(np.nan_to_num(cinr_db, nan=-np.inf)), minlength=len(modes) + 1) / len(cinr_db)
        return 100 * shares, s.link.symbol_rate_mbaud * float(shares[1:] @ modes.rates)

    @lazy
    def _area_cir_db(self) -> Array:
        return np.asarray(self.sample.clear_cir_db()[self.sample.served])
