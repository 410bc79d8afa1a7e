"""Inputs edited as a grid: lists that run side by side, and tables of rows."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from models.schema import Input, Table
from ui.state.workspace import Workspace

Rows = list[dict[str, Any]]


@dataclass
class _Sheet:
    """Streamlit reports edits against the rows that the grid started with, so those must stay put while it lives."""

    start: Rows
    latest: Rows
    revision: int


def columns_grid(workspace: Workspace, keys: Sequence[str]) -> None:
    """Lists of one table that belong together, such as visibilities and their percentages."""
    specs = {key: workspace.scenario.input(key) for key in keys}

    def read() -> Rows:
        lists = {key: workspace.shown(key) or () for key in keys}
        length = max(map(len, lists.values()))
        return [{key: items[i] if i < len(items) else None for key, items in lists.items()} for i in range(length)]

    def write(rows: Rows) -> None:
        whole = [row for row in rows if all(row.get(key) is not None for key in keys)]
        workspace.change({key: [row[key] for row in whole] or None for key in keys})

    _grid(f"{workspace.study.name}-{keys[0]}", specs, read, write)


def rows_grid(workspace: Workspace, name: str, place: str = "form") -> None:
    """A `[[table]]` of a scenario. Data that came from files stays with its row, unseen."""
    inputs = workspace.scenario.sections()[name].table.inputs()

    def read() -> Rows:
        return [row.values() if isinstance(row, Table) else dict(row) for row in workspace.shown(name)]

    def write(rows: Rows) -> None:
        given = ({key: value for key, value in row.items() if value is not None} for row in rows)
        workspace.change({name: [row for row in given if row]})

    unused = workspace.scenario.unused()
    columns = {key: spec for key, spec in inputs.items() if not spec.bulk and f"{name}.{key}" not in unused}
    _grid(f"{workspace.study.name}-{place}-{name}", columns, read, write)


def _grid(name: str, specs: Mapping[str, Input], read: Callable[[], Rows], write: Callable[[Rows], None]) -> None:
    rows = read()
    sheet: _Sheet = st.session_state.setdefault(f"sheet-{name}", _Sheet(rows, rows, 0))
    if rows != sheet.latest or f"grid-{name}-{sheet.revision}" not in st.session_state:
        sheet.start, sheet.latest, sheet.revision = rows, rows, sheet.revision + 1
    widget = f"grid-{name}-{sheet.revision}"

    def edited() -> None:
        edits = st.session_state[widget]
        changed = {int(index): cells for index, cells in edits["edited_rows"].items()}
        kept = [row | changed.get(i, {}) for i, row in enumerate(sheet.start) if i not in edits["deleted_rows"]]
        write(kept + [{key: row[key] for key in specs if key in row} for row in edits["added_rows"]])
        sheet.latest = read()

    frame = pd.DataFrame({key: _cells(spec, [row.get(key) for row in sheet.start]) for key, spec in specs.items()})
    columns = {key: _column(spec) for key, spec in specs.items()}
    st.data_editor(
        frame, column_config=columns, num_rows="dynamic", hide_index=True, placeholder="", key=widget, on_change=edited
    )


def _cells(spec: Input, values: list[Any]) -> "pd.Series[Any]":
    if spec.numeric or spec.column:
        return pd.Series(values, dtype=float)
    if spec.kind == "flag":
        return pd.Series([bool(value) for value in values], dtype=bool)
    return pd.Series([spec.to_text(value) for value in values], dtype=str)


def _column(spec: Input) -> Any:
    if spec.numeric or spec.column:
        return st.column_config.NumberColumn(
            spec.heading, help=spec.help, format="%.10g", width=105 if spec.column else None
        )
    if spec.kind == "choice":
        return st.column_config.SelectboxColumn(spec.heading, help=spec.help, options=list(spec.options))
    return st.column_config.Column(spec.heading, help=spec.help)
