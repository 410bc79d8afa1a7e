"""All that a visitor has entered on one study, as a value. It holds no results, so its size can be counted."""

import sys
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from models.climate.records.weather_record import WeatherRecord
from models.numerics import lazy
from models.schema import Scenario, Series, Table
from models.studies.tables.weather.measured import Record

Row = Mapping[str, Any]

_ROW_BYTES = 1500


@dataclass(frozen=True)
class Source:
    """The file that a table's `data` came from, and what its reader understood."""

    data: Any
    facts: Mapping[str, str]
    warnings: Sequence[str] = ()


@dataclass(frozen=True)
class Draft:
    """A grid as it was typed, while some of its rows cannot be used."""

    rows: Sequence[Row]
    basis: Sequence[Row]
    """What the scenario held of it."""
    waiting: Sequence[Row]
    incomplete: Sequence[str] = ()
    errors: Sequence[str] = ()


@dataclass(frozen=True)
class Pinned:
    slot: int
    snapshot: "Snapshot"
    title: str = ""


@dataclass(frozen=True)
class Snapshot:
    scenario: Scenario
    example: str
    """The one that the address counts from."""
    origin: str = ""
    """Where the scenario came from, if not from that example."""
    notes: Sequence[str] = ()
    """What the step that led here has to say."""
    refused: Mapping[str, tuple[Any, str]] = field(default_factory=dict)
    """What was typed but not accepted, and why, by key. It stays in the form until it is put right."""
    shelf: Mapping[str, Table] = field(default_factory=dict)
    """Optional tables that were switched off, kept for when they are switched on again."""
    sources: Mapping[str, Source] = field(default_factory=dict)
    drafts: Mapping[str, Draft] = field(default_factory=dict)
    typed: Mapping[str, frozenset[Hashable]] = field(default_factory=dict)
    """For each table of rows, those that were entered in its grid."""
    pins: tuple[Pinned, ...] = ()
    """The one that figures are compared with comes last."""

    def with_scenario(self, scenario: Scenario) -> Self:
        if scenario == self.scenario:
            return self
        shelved = {
            name: getattr(self.scenario, name)
            for name, section in scenario.sections().items()
            if section.kind == "optional" and getattr(scenario, name) is None and getattr(self.scenario, name)
        }
        return replace(self, scenario=scenario, shelf={**self.shelf, **shelved})

    def with_draft(self, grid: str, draft: Draft | None) -> Self:
        others = {name: other for name, other in self.drafts.items() if name != grid}
        return replace(self, drafts=others | ({grid: draft} if draft else {}))

    @lazy
    def sizes(self) -> dict[int, int]:
        """Roughly the bytes of each large value, by its identity, since snapshots share most of them."""
        held = [*dict(self.scenario).values(), *self.shelf.values()]
        held += [source.data for source in self.sources.values()] + [draft.rows for draft in self.drafts.values()]
        sizes = {key: size for part in held for key, size in _sizes(part) if size > 1000}
        return sizes | {key: size for pin in self.pins for key, size in pin.snapshot.sizes.items()}


def _sizes(value: Any) -> Iterator[tuple[int, int]]:
    if isinstance(value, Record) and value.dated:  # This makes it, so that it is done within an upload's turn.
        yield id(value.weather), value.weather.nbytes
    if isinstance(value, Table | Mapping):
        for cell in dict(value).values():
            yield from _sizes(cell)
    elif isinstance(value, Series | WeatherRecord):
        yield id(value), value.nbytes
    elif isinstance(value, tuple | list) and value and isinstance(value[0], Table | Mapping):
        yield id(value), _ROW_BYTES * len(value)
        for row in value:
            yield from _sizes(row)
    else:
        yield id(value), sys.getsizeof(value) * (4 if isinstance(value, tuple) else 1)
