"""The world's weather stations, and the weight that each has at a place."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from scipy.special import expit

from ...data import DATA
from ...geo.gazetteer import direction
from ...geo.geodesy import EARTH_RADIUS_KM, great_circle_km
from ...numerics import Array, lazy
from .visibility import FOG, exceeded_km

FILE = DATA / "world" / "fog.npz"

NEIGHBOURS = 12
KM_PER_M_OF_HEIGHT = 0.6
"""A station 100 m higher or lower counts as one 60 km away."""
SOFTENING_KM = 10.0
"""Keeps the nearest station, whose own figure is noisy, from taking all the weight."""
COUNTED_WEIGHT = 2.5
"""Of a station whose hours were counted, against one where they were estimated."""
SAME_SITE_KM = 8.0
CALIBRATED_COUNTRIES = ("US", "NL")
"""Nearly all the hourly records are from these."""
SEASON_STEP = 0.05


@dataclass(frozen=True, eq=False)
class Stations:
    """A row a station."""

    name: Array
    """UTF-8 bytes."""
    country: Array
    latitude_deg: Array
    longitude_deg: Array
    altitude_m: Array
    counted: Array
    """True of an hourly record; false where hours were estimated from daily summaries."""
    no_fog_reported: Array
    log_odds: Array
    """Of a visibility below each knot."""
    season: Array
    """By month and band of visibility, ln(the month's share / the year's) in units of `SEASON_STEP`."""
    error_coefficients: Array
    """Of `Blend.error_terms`, giving the logarithm of the 80 % interval's half width in log odds at 1 km."""
    error_by_knot: Array
    """The half width at each knot over that at 1 km."""

    @lazy
    def _tree(self) -> Any:
        from scipy.spatial import KDTree  # slow to import, and not needed with measured weather

        return KDTree(_points_km(self.latitude_deg, self.longitude_deg, self.altitude_m))

    @lazy
    def own_sites(self) -> "Blend":
        return self.blend(self.latitude_deg, self.longitude_deg, self.altitude_m)

    def blend(self, latitude_deg: Array, longitude_deg: Array, altitude_m: Array, beyond_km: float = 0.0) -> "Blend":
        """Inverse-distance weighting (Shepard), with height as a fourth dimension.

        Stations nearer than `beyond_km` along the ground are left out, for cross-validation.
        """
        points, count = _points_km(latitude_deg, longitude_deg, altitude_m), NEIGHBOURS
        while True:
            separation, rows = self._tree.query(points, count)
            distance = great_circle_km(
                latitude_deg[:, None], longitude_deg[:, None], self.latitude_deg[rows], self.longitude_deg[rows]
            )
            if (distance >= beyond_km).sum(axis=1).min() >= NEIGHBOURS:
                break
            count *= 2
        kept = np.argsort(distance < beyond_km, axis=1, kind="stable")[:, :NEIGHBOURS]
        separation, rows, distance = (np.take_along_axis(each, kept, 1) for each in (separation, rows, distance))
        weight = np.where(self.counted[rows], COUNTED_WEIGHT, 1) / (separation + SOFTENING_KM) ** 2
        above = self.altitude_m[rows] - altitude_m[:, None]
        return Blend(self, rows, weight / weight.sum(axis=1, keepdims=True), distance, above)


@dataclass(frozen=True, eq=False)
class Blend:
    """A row a place, and a column for each of its stations."""

    stations: Stations
    rows: Array
    weight: Array
    distance_km: Array
    above_m: Array
    """How much higher the station is than the place."""

    def mean(self, values: Array) -> Array:
        """The weighted mean over each place's stations."""
        return np.asarray(np.einsum("ps,ps...->p...", self.weight, values))

    @lazy
    def log_odds(self) -> Array:
        return self.mean(self.stations.log_odds[self.rows])

    @lazy
    def uncalibrated(self) -> Array:
        """The weight of the stations outside `CALIBRATED_COUNTRIES`."""
        return self.mean(~np.isin(self.stations.country[self.rows], np.array(CALIBRATED_COUNTRIES, "S")))

    @lazy
    def error_terms(self) -> Array:
        """What the error grows with: distance, height difference, disagreement, estimated hours and region."""
        disagreement = self.stations.log_odds[self.rows, FOG] - self.log_odds[:, [FOG]]
        return np.column_stack(
            [
                np.ones(len(self.rows)),
                np.log1p(self.mean(self.distance_km) / 50),
                np.log1p(self.mean(np.abs(self.above_m)) / 100),
                np.sqrt(self.mean(disagreement**2)),
                self.mean(~self.stations.counted[self.rows]),
                self.uncalibrated,
            ]
        )

    @lazy
    def half_width(self) -> Array:
        """Of the 80 % interval, in log odds at each knot."""
        return np.outer(np.exp(self.error_terms @ self.stations.error_coefficients), self.stations.error_by_knot)


@cache
def stations() -> Stations:
    with np.load(FILE) as stored:
        return Stations(**stored)


def station_visibility_km(exceeded_share: float) -> Array:
    """The visibility exceeded for a share of the year at each of `stations()`, as `site_fog` gives it there."""
    return exceeded_km(expit(stations().own_sites.log_odds), exceeded_share)


def _points_km(latitude_deg: Array, longitude_deg: Array, altitude_m: Array) -> Array:
    return np.column_stack([EARTH_RADIUS_KM * direction(latitude_deg, longitude_deg), KM_PER_M_OF_HEIGHT * altitude_m])
