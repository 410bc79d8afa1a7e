"""Radio gateway: does a Ka, Q or V band feeder link hold its rate, and how many spares does it need?"""

import streamlit as st

from charts.gateway import diversity, link, loop
from models.studies.gateway import GatewayAnalysis
from models.studies.gateway.stations import candidates
from models.wording import availability, bit_rate, with_unit
from ui.inputs.controls import bind, control
from ui.inputs.form import table_form
from ui.inputs.site_picker import site_picker
from ui.page import study_page
from ui.start_button import started
from ui.state.workspace import workspace_for
from ui.views import figures, pick, show

TABULATED = (
    "gas_db", "cloud_db", "rain_db", "scintillation_db", "attenuation_db", "sky_noise_k", "g_over_t_db_k", "esn0_db",
    "throughput_gbps",
)  # fmt: skip
LOOP_INPUTS = "loop.delay_s", "loop.margin_db", "rain.dynamic_from", "rain.dynamic_per_s"
ROUND_TRIP_S = 0.5


def asked_for(result: GatewayAnalysis) -> bool:
    scenario = result.scenario
    if (seconds := scenario.effort_s) < 1 or started(result, scenario, seconds, "Run the network", "Fewer spares"):
        return True
    sites(result)
    return False


def mode_table(result: GatewayAnalysis) -> None:
    columns = {
        "Mode": [mode.name for mode in result.modes],
        "Bits a symbol": [f"{mode.rate:.3f}" for mode in result.modes],
        "Rate": [bit_rate(rate) for rate in result.rates_gbps],
        "Es/N0 needed, with margin": [with_unit(db, "dB") for db in result.needed_esn0_db],
        "Availability at the first gateway": [availability(percent) for percent in result.mode_availability_pct],
    }
    st.dataframe(columns, hide_index=True, height=320)


def held_rate(result: GatewayAnalysis) -> None:
    show(result, link.against_rate, link.esn0)
    figures(result, ["committed_mode", "clear_throughput_gbps", "outage_pct"])


def loop_delay(result: GatewayAnalysis) -> None:
    workspace = workspace_for(result)
    if not result.scenario.loop.delay_s:
        st.write("Power control and the modem follow a fade at once here. A real loop acts on news that is late.")
        label = f"Add a delay of {ROUND_TRIP_S:g} s"
        st.button(label, type="primary", on_click=workspace.change, args=({"loop.delay_s": ROUND_TRIP_S},))
        return
    margin, delay, inputs = st.columns((3, 3, 2))
    with margin:
        show(result, loop.against_margin)
    with delay:
        show(result, loop.against_delay)
    with inputs, st.container(gap="xsmall"):
        for key in filter(result.scenario.applies, LOOP_INPUTS):
            control(workspace, key, "tab")
    figures(result, ["loop_margin_db", "loop_outage_pct", "dynamic_per_s"])


def rate(result: GatewayAnalysis) -> None:
    pick("Rate", {"Availability": held_rate, "Each mode": mode_table, "Loop delay": loop_delay}, result)


def sky_table(result: GatewayAnalysis) -> None:
    columns = {"Of the year": [f"{percent:g} %" for percent in result.scenario.target.exceedance_pct]}
    for key in TABULATED:
        if (values := getattr(result, key)) is not None:
            figure = result.figures()[key]
            columns[figure.label] = [figure.to_text(value) for value in values]
    st.table(columns, hide_index=True)
    control(workspace_for(result), "target.exceedance_pct", "tab")


def sky(result: GatewayAnalysis) -> None:
    charts = (link.attenuation,) if result.scenario.uplink else (link.attenuation, link.noise)
    pick("Attenuation", {"Exceedance": lambda r: show(r, *charts), "Table": sky_table}, result)
    if result.scenario.cloud.water_scale is None:
        st.caption(
            "Cloud water is that of ITU-R P.840-7, scaled towards P.840-9 by Fadeline's own fit, not the ITU's. "
            "It may be out by a factor of 1.7."
        )


def budget(result: GatewayAnalysis) -> None:
    show(result, link.clear_budget, link.faded_budget)
    figures(result, ["elevation_deg", "range_km", "gain_dbi", "clear_g_over_t_db_k"])


def add_gateway(result: GatewayAnalysis) -> None:
    workspace, towns = workspace_for(result), {town.name: town for town in candidates(result.scenario)}

    def add(name: str) -> None:
        if name in towns:
            workspace.change(workspace.scenario.adding(towns[name]))

    prompt = "Choose a city that sees the satellite"
    st.selectbox("Add a gateway", [prompt, *towns], **bind("gateway-add", prompt, add))


def sites(result: GatewayAnalysis) -> None:
    inputs, chart = st.columns((3, 2))
    with inputs, st.container(gap="xsmall"):
        add_gateway(result)
        st.caption("Or type a row for anywhere else. The first gateway is the place in the sidebar.")
        table_form(workspace_for(result), "gateways", place="tab")
    with chart:
        show(result, diversity.site_map)


def separation(result: GatewayAnalysis) -> None:
    show(result, diversity.against_separation, diversity.rain_against_separation)
    figures(result, ["separation_km", "itu_joint_outage_pct", "joint_outage_pct"])
    control(workspace_for(result), "target.margin_db", "tab")


def spares(result: GatewayAnalysis) -> None:
    if not result.scenario.gateways:
        chart, inputs = st.columns((2, 1))
        with chart:
            show(result, diversity.against_separation)
        with inputs:
            st.write("A spare takes over from a gateway in a fade. It helps as far as its weather differs.")
            add_gateway(result)
        return
    show(result, diversity.against_spares, diversity.site_map)
    figures(result, ["outage_pct", "lost_traffic_pct", "independent_outage_pct"])
    st.caption("The network model is Fadeline's own extension of the two-site method of ITU-R P.618.")


def more_gateways(result: GatewayAnalysis) -> None:
    views = {"Spares": spares, **({"Separation": separation} if result.scenario.gateways else {}), "Sites": sites}
    pick("Diversity", views, result)


study_page(
    "gateway",
    lead=[
        site_picker,
        "link.satellite_longitude_deg",
        "link.direction",
        "link.frequency_ghz",
        "link.power_control_db",
        "satellite.eirp_dbw",
        "target.rate_gbps",
        "target.availability_pct",
        "network.required_sites",
    ],
    tabs={"Rate": rate, "Attenuation": sky, "Budget": budget, "Diversity": more_gateways},
    gate=asked_for,
)
