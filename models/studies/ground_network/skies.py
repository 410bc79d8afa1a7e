"""The sky that each cloud model makes of the candidates."""

from functools import lru_cache

import numpy as np

from ...climate.cloud_correlation import CorrelationLaw
from ...systems.networks.feeder_links import FeederLinks
from ...systems.networks.site_diversity import CorrelatedSky, RecordedSky, Sky
from ...systems.networks.site_selection import Planner
from ..tables.ground.candidates import Candidates


@lru_cache(maxsize=24)
def planner_of(
    candidates: Candidates, model: str, law: CorrelationLaw | None, required: int, links: FeederLinks | None
) -> Planner:
    """Shared between visitors, so that a search is done once however the target and the count are moved."""
    record, distance_km = candidates.record, candidates.distance_km
    if model == "series" and record is not None:
        if not (candidates.fractional or links):
            return Planner(RecordedSky(record.cloudy, record.correlation), required)
        cover = record.cover if candidates.fractional else record.cloudy
        return Planner(Sky(links.outage(cover) if links else cover, np.ones(len(record)), record.correlation), required)
    if law and distance_km is not None:
        correlation = law.at(distance_km)
    else:
        correlation = np.eye(len(candidates)) if record is None else record.correlation
    cloudy, weights = candidates.periods
    if model != "copula":
        return Planner(Sky(links.outage(cloudy) if links else cloudy, weights, correlation), required)
    if links:
        return Planner(CorrelatedSky(links.blocking(cloudy), weights, correlation, np.array(links.fading)), required)
    return Planner(CorrelatedSky(cloudy, weights, correlation), required)
