"""The rain core beside itur, and what a new site costs: python -m benchmarks.rain"""

import os
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from unittest.mock import patch

import numpy as np

import models
from benchmarks.measure import peak_megabytes, report, seconds
from charts.rain import fade
from models.climate import site_climate
from models.propagation.rain.itu import p530_attenuation_db, p618_attenuation_db
from models.propagation.rain.specific import p838_coefficients
from models.stats.time_series import score_series, with_dry_spells
from models.studies import find_study

LINKS, SAMPLES = 40_000, 1_000_000


def resident_megabytes() -> float:
    """The most that this process has held."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def opening_view() -> None:
    result = models.run(find_study("rain").example().scenario)
    _ = result.verdict, result.warnings, result.to_dict(result.headline())
    fade.exceedance(result), fade.difference(result)


def page() -> None:
    report("Rain: the opening view's figures and charts", 1000 * seconds(opening_view), "ms", under=50)
    changes = {"series.duration_s": 10 * SAMPLES}
    longest = find_study("rain").example("hampshire-two-routes").scenario.with_changes(changes)
    report("Rain: the longest series, two paths", peak_megabytes(models.run(longest).in_time.series), "MB", under=300)


def visit(latitude: float, longitude: float) -> float:
    start = time.perf_counter()
    for read in (site_climate.site_rain, site_climate.site_cloud, site_climate.site_altitude_m):
        read(latitude, longitude)
    return time.perf_counter() - start


def first_place() -> tuple[float, float, float]:
    """In a new process: its seconds, its growth of peak memory, and the seconds for each later place."""
    before, first_s = resident_megabytes(), visit(10.5, 10.5)
    grown = resident_megabytes() - before
    places = np.random.default_rng(1).uniform((-60, -180), (70, 180), (20, 2))
    return first_s, grown, float(np.median([visit(*place) for place in places]))


def new_sites() -> None:
    """It runs first, since a new process starts with its parent's peak memory."""
    with tempfile.TemporaryDirectory() as folder, patch.dict(os.environ, FADELINE_CACHE=folder):
        for what, most_s in (("once a machine, making the cache", None), ("in a new process", 0.5)):
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                first_s, grown, later_s = pool.submit(first_place).result()
            report(f"Site climate: the first place, {what}", first_s, "s", under=most_s)
            report(f"Site climate: growth of peak memory, {what}", grown, "MB", under=60)
        report("Site climate: each later place", 1000 * later_s, "ms")
        size = sum(path.stat().st_size for path in Path(folder).rglob("*.npy"))
        report("Site climate: the cache on disk", size / 1e6, "MB")


def compare(what: str, ours, theirs, at_least: float) -> None:
    """Turn and turn about, so that a busy spell slows both."""
    own_s, their_s = np.median([(seconds(ours, 3), seconds(theirs, 3)) for _ in range(5)], axis=0)
    report(what, 1000 * own_s, "ms")
    report(f"{what}, speed over itur's", float(their_s / own_s), "times", at_least=at_least)


def beside_itur() -> None:
    """Both get each link's rain rate and altitude. itur cannot be given the rain height, so it reads its own map."""
    from itur.models import itu530, itu618, itu839, itu1853

    bounds = [(-60, 60), (-180, 180), (10, 80), (10, 120), (0.5, 30)]
    latitude, longitude, elevation, rate, range_km = (
        np.random.default_rng(1).uniform(*zip(*bounds, strict=True), (LINKS, 5)).T.copy()
    )
    height_km, altitude_km = itu839.rain_height(latitude, longitude).value, np.zeros(LINKS)

    def slant():
        law = p838_coefficients(20, 45, elevation)
        return p618_attenuation_db(0.1, elevation, 20, rate, *law, height_km - altitude_km, latitude)

    def their_slant():
        return itu618.rain_attenuation(latitude, longitude, 20, elevation, altitude_km, 0.1, rate, 45).value

    def terrestrial():
        return p530_attenuation_db(0.1, range_km, 28, rate, *p838_coefficients(28, 90))

    def their_terrestrial():
        return itu530.rain_attenuation(latitude, longitude, range_km, 28, 0, 0.1, 90, rate).value

    np.testing.assert_allclose(slant(), their_slant(), rtol=1e-6, atol=1e-6)
    np.testing.assert_allclose(terrestrial(), their_terrestrial(), rtol=1e-6)
    compare("P.618 rain for 40 000 links", slant, their_slant, 5)
    compare("P.530 rain for 40 000 links", terrestrial, their_terrestrial, 1)

    changes = {"link": {"frequency_ghz": 20, "elevation_deg": 35}}
    gateway = find_study("rain").example().scenario.with_changes(changes)

    def series():
        result = models.run(gateway)
        scores = score_series(SAMPLES, 1, 2e-4, np.random.default_rng(1))
        return with_dry_spells(result.path.law, scores, result.climate.probability_pct / 100)

    def their_series():
        return itu1853.rain_attenuation_synthesis(37.98, 23.73, 20, 35, 0.0, SAMPLES, Ts=1)

    compare("A rain series of a million samples", series, their_series, 2)


if __name__ == "__main__":
    new_sites()
    page()
    beside_itur()
