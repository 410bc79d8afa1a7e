"""Filling a table from uploaded files."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import streamlit as st

from models.errors import AmbiguousFile, InputError
from models.files.tabular.source import DataFile
from models.studies.tables.weather.measured import Record
from ui import notices
from ui.inputs.downloads import record_download
from ui.server import waiting_files
from ui.server.upload_queue import UPLOADS, Busy
from ui.server.waiting_files import WaitingFile
from ui.state.question import OpenQuestion
from ui.state.sources import source_in_use
from ui.state.visit import this_visit
from ui.state.workspace import Workspace


def take_files(label: str, name: str, take: Callable[[list[DataFile]], None], *, several: bool = False) -> None:
    """An upload box that hands its files over and empties itself, so that it never disagrees with the scenario."""
    counter = f"uploads-{name}"
    key = f"upload-{name}-{st.session_state.setdefault(counter, 0)}"

    def uploaded() -> None:
        given = (st.session_state[key] if several else [st.session_state[key]]) or []
        if files := [file for upload in given if upload and (file := waiting_files.take(upload.file_id))]:
            st.session_state[counter] += 1
            _in_turn(lambda read, _: take(list(read)), files, {})

    st.file_uploader(label, accept_multiple_files=several, key=key, on_change=uploaded)


def _in_turn(
    read: Callable[[Sequence[DataFile], Mapping[str, str]], None], files: Sequence[WaitingFile],
    options: Mapping[str, str],
) -> None:  # fmt: skip
    try:
        with this_visit().reading, UPLOADS.turn(sum(file.size for file in files)):
            read([DataFile(file.name, file.content()) for file in files], options)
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

    take_files(upload.label, name, lambda files: workspace.upload(table, files, {}), several=True)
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
        if asked.preview:
            st.code("\n".join(asked.preview), language=None)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            key = f"answer-{name}-{asked.option}"
            answer = st.selectbox("Read it as", asked.choices, format_func=asked.choices.__getitem__, key=key)
            arguments = (load, question.files, {**question.options, asked.option: answer})
            st.button("Load", key=f"load-{name}", type="primary", on_click=_in_turn, args=arguments)
            st.button("Cancel", key=f"cancel-{name}", on_click=cancel)
