"""What the readers said about a scenario's files. It is repeated with the results for as long as that data is used."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from .table import Table

KEY = "file_warnings"


def data_keys(table: type[Table]) -> list[str]:
    """The inputs that hold a file's content, as opposed to settings."""
    return [key for key, spec in table.inputs().items() if spec.kind in ("numbers", "series", "texts", "text")]


def _data(held: Any) -> Any:
    return tuple(getattr(held, key) for key in data_keys(type(held))) if isinstance(held, Table) else held


@dataclass(frozen=True)
class FileWarnings:
    """They are not inputs, so scenarios that differ only in them are equal."""

    by_table: dict[str, tuple[Any, tuple[str, ...]]] = field(default_factory=dict, compare=False)

    def adding(self, name: str, held: Any, warnings: Sequence[str]) -> "FileWarnings":
        return FileWarnings(self.by_table | {name: (_data(held), tuple(warnings))})

    def current(self, scenario: Any) -> Iterator[tuple[str, tuple[str, ...]]]:
        """Those of each table whose data is still the file's."""
        for name, (data, warnings) in self.by_table.items():
            if warnings and _data(getattr(scenario, name)) == data:
                yield name, warnings
