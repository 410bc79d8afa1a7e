"""Columns of a quantity that may come in any of several units, named in the heading."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...errors import InputError, quoted
from ...numerics import Array
from .headings import name_and_unit, simplified
from .table import TextTable


@dataclass(frozen=True)
class Measure:
    names: Sequence[str]
    """Without a unit, the preferred first."""
    unit: str
    """That of the values returned, and of the limits."""
    limits: tuple[float, float]
    sizes: Mapping[str, float] | None = None
    """Of the units that it may come in, on any one scale."""

    @property
    def _sizes(self) -> dict[str, float]:
        return {simplified(unit): size for unit, size in (self.sizes or {self.unit: 1.0}).items()}

    @property
    def headings(self) -> list[str]:
        """For finding the header line."""
        return [heading for name in self.names for heading in (f"{name}_{self.unit}".rstrip("_"), name)]

    def _unit(self, heading: str, name: str) -> str | None:
        """Empty if the heading states none, and None if it is not of this name."""
        own_name, unit = name_and_unit(heading)
        if own_name == simplified(name):
            return unit
        return next((unit for unit in self._sizes if simplified(heading) == simplified(name) + unit), None)

    def find(self, table: TextTable) -> tuple[str, str] | None:
        """The heading, and its unit if it states one."""
        for name in self.names:
            units = {heading: self._unit(heading.partition(" (column ")[0], name) for heading in table.headings}
            found = [(heading, unit) for heading, unit in units.items() if unit is not None]
            if len(found) > 1:
                raise InputError(f"{table.name} has two columns for {name}. Rename or remove one.")
            if found:
                return found[0]
        return None

    def read(self, table: TextTable, unstated: str | None = None) -> Array:
        """NaN where a cell is empty, and throughout if there is no such column.

        A heading without a unit is taken to be in the `unstated` one, by default this measure's own.
        """
        if (found := self.find(table)) is None:
            return np.full(len(table), np.nan)
        heading, unit, sizes = found[0], found[1] or simplified(unstated or self.unit), self._sizes
        if unit not in sizes:
            known = ", ".join(self.sizes or [self.unit])
            raise InputError(f"{table.name} has {quoted(heading)}, in a unit that is not known. Use one of: {known}.")
        values = table.numbers(heading) * sizes[unit] / sizes[simplified(self.unit)]
        low, high = self.limits
        if (wrong := (values < low) | (values > high)).any():
            span = f"{low:g} to {high:g} {self.unit}".strip()
            raise table.refusal(heading, wrong, f"is outside {span}. Correct it, or the unit in the heading.")
        return np.asarray(values)
