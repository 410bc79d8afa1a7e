"""Ground station network: which sites keep an optical satellite link up under cloud?"""

from collections.abc import Collection
from contextlib import nullcontext
from dataclasses import asdict
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from charts.ground_network import feeder, network, record, reference, selection, sounding
from models.studies.ground_network import STUDY, GroundNetworkAnalysis
from models.studies.ground_network.advice import sounding_in_words
from models.studies.tables.ground.sites import CREDITS
from ui import notices
from ui.canvas import Point
from ui.inputs.controls import bind
from ui.inputs.form import table_form
from ui.inputs.station_box import station_box
from ui.inputs.uploads import table_upload
from ui.page import study_page
from ui.state.workspace import Workspace, workspace_for
from ui.views import View, figures, pick, plot, show
from ui.weather import cloud_record_controls

_RADIOS = "backup.sites"


def add_station(workspace: Workspace) -> None:
    if (scenario := workspace.scenario).record is None:
        station_box(workspace, scenario.with_sites(scenario.listed))


def switch_off(result: GroundNetworkAnalysis, names: Collection[str]) -> None:
    """These alone are off, so a site that comes later is on."""
    changes: dict[str, Any] = {"network.use": (), "network.skip": tuple(names)}
    if 0 < (left := len(result.candidates.offered) - len(names)) < (result.scenario.selection.count or 0):
        changes["selection.count"] = left
    workspace_for(result).change(changes, "switching a site")


def map_and_growth(result: GroundNetworkAnalysis) -> None:
    def switch(point: Point) -> None:
        if "customdata" in point:
            clicked, off = result.candidates.offered[int(point["customdata"][0])].name, result.scenario.switched_off
            if clicked not in result.scenario.out_of_view:
                switch_off(result, [name for name in off if name != clicked] if clicked in off else [*off, clicked])

    left, right = st.columns(2)
    with left:
        plot(network.site_map(result), "ground_network-map", switch)
    with right:
        show(result, network.growth)
    credit = CREDITS[result.scenario.network.catalogue] if result.scenario.bundled else ""
    st.caption(f"Click a site to switch it off or on. {credit}")
    notices.facts({"Chosen sites": result.to_text("selected_sites")})


def feeder_link(result: GroundNetworkAnalysis) -> None:
    workspace, scenario = workspace_for(result), result.scenario
    if scenario.satellite is None:
        notices.notice(feeder.NO_SATELLITE, "empty")
        satellite = workspace.shelf.get("satellite") or {"longitude_deg": result.candidates.middle_longitude_deg}
        add = partial(workspace.change, {"satellite": satellite}, "satellite")
        st.button("Add a geostationary satellite", icon=":material/satellite_alt:", on_click=add)
        return
    show(result, feeder.by_site, feeder.by_cause)
    if scenario.backup is None:
        st.button("Add a radio back-up", icon=":material/add:", on_click=workspace.switch, args=({"backup": True},))


def radios(workspace: Workspace) -> None:
    if (scenario := workspace.scenario).satellite and scenario.backup:
        names = list(dict.fromkeys([*(site.name for site in scenario.candidates.offered), *scenario.backup.sites]))
        state = bind("ground_network-radios", list(scenario.backup.sites), lambda new: workspace.change({_RADIOS: new}))
        st.multiselect("Sites with a radio", names, placeholder="Every site", **state)


def several_at_once(result: GroundNetworkAnalysis) -> None:
    show(result, network.clear_sites, network.against_required)
    figures(result, ["carried_pct", "outage_probability", "independent_outage_probability"])


def months(result: GroundNetworkAnalysis) -> None:
    show(result, network.by_month)
    figures(result, ["worst_month", "worst_month_availability_pct"])


def correlation(result: GroundNetworkAnalysis) -> None:
    show(result, network.correlations, reference.two_sites, widths=(3, 2))
    figures(result, ["mean_correlation"])


def overview(result: GroundNetworkAnalysis) -> None:
    views: dict[str, View] = {"Map": map_and_growth, "Feeder link": feeder_link, "Several at once": several_at_once}
    if result.has_months:
        views["Months"] = months
    pick("Network", views | {"Correlation": correlation}, result)


def choosing(result: GroundNetworkAnalysis) -> None:
    curves = result.curves
    if curves.compared_size == len(result.candidates):
        notices.notice(selection.NO_CHOICE, "empty")
        return
    left, right = st.columns((2, 3))
    with left:
        show(result, selection.methods)
    with right:
        if curves.against_size_is_quick or st.button("Compare the methods at every size", icon=":material/play_arrow:"):
            with st.spinner("Searching each size…", show_time=True):
                show(result, selection.against_size)
    rows: list[dict[str, Any]] = [
        {"Rank": rank, "Availability (%)": 100 - 100 * outage, "Mean correlation": mean, "Sites": ", ".join(names)}
        for rank, (names, outage, mean) in enumerate(curves.best_sets(), start=1)
    ]
    formats = {"Availability (%)": "%.6g" if rows[0]["Availability (%)"] > 99.9 else "%.2f", "Mean correlation": "%.3f"}
    st.markdown(f"**The best sets of {curves.compared_size}**")
    columns = {name: st.column_config.NumberColumn(format=shape) for name, shape in formats.items()}
    st.dataframe(pd.DataFrame(rows), hide_index=True, column_config=columns, height="content")


