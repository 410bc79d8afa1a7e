"""Fadeline's models. The names exported here are the Python interface; everything below them may change."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from .errors import InputError
from .explore.interface import batch, sensitivity, solve, sweep
from .schema import Result, Scenario
from .studies import find_study
from .studies.scenario_file import load_scenario

__all__ = ["InputError", "batch", "example", "load", "run", "sensitivity", "solve", "sweep"]


def example(study: str, name: str | None = None) -> Scenario:
    """A bundled scenario of a study; by default the one its page opens on."""
    return find_study(study).example(name).scenario


def load(path: str | PathLike[str], changes: Mapping[str, Any] | None = None) -> Scenario:
    """A scenario from a TOML file, with the data files it names and any `table.key` changes."""
    return load_scenario(Path(path), changes or {})


def run(scenario: Scenario) -> Result[Any]:
    """The scenario's result. Each figure is computed when it is first read."""
    return find_study(scenario.study).result(scenario)
