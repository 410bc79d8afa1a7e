"""The one reader under every table that users bring."""

import csv
import io
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..errors import InputError, quoted
from ..numerics import Array
from .source import DataFile

MISSING = frozenset({"", "na", "nan", "n/a", "null", "m", "-"})


def simplified(heading: str) -> str:
    """A column name without case, spaces or punctuation: `Range (km)` and `range_km` are the same."""
    return re.sub(r"[^a-z0-9]", "", heading.lower())


@dataclass(frozen=True)
class TextTable:
    """Cells as text under their headings as written; the index is each row's line in the file."""

    name: str
    cells: pd.DataFrame
    options: Mapping[str, str]

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def headings(self) -> list[str]:
        return list(self.cells.columns)

    @property
    def lines(self) -> Array:
        return self.cells.index.to_numpy()

    def find(self, *spellings: str) -> str | None:
        """The heading of the first of these spellings that the table has."""
        present = {simplified(heading): heading for heading in reversed(self.headings)}
        return next((present[key] for key in map(simplified, spellings) if key in present), None)

    def require(self, *spellings: str) -> str:
        if (heading := self.find(*spellings)) is None:
            found = ", ".join(self.headings[:12])
            raise InputError(f"{self.name} has no {spellings[0]} column. Add or rename one; its columns are: {found}.")
        return heading

    def texts(self, heading: str) -> list[str]:
        return list(self.cells[heading])

    def numbers(self, heading: str) -> Array:
        """A column as floats, nan where a cell is empty or marked missing."""
        cells = self.cells[heading]
        values = pd.to_numeric(cells, errors="coerce").to_numpy(dtype=float)
        self._refuse_unread(heading, ~np.isfinite(values), "is not a number. Write digits only, or leave it empty.")
        return values

    def times(self, heading: str) -> Array:
        """A column as UTC `datetime64[s]`, NaT where a cell is empty."""
        stamps = pd.to_datetime(self.cells[heading], format="ISO8601", utc=True, errors="coerce")
        values = stamps.dt.tz_localize(None).to_numpy(dtype="datetime64[s]")
        self._refuse_unread(heading, np.isnat(values), "is not a date and time. Write it like 2024-01-31 16:00.")
        return values

    def error(self, row: int, message: str) -> InputError:
        """An error that names the line of a row, counted from 0."""
        return InputError(f"{self.name}, line {self.lines[row]}: {message}")

    def _refuse_unread(self, heading: str, unread: Array, complaint: str) -> None:
        for row in np.flatnonzero(unread):
            if (cell := self.cells[heading].iloc[row]).lower() not in MISSING:
                raise self.error(int(row), f"{heading} {quoted(cell)} {complaint}")


def read_table(file: DataFile, known: Collection[str], options: Mapping[str, str] | None = None) -> TextTable:
    """Read a delimited table. Its header is the first line with one of the `known` column names."""
    lines = file.text().split("\n")
    start, delimiter, headings = _find_header(file.name, lines, {simplified(name) for name in known})
    try:
        cells = pd.read_csv(
            io.StringIO("\n".join(lines[start + 1 :])), sep=delimiter, names=range(len(headings)), index_col=False,
            dtype=str, na_filter=False, skip_blank_lines=False,
        )  # fmt: skip
    except ValueError as error:
        raise InputError(f"{file.name} is not a regular table: {error}") from None
    cells = cells.apply(lambda column: column.str.strip()).set_axis(headings, axis=1)
    cells.index += start + 2
    return TextTable(file.name, cells.loc[(cells != "").any(axis=1), ~cells.columns.duplicated()], options or {})


def _find_header(name: str, lines: Sequence[str], known: set[str]) -> tuple[int, str, list[str]]:
    for number, line in enumerate(lines[:100]):
        delimiter = max(",;\t", key=line.count)
        headings = [cell.strip() for cell in next(csv.reader([line[:20_000]], delimiter=delimiter), [])]
        if known.intersection(map(simplified, headings)):
            return number, delimiter, headings
    raise InputError(f"{name} has no header line with a column that Fadeline knows. See the formats in the help.")
