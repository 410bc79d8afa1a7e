"""Adding a ground station to a study's `[[sites]]` by name."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from models.climate.site_climate import place_label
from models.errors import InputError
from models.geo.place import Place
from models.studies.tables.ground.sites import joined
from ui.inputs.place_box import place_box
from ui.state import rows
from ui.state.workspace import Workspace

_HELP = (
    "An observatory, a town, an airport code, or latitude, longitude and altitude in metres; then press Enter. "
    "Its clear sky by month comes from the world cloud map, until you give your own."
)


def station_box(workspace: Workspace, first: Mapping[str, Any] | None = None) -> None:
    """For a page's `lead`. `first` holds changes made in the same step, such as copying a catalogue into the table."""
    memory = f"station-added-{workspace.study.name}"

    def add(place: Place, mistaken: object = None) -> None:
        try:
            scenario = workspace.scenario.with_changes(first or {})
            sites = joined([site for site in scenario.sites if site != mistaken], place)
            scenario.with_changes({"sites": sites})
        except InputError as error:
            workspace.messages = [f"{error}\nYour inputs are as they were."]
            return
        start = workspace.now.with_scenario(scenario)
        waiting = start.drafts["sites"].waiting if "sites" in start.drafts else ()
        new = st.session_state[memory] = None if sites[-1] in scenario.sites else sites[-1]
        where = place_label(place.latitude_deg, place.longitude_deg)
        note = f"Added {where}, at {place.altitude_m:g} m." if new else f"There is already a station at {where}."
        after = rows.with_typed_rows(start, "sites", [*(site.values() for site in sites), *waiting])
        workspace.take("add station", replace(after, notes=(note,)))

    place_box(
        f"station-{workspace.study.name}", None, add, label="Add a station", help=_HELP,
        placeholder="Teide, or Perth", instead=lambda place: add(place, st.session_state.get(memory)),
    )  # fmt: skip
