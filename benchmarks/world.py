"""Speed and memory of place search, fog and cloud. Run with `python -m benchmarks.world`."""

import itertools
import time
from functools import partial

import psutil

from benchmarks.measure import report, seconds

SEARCHES = ("Athens", "sa", "München, Bavaria, Germany", "北京", "EGLL", "Nairobbi", "Filadelphya", "47.26,11.39")


def main():
    import models  # what any page has loaded already

    models.example("terrestrial")
    before = psutil.Process().memory_info().rss
    from models.climate.world import cloud, fog, stations, summary
    from models.geo.place import Place

    nudges = itertools.count(1)

    def new_place():
        place = Place(47.26 + 1e-3 * next(nudges), 11.39, 580)
        found, cover = fog.site_fog(place), cloud.CloudCover(place)
        return found.year, found.low, found.high, found.months, found.warnings, cover.monthly_pct, cover.warnings

    start = time.perf_counter()
    summary.find_places("Athens")
    new_place()
    report("The first search and place, loading the data", 1e3 * (time.perf_counter() - start), "ms")
    slowest = max(seconds(partial(summary.find_places, text)) for text in SEARCHES)
    report(f"The slowest of {len(SEARCHES)} kinds of search", 1e3 * slowest, "ms", under=30)
    report("A new place's fog and cloud", 1e3 * seconds(new_place), "ms", under=100)
    start = time.perf_counter()
    count = len(stations.station_visibility_km(0.999))
    report(f"Visibility at all {count} stations, the first time", time.perf_counter() - start, "s", under=0.5)
    report("The same for another share", 1e3 * seconds(partial(stations.station_visibility_km, 0.99)), "ms")
    report("Memory added by all of these", (psutil.Process().memory_info().rss - before) / 1e6, "MB", under=60)
    remote_s = seconds(lambda: summary.find_places(f"-25,{130 + 0.01 * next(nudges)}"))
    report("Coordinates far from any town, with their altitude from the ITU-R map", 1e3 * remote_s, "ms")


if __name__ == "__main__":
    main()
