"""Terrestrial FSO: will this laser link stay up in real weather?"""

import numpy as np
import streamlit as st

from charts.terrestrial import apertures, availability, budget, measured, record, reference, world
from models.files.export.csv_text import csv_text
from models.studies.terrestrial import TerrestrialAnalysis
from models.systems.optical import redundancy
from models.wording import availability as percent
from ui.inputs.fitted import laser_picker
from ui.inputs.form import table_form
from ui.inputs.grids import columns_grid
from ui.page import study_page
from ui.state.workspace import Workspace, workspace_for
from ui.views import View, figures, pick, plot, show
from ui.weather import OWN_CONTROLS, fog_stations, weather_choice, weather_credit

PERCENTILES = ["measured_fades.exceedance_pct", "measured_fades.attenuation_db"]


def overview(result: TerrestrialAnalysis) -> None:
    if result.loss:
        show(result, availability.against_range, availability.exceedance)
    else:
        show(result, budget.margin_against_range, budget.power_against_visibility)
    figures(result, ["availability_low_pct", "availability_high_pct"])
    weather_credit(result.weather)


def world_map(result: TerrestrialAnalysis) -> None:
    def table() -> str:
        stations, range_km = result.curves.longest_links_km()
        names = (name.decode() for name in stations.name)
        numbers = np.column_stack([stations.latitude_deg, stations.longitude_deg, range_km]).round(3).tolist()
        rows = ([name, *row] for name, row in zip(names, numbers, strict=True))
        return csv_text(["station", "latitude_deg", "longitude_deg", "max_range_km"], rows)

    plot(world.longest_links(result), "terrestrial-longest_links", csv=table)
    st.caption(
        "With this equipment, from each station's visibility alone. Rain shortens a link further in the tropics."
    )


def beside_measured(result: TerrestrialAnalysis) -> None:
    if result.measured_points:
        show(result, measured.beside_measured, measured.model_error, widths=(3, 2))
        figures(result, ["measured_availability_pct", "measured_margin_db", "model_error_pct"])
        if note := result.beyond_measured:
            st.caption(note)
    else:
        st.caption(measured.NEEDS_FADES)
    workspace, (upload, table) = workspace_for(result), st.columns(2)
    with upload, st.container(gap="xsmall"):
        table_form(workspace, "measured_fades", PERCENTILES, place="tab")
    if result.measured_points:
        with table:
            columns_grid(workspace, PERCENTILES)


def where(result: TerrestrialAnalysis) -> None:
    views: dict[str, View] = {"This link": overview}
    if fog := result.weather.site_fog:
        views["Stations used"] = lambda _: fog_stations(fog, "terrestrial")
    if result.loss:
        views["World map"] = world_map
    views["Measured"] = beside_measured
    views["Back-up"] = back_up
    pick("Availability", views, result)


def link_budget(result: TerrestrialAnalysis) -> None:
    views = {
        "Losses and range": lambda r: show(r, budget.waterfall, budget.margin_against_range),
        "Power and fog": lambda r: show(r, budget.margin_against_power, budget.power_against_visibility),
    }
    pick("Budget", views, result)
    figures(
        result, ["weather_allowance_db", "attenuation_db_km", "required_power_dbm", "required_power_hazard_distance_m"]
    )


def time_series(result: TerrestrialAnalysis) -> None:
    show(result, record.margin_series)
    show(result, record.visibility_series)
    figures(result, ["coverage_pct", "censored_pct"])


def months(result: TerrestrialAnalysis) -> None:
    show(result, record.by_month, *([record.outage_durations] if result.outages else []))
    figures(result, ["worst_month", "worst_month_availability_pct", "mean_worst_month_availability_pct"])
    figures(result, ["outage_count", "mean_outage_h", "longest_outage_h"])


def outages(result: TerrestrialAnalysis) -> None:
    views = {
        "Months and durations": months,
        "Time of day": lambda r: show(r, record.by_month_and_hour),
        "Time series": time_series,
    }
    if result.outages:
        pick("Outages", views, result)
    else:
        months(result)
        figures(result, ["coverage_pct", "censored_pct"])
        st.caption("Durations and times of day need a record of your own, or one of the New York stations of 2013.")


def divergence_and_sun(result: TerrestrialAnalysis) -> None:
    show(result, budget.margin_against_divergence, budget.sun_path)
    figures(result, ["pointing_loss_db", "cautious_hazard_distance_m", "received_power_dbm", "solar_power_dbm"])


def several_apertures(result: TerrestrialAnalysis) -> None:
    show(result, apertures.margin_against_count, apertures.scintillation_against_spacing)
    figures(result, ["scintillation_loss_db", "independent_paths", "geometric_loss_db", "cautious_hazard_distance_m"])
    st.caption("Set the beams under Transmitter and the apertures under Receiver. More beams share the same power.")


def beam_and_sun(result: TerrestrialAnalysis) -> None:
    pick("Beam", {"Divergence and sun": divergence_and_sun, "Several apertures": several_apertures}, result)


def back_up(result: TerrestrialAnalysis) -> None:
    radio, mesh = st.columns(2)
    own = 99.0 if result.availability_pct is None else round(result.availability_pct, 4)
    optical_pct = radio.number_input("Optical availability (%)", 0.0, 100.0, own, format="%g")
    radio_pct = radio.number_input("Radio availability (%)", 0.0, 100.0, 99.99, format="%g")
    independent, worst = redundancy.backed_up_outage_pct(100 - optical_pct, 100 - radio_pct)
    radio.markdown(
        f"Together **{percent(100 - independent)}** if independent, and at least **{percent(100 - worst)}**."
    )
    links = mesh.number_input("Links from a mesh to the backbone", 1, 100, 4)
    each = mesh.number_input("Connections on each link", 1, 100_000, 100)
    mesh.markdown(f"The mesh carries **{redundancy.mesh_connections(links, each)}** connections.")
    st.caption("Rain hits both links at once, so independence is optimistic. Hybrid RF/FSO models the shared weather.")


def weather(workspace: Workspace) -> None:
    weather_choice(workspace, {"condition": "One condition"})
    if not workspace.scenario.has_statistics:
        table_form(workspace, "weather")


study_page(
    "terrestrial",
    lead=[
        "link.range_km",
        laser_picker,
        "transmitter.power_dbm",
        "transmitter.divergence_mrad",
        "target.availability_pct",
        weather,
        "link.wavelength_nm",
    ],
    tabs={"Availability": where, "Budget": link_budget, "Outages": outages, "Beam and sun": beam_and_sun},
    elsewhere=[*OWN_CONTROLS, "weather", "measured_fades"],
    model={
        "Fog": lambda r: show(r, reference.fog_by_model, reference.fog_by_wavelength),
        "Rain and snow": lambda r: show(r, reference.rain, reference.snow),
        "Droplets": lambda r: show(r, reference.droplets, reference.mie),
        "Clear air": lambda r: show(r, reference.clear_air),
        "Scintillation": lambda r: show(r, reference.scintillation),
    },
)
