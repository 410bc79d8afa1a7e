"""The rows of a batch, from a file or a DataFrame: each as it was written, and as changes to a scenario."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, Protocol

import pandas as pd

from ..errors import AmbiguousFile, InputError, quoted
from ..files.tabular.delimited import find_header, first_lines
from ..files.tabular.source import DataFile
from ..files.tabular.table import TextTable, read_table, simplified, table_under
from ..schema import Scenario
from ..studies import find_study
from .workers import Point

MOST_ROWS = 250_000
ROWS_AT_ONCE = 2000
MOST_EXTRA_CELLS = 30

Cells = tuple[Any, ...]
_LIKE_A_KEY = re.compile(r"[a-z_]{3,}(\.\d+)?\.[a-z]\w*", re.IGNORECASE)


class Links(Protocol):
    columns: list[str]
    keys: dict[str, str]
    """The scenario key of each column that has one."""
    total: int

    def __iter__(self) -> Iterator[tuple[Cells, Point]]: ...


class FrameLinks:
    def __init__(self, scenario: Scenario, frame: pd.DataFrame) -> None:
        self.columns, self.total = [str(column) for column in frame.columns], _counted("The table", len(frame))
        self.keys = _keys(scenario, "The table", self.columns)
        self._cells = frame.astype(object).where(frame.notna(), None)

    def __iter__(self) -> Iterator[tuple[Cells, Point]]:
        for cells in self._cells.itertuples(index=False, name=None):
            yield cells, _changes(self.keys, dict(zip(self.columns, cells, strict=True)))


class FileLinks:
    def __init__(self, scenario: Scenario, file: DataFile, options: Mapping[str, str] | None = None) -> None:
        self._table, self._extra = _read(file, [_usual_key(scenario), "name", *_spellings(scenario), "id"], options)
        self.columns = [heading for heading in self._table.headings if heading not in self._extra]
        self.total, self.keys = _counted(file.name, len(self._table)), _keys(scenario, file.name, self.columns)
        self._numbers = {}
        for column, key in self.keys.items():
            try:
                if scenario.input(key).numeric:
                    self._numbers[column] = self._table.numbers(column)
            except AmbiguousFile:
                raise
            except InputError:
                continue  # its cells are read one by one instead, so that only the bad ones are refused
        for _ in self._chunks():  # any question about the file's letters comes before the first result
            pass

    def _chunks(self) -> Iterator[tuple[str, ...]]:
        for start in range(0, self.total, ROWS_AT_ONCE):
            chunk = self._table.rows(slice(start, start + ROWS_AT_ONCE))
            yield from zip(*map(chunk.texts, [*self.columns, *self._extra]), strict=True)

    def __iter__(self) -> Iterator[tuple[Cells, Point]]:
        width = len(self.columns)
        for row, cells in enumerate(self._chunks()):
            if extra := [cell for cell in cells[width:] if cell]:
                found = f"The row has more cells than the {width} headings: {quoted(', '.join(extra))}."
                yield cells[:width], f"{found} Put quotes round a cell with a comma in it, or remove the extra cells."
                continue
            read = {column: float(held[row]) for column, held in self._numbers.items() if not math.isnan(held[row])}
            yield cells[:width], _changes(self.keys, dict(zip(self.columns, cells, strict=False)) | read)


def _read(file: DataFile, known: Sequence[str], options: Mapping[str, str] | None) -> tuple[TextTable, list[str]]:
    """The table, and spare columns that take the overflow of any row with too many cells."""
    try:
        return read_table(file, known, options), []
    except AmbiguousFile:
        raise
    except InputError:
        with suppress(InputError):
            plain = file.single(options)
            content = plain.utf8(options)
            if header := find_header(first_lines(content), known):
                extra = [f"extra cell {number}" for number in range(MOST_EXTRA_CELLS)]
                table = table_under(replace(header, headings=[*header.headings, *extra]), file.name, content, options)
                return replace(table, code_page_guessed=not plain.encoding(options)), extra
        raise


def _changes(keys: Mapping[str, str], cells: Mapping[str, Any]) -> Point:
    """An empty cell leaves the scenario's value as it is."""
    given = ((key, cells[column]) for column, key in keys.items())
    return {key: cell for key, cell in given if cell is not None and not (isinstance(cell, str) and not cell)}


def _counted(name: str, rows: int) -> int:
    if rows > MOST_ROWS:
        raise InputError(f"{name} has {rows} rows, and the limit is {MOST_ROWS}. Split it.")
    if not rows:
        raise InputError(f"{name} has no rows under its header. Add one row for each link.")
    return rows


def _spellings(scenario: Scenario) -> dict[str, list[str]]:
    """The keys that a simplified heading may mean. A number with a unit can go without its table."""
    figures = find_study(scenario.study).result.figures()
    places = {name: section.table for name, section in scenario.sections().items() if section.kind != "rows"}
    places |= {place: type(table) for place, table in scenario.tables()}
    spellings: dict[str, list[str]] = {}
    for place, table in places.items():
        for name, spec in table.inputs().items():
            spellings[simplified(f"{place}.{name}")] = [f"{place}.{name}"]
            if spec.numeric and spec.unit and name not in figures:
                spellings.setdefault(simplified(name), []).append(f"{place}.{name}")
    return spellings


def _keys(scenario: Scenario, name: str, columns: Sequence[str]) -> dict[str, str]:
    """A misspelt key is refused, since ignoring it would give wrong results."""
    spellings, keys = _spellings(scenario), dict[str, str]()
    for column in columns:
        written = re.sub(r" \(column \d+\)$", "", column)
        if with_unit := re.fullmatch(rf"({_LIKE_A_KEY.pattern}) *[(\[](?P<unit>.*)[)\]]", written, re.IGNORECASE):
            written = with_unit[1]
        meant = spellings.get(simplified(written), [])
        if len(meant) > 1:
            raise InputError(f"{name}: column {quoted(column)} could be {' or '.join(meant[:4])}. Rename it to one.")
        if not meant and _LIKE_A_KEY.fullmatch(written):
            try:
                scenario.input(written)
            except InputError as error:
                raise InputError(f"{name}, header: {error} A column of your own needs a name with no dot.") from None
            meant = [written]
        if with_unit and simplified(with_unit["unit"]) != simplified(unit := scenario.input(meant[0]).unit):
            raise InputError(f"{name}: column {quoted(column)} must be in {unit or 'no unit'}. Convert its values.")
        if meant and meant[0] in keys.values():
            raise InputError(f"{name} has two columns for {meant[0]}. Remove one.")
        if meant:
            keys[column] = meant[0]
    if not keys:
        cure = f"Head a column with a scenario key, such as {_usual_key(scenario)}."
        raise InputError(f"{name} has no column that is an input of {scenario.study}. {cure}")
    return keys


def _usual_key(scenario: Scenario) -> str:
    return find_study(scenario.study).question(scenario).vary
