"""Hybrid RF/FSO: what does a radio back-up buy a laser link when the same weather hits both?"""

from functools import partial

import streamlit as st

from charts.hybrid import attenuation, outage, reference, series, throughput
from models.studies.hybrid import HybridAnalysis
from ui.inputs.controls import control
from ui.inputs.fitted import laser_picker, radio_picker
from ui.page import study_page
from ui.state.workspace import workspace_for
from ui.views import View, figures, pick, show
from ui.weather import OWN_CONTROLS, fog_stations, weather_choice, weather_credit


def joint_outage(result: HybridAnalysis) -> None:
    show(result, outage.against_radio_margin, attenuation.both_branches)
    figures(result, ["availability_low_pct", "availability_high_pct", "itu_availability_pct"])
    weather_credit(result.weather.climate)


def budgets(result: HybridAnalysis) -> None:
    workspace = workspace_for(result)
    if result.scenario.optical.budgeted or result.scenario.radio.budgeted:
        show(result, outage.optical_budget, outage.radio_budget)
    else:
        st.write("Both margins are given figures. Take one from a link budget, and it follows the path's length.")
    for column, key in zip(st.columns(2), ("optical.margin_from", "radio.margin_from"), strict=True):
        with column:
            control(workspace, key, "budgets")
    figures(result, ["optical_margin_db", "radio_margin_db", "gas_loss_db"])


def availability(result: HybridAnalysis) -> None:
    path = "Elevation" if result.scenario.link.slant else "Range"
    views: dict[str, View] = {
        "Joint outage": joint_outage,
        f"{path} and margins": lambda r: show(r, outage.against_path, outage.over_both_margins),
        "Link budgets": budgets,
    }
    if fog := result.weather.climate.site_fog:
        views["Stations used"] = lambda _: fog_stations(fog, "hybrid")
    pick("Availability", views, result)


def by_cause(result: HybridAnalysis) -> None:
    show(result, attenuation.optical_by_cause, attenuation.radio_by_cause)
    shares = [f"{share:g} %" for share in result.scenario.target.exceedance_pct]
    rows = {"Optical": result.optical_attenuation_db, "Radio": result.radio_attenuation_db}
    st.table({"Exceeded for": shares} | {name: [f"{db:.1f} dB" for db in row] for name, row in rows.items()})
    st.caption("Hundreds of decibels just mean that the beam is blocked: no margin helps.")


def by_frequency(result: HybridAnalysis) -> dict[str, View]:
    return {
        "All weather": lambda r: show(r, attenuation.total_by_frequency),
        "Rain": lambda r: show(r, attenuation.rain_by_frequency),
        result.weather.droplet_cause.capitalize(): lambda r: show(r, attenuation.droplets_by_frequency),
    }


def both_families(result: HybridAnalysis, by: str, cause: str | None) -> None:
    show(
        result, *(partial(draw, by=by, cause=cause) for draw in (attenuation.optical_family, attenuation.radio_family))
    )


def family(result: HybridAnalysis, by: str) -> dict[str, View]:
    no_map = by == "site" and not (result.scenario.link.slant or result.weather.climate.site_fog)
    causes = ["rain", None] if no_map else [None, "rain", result.weather.droplet_cause]
    return {(cause or "all weather").capitalize(): partial(both_families, by=by, cause=cause) for cause in causes}


def series_check(result: HybridAnalysis) -> None:
    show(result, attenuation.series_against_formula, attenuation.droplets)
    st.caption(
        "Weather lasts for days, so a short series strays from the year's curves. Lengthen it under Time series."
    )


def fades(result: HybridAnalysis) -> None:
    """The choice of cause shares a row with that of view, so that the charts' legends stay on the screen."""
    scenario, choices, charts = result.scenario, st.container(horizontal=True, gap="medium"), st.container()

    def below(view: View) -> View:
        def draw(result: HybridAnalysis) -> None:
            with charts:
                view(result)

        return draw

    def with_causes(causes: dict[str, View]) -> View:
        return partial(pick, f"Cause: {', '.join(causes)}", {name: below(view) for name, view in causes.items()})

    views = {"Causes": below(by_cause), "Frequency": with_causes(by_frequency(result))}
    views["Elevation" if scenario.link.slant else "Range"] = with_causes(family(result, "path"))
    if not scenario.measured:
        views["Site"] = with_causes(family(result, "site"))
    if scenario.link.slant:
        views["Cloud type"] = below(lambda r: show(r, attenuation.by_cloud_type, attenuation.by_cloud_thickness))
    with choices:
        pick("Attenuation", views, result)


def rates(result: HybridAnalysis) -> None:
    show(result, throughput.states, throughput.distribution)
    figures(result, ["daily_volume_tb", "radio_outage_probability", "downtime_h"])


def switching(result: HybridAnalysis) -> None:
    if result.timeline is None:
        show(result, series.whole)
        return
    cause = result.weather.droplet_cause
    views: dict[str, View] = {
        "Whole series": lambda r: show(r, series.whole),
        "Heaviest rain": lambda r: show(r, series.rain_event),
        f"Thickest {cause}": lambda r: show(r, series.droplet_event),
        "Hold time": lambda r: show(r, series.switches_against_hold, series.optical_share_against_hold),
    }
    if not result.scenario.measured:
        views["Series against formula"] = series_check
    pick("Switching", views, result)
    figures(result, ["switch_count", "switched_availability_pct", "switched_throughput_gbps", "dynamic_per_s"])
    if not result.scenario.measured:
        borrowed = "" if result.scenario.link.slant else " Fog is assumed to have the time correlation of cloud."
        st.caption(f"These are the year's figures, less what the switch loses in a short series.{borrowed}")


def optical_cloud(result: HybridAnalysis) -> None:
    show(result, reference.loss_by_wavelength, reference.optical_cloud_laws)


study_page(
    "hybrid",
    lead=[
        "link.path",
        "link.range_km",
        "link.elevation_deg",
        "link.frequency_ghz",
        "optical.margin_db",
        "transmitter.power_dbm",
        "radio.margin_db",
        "radio.power_dbm",
        "target.availability_pct",
        weather_choice,
        "target.rate_gbps",
        "rain.method",
        laser_picker,
        radio_picker,
    ],
    elsewhere=OWN_CONTROLS,
    tabs={"Availability": availability, "Attenuation": fades, "Throughput": rates, "Switching": switching},
    model={
        "Rain": lambda r: show(r, reference.rain_laws),
        "Cloud and the radio": lambda r: show(r, reference.radio_droplet_loss),
        "Cloud and light": optical_cloud,
        "Droplets": lambda r: show(r, reference.efficiency, reference.droplet_spectra),
        "Fog": lambda r: show(r, reference.fog_loss),
    },
)
