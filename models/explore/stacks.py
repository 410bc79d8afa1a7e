"""Sorting points into stacks: those that differ only in numbers which the study can take as columns."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..schema import Input, Result, Scenario

Changes = Mapping[str, Any]
Point = Changes | str
"""Text in place of the changes is the reason why the point is already known to be bad."""

FIRST_BLOCK, LARGEST_BLOCK = 64, 2048
"""Points are sorted a block at a time. The sizes never depend on a clock, so the same file gives the same digits."""
FEWEST_ROWS = 4
"""Fewer are quicker one at a time."""


class Task(NamedTuple):
    """Points that are computed together."""

    numbers: Sequence[int]
    """Their places among all the points, rising."""
    points: Sequence[Point]
    columns: Sequence[str] = ()
    """The inputs in which they may differ, whose values have been checked. A point on its own has none."""


def tasks(start: Result[Any], points: Iterable[Point]) -> Iterator[Task]:
    """Every point once, in the order of each task's first. At most a block is read ahead."""
    inputs = {key: start.scenario.input(key) for key in start.column_inputs() if start.scenario.applies(key)}
    numbered, size = enumerate(points), FIRST_BLOCK if inputs else 1
    while block := list(islice(numbered, size)):
        groups: dict[Hashable, list[tuple[int, Point]]] = {}
        for number, point in block:
            kind, checked = _kind(point, inputs)
            groups.setdefault(kind or number, []).append((number, checked))
        found = [task for group in groups.values() for task in _split(start, group, inputs)]
        yield from sorted(found, key=lambda task: task.numbers[0])
        size = min(2 * size, LARGEST_BLOCK) if inputs else 1


def stacked(scenario: Scenario, points: Sequence[Any], keys: Sequence[str]) -> Scenario:
    """One scenario that holds a column for each of these inputs, after the checks that join several inputs."""
    first, tables = scenario.with_changes(points[0]), dict[str, dict[str, Any]]()
    for key in keys:
        name, _, last = key.partition(".")
        tables.setdefault(name, getattr(first, name).values())[last] = np.c_[[point[key] for point in points]]
    built = {name: getattr(first, name).model_construct(**values) for name, values in tables.items()}
    stack = first.model_copy(update=built)
    for held in (*built.values(), stack):
        held.check()
    return stack


def _kind(point: Point, inputs: Mapping[str, Input]) -> tuple[Hashable, Point]:
    """What a point must share with the rest of its stack, or None if it goes alone; and the point, checked."""
    if isinstance(point, str) or inputs.keys().isdisjoint(point):
        return None, point
    kind, checked = list[object](), dict(point)
    for key, value in point.items():
        if key in inputs:
            try:
                checked[key] = value = inputs[key].clean(value)
            except InputError:
                return None, point
            kind += key, value == 0
        elif isinstance(value, str | int | float):
            kind += key, type(value), value
        else:
            return None, point
    return tuple(kind), checked


def _split(start: Result[Any], group: Sequence[tuple[int, Any]], inputs: Mapping[str, Input]) -> Iterator[Task]:
    columns = [key for key in group[0][1] if key in inputs] if len(group) >= FEWEST_ROWS else []
    size = most_rows(start, group[0][1], columns) if columns else 1
    for first in range(0, len(group), size):
        numbers, points = zip(*group[first : first + size], strict=True)
        yield Task(numbers, points, columns if size > 1 else ())


def most_rows(start: Result[Any], point: Changes, columns: Sequence[str]) -> int:
    """In a stack of points that differ from this one in these inputs; 1 if they cannot be stacked."""
    try:
        result = start.with_changes(point)
        return max(result.rows_at_once(), 1) if set(columns) <= set(result.column_inputs()) else 1
    except Exception:  # Each row then meets the fault alone, and reports it.
        return 1
