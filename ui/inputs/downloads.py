"""Buttons that download. None is drawn where downloads are turned off."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from models.climate.world.summary import known_places
from models.errors import InputError
from models.files.download import weather
from models.files.download.client import Progress
from models.files.download.services import downloads_allowed
from models.geo import gazetteer
from models.schema import Table
from models.studies.tables.weather.place import located_site
from ui import notices
from ui.state.workspace import Workspace

_REDRAW_S = 0.2


def download_button(label: str, key: str, about: str, work: Callable[[Progress], None]) -> None:
    """A click does the work under a progress bar. Any other click on the page stops it."""
    if not (downloads_allowed() and st.button(label, key=key, help=about, icon=":material/cloud_download:")):
        return
    place, drawn = st.empty(), 0.0

    def progress(done: float, doing: str) -> None:
        nonlocal drawn
        if time.monotonic() > drawn + _REDRAW_S:
            drawn = time.monotonic()
            place.progress(done, notices.literal(doing))

    try:
        work(progress)
    except InputError as error:
        with place:
            notices.notice(f"{error}\nYour inputs are as they were.", "error")
    else:
        st.rerun()


def record_download(workspace: Workspace, table: str, name: str) -> None:
    """The nearest airport's reports, loaded as an upload would be."""
    if not downloads_allowed() or (here := _link_place(workspace.scenario)) is None:
        return

    def work(progress: Progress) -> None:
        near = known_places(typed)[0] if typed.strip() else here
        bundle = weather.fetch_record(near, weather.recent_years(count), progress=progress)
        workspace.upload(table, [bundle.as_file()], {}, bundle.notes)

    left, right = st.columns([2, 1], gap="xsmall")
    about = "A town, an airport code or coordinates. Left empty, it is the link's own place."
    typed = left.text_input("Airport near", placeholder=here.place.name, max_chars=200, key=f"near-{name}", help=about)
    count = right.selectbox("Years", (1, 3, 5, weather.MOST_YEARS), index=1, key=f"years-{name}")
    about = "Downloads the last whole years from the Iowa Environmental Mesonet, or else from NOAA."
    download_button("Get the real record", f"get-{name}", about, work)


def _link_place(scenario: Any) -> gazetteer.Match | None:
    """The site, or else the first end. None for a slant path, which an airport's visibility says nothing of."""
    if getattr(getattr(scenario, "link", None), "slant", False):
        return None
    if "site" in scenario.sections():
        place = located_site(scenario).place
    elif placed := [table.place for _, table in scenario.tables() if _is_placed(table)]:
        place = placed[0]
    else:
        return None
    found = gazetteer.at_coordinates(place.latitude_deg, place.longitude_deg)
    return replace(found, place=place) if place.name else found


def _is_placed(table: Table) -> bool:
    return "latitude_deg" in table.inputs() and hasattr(table, "place")
