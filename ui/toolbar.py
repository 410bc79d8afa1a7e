"""The buttons beside a study's title."""

from collections.abc import Sequence

import streamlit as st

from charts import report
from models.errors import InputError
from models.files.tabular.source import DataFile
from models.studies.scenario_file import open_scenario
from ui import pins
from ui.inputs.uploads import take_files
from ui.menu import script
from ui.state.workspace import Workspace, workspace_of

_OPENED = "opened-study"


def toolbar(workspace: Workspace) -> None:
    if (opened := st.session_state.pop(_OPENED, workspace.study.name)) != workspace.study.name:
        st.switch_page(script(opened))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="toolbar"):
        st.title(workspace.study.title, anchor=False, width="stretch")
        pins.pin_button(workspace)
        _compare(workspace)
        st.download_button(
            "Save", workspace.scenario.to_toml, f"{workspace.study.name}.toml", "application/toml", on_click="ignore",
            icon=":material/download:", help="Download this scenario, with any uploaded data.",
        )  # fmt: skip
        with st.popover("Open", icon=":material/folder_open:"):
            take_files("A saved scenario of any study", "scenario", lambda files: _open(workspace, files))
        _report(workspace)


def _compare(workspace: Workspace) -> None:
    if pinned := pins.pins_of(workspace.study.name):
        fold = st.popover(f"Compare ({len(pinned)})", key=f"compare-{workspace.study.name}", on_change="rerun")
        if fold.open:
            with fold:
                pins.compare(workspace, "toolbar")


def _report(workspace: Workspace) -> None:
    result, pinned = workspace.result, sorted(pins.others(workspace.result), key=lambda pin: pin.slot)
    st.download_button(
        "Report", lambda: report(result, {pin.name: pin.result for pin in pinned}),
        f"{workspace.study.name}-report.html", "text/html", on_click="ignore", icon=":material/description:",
        help="One HTML file that opens offline and prints.",
    )  # fmt: skip


def _open(workspace: Workspace, files: Sequence[DataFile]) -> None:
    try:
        scenario = open_scenario(files[0])
    except InputError as error:
        workspace.messages = [f"{error}\nThe file was not opened, and your inputs are as they were."]
        return
    workspace_of(scenario.study).replace(scenario)
    st.session_state[_OPENED] = scenario.study
