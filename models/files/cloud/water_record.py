"""Evenly spaced rows of cloud water and rain rate, as from a radiometer beside a rain gauge."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...errors import AmbiguousFile, InputError
from ...numerics import Array
from ..tabular.source import DataFile, unpacked
from ..tabular.table import TextTable, read_table, simplified

_WATER = "liquid_water_kg_m2"


def has_cloud_water(file: DataFile) -> bool:
    """Whether a heading near the top names liquid water, in any unit, so that a wrong unit gets its own message."""
    try:
        return "liquidwater" in simplified(file.text()[:20_000].lower())
    except AmbiguousFile as asked:
        if asked.option != "member":
            raise
        return any(has_cloud_water(member) for member in unpacked([file]) if member.name in asked.choices)


def read_water_record(file: DataFile, options: Mapping[str, str]) -> tuple[float, Array, Array]:
    """The step in seconds, the water in kg/m² and the rain rate in mm/h, in time order."""
    table = read_table(file, [_WATER, "rain_mm_h", "time"], options)
    water = _amounts(table, table.require(_WATER, "liquid_water_kg_m", "liquid_water_mm"))
    rain = _amounts(table, table.require("rain_mm_h"))
    time = table.times(table.require("time"))
    if len(table) < 2:
        raise InputError(f"{file.name} has under two rows, so it has no time step. Give a longer record.")
    if len(missing := np.flatnonzero(np.isnat(time))):
        raise table.error(int(missing[0]), "the time is missing. Fill it in.")
    order = np.argsort(time, kind="stable")
    steps_s = np.diff(time[order]) / np.timedelta64(1, "s")
    step_s = float(np.median(steps_s))
    if len(odd := np.flatnonzero((steps_s != step_s) | (steps_s == 0))):
        apart = f"this row comes {steps_s[odd[0]]:g} s after the one before, where the usual step is {step_s:g} s"
        raise table.error(int(order[odd[0] + 1]), f"{apart}. Resample the record evenly, one row for each time.")
    return step_s, water[order], rain[order]


def recognises(files: Sequence[DataFile], options: Mapping[str, str]) -> bool:
    return len(files) == 1 and has_cloud_water(files[0])


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any]:
    step_s, water_kg_m2, _ = read_water_record(files[0], options)
    return {"kind": "cloud water", "format": "plain table", "rows": len(water_kg_m2), "step_s": step_s, "warnings": []}


def _amounts(table: TextTable, heading: str) -> Array:
    values = table.numbers(heading)
    if len(bad := np.flatnonzero(~(values >= 0))):
        raise table.error(int(bad[0]), f"{heading} is missing or negative. Write 0 where there is none.")
    return values
