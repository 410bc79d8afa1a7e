"""What a data file holds. Each reader in this package that has a `describe` is asked, and says None if not its kind."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from typing import Any

from .source import DataFile, unpacked
from .weather import is_weather, summary

Describe = Callable[[Sequence[DataFile], Mapping[str, str]], dict[str, Any] | None]


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any]:
    """Always has `kind`, `format`, `rows` and `warnings`. A file of no known kind gets the weather reader's refusal."""
    members = unpacked(files, options)
    if not any(is_weather(file, options) for file in members):
        for reader in _readers():
            if (facts := reader(members, options)) is not None:
                return facts
    return summary.describe(members if len(members) == len(files) else files, options)


def _readers() -> Iterator[Describe]:
    for module in iter_modules([str(Path(__file__).parent)]):
        reader = getattr(import_module(f".{module.name}", __package__), "describe", describe)
        if reader is not describe:
            yield reader
