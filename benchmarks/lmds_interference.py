"""The interference maps and the channel plan, each from cold caches."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from benchmarks.measure import peak_megabytes, report, seconds
from models.studies.lmds_interference import STUDY, InterferenceAnalysis, maps, planning
from models.studies.tables.cell import sectors
from models.systems.cells.rain import fan


def cold(changes: dict[str, Any], work: Callable[[InterferenceAnalysis], object]) -> Callable[[], object]:
    scenario = STUDY.scenario.build({}).with_changes(changes)

    def run() -> object:
        caches = maps._clear_sky, maps._penalty_db, fan.drawn_fan, sectors.layout_of, planning._coupling
        for cache in (*caches, planning.plans_for):
            cache.cache_clear()
        return work(InterferenceAnalysis(scenario))

    return run


def clear_map(result: InterferenceAnalysis, pixels: int = 200) -> object:
    return maps.Maps(result.links, result.maps.area.at(pixels)).clear_cir_db()


def rain_map_of(result: InterferenceAnalysis, pixels: int = 200) -> object:
    return maps.Maps(result.links, result.maps.area.at(pixels)).rain_cir_db(
        result.rains, result.scenario.target.in_rain
    )


def plan(result: InterferenceAnalysis) -> object:
    return result.plans.automatic


def scattered(across: int, up: int) -> dict[str, Any]:
    """Sites 6 km apart, give or take, each with four sectors."""
    chance, rows = np.random.default_rng(1), InterferenceAnalysis(STUDY.scenario.build({})).sector_rows()[:4]
    places = [(6 * a + chance.uniform(-1, 1), 6 * b + chance.uniform(-1, 1)) for a in range(across) for b in range(up)]
    return {"sectors": [row | {"x_km": x, "y_km": y} for x, y in places for row in rows]}


def main() -> None:
    for name, changes in {"14 sites": {}, "24 sites": {"link.access": "cdma"}}.items():
        what = f"200 × 200 map, two rings, {name} on the channel"
        report(f"{what}, clear sky", 1e3 * seconds(cold(changes, clear_map)), "ms", under=50)
        report(f"{what}, rain", 1e3 * seconds(cold(changes, rain_map_of)), "ms", under=80)
        report(f"{what}, rain, memory", peak_megabytes(cold(changes, rain_map_of)), "MB", under=300)
    for weather, work in {"clear sky": clear_map, "rain": rain_map_of}.items():
        small = seconds(cold({"link.access": "cdma"}, work))
        large = seconds(cold({"link.access": "cdma", "cell.rings": 4}, partial(work, pixels=400)), 3)
        growth = large / small / (4 * 80 / 24)
        report(f"Cost per pixel and site in {weather}, 400 × 400 × 80 over 200 × 200 × 24", growth, "×", under=1.25)
    town, city = scattered(5, 5), scattered(25, 10)
    report("25 sites, 100 sectors, 200 × 200 map in clear sky", seconds(cold(town, clear_map), 3), "s", under=1)
    report("25 sites, 100 sectors, channel plan", seconds(cold(town, plan), 3), "s", under=2)
    report("25 sites, 100 sectors, map in rain", seconds(cold(town, rain_map_of), 1), "s", under=0.7)
    coarse = cold(town, lambda result: result.coarse().rain_area_pct)
    report("25 sites, 100 sectors, the coarse map drawn before it", seconds(coarse, 3), "s")
    report("250 sites, 1000 sectors, map in clear sky", seconds(cold(city, clear_map), 1), "s")
    everything = cold(city, lambda result: (clear_map(result), rain_map_of(result), plan(result)))
    report("250 sites, both maps and the plan, memory", peak_megabytes(everything), "MB", under=1000)


if __name__ == "__main__":
    main()
