"""A scenario's storm, frame by frame."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...numerics import Array, lazy
from ...systems.cells.links import Links, Rains, StormFrames
from ...systems.cells.rain.path_rain import PathRain
from ...systems.cells.rain.storm import Raster, random_storm
from ..tables.cell.weather import Storm
from .maps import Area

FRAMES = 41
PIXELS = 60
_TRACE_STEPS = 201


@dataclass(frozen=True)
class Film:
    """Images by time, for an animation."""

    area: Area
    rain_mm_h: Array
    cir_db: Array
    down: Array


@dataclass(frozen=True)
class Passage:
    storm: Storm
    rains: Rains
    dynamic_per_s: float
    corners: tuple[complex, ...]
    """Of a rectangle that holds every path."""

    @property
    def random(self) -> bool:
        """A climate without rain has no field to draw, so there the storm is a single cell."""
        return self.storm.kind == "field" and not self.rains[0].dry

    @property
    def times_s(self) -> Array:
        return np.linspace(0, self.storm.duration_s, FRAMES)

    @lazy
    def raster(self) -> Raster:
        if self.random:
            return Raster.for_cells(np.array(self.corners))
        return Raster.covering(np.array(self.corners), self.storm.radius_km / 5)

    @lazy
    def rates_mm_h(self) -> Array:
        track = self.storm.track
        if self.random:
            frames = random_storm(self.raster, self.rains[0], track, self.times_s, self.dynamic_per_s, self.storm.seed)
            return np.array(list(frames), dtype=np.float32)
        places = self.raster.places
        return np.array([track.rate_mm_h(places, time_s) for time_s in self.times_s], dtype=np.float32)

    def _on_raster(self, rain: PathRain, starts: Array, ends: Array) -> Array:
        return self.raster.integrate(rain.k * self.rates_mm_h**rain.alpha, starts, ends, nodes=40)

    def trace(self, links: Links, place: complex, outage_pct: float) -> tuple[Array, StormFrames]:
        """Times, and one link through them."""
        times_s = self.times_s if self.random else np.linspace(0, self.storm.duration_s, _TRACE_STEPS)

        def exactly(rain: PathRain, starts: Array, ends: Array) -> Array:
            return np.array(list(self.storm.track.attenuation_db(starts, ends, times_s, rain.k, rain.alpha)))

        integrate = self._on_raster if self.random else exactly
        return times_s, links.under_storm(np.array([place]), links.rain_at(place, self.rains), outage_pct, integrate)

    def film(self, links: Links, area: Area, origin: complex, outage_pct: float) -> Film:
        """`origin` is where the area's coordinates count from."""
        served, vertical = links.clear_sky(area.places).serving >= 0, links.is_vertical(area.places)
        cir_db, down = np.full((FRAMES, len(served)), np.nan), np.zeros((FRAMES, len(served)))
        for is_vertical, rain in enumerate(self.rains):
            if (chosen := served & (vertical == is_vertical)).any():
                frames = links.under_storm(area.places[chosen], rain, outage_pct, self._on_raster)
                cir_db[:, chosen], down[:, chosen] = frames.cir_db, frames.fade_db > frames.margin_db
        whole = Area(area.low, area.high, area.pixels)
        rain_mm_h = (self.raster.reader(origin + whole.places[:, None]) @ self.rates_mm_h.T).T
        return Film(area, whole.image(rain_mm_h), area.image(cir_db), area.image(down) > 0)


passage_of = lru_cache(maxsize=3)(Passage)
film_of = lru_cache(maxsize=3)(Passage.film)
