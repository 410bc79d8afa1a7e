"""Inputs that were given but have no effect."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from .examples import examples_of
from .scenario import Scenario

_MOST_NAMED = 8


def unused_inputs(scenario: Scenario) -> dict[str, str]:
    """The label of each table, or `table.key`, that was given or moved from its default and has no effect.

    A value that an example keeps in reserve, for when a choice is switched, is nobody's mistake and is left out.
    """
    reserve, sections, found = _reserve(type(scenario)), scenario.sections(), {}
    for key, value in _idle(scenario):
        if (key, value) not in reserve:
            name, _, last = key.partition(".")
            whole = not last or name in scenario.unused()
            found[name if whole else key] = sections[name].label if whole else sections[name].table.inputs()[last].label
    return found


def unused_warning(scenario: Scenario) -> list[str]:
    """One sentence, or none."""
    named = [f"{label} ({key})" for key, label in unused_inputs(scenario).items()]
    more = f" and {len(named) - _MOST_NAMED} more" * (len(named) > _MOST_NAMED)
    return [f"Given, but not used with these settings: {', '.join(named[:_MOST_NAMED])}{more}."] if named else []


def _idle(scenario: Scenario) -> Iterator[tuple[str, Any]]:
    """Keys and values. The rows of a table share their keys."""
    unused = scenario.unused()
    for place, table in scenario.tables():
        name = place.partition(".")[0]
        section = scenario.sections()[name]
        if name in unused and section.kind != "always":
            yield name, table
            continue
        for key, spec in table.inputs().items():
            idle = name in unused or f"{name}.{key}" in unused or (spec.when and not spec.when(table))
            if idle and (value := getattr(table, key)) != section.default(key) and not table.follows(scenario, key):
                yield f"{name}.{key}", value


@cache
def _reserve(kind: type[Scenario]) -> frozenset[tuple[str, Any]]:
    return frozenset(item for example in examples_of(kind).values() for item in _idle(example.scenario))
