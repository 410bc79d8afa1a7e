"""LEO downlink: how much of a satellite's data gets down through the clouds, and how soon?"""

import pandas as pd
import streamlit as st

from charts.mission import delivery, reference, stations
from models.studies.mission import MissionAnalysis, effort
from ui import notices
from ui.inputs.form import table_form
from ui.inputs.station_box import station_box
from ui.inputs.uploads import table_upload
from ui.jobs import Job, follow, remembered
from ui.page import study_page
from ui.start_button import started
from ui.state.workspace import Workspace, workspace_for
from ui.views import figures, pick, plot, show
from ui.weather import cloud_record_controls


def add_station(workspace: Workspace) -> None:
    if workspace.scenario.record is None:
        station_box(workspace)


def asked_for(result: MissionAnalysis) -> bool:
    if (seconds := effort.result_s(result.scenario)) < effort.QUICK_S:
        return True
    if started(result, effort.slow_inputs(result.scenario), seconds, "Run the mission", "Fewer runs or stations"):
        return True
    station_table(result)
    return False


def overview(result: MissionAnalysis) -> None:
    show(result, stations.ground_track, delivery.latency, widths=(4, 3))
    figures(result, ["latency_median_h", "longest_gap_h", "contacts_per_day"])
    if result.size < len(result.names):
        notices.facts({"Chosen stations": result.to_text("selected_sites")})


def in_time(result: MissionAnalysis) -> None:
    chart, first = st.container(), None
    if (latest := int(result.scenario.passes.duration_days) - delivery.WINDOW_DAYS) > 0:
        fullest = int(result.curves.fullest_window_day(delivery.WINDOW_DAYS))
        first = st.slider("First day shown", 0, latest, fullest, help="It opens where the buffer is at its fullest.")
    with chart:
        plot(delivery.buffer(result, first), "mission-buffer")


def sizing(result: MissionAnalysis) -> None:
    show(result, delivery.loss_against_buffer, delivery.by_month)
    figures(result, ["least_buffer_gb"])


def buffer(result: MissionAnalysis) -> None:
    pick("Buffer", {"In time": in_time, "Size and season": sizing}, result)


def worth(result: MissionAnalysis) -> None:
    left, right = st.columns(2)
    with left:
        show(result, stations.worth)
    columns = {
        "Passes a day": result.site_passes_per_day,
        "Clear passes (%)": result.curves.clear_passes_pct,
        "Mask (°)": [result.curves.mask_deg(site) for site in result.chosen],
    }
    formats = {name: st.column_config.NumberColumn(format="%.1f") for name in columns}
    with right:
        st.dataframe(
            pd.DataFrame({"Station": result.selected_sites, **columns}), hide_index=True, column_config=formats
        )
        st.caption("Stations share passes and stand in for each other, so their worths do not add up to the whole.")
    figures(result, ["passes_per_day", "daily_visible_min"])


def how_many(result: MissionAnalysis) -> None:
    def charts(of: MissionAnalysis) -> None:
        show(of, stations.volume_against_count, stations.latency_against_count)
        rows = [
            (len(step.sites), round(step.capacity_gb), round(step.overflow_pct, 2),
             step.latency_95_h and round(step.latency_95_h, 1), ", ".join(of.names[site] for site in step.sites))
            for step in of.curves.growth()
        ]  # fmt: skip
        headings = [
            "Stations",
            "Capacity (GB a day)",
            "Lost (%)",
            "Latency, 95 % (h)",
            f"Chosen for {of.scenario.goal}",
        ]
        st.dataframe(pd.DataFrame(rows, columns=headings), hide_index=True, height="content")

    if len(result.names) == 1:
        notices.notice(stations.ONE_STATION, "empty")
    elif effort.growth_s(result.scenario) < effort.QUICK_S:
        charts(result)
    else:
        held, job = remembered(
            "mission", result.scenario, lambda: (result, Job(result.curves.growth(), len(result.names)))
        )
        follow(job, "mission-growth", "sizes of network", lambda: charts(held) if job.finished else None)


def choosing(result: MissionAnalysis) -> None:
    pick("Worth", {"Each station": worth, "How many": how_many}, result)


def station_table(result: MissionAnalysis) -> None:
    if result.scenario.record:
        st.caption("The record names the stations. A row here with the same name gives one its position.")
    table_form(workspace_for(result), "sites", place="tab")


def record(result: MissionAnalysis) -> None:
    workspace = workspace_for(result)
    cloud_record_controls(workspace, ("cloud.model", "record.threshold_pct", "record.reading", "record.fit_law"), {})
    table_upload(workspace, "record", "tab")


def own_data(result: MissionAnalysis) -> None:
    pick("Stations", {"Table": station_table, "Cloud record": record}, result)


study_page(
    "mission",
    lead=[
        add_station,
        "data.daily_gb",
        "data.buffer_gb",
        "link.rate_gbps",
        "target.latency_h",
        "satellite.altitude_km",
        "selection.method",
        "selection.count",
        "selection.goal",
    ],
    tabs={"Mission": overview, "Buffer": buffer, "Worth": choosing, "Stations": own_data},
    model={
        "Orbit and passes": lambda r: show(r, reference.time_in_view),
        "Data rate": lambda r: show(r, reference.rates),
        "Cloud": lambda r: show(r, reference.memory),
    },
    elsewhere=["sites", "record"],
    gate=asked_for,
)
