"""Choosing where it rains: a city by name, typed coordinates, or a click on the map."""

from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from charts.site_map import choosing_map
from models.climate.site_climate import cities, city_at, place_name, site_altitude_m, site_rain
from models.errors import InputError
from models.schema import Input
from ui import notices
from ui.canvas import Point, canvas
from ui.inputs.controls import bind
from ui.state.workspace import Workspace

_OWN = "My own rain figures"
_HELP = (
    "Type a city's name, or open the map for anywhere else. The rain then comes from the ITU-R maps. "
    "Your own figures go under *Rain*, below."
)
_COORDINATES = {
    "latitude_deg": Input("number", "Latitude", "", "°N", limits=(-90, 90), axis="latitude"),
    "longitude_deg": Input("number", "Longitude", "", "°E", limits=(-180, 360), axis="longitude"),
}


@dataclass
class _Draft:
    """The place marked in the dialog, which changes nothing until it is confirmed."""

    latitude_deg: float
    longitude_deg: float
    close_up: bool = False
    refused: dict[str, tuple[str, str]] = field(default_factory=dict)
    """What was typed for a coordinate, and why it cannot be one."""

    def click(self, point: Point) -> None:
        self.latitude_deg, self.longitude_deg = round(point["y"], 4), _east(point["x"])
        self.close_up, self.refused = True, {}

    def type(self, name: str, text: str) -> None:
        self.refused.pop(name, None)
        try:
            value = _COORDINATES[name].clean(text)
            setattr(self, name, _east(value) if name == "longitude_deg" else value)
        except InputError as error:
            self.refused[name] = (text, f"{_COORDINATES[name].label}: {error}")


def _east(longitude_deg: float) -> float:
    return round((float(longitude_deg) + 180) % 360 - 180, 4)


def site_picker(workspace: Workspace) -> None:
    """For the `lead` of any study with [site] and [rain]. A choice sets the site, and makes the rain follow it."""
    site, name = workspace.scenario.site, workspace.study.name
    own = [_OWN] if _has_source(workspace) else []
    shown = _OWN if own and workspace.scenario.get("rain.source") != "site" else site.place.name

    def choose(place: str) -> None:
        if place == _OWN:
            workspace.change({"rain.source": "given"})
        elif city := cities().get(place):
            _move(workspace, city.latitude_deg, city.longitude_deg)

    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        st.selectbox(
            "Place", dict.fromkeys([*own, shown, *cities()]), help=_HELP, **bind(f"place-{name}", shown, choose)
        )
        if st.button("Map", key=f"map-{name}", width=72):
            _dialog(workspace, _Draft(site.latitude_deg, _east(site.longitude_deg)))


def _has_source(workspace: Workspace) -> bool:
    """A study without the choice always reads the maps."""
    return "source" in workspace.scenario.sections()["rain"].table.inputs()


def _move(workspace: Workspace, latitude_deg: float, longitude_deg: float) -> None:
    workspace.change(
        {
            "site.latitude_deg": latitude_deg,
            "site.longitude_deg": longitude_deg,
            "site.altitude_m": site_altitude_m(latitude_deg, longitude_deg),
        }
        | ({"rain.source": "site"} if _has_source(workspace) else {}),
        "Place",
    )


@st.dialog("Choose a place", width="large")
def _dialog(workspace: Workspace, draft: _Draft) -> None:
    chart = choosing_map(list(cities().values()), draft.latitude_deg, draft.longitude_deg, close_up=draft.close_up)
    canvas(chart, "site-map", draft.click, toolbar=False)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for name, spec in _COORDINATES.items():
            shown = draft.refused[name][0] if name in draft.refused else spec.to_text(getattr(draft, name))
            st.text_input(spec.heading, width=180, **bind(f"site-draft-{name}", shown, partial(draft.type, name)))
        zoom = "Whole world" if draft.close_up else "Zoom in"
        st.button(zoom, key="site-zoom", on_click=setattr, args=(draft, "close_up", not draft.close_up))
        confirmed = st.button("Use this place", type="primary")
    if draft.refused:
        notices.notice("\n".join(reason for _, reason in draft.refused.values()), "error")
        return
    place = draft.latitude_deg, draft.longitude_deg
    source = (
        "is bundled" if city_at(*place) else "is read from the ITU-R maps, which takes a few seconds the first time"
    )
    st.caption(f"Click the map to zoom in, and again to refine. The climate of {place_name(*place)} {source}.")
    if confirmed:
        with st.spinner("Reading the ITU-R maps…"):
            site_rain(*place)
            _move(workspace, *place)
        st.rerun()
