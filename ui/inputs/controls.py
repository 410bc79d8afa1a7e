"""A widget for one input, made from its declaration."""

import math
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

import streamlit as st

from models.errors import InputError
from models.schema import Input
from models.wording import exact
from ui.state import echo
from ui.state.workspace import Workspace

_DECADE = (1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9)
_stop_label = lru_cache(maxsize=4096)(exact)


def bind(key: str, value: Any, changed: Callable[[Any], None]) -> dict[str, Any]:
    """Arguments that make a widget show `value` and report each new one; the widget itself keeps no truth.

    With `persist_state`, Streamlit sends the value again until the browser has reported the widget. Otherwise one that
    is drawn late starts at its first option, and reports that as a change.
    """

    def report() -> None:
        if not echo.is_outdated(key, st.session_state[key]):
            changed(st.session_state[key])

    if key not in st.session_state:
        st.session_state[key] = value
    elif st.session_state[key] != value:
        echo.overwrite(key, st.session_state[key])
        st.session_state[key] = value
    return {"key": key, "on_change": report, "persist_state": "page"}


@lru_cache(maxsize=512)
def slider_stops(low: float, high: float, log: bool, whole: bool) -> tuple[float, ...]:
    """Round values that cover a span, about a hundred at most."""
    if log:
        powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        inner = [step * 10.0**power for power in powers for step in (_DECADE if len(powers) <= 6 else (1, 2, 3, 5))]
    else:
        magnitude = 10.0 ** math.floor(math.log10((high - low) / 120))
        step = next(m * magnitude for m in (1, 2, 5, 10) if (high - low) / (m * magnitude) <= 120)
        inner = [step * index for index in range(math.ceil(low / step), math.floor(high / step) + 1)]
    stops = {float(round(v) if whole else f"{v:.10g}") for v in (low, *inner, high) if low <= v <= high}
    return tuple(sorted(stops))


def control(workspace: Workspace, key: str, place: str = "form") -> None:
    """`place` tells apart two controls of one key on one page."""
    name = f"{workspace.study.name}-{place}-{key}"
    spec, accepted = workspace.scenario.input(key), workspace.scenario.get(key)
    widget(spec, name, workspace.shown(key), accepted, lambda new: workspace.change({key: new}))


def combined_control(
    workspace: Workspace, spec: Input, value: Any, changes: Callable[[Any], Mapping[str, Any]]
) -> None:
    """A control that is no single key: `changes` turns its checked value into changes of several."""

    def changed(raw: Any) -> None:
        try:
            workspace.change(changes(spec.clean(raw)), spec.label)
        except InputError as error:
            workspace.messages = [f"{spec.label}: {error}"]

    widget(spec, f"{workspace.study.name}-{spec.label}", value, value, changed)


def widget(spec: Input, name: str, value: Any, accepted: Any, changed: Callable[[Any], None]) -> None:
    """`value` is what to show, which may be a refused text; a slider stays at the `accepted` one."""
    if spec.kind == "flag":
        st.toggle(spec.label, help=spec.help, **bind(f"flag-{name}", value, changed))
    elif spec.kind == "choice":
        options = ({"": "None"} if spec.optional else {}) | dict(spec.options)
        state = bind(f"choice-{name}", value or "", changed)
        st.selectbox(spec.label, options, format_func=options.__getitem__, help=spec.help, **state)
    elif spec.numeric and spec.span:
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
            _slider(spec, accepted, f"slide-{name}", changed)
            state = bind(f"box-{name}", _typed(spec, value), changed)
            st.text_input(spec.heading, label_visibility="collapsed", width=72, placeholder="not set", **state)
    else:
        box: Any = st.text_area if spec.kind == "text" and spec.length[1] > 200 else st.text_input
        box(spec.heading, help=spec.help, placeholder="not set", **bind(f"text-{name}", _typed(spec, value), changed))


def _typed(spec: Input, value: Any) -> str:
    return value if isinstance(value, str) else spec.to_text(value)


def _slider(spec: Input, value: float | None, key: str, changed: Callable[[Any], None]) -> None:
    assert spec.span
    stops = tuple(map(float, spec.stops)) or slider_stops(*spec.span, spec.log, spec.kind == "integer")
    nearest = stops[0] if value is None else min(stops, key=lambda stop: abs(stop - value))
    st.select_slider(spec.heading, stops, format_func=_stop_label, help=spec.help, **bind(key, nearest, changed))
