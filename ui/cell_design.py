"""What the three LMDS pages share: downloads, a click on the map, the user's own sectors and the storm's button."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from models.schema import Result
from ui.canvas import Point
from ui.state.workspace import Workspace, workspace_for
from ui.views import for_spreadsheets

RAIN_MARGINS = ("required_margin_db", "itu_required_margin_db")


def mover(result: Result[Any], table: str = "terminal") -> Callable[[Point], None]:
    """Moves a table's place to where a map is clicked."""
    return lambda point: workspace_for(result).change({f"{table}.{axis}_km": round(point[axis], 3) for axis in "xy"})


def back_to_the_grid(workspace: Workspace) -> None:
    changes: dict[str, Any] = {"sectors": [], "sector_antenna": None, "terminal.x_km": None, "terminal.y_km": None}
    changes["network"] = {}  # its keys would all be idle
    if "terrain" in workspace.scenario.sections():
        changes["terrain"] = {}
    st.button("Back to the square grid", on_click=workspace.change, args=(changes, "square grid"))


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
