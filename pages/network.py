"""Plan a network: how often is each site cut off, who can be served, and what helps most?"""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from charts.chart import Drawn
from charts.network import maps, outage, storm, tables
from charts.path import profile
from models.errors import InputError
from models.studies.network import NetworkAnalysis, lists
from models.studies.network.changes import MOST_RANKED, Ranked, best_first, ranking
from models.studies.network.exchange import LISTS, customer_as_path, hop_as_path
from models.studies.network.result import SMALL_HOPS
from models.studies.path import PathAnalysis
from models.studies.path.result import availability_text
from models.studies.path.scenario import PathScenario
from ui import network_inputs, notices
from ui.canvas import Point
from ui.inputs.controls import bind, control
from ui.jobs import Job, follow, remembered
from ui.page import study_page
from ui.state.address import read_address
from ui.state.workspace import workspace_for, workspace_of
from ui.views import View, for_spreadsheets, pick, picked, plot, show

SMALL_CUSTOMERS = 400
HOP, CUSTOMER, LAST = "network-hop", "network-customer", "network-clicked"
EDITORS: dict[str, View] = {name.capitalize(): partial(network_inputs.edit, name) for name in (*LISTS, "equipment")}


def ready(result: NetworkAnalysis) -> bool:
    """A project that cannot be run yet shows why, over its lists. A large one is solved from a button."""
    s, trouble = result.scenario, ""
    try:
        if len(s.hops) <= SMALL_HOPS and len(s.customers) <= SMALL_CUSTOMERS:
            result.links  # noqa: B018
            return True
        result.ground  # noqa: B018
        _, job = remembered("network", id(result), lambda: (result, Job(result.steps(), result.step_count)))
        if not (job.started or job.finished) and st.session_state.get("network-running"):
            job.start()
        if job.finished and not job.error:
            st.session_state["network-running"] = True
            return True
        follow(job, "network", "steps", lambda: None)
    except InputError as error:
        trouble = str(error)
    if trouble:
        notices.notice(trouble, "error")
    pick("Lists", EDITORS, result)
    return False


def clicked(point: Point) -> None:
    if isinstance(number := point.get("customdata"), int) and number:
        st.session_state[LAST] = key = HOP if number > 0 else CUSTOMER
        st.session_state[key] = abs(number) - 1
        picked("network")["Beside the map"] = "Profile"


def chosen(key: str, count: int, usual: int) -> int:
    return number if 0 <= (number := st.session_state.get(key, -1)) < count else usual


def chooser(
    key: str, label: str, names: list[str], number: int, link: PathScenario | None, result: NetworkAnalysis
) -> None:
    """A list of hops or customers, the button that opens one as a link, and its profile."""
    options = [f"{place}. {name}" for place, name in enumerate(names, start=1)]

    def choose(option: str) -> None:
        st.session_state[key] = int(option.partition(".")[0]) - 1

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        st.selectbox(label, options, label_visibility="collapsed", **bind(f"{key}-box", options[number], choose))
        if st.button("Open in Plan a link", icon=":material/open_in_new:", disabled=link is None) and link:
            network_inputs.open_as_path(link, result, number if key == HOP else None)
    if link:
        drawn = profile.profile(PathAnalysis(link))
        if not isinstance(drawn, str):
            drawn.layout.height, drawn.layout.showlegend = 275, False
        plot(drawn, f"{key}-profile")


def one_hop(result: NetworkAnalysis, hop: int) -> None:
    chooser(HOP, "Hop", [link.row.title for link in result.links], hop, hop_as_path(result, hop), result)
    st.caption(notices.literal(tables.hop_facts(result, hop)))


def one_customer(result: NetworkAnalysis, customer: int) -> None:
    names, service = [lists.customer_name(result, n) for n in range(len(result.services))], result.services[customer]
    chooser(CUSTOMER, "Customer", names, customer, customer_as_path(result, customer), result)
    up = f"Served by {service.tower}, and up {availability_text(result.end_to_end_pct[customer])} end to end."
    st.caption(notices.literal(f"Not served. {service.why}" if service.problem else up))


def the_map(result: NetworkAnalysis) -> None:
    hop = chosen(HOP, len(result.links), int(result.hop_availability_pct.argmin())) if result.links else None
    customer = chosen(CUSTOMER, len(result.services), -1) if st.session_state.get(LAST) == CUSTOMER else -1

    def one_path(result: NetworkAnalysis) -> None:
        if customer >= 0:
            one_customer(result, customer)
        elif hop is not None:
            one_hop(result, hop)
        else:
            notices.notice("Fill the lists above, or load them from files.", "empty")

    editing = picked("network").get("Beside the map") in EDITORS
    left, right = st.columns([1, 1.4] if editing else [1.2, 1])
    with left:
        plot(maps.network(result, *((hop, None) if customer < 0 else (None, customer))), "network-map", clicked)
    with right, st.container(gap="xsmall"):
        pick("Beside the map", {"Profile": one_path, **EDITORS}, result)
    st.caption("Click a hop or a customer for its profile. Drag to zoom in, and double-click to zoom out.")
    if result.scenario.sites and not result.ground.known:
        network_inputs.terrain(workspace_for(result), "tab")


def a_storm(result: NetworkAnalysis) -> None:
    show(result, storm.film)
    with st.container(horizontal=True):
        for key in result.scenario.storm.inputs():
            control(workspace_for(result), f"storm.{key}", "tab")
    st.caption("A field drawn from the place's rain climate. A hop with a white line through it carries no traffic.")


