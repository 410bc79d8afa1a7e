"""Carrying a design from one study to another."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from .scenario import Scenario


@dataclass(frozen=True)
class Carried:
    scenario: Scenario
    notes: tuple[str, ...] = ()
    """Sentences on what could not be brought, or had to be assumed."""


def shared_inputs(design: Scenario, onto: type[Scenario]) -> dict[str, Any]:
    """The `table.key` values that are in use in the design and that the other study also has. Rows are left out."""
    shared: dict[str, Any] = {}
    for name, table in design.tables():
        if (theirs := onto.sections().get(name)) and theirs.kind != "rows":
            keys = (key for key in table.inputs() if key in theirs.table.inputs() and design.applies(f"{name}.{key}"))
            shared |= {f"{name}.{key}": getattr(table, key) for key in keys}
    return shared


def left_behind(design: Scenario, arrived: Scenario, translated: Collection[str] = ()) -> tuple[str, ...]:
    """A note that names what the design gave and used, but the other scenario does not. It may be empty.

    `translated` names the tables and `table.key` values that were brought under another name.
    """
    lost = {}
    for place, table in design.tables():
        name = place.partition(".")[0]
        section, theirs = design.sections()[name], arrived.sections().get(name)
        if name in translated or name in design.unused():
            continue
        if section.kind != "always" and not (theirs and getattr(arrived, name) and name not in arrived.unused()):
            lost[name] = section.label
            continue
        for last, spec in table.inputs().items():
            key, value = f"{place}.{last}", getattr(table, last)
            if value == section.default(last) or f"{name}.{last}" in translated or not design.applies(key):
                continue
            if not _uses(arrived, key, value):
                lost[f"{name}.{last}"] = f"{section.label}: {spec.label}"
    return (f"Not carried over: {'; '.join(lost.values())}.",) if lost else ()


def _uses(scenario: Scenario, key: str, value: Any) -> bool:
    try:
        return bool(scenario.get(key) == value) and scenario.applies(key)
    except InputError:
        return False
