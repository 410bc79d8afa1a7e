"""Filling a table from uploaded files."""

from collections.abc import Callable, Sequence

import pyarrow as pa
import streamlit as st
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile

from models.errors import InputError
from models.files.tabular.source import DataFile
from ui import notices
from ui.workspace import Workspace


def take_files(label: str, name: str, take: Callable[[list[DataFile]], None], *, several: bool = False) -> None:
    """An upload box that hands its files over and empties itself, so that it never disagrees with the scenario."""
    counter = f"uploads-{name}"
    key = f"upload-{name}-{st.session_state.setdefault(counter, 0)}"

    def uploaded() -> None:
        if given := st.session_state[key]:
            st.session_state[counter] += 1
            files = given if several else [given]
            take([DataFile(file.name, file.getvalue()) for file in files])
            _release(files)

    st.file_uploader(label, accept_multiple_files=several, key=key, on_change=uploaded)


def _release(files: Sequence[UploadedFile]) -> None:
    """Streamlit would keep every upload for as long as the visit lasts, and Arrow the memory that reading took."""
    if (run := get_script_run_ctx()) and isinstance(run.uploaded_file_mgr, MemoryUploadedFileManager):
        for file in files:
            run.uploaded_file_mgr.remove_file(run.session_id, file.file_id)
    pa.default_memory_pool().release_unused()


def table_upload(workspace: Workspace, table: str, place: str = "form") -> None:
    upload = workspace.scenario.sections()[table].table.upload
    name = f"{workspace.study.name}-{place}-{table}"
    take_files(upload.label, name, lambda files: workspace.upload(table, files, {}), several=True)
    if reading := workspace.readings.get(table):
        with st.expander("What the last upload held", expanded=True):
            notices.facts(reading.facts)
            for warning in reading.warnings:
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
