"""Flat ground. A place is a complex number, east + j·north in km; a bearing is in degrees clockwise from north."""

import numpy as np

from ..numerics import Array, Values

Places = complex | Array
NEAREST_KM = 1e-3
"""No path is taken as shorter, so that a terminal on a mast has a finite signal."""


def bearing_deg(offset: Places) -> Array:
    offset = np.asarray(offset)
    return np.asarray(np.arctan2(offset.real.copy(), offset.imag.copy()) * (180 / np.pi))  # contiguous is quicker


def length_km(offset: Places) -> Array:
    return np.asarray(np.maximum(np.abs(offset), NEAREST_KM))


def towards(bearing: Values) -> Array:
    """The step of 1 km on a bearing."""
    return np.asarray(1j * np.exp(-1j * np.radians(bearing)))


def centres(low: float, high: float, count: int) -> Array:
    """The middles of equal steps."""
    return low + (np.arange(count) + 0.5) * (high - low) / count


def mesh(x_km: Array, y_km: Array) -> Array:
    """Every place of a map as a flat list; reshaped, it has a row for each y."""
    return np.asarray(x_km + 1j * y_km[:, None]).ravel()


def square_mesh(side_km: float, count: int) -> Array:
    """Evenly spread places in the square with corners at the origin and at (side, side)."""
    axis = centres(0, side_km, count)
    return mesh(axis, axis)
