"""The spatial correlation of rain: at two points, along one path, and on two paths.

Points on the ground are complex numbers, x + iy in km, so that whole maps of geometries broadcast.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammainc

from ...numerics import Array, Values, unit_rule

Points = complex | Array

_POINT_KM = 1e-6
"""A path shorter than this is a point."""


@dataclass(frozen=True)
class LinCorrelation:
    """G/√(G² + d²), constant beyond the cell diameter (Lin 1975). It goes with lognormal rain."""

    correlation_km: float
    cell_diameter_km: float = 30.0

    def at(self, distance_km: Values) -> Array:
        """Correlation of the specific attenuation at two points."""
        g = self.correlation_km
        return np.asarray(g / np.sqrt(g**2 + np.minimum(distance_km, self.cell_diameter_km) ** 2))

    def double_integral_km2(self, length_km: Values) -> Array:
        """H: the correlation integrated over all pairs of points on a path."""
        g, inside = self.correlation_km, np.minimum(length_km, self.cell_diameter_km)
        near = 2 * length_km * g * np.arcsinh(inside / g) - 2 * g * inside**2 / (g + np.sqrt(g**2 + inside**2))
        return np.asarray(near + self.at(self.cell_diameter_km) * (length_km - inside) ** 2)

    def line_integral_km(self, offset_km: Array, start_km: Array, end_km: Array) -> Array:
        """The correlation with one point, integrated along a line `offset_km` away; positions count from its foot."""
        reach = np.sqrt(np.maximum(self.cell_diameter_km**2 - offset_km**2, 0))
        low, high = np.clip(start_km, -reach, reach), np.clip(end_km, -reach, reach)
        width = np.sqrt(self.correlation_km**2 + offset_km**2)
        near = self.correlation_km * (np.arcsinh(high / width) - np.arcsinh(low / width))
        return np.asarray(near + self.at(self.cell_diameter_km) * (end_km - start_km - high + low))


@dataclass(frozen=True)
class MoritaCorrelation:
    """exp(−c√d), constant beyond the cell diameter (Morita and Higuti 1976). It goes with gamma rain."""

    decay_per_sqrt_km: float
    cell_diameter_km: float = 30.0

    def at(self, distance_km: Values) -> Array:
        """Correlation of the specific attenuation at two points."""
        return np.asarray(np.exp(-self.decay_per_sqrt_km * np.sqrt(np.minimum(distance_km, self.cell_diameter_km))))

    def double_integral_km2(self, length_km: Values) -> Array:
        """H: the correlation integrated over all pairs of points on a path."""
        c, inside = self.decay_per_sqrt_km, np.minimum(length_km, self.cell_diameter_km)
        z = c * np.sqrt(inside)
        near = 4 * length_km / c**2 * gammainc(2, z) - 24 / c**4 * gammainc(4, z)
        return np.asarray(near + self.at(self.cell_diameter_km) * (length_km - inside) ** 2)

    def line_integral_km(self, offset_km: Array, start_km: Array, end_km: Array) -> Array:
        """The correlation with one point, integrated along a line `offset_km` away; positions count from its foot."""

        def from_foot(along_km: Array) -> Array:
            # Nodes at the squares of an even rule remove the cusp at zero distance.
            nodes = zip(*unit_rule(12), strict=True)
            mean = sum(2 * t * w * self.at(np.sqrt(offset_km**2 + (along_km * t**2) ** 2)) for t, w in nodes)
            return np.asarray(along_km * mean)

        return np.asarray(from_foot(end_km) - from_foot(start_km))


Correlation = LinCorrelation | MoritaCorrelation


def usual_correlation_km(latitude_deg: float) -> float:
    """Lin's G by latitude: rain is more showery towards the equator."""
    return 1.0 if abs(latitude_deg) < 23 else 1.5 if abs(latitude_deg) <= 50 else 1.75


def mean_correlation(correlation: Correlation, length_km: Values) -> Array:
    """h = H/L², the mean over all pairs of points on one path. It is 1 for a point."""
    length_km = np.maximum(length_km, 1e-30)
    return np.asarray(np.minimum(correlation.double_integral_km2(length_km) / length_km**2, 1.0))


def mean_cross_correlation(
    correlation: Correlation, start1: Points, end1: Points, start2: Points, end2: Points, nodes: int = 32
) -> Array:
    """h12, the mean over all pairs of points, one on each of two ground segments.

    With 32 nodes the relative error is under 3e-5 for paths of a few km, and 3e-4 for tens of km. It works on
    arrays `nodes` times the size of the geometry.
    """
    start1, end1, start2, end2 = (np.asarray(point, complex)[..., None] for point in (start1, end1, start2, end2))
    t, weights = unit_rule(nodes)
    length = np.abs(end2 - start2)
    is_point = length < _POINT_KM
    length = np.where(is_point, 1.0, length)
    turn = np.where(is_point, 1.0, np.conj(end2 - start2) / length)
    seen = (start1 - start2) * turn + (end1 - start1) * turn * t
    mean = correlation.line_integral_km(seen.imag, -seen.real, length - seen.real) / length
    if is_point.any():
        mean = np.where(is_point, correlation.at(np.abs(seen)), mean)
    return np.asarray(mean @ weights)


def path_correlation(
    correlation: Correlation, start1: Points, end1: Points, start2: Points, end2: Points, nodes: int = 32
) -> Array:
    """ρ, the correlation of the attenuations over two ground segments, at any frequencies and elevations."""
    own = mean_correlation(correlation, np.abs(end1 - start1)) * mean_correlation(correlation, np.abs(end2 - start2))
    cross = mean_cross_correlation(correlation, start1, end1, start2, end2, nodes)
    return np.asarray(np.minimum(cross / np.sqrt(own), 1.0))


def converging_correlation(
    correlation: Correlation, length1_km: Values, length2_km: Values, angle_deg: Values, nodes: int = 32
) -> Array:
    """ρ of two paths that leave one point at an angle to each other."""
    return path_correlation(correlation, 0, length1_km, 0, length2_km * np.exp(1j * np.radians(angle_deg)), nodes)
