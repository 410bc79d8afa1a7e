"""Choosing a link's weather, and showing where it came from."""

from collections.abc import Iterable, Mapping
from typing import Any

import streamlit as st

from charts.weather import site_visibility, stations_used
from models.climate.weather import Weather
from models.climate.world.fog import SiteFog
from models.wording import significant
from ui.inputs.controls import bind, control
from ui.inputs.form import table_form
from ui.inputs.site_picker import site_picker
from ui.state.workspace import Workspace
from ui.views import plot

MEASURED = ("station", "record")
_READING = ("atmosphere.visibility_steps", "atmosphere.measured_rain")
OWN_CONTROLS = (*MEASURED, *_READING)
"""For the `elsewhere` of a page that leads with `weather_choice`."""

_STATISTICS = ("fog", "visibility", "rain")
_NAMES = {"statistics": "Climate statistics", "station": "Bundled station", "record": "Your own record"}
_HELP = "Statistics are known for any place. A station or a record is real weather, hour by hour."


def weather_choice(workspace: Workspace, otherwise: Mapping[str, str] | None = None) -> None:
    """Statistics, a station or a record, and the place. `otherwise` names the choice of none, if a study has it."""
    scenario, state, waiting = workspace.scenario, st.session_state, f"awaiting-record-{workspace.study.name}"
    names, statistics = _NAMES | dict(otherwise or {}), [name for name in _STATISTICS if getattr(scenario, name)]
    current = "record" if scenario.record else "station" if scenario.station else "statistics"
    if otherwise and current == "statistics" and not statistics:
        current = next(iter(otherwise))
    if state.get(waiting) != current:
        state.pop(waiting, None)
    shown = "record" if waiting in state else current

    def choose(name: str) -> None:
        state.pop(waiting, None)
        if name == "record" and not (scenario.record or name in workspace.shelf):
            state[waiting] = current
            return
        wanted = {table: table == name for table in MEASURED}
        if otherwise:
            kept = statistics or [table for table in _STATISTICS if table in workspace.shelf] or ["fog"]
            wanted |= {table: name == "statistics" and table in kept for table in _STATISTICS}
        workspace.switch(wanted)

    chosen = bind(f"weather-{workspace.study.name}", shown, choose)
    st.selectbox("Weather", names, format_func=names.__getitem__, help=_HELP, **chosen)
    if shown in MEASURED:
        table_form(workspace, shown, switch=False)
    if scenario.applies("site.latitude_deg") or scenario.applies("rain.source"):
        site_picker(workspace)
    for key in filter(scenario.applies, _READING):
        control(workspace, key)


def weather_credit(weather: Weather) -> None:
    """A line under the first charts."""
    if credit := getattr(weather.measured, "credit", None):
        st.caption(f"Weather: {credit}. Airport fog is not rooftop fog; check the site.")
    elif fog := weather.site_fog:
        main, counted = fog.stations[0], sum(station.weight for station in fog.stations if station.counted)
        st.text(
            f"Fog: {len(fog.stations)} stations, chiefly {main.place.name}, {main.distance_km:.0f} km away. "
            f"{counted:.0%} of the weight is on counted hours; the rest are estimated from daily summaries."
        )


def fog_stations(fog: SiteFog, name: str) -> None:
    """Which stations gave a place its fog. `name` is the study's."""
    for column, draw in zip(st.columns(2), (stations_used, site_visibility), strict=True):
        with column:
            plot(draw(fog), f"{name}-{draw.__name__}")
    rows = [
        {
            "Station": f"{station.place.name}, {station.country}",
            "Distance": f"{station.distance_km:.0f} km",
            "Altitude": f"{station.place.altitude_m:.0f} m",
            "Weight": f"{100 * station.weight:.0f} %",
            "Hours": "counted" if station.counted else "estimated",
            "Under 1 km": "no fog reported"
            if station.no_fog_reported
            else f"{significant(station.under_1000m_pct, 2)} %",
        }
        for station in fog.stations
    ]
    st.dataframe(rows, hide_index=True, height="content")


def cloud_record_controls(workspace: Workspace, keys: Iterable[str], with_it: Mapping[str, Any]) -> None:
    """Setting a cloud record aside, with the changes that go `with_it`, or taking it back; and how it is read."""
    if (scenario := workspace.scenario).record:
        remove = {"record": None, **with_it, "cloud.model": scenario.cloud.model.replace("series", "copula")}
        st.button("Set the record aside", icon=":material/close:", on_click=workspace.change, args=(remove,))
        for key in filter(scenario.applies, keys):
            control(workspace, key, "tab")
    elif "record" in workspace.shelf:
        st.button("Use my record again", icon=":material/undo:", on_click=workspace.switch, args=({"record": True},))
