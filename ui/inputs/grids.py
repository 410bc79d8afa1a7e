"""Inputs edited as a grid: lists that run side by side, and tables of rows."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from models.schema import Input
from ui import notices
from ui.state.rows import shown_rows, table_rows
from ui.state.snapshot import Draft, Row
from ui.state.workspace import Workspace

Rows = list[Row]

MOST_NOTICES = 5


@dataclass
class _Sheet:
    """Streamlit reports edits against the rows that the grid started with, so those must stay put while it lives."""

    start: Rows
    latest: Rows
    columns: list[str]
    revision: int


def columns_grid(workspace: Workspace, keys: Sequence[str]) -> None:
    """Lists of one table that belong together, such as visibilities and their percentages."""
    specs = {key: workspace.scenario.input(key) for key in keys}

    def read() -> Rows:
        lists = {key: workspace.shown(key) or () for key in keys}
        length = max(map(len, lists.values()))
        held = [{key: items[i] if i < len(items) else None for key, items in lists.items()} for i in range(length)]
        return shown_rows(held, workspace.now.drafts.get(keys[0]))

    _grid(f"{workspace.study.name}-{keys[0]}", specs, read, partial(workspace.type_columns, keys))
    _waiting(workspace.now.drafts.get(keys[0]))


def rows_grid(workspace: Workspace, name: str, place: str = "form") -> None:
    """A `[[table]]` of a scenario. Data that came from files stays with its row, unseen."""
    inputs = workspace.scenario.sections()[name].table.inputs()
    unused = workspace.scenario.unused()
    columns = {key: spec for key, spec in inputs.items() if not spec.bulk and f"{name}.{key}" not in unused}
    grid = f"{workspace.study.name}-{place}-{name}"
    _grid(grid, columns, lambda: table_rows(workspace.now, name), partial(workspace.type_rows, name))
    _waiting(workspace.now.drafts.get(name))


def _waiting(draft: Draft | None) -> None:
    """Below the grid, so that it stays where it is while a row is typed."""
    with st.container(gap="xsmall"):
        if draft and draft.errors:
            notices.notice(_first_few(draft.errors), "error")
        if draft and draft.incomplete:
            notices.notice(_first_few(draft.incomplete))


def _first_few(lines: Sequence[str]) -> str:
    return "\n".join(lines[:MOST_NOTICES]) + f"\nAnd {len(lines) - MOST_NOTICES} more." * (len(lines) > MOST_NOTICES)


def _grid(name: str, specs: Mapping[str, Input], read: Callable[[], Rows], write: Callable[[Rows], None]) -> None:
    rows = read()
    sheet: _Sheet = st.session_state.setdefault(f"sheet-{name}", _Sheet(rows, rows, [], 0))
    if (rows, list(specs)) != (sheet.latest, sheet.columns) or f"grid-{name}-{sheet.revision}" not in st.session_state:
        sheet.start, sheet.latest, sheet.columns, sheet.revision = rows, rows, list(specs), sheet.revision + 1
    widget = f"grid-{name}-{sheet.revision}"

    def edited() -> None:
        edits = st.session_state[widget]
        changed = {int(index): cells for index, cells in edits["edited_rows"].items()}
        kept = [{**row, **changed.get(i, {})} for i, row in enumerate(sheet.start) if i not in edits["deleted_rows"]]
        write([*kept, *({key: row[key] for key in specs if key in row} for row in edits["added_rows"])])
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
