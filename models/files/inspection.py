"""What a data file holds. Each reader in this package that has a `describe` is asked, and says None if not its kind."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from importlib import import_module
from pkgutil import walk_packages
from typing import Any

from .tabular.source import DataFile, unpacked
from .weather import summary
from .weather.reader import is_weather
from .weather.water_record import has_cloud_water, read_water_record

Describe = Callable[[Sequence[DataFile], Mapping[str, str]], dict[str, Any] | None]


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any]:
    """Always has `kind`, `format`, `rows` and `warnings`. A file of no known kind gets the weather reader's refusal."""
    members = unpacked(files, options)
    if not any(is_weather(file, options) for file in members):
        for reader in _readers():
            if (facts := reader(members, options)) is not None:
                return facts
    return summary.describe(members if len(members) == len(files) else files, options)


def _cloud_water(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any] | None:
    if len(files) != 1 or not has_cloud_water(files[0]):
        return None
    step_s, water_kg_m2, _ = read_water_record(files[0], options)
    return {"kind": "cloud water", "format": "plain table", "rows": len(water_kg_m2), "step_s": step_s, "warnings": []}


def _readers() -> Iterator[Describe]:
    yield _cloud_water  # First, as it has rain too and would pass for a gauge's record.
    for module in walk_packages(import_module(__package__).__path__, f"{__package__}."):
        reader = getattr(import_module(module.name), "describe", describe)
        if reader not in (describe, summary.describe):
            yield reader
