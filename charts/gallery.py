"""Every chart of a study, by name."""

import inspect
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from importlib import import_module
from itertools import chain
from pkgutil import iter_modules
from types import ModuleType
from typing import Any

import plotly.graph_objects as go

from models.errors import InputError, quoted, suggestion
from models.schema import Result

from . import comparison
from .chart import Draw, Drawn, as_text
from .map_difference import is_map, map_difference

Pins = Mapping[str, Result[Any]]


def figures(result: Result[Any], pins: Pins | None = None) -> Mapping[str, go.Figure]:
    """A result's charts as plotly figures, by name, the most telling first. Each is drawn when it is asked for.

    A chart that this scenario does not have holds only the reason. `pins` names up to four other results of the same
    study: their curves are overlaid, and a map shows its difference from the last of them.
    """
    return _Figures(result, checked_pins(result, pins))


def charts_of(study: str) -> ModuleType:
    """The package that holds a study's charts."""
    return import_module(f".{study}", __package__)


def checked_pins(result: Result[Any], pins: Pins | None) -> Pins:
    pins = dict(pins or {})
    if len(pins) > len(comparison.PIN_LOOKS) or any(p.scenario.study != result.scenario.study for p in pins.values()):
        raise InputError(f"Give up to {len(comparison.PIN_LOOKS)} pins, all of its own study, {result.scenario.study}.")
    return pins


def chart_names(result: Result[Any]) -> Mapping[str, Draw]:
    """A package names in its `families` those charts that need more than the result."""
    study = result.scenario.study
    return {**_plain_charts(study), **getattr(charts_of(study), "families", lambda _: {})(result)}


@cache
def _plain_charts(study: str) -> Mapping[str, Draw]:
    """Those in `CHARTS`, then every other function of its modules that draws a result."""
    package = charts_of(study)
    modules = [import_module(f"{package.__name__}.{module.name}") for module in iter_modules(package.__path__)]
    others = (
        draw for module in modules for name, draw in vars(module).items()
        if inspect.isfunction(draw) and draw.__module__ == module.__name__ and name[0] != "_" and _is_chart(draw)
    )  # fmt: skip
    return {f"{draw.__module__.rpartition('.')[2]}.{draw.__name__}": draw for draw in (*package.CHARTS, *others)}


def _is_chart(draw: Draw) -> bool:
    signature = inspect.signature(draw)
    needed = [name for name, given in signature.parameters.items() if given.default is given.empty]
    return needed == ["result"] and signature.return_annotation in (Drawn, go.Figure)


def with_pins(result: Result[Any], draw: Draw, pins: Pins) -> tuple[Drawn, go.Figure | None]:
    """A chart under its pins' curves and, if it is a map, its difference from the last pin's."""
    drawn = draw(result)
    if pins and is_map(drawn):
        name, baseline = list(pins.items())[-1]
        return drawn, map_difference(drawn, name, draw(baseline))
    if pins and comparison.can_overlay(drawn):
        drawn = comparison.overlaid(drawn, dict(enumerate((name, draw(pin)) for name, pin in pins.items())))
    return drawn, None


class _NoSuchChart(InputError, KeyError):
    __str__ = InputError.__str__  # KeyError's would put the message in quotes


class _Figures(Mapping[str, go.Figure]):
    def __init__(self, result: Result[Any], pins: Pins) -> None:
        self._result, self._pins, self._charts = result, pins, chart_names(result)

    def __getitem__(self, name: str) -> go.Figure:
        if name not in self:
            raise _NoSuchChart(f"{quoted(name)} is not a chart of this study. {suggestion(str(name), self)}")
        drawn, difference = with_pins(self._result, self._charts[name], self._pins)
        if isinstance(drawn, str):
            reason = {"text": as_text(drawn), "showarrow": False, "xref": "paper", "yref": "paper"}
            hidden = {"visible": False}
            return go.Figure(layout={"annotations": [reason], "xaxis": hidden, "yaxis": hidden, "template": "none"})
        shown = difference or drawn
        return go.Figure([trace.to_plotly_json() for trace in shown.data], shown.layout.to_plotly_json(), shown.frames)

    def __contains__(self, name: object) -> bool:
        return name in self._charts

    def __iter__(self) -> Iterator[str]:
        return iter(self._charts)

    def __len__(self) -> int:
        return len(self._charts)

    def __repr__(self) -> str:
        return f"<Charts of {self._result.scenario.study}: {', '.join(self)}>"


def leading_chart(result: Result[Any]) -> tuple[Draw, Drawn]:
    """The most telling chart that this result has, and its drawing."""
    charts: Sequence[Draw] = charts_of(result.scenario.study).CHARTS
    drawings = ((draw, draw(result)) for draw in charts)
    first = next(drawings)
    return next((pair for pair in chain([first], drawings) if not isinstance(pair[1], str)), first)
