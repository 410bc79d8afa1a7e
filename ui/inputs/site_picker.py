"""Choosing where it rains: a city by name, typed coordinates, or a click on the map."""

from dataclasses import dataclass

import streamlit as st

from charts.site_map import choosing_map
from models.climate.site_climate import cities, city_at, place_name, site_altitude_m, site_rain
from models.errors import InputError
from models.geo.coordinates import axis_of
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


@dataclass
class _Draft:
    """The place marked in the dialog, which changes nothing until it is confirmed."""

    latitude_deg: float
    longitude_deg: float
    close_up: bool = False

    def click(self, point: Point) -> None:
        self.latitude_deg, self.longitude_deg = round(point["y"], 4), _east(point["x"])
        self.close_up = True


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
        | ({"rain.source": "site"} if _has_source(workspace) else {})
    )


@st.dialog("Choose a place", width="large")
def _dialog(workspace: Workspace, draft: _Draft) -> None:
    chart = choosing_map(list(cities().values()), draft.latitude_deg, draft.longitude_deg, close_up=draft.close_up)
    canvas(chart, "site-map", draft.click, toolbar=False)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _coordinate(draft, "latitude_deg", "Latitude (°N)", 90.0)
        _coordinate(draft, "longitude_deg", "Longitude (°E)", 180.0)
        zoom = "Whole world" if draft.close_up else "Zoom in"
        st.button(zoom, key="site-zoom", on_click=setattr, args=(draft, "close_up", not draft.close_up))
        confirmed = st.button("Use this place", type="primary")
    if refusal := st.session_state.pop("site-refusal", None):
        notices.notice(refusal, "warning")
        confirmed = False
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


def _coordinate(draft: _Draft, name: str, label: str, limit: float) -> None:
    spec = Input("number", label, "", "°", limits=(-limit, limit), axis=axis_of(name))

    def typed(text: str) -> None:
        try:
            setattr(draft, name, spec.clean(text))
        except InputError as error:
            st.session_state["site-refusal"] = str(error)

    st.text_input(label, width=180, **bind(f"site-draft-{name}", spec.to_text(float(getattr(draft, name))), typed))
