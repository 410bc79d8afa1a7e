"""Interference maps: where is the carrier-to-interference ratio poor, and what interferes?"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from functools import partial
from typing import Any

import streamlit as st

from charts.chart import Draw, Drawn
from charts.lmds_interference import link, maps, network, reference, service, storm
from models.studies.lmds_interference import InterferenceAnalysis, export
from ui import cell_terrain, notices
from ui.cell_design import RAIN_MARGINS, back_to_the_grid, mover, offer_storm, result_downloads
from ui.inputs.form import table_form
from ui.inputs.site_picker import site_picker
from ui.inputs.uploads import table_upload
from ui.page import study_page
from ui.pins import with_pins
from ui.state.workspace import workspace_for
from ui.views import View, figures, pick, plot, show

QUICK_SECTORS = 32
"""With more, maps in rain and channel plans take over a second, and wait for a button."""


def one_of(label: str, options: Sequence[str] | Mapping[str, Any]) -> str:
    first = next(iter(options))
    chosen = st.segmented_control(
        label, list(options), default=first, required=True, label_visibility="collapsed", persist_state="session",
        key=f"lmds-{label}-{len(options)}",
    )  # fmt: skip
    return chosen or first


def asked_for(result: InterferenceAnalysis, work: str, most_sectors: int = QUICK_SECTORS) -> bool:
    """Whether to do some work that is slow on a large network. The answer holds until the network changes."""
    key, sectors = f"lmds-asked-{work}", result.scenario.sectors
    if len(sectors) <= most_sectors or st.session_state.get(key) == sectors:
        return True
    st.button(f"Compute {work}", type="primary", on_click=st.session_state.__setitem__, args=(key, sectors))
    st.caption(f"For {len(sectors)} sectors this takes some seconds.")
    return False


def moved(result: InterferenceAnalysis) -> str:
    return "interferer" if result.scenario.tdma_upstream else "terminal"


def clickable(result: InterferenceAnalysis, drawn: Drawn, name: str, csv: Any = None) -> None:
    plot(drawn, f"lmds_interference-{name}", mover(result, moved(result)), csv=csv)


@contextmanager
def coarse_first(result: InterferenceAnalysis, draw: Draw, part: str) -> Iterator[None]:
    """While a large network's map in rain is computed, a coarse one stands in for it."""
    work, stand_in = (result.links, result.rains, result.scenario.target.in_rain, part), st.empty()
    if len(result.scenario.sectors) > QUICK_SECTORS and st.session_state.get("lmds-rain-map") != work:
        with stand_in.container():
            plot(draw(result.coarse()), "lmds_interference-coarse")
    with st.spinner("Computing the map"):
        yield
    st.session_state["lmds-rain-map"] = work
    stand_in.empty()


def cir_map(result: InterferenceAnalysis) -> None:
    views = {
        "Clear sky": ("clear", maps.clear_sky, "cir_clear_db"),
        "In rain": ("rain", maps.in_rain, "cir_rain_db"),
        "Rain penalty": ("penalty", maps.rain_penalty, "rain_penalty_db"),
    }
    parts = {"All": "total", "Co-polar": "co", "Cross-polar": "cross"}
    left, right = st.columns([11, 9])
    with right, st.container(gap="xsmall"):
        weather, draw, heading = views[one_of("Weather", views)]
        part = parts[one_of("Interference", parts)] if result.maps.clear.cross_polar.any() else "total"
        show(result, link.interferers)
        st.caption(f"Click the map to move the {moved(result)}. Labels give the CIR from each alone.")
    with left:
        if weather == "clear" or asked_for(result, "the maps in rain"):
            with coarse_first(result, partial(draw, part=part), part) if weather != "clear" else nullcontext():
                drawn = with_pins(result, partial(draw, part=part), "lmds_interference-map")
            clickable(
                result, drawn, "map", lambda: export.map_csv(result, heading, maps.values_db(result, weather, part))
            )
    figures(
        result,
        [
            "sector_median_cir_db",
            "los_coverage_pct",
            "worst_slot_cir_db",
            "rain_penalty_db",
            "budget_margin_db",
            *RAIN_MARGINS,
        ],
    )


def over_the_year(result: InterferenceAnalysis) -> None:
    with st.container(gap="xsmall"):
        left, right = st.columns(2, vertical_alignment="center")
        left.caption("Only time in rain with the link up counts. Add the noise outage for the total.")
        with right:
            family = one_of("Compare by", result.curves.families())
        show(result, link.time_below, partial(link.time_below_by, family=family))


def passing_storm(result: InterferenceAnalysis) -> None:
    if result.scenario.storm is None:
        offer_storm(result)
    elif asked_for(result, "the storm", 4 * QUICK_SECTORS):
        with st.spinner("Running the storm"):
            drawn = storm.film(result)
        plot(drawn, "lmds_interference-storm", csv=lambda: export.storm_csv(result))
        st.caption(
            "Grey is lost to noise, which is a storm's real harm. One storm says nothing of a year's percentages."
        )


