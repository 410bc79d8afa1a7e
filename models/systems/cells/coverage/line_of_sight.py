"""Whether subscribers can see the mast over the roofs (ITU-R P.1410). This is a share of places, never of time."""

from dataclasses import dataclass

import numpy as np

from ....numerics import Array


def fresnel_radius_m(near_km: float, far_km: float, frequency_ghz: float) -> float:
    """Of the first zone, at these distances from the two ends. A clear path has 60 % of it free."""
    return float(17.31 * np.sqrt(near_km * far_km / (frequency_ghz * (near_km + far_km))))


def seen_by_any(share: float | Array, stations: int) -> float | Array:
    """The share of places that see at least one of several independent stations."""
    return 1 - (1 - share) ** stations


@dataclass(frozen=True)
class Town:
    """Buildings at random, with Rayleigh heights."""

    built_fraction: float
    density_per_km2: float
    modal_height_m: float

    def _clear_so_far(self, range_km: float, mast_m: float, terminal_m: float) -> Array:
        """The chance that a ray has cleared every building up to each one that it crosses."""
        count = int(range_km * np.sqrt(self.built_fraction * self.density_per_km2))
        heights_m = mast_m - (np.arange(count) + 0.5) * (mast_m - terminal_m) / max(count, 1)
        return np.cumprod(-np.expm1(-(heights_m**2) / (2 * self.modal_height_m**2))) if count else np.ones(1)

    def probability(self, range_km: float, mast_m: float, terminal_m: float) -> float:
        """For one subscriber (ITU-R P.1410). Pessimistic, since real antennas stand above their own roofs."""
        return float(self._clear_so_far(range_km, mast_m, terminal_m)[-1])

    def coverage(self, radius_km: float, mast_m: float, terminal_m: float) -> float:
        """For the cell, along one ray to its edge (ITU-R P.1410). This is the figure that matches ray tracing."""
        clear = self._clear_so_far(radius_km, mast_m, terminal_m)
        return float(clear @ (2 * np.arange(len(clear)) + 1) / len(clear) ** 2)
