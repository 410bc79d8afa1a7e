"""The bundled weather stations: statistics in `data/stations`, and three whole records from a package."""

import tomllib
from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import numpy as np

from ...climate.records.weather_record import WeatherRecord, WeatherStatistics
from ...data import DATA
from ..tabular.source import DataFile
from .observations import Observations, Reports
from .reader import read_all_rows
from .record import observations

FOLDER = DATA / "stations"


@cache
def station_index() -> dict[str, dict[str, Any]]:
    return tomllib.loads((FOLDER / "index.toml").read_text("utf-8"))


@cache
def station_record(name: str) -> WeatherRecord | None:
    """The hour-by-hour record, for the stations that have one."""
    if (airport := station_index()[name].get("nycflights13")) is None:
        return None
    seen = new_york_2013(airport)
    return WeatherRecord.from_rows(seen.time, seen.visibility_km, seen.rain_mm_h, seen.snow_mm_h, seen.ceiling_km, 3)


@cache
def station_statistics(name: str) -> WeatherStatistics:
    if record := station_record(name):
        return record.statistics
    about = station_index()[name]
    rows = np.loadtxt(FOLDER / f"{name}.csv", delimiter=",", skiprows=1, ndmin=2)
    return WeatherStatistics(
        visibility_km=rows[:, 0],
        rain_mm_h=rows[:, 1],
        snow_mm_h=rows[:, 2],
        monthly_hours=rows[:, 3:].T,
        calendar_hours=np.array(about["calendar_hours"], dtype=float),
        ceiling_km=about["ceiling_km"],
        step_h=about["step_h"],
        coverage_pct=about["coverage_pct"],
    )


def new_york_2013(airport: str) -> Observations:
    """EWR, JFK or LGA, from the weather table of the `nycflights13` package (CC0)."""
    return observations(_new_york(), airport)


@cache
def _new_york() -> Reports:
    # Importing the package would load 8 MB of flights, and needs pkg_resources.
    path = Path(str(distribution("nycflights13").locate_file("nycflights13/data/weather.csv")))
    return read_all_rows([DataFile.from_path(path)], {})
