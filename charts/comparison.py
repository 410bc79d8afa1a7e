"""Scenarios side by side: their inputs in words, and their curves on one chart."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from models.schema import Input, Scenario

from . import style
from .chart import MAIN, Drawn, as_text
from .plotly_private import unvalidated_figure

PIN_LOOKS = (
    (style.BLUE, "14px,3px,2px,3px,2px,3px", "diamond"),
    (style.GREEN, "9px,2px,9px,9px", "square"),
    (style.PINK, "2px,2px,2px,2px,2px,10px", "triangle-up"),
    (style.GOLD, "22px,3px,5px,3px,5px,3px", "triangle-down"),
)
"""Colour, dashes and marker. No chart's own line has these dashes, and a pin's line carries its marker too."""
ABSENT = "–"


def table_label(scenario: Scenario, key: str) -> str:
    """The name of a key's table, with its number if it is a row."""
    name, *path = key.split(".")
    label = scenario.sections()[name].label
    return f"{label} {path[0]}" if path and path[0].isdecimal() else label


def input_label(scenario: Scenario, key: str) -> str:
    return f"{scenario.input(key).heading} · {table_label(scenario, key)}"


def short_labels(scenario: Scenario, keys: Sequence[str]) -> dict[str, str]:
    """Each input's own label, with its table only where two would otherwise be alike."""
    labels = [spec.label for spec in scenario.active_inputs().values()]
    own = {key: scenario.input(key).label for key in keys}
    return {
        k: label if labels.count(label) < 2 else f"{label} ({table_label(scenario, k)})" for k, label in own.items()
    }


def value_text(spec: Input, value: Any) -> str:
    if value is None:
        return "not set"
    if spec.kind == "series" or (spec.bulk and isinstance(value, tuple)):
        return f"{len(value)} values"
    if spec.kind == "flag":
        return "yes" if value else "no"
    text = spec.options[value] if spec.kind == "choice" else spec.to_text(value)
    return f"{text[:200]}…" if spec.bulk and len(text) > 200 else text


def inputs_in_use(scenario: Scenario) -> dict[str, Any]:
    """The value of each input that has an effect, data from files included."""
    held = ((f"{place}.{key}", value) for place, table in scenario.tables() for key, value in table.values().items())
    return {key: value for key, value in held if scenario.applies(key)}


def differences(scenarios: Sequence[Scenario]) -> list[list[str]]:
    """A row for each input that is not the same in all: its label, then its value in each."""
    used, rows = [inputs_in_use(scenario) for scenario in scenarios], []
    for key in dict.fromkeys(key for inputs in used for key in inputs):
        values = [inputs.get(key) for inputs in used]
        if any(value != values[0] for value in values):
            spec = scenarios[0].input(key)
            texts = [value_text(spec, inputs[key]) if key in inputs else ABSENT for inputs in used]
            if spec.bulk and len(set(texts)) < len(set(values)):
                texts = [f"{text} (set {values.index(value) + 1})" for text, value in zip(texts, values, strict=True)]
            rows.append([input_label(scenarios[0], key), *texts])
    return rows


def can_overlay(drawn: Drawn) -> bool:
    return bool(_main_traces(drawn))


def overlaid(drawn: Drawn, pinned: Mapping[int, tuple[str, Drawn]]) -> Drawn:
    """A chart with the main traces of the same chart of each pin, given by its place in `PIN_LOOKS` and its name."""
    if isinstance(drawn, str) or not can_overlay(drawn):
        return drawn
    layout, added = drawn.layout.to_plotly_json(), []
    for slot, (name, other) in pinned.items():
        if not isinstance(other, str) and axis_titles(other.layout.to_plotly_json()) == axis_titles(layout):
            added += [_as_pin(trace, name, slot, index) for index, trace in enumerate(_main_traces(other))]
            added += [_as_pin(trace, name, slot, 1) for trace in _operating_points(other)]
    if not added:
        return drawn
    own = [trace.to_plotly_json() for trace in drawn.data]
    return unvalidated_figure(data=own + added, layout=layout | {"showlegend": True})


def _main_traces(drawn: Drawn) -> list[dict[str, Any]]:
    traces = () if isinstance(drawn, str) else drawn.data
    kinds = ("scatter", "scattergl", "bar")
    return [trace.to_plotly_json() for trace in traces if trace.meta == MAIN and trace.type in kinds]


def _operating_points(drawn: go.Figure) -> list[dict[str, Any]]:
    """They tell a pin apart when it differs only in where it sits on the same curve."""
    lone = (trace for trace in drawn.data if trace.type == "scatter" and trace.meta != MAIN and np.size(trace.x) == 1)
    return [trace.to_plotly_json() for trace in lone if trace.cliponaxis is False and trace.mode == "markers"]


def axis_titles(layout: Mapping[str, Any]) -> list[Any]:
    """Curves can share a chart only if its axes mean the same."""
    return [layout.get(axis, {}).get("title", {}).get("text") for axis in ("xaxis", "yaxis")]


def _as_pin(trace: dict[str, Any], name: str, slot: int, index: int) -> dict[str, Any]:
    """Bars become markers, so that the scenario's own bars keep their place and width."""
    colour, dash, symbol = PIN_LOOKS[slot]
    label = as_text(f"{name}: ") + trace["name"] if index and trace.get("name") else as_text(name)
    kept = {key: trace[key] for key in ("x", "y", "xaxis", "yaxis", "customdata", "text") if key in trace}
    lines = trace["type"] != "bar" and "lines" in trace.get("mode", "lines")
    hover = trace.get("hovertemplate")
    return kept | {
        "type": "scatter",
        "mode": "lines+markers" if lines else "markers",
        "name": label,
        "legendgroup": f"pin{slot}",
        "showlegend": index == 0,
        "line": {"color": colour, "dash": dash, "width": 2, "shape": trace.get("line", {}).get("shape", "linear")},
        "marker": {"color": colour, "symbol": symbol, "size": 9, "line": {"color": "white", "width": 1}}
        | ({"maxdisplayed": 7, "symbol": f"{symbol}-open", "size": 7, "line": {"width": 1.5}} if lines else {}),
        "hovertemplate": f"{hover.partition('<extra>')[0]}<extra>{label}</extra>" if isinstance(hover, str) else None,
    }
