"""The distribution of visibility at any place, from the stations around it."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import expit

from ...geo.place import Place
from ...numerics import Array, lazy
from .stations import SEASON_STEP, Blend, stations
from .visibility import FOG, KNOTS_KM, MONTH_SHARE, VisibilityDistribution, rising

NEAR_KM = 100.0
NEAR_M = 300.0
"""A station further off than either says little more than a world average."""
SEASON_EDGES_KM = (1.0, 4.0, 8.0)
"""Fog, mist, haze and clear air each have a season of their own."""

_UNTESTED = {
    "in South Asia, where winter fog may be overstated": ((5, 35, 66, 93),),
    "in the dust belts, where dust may be understated": ((10, 33, -17, 66), (35, 46, 52, 110)),
    "in the polar regions": ((66.5, 90, -180, 180), (-90, -60, -180, 180)),
}
"""Boxes of south, north, west and east edges."""


@dataclass(frozen=True)
class StationUsed:
    place: Place
    country: str
    distance_km: float
    weight: float
    counted: bool
    """Whether its hours were counted, or else estimated from daily summaries."""
    no_fog_reported: bool
    under_1000m_pct: float


@dataclass(frozen=True, eq=False)
class SiteFog:
    place: Place
    _blend: Blend

    @lazy
    def year(self) -> VisibilityDistribution:
        return self._shifted(0)

    @lazy
    def low(self) -> VisibilityDistribution:
        """The clearer end of the 80 % interval, which gives the higher availability."""
        return self._shifted(-1)

    @lazy
    def high(self) -> VisibilityDistribution:
        """The foggier end."""
        return self._shifted(1)

    def _shifted(self, half_widths: int) -> VisibilityDistribution:
        return VisibilityDistribution(expit(rising(self._blend.log_odds[0] + half_widths * self._blend.half_width[0])))

    @lazy
    def months(self) -> tuple[VisibilityDistribution, ...]:
        """January first. Weighted by their lengths, they give the year at every knot."""
        blend = self._blend
        season = blend.mean(np.exp(SEASON_STEP * blend.stations.season[blend.rows]))[0]
        band = np.searchsorted(SEASON_EDGES_KM, np.append(0, KNOTS_KM), "right")
        shares = _balanced(season[:, band], np.diff(self.year.below, prepend=0, append=1))
        return tuple(VisibilityDistribution(below) for below in shares.cumsum(axis=1)[:, :-1])

    @lazy
    def stations(self) -> tuple[StationUsed, ...]:
        """The weightiest first."""
        blend, table = self._blend, self._blend.stations
        used = (
            StationUsed(
                Place(
                    float(table.latitude_deg[row]),
                    float(table.longitude_deg[row]),
                    float(table.altitude_m[row]),
                    table.name[row].decode(),
                ),
                table.country[row].decode(),
                float(distance_km),
                float(weight),
                bool(table.counted[row]),
                bool(table.no_fog_reported[row]),
                float(100 * expit(table.log_odds[row, FOG])),
            )
            for row, distance_km, weight in zip(blend.rows[0], blend.distance_km[0], blend.weight[0], strict=True)
        )
        return tuple(sorted(used, key=lambda station: -station.weight))

    @lazy
    def nothing_near(self) -> bool:
        """No station is both near and at a like height, so no verdict should rest on the figures."""
        return not ((self._blend.distance_km <= NEAR_KM) & (np.abs(self._blend.above_m) <= NEAR_M)).any()

    @lazy
    def warnings(self) -> tuple[str, ...]:
        found = []
        if self.nothing_near:
            best = self.stations[0]
            found.append(
                f"Nothing near is known about fog: no station lies within {NEAR_KM:g} km and {NEAR_M:g} m of height. "
                f"The figures lean on {best.place.name}, {best.distance_km:.0f} km away at "
                f"{best.place.altitude_m:.0f} m, and are little more than a guess. Use a local record."
            )
        above_m = float(self._blend.mean(self._blend.above_m)[0])
        if above_m < -NEAR_M:
            found.append(
                f"The place is {-above_m:.0f} m above its stations. A summit or ridge can be in cloud far more often."
            )
        elif above_m > NEAR_M:
            found.append(f"The place is {above_m:.0f} m below its stations, whose fog may be cloud on high ground.")
        if sum(station.weight for station in self.stations if station.no_fog_reported) >= 0.5:
            found.append(
                "The main stations reported no fog. That is not a measurement of its hours: the share under 1 km "
                "is mostly what fog-free stations show on average."
            )
        north, east = self.place.latitude_deg, (self.place.longitude_deg + 180) % 360 - 180
        if sum(station.weight for station in self.stations if station.counted) < 0.5:
            found += [
                f"Hours of fog are estimated from daily summaries, by a method that is untested {region}."
                for region, boxes in _UNTESTED.items()
                if any(s <= north <= n and w <= east <= e for s, n, w, e in boxes)
            ]
        return tuple(found)


@lru_cache(maxsize=256)
def site_fog(place: Place) -> SiteFog:
    """The place's altitude matters as much as its position."""
    position = np.array([[place.latitude_deg], [place.longitude_deg], [place.altitude_m]], float)
    return SiteFog(place, stations().blend(position[0], position[1], position[2]))


def _balanced(season: Array, year: Array) -> Array:
    """Shares by month and class that sum to one in each month and average to the year's.

    This is iterative proportional fitting (Deming and Stephan, 1940).
    """
    shares = season * year
    for _ in range(500):
        shares /= shares.sum(axis=1, keepdims=True)
        correction = year / (MONTH_SHARE @ shares)
        if np.abs(correction - 1).max() < 1e-10:
            break
        shares *= correction
    return np.asarray(shares / shares.sum(axis=1, keepdims=True))
