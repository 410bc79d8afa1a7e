"""The buttons beside a study's title."""

from collections.abc import Callable, Sequence

import streamlit as st

from charts import report
from models.errors import InputError
from models.files.tabular.source import DataFile
from models.studies.scenario_file import open_scenario
from ui import pins
from ui.document import document_button
from ui.inputs.uploads import take_files
from ui.menu import STUDY_TITLES
from ui.notices import literal
from ui.state.history import Step
from ui.state.visit import this_visit
from ui.state.workspace import Workspace, workspace_of


def toolbar(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="toolbar"):
        st.title(workspace.study.title, anchor=False, width="stretch")
        _undo_and_redo(workspace)
        pins.pin_button(workspace)
        _compare(workspace)
        st.download_button(
            "Save", workspace.result.scenario.to_toml, f"{workspace.study.name}.toml", "application/toml",
            on_click="ignore", icon=":material/download:", help="Download this scenario, with any uploaded data.",
        )  # fmt: skip
        with st.popover("Open", icon=":material/folder_open:"):
            take_files("A saved scenario of any study", "scenario", lambda files: _open(workspace, files))
        _report(workspace)
        document_button(workspace)


def _undo_and_redo(workspace: Workspace) -> None:
    """Their widths are fixed, so that neither moves from under the pointer between clicks."""
    history = workspace.history

    def travel(move: Callable[[], str | None]) -> None:
        workspace.messages, workspace.question = [], None
        this_visit().heading_to = move()

    def about(verb: str, steps: Sequence[Step]) -> str:
        if not steps:
            return f"Nothing to {verb.lower()}."
        return f"{verb} {literal(steps[-1].label)}, in {STUDY_TITLES[steps[-1].study]}."

    st.button(
        f"Undo {literal(history.done[-1].label)}" if history.done else "Undo", key="undo", icon=":material/undo:",
        help=about("Undo", history.done), disabled=not history.done, on_click=travel, args=(history.undo,),
        width=140, wrap=False,
    )  # fmt: skip
    st.button(
        "Redo", key="redo", help=about("Redo", history.undone), disabled=not history.undone, on_click=travel,
        args=(history.redo,),
    )  # fmt: skip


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
    name, page = files[0].name[:200], workspace.study.name
    workspace_of(scenario.study).replace(scenario, step="Open", origin=f"Opened from {name}", file=name, page=page)
    this_visit().heading_to = scenario.study
