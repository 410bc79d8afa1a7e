"""A result: figures computed on first use, a verdict and warnings."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any, Generic, Self, TypeVar

import numpy as np

from ..errors import InputError, quoted, suggestion
from ..numerics import lazy
from ..wording import against_target, availability, unit_of, with_unit
from .scenario import Scenario
from .unused import unused_warning
from .verdict import Verdict

S = TypeVar("S", bound=Scenario)
T = TypeVar("T")
_ROUNDING_PCT = 1e-11


class Figure(lazy[T]):
    """A named output of a study. It is None where it does not apply."""

    def __init__(
        self, compute: Callable[[Any], T], label: str, unit: str, log: bool, slow: bool, show: Callable[..., str] | None
    ) -> None:
        super().__init__(compute)
        self.label, self.unit, self.log, self.slow, self._show = label, unit, log, slow, show
        self.help = " ".join((compute.__doc__ or "").split())

    def __set_name__(self, owner: type, name: str) -> None:
        super().__set_name__(owner, name)
        self.unit = (self.unit or unit_of(name)).strip()

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def to_text(self, value: Any) -> str:
        """The value for people to read, with its unit."""
        if value is None:
            return "–"
        if isinstance(value, list | tuple | np.ndarray):
            return ", ".join(self.to_text(item) for item in value) or "none"
        if self._show:
            return self._show(value)
        if isinstance(value, bool | np.bool_):
            return "yes" if value else "no"
        if isinstance(value, int | np.integer):
            return f"{value} {self.unit}".strip()
        return value if isinstance(value, str) else with_unit(float(value), self.unit)


def figure(
    label: str, *, unit: str = "", log: bool = False, slow: bool = False, show: Callable[..., str] | None = None
) -> Callable[[Callable[[Any], T]], Figure[T]]:
    """Declare a result's method as a figure. Its name is the result key, and its docstring the help.

    `log` asks for a logarithmic axis. `slow` marks a search that may take over a tenth of a second.
    """
    return lambda compute: Figure(compute, label, unit, log, slow, show)


class Result(Generic[S]):
    """What a scenario gives. Each figure is an attribute, computed when first read."""

    def __init__(self, scenario: S) -> None:
        self.scenario = scenario

    def with_changes(self, changes: Mapping[str, Any]) -> Self:
        """The result of this scenario with some `table.key` values changed."""
        return type(self)(self.scenario.with_changes(changes))

    @classmethod
    def figures(cls) -> dict[str, Figure[Any]]:
        return _figures(cls)  # type: ignore[arg-type]

    def get(self, key: str) -> Any:
        """One figure as a plain number, text or list; None if it does not apply or is infinite."""
        if key not in self.figures():
            raise InputError(f"{quoted(key)} is not a result. {suggestion(key, self.figures())}")
        return _plain(getattr(self, key))

    def to_dict(self, keys: Iterable[str] | None = None) -> dict[str, Any]:
        """The figures that apply, ready for JSON."""
        values = ((key, self.get(key)) for key in (self.figures() if keys is None else keys))
        return {key: value for key, value in values if value is not None}

    def to_text(self, key: str) -> str:
        """An availability that misses the scenario's target is never rounded up to it."""
        text = self.figures()[key].to_text(value := getattr(self, key))
        target_pct = getattr(getattr(self.scenario, "target", None), "availability_pct", None)
        if target_pct and key.endswith("availability_pct") and isinstance(value, float) and text == availability(value):
            return against_target(value + _ROUNDING_PCT, target_pct) if value < target_pct else text
        return text

    @lazy
    def warnings(self) -> list[str]:
        """What to know before trusting the figures."""
        doubts = (doubt for name, table in self.scenario.tables() for doubt in table.doubts(self.scenario, name))
        of_files = self.scenario.warnings_of_files()
        return list(dict.fromkeys([*unused_warning(self.scenario), *of_files, *doubts, *self.find_warnings()]))

    @lazy
    def verdict(self) -> Verdict:
        return self.judge()

    @property
    def meets_target(self) -> bool:
        """Whether the verdict is that the target is met. Advice is tried against this, so it must be quick."""
        raise NotImplementedError

    def why_incomparable(self, start: S) -> str:
        """The reason, if this variation of `start` has lost data that its figures rest on. A sweep leaves it out."""
        return ""

    def column_inputs(self) -> Sequence[str]:
        """The inputs that may be columns, in a stack of scenarios. Every figure and warning must then take them."""
        return ()

    def rows_at_once(self) -> int:
        """The most rows in a stack of scenarios that differ from this one only in their `column_inputs`."""
        return 1

    def find_warnings(self) -> Iterable[str]:
        raise NotImplementedError

    def judge(self) -> Verdict:
        raise NotImplementedError

    def headline(self) -> Sequence[str]:
        """The keys of the four or five figures that lead a page or a report."""
        raise NotImplementedError


@cache
def _figures(result: type) -> dict[str, Figure[Any]]:
    members = (item for base in reversed(result.__mro__) for item in vars(base).items())
    return {name: member for name, member in members if isinstance(member, Figure)}


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
