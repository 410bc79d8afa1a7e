"""Filling a table from uploaded files."""

from collections.abc import Callable

import pyarrow as pa
import streamlit as st

from models.errors import InputError
from models.files.tabular.source import DataFile
from ui import notices
from ui.server.streamlit_private import release_upload
from ui.state.sources import source_in_use
from ui.state.workspace import Workspace


def take_files(label: str, name: str, take: Callable[[list[DataFile]], None], *, several: bool = False) -> None:
    """An upload box that hands its files over and empties itself, so that it never disagrees with the scenario."""
    counter = f"uploads-{name}"
    key = f"upload-{name}-{st.session_state.setdefault(counter, 0)}"

    def uploaded() -> None:
        if given := st.session_state[key]:
            st.session_state[counter] += 1
            files = given if several else [given]
            take([DataFile(file.name, file.getvalue()) for file in files])
            for file in files:
                release_upload(file.file_id)
            pa.default_memory_pool().release_unused()  # Arrow would keep the memory that reading took

    st.file_uploader(label, accept_multiple_files=several, key=key, on_change=uploaded)


def table_upload(workspace: Workspace, table: str, place: str = "form") -> None:
    upload = workspace.scenario.sections()[table].table.upload
    name = f"{workspace.study.name}-{place}-{table}"
    take_files(upload.label, name, lambda files: workspace.upload(table, files, {}), several=True)
    if source := source_in_use(workspace.now, table, workspace.study.example(workspace.example).scenario):
        with st.expander("The data in use", expanded=True):
            notices.facts(source.facts)
            for warning in source.warnings:
                notices.notice(warning, "warning")
    st.caption(upload.help)


def open_question(workspace: Workspace) -> None:
    """Ask how to read an ambiguous upload, beside its first lines."""
    if (question := workspace.question) is None:
        return
    asked = question.asked
    with st.container(border=True):
        notices.notice(asked.question, "warning")
        if preview := asked.preview or _first_lines(question.files[0]):
            st.code("\n".join(preview), language=None)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            key = f"answer-{workspace.study.name}-{asked.option}"
            answer = st.selectbox("Read it as", asked.choices, format_func=asked.choices.__getitem__, key=key)
            arguments = (question.table, question.files, {**question.options, asked.option: answer})
            st.button("Load", type="primary", on_click=workspace.upload, args=arguments)
            st.button("Cancel", on_click=setattr, args=(workspace, "question", None))


def _first_lines(file: DataFile) -> list[str]:
    """For a reader that asks without a preview of its own."""
    try:
        return [line[:160] for line in file.text()[:5000].splitlines()[:6]]
    except InputError:
        return []
