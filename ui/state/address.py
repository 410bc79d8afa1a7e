"""The scenario in the browser's address."""

from collections.abc import Collection
from typing import Any

import streamlit as st

from models.errors import InputError
from models.schema import Scenario, link
from ui.state import echo
from ui.state.keeper import KEPT_HOURS
from ui.state.snapshot import Snapshot
from ui.state.visit import this_visit
from ui.state.workspace import Workspace

_NOT_KEPT = f"If the data is your own, load it again. A browser tab keeps it for up to {KEPT_HOURS} hours without use."


def parameters_of(workspace: Workspace) -> dict[str, str]:
    """They always name the example, so that a page may later open on another."""
    example = workspace.study.example(workspace.example).scenario
    parameters = {"example": workspace.example} | link.to_parameters(workspace.scenario, example)
    if left_out := parameters.get(link.LEFT_OUT):
        parameters[link.LEFT_OUT] += f",{_fingerprint(workspace.scenario, left_out.split(','))}"
    return parameters


def read_address(workspace: Workspace) -> None:
    """Take the scenario from the URL, unless this page wrote it there.

    The menu clears the parameters when it moves between pages; the visitor's work then stays as it was.
    """
    study, known, given = workspace.study, this_visit().addresses, st.query_params.to_dict()
    if not given or given == known.get(study.name):
        return
    if study.name in known and echo.is_outdated(f"address-{study.name}", given):
        return
    known[study.name] = given
    parameters: dict[str, Any] = dict(given)
    name, problems = parameters.pop("example", study.opening), []
    try:
        example = study.example(name).scenario
    except InputError as error:
        problems.append(f"Ignored in the link: {error}")
        name, example = study.opening, study.example().scenario
    if tables := _own_data(workspace, parameters.get(link.LEFT_OUT, "")):
        del parameters[link.LEFT_OUT]
    scenario, refusals = link.from_parameters(example, parameters | tables)
    if parameters.get(link.LEFT_OUT):
        refusals[0] += f" {_NOT_KEPT}"
    if study.name not in workspace.history.now:
        workspace.history.now[study.name] = Snapshot(scenario, name)
    elif (scenario, name) != (workspace.scenario, workspace.example):
        workspace.replace(scenario, name, step="link")
    workspace.messages = problems + refusals[:10] or workspace.messages


def write_address(workspace: Workspace) -> None:
    parameters = this_visit().addresses[workspace.study.name] = parameters_of(workspace)
    if (shown := st.query_params.to_dict()) != parameters:
        echo.overwrite(f"address-{workspace.study.name}", shown)
        st.query_params.from_dict(parameters)


def fits_in_address(workspace: Workspace) -> bool:
    return link.LEFT_OUT not in this_visit().addresses[workspace.study.name]


def _own_data(workspace: Workspace, left_out: str) -> dict[str, Any]:
    """The tables that did not fit in an address, if this visitor's own history holds them."""
    *names, fingerprint = left_out.split(",")
    if names and set(names) <= workspace.scenario.sections().keys():
        for scenario in (snapshot.scenario for snapshot in workspace.history.snapshots()):
            if scenario.study == workspace.study.name and _fingerprint(scenario, names) == fingerprint:
                return {name: getattr(scenario, name) for name in names}
    return {}


def _fingerprint(scenario: Scenario, names: Collection[str]) -> str:
    """It tells one visitor's uploads apart, and is no key to them. Python salts it anew in each process."""
    return f"{hash(tuple((name, getattr(scenario, name)) for name in names)) % 16**8:08x}"
