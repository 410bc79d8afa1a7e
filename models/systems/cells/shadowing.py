"""Interference where paths are obstructed: a steeper path loss, and independent lognormal shadowing."""

from dataclasses import replace

import numpy as np

from ...numerics import Array
from .exposure import Exposure


def shadowed_cir_db(links: Exposure, exponent: float, deviation_db: float, draws: int = 8, seed: int = 1) -> Array:
    """Samples of the CIR over all the links, with loss as distance to the `exponent` instead of squared."""
    steeper = replace(links, ratio=links.ratio * (links.wanted_km / links.distance_km) ** (exponent - 2))
    shadows_db = deviation_db * np.random.default_rng(seed).standard_normal((draws, len(links.ratio) + 1, len(links)))
    return steeper.faded_cir_db(shadows_db[:, 0], shadows_db[:, 1:]).ravel()
