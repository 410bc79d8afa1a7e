"""Filling a table from uploaded files."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial

import streamlit as st

from models.errors import AmbiguousFile, InputError
from models.files.tabular.source import DataFile
from models.studies.tables.weather.measured import Record
from ui import notices
from ui.inputs.downloads import record_download
from ui.server.streamlit_private import release_upload
from ui.server.upload_queue import UPLOADS, Busy
from ui.state.sources import source_in_use
from ui.state.workspace import OpenQuestion, Workspace


def take_files(label: str, name: str, take: Callable[[list[DataFile]], None], *, several: bool = False) -> None:
    """An upload box that hands its files over and empties itself, so that it never disagrees with the scenario."""
    counter = f"uploads-{name}"
    key = f"upload-{name}-{st.session_state.setdefault(counter, 0)}"

    def uploaded() -> None:
        if given := st.session_state[key]:
            st.session_state[counter] += 1
            files = given if several else [given]
            for file in files:
                release_upload(file.file_id)
            _in_turn(lambda read, _: take(list(read)), [DataFile(file.name, file.getvalue()) for file in files], {})
            for file in files:
                file.truncate(0)  # Streamlit holds on to it until the page has been drawn.

    st.file_uploader(label, accept_multiple_files=several, key=key, on_change=uploaded)


def _in_turn(
    read: Callable[[Sequence[DataFile], Mapping[str, str]], None], files: Sequence[DataFile], options: Mapping[str, str]
) -> None:
    try:
        with UPLOADS.turn(sum(len(file.content) for file in files)):
            read(files, options)
    except Busy as busy:
        st.toast(str(busy), duration="infinite")


def asking_upload(label: str, name: str, take: Callable[[Sequence[DataFile], Mapping[str, str]], None]) -> None:
    """For files that fill no table. A refusal, or a question about how to read them, is shown under the box."""
    memory = f"upload-trouble-{name}"

    def read(files: Sequence[DataFile], options: Mapping[str, str]) -> None:
        st.session_state[memory] = None
        try:
            take(files, options)
        except AmbiguousFile as asked:
            st.session_state[memory] = OpenQuestion(name, files, options, asked)
        except InputError as error:
            st.session_state[memory] = str(error)

    take_files(label, name, lambda files: read(files, {}), several=True)
    if isinstance(trouble := st.session_state.get(memory), OpenQuestion):
        _ask(trouble, name, read, lambda: st.session_state.pop(memory))
    elif trouble:
        notices.notice(st.session_state.pop(memory), "error")


def table_upload(workspace: Workspace, table: str, place: str = "form") -> None:
    upload = workspace.scenario.sections()[table].table.upload
    name = f"{workspace.study.name}-{place}-{table}"

    def take(files: list[DataFile]) -> None:
        workspace.upload(table, files, {})
        if isinstance(record := getattr(workspace.scenario, table), Record) and len(record.visibility_km):
            with suppress(InputError):  # The page would do this large piece of work next, outside the upload's turn.
                _ = record.statistics

    take_files(upload.label, name, take, several=True)
    if issubclass(workspace.scenario.sections()[table].table, Record):
        record_download(workspace, table, name)
    if source := source_in_use(workspace.now, table, workspace.study.example(workspace.example).scenario):
        with st.expander("The data in use", expanded=True):
            notices.facts(source.facts)
            for warning in source.warnings:
                notices.notice(warning, "warning")
    st.caption(upload.help)


def open_question(workspace: Workspace) -> None:
    """Ask how to read an ambiguous upload, beside its first lines."""
    if question := workspace.question:
        load, cancel = partial(workspace.upload, question.table), partial(setattr, workspace, "question", None)
        _ask(question, workspace.study.name, load, cancel)


def _ask(
    question: OpenQuestion, name: str, load: Callable[[Sequence[DataFile], Mapping[str, str]], None],
    cancel: Callable[[], None],
) -> None:  # fmt: skip
    asked = question.asked
    with st.container(border=True):
        notices.notice(asked.question, "warning")
        if preview := asked.preview or _first_lines(question.files[0]):
            st.code("\n".join(preview), language=None)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            key = f"answer-{name}-{asked.option}"
            answer = st.selectbox("Read it as", asked.choices, format_func=asked.choices.__getitem__, key=key)
            arguments = (load, question.files, {**question.options, asked.option: answer})
            st.button("Load", key=f"load-{name}", type="primary", on_click=_in_turn, args=arguments)
            st.button("Cancel", key=f"cancel-{name}", on_click=cancel)


def _first_lines(file: DataFile) -> list[str]:
    """For a reader that asks without a preview of its own."""
    try:
        return [line[:160] for line in file.text()[:5000].splitlines()[:6]]
    except InputError:
        return []
