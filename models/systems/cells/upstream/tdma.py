"""TDMA upstream on the square grid: one wanted terminal and one interfering terminal in each slot."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ....geo.plane import length_km
from ....link.radio import Radio
from ....numerics import Array
from ..exposure import Exposure
from ..grid import Site, channel_of, site_name
from ..links import ClearSky, GridLinks, Integrate, Rains, StormFrames
from ..rain.fades import SAMPLES, CirInRain, Path, draw_fades, sample_fades
from ..rain.path_rain import RAINING_DB, PathRain, Window
from ..rain.penalty import RainTarget, node_penalty_db, polar_interpolation
from . import on_grid

_NODE_SAMPLES = 8192


@dataclass(frozen=True)
class TdmaUpstream(GridLinks):
    """Places are those of the interferer, counted from its own site."""

    site: Site
    terminal: complex
    control: str
    """"none", "distance", or "rain", which also makes up for rain within each terminal's range."""
    range_db: float = np.inf
    interferer_range_db: float = np.inf

    def exposure(self, places: Array) -> Exposure:
        return on_grid.tdma(self.grid, self.site, places, self.terminal, self.control != "none")

    def source_name(self, source: int) -> str:
        return f"a terminal of site {site_name(self.site)}"

    def off_axis_deg(self, place: complex, link: Exposure) -> Array:
        return on_grid.seen_from_interferer(self.grid, self.site, np.array([place])).angle_deg[:, 0]

    @property
    def _fully_controlled(self) -> bool:
        """The wanted signal never fades, so what matters is the rain that makes the interferer raise its power."""
        return self.control == "rain" and self.range_db == np.inf

    def _boost_db(self, rain: PathRain, own_fade_db: Array) -> Array:
        factor = rain.cross_factor if channel_of(self.grid.plan, self.site)[1] else 1.0
        return np.asarray(np.minimum(factor * own_fade_db, self.interferer_range_db))

    def _loss_db(self, rain: PathRain, wanted_db: Array, own_fade_db: Array) -> Array:
        """What the wanted signal loses and the interferer adds, before the interferer's own path fades."""
        if self.control != "rain":
            return wanted_db
        return np.asarray(np.maximum(wanted_db - self.range_db, 0) + self._boost_db(rain, own_fade_db))

    def margin_db(self, place: complex, rains: Rains, outage_pct: float) -> float:
        reference_km = length_km(place if self._fully_controlled else self.terminal)
        return float(rains[self.vertical].fade_margin_db(reference_km, outage_pct))

    def in_rain(self, place: complex, rains: Rains, target: RainTarget, snr_db: float | None = None) -> CirInRain:
        return self._sampled(place, rains, target, SAMPLES)

    def _sampled(self, place: complex, rains: Rains, target: RainTarget, count: int) -> CirInRain:
        assert target.noise_outage_pct
        rain, own = rains[self.vertical], self.grid.place(self.site)
        margin_db, one_level = self.margin_db(place, rains, target.noise_outage_pct), count < SAMPLES
        low_db, high_db = RAINING_DB, margin_db
        paths: tuple[Path, ...] = ((own + place, own), (own + place, 0j))
        if self.control != "rain":
            paths = ((0j, self.terminal), (0j, own + place))
        elif not self._fully_controlled:
            paths, low_db, high_db = ((0j, self.terminal), *paths), self.range_db, margin_db + self.range_db
        window = Window(low_db, high_db, target.exceedance_pct / 100 if one_level else None)
        fades = (draw_fades if one_level else sample_fades)(rain, paths, window, count)
        first_db, own_fade_db, interfering_db = fades.attenuation_db[[0, -2, -1], :, None].astype(float)
        link, loss_db = self.exposure(np.array([place])), self._loss_db(rain, first_db, own_fade_db)
        return CirInRain.sampled(link, loss_db, interfering_db[:, None], rain, fades.weights)

    def penalty_db(
        self, places: Array, clear: ClearSky, rains: Rains, target: RainTarget, part: str, radio: Radio | None
    ) -> Array:
        rain, one_net = rains[self.vertical], np.zeros(len(places), dtype=int)

        def on_fan(nodes: Array, _: Array) -> Array:
            at_source = on_grid.seen_from_interferer(self.grid, self.site, nodes)
            return node_penalty_db(at_source, rain, target, partial(self._boost_db, rain))

        def one_by_one(nodes: Array, _: Array) -> Array:
            links = (self._sampled(node, rains, target, _NODE_SAMPLES) for node in nodes.tolist())
            return np.array([link.clear_db - link.held_db(target.exceedance_pct / 100) for link in links])

        if self._fully_controlled:
            return polar_interpolation(places, one_net, on_fan)
        # The wanted path is far from the interferer and stays put, so the penalty hardly varies.
        return polar_interpolation(places, one_net, one_by_one, rings=3, step_deg=15)

    def under_storm(self, places: Array, rain: PathRain, outage_pct: float, integrate: Integrate) -> StormFrames:
        link, own = self.exposure(places), self.grid.place(self.site)
        starts = np.array([[0j], [own], [0j]])
        ends = np.vstack([np.full(len(places), self.terminal), own + places, own + places])
        wanted_db, own_fade_db, interfering_db = np.moveaxis(integrate(rain, starts, ends), 1, 0).astype(float)
        loss_db = self._loss_db(rain, wanted_db, own_fade_db)
        margin_db = rain.fade_margin_db(link.wanted_km, outage_pct) + (self.range_db if self.control == "rain" else 0)
        return StormFrames(link.faded_cir_db(loss_db, interfering_db[:, None], rain.cross_factor), wanted_db, margin_db)
