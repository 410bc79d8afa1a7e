"""A table with one thing a row, such as sectors or subscribers: its columns found by any usual name, and checked."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from ...errors import AmbiguousFile, InputError, quoted
from ...geo.coordinates import axis_of
from ...geo.place import LATITUDE_LIMITS_DEG, LONGITUDE_LIMITS_DEG
from ...wording import unit_of
from ..tabular.source import DataFile
from ..tabular.table import TextTable, simplified
from ..tabular.units import conversion, split_unit, unit_key
from .positions import LATITUDE, LONGITUDE, degrees, read_list, with_positions

Spellings = Mapping[str, Sequence[str]]
"""For each key, the headings that mean it."""

PLANAR, GEOGRAPHIC = ("x_km", "y_km"), ("latitude_deg", "longitude_deg")
POSITION_SPELLINGS = {
    "x_km": ("x_km", "east_km"),
    "y_km": ("y_km", "north_km"),
    "latitude_deg": LATITUDE,
    "longitude_deg": LONGITUDE,
}
POSITION_LIMITS = {
    "x_km": (-1000.0, 1000.0),
    "y_km": (-1000.0, 1000.0),
    "latitude_deg": LATITUDE_LIMITS_DEG,
    "longitude_deg": LONGITUDE_LIMITS_DEG,
}


def _read(file: DataFile, spellings: Spellings, options: Mapping[str, str]) -> TextTable:
    return read_list(file, [*(heading for headings in spellings.values() for heading in headings), "x", "y"], options)


def _found(table: TextTable, spellings: Spellings) -> dict[str, str]:
    """A quantity is found under its usual headings, or under those in any other unit."""
    found = {}
    for key, names in spellings.items():
        stems = {split_unit(name)[0] for name in names} if unit_of(key) else set()
        in_other_units = (h for h in table.headings if split_unit(h)[1] and split_unit(h)[0] in stems)
        if heading := table.find(*names) or next(in_other_units, None):
            found[key] = heading
    return found


def peek(file: DataFile, spellings: Spellings, options: Mapping[str, str]) -> dict[str, str]:
    """The heading of each key that a file has; none if it is not a table."""
    try:
        table = _read(file, spellings, options)
        return _found(with_positions(table), spellings)
    except AmbiguousFile:
        raise
    except InputError:
        return {}


class Listing:
    def __init__(
        self, files: Sequence[DataFile], options: Mapping[str, str], spellings: Spellings, things: str, most: int
    ) -> None:
        if len(files) != 1:
            raise InputError(f"{len(files)} files were given. Put all the {things} in one table.")
        self.table, self._spellings = with_positions(_read(files[0], spellings, options)), spellings
        if not 1 <= len(self.table) <= most:
            raise InputError(f"{self.table.name} has {len(self.table)} {things}. Give from 1 to {most}, one a row.")
        self.found = _found(self.table, spellings)
        """The heading of each key that is to be read."""

    def require(self, *keys: str) -> None:
        for key in keys:
            if key not in self.found:
                self.table.require(*self._spellings[key])

    def ignore(self, keys: Iterable[str]) -> None:
        for key in keys:
            self.found.pop(key, None)

    def starting(self, name: str) -> str | None:
        """A heading with this name, whatever follows it."""
        return next((heading for heading in self.table.headings if simplified(heading).startswith(name)), None)

    def refuse_other_unit(self, key: str, name: str, unit: str) -> None:
        if key not in self.found and (other := self.starting(name)):
            raise InputError(f"{self.table.name} has {quoted(other)}. Give it in {unit}, and call the column {key}.")

    def names(self) -> list[str]:
        names = [name[:80] for name in self.table.texts(self.found["name"])]
        if names[-1].lower() in ("total", "totals", "sum"):
            raise self.table.error(len(names) - 1, f"the row {names[-1]} looks like a sum. Remove or rename it.")
        return names

    def numbers(self, key: str, limits: tuple[float, float], meaning: str = "", needed: bool = True) -> list[Any]:
        """None where a cell that is not needed is empty."""
        heading, (low, high) = self.found[key], limits
        values = self._in_own_unit(key, heading).tolist()
        for row, value in enumerate(values):
            if math.isnan(value) and needed:
                raise self.table.error(row, f"{heading} is missing. Fill it in, or remove the row.")
            if value < low or value > high:
                raise self.table.error(row, f"{heading} is {value:g}. Use a value from {low:g} to {high:g}{meaning}.")
        return [None if math.isnan(value) else value for value in values]

    def _in_own_unit(self, key: str, heading: str) -> Any:
        if axis := axis_of(key):
            return degrees(self.table, heading, axis)
        given, wanted = split_unit(heading)[1], unit_of(key)
        if not given or not wanted:
            return self.table.numbers(heading)
        if (convert := conversion(given, unit_key(wanted))) is None:
            raise InputError(
                f"{self.table.name} has {quoted(heading)}. Give it in {wanted}, and call the column {key}."
            )
        return convert(self.table.numbers(heading))

    def rows(self, column: Callable[[str], list[Any]]) -> list[dict[str, Any]]:
        """`column` reads the cells of any key but the name."""
        columns = {key: self.names() if key == "name" else column(key) for key in self.found}
        return [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]

    def unused(self) -> list[str]:
        return self.table.unused(self.found.values())
