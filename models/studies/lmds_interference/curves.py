"""The numbers behind an interference study's charts."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ...geo.plane import square_mesh
from ...numerics import Array
from ...systems.cells.grid import PLAN_NAMES, Grid, Spreading
from ...systems.cells.links import GridLinks, NetworkLinks, StormFrames
from ...systems.cells.rain.penalty import RainTarget
from ...systems.cells.shadowing import shadowed_cir_db
from ...systems.cells.upstream import on_grid
from . import weather
from .maps import Maps
from .result import InterferenceResult

CLIMATES = {"Athens": (0.01162, 2.057), "Paris": (0.02688, 1.854), "Atlanta": (0.05092, 1.855)}
"""The median rate and σ fitted to the percentiles of ITU-R P.837-7."""
Changes = Mapping[str, Any]


class Curves:
    def __init__(self, result: InterferenceResult) -> None:
        self.result, self.scenario = result, result.scenario

    def time_below(self, variants: Mapping[str, Changes]) -> tuple[Array, dict[str, Array]]:
        """Thresholds, and for each variant the share of the year with the CIR in rain below them."""
        result = self.result
        rained = {
            name: (result.with_changes(changes) if changes else result).in_rain for name, changes in variants.items()
        }
        rarest_pct, target_db = self.scenario.target.exceedance_pct / 30, self.scenario.target.cir_db
        top_db = min(max(link.clear_db for link in rained.values()), 100)
        low_db = max(min(link.held_db(rarest_pct / 100) for link in rained.values()), top_db - 60)
        thresholds_db = np.linspace(min(low_db, target_db, top_db) - 2, max(top_db, target_db) + 2, 240)
        return thresholds_db, {name: 100 * link.outage(thresholds_db) for name, link in rained.items()}

    def families(self) -> dict[str, dict[str, Changes]]:
        """Sets of variants worth comparing, among those that apply."""
        s, found = self.scenario, dict[str, dict[str, Changes]]()
        if not s.sectors:
            found["Cell radius"] = {f"{km} km": self._scaled(km) for km in (1, 3, 5)}
            mover, side = "interferer" if s.tdma_upstream else "terminal", s.cell.radius_km
            corners = {"Far corner": (side, side), "East corner": (side, 0), "North corner": (0, side)}
            found["Corner"] = {name: {f"{mover}.x_km": x, f"{mover}.y_km": y} for name, (x, y) in corners.items()}
        if s.applies("cell.xpd_db"):
            found["XPD"] = {f"{db} dB": {"cell.xpd_db": db} for db in (10, 16, 25)}
        typed = {
            "rain.source": "given",
            "rain.distribution": "lognormal",
            "rain.exceedance_pct": None,
            "rain.rate_mm_h": None,
        }
        found["Climate"] = {
            name: typed | {"rain.median_mm_h": median, "rain.sigma": sigma}
            for name, (median, sigma) in CLIMATES.items()
        }
        if s.upstream:
            found["Power control"] = {
                "None": {"terminal.power_control": "none"},
                "Distance": {"terminal.power_control": "distance"},
            }
        if s.tdma_upstream:
            ranges = {f"Rain to {db:g} dB": db for db in (0.5, 3, 5)} | {"Any rain": None}
            control = {"terminal.power_control": "rain"}
            found["Power control"] |= {name: control | {"terminal.control_range_db": db} for name, db in ranges.items()}
        return found

    def _scaled(self, radius_km: float) -> Changes:
        scale, changes = radius_km / self.scenario.cell.radius_km, {"cell.radius_km": radius_km}
        movers = {"terminal": self.result.terminal, "interferer": self.result.marker}
        for name, place in movers.items():
            changes |= {f"{name}.x_km": place.real * scale, f"{name}.y_km": place.imag * scale}
        return changes

    def area_by_plan(self) -> dict[str, Array]:
        """The clear-sky downstream CIR over the sector under each reuse plan, and with CDMA."""
        cell, sample = self.scenario.cell, self.result.sample
        grids = {name: replace(self.result.grid, plan=plan, spreading=None) for plan, name in PLAN_NAMES.items()}
        spreading = (
            Spreading(cell.load_pct, cell.orthogonality, cell.sector_users) if self.scenario.cdma else Spreading()
        )
        grids["CDMA"] = replace(self.result.grid, plan="1f", spreading=spreading)
        return {name: GridLinks(grid, False).exposure(sample.area.places).clear_cir_db for name, grid in grids.items()}

    def area_by_assignment(self) -> dict[str, Array]:
        """The same over the user's network, as listed, planned at random and planned automatically."""
        links, area, plans = self.result.links, self.result.maps.area, self.result.plans.by_name.items()
        assert isinstance(links, NetworkLinks)
        maps = {name: Maps(replace(links, network=plan), area) for name, plan in plans}
        return {name: each.clear_cir_db()[each.served] for name, each in maps.items()}

    def worst_corner_db(self) -> dict[str, dict[str, float]]:
        """TDMA with four bands against fully loaded CDMA, which take the same spectrum."""
        corner = np.array([1 + 1j])
        tdma = Grid(1, self.scenario.terminal.pattern, max(self.scenario.cell.rings, 2), "4f")
        cdma = replace(tdma, plan="1f", spreading=Spreading())
        modelled = {
            "TDMA down": tdma.downstream(corner),
            "CDMA down": cdma.downstream(corner),
            "TDMA up": on_grid.tdma(tdma, (2, 2), corner, corner, controlled=True),
            "CDMA up": on_grid.cdma(cdma, corner, controlled=True),
        }
        rule = on_grid.worst_corner_rules_db()
        rules = rule["tdma"], rule["cdma_two_rings"], rule["tdma"], rule["cdma_upstream"]
        return {
            "Rule of thumb": dict(zip(modelled, rules, strict=True)),
            "Every site, your antenna": {name: float(link.clear_cir_db[0]) for name, link in modelled.items()},
        }

    def aligned_users(self, pixels: int = 150) -> dict[tuple[int, int], tuple[Array, float]]:
        """For each nearest site, where in its north-east sector a terminal points at the victim, and the share."""
        antenna, offsets = self.scenario.terminal.pattern, square_mesh(1, pixels)
        return {
            site: (
                np.abs(on_grid.off_axis_deg(site, offsets)).reshape(pixels, pixels) <= antenna.main_lobe_deg,
                100 * on_grid.aligned_share(site, antenna),
            )
            for site in on_grid.cdma_sites(1, dominant=True)
        }

    def obstructed_cir_db(self, exponent: float, deviation_db: float) -> Array:
        """Downstream on the grid, over evenly spread terminals."""
        links = self.result.grid.downstream(square_mesh(self.scenario.cell.radius_km, 40))
        return shadowed_cir_db(links, exponent, deviation_db)

    def cinr_db(self, rain: bool) -> Array:
        rains = self.result.rains if rain else None
        return self.result.maps.cinr_db(self.result.radio_in(rain), rains, self.scenario.target.exceedance_pct)

    def noise_lead_db(self, rain: bool) -> Array:
        """On the map, how far noise exceeds interference. In rain, the CIR and the SNR are each that held at the
        target's share of the year, with every fade counted."""
        maps, rains, exceedance_pct = self.result.maps, self.result.rains, self.scenario.target.exceedance_pct
        snr_db = maps.clear.snr_db(self.result.radio_in(rain))
        if not rain:
            return np.asarray(maps.clear_cir_db() - snr_db)
        held_db = maps.rain_cir_db(rains, RainTarget(exceedance_pct, None))
        return np.asarray(held_db - snr_db + maps.fade_db(rains, exceedance_pct))

    def storm_trace(self) -> tuple[Array, StormFrames]:
        assert self.result.passage
        return self.result.passage.trace(self.result.links, self.result.marker, self.scenario.target.noise_outage_pct)

    def storm_film(self) -> weather.Film:
        result = self.result
        assert result.passage
        area = result.maps.area.at(weather.PIXELS)
        return weather.film_of(
            result.passage, result.links, area, result.map_origin, self.scenario.target.noise_outage_pct
        )
