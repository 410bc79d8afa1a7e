"""The maps of a scenario. They are cached apart from it, so moving the terminal or the target redraws nothing."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

import numpy as np

from ...geo.plane import centres, mesh
from ...link.radio import Radio
from ...numerics import Array, lazy
from ...systems.cells.exposure import linear
from ...systems.cells.links import ClearSky, GridLinks, Links, Rains, clear_cir_db
from ...systems.cells.network import Network
from ...systems.cells.rain.penalty import RainTarget, penalised_cir_db, standard_cinr_db


@dataclass(frozen=True)
class Area:
    """A rectangle of pixels. With a network, only those within reach of a site count."""

    low: complex
    high: complex
    pixels: int
    """Along the side of a square of the same area."""
    network: Network | None = None
    reach_km: float = np.inf

    @classmethod
    def around(cls, network: Network, reach_km: float, pixels: int) -> Self:
        east, north, pad = network.sites.real, network.sites.imag, reach_km * (1 + 1j)
        low, high = complex(east.min(), north.min()) - pad, complex(east.max(), north.max()) + pad
        return cls(low, high, pixels, network, reach_km)

    def at(self, pixels: int) -> Self:
        return replace(self, pixels=pixels)

    @lazy
    def axes(self) -> tuple[Array, Array]:
        size = self.high - self.low
        stretch = float(np.clip(np.sqrt(size.real / size.imag), 0.2, 5))
        return (
            centres(self.low.real, self.high.real, round(self.pixels * stretch)),
            centres(self.low.imag, self.high.imag, round(self.pixels / stretch)),
        )

    @property
    def pixel_km2(self) -> float:
        size = self.high - self.low
        return size.real * size.imag / len(self.inside)

    @lazy
    def inside(self) -> Array:
        return self.holds(mesh(*self.axes))

    def holds(self, places: Array) -> Array:
        if self.network is None:
            return np.ones(len(places), dtype=bool)
        within = np.zeros(len(places), dtype=bool)
        for site in self.network.sites:
            within |= np.abs(places - site) <= self.reach_km
        return within

    def contains(self, place: complex) -> bool:
        within = self.low.real <= place.real <= self.high.real and self.low.imag <= place.imag <= self.high.imag
        return within and bool(self.holds(np.array([place]))[0])

    @lazy
    def places(self) -> Array:
        """The pixels that count."""
        return np.asarray(mesh(*self.axes)[self.inside])

    def image(self, values: Array) -> Array:
        """Values at `places` as rows from south to north, with nan elsewhere. Leading axes are kept."""
        full = np.full((*values.shape[:-1], len(self.inside)), np.nan, dtype=np.float32)
        full[..., self.inside] = values
        return full.reshape(*values.shape[:-1], len(self.axes[1]), len(self.axes[0]))


@lru_cache(maxsize=24)
def _clear_sky(links: Links, area: Area) -> ClearSky:
    """The grid's downstream map is the same at any size, unless pixels fall within a metre of the mast.

    Where it is symmetric, the pixels on one side of the diagonal serve for both.
    """
    if type(links) is GridLinks and area.pixels < 700 * min(links.grid.radius_km, 1) and area.high != 1 + 1j:
        unit = _clear_sky(replace(links, grid=replace(links.grid, radius_km=1)), replace(area, high=1 + 1j))
        return replace(unit, wanted_km=np.abs(area.places))
    if type(links) is GridLinks and links.grid.symmetric:
        row, column = np.tril_indices(area.pixels)
        pixel = np.empty((area.pixels, area.pixels), dtype=int)
        pixel[row, column] = pixel[column, row] = np.arange(len(row))
        return links.clear_sky(area.places[row * area.pixels + column]).at(pixel.ravel())
    return links.clear_sky(area.places)


@lru_cache(maxsize=32)
def _penalty_db(links: Links, area: Area, rains: Rains, target: RainTarget, part: str, radio: Radio | None) -> Array:
    return links.penalty_db(area.places, _clear_sky(links, area), rains, target, part, radio)


@dataclass(frozen=True)
class Maps:
    """Each map is a value for each of `area.places`, nan where no sector serves."""

    links: Links
    area: Area

    @lazy
    def clear(self) -> ClearSky:
        return _clear_sky(self.links, self.area)

    @property
    def served(self) -> Array:
        return np.asarray(self.clear.serving >= 0)

    def clear_cir_db(self, part: str = "total") -> Array:
        return clear_cir_db(self.links, self.clear, part)

    def rain_cir_db(self, rains: Rains, target: RainTarget, part: str = "total") -> Array:
        penalty_db = _penalty_db(self.links, self.area, rains, target, part, None)
        floor = self.links.floor * (part != "cross")
        return np.where(self.served, penalised_cir_db(self.clear.interference(part), penalty_db, floor), np.nan)

    def cinr_db(self, radio: Radio, rains: Rains | None = None, exceedance_pct: float = 0.01) -> Array:
        """In clear sky, or with `rains` the level held for all but that share of the year."""
        penalty_db = np.zeros(1)
        if rains:
            penalty_db = _penalty_db(self.links, self.area, rains, RainTarget(exceedance_pct, None), "total", radio)
        interference, snr_db = self.clear.interference(), self.clear.snr_db(radio)
        level_db = penalised_cir_db(interference + linear(-snr_db), penalty_db, self.links.floor)
        if rains and rains[0].standard:
            fade_db = self.fade_db(rains, exceedance_pct)
            level_db = np.minimum(level_db, standard_cinr_db(interference + self.links.floor, snr_db, fade_db))
        return np.where(self.served, level_db, np.nan)

    def fade_db(self, rains: Rains, exceedance_pct: float) -> Array:
        """Of each wanted path."""
        horizontal_db, vertical_db = (rain.fade_margin_db(self.clear.wanted_km, exceedance_pct) for rain in rains)
        return np.where(self.links.served_vertically(self.clear), vertical_db, horizontal_db)

    def noise_limited(self, radio: Radio) -> Array:
        """Where noise exceeds interference in clear sky."""
        return np.asarray(self.clear.snr_db(radio) < self.clear_cir_db())


def share_pct(holds: Array) -> float:
    return 100 * float(holds.mean()) if holds.size else 0.0
