"""A sector's subscribers and their demands from a table, one a row."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from ..errors import InputError
from .source import DataFile
from .table import TextTable, read_table, simplified

MOST_SUBSCRIBERS = 5000
LIMITS = {"x_km": (0.0, 100.0), "y_km": (0.0, 100.0), "demand": (1e-6, 1e12)}
_SPELLINGS = {
    "name": ("name", "subscriber", "customer", "user", "id"),
    "x_km": ("x_km", "east_km", "x"),
    "y_km": ("y_km", "north_km", "y"),
    "demand": ("demand", "demand_mbps", "demand_kbps", "rate_mbps", "traffic", "weight"),
}
_MEANINGS = {"x_km": ", east of the base station", "y_km": ", north of the base station", "demand": ""}


def read_demands(files: Sequence[DataFile], options: Mapping[str, str]) -> tuple[list[dict[str, Any]], list[str]]:
    """The rows, and warnings."""
    if len(files) != 1:
        raise InputError(f"{len(files)} files were given. Put all the subscribers in one table.")
    table = read_table(files[0], [name for names in _SPELLINGS.values() for name in names], options)
    if not 1 <= len(table) <= MOST_SUBSCRIBERS:
        raise InputError(f"{table.name} has {len(table)} subscribers. Give from 1 to {MOST_SUBSCRIBERS}, one a row.")
    for key in ("x_km", "y_km"):
        table.require(*_SPELLINGS[key])
    found = {key: heading for key, spellings in _SPELLINGS.items() if (heading := table.find(*spellings))}
    if "demand" not in found and (others := [h for h in table.headings if simplified(h).startswith("demand")]):
        found["demand"] = others[0]  # only the ratios count, so any unit will do
    columns = {key: _column(table, key, heading) for key, heading in found.items()}
    if (last := columns.get("name", [""])[-1]).lower() in ("total", "totals", "sum"):
        raise table.error(len(table) - 1, f"the row {last} looks like a sum, not a subscriber. Remove or rename it.")
    warnings = ["There is no demand column, so all demands are equal."] * ("demand" not in found)
    if ignored := [heading[:30] for heading in table.headings if heading not in found.values()]:
        warnings.append(f"Columns not used: {', '.join(ignored[:12])}.")
    return [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)], warnings


def _column(table: TextTable, key: str, heading: str) -> list[Any]:
    if key == "name":
        return [text[:80] for text in table.texts(heading)]
    values, (low, high) = list(table.numbers(heading).tolist()), LIMITS[key]
    for row, value in enumerate(values):
        if math.isnan(value):
            raise table.error(row, f"{heading} is missing. Fill it in, or remove the row.")
        if not low <= value <= high:
            raise table.error(row, f"{heading} is {value:g}. Use a value from {low:g} to {high:g}{_MEANINGS[key]}.")
    return values
