"""The figures of an interference study."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Self

import numpy as np

from ... import wording
from ...errors import InputError
from ...geo.plane import NEAREST_KM, towards
from ...link.radio import Radio
from ...numerics import DB_PER_E_FOLD, Array, lazy
from ...schema import Result, figure
from ...systems.cells.exposure import HIGHEST_CIR_DB, Exposure, linear
from ...systems.cells.fades import CirInRain
from ...systems.cells.grid import Grid, Spreading
from ...systems.cells.links import CdmaUpstream, ClearSky, GridLinks, Interferer, Links, NetworkLinks, Rains
from ...systems.cells.network import Network
from ...systems.cells.rain_map import RainTarget, standard_cinr_db
from ...systems.cells.served_sector import ServedSector
from ...systems.cells.tdma_upstream import TdmaUpstream
from ..tables.cell.sectors import Layout
from ..tables.radio_rain import RainMargins
from .maps import Maps, share_pct
from .planning import Plans, plans_for
from .scenario import InterferenceScenario
from .weather import Passage, passage_of

MAP_PIXELS = 200
COARSE_PIXELS = 36
SAMPLE_PIXELS = 50
"""The grid's area figures are always taken at these points, whatever is drawn."""


def finite_db(level_db: float) -> float | None:
    """A CIR, or None if nothing interferes."""
    return float(level_db) if level_db < HIGHEST_CIR_DB - 1 else None


@lru_cache(maxsize=8)
def _in_rain(links: Links, place: complex, rains: Rains, target: RainTarget) -> CirInRain:
    """Shared by results that differ only in their target CIR or their budget, as those of advice do."""
    return links.in_rain(place, rains, target)


def _time(percent: float) -> str:
    return f"{wording.significant(percent, 2 if percent > 1e-4 else 1)} %" if percent > 1e-7 else "negligible"


