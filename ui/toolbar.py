"""The buttons beside a study's title."""

from collections.abc import Sequence

import streamlit as st

from models.errors import InputError
from models.files.source import DataFile
from models.studies.scenario_file import open_scenario
from ui.menu import script
from ui.uploads import take_files
from ui.workspace import Workspace, workspace_of

_OPENED = "opened-study"


def toolbar(workspace: Workspace) -> None:
    if (opened := st.session_state.pop(_OPENED, workspace.study.name)) != workspace.study.name:
        st.switch_page(script(opened))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.title(workspace.study.title, anchor=False, width="stretch")
        st.download_button(
            "Save", workspace.scenario.to_toml, f"{workspace.study.name}.toml", "application/toml", on_click="ignore",
            icon=":material/download:", help="Download this scenario, with any uploaded data.",
        )  # fmt: skip
        with st.popover("Open", icon=":material/folder_open:"):
            take_files("A saved scenario of any study", "scenario", lambda files: _open(workspace, files))


def _open(workspace: Workspace, files: Sequence[DataFile]) -> None:
    try:
        scenario = open_scenario(files[0])
    except InputError as error:
        workspace.messages = [f"{error}\nThe file was not opened, and your inputs are as they were."]
        return
    workspace_of(scenario.study).replace(scenario)
    st.session_state[_OPENED] = scenario.study
