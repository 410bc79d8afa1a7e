"""The rows of a batch, from a file or a DataFrame: each as it was written, and as changes to a scenario."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, Protocol

import pandas as pd

from ..errors import AmbiguousFile, InputError, quoted
from ..files.sites.positions import read_list
from ..files.tabular.delimited import find_header, first_lines
from ..files.tabular.source import DataFile
from ..files.tabular.table import TextTable, simplified, table_under
from ..schema import Scenario
from .link_columns import Column, input_columns, quantities, spellings, usual_key
from .stacks import Point

MOST_ROWS = 250_000
ROWS_AT_ONCE = 2000
MOST_EXTRA_CELLS = 30

Cells = tuple[Any, ...]
_SUMS = ("total", "totals", "sum", "grandtotal")


class Links(Protocol):
    columns: list[str]
    keys: dict[str, Column]
    """The input of each column that has one."""
    notes: list[str]
    total: int

    def __iter__(self) -> Iterator[tuple[Cells, Point]]: ...


class FrameLinks:
    def __init__(self, scenario: Scenario, frame: pd.DataFrame) -> None:
        self.columns, self.total = [str(column) for column in frame.columns], _counted("The table", len(frame))
        self.keys = input_columns(scenario, "The table", self.columns)
        self.notes: list[str] = []
        self._cells = frame.astype(object).where(frame.notna(), None)

    def __iter__(self) -> Iterator[tuple[Cells, Point]]:
        for cells in self._cells.itertuples(index=False, name=None):
            yield cells, _changes(self.keys, dict(zip(self.columns, cells, strict=True)))


class FileLinks:
    def __init__(self, scenario: Scenario, file: DataFile, options: Mapping[str, str] | None = None) -> None:
        known = [usual_key(scenario), "name", *spellings(scenario), "id", *quantities(scenario)]
        self._table, self._extra = _read(file, known, options)
        self.columns = [heading for heading in self._table.headings if heading not in self._extra]
        self.notes: list[str] = []
        last = self._table.rows(slice(-1, None))
        if len(self._table) > 1 and _is_sum([last.texts(heading)[0] for heading in self.columns]):
            self._table = self._table.rows(slice(-1))
            self.notes.append(f"The last row, on line {last.lines[0]}, is a total and was left out.")
        self.total = _counted(file.name, len(self._table))
        self.keys = input_columns(scenario, file.name, self.columns)
        self._numbers = {}
        for column, target in self.keys.items():
            try:
                if target.spec.numeric and not target.spec.axis:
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


def _is_sum(cells: Sequence[str]) -> bool:
    return simplified(next(filter(None, cells), "")) in _SUMS


def _read(file: DataFile, known: Sequence[str], options: Mapping[str, str] | None) -> tuple[TextTable, list[str]]:
    """The table, and spare columns that take the overflow of any row with too many cells."""
    try:
        return read_list(file, known, options or {}), []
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


def _changes(keys: Mapping[str, Column], cells: Mapping[str, Any]) -> Point:
    """An empty cell leaves the scenario's value as it is."""
    given = ((target, cells[column]) for column, target in keys.items())
    return {target.key: target.value(cell) for target, cell in given if cell is not None and cell != ""}


def _counted(name: str, rows: int) -> int:
    if rows > MOST_ROWS:
        raise InputError(f"{name} has {rows} rows, and the limit is {MOST_ROWS}. Split it.")
    if not rows:
        raise InputError(f"{name} has no rows under its header. Add one row for each link.")
    return rows
