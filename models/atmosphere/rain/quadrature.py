"""Gauss-Legendre rules."""

from functools import lru_cache

import numpy as np

from ...numerics import Array


@lru_cache(maxsize=32)
def unit_rule(nodes: int) -> tuple[Array, Array]:
    """Nodes in (0, 1), and weights that sum to one."""
    points, weights = np.polynomial.legendre.leggauss(nodes)
    return (points + 1) / 2, weights / 2
