"""What the three LMDS pages share: carrying a design between them, downloads and the storm's button."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from models.errors import InputError
from models.schema import Result, Scenario
from models.studies import study_names
from ui import notices
from ui.menu import MENUS
from ui.state.workspace import carry_to, workspace_for, workspace_of
from ui.views import for_spreadsheets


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
        "Carry to", key="carry-design", icon=":material/arrow_forward:", help="Open this design on another LMDS page."
    ):
        for name in others:
            if st.button(pages[name], key=f"carry-{name}", type="tertiary"):
                try:
                    carry_to(carried(result.scenario, workspace_of(name).scenario))
                except InputError as error:
                    notices.notice(f"This design does not fit that page. {error}", "error")


def result_downloads(name: str, csv: Callable[[], str], geojson: Callable[[], str]) -> None:
    """A list with its results, for a spreadsheet and for a GIS."""
    look: dict[str, Any] = {"icon": ":material/download:", "on_click": "ignore"}
    st.download_button("Results as CSV", lambda: for_spreadsheets(csv()), f"{name}.csv", "text/csv", **look)
    about = "Positions in km are placed about the scenario's site, which Place sets."
    st.download_button("Results as GeoJSON", geojson, f"{name}.geojson", "application/geo+json", help=about, **look)


def offer_storm(result: Result[Any]) -> None:
    switch = partial(workspace_for(result).switch, {"storm": True})
    st.button("Send a storm across", type="primary", icon=":material/rainy:", on_click=switch)
    st.caption("A rain cell or a random field crosses the map. Its track and strength are under Storm, on the left.")
