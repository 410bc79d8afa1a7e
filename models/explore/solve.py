"""Solve: the value of an input at which a result reaches a target.

The result is scanned along the input's slider, and each crossing is closed in on from both sides. Nothing is assumed
about smoothness, so steps, plateaus and several answers are all found.
"""

import math
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from ..errors import InputError
from ..schema import Input, Scenario
from ..wording import exact
from .points import Evaluator
from .quantities import Dial
from .sweep import cleaned

MOST_ANSWERS = 5
_PRECISION = 1e-10

Steps = Generator[None, None, None]


@dataclass(frozen=True)
class Solution:
    """What `solve` found."""

    value: float | None
    """The answer nearest to the input's present value; None if there is none."""
    values: tuple[float, ...]
    """Every answer found, rising."""
    message: str
    """The same in words, with any step in the result, or why there is no answer."""


@dataclass(frozen=True)
class Answer:
    value: float
    rounded: float
    """A shorter number that still meets the target."""
    reached: float
    beyond: float | None
    """Where the result jumps over the target, its value on the other side."""


@dataclass
class Search:
    """Run `steps` to its end, then read `answers` (the nearest first) and `solution`."""

    scenario: Scenario
    vary: str
    result: str
    target: float
    between: tuple[float, float] | None = None
    at_most: bool | None = None
    """On which side of a step the answer falls. None takes the side that looks better for this result."""
    points: int | None = None
    """In the scan; by default fewer for a slow result."""
    seen: dict[float, float] = field(default_factory=dict, init=False)
    answers: list[Answer] = field(default_factory=list, init=False)

    def __post_init__(self) -> None:
        self.dial, self._evaluate = Dial.of(self.scenario, self.vary), Evaluator(self.scenario, [self.result])
        self.output = self._evaluate.outputs[0]
        try:
            self.target = Input("number", "Target", "").clean(self.target)
        except InputError as error:
            raise InputError(f"The target for {self.result}: {error}") from None
        if self.between:
            low, high = sorted(cleaned(self.scenario, self.vary, end) for end in self.between)
            self.between = (low, high)
        self._at_most = self.output.less_is_better if self.at_most is None else self.at_most
        self._scan_points = self.points or (17 if self.output.figure.slow else 41)
        self.total = self._scan_points + 20
        """About how many steps it takes."""
        self._refusal, self._crossed = "", 0

    def steps(self) -> Iterator[None]:
        """Each step computes the result once."""
        low, high = self.between or self.dial.span
        now = [] if self.dial.now is None or not low <= self.dial.now <= high else [self.dial.now]
        yield from self._visit(*now, *self.dial.between(low, high, self._scan_points))
        if not self._crossings() and not self.between:
            for end, limit in zip((low, high), self.dial.spec.limits, strict=True):
                yield from self._walk_out(end, limit)
        if not self._crossings() and self.target in self.seen.values():
            self._at_most = not self._at_most
        yield from self._look_closer()
        start = low if self.dial.now is None else self.dial.now
        crossings = sorted(self._crossings(), key=lambda pair: abs(pair[0] - start))
        self._crossed = len(crossings)
        for good, bad in crossings[:MOST_ANSWERS]:
            yield from self._close_in(good, bad)
            self.answers.sort(key=lambda answer: abs(answer.value - start))

    def finish(self) -> Solution:
        for _ in self.steps():
            pass
        return self.solution

    @property
    def solution(self) -> Solution:
        if not self.answers:
            return Solution(None, (), self._why_not())
        return Solution(self.answers[0].value, tuple(sorted(answer.value for answer in self.answers)), self._found())

    @property
    def side_matters(self) -> bool:
        """Whether the other `at_most` would give another answer: at a step, or on a stretch that equals the target."""
        return any(answer.beyond is not None for answer in self.answers) or self._rests_on_target

    @property
    def _rests_on_target(self) -> bool:
        return list(self.seen.values()).count(self.target) > 5

    def _visit(self, *values: float) -> Steps:
        for value in values:
            if value not in self.seen:
                outcome = self._evaluate({self.vary: value})
                self.seen[value] = self.output.number(outcome.values[0])
                self._refusal = self._refusal or outcome.error
                yield

    def _meets(self, value: float) -> bool:
        return self.seen[value] <= self.target if self._at_most else self.seen[value] >= self.target

    def _known(self) -> list[float]:
        return sorted(value for value, result in self.seen.items() if not math.isnan(result))

    def _crossings(self) -> list[tuple[float, float]]:
        """Neighbours on either side of the target, the one that meets it first."""
        pairs = ((a, b) for a, b in pairwise(self._known()) if self._meets(a) != self._meets(b))
        return [(a, b) if self._meets(a) else (b, a) for a, b in pairs]

    def _middle(self, a: float, b: float) -> float:
        middle = math.sqrt(a * b) if self.dial.log and min(a, b) > 0 else (a + b) / 2
        return round(middle) if self.dial.whole else middle

    def _walk_out(self, end: float, limit: float) -> Steps:
        """From an end of the slider to the last value allowed, unless the target turns up on the way."""
        if math.isfinite(limit) and limit != end:
            for value in self.dial.between(end, limit, 7)[1:]:
                yield from self._visit(value)
                if self._crossings():
                    return

    def _look_closer(self) -> Steps:
        """Round the nearest miss: a narrow peak, or the edge of what is allowed, may lie between two points."""
        for _ in range(10):
            if self._crossings() or len({self.seen[value] for value in self._known()}) < 2:
                return
            tried, best = sorted(self.seen), self._nearest()
            index = tried.index(best)
            yield from self._visit(*(self._middle(best, other) for other in tried[max(index - 1, 0) : index + 2]))

    def _nearest(self) -> float:
        return min(self._known(), key=lambda value: abs(self.seen[value] - self.target))

    def _guess(self, good: float, bad: float, pull: float) -> float:
        """Where a straight line meets the target, pulled towards the middle so that both ends move in."""
        middle, share = (good + bad) / 2, (self.target - self.seen[good]) / (self.seen[bad] - self.seen[good])
        guess = good + share * (bad - good)
        return guess + math.copysign(pull, middle - guess) if 0 < share < 1 and pull < abs(middle - guess) else middle

    def _close_in(self, good: float, bad: float) -> Steps:
        width, rise = abs(good - bad), abs(self.seen[good] - self.seen[bad])
        poor_guesses = 0
        while (left := abs(good - bad)) > (enough := _PRECISION * max(abs(good), abs(bad), width * 1e-3)):
            if (trial := self._middle(good, bad)) in (good, bad):
                break
            if poor_guesses < 3 and not self.dial.whole:
                trial = self._guess(good, bad, max(0.1 * left * left / width, enough / 3))
            yield from self._visit(trial)
            good, bad = (trial, bad) if self._meets(trial) else (good, trial)
            poor_guesses += abs(good - bad) > left / 2
        gap = abs(self.seen[good] - self.seen[bad])
        jumps = self.seen[good] != self.target and not gap < 1e-4 * min(rise, abs(self.target) or rise)
        rounded = good
        if not self.dial.whole and good:
            decimals = -math.floor(math.log10(min(abs(good) * 1e-3, width * 1e-2)))
            nudge = math.copysign(10.0**-decimals, good - bad)
            for short in (round(good, decimals), round(good + nudge, decimals)):
                yield from self._visit(short)
                if self._meets(short):
                    rounded = short
                    break
        value = rounded if self.seen[rounded] == self.target and math.isclose(rounded, good, rel_tol=1e-6) else good
        if any(answer.value == value for answer in self.answers):  # the result only touches the target here
            self._crossed -= 1
        else:
            self.answers.append(Answer(value, rounded, self.seen[value], self.seen[bad] if jumps else None))

    def _shown(self, result: float) -> str:
        """In the figure's own words, where those can hold the value."""
        if not math.isfinite(result):
            return "no value" if math.isnan(result) else "no limit"
        try:
            return self.output.figure.to_text(int(result) if result.is_integer() and abs(result) < 1e6 else result)
        except (ArithmeticError, LookupError, TypeError, ValueError):
            return f"{result:.4g} {self.output.figure.unit}".strip()

    @property
    def _goal(self) -> str:
        return f"{exact(self.target)} {self.output.figure.unit}".strip()

    def _found(self) -> str:
        first, name, label = self.answers[0], self.dial.spec.label, self.output.label
        at = self.dial.to_text(first.rounded)
        if first.beyond is None:
            words = f"{label} reaches {self._goal} with {name} at {at}."
            if self._rests_on_target:
                words += " It stays exactly there over a stretch, and this is that stretch's edge."
        else:
            words = (
                f"{label} passes {self._goal} with {name} at {at}. It moves in steps: "
                f"{self._shown(first.reached)} there, and {self._shown(first.beyond)} just beyond."
            )
        if others := sorted(answer.rounded for answer in self.answers[1:]):
            more = f", and {self._crossed - len(self.answers)} more" * (self._crossed > len(self.answers))
            words += f" There is more than one answer: also {', '.join(map(self.dial.to_text, others))}{more}."
        return words

    def _why_not(self) -> str:
        name, label, known = self.dial.spec.label, self.output.label, self._known()
        if not known:
            return f"No answer: {label} has no value at any {name}. {self._refusal or 'Choose another result.'}"
        tried = (
            f"from {self.dial.to_text(float(f'{known[0]:.10g}'))} to {self.dial.to_text(float(f'{known[-1]:.10g}'))}"
        )
        if len({self.seen[value] for value in known}) == 1:
            level = self._shown(self.seen[known[0]])
            return f"No answer: {label} stays at {level} with {name} anywhere {tried}. Vary another input."
        best = self._nearest()
        side = "above" if self.seen[best] > self.target else "below"
        return (
            f"No answer: {label} stays {side} {self._goal} with {name} anywhere {tried}. It comes nearest at "
            f"{self.dial.to_text(float(f'{best:.6g}'))}, with {self._shown(self.seen[best])}. "
            "Change the target, or vary another input."
        )
