"""One point of a what-if: a scenario with some changes, and what came of it."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from typing import Any, NamedTuple

from ..errors import InputError
from ..schema import Result, Scenario
from ..stacks import is_column
from ..studies import find_study
from .quantities import Output
from .stacks import Point, Task, stacked, tasks

FAULT = "Fadeline could not compute this, which is a fault of the program"


class Outcome(NamedTuple):
    values: tuple[Any, ...]
    """One for each result asked for; None where it does not apply or the point was refused."""
    error: str = ""
    warnings: str = ""


class Evaluator:
    """Computes the same results at any number of points. A point that fails does not stop the others."""

    def __init__(self, scenario: Scenario, keys: Sequence[str], warnings: bool = False) -> None:
        self.scenario, self.warnings = scenario, warnings
        self.outputs = [Output.of(scenario, key) for key in keys]
        self._result = find_study(scenario.study).result

    def __call__(self, point: Point) -> Outcome:
        if isinstance(point, str):
            return self._refused(point)
        try:
            result = self._result(self.scenario.with_changes(point))
            if not self.warnings and (reason := result.why_incomparable(self.scenario)):
                return self._refused(reason)
            values = tuple(output.read(result) for output in self.outputs)
            return Outcome(values, "", " ".join(self._told(result, point)))
        except InputError as error:
            return self._refused(str(error))
        except Exception as fault:
            logging.getLogger(__name__).debug("Failed at %s", point, exc_info=True)
            return self._refused(f"{FAULT} ({type(fault).__name__}: {fault}).")

    def tasks(self, points: Iterable[Point]) -> Iterator[Task]:
        return tasks(self._result(self.scenario), points)

    def task(self, task: Task) -> Iterable[Outcome]:
        """By array calls if it is a stack. If any row of it fails, each is computed alone, to have its own error."""
        if task.columns:
            try:
                return self._stack(task)
            except Exception:
                logging.getLogger(__name__).debug("Failed as a stack from %s", task.points[0], exc_info=True)
        return map(self, task.points)

    def _stack(self, task: Task) -> list[Outcome]:
        result, rows = self._result(stacked(self.scenario, task.points, task.columns)), len(task.points)
        if not self.warnings and (reason := result.why_incomparable(self.scenario)):
            raise InputError(reason)
        figures = []
        for output in self.outputs:
            value = getattr(result, output.figure.name)
            differs = is_column(value) and output.item is None
            figures.append(value.reshape(rows).tolist() if differs else repeat(output.read(result), rows))
        told = [repeat(one, rows) if isinstance(one, str) else one for one in ["", *self._told(result, task.points[0])]]
        return [
            Outcome(values, "", " ".join(filter(None, words)))
            for values, words in zip(zip(*figures, strict=True), zip(*told, strict=True), strict=True)
        ]

    def _told(self, result: Result[Any], keys: Iterable[str]) -> list[str]:
        if not self.warnings:
            return []
        return [*(f"{key} has no effect here." for key in keys if not result.scenario.applies(key)), *result.warnings]

    def _refused(self, reason: str) -> Outcome:
        return Outcome((None,) * len(self.outputs), " ".join(reason.splitlines()))
