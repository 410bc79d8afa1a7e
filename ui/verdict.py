"""The verdict, and under it the next steps: its advice as buttons, and the studies that can take this design."""

import streamlit as st

from models.errors import InputError
from models.schema import Remedy
from models.studies import all_studies, find_study
from ui import notices
from ui.state.workspace import Workspace, carry_to
from ui.views import View


def verdict_and_steps(workspace: Workspace, actions: View | None) -> None:
    """The row of steps is always there, so that a chart does not move when the advice changes."""
    result = workspace.result
    notices.verdict(result.verdict, len(result.warnings))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="steps"):
        for number, remedy in enumerate(result.verdict.remedies):
            _offer(workspace, remedy, f"remedy-{number}")
        if actions:
            actions(result)
        st.space("stretch")
        _carry_menu(workspace)


def _offer(workspace: Workspace, remedy: Remedy, key: str) -> None:
    label = notices.literal(remedy.label)
    if remedy.scenario.study == workspace.study.name:
        st.button(f"Apply: {label}", key=key, icon=":material/check:", on_click=workspace.apply, args=(remedy,))
    elif st.button(label, key=key, icon=":material/arrow_forward:"):
        accept = find_study(remedy.scenario.study).accepts.get(workspace.study.name)
        carry_to(remedy.scenario, accept(workspace.scenario).notes if accept else ())


def _carry_menu(workspace: Workspace) -> None:
    name = workspace.study.name
    takers = {study.title: study for study in all_studies() if name in study.accepts}
    if not takers:
        return
    about = "Open this design on another page. Whatever cannot go with it is listed there."
    if title := st.menu_button("Carry to", list(takers), key="carry", icon=":material/arrow_forward:", help=about):
        try:
            carried = takers[title].accepts[name](workspace.scenario)
        except InputError as error:
            workspace.messages = [f"This design does not fit {title}. {error}"]
            st.rerun()
        carry_to(carried.scenario, carried.notes)
