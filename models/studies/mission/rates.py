"""The data rate against elevation, from the uplink study's budget of a downlink."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...numerics import Array, lazy
from ...systems.space.space_link import SpaceLink
from ..uplink.result import UplinkResult
from ..uplink.scenario import UplinkScenario
from .scenario import MissionScenario

ELEVATIONS_DEG = np.arange(5.0, 91, 5)


@dataclass(frozen=True, eq=False)
class RateCurve:
    links: list[SpaceLink]
    """At each of `ELEVATIONS_DEG`."""

    @lazy
    def margin_db(self) -> Array:
        return np.array([link.budget.margin_db for link in self.links])

    @lazy
    def _log_rate(self) -> Array:
        return np.log(np.maximum([link.data_rate_gbps for link in self.links], 1e-300))

    @lazy
    def closes_deg(self) -> float:
        """The elevation above which the margin is positive; 90° if it never is."""
        short = np.flatnonzero(self.margin_db < 0)
        if not len(short) or short[-1] == len(ELEVATIONS_DEG) - 1:
            return float(ELEVATIONS_DEG[-1 if len(short) else 0])
        around = slice(short[-1], short[-1] + 2)
        return float(np.interp(0, self.margin_db[around], ELEVATIONS_DEG[around]))

    def rate_gbps(self, elevation_deg: Array) -> Array:
        """Photon-limited, whatever the modem."""
        return np.asarray(np.exp(np.interp(elevation_deg, ELEVATIONS_DEG, self._log_rate)))


@lru_cache(maxsize=128)
def _curve(downlink: UplinkScenario) -> RateCurve:
    return RateCurve(UplinkResult(downlink).link.varied("elevation_deg", ELEVATIONS_DEG.tolist()))


def rate_curves(scenario: MissionScenario) -> tuple[RateCurve, ...]:
    """One for each candidate, or none if the rate is fixed."""
    if scenario.link.rate_from == "fixed":
        return ()
    downlink = scenario.downlink
    return tuple(_curve(downlink.with_changes({"site.altitude_m": place.altitude_m})) for place in scenario.stations)
