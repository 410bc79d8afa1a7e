"""One point of a what-if: a scenario with some changes, and what came of it."""

import logging
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..errors import InputError
from ..schema import Scenario
from ..studies import find_study
from .quantities import Output

Changes = Mapping[str, Any]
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

    def __call__(self, point: Changes | str) -> Outcome:
        """Text in place of the changes is the reason why the point is already known to be bad."""
        if isinstance(point, str):
            return self._refused(point)
        try:
            result = self._result(self.scenario.with_changes(point))
            if not self.warnings and (reason := result.why_incomparable(self.scenario)):
                return self._refused(reason)
            values = tuple(output.read(result) for output in self.outputs)
            if not self.warnings:
                return Outcome(values)
            idle = [f"{key} has no effect here." for key in point if not result.scenario.applies(key)]
            return Outcome(values, "", " ".join([*idle, *result.warnings]))
        except InputError as error:
            return self._refused(str(error))
        except Exception as fault:
            logging.getLogger(__name__).debug("Failed at %s", point, exc_info=True)
            return self._refused(f"{FAULT} ({type(fault).__name__}: {fault}).")

    def _refused(self, reason: str) -> Outcome:
        return Outcome((None,) * len(self.outputs), " ".join(reason.splitlines()))
