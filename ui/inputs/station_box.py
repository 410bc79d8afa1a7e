"""Adding a ground station to a study's `[[sites]]` by name."""

from collections.abc import Callable, Sequence

import streamlit as st

from models.climate.world.summary import find_places
from models.errors import InputError
from models.geo.place import Place
from models.studies.tables.ground.sites import Candidate, joined
from ui import notices
from ui.state.workspace import Workspace

_HELP = (
    "An observatory, a town, an airport code, or latitude, longitude and altitude in metres. "
    "Its clear sky by month comes from the world cloud map, until you give your own."
)


def station_box(workspace: Workspace, beside: Callable[[], Sequence[Candidate]] | None = None) -> None:
    """For a page's `lead`. `beside` gives the stations that the new one joins, if not the scenario's own rows."""
    key = f"station-box-{workspace.study.name}"

    def add(place: Place) -> None:
        st.session_state[key] = ""
        workspace.add_row("sites", joined(beside() if beside else workspace.scenario.sites, place), "station")

    text = st.text_input("Add a station", key=key, help=_HELP, placeholder="Teide, Perth, or 37.8, 22.6")
    if not text.strip():
        return
    try:
        matches = find_places(text, 4)
    except InputError as error:
        notices.notice(str(error), "error")
        return
    if not matches:
        st.caption("No such place is known. Try a larger town nearby, or type the coordinates.")
    for number, match in enumerate(matches):
        label = f"{match.label}, {match.place.altitude_m:.0f} m"
        st.button(label, f"{key}-{number}", on_click=add, args=(match.place,), icon=":material/add:", width="stretch")