def modulation(result: InterferenceAnalysis) -> None:
    if result.scenario.upstream:
        notices.notice(service.DOWNSTREAM_ONLY, "empty")
        return
    views = {"Modulation": service.modes, "CINR": service.cinr, "Noise or interference": service.limit}
    left, right = st.columns([11, 9])
    with right, st.container(gap="xsmall"):
        draw, rain = (
            views[one_of("Service map", views)],
            one_of("Service weather", ["Clear sky", "In rain"]) == "In rain",
        )
        if rain and not asked_for(result, "the maps in rain"):
            return
        with st.spinner("Computing the map"):
            drawn = with_pins(result, partial(draw, rain=rain), "lmds_interference-service")
        show(result, partial(service.area_by_mode, rain=rain))
    with left:
        clickable(result, drawn, "service", lambda: export.map_csv(result, "cinr_db", result.curves.cinr_db(rain)))
    figures(result, ["cinr_clear_db", *["cinr_rain_db"] * rain, "area_throughput_mbps", "noise_limited_pct"])


def own_sectors(result: InterferenceAnalysis) -> None:
    workspace = workspace_for(result)
    if not result.layout:
        st.markdown("Load your own sectors, or edit the grid. They can then be given an automatic channel plan.")
        changes = {
            "network.sector_beam": "ideal",
            "terminal.x_km": result.terminal.real,
            "terminal.y_km": result.terminal.imag,
        }
        st.button(
            "Edit the grid as a list",
            on_click=lambda: workspace.change(changes | {"sectors": result.sector_rows()}, "copy"),
        )
        table_upload(workspace, "sectors", "tab")
        return
    with st.container(horizontal=True):
        result_downloads("sectors", partial(export.sectors_csv, result), partial(export.sectors_geojson, result))
        back_to_the_grid(workspace)
    table_form(workspace, "sectors", place="tab")


def offer_channels(result: InterferenceAnalysis) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Your list has one channel, so the plan can only choose polarisations.")
        for count in (2, 4):
            changes = {"network.assignment": "automatic", "network.channels": count}
            st.button(f"Plan with {count} channels", on_click=workspace_for(result).change, args=(changes, "plan"))


def channel_plan(result: InterferenceAnalysis) -> None:
    if result.on_one_channel:
        offer_channels(result)
    if asked_for(result, "the channel plan"):
        with st.spinner("Planning"):
            show(result, network.automatic_plan, network.assignments_compared)
            notices.table(export.plans_compared(result))

        def adopt() -> None:
            workspace, rows = workspace_for(result), result.sector_rows(result.plans.automatic)
            listed = {"sectors": rows, "network.assignment": "listed", "network.channels": None}
            workspace.replace(result.scenario.with_changes(listed), step="plan")

        st.button("Write the automatic plan into my list", on_click=adopt)
        st.caption("Tick Pinned in the list to keep a sector's channel and polarisation.")


def antennas(result: InterferenceAnalysis) -> None:
    show(result, reference.terminal_antenna, reference.sector_antenna)
    for column, table in zip(st.columns(2), ["terminal", "sector_antenna"][: 1 + bool(result.layout)], strict=False):
        with column:
            table_upload(workspace_for(result), table, "tab")


def obstructed(result: InterferenceAnalysis) -> None:
    show(result, reference.obstructed_by_exponent, reference.obstructed_by_shadowing)
    st.caption("The same grid without line of sight, in clear sky. No other figure counts obstructions.")


def network_views(result: InterferenceAnalysis) -> None:
    """Only your own sectors can be planned, and only the square grid has the comparisons."""
    views: dict[str, View] = {
        "Plan": lambda r: show(r, network.plan, network.area_distribution),
        "Your sectors": own_sectors,
        "Antennas": antennas,
    }
    if result.layout:
        views["Automatic plan"] = channel_plan
    else:
        views["TDMA or CDMA"] = lambda r: show(r, reference.access_compared, reference.aligned_users)
        views["Obstructed paths"] = obstructed
    pick("Network", views, result)


study_page(
    "lmds_interference",
    lead=[
        "cell.radius_km",
        "link.frequency_ghz",
        "target.cir_db",
        site_picker,
        cell_terrain.terrain,
        "terminal.antenna",
        "cell.plan",
        "link.direction",
        "link.access",
        "network.assignment",
        "network.channels",
        "network.sight_km",
    ],
    tabs={
        "Map": cir_map,
        "Rain": partial(pick, "Rain", {"Over the year": over_the_year, "A passing storm": passing_storm}),
        "Modulation": modulation,
        "Network": network_views,
    },
    elsewhere=["sectors", "terrain"],
    prepare=cell_terrain.follow_tiles,
)
