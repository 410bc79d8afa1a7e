"""The one-code CIR of the users of a CDMA sector: in clear sky, held through the year's rain, and under a storm."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse import vstack

from ....geo.plane import length_km
from ....link.radio import Radio
from ....numerics import Array
from ..exposure import Exposure
from ..grid import Grid
from ..rain.fades import MOST_PATHS, lone_interferer_cir_db
from ..rain.path_rain import PathRain
from ..rain.penalty import RainTarget, penalised_cir_db, sector_penalty_db, standard_cinr_db
from ..rain.storm import RainCell, Raster, random_storm
from ..served_sector import ServedSector

_BATCH = 2500

Frame = tuple[Array, Array]
"""The attenuation of each path, and the rain rate at each place watched."""


def _batches(values: Array) -> list[Array]:
    return np.array_split(values, -(-len(values) // _BATCH))


@dataclass(frozen=True)
class CodeSector:
    """With a radio, noise counts as well, and every level is a CINR."""

    ground: Grid | ServedSector
    radio: Radio | None = None

    def snr_db(self, places: Array) -> Array:
        assert self.radio
        snr_db = self.radio.snr_db(length_km(places))
        return snr_db if isinstance(self.ground, Grid) else snr_db + self.ground.eirp_dbm(places) - self.radio.eirp_dbm

    def _with_noise(self, links: Exposure) -> Exposure:
        return links.with_noise(self.snr_db(links.hub)) if self.radio else links

    def exposure(self, places: Array) -> Exposure:
        return self._with_noise(self.ground.downstream(places))

    def storm_exposure(self, places: Array) -> Exposure:
        return self._with_noise(self.ground.downstream(places).strongest(MOST_PATHS))

    def standard_db(self, places: Array, fade_db: Array) -> Array:
        """The CINR in a fade of each user's own path, such as ITU-R P.530 gives."""
        interference = np.concatenate([self.ground.downstream(run).ratio.sum(axis=0) for run in _batches(places)])
        return standard_cinr_db(interference, np.concatenate([self.snr_db(run) for run in _batches(places)]), fade_db)

    def clear_db(self, places: Array) -> Array:
        return np.concatenate([self.exposure(run).clear_cir_db for run in _batches(places)])

    def in_rain_db(self, places: Array, rain: PathRain, target: RainTarget) -> Array:
        """The level held for all but the target's share of the year. With noise, every fade counts."""
        outage_pct = None if self.radio else target.noise_outage_pct
        lone = isinstance(self.ground, Grid) and self.ground.dominant and self.ground.rings == 1
        if lone and outage_pct and not rain.field:
            links = map(self.exposure, _batches(places))
            return np.concatenate([lone_interferer_cir_db(k, rain, target.exceedance_pct, outage_pct) for k in links])
        penalty_db = sector_penalty_db(places, self.exposure, rain, RainTarget(target.exceedance_pct, outage_pct))
        return penalised_cir_db(10 ** (-self.clear_db(places) / 10), penalty_db)


def under_cell(links: Exposure, rain: PathRain, track: RainCell, times_s: Array, watched: Array) -> Iterator[Frame]:
    """A travelling rain cell, integrated along each path itself."""
    fades = track.attenuation_db(links.hub, links.path_ends(), times_s, rain.k, rain.alpha)
    return zip(fades, (track.rate_mm_h(watched, time_s) for time_s in times_s), strict=True)


def under_field(
    links: Exposure, rain: PathRain, track: RainCell, times_s: Array, watched: Array, bounds: Array,
    dynamic_per_s: float, seed: int,
) -> Iterator[Frame]:  # fmt: skip
    """A random field that peaks halfway along the track. The same seed gives the same rain whoever the users are."""
    raster = Raster.for_cells(bounds)
    starts, ends = np.broadcast_arrays(links.hub, links.path_ends())
    parts = []
    for some_starts, some_ends in zip(_batches(starts.ravel()), _batches(ends.ravel()), strict=True):
        parts.append(raster.path_reader(some_starts, some_ends))
        parts[-1].sum_duplicates()
    along, at = vstack(parts, format="csr"), raster.reader(watched[:, None])
    parts.clear()
    for rate_mm_h in random_storm(raster, rain, track, times_s, dynamic_per_s, seed):
        yield (along @ (rain.k * rate_mm_h**rain.alpha).astype(np.float32)).reshape(ends.shape), at @ rate_mm_h
