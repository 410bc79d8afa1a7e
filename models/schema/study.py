"""A study: a scenario type, its result, its examples and the notes on its models."""

import tomllib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, Literal

from ..data import DATA
from ..errors import InputError, quoted, suggestion
from ..numerics import lazy
from .carry import Carried
from .check import Check
from .examples import Example, examples_of
from .result import Result
from .scenario import Scenario

Menu = Literal["Plan", "Optical", "Hybrid and radio", "Satellite", "LMDS cells"]
"""In the order shown."""


@dataclass(frozen=True)
class ModelNote:
    """One model of a study: what it says (Markdown), its equations (LaTeX), where it holds and who published it."""

    title: str
    text: str
    validity: str
    reference: str
    equations: Sequence[str] = ()


@dataclass(frozen=True)
class Question:
    """The what-if that a scenario opens on: an input, a result, its target, and an input for a family of curves."""

    vary: str
    result: str
    target: float | None = None
    family: str | None = None


@dataclass(frozen=True)
class MenuEntry:
    """Where a study stands in the menus and on the home page."""

    title: str
    menu: Menu
    position: int
    """Within its menu."""
    asks: str
    """The planner's question that it answers."""
    example: str | None = None
    """The one that the home page leads to, if not the opening one."""


@dataclass(frozen=True, eq=False)
class Study:
    entry: MenuEntry
    scenario: type[Scenario]
    result: type[Result[Any]]
    opening: str
    """The example that the page opens on. Links leave it unnamed, so it can never change."""
    question: Callable[[Any], Question]
    """Given a scenario, the sweep most worth seeing."""
    accepts: Mapping[str, Callable[[Any], Carried]] = field(default_factory=dict)
    """By another study's name, how a scenario of that study is carried to this one."""

    @property
    def name(self) -> str:
        return self.scenario.study

    @property
    def title(self) -> str:
        return self.entry.title

    @lazy
    def examples(self) -> dict[str, Example]:
        """The opening one first."""
        return {self.opening: examples_of(self.scenario)[self.opening], **examples_of(self.scenario)}

    def example(self, name: str | None = None) -> Example:
        name = self.opening if name is None else name
        if name not in self.examples:
            raise InputError(f"{quoted(name)} is not an example of {self.name}. {suggestion(name, self.examples)}")
        return self.examples[name]

    @lazy
    def model_notes(self) -> list[ModelNote]:
        """From `data/models/<study>.toml`."""
        notes = tomllib.loads((DATA / "models" / f"{self.name}.toml").read_text("utf-8"))
        return [ModelNote(**note) for note in notes["model"]]

    @lazy
    def checks(self) -> Sequence[Check]:
        """From the study's `checks` module, which no page needs until validation is asked for."""
        checks: Sequence[Check] = import_module(f"{self.scenario.__module__.rpartition('.')[0]}.checks").CHECKS
        return checks
