"""Sensitivity: how far a result moves when each input, alone, is moved a little either way."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..errors import InputError
from ..schema import Scenario
from .points import Evaluator, Outcome
from .quantities import Dial


class Swing(NamedTuple):
    key: str
    low: float
    high: float
    at_low: float
    at_high: float
    """The result at the input's two values; nan where that value is refused or gives none."""


class Sensitivity:
    """`step` is a share of each slider's travel: a tenth of a value means nothing for decibels or a latitude."""

    def __init__(self, scenario: Scenario, result: str, step: float = 0.1) -> None:
        if not 0 < step <= 1:
            raise InputError(f"The step is {step}. Use a share of a slider's travel, above 0 and up to 1.")
        self._evaluate = Evaluator(scenario, [result])
        self.output = self._evaluate.outputs[0]
        keys = [key for key, spec in scenario.active_inputs().items() if spec.numeric and not key.endswith("seed")]
        dials = [Dial.of(scenario, key) for key in keys if scenario.get(key) is not None]
        self._moves = [(dial.key, dial.nudged(-step), dial.nudged(step)) for dial in dials]
        self.total = 1 + 2 * len(self._moves)

    def steps(self) -> Iterator[Outcome]:
        yield self._evaluate({})
        for key, low, high in self._moves:
            yield self._evaluate({key: low})
            yield self._evaluate({key: high})

    def ranked(self, outcomes: Sequence[Outcome]) -> tuple[float, list[Swing]]:
        """The result as it is, and the swings among the finished steps, widest first."""
        now, *moved = (self.output.number(outcome.values[0]) for outcome in outcomes)
        if not math.isfinite(now):
            reason = outcomes[0].error or "Choose another result."
            raise InputError(f"{self.output.label} has no finite value in this scenario. {reason}")
        swings = [Swing(*move, *pair) for move, *pair in zip(self._moves, moved[::2], moved[1::2], strict=False)]
        return now, sorted(swings, key=lambda swing: -self.width(now, swing))

    def width(self, now: float, swing: Swing) -> float:
        """In decades where the result is read on a logarithmic scale."""
        values = [value for value in (now, swing.at_low, swing.at_high) if math.isfinite(value)]
        if self.output.nines:
            values = [100 - value for value in values]
        if (self.output.nines or self.output.figure.log) and values[0] > 0:
            values = [math.log10(value if value > 0 else values[0] / 1000) for value in values]
        width = max(values) - min(values)
        return 0.0 if width <= 1e-11 * abs(values[0]) else width