def sites(result: NetworkAnalysis) -> None:
    show(result, outage.sites, outage.worth)
    if result.scenario.sites:
        notices.table(tables.sites(result))


def hops(result: NetworkAnalysis) -> None:
    if result.links:
        notices.table(tables.hops(result), compact=True)
    show(result, outage.loads)


def customers(result: NetworkAnalysis) -> None:
    def on_map(draw: Callable[[NetworkAnalysis, int | None], Drawn], result: NetworkAnalysis) -> None:
        left, right = st.columns([1.45, 1])
        with left:
            plot(draw(result, customer), "network-coverage", clicked)
        with right, st.container(gap="xsmall"):
            if customer is None:
                notices.notice("Add customers beside the map, or load a list of them.", "empty")
            else:
                one_customer(result, customer)

    customer = chosen(CUSTOMER, len(result.services), int(result.servers.argmin())) if result.services else None
    views: dict[str, View] = {
        "Best server": partial(on_map, maps.best_server),
        "Coverage": partial(on_map, maps.least_height),
    }
    if result.scenario.sites and not result.plan.coverage:
        views = {"Map": partial(on_map, lambda r, number: maps.network(r, None, number))}
    pick("Customers", views | {"List": customer_list}, result)


def customer_list(result: NetworkAnalysis) -> None:
    if not result.services:
        notices.notice("There are no customers yet.", "empty")
        return
    if reasons := tables.not_served(result):
        notices.notice(reasons)
    headings = {
        "name": "Customer", "tower": "Tower", "distance_km": "Distance (km)", "in_sight": "In sight",
        "least_height_m": "Least height (m)", "rate_mbps": "Sold (Mbit/s)", "top_rate_mbps": "Top rate (Mbit/s)",
        "availability_pct": "End to end (%)", "why_not": "Why not served",
    }  # fmt: skip
    frame = pd.DataFrame(lists.customers(result)).sort_values("served", kind="stable")[list(headings)]
    frame = frame.round({"distance_km": 2, "availability_pct": 4}).rename(columns=headings)
    st.dataframe(frame, hide_index=True, placeholder="", height=340)


def what_to_change(result: NetworkAnalysis) -> None:
    _, job = remembered("network-changes", id(result), lambda: (result, Job(ranking(result), MOST_RANKED)))
    if len(result.links) <= SMALL_HOPS and not job.started:
        while not job.finished:
            job.try_at_once()
    follow(job, "network-changes", "changes", lambda: ranked_changes(result, best_first(job.done)))


def ranked_changes(result: NetworkAnalysis, found: list[Ranked]) -> None:
    if not found:
        notices.notice("No taller mast, larger dish, back-up radio or further hop was found that saves time.", "empty")
        return
    widths, count = [1.3, 4.6, 1.2, 1.3, 1.3, 1], len(result.scenario.sites)
    with st.container(gap="xxsmall"):
        for column, heading in zip(
            st.columns(widths), ("Kind", "Change", "Saves a year", "Worst site", "Sites on target"), strict=False
        ):
            column.caption(heading)
        for number, ranked in enumerate(found):
            change, (*columns, last) = ranked.change, st.columns(widths, vertical_alignment="center")
            cells = (
                change.kind, change.words[0].upper() + change.words[1:], tables.minutes_text(ranked.saved_min),
                availability_text(ranked.worst_site_pct), f"{ranked.sites_meeting_target} of {count}",
            )  # fmt: skip
            for column, cell in zip(columns, cells, strict=True):
                column.text(cell)
            if last.button("Apply", key=f"network-apply-{number}", type="secondary" if number else "primary"):
                workspace_for(result).change(change.changes, change.label)
                st.rerun()
    whose = "the served customers' sites" if result.customers_served else "the sites"
    st.caption(f"Each was run on the whole network. The saving is in the mean time for which {whose} are cut off.")


def actions(result: NetworkAnalysis) -> None:
    network_inputs.changed_elsewhere()
    with st.popover("Export", icon=":material/download:"):
        for name in lists.LISTS:
            write = partial(lambda name: for_spreadsheets(lists.as_csv(result, name)), name)
            st.download_button(
                f"{name.capitalize()} (CSV)", write, f"{name}.csv", "text/csv", on_click="ignore", type="tertiary"
            )
        for label, whole, kind in (
            ("KML", lists.as_kml, "application/vnd.google-earth.kml+xml"),
            ("GeoJSON", lists.as_geojson, "application/geo+json"),
        ):
            file = f"network.{label.lower()}"
            st.download_button(
                f"Everything ({label})", partial(whole, result), file, kind, on_click="ignore", type="tertiary"
            )


read_address(workspace_of("network"))
network_inputs.follow_tiles(workspace_of("network"))
study_page(
    "network",
    lead=[
        network_inputs.lead,
        "target.availability_pct",
        "target.rate_gbps",
        "target.customer_availability_pct",
        "weather.correlation",
    ],
    elsewhere=[*LISTS, "radios", "lasers", "terrain", "storm", "profiles"],
    tabs={
        "Map": the_map,
        "Availability": partial(pick, "Availability", {"Sites": sites, "Hops and load": hops, "A storm": a_storm}),
        "Customers": customers,
        "What to change": what_to_change,
    },
    model={"One sky": lambda result: show(result, outage.joint_fades)},
    actions=actions,
    gate=ready,
)
