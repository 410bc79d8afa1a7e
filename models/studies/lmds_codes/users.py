"""Who is in the sector. Their one-code levels are cached, since every target and scheme reuses them."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...errors import InputError
from ...geo.plane import centres, mesh
from ...numerics import Array, lazy
from ...systems.cells.codes.sector import CodeSector
from ...systems.cells.rain.path_rain import PathRain
from ...systems.cells.rain.penalty import RainTarget
from ...systems.cells.served_sector import ServedSector


@dataclass(frozen=True)
class Users:
    """An even grid over the sector, unless some are listed."""

    radius_km: float
    per_side: int
    listed: tuple[complex, ...] = ()
    demands: tuple[float, ...] = ()
    sector: ServedSector | None = None
    """One of the user's own, in place of the square with that radius."""

    def __len__(self) -> int:
        return len(self.places)

    @lazy
    def _square(self) -> tuple[complex, float]:
        """The south-west corner and the side of a square that holds the mast, the sector and every user."""
        held = np.array([0, *self.listed], dtype=complex)
        if self.sector is None:
            held = np.append(held, self.radius_km * (1 + 1j))
        else:
            pad = self.sector.step_km / 2 * (1 + 1j)
            held = np.concatenate([held + pad, held - pad, self.sector.area + pad, self.sector.area - pad])
        return complex(held.real.min(), held.imag.min()), float(max(np.ptp(held.real), np.ptp(held.imag)))

    @property
    def low(self) -> complex:
        return self._square[0]

    @property
    def extent_km(self) -> float:
        return self._square[1]

    @property
    def axes(self) -> tuple[Array, Array]:
        across_km = centres(0, self.extent_km, self.per_side)
        return self.low.real + across_km, self.low.imag + across_km

    @lazy
    def _inside(self) -> Array:
        return self.sector.serves(mesh(*self.axes)) if self.sector else np.ones(self.per_side**2, dtype=bool)

    @lazy
    def places(self) -> Array:
        places = np.array(self.listed) if self.listed else mesh(*self.axes)[self._inside]
        if self.sector and not len(places):
            raise InputError(
                f"{self.sector.name} is the strongest sector for none of the users. Study another (network.serving), "
                "or take more users a side."
            )
        return np.asarray(places)

    def image(self, values: Array) -> Array:
        """The grid's values as rows from south to north, with nan outside the sector."""
        full = np.full(len(self._inside), np.nan, dtype=np.float32)
        full[self._inside] = values
        return full.reshape(self.per_side, -1)

    @lazy
    def load(self) -> Array:
        """Each one's share of the traffic."""
        demands = np.array(self.demands) if self.listed else np.ones(len(self))
        return np.asarray(demands / demands.sum())

    def nearest(self, place: complex) -> int:
        return int(np.abs(self.places - place).argmin())


@lru_cache(maxsize=32)
def levels_db(sector: CodeSector, users: Users, weather: tuple[PathRain, RainTarget] | None) -> Array:
    levels = sector.in_rain_db(users.places, *weather) if weather else sector.clear_db(users.places)
    levels.flags.writeable = False
    return levels
