"""Measured joint fades beside each correlation law, and textbook values of network reliability."""

import math
import tomllib
from collections.abc import Iterator
from functools import cache, partial
from typing import Any

import numpy as np
from scipy.special import ndtri

from ...data import DATA
from ...propagation.rain.correlation import LinCorrelation, usual_correlation_km
from ...schema import Check
from ...stats.copulas import bivariate_tail
from ...stats.parametric import Lognormal
from ...systems.networks.mesh.cut_off import CutOff
from ...systems.networks.mesh.graph import Graph
from ...systems.networks.mesh.sky import RAIN, Paths, Sky, rain_occurrence_correlation

OPENMRG = "Adapted from OpenMRG 1.1 (Andersson and Näslund, SMHI; cut by OpenSense), CC BY-SA 4.0: one wet day"
_GOTHENBURG = Lognormal(0.0382, 1.756), LinCorrelation(usual_correlation_km(57.7))
"""The rain law fitted to the maps of ITU-R P.837-7 there."""
_LAWS = {"itu": "the ITU-R law", "cell": "one rain cell", "independent": "independent hops"}
_REASONS = {
    "itu": "This is a law for whether it rains at all, and deep fades are more local. It errs safely for a ring.",
    "cell": "It describes one cell: a little too tight within it, and blind to the weather system around it.",
    "independent": "Multiplying availabilities assumes this, and it fails at every one of these distances.",
}
_OURS = {
    "itu": (76.81, 57.96, 39.66, 23.41, 10.95),
    "cell": (70.39, math.nan, math.nan, math.nan, 0.7759),
    "independent": (0.04646, 0.04646, 0.04646, 0.04646, 0.04646),
}
"""What each law gives where it is known to differ."""


@cache
def measured() -> dict[str, Any]:
    return tomllib.loads((DATA / "measured" / "joint_fades.toml").read_text("utf-8"))


def both_given_one(law: Any, separation_km: float, length_km: float) -> float:
    """In per cent, for two hops at any angles, at the share of a year in which the day's rain rate is exceeded."""
    halves = length_km / 2 * np.exp(1j * np.pi * (np.arange(8) + 0.5) / 8)
    first, second = (Paths(at - halves, at + halves, np.full(8, 0.95)) for at in (0, separation_km))
    share = float(_GOTHENBURG[0].exceedance(measured()["rate_mm_h"]))
    correlations = Sky(law, 1, _GOTHENBURG).correlations(RAIN, first, second)
    scores = np.full(correlations.shape, -ndtri(share))
    return 100 * float(bivariate_tail(scores, scores, correlations).mean()) / share


def _joint_fades() -> Iterator[Check]:
    """A law agrees if it is no further from the measurement than the far end of the measurement's own range."""
    for law, name in _LAWS.items():
        for band, ours in zip(measured()["band"], _OURS[law], strict=True):
            both = band["both_given_one"]
            yield Check(
                f"Both hops fade, given one, by {name}", f"{band['separation_km']:g} km apart", both,
                partial(both_given_one, law, band["separation_km"], band["length_km"]), OPENMRG, "measured", "%",
                absolute=max(both - band["low"], band["high"] - both), differs=_REASONS[law] * (not math.isnan(ours)),
                ours=ours,
            )  # fmt: skip


def _outage(hops: tuple[tuple[int, int], ...], share: float, sky: Sky, apart_km: float = 0) -> float:
    """Of the last site, when the first is the uplink. The hops' middles stand in a row."""
    middles = apart_km * np.arange(len(hops), dtype=complex)
    graph = Graph((True, *[False] * max(map(max, hops))), hops)
    paths = Paths(middles - 1j, middles + 1j, np.ones(len(hops)))
    return float(CutOff(graph, np.tile([share, 0, 0], (len(hops), 1)), paths, sky).outages[-1])


def _reliability() -> Iterator[Check]:
    bridge, q = ((0, 1), (0, 2), (1, 2), (1, 3), (2, 3)), 0.1
    yield Check(
        "Independent hops", "The five-hop bridge, each hop down 10 %", 2 * q**2 + 2 * q**3 - 5 * q**4 + 2 * q**5,
        partial(_outage, bridge, q, Sky("independent", 1)), "The bridge network's polynomial", relative=1e-9,
    )  # fmt: skip
    for apart_km in (5, 50):
        score = np.asarray(-ndtri(1e-5))
        both = float(bivariate_tail(score, score, rain_occurrence_correlation(apart_km)))
        yield Check(
            "The sampler against quadrature", f"Two routes {apart_km} km apart, each down 0.001 %", both,
            partial(_outage, ((0, 1), (0, 1)), 1e-5, Sky("itu", 1), apart_km), "The bivariate normal tail, integrated",
            "simulated", relative=0.02,
        )  # fmt: skip


CHECKS = (*_joint_fades(), *_reliability())
