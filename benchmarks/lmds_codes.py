"""Code assignment from cold caches, the opening view under its first slider, and the storm."""

from collections.abc import Callable
from typing import Any

from benchmarks.measure import peak_megabytes, report, seconds
from charts.lmds_codes import film, maps
from models.studies.lmds_codes import STUDY, CodesAnalysis, users, weather
from models.systems.cells.rain import fan


def cold(example: str, changes: dict[str, Any]) -> Callable[[], object]:
    scenario = STUDY.example(example).scenario.with_changes(changes)

    def run() -> object:
        for cache in (users.levels_db, weather.passage_of, fan.drawn_fan):
            cache.cache_clear()
        return CodesAnalysis(scenario).to_dict()

    return run


def opening_view() -> object:
    result = CodesAnalysis(STUDY.example().scenario.with_changes({"target.cir_db": 17.5}))
    drawn = [draw(result) for draw in (maps.one_code, maps.assigned, maps.codes)]
    shown = [chart if isinstance(chart, str) else chart.to_json() for chart in drawn]
    return result.verdict, result.warnings, result.to_dict(result.headline()), shown


def main() -> None:
    designs = {
        "24 sites, clear sky": cold("athens-sector", {"codes.design": "clear"}),
        "24 sites, rain field": cold("athens-sector", {}),
        "one site, jointly lognormal rain": cold("published", {"target.cir_db": 16}),
    }
    for name, work in designs.items():
        report(f"Code assignment for 2500 users, {name}", 1e3 * seconds(work), "ms", under=300)
    report("Code assignment's opening view after a change of target", 1e3 * seconds(opening_view), "ms", under=40)
    for kind in ("cell", "field"):
        work = cold("athens-sector", {"storm": {"kind": kind}})
        report(f"Storm ({kind}), 400 users, 24 sites, 500 steps", seconds(work, 1), "s")
    largest = {"cell.users_per_side": 200, "cell.rings": 4, "codes.max_codes": 256}
    storm = {"kind": "field", "users_per_side": 50, "duration_s": 640}
    report(
        "The largest sector and storm, memory", peak_megabytes(cold("athens-sector", largest | {"storm": storm})), "MB"
    )
    drawn = film.film(CodesAnalysis(STUDY.example("passing-storm").scenario))
    report(
        "The animated storm map, sent to the browser",
        len(drawn if isinstance(drawn, str) else drawn.to_json()) / 1e3,
        "kB",
    )


if __name__ == "__main__":
    main()
