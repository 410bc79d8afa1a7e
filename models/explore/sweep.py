"""A sweep: results at every combination of some inputs' values."""

import math
from collections.abc import Generator, Iterable, Mapping, Sequence
from contextlib import closing
from itertools import islice, product
from typing import Any

import numpy as np

from ..errors import InputError, quoted
from ..numerics import Array
from ..schema import Input, Scenario
from .points import Evaluator, Outcome
from .quantities import Dial, spaced
from .workers import HERE, Workers

MOST_POINTS = 100_000

Row = tuple[tuple[Any, ...], Outcome]
"""What was put in, and what came of it."""


class Sweep:
    """Everything is checked on construction. The first input changes fastest."""

    def __init__(self, scenario: Scenario, vary: Mapping[str, Iterable[Any]], results: Sequence[str]) -> None:
        if not vary or not results:
            raise InputError("A sweep needs an input to vary and a result to show. Name at least one of each.")
        given = {key: _listed(key, values) for key, values in vary.items()}
        self.total = math.prod(map(len, given.values()))
        _check_size(self.total)
        self.values = {key: [cleaned(scenario, key, raw) for raw in values] for key, values in given.items()}
        self.evaluate = Evaluator(scenario, list(dict.fromkeys(results)))

    @property
    def headings(self) -> list[str]:
        return [*self.values, *(output.key for output in self.evaluate.outputs)]

    def rows(self, workers: Workers = HERE) -> Generator[Row, None, None]:
        points = (dict(zip(self.values, point, strict=True)) for point in self._points())
        with closing(workers.run(self.evaluate, points, self.total)) as outcomes:
            yield from zip(self._points(), outcomes, strict=True)

    def grid(self, rows: Sequence[Row]) -> Array:
        """The first result, with a row for each value of the second input; nan where there is none yet."""
        output, grid = self.evaluate.outputs[0], np.full(self.total, np.nan)
        grid[: len(rows)] = [output.number(outcome.values[0]) for _, outcome in rows]
        return grid.reshape(-1, len(next(iter(self.values.values()))))

    def _points(self) -> Iterable[tuple[Any, ...]]:
        return (point[::-1] for point in product(*reversed(self.values.values())))


def _listed(key: str, values: Iterable[Any]) -> list[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"{key}: {quoted(values)} is not a list of values. Give one, like [1, 2, 5].")
    if not (listed := list(islice(values, MOST_POINTS + 1))):
        raise InputError(f"{key} has no values to take. Give at least one.")
    return listed


def _check_size(points: float) -> None:
    if points > MOST_POINTS:
        raise InputError(f"The sweep has more than the limit of {MOST_POINTS} points. Use fewer, or split it.")


def cleaned(scenario: Scenario, key: str, raw: Any) -> Any:
    spec = scenario.input(key)
    try:
        return spec.clean(raw)
    except InputError as error:
        raise InputError(f"{spec.label} ({key}): {error}") from None


def read_values(scenario: Scenario, key: str, text: str) -> list[Any]:
    """The values that `FROM:TO:POINTS`, `FROM:TO:POINTS:log` or `A,B,C` stands for."""
    if ":" not in text or not scenario.input(key).numeric:
        items = text.split(";" if ";" in text else ",")
        return list(dict.fromkeys(cleaned(scenario, key, item.strip()) for item in items if item.strip()))
    parts = [part.strip() for part in text.split(":")]
    if len(parts) < 3 or parts[3:] not in ([], ["log"]):
        raise InputError(f"{key}: {quoted(text)} is not a range. Write FROM:TO:POINTS, or FROM:TO:POINTS:log.")
    low, high = (cleaned(scenario, key, end) for end in parts[:2])
    try:
        points = Input("integer", "Points", "").clean(parts[2])
    except InputError as error:
        raise InputError(f"{key}, number of points: {error}") from None
    _check_size(points)
    if points < (1 if low == high else 2):
        raise InputError(f"{key}: a range needs at least 2 points, and has {points}. Ask for more.")
    return spaced(low, high, points, log=len(parts) == 4, whole=Dial.of(scenario, key).whole)


def family_values(scenario: Scenario, key: str) -> list[Any]:
    """A few values for a family of curves: every choice, or the present number and one on either side."""
    spec = scenario.input(key)
    if spec.kind == "flag":
        return [False, True]
    if spec.kind == "choice":
        first = {scenario.get(key), *list(spec.options)[:5]}
        return [option for option in spec.options if option in first]
    dial = Dial.of(scenario, key)
    if dial.now is None:
        return [value if dial.whole else float(f"{value:.3g}") for value in dial.between(*dial.span, 5)[1:-1]]
    values = {dial.nudged(-0.12), dial.now, dial.nudged(0.12)}
    return sorted(values if len(values) == 3 else values | {dial.nudged(-0.24), dial.nudged(0.24)})
