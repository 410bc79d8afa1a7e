"""Carrying a design between the three LMDS pages."""

from typing import Any

import streamlit as st

from models.errors import InputError
from models.schema import Result, Scenario
from models.studies import study_names
from ui import notices
from ui.menu import MENUS
from ui.state.workspace import carry_to, workspace_of


def carried(design: Scenario, onto: Scenario) -> Scenario:
    """`onto` with the value of every key that the two studies share. Optional tables go only if the design has them."""
    changes: dict[str, Any] = {}
    for name, section in design.sections().items():
        theirs, held = onto.sections().get(name), getattr(design, name)
        if theirs and held and "rows" not in (section.kind, theirs.kind):
            shared = theirs.table.inputs().keys() & section.table.inputs().keys()
            changes |= {f"{name}.{key}": getattr(held, key) for key in shared}
    return onto.with_changes(changes)


def carry_design(result: Result[Any]) -> None:
    """For a page's `actions`: a menu that opens this cell, antenna, radio and climate on another LMDS page."""
    pages = MENUS["LMDS cells"]
    others = [name for name in pages if name != result.scenario.study and name in study_names()]
    if not others:
        return
    with st.popover(
        "Carry to", key="carry", icon=":material/arrow_forward:", help="Open this design on another LMDS page."
    ):
        for name in others:
            if st.button(pages[name], key=f"carry-{name}", type="tertiary"):
                try:
                    carry_to(carried(result.scenario, workspace_of(name).scenario))
                except InputError as error:
                    notices.notice(f"This design does not fit that page. {error}", "error")
