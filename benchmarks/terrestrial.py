"""The terrestrial study on ten years of hourly weather."""

import tempfile
from itertools import count
from pathlib import Path

import numpy as np
import pandas as pd

import models
from benchmarks.measure import report, seconds
from charts.terrestrial.world import longest_links
from models.studies.terrestrial import STUDY, TerrestrialAnalysis


def ten_years(path: Path) -> None:
    """Visibility to the metre, so that nearly every row is a condition of its own: the hardest case."""
    hours = pd.date_range("2011-01-01", "2020-12-31 23:00", freq="h")
    random = np.random.default_rng(1)
    visibility = np.exp(random.normal(2.5, 1.3, len(hours))).clip(0.02, 50).round(3)
    rain = np.where(random.random(len(hours)) < 0.1, random.exponential(1, len(hours)), 0).round(1)
    pd.DataFrame({"time": hours, "visibility_km": visibility, "rain_mm_h": rain}).to_csv(path, index=False)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        ten_years(Path(folder, "weather.csv"))
        path = Path(folder, "link.toml")
        path.write_text('study = "terrestrial"\n[record]\nfile = "weather.csv"\n')
        first = seconds(lambda: models.run(models.load(path)).to_dict(), 3)
        report("Ten years of hourly weather: read, and the first result", first, "s", under=1)
        scenario = models.load(path)

    step = count(1)
    for key, value in {"link.range_km": 0.5, "link.wavelength_nm": 850, "record.max_gap_h": 2}.items():

        def change(key: str = key, value: float = value) -> object:
            result = models.run(scenario.with_changes({key: value + next(step) / 1000}))
            return result.to_dict(), result.verdict, result.warnings

        report(f"The same: every figure after a change of `{key}`", 1000 * seconds(change), "ms", under=50)

    milan = STUDY.example("milan-rooftops").scenario

    def world_map() -> object:
        drawn = longest_links(TerrestrialAnalysis(milan.with_changes({"transmitter.power_dbm": 20 + next(step) / 100})))
        return drawn.to_json() if not isinstance(drawn, str) else drawn

    report("The world map of the longest link, the first time", seconds(world_map, 1), "s", under=0.5)
    report("The same after a change of power", seconds(world_map), "s", under=0.5)


if __name__ == "__main__":
    main()
