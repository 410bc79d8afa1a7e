"""Constants, and numerical tools with no physics in them."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, Generic, Self, TypeVar, overload

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri, owens_t

Array = NDArray[Any]
Values = float | Array
"""A number or an array of them; functions that take it broadcast."""

DB_PER_E_FOLD = float(10 / np.log(10))
LIGHT_SPEED_KM_S = 299_792.458
WAVELENGTH_M_GHZ = LIGHT_SPEED_KM_S / 1e6
HOURS_PER_YEAR = 365.25 * 24
MINUTES_PER_YEAR = HOURS_PER_YEAR * 60
SECONDS_PER_YEAR = HOURS_PER_YEAR * 3600
MONTH_DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MEAN_MONTH_DAYS = MONTH_DAYS + 0.25 * (MONTH_DAYS == 28)
"""Over leap years too."""

T = TypeVar("T")


class lazy(Generic[T]):
    """An attribute computed on first use.

    Python 3.11's `functools.cached_property` holds one lock for all instances, so one visitor's slow
    figure would block the same figure for every other visitor.
    """

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self.compute = compute
        self.__doc__ = compute.__doc__

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, instance: None, owner: type) -> Self: ...
    @overload
    def __get__(self, instance: object, owner: type) -> T: ...
    def __get__(self, instance: object, owner: type) -> "T | Self":
        if instance is None:
            return self
        value = instance.__dict__[self.name] = self.compute(instance)
        return value


@lru_cache(maxsize=32)
def unit_rule(nodes: int) -> tuple[Array, Array]:
    """The Gauss-Legendre rule on (0, 1): nodes, and weights that sum to one."""
    points, weights = np.polynomial.legendre.leggauss(nodes)
    return (points + 1) / 2, weights / 2


def piecewise_rule(edges: Array, nodes: int) -> tuple[Array, Array]:
    """Nodes and weights of the same rule between each two edges."""
    shares, weights = unit_rule(nodes)
    widths = np.diff(edges)[:, None]
    return (edges[:-1, None] + widths * shares).ravel(), (widths * weights).ravel()


def for_each(function: Callable[[float], float], values: Values) -> Array:
    """Broadcasts a function that can take only one number at a time, such as a root search."""
    return np.array([function(value) for value in np.ravel(values).tolist()]).reshape(np.shape(values))


def normal_density(score: Values) -> Array:
    return np.asarray(np.exp(-(score**2) / 2) / np.sqrt(2 * np.pi))


def crossing_probability(probability: Values, step_correlation: Values) -> Array:
    """The chance that one step of a normal series rises through the level that it exceeds with this probability."""
    slope = np.sqrt((1 - step_correlation) / (1 + step_correlation))
    return np.asarray(2 * owens_t(ndtri(probability), slope))


def runs(flags: Array) -> tuple[Array, Array]:
    """Start and end (exclusive) indices of each run of true values."""
    edges = np.flatnonzero(np.diff(flags.astype(np.int8), prepend=0, append=0))
    return edges[::2], edges[1::2]
