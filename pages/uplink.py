"""Satellite uplink: does this laser link to a satellite close through turbulence?"""

from datetime import UTC, datetime

import pandas as pd
import streamlit as st

from charts.uplink import design, fading, overflight, reference
from models.geo.tracking import SEARCH_DAYS
from models.propagation.turbulence.slant_path import ASTRONOMICAL_BANDS
from models.studies.uplink import UplinkAnalysis
from models.studies.uplink.caveats import other_geometry, stale_elements
from models.studies.uplink.flight import Flight, to_low_orbit
from ui import notices
from ui.inputs.controls import control
from ui.inputs.site_picker import site_picker
from ui.inputs.uploads import table_upload
from ui.page import study_page
from ui.state.workspace import workspace_for
from ui.views import figures, pick, show

ORBIT_KEYS = (
    "satellite.altitude_km", "satellite.inclination_deg", "passes.start", "passes.number", "passes.mask_deg",
)  # fmt: skip
GAPS = "A curve stops where a tracked beam breaks up and the model no longer holds."


def overview(result: UplinkAnalysis) -> None:
    show(result, fading.distribution, fading.waterfall, widths=(2, 3))
    figures(result, ["site_clear_pct", "elevation_deg", "azimuth_deg", "point_ahead_urad"])


def budget_table(result: UplinkAnalysis) -> None:
    own = result.scenario.site.altitude_m
    columns = {
        f"{altitude:g} m{' (this site)' * (altitude == own)}": {
            "Transmit power (dBm)": budget.power_dbm,
            **{f"{name.capitalize()} (dB)": gain for name, gain in budget.gains_db.items()},
            "Threshold power (dBm)": budget.received_dbm,
            "Margin (dB)": budget.margin_db,
        }
        for altitude, budget in result.curves.budget_by_altitude().items()
    }
    table = pd.DataFrame(columns)
    number = st.column_config.NumberColumn(format="%.2f", alignment="right")
    left, right = st.columns((2, 1))
    left.dataframe(
        table.rename_axis("Station altitude") + 0.0, column_config=dict.fromkeys(columns, number), height="content",
        row_height=26,
    )  # fmt: skip
    with right:
        figures(
            result,
            ["range_km", "fried_parameter_m", "isoplanatic_angle_urad", "scintillation_index", "effective_modes"],
        )


def typed_geometry(result: UplinkAnalysis) -> None:
    if (note := other_geometry(result)) and isinstance(result.flight, Flight):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            notices.notice(note)
            changes = result.flight.as_typed()
            st.button("Use the pass's geometry", on_click=workspace_for(result).change, args=(changes,))


def link_budget(result: UplinkAnalysis) -> None:
    typed_geometry(result)
    pick("Budget", {"Fades and losses": overview, "Table": budget_table}, result)


def time_series(result: UplinkAnalysis) -> None:
    show(result, fading.time_series)
    if result.series:
        figures(result, ["fades_per_s", "mean_fade_ms", "greenwood_frequency_hz"])
        st.caption("The depth of the fades follows the model. Their spectrum is only indicative.")


def fades(result: UplinkAnalysis) -> None:
    typed_geometry(result)
    views = {
        "Target and diversity": lambda r: show(r, fading.against_probability, fading.diversity),
        "Time series": time_series,
    }
    pick("Fading", views, result)


def aperture(result: UplinkAnalysis) -> None:
    show(result, design.against_aperture)
    figures(result, ["best_aperture_m", "best_aperture_margin_db", "fried_parameter_m"])
    st.caption(f"{result.curves.best_aperture_caveat} {GAPS}")


def predistortion(result: UplinkAnalysis) -> None:
    if result.link.downlink:
        show(result, design.against_modes)
    else:
        show(result, design.against_modes, design.order_variances)
        figures(result, ["useful_modes", "isoplanatic_angle_urad", "greenwood_frequency_hz"])
        if result.link.first_harmful_order is None:
            st.caption("At this point-ahead no order up to the 31st does harm, but each gains less than the last.")


def margin_map(result: UplinkAnalysis) -> None:
    show(result, design.margin_map)
    st.caption("The map is blank where a tracked beam breaks up and the model no longer holds.")


def choices(result: UplinkAnalysis) -> None:
    typed_geometry(result)
    views = {
        "Aperture": aperture,
        "Pre-distortion": predistortion,
        "Elevation": lambda r: show(r, design.against_elevation, design.losses_against_elevation),
        "Margin map": margin_map,
    }
    pick("Design", views, result)


