"""Plan a link: can these two places be linked, on what masts, and with what?"""

from functools import partial

import streamlit as st

from charts.path import availability, masts, plan, profile
from models.errors import InputError
from models.geo.place import Place
from models.geo.terrain.track import LENGTH_LIMITS_KM, position_text
from models.schema import Input
from models.studies.path import PathAnalysis, on_maps, tables
from models.studies.path.ranking import clearing_masts, ranked
from models.studies.path.scenario import ENDS, PathScenario
from models.wording import distance, exact
from ui import network_inputs, notices, path_inputs
from ui.canvas import Point
from ui.inputs.controls import widget
from ui.inputs.equipment import catalogue, catalogue_upload
from ui.page import study_page
from ui.state.workspace import workspace_for, workspace_of
from ui.views import View, figures, pick, plot, show
from ui.weather import fog_stations, weather_credit

RELAY_MAST = Input(
    "number", "Mast at the relay", "The tallest that you would build.", "m", limits=(0, 500), span=(0, 120)
)
MOST_RANKED = 40
OTHER_HOP = "path-other-hop"


def within_reach(result: PathAnalysis) -> bool:
    """The ends are moved one after the other, so between the two moves there is no path, and nothing is wrong."""
    if (length_km := result.scenario.length_km) <= LENGTH_LIMITS_KM[1]:
        return True
    words = f"The ends are {distance(length_km)} apart, and a path runs to {LENGTH_LIMITS_KM[1]:g} km."
    notices.notice(f"Now choose the other end.\n{words} If both are set, check their signs and order.", "empty")
    return False


def move_nearer_end(result: PathAnalysis, point: Point) -> None:
    grid, track = result.plan.grid, result.scenario.track
    offsets = (grid.local_km(*end.position) for end in (track.a, track.b))
    to_a, to_b = (abs(complex(east - point["x"], north - point["y"])) for east, north in offsets)
    if min(to_a, to_b) > 1e-4:
        latitude, longitude = (round(float(degrees), 6) for degrees in grid.position_deg(point["x"], point["y"]))
        path_inputs.move_end(workspace_for(result), ENDS[to_b < to_a], Place(latitude, longitude))


def the_path(result: PathAnalysis) -> None:
    side, above = st.columns([2.05, 1])
    with side:
        show(result, profile.profile)
    with above:
        plot(plan.plan(result), "path-plan", partial(move_nearer_end, result))
    if not result.ground:
        path_inputs.terrain_upload(workspace_for(result), "tab")
    notices.table(tables.ends(result))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption("Click the plan to move the nearer end. Buildings and trees go under Obstacles.", width="stretch")
        for label, write, kind in (
            ("KML", on_maps.as_kml, "application/vnd.google-earth.kml+xml"),
            ("GeoJSON", on_maps.as_geojson, "application/geo+json"),
        ):
            name, icon = f"link.{label.lower()}", ":material/download:"
            st.download_button(label, partial(write, result), name, kind, on_click="ignore", icon=icon)


def side_by_side(result: PathAnalysis) -> None:
    chart, table = st.columns([1, 1.05], gap="medium")
    with chart:
        show(result, availability.by_rate)
    with table:
        notices.table(tables.side_by_side(result), compact=True)
    notices.table(tables.by_rate(result))
    weather_credit(result.weather)


def radio(result: PathAnalysis) -> None:
    show(result, availability.radio_budget, availability.radio_fading)
    figures(result, ["received_power_dbm", "radio_margin_db", "required_radio_margin_db", "rain_001_db"])
    figures(result, ["rain_outage_pct", "multipath_outage_pct", "xpd_rain_pct", "xpd_multipath_pct"])


def seasons(result: PathAnalysis) -> None:
    show(result, availability.by_month, availability.sun)
    if spells := tables.sun(result):
        notices.table(spells)


def how_often(result: PathAnalysis) -> None:
    if not result.equipped:
        show(result, availability.by_rate)
        return
    views: dict[str, View] = {"By rate": side_by_side}
    if result.scenario.radio:
        views["Radio budget and fades"] = radio
    if result.scenario.laser:
        views["Laser budget and fog"] = lambda r: show(r, availability.laser_budget, availability.laser_fading)
        views["Months and the sun"] = seasons
    if fog := result.weather.site_fog:
        views["Fog stations"] = lambda r: fog_stations(fog, "path")
    views["Sources"] = lambda r: notices.facts(tables.sources(r))
    pick("Availability", views, result)


