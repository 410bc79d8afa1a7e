"""A table of inputs, and how a scenario holds it: always, optionally, or as rows."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, ClassVar, Literal, Self

from pydantic import BaseModel, ConfigDict, Field

from ..errors import InputError, quoted, suggestion
from ..files.tabular.budget import budgeted
from ..files.tabular.source import DataFile
from ..geo.coordinates import axis_of
from ..numerics import lazy
from ..wording import unit_of
from .inputs import Input

FROZEN = ConfigDict(frozen=True, extra="forbid", arbitrary_types_allowed=True, ignored_types=(lazy,))


@dataclass(frozen=True)
class Reading:
    """What a reader made of some files: keys for a table (or a list of rows), and what it understood, in words."""

    values: Mapping[str, Any] | Sequence[Mapping[str, Any]]
    facts: Mapping[str, str] = field(default_factory=dict)
    warnings: Sequence[str] = ()

    def warnings_naming(self, files: Sequence[DataFile]) -> list[str]:
        """As they are shown among a result's other warnings."""
        name = files[0].name[:80] + f" and {len(files) - 1} more" * (len(files) > 1)
        return [warning if files[0].name in warning else f"{name}: {warning}" for warning in self.warnings]


@dataclass(frozen=True)
class Upload:
    """Lets a table be filled from files: by an upload in the browser, or by `file = "..."` in a scenario file."""

    label: str
    help: str
    """Markdown: the formats, and where to get such a file."""
    read: Callable[[Sequence[DataFile], Mapping[str, str]], Reading]
    """Takes the files and the user's answers to any `AmbiguousFile`."""
    context: Callable[[Mapping[str, Any]], Mapping[str, str]] = lambda tables: {}
    """Options for the reader that follow from the scenario's other tables, whether built or as a file gives them."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "read", budgeted(self.read))


class Table(BaseModel):
    """A group of inputs. Override `check` for rules that join several of them."""

    model_config = FROZEN
    upload: ClassVar[Upload | None] = None

    @classmethod
    def inputs(cls) -> dict[str, Input]:
        return _inputs(cls)

    @classmethod
    def build(cls, place: str, given: Mapping[str, Any]) -> Self:
        """A checked table from raw values; `place` is its name in messages."""
        inputs, values, faults = cls.inputs(), {}, []
        for key, raw in given.items():
            if key not in inputs:
                faults.append(unknown_key(place, key, cls))
                continue
            try:
                values[key] = inputs[key].clean(raw)
            except InputError as error:
                faults.append(f"{inputs[key].label} ({place}.{key}): {error}")
        if faults:
            raise InputError("\n".join(faults[:10]))
        table = cls(**values)
        try:
            table.check()
        except InputError as error:
            raise InputError(f"[{place}] {error}") from None
        return table

    def check(self) -> None:
        """Raise `InputError` if the values do not fit together."""

    @classmethod
    def consequences(cls, scenario: Any, name: str, changes: Mapping[str, Any]) -> Mapping[str, Any]:
        """This table's part of `Scenario.consequences`. The scenario, not yet changed, holds it under `name`."""
        return {}

    def follows(self, scenario: Any, key: str) -> bool:
        """Whether this key has the value that follows from other inputs, and so is no mistake where it is idle."""
        return False

    def doubts(self, scenario: Any, name: str) -> Iterable[str]:
        """Warnings on this table's values, for every study that holds it."""
        return ()

    def values(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in self.inputs()}


@cache
def _inputs(table: type[Table]) -> dict[str, Input]:
    found = {key: next(m for m in info.metadata if isinstance(m, Input)) for key, info in table.model_fields.items()}
    return {
        key: replace(spec, unit=(spec.unit or unit_of(key)).strip(), axis=axis_of(key)) for key, spec in found.items()
    }


def unknown_key(place: str, key: str, table: type[Table]) -> str:
    if key in ("file", "file_options") and table.upload:
        return f"{place}.{key} works only from the command line and from Python. Upload the data file instead."
    return f"{quoted(f'{place}.{key}')} is not a key. {suggestion(key, table.inputs())}"


@dataclass(frozen=True)
class Section:
    """How a scenario holds one table."""

    table: type[Table]
    label: str
    kind: Literal["always", "optional", "rows"]
    defaults: Mapping[str, Any] = field(default_factory=dict)
    """This study's defaults where they differ from the table's. Not for optional inputs: a file cannot unset them."""
    help: str = ""
    most: int = 1

    def default(self, key: str) -> Any:
        return self.defaults.get(key, self.table.model_fields[key].default)

    def build(self, name: str, given: Any) -> Any:
        """The checked content of this section, from a mapping, a list of them, or None."""
        if self.kind == "rows":
            rows = () if given is None else given
            if not isinstance(rows, list | tuple):
                raise InputError(f"{name} is a list of rows. Start each one with [[{name}]].")
            if len(rows) > self.most:
                raise InputError(f"{name} has {len(rows)} rows. The limit is {self.most}.")
            return tuple(self._one(f"{name}.{number}", row) for number, row in enumerate(rows, start=1))
        return None if given is None and self.kind == "optional" else self._one(name, given)

    def _one(self, place: str, given: Any) -> Table:
        if isinstance(given, self.table):
            return given
        if not isinstance(given, Mapping):
            example = f"{place}.{next(iter(self.table.inputs()))}"
            raise InputError(f"{place} is a table of keys, not a single value. Set a key in it, such as {example}.")
        return self.table.build(place, {**self.defaults, **given})


def _declare(default: Any, section: Section) -> Any:
    declared = Field(default=default)
    declared.metadata.append(section)
    return declared


def table(kind: type[Table], label: str, **defaults: Any) -> Any:
    """A table that every scenario of the study has."""
    section = Section(kind, label, "always", defaults)
    return _declare(section.build(label, {}), section)


def optional(kind: type[Table], label: str, *, help: str = "", **defaults: Any) -> Any:
    """A table that is absent unless given."""
    return _declare(None, Section(kind, label, "optional", defaults, help))


def rows(kind: type[Table], label: str, *, most: int, help: str = "") -> Any:
    """A list of tables, empty unless given. Keys count rows from one: `sites.2.name`."""
    return _declare((), Section(kind, label, "rows", help=help, most=most))
