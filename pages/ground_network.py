"""Ground station network: which sites keep an optical satellite link up under cloud?"""

from dataclasses import asdict
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from charts.ground_network import network, record, reference, selection, sounding
from models.studies.ground_network import STUDY, GroundNetworkAnalysis
from models.studies.ground_network.advice import sounding_in_words
from models.studies.tables.ground.sites import CATALOGUES, CREDITS
from ui import notices
from ui.canvas import Point
from ui.inputs.controls import bind, control
from ui.inputs.form import table_form
from ui.inputs.station_box import station_box
from ui.inputs.uploads import table_upload
from ui.page import study_page
from ui.state.workspace import Workspace, workspace_for
from ui.views import figures, pick, plot, show


def catalogue(workspace: Workspace) -> None:
    """Other candidates make the old list of names, and perhaps the counts, meaningless."""
    scenario = workspace.scenario

    def choose(name: str) -> None:
        changes = {"network.catalogue": name, "network.use": (), "selection.count": None}
        workspace.change(changes | {"cloud.law": "netherlands" if name == "netherlands" else "given"})

    if scenario.bundled:
        state = bind("ground_network-catalogue", scenario.network.catalogue, choose)
        st.selectbox("Candidates", CATALOGUES, format_func=CATALOGUES.__getitem__, **state)


def add_station(workspace: Workspace) -> None:
    if workspace.scenario.record is None:
        station_box(workspace, lambda: workspace.scenario.candidates.offered)


def use_only(result: GroundNetworkAnalysis, names: list[str]) -> None:
    everything = len(names) == len(result.candidates.offered)
    changes: dict[str, Any] = {"network.use": () if everything else names}
    if 0 < len(names) < (result.scenario.selection.count or 0):
        changes["selection.count"] = len(names)
    workspace_for(result).change(changes)


def map_and_growth(result: GroundNetworkAnalysis) -> None:
    def switch(point: Point) -> None:
        offered = [site.name for site in result.candidates.offered]
        clicked = {offered[int(point["customdata"][0])]} if "customdata" in point else set()
        if names := [name for name in offered if (name in result.candidates.names) != (name in clicked)]:
            use_only(result, names)

    left, right = st.columns(2)
    with left:
        plot(network.site_map(result), "ground_network-map", switch)
    with right:
        show(result, network.growth)
    credit = CREDITS[result.scenario.network.catalogue] if result.scenario.bundled else ""
    st.caption(f"Click a site to switch it off or on. {credit}")
    notices.facts({"Chosen sites": result.to_text("selected_sites")})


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
    views = {"Map": map_and_growth, "Several at once": several_at_once, "Months": months, "Correlation": correlation}
    pick("Network", views, result)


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
    table_form(workspace, "sites", place="tab")
    state = bind("ground_network-use", candidates.names, partial(use_only, result))
    st.multiselect("Candidates switched on", [site.name for site in candidates.offered], **state)


def back_to_catalogue(workspace: Workspace) -> None:
    model = workspace.scenario.cloud.model.replace("series", "copula")
    cleared = {"sites": [], "network.use": (), "network.required_sites": 1, "selection.count": None}
    workspace.replace(workspace.scenario.with_changes(cleared | {"cloud.model": model}))


def record_file(result: GroundNetworkAnalysis) -> None:
    workspace, held = workspace_for(result), result.scenario.record
    if held and result.candidates.record is not None:
        remove = {
            "record": None,
            "network.use": (),
            "cloud.model": result.scenario.cloud.model.replace("series", "copula"),
        }
        left, right = st.columns(2)
        with left:
            st.button("Set the record aside", icon=":material/close:", on_click=workspace.change, args=(remove,))
            for key in ("record.threshold_pct", "record.reading", "record.fit_law", "record.step_min"):
                if result.scenario.applies(key):
                    control(workspace, key, "tab")
        with right:
            table_upload(workspace, "record", "tab")
        return
    if "record" in workspace.shelf:
        st.button("Use my record again", icon=":material/undo:", on_click=workspace.switch, args=({"record": True},))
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
        catalogue,
        add_station,
        "selection.method",
        "selection.count",
        "network.required_sites",
        "target.availability_pct",
        "cloud.model",
        "cloud.law",
        "link.elevation_deg",
        "link.wavelength_nm",
    ],
    tabs={"Network": overview, "Selection": choosing, "Your data": own_data, "Sounding": one_sounding},
    model={
        "Cloud in a sounding": lambda r: show(r, reference.families),
        "Attenuation": lambda r: show(r, reference.droplets, reference.typical_losses),
        "Correlation": lambda r: show(r, reference.two_sites),
    },
    elsewhere=["sites", "record", "profile", "network.catalogue", "network.use", "network.skip"],
)
