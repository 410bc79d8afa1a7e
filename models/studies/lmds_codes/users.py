"""Who is in the sector. Their one-code levels are cached, since every target and scheme reuses them."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...geo.plane import centres, square_mesh
from ...numerics import Array, lazy
from ...systems.cells.codes.sector import CodeSector
from ...systems.cells.path_rain import PathRain
from ...systems.cells.rain_map import RainTarget


@dataclass(frozen=True)
class Users:
    """An even grid over the sector, unless some are listed."""

    radius_km: float
    per_side: int
    listed: tuple[complex, ...] = ()
    demands: tuple[float, ...] = ()

    def __len__(self) -> int:
        return len(self.listed) or self.per_side**2

    @lazy
    def places(self) -> Array:
        return np.array(self.listed) if self.listed else square_mesh(self.radius_km, self.per_side)

    @lazy
    def load(self) -> Array:
        """Each one's share of the traffic."""
        demands = np.array(self.demands) if self.listed else np.ones(len(self))
        return np.asarray(demands / demands.sum())

    @property
    def axis_km(self) -> Array:
        return centres(0, self.radius_km, self.per_side)

    @property
    def extent_km(self) -> float:
        """The side of a square that holds the sector and every user."""
        return float(max(self.radius_km, self.places.real.max(), self.places.imag.max()))

    def nearest(self, place: complex) -> int:
        return int(np.abs(self.places - place).argmin())


@lru_cache(maxsize=32)
def levels_db(sector: CodeSector, users: Users, weather: tuple[PathRain, RainTarget] | None) -> Array:
    levels = sector.in_rain_db(users.places, *weather) if weather else sector.clear_db(users.places)
    levels.flags.writeable = False
    return levels
