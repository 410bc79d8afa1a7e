"""The place box, bound to a table of the scenario that has a position."""

import streamlit as st

from models.geo.place import Place
from models.studies.tables.site import has_rain_source, moving_to
from ui.inputs.place_box import HELP, place_box
from ui.state.workspace import Workspace

_RAIN_HELP = " The rain then comes from the ITU-R maps. Your own figures go under *Rain*, below."


def site_picker(workspace: Workspace, table: str = "site", label: str = "Place") -> None:
    """For a page's `lead`. `table` may be a row, such as `sites.2`. A choice sets all that follows from the place."""
    scenario = workspace.scenario
    north, east = (scenario.get(f"{table}.{key}") for key in ("latitude_deg", "longitude_deg"))
    sets_rain = table == "site" and has_rain_source(scenario)
    own_rain = sets_rain and scenario.get("rain.source") != "site"
    placed = None not in (north, east) and (not own_rain or scenario.applies(f"{table}.longitude_deg"))

    def move(place: Place) -> None:
        workspace.change(moving_to(workspace.scenario, place, table), label)

    place_box(
        f"{workspace.study.name}-{table}", (north, east) if placed else None, move, label=label,
        help=HELP + _RAIN_HELP * sets_rain,
        placeholder="Own rain figures; or a town" if own_rain else "Town, airport or coordinates",
    )  # fmt: skip
    if own_rain and placed:
        st.caption("The rain is as typed under *Rain*.")
