"""The catalogue on a page whose scenario holds only figures. The box names the product whose figures those are."""

from collections.abc import Mapping
from contextlib import suppress

import streamlit as st

from models.errors import InputError
from models.studies.tables.planning.fitting import Fitting, fitting, may_hold
from ui.inputs.equipment import OWN, P, catalogue, catalogue_upload, product_picker
from ui.state.workspace import Workspace


def laser_picker(workspace: Workspace) -> None:
    if _on_the_ground(workspace):
        _picker(workspace, "Laser", catalogue().lasers)


def radio_picker(workspace: Workspace) -> None:
    if _on_the_ground(workspace):
        _picker(workspace, "Radio", catalogue().radios)


def _on_the_ground(workspace: Workspace) -> bool:
    """No product in a catalogue reaches a satellite."""
    return not getattr(workspace.scenario.link, "slant", False)


def _in_use(workspace: Workspace, products: Mapping[str, P]) -> tuple[str, Fitting | None]:
    for name, product in products.items():
        if may_hold(product, workspace.scenario):
            with suppress(InputError):
                if (fitted := fitting(product, workspace.scenario)).holds_in(workspace.scenario):
                    return name, fitted
    return OWN, None


def _picker(workspace: Workspace, label: str, products: Mapping[str, P]) -> None:
    def fit(product: P) -> None:
        try:
            workspace.change(fitting(product, workspace.scenario).changes, label)
        except InputError as error:
            workspace.messages = [f"{error}\nYour inputs are as they were."]

    key, (shown, fitted) = f"{workspace.study.name}-{label.lower()}", _in_use(workspace, products)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        product_picker(label, f"product-{key}", products, shown, fit, {} if fitted else {OWN: lambda: None})
        fold = st.popover("Add", key=f"add-{key}", on_change="rerun")
    if fold.open:
        with fold, st.container(gap="xsmall", width=420):
            catalogue_upload(key)
    if fitted and fitted.note:
        st.caption(fitted.note)
