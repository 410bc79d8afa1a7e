"""The two ends of a what-if: an input that can vary, and a result that can be watched."""

import math
import re
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from .. import wording
from ..errors import InputError, quoted, suggestion
from ..schema import Figure, Input, Result, Scenario
from ..studies import find_study

_COSTS = re.compile(
    r"(^|_)(outages?|down|downtime|unavailability|loss|lost|attenuation|fades?|ber|errors?|penalty|blocking|"
    r"interference|required|needed|hazard|delay|latency)(_|$)"
)
_NOUNS = {"availability": "Availability", "margin": "Margin", "handovers": "Handovers", "_min": "Time"}
MOST_ITEMS_OFFERED = 12


@dataclass(frozen=True)
class Output:
    """A result key, or one item of a result that is a list: `fade_db.2`, counted from 1."""

    key: str
    figure: Figure[Any]
    item: int | None = None

    @classmethod
    def of(cls, scenario: Scenario, key: str) -> "Output":
        figures = find_study(scenario.study).result.figures()
        name, dot, item = key.partition(".")
        if name not in figures or (dot and not re.fullmatch(r"[1-9]\d{0,5}", item)):
            raise InputError(f"{quoted(key)} is not a result of {scenario.study}. {suggestion(key, figures)}")
        return cls(key, figures[name], int(item) if dot else None)

    @property
    def short_label(self) -> str:
        return f"{self.figure.label}, no. {self.item}" if self.item else self.figure.label

    @property
    def label(self) -> str:
        """A label such as "In the worst month" leans on its neighbours in a page, so here it gains its noun."""
        label = self.short_label
        if label.split()[0] in ("At", "In", "On", "With", "Without"):
            noun = next((noun for word, noun in _NOUNS.items() if word in self.figure.name), "")
            label = f"{noun} {label[0].lower()}{label[1:]}" if noun else label
        return label

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.figure.unit})" if self.figure.unit else self.label

    @property
    def nines(self) -> bool:
        """Whether it is a percentage whose interest lies in how near it comes to 100."""
        return self.figure.unit == "%" and self.figure.to_text(99.9987) == wording.availability(99.9987)

    @property
    def less_is_better(self) -> bool:
        """A guess from its name and scale. It only decides on which side of a step an answer falls."""
        if self.nines or re.search(r"(?<!required_)margin|allowance|_to_", self.key):
            return False
        return bool(_COSTS.search(self.figure.name)) or (self.figure.log and self.figure.unit in ("", "%"))

    def read(self, result: Result[Any]) -> Any:
        """Its value in plain Python types. Unlike `Result.get`, this keeps an infinity."""
        value = getattr(result, self.figure.name)
        if isinstance(value, np.ndarray | np.generic):
            value = value.tolist()
        if self.item is None:
            return value
        return value[self.item - 1] if isinstance(value, list | tuple) and self.item <= len(value) else None

    def number(self, value: Any) -> float:
        """A value that was read, as a float: nan if there is none."""
        if isinstance(value, list | tuple):
            raise InputError(f"{self.key} is a list. Choose one item of it, such as {self.key}.1.")
        if isinstance(value, str):
            raise InputError(f"{self.key} is text, such as {quoted(value)}. Choose a result that is a number.")
        return math.nan if value is None else float(value)


def is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def numeric_outputs(result: Result[Any]) -> dict[str, Output]:
    """The results that are numbers here. A slow one is judged by its declared type, without computing it."""
    found = []
    for key, figure in result.figures().items():
        if figure.slow:
            declared = str(figure.compute.__annotations__.get("return"))
            if re.search(r"\b(float|int)\b", declared) and "[" not in declared:
                found.append(Output(key, figure))
            continue
        try:
            value = Output(key, figure).read(result)
        except InputError:
            continue
        if is_number(value):
            found.append(Output(key, figure))
        elif isinstance(value, list | tuple):
            items = enumerate(value[:MOST_ITEMS_OFFERED], start=1)
            found += [Output(f"{key}.{item}", figure, item) for item, held in items if is_number(held)]
    return {output.key: output for output in found}


@dataclass(frozen=True)
class Dial:
    """A numeric input with the travel of its slider, so that decibels, kilometres and nines step alike."""

    key: str
    spec: Input
    now: float | None
    marks: tuple[float, ...]
    """Rising values, equally far apart on the slider."""

    @classmethod
    def of(cls, scenario: Scenario, key: str) -> "Dial":
        spec = scenario.input(key)
        if not spec.numeric:
            raise InputError(f"{spec.label} ({key}) is not a single number. Choose an input that is.")
        now = scenario.get(key)
        return cls(key, spec, now, tuple(sorted(spec.stops or spec.span or _span_around(now, spec.limits))))

    @property
    def whole(self) -> bool:
        return self.spec.kind == "integer"

    @property
    def log(self) -> bool:
        return self.spec.log and self.marks[0] > 0

    @property
    def span(self) -> tuple[float, float]:
        """The slider's ends, widened to take in the present value."""
        ends = [self.marks[0], self.marks[-1], *([] if self.now is None else [self.now])]
        return min(ends), max(ends)

    def between(self, low: float, high: float, points: int) -> list[float]:
        """Values spaced as the slider spaces them. Whole numbers may come out fewer."""
        if self.spec.stops and self.marks[0] <= min(low, high) and max(low, high) <= self.marks[-1]:
            steps = np.arange(len(self.marks))
            first, last = np.interp([low, high], self.marks, steps)
            values = np.interp(np.linspace(first, last, points), steps, self.marks)
            return tidied(values, self.whole)
        return spaced(low, high, points, log=self.log and min(low, high) > 0, whole=self.whole)

    def nudged(self, share: float) -> float:
        """A round value, this share of the slider's travel from the present one, and never beyond its ends."""
        low, high = self.span
        now = low if self.now is None else self.now
        if self.spec.stops:
            marks = sorted({*self.marks, now})
            steps = math.copysign(max(1, round(abs(share) * len(marks))), share)
            return marks[int(np.clip(marks.index(now) + steps, 0, len(marks) - 1))]
        first, last = self.marks[0], self.marks[-1]
        value = now * (last / first) ** share if self.log and now > 0 else now + share * (last - first)
        if self.whole:
            value = round(now + math.copysign(max(1, abs(value - now)), share))
        elif value != now:
            value = round(value, 1 - math.floor(math.log10(min(abs(value - now), abs(value) or math.inf))))
        return min(max(value, low), high)

    def to_text(self, value: float) -> str:
        gap = "" if self.spec.unit in ("", "°") else " "
        return f"{wording.exact(value)}{gap}{self.spec.unit}"


def _span_around(now: float | None, limits: tuple[float, float]) -> tuple[float, float]:
    """For an input with no slider: its limits, unless they dwarf its value."""
    reach = 10 * max(abs(now or 0), 1)
    low, high = max(limits[0], (now or 0) - reach), min(limits[1], (now or 0) + reach)
    return (low, high) if low < high else limits


def spaced(low: float, high: float, points: int, *, log: bool = False, whole: bool = False) -> list[float]:
    if log and min(low, high) <= 0:
        raise InputError("Logarithmic steps cannot reach zero or below. Start and end above zero.")
    return tidied((np.geomspace if log else np.linspace)(low, high, points), whole)


def tidied(values: Any, whole: bool) -> list[float]:
    """Without the noise of binary fractions, and without repeats."""
    return list(dict.fromkeys(round(value) if whole else float(f"{value:.13g}") for value in values.tolist()))
