"""The mast heights at which a path meets its clearance rules. None is below zero."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...numerics import Array, Values, lazy
from .sightline import Rule, Sightline


@dataclass(frozen=True, eq=False)
class Masts:
    """Masts a and b pass if (1 − share)·a + share·b reaches the need at every point between the ends."""

    share: Array
    """Of the way from A to B."""
    need_m: Array
    """The ray's least height above the line between the masts' feet."""

    @classmethod
    def needed(cls, line: Sightline, rules: Sequence[Rule]) -> Self:
        """Under the strictest of the rules at each point. The line's own mast heights play no part."""
        share = line.profile.distance_km[1:-1] / line.profile.length_km
        lowest_m = np.max([rule.lowest_ray_m(line.profile)[1:-1] for rule in rules], axis=0)
        return cls(share, lowest_m - line.foot_a_m - (line.foot_b_m - line.foot_a_m) * share)

    def least_a_m(self, height_b_m: Values) -> Array:
        """With the other mast as given. It soars when the obstacle stands near that other end."""
        lacking_m = self.need_m - np.multiply.outer(height_b_m, self.share)
        return np.asarray((lacking_m / (1 - self.share)).max(axis=-1, initial=0))

    def least_b_m(self, height_a_m: Values) -> Array:
        return Masts(1 - self.share, self.need_m).least_a_m(height_a_m)

    @property
    def least_equal_m(self) -> float:
        return float(self.need_m.max(initial=0))

    @lazy
    def least_pair_m(self) -> tuple[float, float]:
        """A pair with the least total: the edge of the needs' upper hull over the middle, produced to both ends."""
        share, need_m = np.concatenate([[0], self.share, [1]]), np.concatenate([[0], self.need_m, [0]])
        half = int(np.searchsorted(share, 0.5, "right"))
        left, tried = 0, set()
        while left not in tried:  # Each end of the edge in turn moves to the tangent from the other.
            tried.add(left)
            right = half + int(((need_m[half:] - need_m[left]) / (share[half:] - share[left])).argmax())
            slopes = (need_m[right] - need_m[:half]) / (share[right] - share[:half])
            left = int(slopes.argmin())
        at_a_m = float(need_m[left] - slopes[left] * share[left])
        return max(0.0, at_a_m), max(0.0, at_a_m + float(slopes[left]))

    @property
    def least_total_m(self) -> float:
        return sum(self.least_pair_m)

    def frontier_m(self, tallest_m: float, points: int = 101) -> tuple[Array, Array]:
        """Heights at A from the ground to the tallest, and the least at B for each. Pairs above the curve pass."""
        height_a_m = np.linspace(0, tallest_m, points)
        return height_a_m, self.least_b_m(height_a_m)
