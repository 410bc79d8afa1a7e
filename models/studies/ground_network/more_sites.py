"""Which of the world's observatories would help a network that falls short."""

from collections.abc import Iterator

import numpy as np

from ...geo.geodesy import great_circle_km
from ...systems.networks.site_diversity import with_site
from ..tables.ground.sites import Candidate, observatory_sites
from .result import GroundNetworkResult

MOST_ADDED = 10
_NEAR_KM = 2000.0
"""Over this distance a site's worth falls to 1/e, since a network wants its stations in one region."""


def additions(result: GroundNetworkResult) -> Iterator[list[Candidate]]:
    """Ever longer lists of observatories, from the shortest that would do if each were independent of all else."""
    if result.candidates.record is not None or result.candidates.unplaced:
        return
    planner, added, offers = result.planner, list[Candidate](), 0
    counts, outage = planner.sky.count_chances(planner.everything, result.required), planner.outage(planner.everything)
    counts[-1] = max(outage - counts[:-1].sum(), 0)
    for site, clear in _most_useful(result):
        added.append(site)
        counts = with_site(counts, np.asarray(1 - clear))
        if counts.sum() <= result.allowed_outage:
            yield list(added)
            if (offers := offers + 1) == 3:
                return


def _most_useful(result: GroundNetworkResult) -> Iterator[tuple[Candidate, float]]:
    """With their shares of clear sky: the clearest first, unless they are far away or share another site's cloud."""
    satellite, own = result.scenario.satellite, result.candidates.offered
    taken = {site.name.casefold() for site in own}
    pool = [
        site
        for site in observatory_sites().values()
        if site.name.casefold() not in taken and (not satellite or satellite.sees(site))
    ]
    if not pool:
        return
    north, east = np.transpose([(site.latitude_deg, site.longitude_deg) for site in pool])
    clear = np.array([site.mapped_cloud.clear_pct / 100 for site in pool if site.mapped_cloud])
    places = [site.place for site in own if site.place]
    nearest_km = np.min([great_circle_km(*at.position, north, east) for at in places], axis=0)
    worth = -np.log1p(-clear) * np.exp(-nearest_km / _NEAR_KM)
    for _ in range(min(MOST_ADDED, len(pool))):
        best = int(np.argmax(worth * (1 - result.law.at(nearest_km)) ** 2))
        yield pool[best], float(clear[best])
        nearest_km = np.minimum(nearest_km, great_circle_km(north[best], east[best], north, east))
        worth[best] = 0
