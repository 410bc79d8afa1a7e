"""The page of a study. A script in pages/ says which inputs lead and what its tabs show; the rest is here."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import streamlit as st

from models.errors import InputError
from ui import notices
from ui.inputs.form import Lead, form
from ui.inputs.uploads import open_question
from ui.jobs import page_first
from ui.state.address import fits_in_address, read_address, write_address
from ui.state.rows import in_words
from ui.state.workspace import Workspace, workspace_of
from ui.toolbar import toolbar
from ui.verdict import verdict_and_steps
from ui.views import View, figures, model_tab
from ui.what_if import what_if_tab


@page_first()
def study_page(
    study: str,
    *,
    lead: Sequence[Lead],
    tabs: Mapping[str, View],
    model: Mapping[str, View] | None = None,
    elsewhere: Collection[str] = (),
    actions: View | None = None,
    gate: Callable[[Any], bool] = lambda result: True,
    prepare: Callable[[Workspace], None] | None = None,
) -> None:
    """Up to four `tabs`; the shared ones follow them.

    `model` holds reference curves by the title of their model note. `elsewhere` names keys and tables to keep
    out of the form. `actions` draws buttons under the verdict. `gate` may draw a button for long work in place of
    the results, and says whether to show them. `prepare` may amend the scenario before anything is drawn.
    """
    workspace = workspace_of(study)
    read_address(workspace)
    if prepare:
        prepare(workspace)
    write_address(workspace)
    toolbar(workspace)
    with st.container(gap="xsmall"):
        with st.container(gap="xsmall"):
            _trouble(workspace)
            try:
                if usable := gate(workspace.result):
                    verdict_and_steps(workspace, actions)
                    figures(workspace.result, workspace.result.headline())
            except InputError as error:
                notices.notice(str(error), "error")
                usable = False
        if usable:
            _tabs(workspace, {**tabs, "What if": what_if_tab, "Model": lambda result: model_tab(result, model or {})})
            for warning in workspace.result.warnings:
                notices.notice(warning, "warning")
        for grid in workspace.now.drafts:
            label = workspace.scenario.sections()[grid.partition(".")[0]].label
            notices.notice(
                f"{label}: some of what you typed is not used yet. The reason is under the table.", "warning"
            )
        if not fits_in_address(workspace):
            st.caption("Your data does not fit in this page's link. To share it, use Save and send the file.")
    with st.sidebar:
        form(workspace, lead, elsewhere)


def _trouble(workspace: Workspace) -> None:
    for message in workspace.messages:
        notices.notice(message, "error")
    if workspace.refused:
        reasons = dict.fromkeys(_reason(workspace, key) for key in workspace.refused)
        last = "The results below are for the inputs last accepted. Correct this, or press Undo."
        notices.notice("\n".join([*reasons, last]), "error")
    if workspace.now.notes:
        notices.notice("\n".join(workspace.now.notes))
    open_question(workspace)


def _reason(workspace: Workspace, key: str) -> str:
    reason = workspace.refused[key][1]
    if "." not in key or not workspace.scenario.input(key).column:
        return reason
    section = workspace.scenario.sections()[key.partition(".")[0]]
    return f"{section.label}: {in_words(reason, section.table.inputs())}"


def _tabs(workspace: Workspace, views: Mapping[str, View]) -> None:
    tabs = st.tabs(list(views), key=f"tabs-{workspace.study.name}", on_change="rerun")
    for tab, view in zip(tabs, views.values(), strict=True):
        if tab.open:
            with tab:
                try:
                    view(workspace.result)
                except InputError as error:
                    notices.notice(str(error), "error")
