"""Weather records: visibility, rain and snow against time."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..source import DataFile
from ..table import read_table
from .observations import Observations


def read_weather(files: Sequence[DataFile], options: Mapping[str, str]) -> Observations:
    """One record from plain tables with the columns time, visibility_km, rain_mm_h and snow_mm_h."""
    tables = [read_table(file, ["time", "visibility_km"], options) for file in files]

    def column(name: str) -> np.ndarray:
        return np.concatenate([t.numbers(h) if (h := t.find(name)) else np.zeros(len(t)) for t in tables])

    return Observations(
        format="plain table",
        time=np.concatenate([table.times(table.require("time")) for table in tables]),
        visibility_km=np.concatenate([table.numbers(table.require("visibility_km")) for table in tables]),
        rain_mm_h=column("rain_mm_h"),
        snow_mm_h=column("snow_mm_h"),
        ceiling_km=10.0,
        units="visibility in km, rain and snow in mm/h",
    )
