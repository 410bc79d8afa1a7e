"""The rows of a batch, from a file or a DataFrame: each as it was written, and as changes to a scenario."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, Protocol

import pandas as pd

from ..errors import AmbiguousFile, InputError, quoted
from ..files.sites.positions import read_list
from ..files.tabular import budget
from ..files.tabular.delimited import find_header, first_lines
from ..files.tabular.source import DataFile
from ..files.tabular.table import TextTable, simplified, table_under
from ..numerics import Array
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
        places = [self.columns.index(column) for column in self.keys]
        for cells in self._cells.itertuples(index=False, name=None):
            yield cells, _changes(self.keys, (cells[place] for place in places))


class FileLinks:
    def __init__(self, scenario: Scenario, file: DataFile, options: Mapping[str, str] | None = None) -> None:
        with budget.for_reading([file]):
            self._open(scenario, file, options)
            self._numbers = self._read_numbers()
            for start in range(0, self.total, ROWS_AT_ONCE):  # Any question or refusal comes before the first result.
                with budget.briefly():
                    self._texts(start)

    def _open(self, scenario: Scenario, file: DataFile, options: Mapping[str, str] | None) -> None:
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

    def _read_numbers(self) -> dict[str, Array]:
        numbers = {}
        for column, target in self.keys.items():
            if target.spec.numeric and not target.spec.axis:
                budget.spend(self.total, "rows", 8)
                try:
                    with budget.briefly():
                        numbers[column] = self._table.numbers(column)
                except AmbiguousFile:
                    raise
                except InputError:
                    continue  # its cells are read one by one instead, so that only the bad ones are refused
        return numbers

    def _texts(self, start: int) -> list[list[str]]:
        chunk = self._table.rows(slice(start, start + ROWS_AT_ONCE))
        return list(map(chunk.texts, [*self.columns, *self._extra]))

    def __iter__(self) -> Iterator[tuple[Cells, Point]]:
        width = len(self.columns)
        for start in range(0, self.total, ROWS_AT_ONCE):
            texts = self._texts(start)
            inputs = [self._values(column, texts[self.columns.index(column)], start) for column in self.keys]
            for cells, values in zip(zip(*texts, strict=True), zip(*inputs, strict=True), strict=True):
                yield cells[:width], _too_long(cells, width) if any(cells[width:]) else _changes(self.keys, values)

    def _values(self, column: str, texts: list[str], start: int) -> Sequence[str | float]:
        if column not in self._numbers:
            return texts
        numbers = self._numbers[column][start : start + len(texts)].tolist()
        return [text if math.isnan(number) else number for text, number in zip(texts, numbers, strict=True)]


def _too_long(cells: Sequence[str], width: int) -> str:
    extra = quoted(", ".join(filter(None, cells[width:])))
    cure = "Put quotes round a cell with a comma in it, or remove the extra cells."
    return f"The row has more cells than the {width} headings: {extra}. {cure}"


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


def _changes(keys: Mapping[str, Column], cells: Iterable[Any]) -> Point:
    """From the cells of these columns. An empty one leaves the scenario's value as it is."""
    given = zip(keys.values(), cells, strict=True)
    return {target.key: target.value(cell) for target, cell in given if cell is not None and cell != ""}


def _counted(name: str, rows: int) -> int:
    if rows > MOST_ROWS:
        raise InputError(f"{name} has {rows} rows, and the limit is {MOST_ROWS}. Split it.")
    if not rows:
        raise InputError(f"{name} has no rows under its header. Add one row for each link.")
    return rows