class InterferenceResult(Result[InterferenceScenario]):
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
        horizontal, vertical = (s.rain.on_paths(s.site, s.link.frequency_ghz, kind) for kind in s.polarisations)
        return horizontal, vertical

    @lazy
    def radio(self) -> Radio:
        s = self.scenario
        return s.link.radio(s.transmitter, s.receiver, s.cell.processing_gain_db * s.cdma)

    def radio_in(self, rain: bool) -> Radio:
        return self.scenario.rain.wetted(self.radio, self.scenario.site) if rain else self.radio

    @lazy
    def margins(self) -> RainMargins:
        """What the terminal's own path needs for the noise outage allowed. Upstream has no budget to set against it."""
        s, vertical = self.scenario, bool(self.links.served_vertically(self.here)[0])
        fade = s.rain.on_path(s.site, float(self.link.wanted_km[0]), s.link.frequency_ghz, s.polarisations[vertical])
        margin_db = self.budget_margin_db
        return RainMargins(fade, math.inf if margin_db is None else margin_db, s.target.noise_outage_pct)

    @property
    def noise_short_db(self) -> float:
        """How much the budget lacks for its rain, by the chosen method or by ITU-R."""
        return self.margins.strictest_db - self.margins.margin_db

    @property
    def meets_target(self) -> bool:
        if not self.served or self.noise_short_db > 0:
            return False
        levels = (getattr(self, key) for key in ("cir_clear_db", "cir_rain_db"))  # the second is slower
        return all(level_db is None or level_db >= self.scenario.target.cir_db for level_db in levels)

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

    @figure("CIR, clear sky")
    def cir_clear_db(self) -> float | None:
        """The carrier-to-interference ratio of the terminal's link in dry weather."""
        return finite_db(self.link.clear_cir_db[0]) if self.served else None

    @figure("CIR in rain")
    def cir_rain_db(self) -> float | None:
        """The CIR held for all but the target's share of the year, not counting the time lost to noise."""
        return None if self.cir_clear_db is None else self.in_rain.held_db(self.scenario.target.exceedance_pct / 100)

    @figure("Rain penalty")
    def rain_penalty_db(self) -> float | None:
        """The clear-sky CIR less that in rain."""
        return None if self.cir_clear_db is None or self.cir_rain_db is None else self.cir_clear_db - self.cir_rain_db

    @figure("Below target in rain", log=True, show=_time)
    def interference_pct(self) -> float | None:
        """The share of the year with rain on the path, the link up, and the CIR below its target."""
        return float(100 * self.in_rain.outage(self.scenario.target.cir_db)) if self.served else None

    @figure("Fade margin")
    def fade_margin_db(self) -> float | None:
        """The rain attenuation at which noise takes the link down, without power control or wet antennas."""
        outage_pct = self.scenario.target.noise_outage_pct
        return self.links.margin_db(self.marker, self.rains, outage_pct) if self.served else None

    @figure("Margin in the budget", show=wording.at_most_db)
    def budget_margin_db(self) -> float | None:
        """The terminal's clear-sky Es/N0 over the most robust mode's threshold, downstream."""
        return None if (snr_db := self._snr_db) is None else snr_db - self.scenario.modem.modes[0].threshold_db

    @figure("Needed by the model", show=wording.needed_db)
    def required_margin_db(self) -> float | None:
        """The margin that the terminal's path needs for the noise outage allowed, with wet antennas."""
        return self.margins.model_db if self.served else None

    @figure("Needed by ITU-R", show=wording.needed_db)
    def itu_required_margin_db(self) -> float | None:
        """The same by ITU-R P.530-17, for a noise outage from 0.001 % to 1 %."""
        return self.margins.itu_db if self.served else None

    @figure("Worst in the area")
    def sector_min_cir_db(self) -> float | None:
        """The lowest clear-sky CIR on the map."""
        return finite_db(self._area_cir_db.min(initial=HIGHEST_CIR_DB))

    @figure("Median over the area")
    def sector_median_cir_db(self) -> float | None:
        """The clear-sky CIR that half of the map exceeds."""
        return finite_db(float(np.median(self._area_cir_db))) if len(self._area_cir_db) else None

    @figure("Area on target")
    def clear_coverage_pct(self) -> float:
        """The share of the map with the target CIR in clear sky."""
        return share_pct(self.sample.clear_cir_db() >= self.scenario.target.cir_db)

    @figure("Area on target in rain", slow=True)
    def rain_area_pct(self) -> float:
        """The share of the map whose CIR in rain meets the target."""
        target = self.scenario.target
        penalty_db = self.maps.clear_cir_db() - self.maps.rain_cir_db(self.rains, target.in_rain)
        if not self.layout:  # each sample point is the middle of a block of the map's pixels
            penalty_db = penalty_db.reshape(SAMPLE_PIXELS, MAP_PIXELS // SAMPLE_PIXELS, SAMPLE_PIXELS, -1).mean(
                axis=(1, 3)
            )
        return share_pct(self.sample.clear_cir_db() - penalty_db.ravel() >= target.cir_db)

    @figure("Strongest interferer")
    def strongest_interferer(self) -> str | None:
        """The largest source of interference at the terminal in clear sky."""
        return self.interferers[0].name if self.interferers else None

    @property
    def _snr_db(self) -> float | None:
        return float(self.here.snr_db(self.radio)[0]) if self.served and not self.scenario.upstream else None

    @figure("CINR, clear sky")
    def cinr_clear_db(self) -> float | None:
        """Carrier over interference plus noise at the terminal, downstream."""
        if (snr_db := self._snr_db) is None:
            return None
        return float(-DB_PER_E_FOLD * np.logaddexp(-self.link.clear_cir_db[0] / DB_PER_E_FOLD, -snr_db / DB_PER_E_FOLD))

    @figure("CINR in rain", slow=True)
    def cinr_rain_db(self) -> float | None:
        """The CINR held for all but the target's share of the year, with every fade counted."""
        if (snr_db := self._snr_db) is None:
            return None
        exceedance_pct, wet_db = self.scenario.target.exceedance_pct, float(self.here.snr_db(self.radio_in(True))[0])
        rained = self.links.in_rain(self.marker, self.rains, RainTarget(exceedance_pct, None), wet_db)
        held_db = min(rained.held_db(exceedance_pct / 100), snr_db)
        if self.scenario.rain.method != "itu":
            return held_db
        fade_db = self.links.margin_db(self.marker, self.rains, exceedance_pct)
        return min(held_db, float(standard_cinr_db(linear(-self.link.clear_cir_db[0]), wet_db, fade_db)))

    @figure("Area by mode")
    def mode_area_pct(self) -> Array | None:
        """The share of the map on which each mode is the best usable one in clear sky, the most robust first."""
        return None if self.scenario.upstream else self.service(rain=False)[0][1:]

    @figure("Mean throughput")
    def area_throughput_mbps(self) -> float | None:
        """What one channel carries in clear sky, averaged over the map."""
        return None if self.scenario.upstream else self.service(rain=False)[1]

    @figure("Noise-limited area")
    def noise_limited_pct(self) -> float | None:
        """The share of the map where noise exceeds interference in clear sky. Only there does more power help much."""
        return None if self.scenario.upstream else share_pct(self.sample.noise_limited(self.radio))

    def headline(self) -> Sequence[str]:
        return ["cir_clear_db", "cir_rain_db", "interference_pct", "clear_coverage_pct", "sector_min_cir_db"]