def pass_charts(result: UplinkAnalysis) -> None:
    if isinstance(result.flight, str):
        notices.notice(result.flight, "empty")
    else:
        show(result, overflight.margin, overflight.data_rate)
        if result.judged_flight is None:
            figures(result, ["pass_peak_elevation_deg", "pass_duration_min", "pass_closed_min", "pass_data_tb"])
        with st.container(width=420):
            control(workspace_for(result), "link.modem_gbps", "tab")
        if caveat := result.flight.caveat:
            notices.notice(caveat, "warning")


def pass_geometry(result: UplinkAnalysis) -> None:
    if isinstance(result.flight, str):
        notices.notice(result.flight, "empty")
    else:
        show(result, overflight.elevation, overflight.point_ahead)


def pass_list(flight: Flight, dated: bool) -> None:
    first = flight.passes[0].rise
    when = "Rises (UTC)" if dated else "Hours after the first"
    rows = [
        {
            "Pass": f"{number}{' (shown)' * (one is flight.chosen)}",
            when: f"{one.rise:%Y-%m-%d %H:%M:%S}" if dated else round((one.rise - first).total_seconds() / 3600, 1),
            "Peak elevation (°)": round(one.peak_elevation_deg, 1),
            "In view (min)": round(one.duration_s / 60, 1),
        }
        for number, one in enumerate(flight.passes, start=1)
    ]
    st.dataframe(rows, hide_index=True)


def orbit(result: UplinkAnalysis) -> None:
    workspace, elements = workspace_for(result), result.scenario.satellite.elements
    pasted, uploaded = st.columns(2)
    with pasted:
        control(workspace, "satellite.tle", "tab")
        for key in ORBIT_KEYS:
            if result.scenario.applies(key) and not (elements and key == "satellite.altitude_km"):
                control(workspace, key, "tab")
        if elements:
            now = {"passes.start": f"{datetime.now(UTC):%Y-%m-%d %H:%M}"}
            st.button("Search from now", icon=":material/schedule:", on_click=workspace.change, args=(now,))
    with uploaded:
        table_upload(workspace, "satellite", "tab")
        if isinstance(result.flight, str):
            notices.notice(result.flight, "empty")
        else:
            pass_list(result.flight, dated=bool(elements))


def preview_in_low_orbit(result: UplinkAnalysis) -> UplinkAnalysis:
    changes = to_low_orbit(result.scenario)
    low = result.with_changes(changes)
    if not isinstance(low.flight, str):
        changes |= low.flight.geometry_at(low.link.elevation_deg)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption(
            "Your satellite is nearly stationary and makes no pass. "
            f"Here are the same terminals with a satellite at 550 km, sending only {low.link.power_dbm:g} dBm."
        )
        st.button("Use this orbit", on_click=workspace_for(result).change, args=(changes,))
    return low


def flown(result: UplinkAnalysis) -> UplinkAnalysis:
    """Says which orbit the pass is of, and gives its result."""
    scenario, elements = result.scenario, result.scenario.satellite.elements
    if elements:
        start = scenario.passes.start_time or elements.epoch
        searched = f"{SEARCH_DAYS} days searched from {start:%Y-%m-%d %H:%M} UTC"
        notices.facts({elements.title: f"Elements of {elements.epoch:%Y-%m-%d}; {searched}"})
        if stale := stale_elements(scenario):
            notices.notice(stale, "warning")
    elif not scenario.has_passes:
        return preview_in_low_orbit(result)
    return result


def passes(result: UplinkAnalysis) -> None:
    views = {
        "Through the pass": lambda r: pass_charts(flown(r)),
        "Geometry": lambda r: pass_geometry(flown(r)),
        "Orbit and TLE": orbit,
    }
    pick("Pass", views, result)


def profiles(result: UplinkAnalysis) -> None:
    show(result, reference.turbulence_profile, reference.wind_profile)
    st.caption(f"This ground wind suggests an rms wind of {result.curves.suggested_wind_m_s:.1f} m/s.")


def bands(_: UplinkAnalysis) -> None:
    rows = ["Wavelength (µm)", "Centre (THz)", "Width (THz)"]
    st.dataframe(pd.DataFrame(ASTRONOMICAL_BANDS, index=rows).rename_axis("Window"))


study_page(
    "uplink",
    lead=[
        site_picker,
        "satellite.longitude_deg",
        "link.elevation_deg",
        "transmitter.power_dbm",
        "transmitter.aperture_m",
        "adaptive_optics.modes",
        "site.altitude_m",
        "receiver.sensitivity_dbm",
        "target.outage_probability",
    ],
    tabs={"Budget": link_budget, "Fading": fades, "Design": choices, "Pass": passes},
    model={
        "Turbulence": profiles,
        "Budget": bands,
        "Pre-distortion": lambda r: show(r, reference.isoplanatic_angle),
    },
)
