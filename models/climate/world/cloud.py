"""Total cloud cover by month at any place, from a seasonal fit to the ERA5 reanalysis."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from ...data import DATA
from ...geo.gazetteer import surrounding_altitude_m
from ...geo.place import Place
from ...numerics import Array, Values, lazy
from .visibility import MONTH_SHARE

FILE = DATA / "world" / "cloud.npz"
CREDIT = "ERA5 reanalysis, Copernicus Climate Change Service"
SUMMIT_M = 500.0
SUMMIT_CAVEAT = "The cloud figures are the region's: a summit may stand above the low cloud, or in a cloud of its own."

_PHASE = np.outer(2 * np.pi * (np.arange(12) + 0.5) / 12, [1, 2, 3])
HARMONICS = np.column_stack([np.ones(12), np.cos(_PHASE), np.sin(_PHASE)])
"""A row a month. It takes three harmonics to follow a monsoon."""


@dataclass(frozen=True, eq=False)
class CloudCover:
    place: Place

    @lazy
    def monthly_pct(self) -> Array:
        """January first."""
        return monthly_cover_pct(*self.place.position)

    @property
    def monthly_clear_pct(self) -> Array:
        """The share of time with a clear line of sight, taken as the share of the sky without cloud."""
        return 100 - self.monthly_pct

    @property
    def clear_pct(self) -> float:
        return float(self.monthly_clear_pct @ MONTH_SHARE)

    @lazy
    def above_surroundings_m(self) -> float:
        return self.place.altitude_m - surrounding_altitude_m(*self.place.position)

    @property
    def on_summit(self) -> bool:
        return self.above_surroundings_m >= SUMMIT_M

    @property
    def warnings(self) -> tuple[str, ...]:
        above = f"The place is {self.above_surroundings_m:.0f} m above the towns and airfields around it."
        return (f"{above} {SUMMIT_CAVEAT}",) if self.on_summit else ()


def monthly_cover_pct(latitude_deg: Values, longitude_deg: Values) -> Array:
    """Bilinear between whole degrees, with the months along a last axis. No month is wholly clear or overcast."""
    row, column = np.asarray(latitude_deg) + 90.0, (np.asarray(longitude_deg) + 180.0) % 360
    south, west = np.clip(row.astype(int), 0, 179), np.minimum(column.astype(int), 359)
    up, across, fit = (row - south)[..., None], (column - west)[..., None], _fit()
    lower, upper = ((1 - across) * fit[at, west] + across * fit[at, west + 1] for at in (south, south + 1))
    return np.asarray(np.clip(((1 - up) * lower + up * upper) @ HARMONICS.T, 1, 99))


@cache
def _fit() -> Array:
    with np.load(FILE) as stored:
        return np.asarray(stored["coefficients_pct"])
