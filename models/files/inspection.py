"""What a data file holds. Each reader's `describe` is asked in turn, and says None if it is not of its kind."""

from collections.abc import Mapping, Sequence
from typing import Any

from .equipment import antenna_pattern
from .sites import ground_sites, sectors, subscribers, tle
from .tabular.source import DataFile, unpacked
from .weather import cloud_cover, rain_gauge, sounding, summary
from .weather.reader import is_weather
from .weather.water_record import has_cloud_water, read_water_record

_READERS = (antenna_pattern, ground_sites, sectors, subscribers, tle, cloud_cover, rain_gauge, sounding)


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any]:
    """Always has `kind`, `format`, `rows` and `warnings`. A file of no known kind gets the weather reader's refusal."""
    members = unpacked(files, options)
    if not any(is_weather(file, options) for file in members):
        for reader in (_cloud_water, *(module.describe for module in _READERS)):  # Cloud water has rain too.
            if (facts := reader(members, options)) is not None:
                return facts
    return summary.describe(members if len(members) == len(files) else files, options)


def _cloud_water(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any] | None:
    if len(files) != 1 or not has_cloud_water(files[0]):
        return None
    step_s, water_kg_m2, _ = read_water_record(files[0], options)
    return {"kind": "cloud water", "format": "plain table", "rows": len(water_kg_m2), "step_s": step_s, "warnings": []}
