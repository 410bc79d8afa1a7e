"""Speed and memory of choosing ground stations: python -m benchmarks.ground_network"""

from functools import partial
from itertools import count

import numpy as np
from scipy.special import ndtri
from scipy.stats import multivariate_normal

import models
from benchmarks.measure import peak_megabytes, report, seconds
from charts.ground_network import network
from models.studies.ground_network.skies import planner_of
from models.studies.tables.ground.candidates import candidates_of
from models.systems.networks.site_diversity import correlated_outage

GERMANY = models.example("ground_network")
BEST_EIGHT = GERMANY.with_changes({"selection.count": 8})


def afresh(scenario):
    """With nothing remembered from an earlier search."""
    candidates_of.cache_clear()
    planner_of.cache_clear()
    result = models.run(scenario)
    return result.selected_sites, result.availability_pct


def recorded_year():
    """The German sites with a simulated year of quarter-hourly cloud masks."""
    sky = models.run(GERMANY).planner.sky
    hidden = np.linalg.cholesky(sky.correlation) @ np.random.default_rng(0).standard_normal((len(sky), 35_040))
    masks = ("".join(map(str, row.astype(int))) for row in hidden < ndtri(sky.blocking))
    return BEST_EIGHT.with_changes({"sites": [{"cloud_mask": mask} for mask in masks], "cloud.model": "series"})


def opening_view(changes):
    result = models.run(GERMANY.with_changes(changes))
    return result.verdict, result.warnings, network.site_map(result), network.growth(result)


def main():
    for what, scenario in (("correlated sites", BEST_EIGHT), ("a record of 35 040 samples", recorded_year())):
        work = partial(afresh, scenario)
        report(f"Best 8 of 22 stations, {what}", seconds(work), "s", under=0.5)
        report(f"Best 8 of 22 stations, {what}: memory", peak_megabytes(work), "MB", under=500)
    report("Opening view, already searched", 1000 * seconds(partial(opening_view, {})), "ms")
    sizes_km = count(200)
    report("Opening view, new law", 1000 * seconds(lambda: opening_view({"cloud.long_km": next(sizes_km)})), "ms")

    result = models.run(BEST_EIGHT)
    cloudy = result.planner.sky.blocking[list(result.chosen)]
    correlation = result.planner.sky.correlation[np.ix_(result.chosen, result.chosen)]
    ours = seconds(lambda: correlated_outage(cloudy, correlation, 1))
    peer = seconds(lambda: multivariate_normal(cov=correlation, seed=0).cdf(ndtri(cloudy[:, 0])))
    report("Outage of 8 correlated sites", 1000 * ours, "ms")
    report("scipy's multivariate normal at its default tolerance, over ours", peer / ours, "×")


if __name__ == "__main__":
    main()
