"""The ground along a path, with what grows and stands on it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ...errors import InputError, quoted
from ...numerics import Array, lazy, runs
from .tiles import Bounds, Mosaic
from .track import Track, position_text

LEAST_STEPS = 500
LONGEST_VOID_KM = 0.3
CLEARING_KM = 0.05
"""Clutter so near to an end is taken as cleared."""
_SAME_POINT_KM = 1e-6
_SEA_FLOOR_M = -8.0
"""Polders lie no lower."""


@dataclass(frozen=True)
class Obstacle:
    """With a level top, `height_m` above the ground at its centre."""

    distance_km: float
    height_m: float
    width_m: float = 0.0
    name: str = ""

    @property
    def edges_km(self) -> tuple[float, float]:
        return self.distance_km - self.width_m / 2000, self.distance_km + self.width_m / 2000


@dataclass(frozen=True, eq=False)
class Profile:
    """Heights above sea level, straight between points that run from end A to end B."""

    distance_km: Array
    ground_m: Array
    clutter_m: Array
    """Above the ground."""
    obstacles: tuple[Obstacle, ...] = ()
    cell_m: float | None = None
    """The coarsest cells that it was read from, if it came from tiles."""
    warnings: tuple[str, ...] = ()

    @classmethod
    def from_tiles(cls, mosaic: Mosaic, track: Track) -> Self:
        """In equal steps of at most half a cell. A short void is bridged; a long one is refused."""
        knots_km, *knots_deg = track.knots()
        cell_m = mosaic.finest_cell_m(Bounds.around(*knots_deg))
        steps = max(LEAST_STEPS, math.ceil(2000 * track.length_km / cell_m))
        distance_km = np.linspace(0, track.length_km, steps + 1)
        latitude, longitude = (np.interp(distance_km, knots_km, degrees) for degrees in knots_deg)
        ground_m, cells_m = mosaic.sample(latitude, longitude)
        warnings: tuple[str, ...] = ()
        if (void := np.isnan(ground_m)).any():
            _refuse_uncovered(mosaic, track, distance_km, np.isnan(cells_m))
            warnings = (_bridged_voids(track, distance_km, void),)
            ground_m = np.interp(distance_km, distance_km[~void], ground_m[~void])
        return cls(distance_km, ground_m, np.zeros(steps + 1), cell_m=float(cells_m.max()), warnings=warnings)

    @classmethod
    def from_lists(
        cls,
        length_km: float,
        distance_km: Sequence[float] | Array,
        ground_m: Sequence[float] | Array,
        clutter_m: Sequence[float] | Array | None = None,
    ) -> Self:
        """Stretched to the path's length. Every given point is kept, and long steps are divided."""
        given_km, ground = np.asarray(distance_km, float), np.asarray(ground_m, float)
        clutter = np.zeros(len(given_km)) if clutter_m is None else np.asarray(clutter_m, float)
        _check_lists(given_km, ground, clutter)
        span_km = given_km[-1] - given_km[0]
        mismatch = f"The profile is {span_km:.4g} km long, but the ends are {length_km:.4g} km apart."
        if (stretch := abs(length_km / span_km - 1)) > 0.1:
            raise InputError(f"{mismatch} Give the profile of this path, or move the ends to match it.")
        given_km = (given_km - given_km[0]) / span_km * length_km
        parts = np.maximum(np.ceil(np.diff(given_km) * LEAST_STEPS / length_km - 1e-9), 1)
        places = np.append(0, parts.cumsum())
        points_km = np.interp(np.arange(places[-1] + 1), places, given_km)
        clutter = _cleared(points_km, np.interp(points_km, given_km, _cleared(given_km, clutter)))
        warnings = (f"{mismatch} It was scaled to fit.",) if stretch > 0.01 else ()
        return cls(points_km, np.interp(points_km, given_km, ground), clutter, warnings=warnings)

    @classmethod
    def straight(cls, length_km: float, ground_a_m: float = 0.0, ground_b_m: float = 0.0) -> Self:
        """For want of any terrain."""
        warning = "No terrain was read: the ground is taken as a straight line between the ends."
        return replace(cls.from_lists(length_km, [0, length_km], [ground_a_m, ground_b_m]), warnings=(warning,))

    def with_obstacles(self, obstacles: Sequence[Obstacle]) -> Self:
        """Each one's centre and edges become points."""
        for number, obstacle in enumerate(obstacles, start=1):
            if not _SAME_POINT_KM < obstacle.distance_km < self.length_km - _SAME_POINT_KM:
                raise InputError(
                    f"Obstacle {quoted(obstacle.name) if obstacle.name else number} is {obstacle.distance_km:g} km "
                    f"from A, which is not between the ends. Use a distance between 0 and {self.length_km:.4g} km."
                )
        added = np.array([(obstacle.distance_km, *obstacle.edges_km) for obstacle in obstacles]).ravel()
        added = added[(added > _SAME_POINT_KM) & (added < self.length_km - _SAME_POINT_KM)]
        points_km = np.union1d(self.distance_km, added)
        ground, clutter = (np.interp(points_km, self.distance_km, m) for m in (self.ground_m, self.clutter_m))
        every = (*self.obstacles, *obstacles)
        return replace(self, distance_km=points_km, ground_m=ground, clutter_m=clutter, obstacles=every)

    def flooded(self, water_m: float = 0.0) -> Self:
        """With water over all that lies lower, for tiles that hold the sea floor."""
        return replace(self, ground_m=np.maximum(self.ground_m, water_m))

    @property
    def crosses_sea_floor(self) -> bool:
        """Whether it runs well below sea level between two ends that do not."""
        return bool(self.ground_m.min() < _SEA_FLOOR_M < min(self.ground_m[0], self.ground_m[-1]))

    @property
    def length_km(self) -> float:
        return float(self.distance_km[-1])

    def ground_at_m(self, along_km: float) -> float:
        return float(np.interp(along_km, self.distance_km, self.ground_m))

    def top_m(self, obstacle: Obstacle) -> float:
        return self.ground_at_m(obstacle.distance_km) + obstacle.height_m

    @lazy
    def surface_m(self) -> Array:
        """The higher of the clutter's top and any obstacle."""
        surface = self.ground_m + self.clutter_m
        for obstacle in self.obstacles:
            near_km, far_km = obstacle.edges_km
            under = (self.distance_km >= near_km) & (self.distance_km <= far_km)
            surface[under] = np.maximum(surface[under], self.top_m(obstacle))
        return np.asarray(surface)

    @lazy
    def fitted_ends_m(self) -> tuple[float, float]:
        """The ends of the least-squares line through the ground, weighted by distance (ITU-R P.452)."""
        x, g = self.distance_km / self.length_km, self.ground_m
        area = np.diff(x) @ (g[1:] + g[:-1])
        moment = np.diff(x) @ (g[1:] * (2 * x[1:] + x[:-1]) + g[:-1] * (x[1:] + 2 * x[:-1]))
        return float(2 * area - moment), float(moment - area)

    @property
    def mean_ground_m(self) -> float:
        return sum(self.fitted_ends_m) / 2


