"""Pinned scenarios: kept for each study, overlaid on charts and compared in a table."""

import logging
import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from html import escape
from typing import Any

import streamlit as st

from charts import comparison
from charts.chart import Draw, Drawn
from charts.map_difference import is_map, map_difference
from models.errors import InputError
from models.explore.quantities import is_number
from models.schema import Result
from models.wording import difference_unit, significant, with_unit
from ui import notices
from ui.inputs.controls import bind
from ui.state.snapshot import Pinned
from ui.state.workspace import Workspace, workspace_of

LETTERS = "ABCD"
MOST_CHARTS_KEPT = 8
MOST_ROWS_SHOWN = 60


@dataclass(eq=False)
class Pin:
    """A pinned scenario with what has been computed of it."""

    kept: Pinned
    result: Result[Any]
    _charts: dict[Hashable, Drawn] = field(default_factory=dict)

    @property
    def slot(self) -> int:
        return self.kept.slot

    @property
    def letter(self) -> str:
        return LETTERS[self.slot]

    @property
    def name(self) -> str:
        return f"{self.letter}: {self.kept.title}" if self.kept.title else f"Pin {self.letter}"

    def chart(self, draw: Draw) -> Drawn:
        """A pin never changes, so its charts are drawn once and cost a slider nothing."""
        key = _identity(draw)
        if key in self._charts:
            return self._charts[key]
        try:
            drawn = draw(self.result)
        except Exception as error:  # a page may offer a chart only for scenarios like the present one
            logging.getLogger(__name__).debug("A pin has no such chart", exc_info=True)
            drawn = str(error)
        if key is not None:
            self._charts = dict([*self._charts.items(), (key, drawn)][-MOST_CHARTS_KEPT:])
        return drawn


def _identity(draw: Draw) -> Hashable:
    """None for a chart that may hold more than its name says, such as a page's own function."""
    if isinstance(draw, partial):
        given = (*draw.args, *draw.keywords.values())
        plain = all(isinstance(value, str | int | float | None) for value in given)
        return (draw.func, tuple(draw.keywords), given) if plain and _identity(draw.func) else None
    return draw if "charts." in getattr(draw, "__module__", "") and "<" not in draw.__qualname__ else None


def pins_of(study: str) -> list[Pin]:
    """The one that figures are compared with comes last."""
    workspace = workspace_of(study)
    pins: list[Pin] = st.session_state.setdefault(f"pins:{study}", [])

    def computed(kept: Pinned) -> Pin:
        pin = next((pin for pin in pins if pin.kept.snapshot is kept.snapshot), None)
        if pin is None:
            scenario = kept.snapshot.scenario
            return Pin(kept, workspace.result if scenario is workspace.scenario else workspace.study.result(scenario))
        pin.kept = kept
        return pin

    pins[:] = map(computed, workspace.now.pins)
    return pins[:]


def _keep(workspace: Workspace, step: str, pins: Iterable[Pinned]) -> None:
    workspace.take(step, replace(workspace.now, pins=tuple(pins)))


def others(result: Result[Any]) -> list[Pin]:
    """The pins that differ from a result."""
    return [pin for pin in pins_of(result.scenario.study) if pin.result.scenario != result.scenario]


def pin_button(workspace: Workspace) -> None:
    pins = pins_of(workspace.study.name)

    def add() -> None:
        now = workspace.now
        free = [slot for slot in range(len(LETTERS)) if all(pin.slot != slot for pin in now.pins)]
        if free and all(pin.snapshot.scenario != now.scenario for pin in now.pins):
            _keep(workspace, "pin", [*now.pins, Pinned(free[0], replace(now, pins=(), shelf={}))])

    refusal = "Four are pinned. Remove one under Compare." if len(pins) == len(LETTERS) else None
    refusal = "This scenario is pinned. Change an input." if len(others(workspace.result)) < len(pins) else refusal
    st.button(
        "Pin", icon=":material/push_pin:", key="pin", on_click=add, disabled=bool(refusal),
        help=refusal or "Keep this scenario on the charts, to compare others with it.",
    )  # fmt: skip


