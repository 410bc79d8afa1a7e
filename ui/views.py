"""What a tab shows: charts, figures and the notes on a model."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from charts.chart import Draw, Drawn
from models.schema import Result
from ui import notices
from ui.workspace import workspace_for

View = Callable[[Any], None]
"""Fills a tab, given the result."""

_TOOLBAR = {
    "displaylogo": False,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d", "zoomIn2d", "zoomOut2d"],
}


def show(result: Result[Any], *charts: Draw, widths: Sequence[float] | None = None) -> None:
    """One or two of a study's charts, side by side."""
    columns = st.columns(widths or len(charts)) if len(charts) > 1 else [st.container()]
    for column, draw in zip(columns, charts, strict=True):
        with column:
            plot(draw(result), f"{result.scenario.study}-{getattr(draw, 'func', draw).__name__}")


def plot(drawn: Drawn, name: str, on_click: Callable[[list[dict[str, Any]]], None] | None = None) -> None:
    """A finished figure, or the reason why there is none. `on_click` is given the points that were clicked."""
    key = f"chart-{name}"
    if isinstance(drawn, str):
        notices.notice(drawn, "empty")
    elif on_click:

        def clicked() -> None:
            if points := st.session_state[key].selection.points:
                on_click(points)

        st.plotly_chart(drawn, key=key, config=_TOOLBAR, on_select=clicked, selection_mode="points")
    else:
        st.plotly_chart(drawn, key=key, config=_TOOLBAR)


def figures(result: Result[Any], keys: Sequence[str]) -> None:
    """A row of the figures that apply."""
    if present := [key for key in keys if getattr(result, key) is not None]:
        with st.grid(max(len(present), 3), min_column_width=140, gap="xsmall"):
            for key in present:
                figure = result.figures()[key]
                st.metric(figure.label, result.to_text(key), help=figure.help, border=True)


def pick(label: str, views: Mapping[str, View], result: Result[Any]) -> None:
    """One of several views within a tab."""
    key = f"pick-{result.scenario.study}-{label}"
    chosen = st.segmented_control(
        label, list(views), default=next(iter(views)), required=True, label_visibility="collapsed", key=key,
        persist_state="session",
    )  # fmt: skip
    views[chosen or next(iter(views))](result)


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