def _cleared(distance_km: Array, clutter_m: Array) -> Array:
    return np.where(np.minimum(distance_km, distance_km[-1] - distance_km) < CLEARING_KM, 0.0, clutter_m)


def _check_lists(distance_km: Array, ground_m: Array, clutter_m: Array) -> None:
    for name, values in (("ground", ground_m), ("clutter", clutter_m)):
        if len(values) != len(distance_km):
            raise InputError(
                f"The profile has {len(distance_km)} distances and {len(values)} {name} heights. Give one for each."
            )
    if len(distance_km) < 2:
        raise InputError("A profile needs at least two points. Give one at each end.")
    if not (known := np.isfinite(distance_km + ground_m + clutter_m)).all():
        raise InputError(f"Point {known.argmin() + 1} of the profile lacks a number. Fill it in, or remove the point.")
    if not (rising := np.diff(distance_km) > 0).all():
        point = int(rising.argmin()) + 1
        raise InputError(
            f"Point {point + 1} of the profile is at {distance_km[point]:g} km, after one at "
            f"{distance_km[point - 1]:g} km. List the points by rising distance."
        )


def _where(track: Track, along_km: float) -> str:
    latitude, longitude = track.position_deg(along_km)
    return position_text(float(latitude), float(longitude))


def _end(track: Track, flags: Array) -> str | None:
    """The first end that is flagged, by name and position."""
    for letter, place, flagged in (("A", track.a, flags[0]), ("B", track.b, flags[-1])):
        if flagged:
            name = f", {quoted(place.name)}," if place.name else ""
            return f"End {letter}{name} at {position_text(*place.position)}"
    return None


def _refuse_uncovered(mosaic: Mosaic, track: Track, distance_km: Array, off: Array) -> None:
    if end := _end(track, off):
        box = mosaic.bounds
        raise InputError(
            f"{end} is off the elevation tiles, which lie between {position_text(box.south, box.west)} and "
            f"{position_text(box.north, box.east)}. Add the tile that covers it, or move the end."
        )
    if off.any():
        along_km = float(distance_km[off.argmax()])
        raise InputError(
            f"The path leaves the elevation tiles {along_km:.3g} km from A, at {_where(track, along_km)}. "
            "Add the tile that covers that place."
        )


def _bridged_voids(track: Track, distance_km: Array, void: Array) -> str:
    """The warning, if every void can be bridged."""
    if end := _end(track, void):
        raise InputError(f"{end} is in a void of the elevation tiles. Move it, or add a tile from another survey.")
    starts, ends = runs(void)
    lengths_km = distance_km[ends] - distance_km[starts]
    longest_km, along_km = float(lengths_km.max()), float(distance_km[starts[lengths_km.argmax()]])
    place = f"{1000 * longest_km:.0f} m from {_where(track, along_km)}, {along_km:.3g} km from A"
    if longest_km > LONGEST_VOID_KM:
        raise InputError(
            f"The elevation tiles have a void for {place}, and at most {1000 * LONGEST_VOID_KM:g} m is bridged. "
            "Add a tile from another survey."
        )
    if len(starts) == 1:
        return f"A void in the elevation tiles was bridged by a straight line, for {place}."
    return f"{len(starts)} voids in the elevation tiles were bridged by straight lines, the longest for {place}."
