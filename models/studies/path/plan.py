"""The ground around a path: a plan of it, where one relay would see both ends, and the two hops through that place."""

from dataclasses import replace

from ...errors import InputError
from ...geo.place import Place
from ...geo.terrain.grid import Grid, plan_grid
from ...geo.terrain.tiles import Mosaic
from ...geo.terrain.viewshed import RelayMap
from ...numerics import lazy
from ...systems.path.relay import RelaySite, best_relay
from ..tables.planning.terrain import ends_of
from .result import PathResult, needed_m
from .scenario import ENDS, PathScenario

CELLS = 240
"""Along each side of a plan."""
_LEAST_SIDE_KM = 0.6


class Plan:
    def __init__(self, result: PathResult) -> None:
        self.result, self.track = result, result.scenario.track

    @lazy
    def mosaic(self) -> Mosaic | None:
        """The tiles, if there are any under both ends."""
        mosaic = self.result.scenario.terrain.mosaic
        return mosaic if mosaic and mosaic.covers(self.track.a) and mosaic.covers(self.track.b) else None

    def _square(self, lengths: float) -> Grid:
        """About the path's middle. Without tiles it is all void."""
        middle, cell_m = self.track.midpoint, 1000 * max(lengths * self.track.length_km, _LEAST_SIDE_KM) / CELLS
        return plan_grid(self.mosaic, middle, cell_m, CELLS, CELLS)

    @lazy
    def grid(self) -> Grid:
        return self._square(1.35)

    @property
    def antennas(self) -> tuple[Place, Place]:
        a_m, b_m = self.result.line.antennas_m
        return replace(self.track.a, altitude_m=a_m), replace(self.track.b, altitude_m=b_m)

    @lazy
    def relay_map(self) -> RelayMap | None:
        return RelayMap.between(self._square(1.8), *self.antennas, self.result.hop.k_factor) if self.mosaic else None

    def best_relay(self, mast_m: float) -> RelaySite | None:
        """Where this mast clears both hops and the longer is shortest; failing that, where the least mast does."""
        if not (self.mosaic and self.relay_map):
            return None
        return best_relay(self.mosaic, self.relay_map, self.antennas, self.result.hop.rules_for, mast_m)

    def hops_through(self, relay: RelaySite, mast_m: float) -> tuple[PathScenario, PathScenario]:
        """From A to the relay, and from it to B, each with its own profile. Obstacles belong to the direct path."""
        height_m, place = max(mast_m, needed_m(relay.height_m)), relay.place
        if height_m > (tallest_m := PathScenario.input("end_a.height_m").limits[1]):
            raise InputError(f"No relay on a mast of up to {tallest_m:g} m sees both ends. Raise a mast, or use two.")
        end = {"name": "Relay", "latitude_deg": place.latitude_deg, "longitude_deg": place.longitude_deg}
        end["height_m"] = height_m
        direct = self.result.scenario
        if not len(direct.terrain.ends_deg):
            direct = direct.with_changes({"terrain.ends_deg": ends_of(self.track)})
        first, second = (direct.with_changes({name: end, "obstacles": ()}) for name in ENDS[::-1])
        return first.sampled(), second.sampled()
