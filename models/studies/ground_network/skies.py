"""The sky that each cloud model makes of the candidates."""

from functools import lru_cache

import numpy as np

from ...climate.cloud_correlation import CorrelationLaw
from ...systems.networks.site_diversity import CorrelatedSky, RecordedSky, Sky
from ...systems.networks.site_selection import Planner
from ..tables.ground.candidates import Candidates


@lru_cache(maxsize=12)
def planner_of(candidates: Candidates, model: str, law: CorrelationLaw | None, required: int) -> Planner:
    """Shared between visitors, so that a search is done once however the target and the count are moved."""
    record, distance_km = candidates.record, candidates.distance_km
    if model == "series" and record is not None:
        if candidates.fractional:
            return Planner(Sky(record.cover, np.ones(len(record)), record.correlation), required)
        return Planner(RecordedSky(record.cloudy, record.correlation), required)
    if law and distance_km is not None:
        correlation = law.at(distance_km)
    else:
        correlation = np.eye(len(candidates)) if record is None else record.correlation
    return Planner((CorrelatedSky if model == "copula" else Sky)(*candidates.periods, correlation), required)
