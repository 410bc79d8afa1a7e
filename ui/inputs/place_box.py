"""The place box: a town, an airport code or coordinates, the other places that were meant, and a map."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import streamlit as st

from charts.site_map import choosing_map
from models.climate.site_climate import cities, ground_altitude_m, place_label, place_name
from models.climate.world.summary import known_places
from models.errors import InputError, quoted
from models.geo.gazetteer import Match
from models.geo.place import LATITUDE_LIMITS_DEG, LONGITUDE_LIMITS_DEG, Place
from models.schema import Input
from ui import notices
from ui.canvas import Point, canvas
from ui.inputs.controls import bind

Position = tuple[float, float]
Chosen = Callable[[Place], None]

HELP = "A town in any usual spelling, an airport code, or coordinates such as 51.5, -0.14. Press Enter to search."
_MOST_OTHERS = 3
_MAP_START = (30.0, 10.0)
_COORDINATES = {
    "latitude_deg": Input("number", "Latitude", "", "°N", limits=LATITUDE_LIMITS_DEG, axis="latitude"),
    "longitude_deg": Input("number", "Longitude", "", "°E", limits=LONGITUDE_LIMITS_DEG, axis="longitude"),
}


@dataclass(frozen=True)
class _Search:
    """The last search in a box. It is shown only while the box is still at the position where it left it."""

    text: str
    left_at: Position | None
    matches: Sequence[Match] = ()
    taken: int = 0
    trouble: str = ""


def place_box(
    key: str, position: Position | None, chosen: Chosen, *, label: str = "Place", help: str = HELP,
    placeholder: str = "Town, airport or coordinates", instead: Chosen | None = None,
) -> None:  # fmt: skip
    """Shows the name of `position`, and calls `chosen` with each new place. Without a position it stays empty.

    `instead` is called in place of `chosen` when another match is preferred to the one just taken.
    """
    memory = f"place-search-{key}"
    search: _Search | None = st.session_state.get(memory)
    if search and search.left_at != position and (position or search.trouble or not instead):
        search = st.session_state[memory] = None

    def take(search: _Search, index: int, receive: Chosen) -> None:
        place = search.matches[index].place
        st.session_state[memory] = replace(search, left_at=(place.latitude_deg, place.longitude_deg), taken=index)
        receive(place)

    def find(text: str) -> None:
        st.session_state[memory] = None
        try:
            if text.strip():
                take(_Search(text, position, known_places(text)), 0, chosen)
        except InputError as error:
            st.session_state[memory] = _Search(text, position, trouble=str(error))

    shown = search.text if search and search.trouble else place_label(*position) if position else ""
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        st.text_input(label, help=help, placeholder=placeholder, **bind(f"place-{key}", shown, find))
        if st.button("Map", key=f"map-{key}", width=72):
            north, east = position or _MAP_START
            _dialog(_Draft(north, _east(east)), chosen)
    if search and search.trouble:
        notices.notice(search.trouble, "error")
    elif search:
        _others(key, search, lambda index: take(search, index, instead or chosen))


def _others(key: str, search: _Search, take: Callable[[int], None]) -> None:
    best = search.matches[0]
    if not best.exact:
        notices.notice(f"No place is called exactly {quoted(search.text)}.", "warning")
    alike = [index for index, match in enumerate(search.matches) if match.exact == best.exact]
    with st.container(gap=None):
        for index in [index for index in alike if index != search.taken][:_MOST_OTHERS]:
            name, own = f":primary[Or {search.matches[index].label}]", f"other-place-{key}-{index}"
            st.button(name, own, type="tertiary", on_click=take, args=(index,))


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


@st.dialog("Choose a place", width="large")
def _dialog(draft: _Draft, chosen: Chosen) -> None:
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
    position = draft.latitude_deg, draft.longitude_deg
    st.caption(f"{place_label(*position)}. Click the map to zoom in, and again to refine.")
    if confirmed:
        chosen(Place(*position, ground_altitude_m(*position), place_name(*position)))
        st.rerun()
