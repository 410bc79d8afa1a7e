"""Finding advice. Every value offered is a round one that was run, and gave a result that meets its target."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from ..errors import InputError
from ..wording import exact
from .inputs import Input
from .result import Result
from .verdict import Remedy

R = TypeVar("R", bound=Result[Any])


def tried(result: R, words: str | Callable[[R], str], label: str, changes: Mapping[str, Any]) -> Remedy | None:
    """The change as a remedy, if the target is then met. `words` may be made from the changed result."""
    if (changed := _meeting(result, changes)) is None:
        return None
    return Remedy(words if isinstance(words, str) else words(changed), label, changed.scenario, changes)


def adjusted(
    result: R,
    key: str,
    limit: float,
    words: Callable[[R], str],
    *,
    guess: float | None = None,
    along: Callable[[float], Mapping[str, Any]] | None = None,
) -> Remedy | None:
    """The round value of one input, between its own and `limit`, that only just meets the target.

    For a result that misses, this is the least change that cures it. For one that meets, it is the most that can
    be given up. A good `guess` saves the search: it then costs two runs. `along` gives other changes that go with
    a value. `words` is given the changed result.
    """
    spec, now = result.scenario.input(key), result.scenario.get(key)
    grid, runs = _RoundValues(spec), dict[int, R | None]()

    def changes(step: int) -> dict[str, Any]:
        return {key: grid.value(step), **(along(grid.value(step)) if along else {})}

    def works(step: int) -> bool:
        if step not in runs:
            runs[step] = _meeting(result, changes(step))
        return runs[step] is not None

    limit = min(max(limit, spec.limits[0]), spec.limits[1])
    ahead = 1 if limit > now else -1
    start, end = grid.step(now, -ahead), grid.step(limit, -ahead)
    if (end - start) * ahead <= 0:
        return None
    # Neither `start` nor the step past `end` is run: the one stands for the present result, the other for its opposite.
    good, bad = (start, end + ahead) if result.meets_target else (end + ahead, start)
    safe = 1 if good > bad else -1
    usable = guess is not None and min(now, limit) <= guess <= max(now, limit)
    near = grid.step(guess, safe) if guess is not None and usable else None
    probes = [end] if near is None else [near, near - safe, near + safe, near + 3 * safe, end]
    while abs(good - bad) > 1:
        step = next((probe for probe in probes if min(good, bad) < probe < max(good, bad)), (good + bad) // 2)
        good, bad = (step, bad) if works(step) else (good, step)
    if (changed := runs.get(good)) is None:
        return None
    gap = "" if spec.unit in ("", "°") else " "
    label = f"{spec.label} {exact(grid.value(good)).replace('-', '−')}{gap}{spec.unit}"
    return Remedy(words(changed), label, changed.scenario, changes(good))


def _meeting(result: R, changes: Mapping[str, Any]) -> R | None:
    try:
        changed = result.with_changes(changes)
        return changed if changed.meets_target else None
    except InputError:
        return None


@dataclass(frozen=True)
class _RoundValues:
    """An input's round values, numbered in order: whole numbers, three digits, or else tenths."""

    spec: Input

    @property
    def _by_digits(self) -> bool:
        return self.spec.kind != "integer" and self.spec.limits[0] > 0 and not self.spec.unit.startswith("dB")

    @property
    def _per_unit(self) -> int:
        """Hundredths suit an input whose whole slider spans little."""
        low, high = self.spec.span or self.spec.limits
        return 1 if self.spec.kind == "integer" else 10 if high - low >= 10 else 100

    def value(self, step: int) -> float:
        if not self._by_digits:
            return step if self.spec.kind == "integer" else step / self._per_unit
        decade, digits = divmod(step, 900)
        return float(f"{100 + digits}e{decade - 2}")

    def step(self, value: float, side: int) -> int:
        """The number of the round value at or above this one, or at or below it if `side` is negative."""
        position = value * self._per_unit
        if self._by_digits:
            decade = math.floor(math.log10(value))
            position = 900 * decade + value / 10.0 ** (decade - 2) - 100
        return side * math.ceil(side * position - 1e-6)
