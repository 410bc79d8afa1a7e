"""Numeric exercises. A seed, such as a student's name, gives each their own numbers, and the study gives the answer."""

import hashlib
import math
import re
import unicodedata
from dataclasses import dataclass
from typing import Any

from pydantic import Field

from ..errors import InputError, quoted
from ..schema import Input, Result
from ..wording import exact, significant
from . import find_study
from .teaching_files import TeachingFile, read_all

_PLACEHOLDER = re.compile(r"\{([a-z_]+\.[a-z0-9_.]+)\}")


class Exercise(TeachingFile):
    study: str
    example: str | None = None
    changes: dict[str, Any] = Field(default_factory=dict)
    vary: dict[str, tuple[float, float, float]] = Field(min_length=1)
    """For each input, its lowest value, its highest and the step."""
    question: str
    """`{table.key}` stands for an input's value and unit."""
    result: str
    absolute: float = Field(0, ge=0)
    relative: float = Field(0.02, ge=0)
    method: str = ""

    def check(self) -> None:
        for key, (low, high, step) in self.vary.items():
            if not (low < high and 0 < step <= high - low < math.inf):
                raise InputError(f"vary: {key} needs its lowest value, its highest and a step, like [1, 5, 0.5].")
            if key not in _PLACEHOLDER.findall(self.question):
                raise InputError(f"The question never gives {key}. Write {{{key}}} where its value belongs.")

    def draw(self, seed: str) -> "Problem":
        """The same seed gives the same numbers on any machine, however it is spaced or capitalised."""
        seed = " ".join(unicodedata.normalize("NFKC", seed).casefold().split())
        values = {key: _drawn(f"{seed}\n{self.title}\n{key}", *span) for key, span in self.vary.items()}
        study = find_study(self.study)
        return Problem(self, study.result(study.example(self.example).scenario.with_changes(self.changes | values)))


def _drawn(seed: str, low: float, high: float, step: float) -> float:
    number = int.from_bytes(hashlib.sha256(seed.encode()).digest())
    return float(f"{low + step * (number % (math.floor((high - low) / step + 1e-9) + 1)):.10g}")


@dataclass(frozen=True)
class Problem:
    """An exercise with one student's numbers."""

    exercise: Exercise
    result: Result[Any]

    @property
    def question(self) -> str:
        scenario = self.result.scenario

        def given(key: re.Match[str]) -> str:
            spec = scenario.input(key[1])
            return _with_unit(spec.to_text(scenario.get(key[1])), spec.unit)

        return _PLACEHOLDER.sub(given, self.exercise.question)

    @property
    def answer(self) -> float:
        value = self.result.get(self.exercise.result)
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise InputError(f"The result {quoted(self.exercise.result)} is no single number here. Choose another.")
        return value

    @property
    def unit(self) -> str:
        return self.result.figures()[self.exercise.result].unit

    @property
    def tolerance(self) -> float:
        return max(self.exercise.absolute, self.exercise.relative * abs(self.answer))

    @property
    def key(self) -> str:
        """The answer with its tolerance, for the answer key."""
        return _with_unit(f"{significant(self.answer, 4)} ± {exact(float(f'{self.tolerance:.2g}'))}", self.unit)

    def accepts(self, typed: str) -> bool:
        """The unit may follow the number."""
        number = Input("number", "Answer", "").clean(typed.strip().removesuffix(self.unit))
        return bool(abs(number - self.answer) <= self.tolerance)


def _with_unit(number: str, unit: str) -> str:
    return f"{number}{unit}" if unit in ("", "°") else f"{number} {unit}"


def find_exercises() -> tuple[dict[str, Exercise], list[str]]:
    return read_all(Exercise, "exercises")
