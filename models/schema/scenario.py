"""A scenario: every input of one study, checked and frozen."""

import json
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, ClassVar, Self

from pydantic import BaseModel

from ..errors import InputError, quoted, suggestion
from ..files.tabular.source import DataFile
from . import toml_text
from .file_warnings import FileWarnings, data_keys
from .inputs import Input
from .table import FROZEN, Reading, Section, Table, unknown_key


class Scenario(BaseModel):
    """The inputs of one study. It never changes: `with_changes` returns a new one."""

    model_config = FROZEN
    study: ClassVar[str]
    file_warnings: FileWarnings = FileWarnings()

    @classmethod
    def sections(cls) -> dict[str, Section]:
        return _sections(cls)

    @classmethod
    def build(cls, tables: Mapping[str, Any]) -> Self:
        """A checked scenario from raw tables; what is missing takes its default."""
        built, faults = {}, []
        for name, given in tables.items():
            try:
                built[name] = cls._section(name).build(name, given)
            except InputError as error:
                faults.append(str(error))
        if faults:
            raise InputError("\n".join(faults[:10]))
        scenario = cls.model_construct(**built)
        scenario.check()
        return scenario

    def check(self) -> None:
        """Raise `InputError` if inputs of different tables do not fit together."""

    def unused(self) -> Collection[str]:
        """Tables and `table.key` names that have no effect, given the inputs of other tables."""
        return ()

    def consequences(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """What else changes when these are made in the form, such as the altitude that follows a new place.

        Files, links and `with_changes` state every value themselves, so they never ask.
        """
        found: dict[str, Any] = {}
        for name, section in self.sections().items():
            found |= section.table.consequences(self, name, changes)
        return {key: value for key, value in found.items() if key not in changes}

    def get(self, key: str) -> Any:
        """The value of `table.key`; None if it, or its table, is absent."""
        self.input(key)
        table = self._table_of(key)
        return None if table is None else getattr(table, key.rpartition(".")[2])

    def with_changes(self, changes: Mapping[str, Any]) -> Self:
        """A copy with `table.key` values changed, checked as a file's would be.

        A table's name alone replaces the whole table; None removes an optional one.
        """
        tables = {name: getattr(self, name) for name in self.sections()}
        for key, value in sorted(changes.items(), key=lambda change: "." in change[0]):
            name, *path = key.split(".")
            if not path:
                tables[name] = self._whole_table(name, value)
                continue
            self.input(key)
            if len(path) == 1:
                tables[name] = {**_as_mapping(tables[name]), path[0]: value}
                continue
            rows, index = list(tables[name] or ()), int(path[0]) - 1
            if not 0 <= index < len(rows):
                raise InputError(f"{key}: there is no row {path[0]}. {name} has {len(rows)}, counted from 1.")
            rows[index] = {**_as_mapping(rows[index]), path[1]: value}
            tables[name] = rows
        changed = self.build(tables)
        return (
            changed.model_copy(update={"file_warnings": self.file_warnings}) if self.file_warnings.by_table else changed
        )

    def with_reading(self, name: str, reading: Reading, files: Sequence[DataFile]) -> Self:
        """A copy with a table filled from files. What they give replaces what was there; their warnings are kept."""
        values = reading.values
        if isinstance(values, Mapping):
            values = {**_as_mapping(getattr(self, name)), **values}
        return self.with_changes({name: values}).with_file_warnings(name, reading.warnings_naming(files))

    def with_file_warnings(self, name: str, warnings: Sequence[str]) -> Self:
        """A copy that repeats these warnings with its results, until the data in that table changes."""
        return self.model_copy(update={"file_warnings": self.file_warnings.adding(name, getattr(self, name), warnings)})

    def warnings_of_files(self) -> Iterator[str]:
        """The readers' warnings about the data that is in use."""
        for name, warnings in self.file_warnings.current(self):
            section = self.sections()[name]
            keys = () if section.kind == "rows" else data_keys(section.table)
            if any(self.applies(f"{name}.{key}") for key in keys) if keys else name not in self.unused():
                yield from warnings

    def to_toml(self) -> str:
        """The text of a scenario file that holds every input, uploaded data included."""
        return toml_text.dump(self.study, self.tables()) + toml_text.dump_warnings(self.file_warnings.current(self))

    @classmethod
    def input(cls, key: str) -> Input:
        """The declaration of `table.key`."""
        name, *path = key.split(".")
        if not path and name not in cls.sections():
            keys = (f"{table}.{key}" for table, section in cls.sections().items() for key in section.table.inputs())
            raise InputError(f"{quoted(key)} is not a key. {suggestion(key, keys)}")
        section = cls._section(name)
        numbered = len(path) == 2 and path[0].isdecimal() and len(path[0]) < 9
        if not (numbered if section.kind == "rows" else len(path) == 1):
            form = f"{name}.1.KEY" if section.kind == "rows" else f"{name}.KEY"
            raise InputError(f"{quoted(key)} is not a key. Write it as {form}.")
        if path[-1] not in section.table.inputs():
            homes = [other for other, held in cls.sections().items() if path[-1] in held.table.inputs()]
            if homes:
                raise InputError(f"{quoted(key)} is not a key. Did you mean {homes[0]}.{path[-1]}?")
            raise InputError(unknown_key(name, path[-1], section.table))
        return section.table.inputs()[path[-1]]

    def applies(self, key: str) -> bool:
        """Whether `table.key` has any effect in this scenario."""
        name, last = key.partition(".")[0], key.rpartition(".")[2]
        table, when, unused = self._table_of(key), self.input(key).when, self.unused()
        if table is None or name in unused or f"{name}.{last}" in unused:
            return False
        return when is None or when(table)

    def tables(self) -> Iterator[tuple[str, Table]]:
        """Each table present, with its place: `link`, or `sites.2` for a row."""
        for name, section in self.sections().items():
            held = getattr(self, name)
            if section.kind == "rows":
                yield from ((f"{name}.{number}", row) for number, row in enumerate(held, start=1))
            elif held is not None:
                yield name, held

    def active_inputs(self) -> dict[str, Input]:
        """The inputs that apply, by key, without the data that came from files."""
        keys = ((f"{place}.{key}", spec) for place, table in self.tables() for key, spec in table.inputs().items())
        return {key: spec for key, spec in keys if not spec.bulk and self.applies(key)}

    def _table_of(self, key: str) -> Table | None:
        name, *path = key.split(".")
        held = getattr(self, name)
        if len(path) == 2:
            held = held[int(path[0]) - 1] if 0 < int(path[0]) <= len(held) else None
        return held if isinstance(held, Table) else None

    @classmethod
    def _section(cls, name: str) -> Section:
        if name not in cls.sections():
            raise InputError(f"{quoted(name)} is not a table of {cls.study}. {suggestion(name, cls.sections())}")
        return cls.sections()[name]

    def _whole_table(self, name: str, value: Any) -> Any:
        """What `name=value` means. As text it is on, off, or rows in JSON."""
        if name not in self.sections():
            self.input(name)
        if not isinstance(value, str):
            return value
        if self.sections()[name].kind != "rows":
            return {"off": None, "none": None, "on": getattr(self, name) or {}}.get(value.strip().lower(), value)
        try:
            rows = json.loads(value)
        except (ValueError, RecursionError):
            rows = None
        if not isinstance(rows, list):
            raise InputError(f'{name}: {quoted(value)} is not a list of rows. Write it as [{{"key": value}}, ...].')
        return rows


def _as_mapping(table: Any) -> Mapping[str, Any]:
    if isinstance(table, Table):
        return table.values()
    return table if isinstance(table, Mapping) else {}


@cache
def _sections(scenario: type[Scenario]) -> dict[str, Section]:
    fields = scenario.model_fields.items()
    return {
        name: next(m for m in info.metadata if isinstance(m, Section))
        for name, info in fields
        if name != "file_warnings"
    }
