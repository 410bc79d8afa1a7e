"""The opening view of the adjacent-satellite page."""

import time
from itertools import count

import models
from benchmarks.measure import report, seconds
from charts.satellite_interference import CHARTS


def main() -> None:
    scenario, step = models.example("satellite_interference"), count()

    def opening_view() -> object:
        result = models.run(scenario.with_changes({"link.frequency_ghz": 12 + next(step) / 100}))
        return result.to_dict(result.headline()), result.verdict, result.warnings, [draw(result) for draw in CHARTS[:2]]

    start = time.perf_counter()
    opening_view()
    report("Adjacent satellites: the first opening view of a process", 1000 * (time.perf_counter() - start), "ms")
    report("Adjacent satellites: the opening view", 1000 * seconds(opening_view), "ms", under=200)


if __name__ == "__main__":
    main()