def with_pins(result: Result[Any], draw: Draw, name: str, drawn: Drawn | None = None) -> Drawn:
    """A chart under the pins' curves. A map gives way to its difference from the baseline pin, under a switch."""
    drawn, pins = draw(result) if drawn is None else drawn, others(result)
    if pins and is_map(drawn) and (difference := map_difference(drawn, pins[-1].name, pins[-1].chart(draw))):
        label = f"Difference from pin {pins[-1].letter}"
        return difference if st.toggle(label, True, key=f"difference-{name}", persist_state="session") else drawn
    if not pins or not comparison.can_overlay(drawn):
        return drawn
    return comparison.overlaid(drawn, {pin.slot: (pin.name, pin.chart(draw)) for pin in _in_order(pins)})


def change(result: Result[Any], key: str, pin: Pin) -> str:
    """How a figure differs from a pin's, unless that would take long to find."""
    figure, now = result.figures()[key], getattr(result, key)
    if figure.slow and key not in vars(pin.result):
        return ""
    try:
        before = getattr(pin.result, key)
    except InputError:
        before = None
    if before is None:
        return f"none in {pin.letter}"
    if figure.to_text(before) == figure.to_text(now):
        return f"as in {pin.letter}"
    if not all(is_number(value) and math.isfinite(value) for value in (now, before)):
        return f"differs from {pin.letter}"
    if figure.log and now > 0 and before > 0:
        return f"{significant(now / before, 2 if abs(now / before - 1) > 0.1 else 3)} times {pin.letter}"
    unit = difference_unit(figure.unit)
    return f"{'+' if now > before else '−'}{with_unit(abs(now - before), unit)} from {pin.letter}"


def compare(workspace: Workspace, place: str) -> None:
    """The leading figures and the inputs that differ, then a row of controls for each pin."""
    pins = pins_of(workspace.study.name)
    with st.container(key=f"pins-{place}", gap="xsmall"):
        try:
            st.html(_table(workspace.result, _in_order(pins)))
        except InputError as error:
            notices.notice(str(error), "error")
        for pin in _in_order(pins):
            _controls(workspace, pin, f"{place}-{workspace.study.name}-{pin.slot}")


def _in_order(pins: Sequence[Pin]) -> list[Pin]:
    return sorted(pins, key=lambda pin: pin.slot)


def _table(result: Result[Any], pins: Sequence[Pin]) -> str:
    every, names = [result, *(pin.result for pin in pins)], ["Now", *(pin.name for pin in pins)]
    keys = dict.fromkeys(key for one in every for key in one.headline() if getattr(one, key) is not None)
    figures = [[result.figures()[key].label, *(one.to_text(key) for one in every)] for key in keys]
    inputs = comparison.differences([one.scenario for one in every]) or [["None"]]
    if len(inputs) > MOST_ROWS_SHOWN:
        inputs[MOST_ROWS_SHOWN:] = [[f"And {len(inputs) - MOST_ROWS_SHOWN} more"]]

    def row(cells: Sequence[str], tag: str = "td") -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    parts = (("Inputs that differ", inputs), ("Results", figures))
    body = (f"<tbody>{row([title, *names], 'th')}{''.join(map(row, rows))}</tbody>" for title, rows in parts)
    return f'<table class="fl-compare">{"".join(body)}</table>'


def _controls(workspace: Workspace, pin: Pin, key: str) -> None:
    pins = pins_of(workspace.study.name)

    def rest() -> list[Pinned]:
        return [kept for kept in workspace.now.pins if kept.slot != pin.slot]

    def rename(title: str) -> None:
        named = replace(pin.kept, title=title.strip())
        _keep(workspace, "pin's name", (named if kept.slot == pin.slot else kept for kept in workspace.now.pins))

    def restore() -> None:
        then = pin.kept.snapshot
        workspace.replace(then.scenario, then.example, step="Restore", origin=then.origin)

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        st.text_input(
            f"Name of pin {pin.letter}", placeholder=f"Name pin {pin.letter}", label_visibility="collapsed",
            max_chars=40, **bind(f"pin-name-{key}", pin.kept.title, rename),
        )  # fmt: skip
        st.button(
            "Baseline", key=f"pin-baseline-{key}", disabled=pin is pins[-1], help="Show changes from this pin.",
            on_click=lambda: _keep(workspace, "baseline", [*rest(), pin.kept]),
        )  # fmt: skip
        st.button("Restore", key=f"pin-restore-{key}", on_click=restore)
        st.button("Remove", key=f"pin-remove-{key}", on_click=lambda: _keep(workspace, "Remove", rest()))
