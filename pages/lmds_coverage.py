"""Cell coverage: how large can the cell be, and what do its subscribers get?"""

from typing import Any

import streamlit as st

from charts.lmds_coverage import cell, diversity, plan, rates, reference
from models.studies.lmds_coverage import CoverageAnalysis
from models.wording import with_unit
from ui import cell_terrain, notices
from ui.cell_design import RAIN_MARGINS, result_downloads
from ui.inputs.fitted import radio_picker
from ui.inputs.form import table_form
from ui.inputs.site_picker import site_picker
from ui.page import study_page
from ui.state.workspace import workspace_for
from ui.views import figures, pick, show

COLUMNS: dict[str, Any] = {
    "name": "Name",
    "passes": "Passes",
    "in_sight": st.column_config.CheckboxColumn("In sight", help="Of the mast, over the terrain."),
    "least_height_m": st.column_config.NumberColumn("Least height (m)", format="%.1f"),
    "availability_pct": st.column_config.NumberColumn("Up (%)", format="%.4f"),
    "fade_margin_db": st.column_config.NumberColumn("Margin (dB)", format="%.1f"),
    "mean_throughput_mbps": st.column_config.NumberColumn("Mbit/s", format="%.0f"),
    "second_station": st.column_config.Column("Best second mast", help="Of the neighbours on a square grid."),
    "diversity_availability_pct": st.column_config.NumberColumn("Up with it (%)", format="%.4f"),
}


def size(result: CoverageAnalysis) -> None:
    views = {
        "Range": lambda r: show(r, cell.margin_and_fade, plan.sectors),
        "Budget": budget,
        "Largest cell": lambda r: show(r, cell.radius_against_availability, cell.radius_against_frequency),
        "Share served": lambda r: show(r, cell.share_served, plan.availability_map, widths=[3, 2]),
        "Line of sight": sight,
        "Other losses": other_losses,
    }
    pick("Cell size", views, result)


def sight(result: CoverageAnalysis) -> None:
    show(result, plan.sight_map if result.hills else cell.sight_against_radius, cell.sight_against_heights)
    clearance = with_unit(result.curves.fresnel_clearance_m, "m")
    notices.facts({"Clearance needed mid-way, 60 % of the first Fresnel zone": clearance})
    if result.hills:
        figures(result, ["los_source", "subscribers_in_sight_pct", "roof_coverage_pct"])
    else:
        st.caption(
            "Sight is taken from the statistics of buildings on flat ground. Load tiles under Terrain for hills."
        )


def budget(result: CoverageAnalysis) -> None:
    show(result, cell.waterfall)
    figures(result, ["clear_sky_snr_db", "fade_margin_db", *RAIN_MARGINS, "max_range_km", "itu_max_range_km"])


def other_losses(result: CoverageAnalysis) -> None:
    show(result, reference.depolarisation, reference.multipath)
    notices.facts(result.curves.path_facts())
    st.caption("None of these is added to the outage.")


def event(result: CoverageAnalysis) -> None:
    show(result, rates.event_fade, *[rates.event_rate] * bool(result.curves.event))


def throughput(result: CoverageAnalysis) -> None:
    views = {
        "Modes": lambda r: show(r, rates.time_in_modes, rates.committed_rate),
        "A fade": event,
        "Bit errors": lambda r: show(r, rates.error_rates),
        "Over the cell": lambda r: show(r, plan.margin_map, plan.throughput_map),
    }
    pick("Throughput", views, result)
    figures(result, ["mean_throughput_mbps", "mean_bits_per_symbol", "capacity_mbps", "outage_pct"])


def subscriber_results(result: CoverageAnalysis) -> None:
    if (listed := result.subscribers) is None:
        show(result, plan.subscribers)
        return
    ground, table = st.columns([2, 3])
    with ground:
        show(result, plan.subscribers)
    with table:
        st.dataframe(
            {key: listed.table[key] for key in COLUMNS if key in listed.table},
            column_config=COLUMNS,
            hide_index=True,
            height=285,
        )
        airtime, equal = (with_unit(mbps, "Mbit/s") for mbps in listed.shared_mbps())
        st.caption(f"One channel shared among them carries {airtime} with equal airtime, and {equal} with equal rates.")
        with st.container(horizontal=True):
            result_downloads("subscribers", listed.csv, listed.geojson)


def subscribers(result: CoverageAnalysis) -> None:
    views = {
        "Results": subscriber_results,
        "Edit the list": lambda r: table_form(workspace_for(r), "subscribers", place="tab"),
    }
    pick("Subscribers", views, result)


def second_station(result: CoverageAnalysis) -> None:
    views = {
        "This subscriber": lambda r: show(r, diversity.exceedance, diversity.gain_against_angle),
        "Any angle and distance": lambda r: show(r, diversity.gain_surface, diversity.improvement_surface),
        "Over the cell": lambda r: show(r, plan.availability_map, plan.diversity_map),
    }
    if result.scenario.diversity is None:
        table_form(workspace_for(result), "diversity", place="tab")
    pick("Diversity", views, result)
    figures(result, ["diversity_gain_db", "diversity_outage_pct", "diversity_improvement"])


study_page(
    "lmds_coverage",
    lead=[
        "cell.radius_km",
        "link.frequency_ghz",
        "transmitter.power_dbm",
        "transmitter.height_m",
        "target.availability_pct",
        "target.rate_mbps",
        site_picker,
        cell_terrain.terrain,
        radio_picker,
    ],
    tabs={"Cell size": size, "Throughput": throughput, "Subscribers": subscribers, "Diversity": second_station},
    model={"Budget": lambda r: show(r, reference.gases), "Multipath": lambda r: show(r, reference.fast_fading)},
    elsewhere=["subscribers", "terrain"],
    prepare=cell_terrain.follow_tiles,
)
