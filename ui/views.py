"""What a tab shows: charts, figures and the notes on a model."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from charts.chart import Draw, Drawn
from charts.chart_data import chart_table
from models.files.export.csv_text import csv_text
from models.schema import Result
from ui import notices, pins
from ui.canvas import Point, canvas
from ui.inputs.controls import bind
from ui.state.workspace import workspace_for

View = Callable[[Any], None]
"""Fills a tab, given the result."""


def show(result: Result[Any], *charts: Draw, widths: Sequence[float] | None = None) -> None:
    """One or two of a study's charts, side by side, with the pinned scenarios over them."""
    columns = st.columns(widths or len(charts)) if len(charts) > 1 else [st.container()]
    for column, draw in zip(columns, charts, strict=True):
        with column:
            name = f"{result.scenario.study}-{getattr(draw, 'func', draw).__name__}"
            plot(pins.with_pins(result, draw, name), name)


def plot(
    drawn: Drawn, name: str, on_click: Callable[[Point], None] | None = None, *,
    csv: Callable[[], str] | None = None,
) -> None:  # fmt: skip
    """A finished figure, or the reason why there is none. `on_click` is given the point that was clicked.

    Its CSV is made on a click, from the points drawn unless `csv` gives a better one.
    """
    if isinstance(drawn, str):
        notices.notice(drawn, "empty")
        return

    with st.container(key=f"plot-{name}", gap=None):
        canvas(drawn, f"chart-{name}", on_click)
        st.download_button(
            "CSV", lambda: for_spreadsheets(csv() if csv else csv_text(*chart_table(drawn))), f"{name}.csv",
            "text/csv", key=f"csv-{name}", on_click="ignore", type="tertiary",
        )  # fmt: skip


def for_spreadsheets(text: str) -> bytes:
    """Excel reads a CSV as UTF-8 only if it starts with a byte-order mark, which plain ASCII does not need."""
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def figures(result: Result[Any], keys: Sequence[str]) -> None:
    """A row of the figures that apply, each with its change from the baseline pin."""
    baseline = pins.others(result)[-1:]

    def card(key: str) -> notices.Card:
        figure, change = result.figures()[key], pins.change(result, key, baseline[0]) if baseline else ""
        return notices.Card(figure.label, result.to_text(key), figure.help, change)

    if present := [key for key in keys if getattr(result, key) is not None]:
        notices.cards([card(key) for key in present])


def picked(study: str) -> dict[str, str]:
    """The views that this visitor has chosen, by the label of each `pick`. A callback may change them."""
    chosen: dict[str, str] = st.session_state.setdefault(f"picked-{study}", {})
    return chosen


def pick(label: str, views: Mapping[str, View], result: Result[Any]) -> None:
    """One of several views within a tab. While the chosen one is not among them, the first is shown."""
    chosen = picked(study := result.scenario.study)
    shown = chosen[label] if chosen.get(label) in views else next(iter(views))
    state = bind(f"pick-{study}-{label}-{'-'.join(views)}", shown, lambda new: chosen.update({label: new}))
    st.segmented_control(label, list(views), required=True, label_visibility="collapsed", **state)
    views[shown](result)


def model_tab(result: Result[Any], extras: Mapping[str, View]) -> None:
    """Each model's equations, validity and reference, under the reference curves that the page has for it."""
    notes = {note.title: note for note in workspace_for(result).study.model_notes}
    title = st.pills(
        "Model", list(notes), default=next(iter(notes)), required=True, label_visibility="collapsed",
        key=f"model-{result.scenario.study}",
    )  # fmt: skip
    note = notes[title or next(iter(notes))]
    if note.title in extras:
        extras[note.title](result)
    st.markdown(note.text)
    for equation in note.equations:
        st.latex(equation)
    st.markdown(f"**Validity.** {note.validity}\n\n**Reference.** {note.reference}")