def which_equipment(result: PathAnalysis) -> None:
    workspace, found = workspace_for(result), ranked(result, catalogue())
    names = [candidate.name for candidate in found]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        name = st.selectbox("Equipment to use", names, label_visibility="collapsed")
        changes = found[names.index(name)].changes
        st.button("Use it", type="primary", on_click=workspace.change, args=(changes, "equipment"))
        with st.popover("Add your own"), st.container(gap="xsmall", width=420):
            catalogue_upload("path")
    notices.table([tables.ranking_row(candidate) for candidate in found[:MOST_RANKED]], compact=True)
    st.caption(
        f"Each is run on this path, with taller masts where it needs them. *Rate held* is the highest that is up for "
        f"{exact(result.scenario.target.availability_pct)} % of the year. A power or a dish that the maker's "
        "sheet lacks is *assumed* to be your present radio's; with an assumed power it ranks lower. Generic equipment "
        "illustrates a class and is no product. Licences and prices are not considered."
    )


def mast_heights(result: PathAnalysis) -> None:
    show(result, masts.pairs, profile.clearance)
    figures(
        result,
        ["least_height_a_m", "least_height_b_m", "least_total_height_m", "fresnel_clearance", "laser_clearance_m"],
    )


def diffraction(result: PathAnalysis) -> None:
    show(result, masts.diffraction_against_mast, masts.diffraction_against_k)
    figures(result, ["diffraction_loss_db", "low_diffraction_loss_db", "reflection_km", "reflection_delay_ns"])


def relay(result: PathAnalysis) -> None:
    if not result.plan.mosaic:
        notices.notice("Load elevation tiles under both ends, to map where one relay would see them.")
        path_inputs.terrain_upload(workspace_for(result), "relay")
        return
    mast_m = st.session_state.setdefault("path-relay-mast", 20.0)
    site = result.plan.best_relay(mast_m)
    chart, beside = st.columns([1.25, 1], gap="medium")
    with chart:
        plot(plan.relay_map(result, site, mast_m), "path-relay")
    with beside, st.container(gap="xsmall"):
        widget(RELAY_MAST, "path-relay", mast_m, mast_m, set_relay_mast)
        if site is None:
            notices.notice("The tiles give no place a whole profile to both ends. Load those around the path.")
            return
        hops = result.plan.hops_through(site, mast_m)
        needed_m, where = hops[0].end_b.height_m, position_text(*site.place.position)
        taller = f" No place will do with {mast_m:g} m: it needs {needed_m:g} m." * (needed_m > mast_m)
        notices.notice(f"The best place is {where}, on ground at {site.place.altitude_m:.0f} m.{taller}")
        notices.table(tables.two_hops(*map(PathAnalysis, hops)), compact=True)
        with st.container(horizontal=True, gap="xsmall"):
            for label, hop, other in zip(("A to the relay", "The relay to B"), hops, hops[::-1], strict=True):
                st.button(f"Open: {label}", on_click=open_hop, args=(hop, other))
        st.caption("A button then leads to the other hop. Roads, power, land and trees are not considered.")


def set_relay_mast(raw: str | float) -> None:
    try:
        st.session_state["path-relay-mast"] = RELAY_MAST.clean(raw)
    except InputError as error:
        workspace_of("path").messages = [f"{RELAY_MAST.label}: {error}"]


def open_hop(hop: PathScenario, other: PathScenario) -> None:
    st.session_state[OTHER_HOP] = other.with_tiles(None)
    workspace_of("path").replace(hop.with_tiles(None), step="hop", origin="A hop through the relay")


def other_hop(result: PathAnalysis) -> None:
    """Offered for as long as the two hops still share their relay."""
    now, other = result.scenario, st.session_state.get(OTHER_HOP)
    if other and (now.end_a.position == other.end_b.position) != (now.end_b.position == other.end_a.position):
        st.button("The other hop", icon=":material/swap_horiz:", on_click=open_hop, args=(other, now))


def actions(result: PathAnalysis) -> None:
    other_hop(result)
    network_inputs.back_to_network()


def blocked(result: PathAnalysis) -> None:
    views: dict[str, View] = {"Taller masts": mast_heights, "One relay": relay}
    if not (result.hop.clear or clearing_masts(result)):
        views = {"One relay": relay} | views
    if result.scenario.radio:
        views["Diffraction"] = diffraction
    pick("Blocked", views, result)


study_page(
    "path",
    lead=[
        path_inputs.ends,
        "end_a.height_m",
        "end_b.height_m",
        path_inputs.equipment,
        "target.availability_pct",
        "target.rate_gbps",
    ],
    elsewhere=["terrain"],
    tabs={"Profile": the_path, "Availability": how_often, "Which equipment?": which_equipment, "Blocked?": blocked},
    actions=actions,
    gate=within_reach,
    prepare=path_inputs.follow_tiles,
)
