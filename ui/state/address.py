"""The scenario in the browser's address."""

import streamlit as st

from models.errors import InputError
from models.schema import link
from ui.state.workspace import Workspace


def read_address(workspace: Workspace) -> None:
    """Take the scenario from the URL, unless this page wrote it there.

    The menu clears the parameters when it moves between pages; the visitor's work then stays as it was.
    """
    parameters = st.query_params.to_dict()
    if not parameters or parameters == workspace.parameters:
        return
    workspace.parameters = dict(parameters)
    study, problems = workspace.study, []
    name = parameters.pop("example", study.opening)
    try:
        example = study.example(name)
    except InputError as error:
        problems.append(f"Ignored in the link: {error}")
        name, example = study.opening, study.example()
    scenario, refusals = link.from_parameters(example.scenario, parameters)
    workspace.replace(scenario, name)
    workspace.messages = problems + refusals[:10]


def write_address(workspace: Workspace) -> None:
    study = workspace.study
    named = {} if workspace.example == study.opening else {"example": workspace.example}
    workspace.parameters = named | link.to_parameters(workspace.scenario, study.example(workspace.example).scenario)
    if st.query_params.to_dict() != workspace.parameters:
        st.query_params.from_dict(workspace.parameters)


def fits_in_address(workspace: Workspace) -> bool:
    return link.LEFT_OUT not in (workspace.parameters or {})