def sites(result: GroundNetworkAnalysis) -> None:
    workspace, candidates, scenario = workspace_for(result), result.candidates, result.scenario
    with st.container(horizontal=True):
        if not scenario.sites or scenario.record:
            copy = partial(workspace.fill, "sites", candidates.as_rows(), "copy")
            st.button("Copy the candidates into the table", icon=":material/edit:", on_click=copy)
        if scenario.sites and not scenario.record:
            st.button("Back to the catalogue", icon=":material/undo:", on_click=back_to_catalogue, args=(workspace,))
    if scenario.record:
        st.caption("The record names the sites. A row here with the same name gives a site its coordinates.")
    elif scenario.sites:
        st.caption(
            "A site needs only its position. With no share of clear sky, the world cloud map gives each month's."
        )
    table_form(workspace, "sites", place="tab")
    state = bind("ground_network-skip", scenario.switched_off, partial(switch_off, result))
    st.multiselect("Sites switched off", [site.name for site in candidates.offered], placeholder="None", **state)


def back_to_catalogue(workspace: Workspace) -> None:
    model = workspace.scenario.cloud.model.replace("series", "copula")
    cleared = {"sites": [], "network.use": (), "network.skip": (), "network.required_sites": 1, "selection.count": None}
    workspace.replace(workspace.scenario.with_changes(cleared | {"cloud.model": model}))


def record_file(result: GroundNetworkAnalysis) -> None:
    workspace = workspace_for(result)
    keys = "record.threshold_pct", "record.reading", "record.fit_law", "record.step_min"
    controls, upload = st.columns(2) if result.scenario.record else (nullcontext(), nullcontext())
    with controls:
        cloud_record_controls(workspace, keys, {"network.use": (), "network.skip": ()})
    with upload:
        table_upload(workspace, "record", "tab")


def fit(result: GroundNetworkAnalysis) -> None:
    show(result, record.correlation_against_distance, record.models_against_record)
    figures(result, ["fitted_short_weight", "fitted_long_km", "dropped_samples"])
    if result.fit:
        law = {f"cloud.{key}": float(f"{value:.3g}") for key, value in asdict(result.fit.law).items()}
        keep = partial(workspace_for(result).change, law | {"cloud.law": "given"})
        st.button("Keep this law", on_click=keep, help="Copies it to the cloud table, to use it with other sites.")


def handovers(result: GroundNetworkAnalysis) -> None:
    samples, first = len(result.serving if result.serving is not None else ()), 0
    chart = st.container()
    if samples > record.STRIP_SAMPLES:
        first = round(
            st.slider("Place in the record (%)", 0.0, 100.0, 0.0, 0.5) / 100 * (samples - record.STRIP_SAMPLES)
        )
    with chart:
        plot(record.strip(result, first), "ground_network-strip")
    figures(result, ["handovers", "fewest_handovers", "handovers_per_day"])


def outages(result: GroundNetworkAnalysis) -> None:
    show(result, record.outage_durations, record.by_year)
    figures(result, ["record_availability_pct", "outage_count", "longest_outage_h"])


def own_data(result: GroundNetworkAnalysis) -> None:
    views = {"Sites": sites, "Record": record_file}
    if result.candidates.record is not None:
        views |= {"Fit": fit, "Handovers": handovers, "Outages": outages}
    pick("Data", views, result)


def layers(result: GroundNetworkAnalysis) -> None:
    wavelength_nm = result.scenario.link.wavelength_nm
    rows = [
        (layer.type, layer.phase, round(layer.base_m), round(layer.top_m), round(layer.liquid_mm, 4),
         round(layer.liquid_db(wavelength_nm), 1), round(layer.ice_db, 1))
        for layer in (result.clouds.layers if result.clouds else ())
    ]  # fmt: skip
    headings = ["Type", "Phase", "Base (m)", "Top (m)", "Liquid (mm)", "Liquid at zenith (dB)", "Ice at zenith (dB)"]
    if rows:
        st.dataframe(pd.DataFrame(rows, columns=headings), hide_index=True)


def one_sounding(result: GroundNetworkAnalysis) -> None:
    workspace = workspace_for(result)
    if result.clouds is None:
        example = {"profile": workspace.shelf.get("profile") or dict(STUDY.example("sounding").scenario)["profile"]}
        label = "Use my sounding again" if "profile" in workspace.shelf else "Try an example sounding"
        st.button(label, icon=":material/cloud:", on_click=workspace.change, args=(example,))
        table_upload(workspace, "profile", "tab")
    else:
        views = {
            "Cloud": lambda r: show(r, sounding.humidity, sounding.water),
            "Air": lambda r: show(r, sounding.temperature, sounding.pressure),
            "Attenuation": lambda r: show(r, sounding.against_elevation, reference.typical_losses),
            "Change the sounding": lambda r: table_form(workspace, "profile", place="tab"),
        }
        pick("Sounding", views, result)
        notices.notice(sounding_in_words(result))
        layers(result)


study_page(
    "ground_network",
    lead=[
        "network.catalogue",
        add_station,
        "selection.method",
        "selection.count",
        "network.required_sites",
        "target.availability_pct",
        "satellite.longitude_deg",
        "transmitter.power_dbm",
        radios,
        "cloud.model",
        "cloud.law",
        "link.elevation_deg",
    ],
    tabs={"Network": overview, "Selection": choosing, "Your data": own_data, "Sounding": one_sounding},
    model={
        "Cloud in a sounding": lambda r: show(r, reference.families),
        "Attenuation": lambda r: show(r, reference.droplets, reference.typical_losses),
        "Correlation": lambda r: show(r, reference.two_sites),
    },
    elsewhere=["sites", "record", "profile", "network.use", "network.skip", _RADIOS],
)
