"""Relays: how many does this path need, where do they go, and what do they gain?"""

from typing import Any

import streamlit as st

from charts.chart import Draw
from charts.relays import layout, outage, signal, weather
from models.studies.relays import RelaysAnalysis, UnsearchedAnalysis
from models.studies.relays.jobs import Job
from models.systems.relays.dynamics import has_fade_formula
from ui.inputs.fitted import laser_picker
from ui.inputs.form import Lead
from ui.page import study_page
from ui.state.address import read_address
from ui.state.workspace import Workspace, workspace_for, workspace_of
from ui.views import View, figures, pick, show
from ui.weather import OWN_CONTROLS, fog_stations, weather_choice, weather_credit


def on_request(job: Job[Any], label: str, doing: str) -> bool:
    """Offers slow work with a button, and says whether it is done."""
    if not job.done and (place := st.empty()).button(label, icon=":material/play_arrow:"):
        bar = place.progress(0.0, doing, width=240)
        job.run(lambda done: bar.progress(done, doing, width=240))
        place.empty()
    return job.done


def hold_back_slow_search() -> None:
    """Until its search is asked for, a best layout that takes seconds to find stands as the plain one."""
    workspace = workspace_of("relays")
    read_address(workspace)
    result = workspace.result
    assert isinstance(result, RelaysAnalysis)
    waiting = result.layout_search is not None and not result.layout_search.done and result.search_is_slow
    if waiting != isinstance(result, UnsearchedAnalysis):
        workspace.result = (UnsearchedAnalysis if waiting else RelaysAnalysis)(result.scenario)


def actions(result: RelaysAnalysis) -> None:
    if result.beyond_weak_turbulence:
        change = {"turbulence.model": "gamma_gamma"}
        st.button("Use Gamma-Gamma", on_click=workspace_for(result).change, args=(change,))
    search = result.layout_search if isinstance(result, UnsearchedAnalysis) else None
    if search and on_request(search, "Find the best layout", "Searching"):
        st.rerun()


def overview(result: RelaysAnalysis) -> None:
    charts = st.container()
    if result.network.parallel:
        on_request(result.curves.rare_simulation, "Simulate down to 10⁻¹²", "Simulating")
    with charts:
        show(result, outage.against_margin)
    st.caption(
        "Markers are simulated, with 95 % intervals. The other counts of relays are evenly placed, with equal power."
    )


def fading_laws(result: RelaysAnalysis) -> None:
    show(result, outage.fading_laws)
    figures(result, ["rytov_variance"])


def searched(result: RelaysAnalysis, job: Job[Any], label: str, draw: Draw, applies: bool) -> bool:
    """A chart that rests on many networks: at once if they are quick, and otherwise on request."""
    ready = not applies or result.searches_are_quick or on_request(job, label, "Searching")
    if ready:
        show(result, draw)
    else:
        st.caption("With amplifying relays this search can take several seconds.")
    return ready


def gain_and_reach(result: RelaysAnalysis) -> None:
    left, right = st.columns(2)
    with left:
        show(result, outage.gains)
    with right:
        physical = result.scenario.channel.path_loss == "physical"
        ready = searched(result, result.curves.reaches, "Find the reach", layout.reach, physical)
    if ready:
        figures(result, ["fewest_relays", "max_range_km"])


def how_many(result: RelaysAnalysis) -> None:
    pick("How many", {"Gain and reach": gain_and_reach, "Range extension": range_extension}, result)


def range_extension(result: RelaysAnalysis) -> None:
    show(result, outage.range_extension)


def where(result: RelaysAnalysis) -> None:
    left, right = st.columns(2)
    with left:
        searched(
            result, result.curves.positions, "Try other positions", layout.against_position, result.network.count > 0
        )
    with right:
        show(result, layout.sketch)
    relays = result.scenario.relays
    if relays.count:
        best = {"relays.placement": "optimal"} | ({} if relays.power == "each" else {"relays.power": "optimal"})
        if any(result.scenario.get(key) != value for key, value in best.items()):
            st.button("Use the best placement and power", on_click=workspace_for(result).change, args=(best,))


def fades(result: RelaysAnalysis) -> None:
    show(result, signal.fade_rate, signal.fade_duration)
    if not has_fade_formula(result.network):
        st.caption(
            "Counted on the time series, at margins where it holds ten fades or more. Very short fades are missed."
        )


def in_time(result: RelaysAnalysis) -> None:
    views = {
        "Time series": lambda r: show(r, signal.series),
        "Fade rate and duration": fades,
        "Errors and capacity": lambda r: show(r, signal.bit_errors, signal.capacity),
    }
    pick("Signal", views, result)
    figures(result, ["fades_per_s", "mean_fade_ms", "bit_error_probability", "capacity_bit_symbol"])


def availability(result: RelaysAnalysis) -> None:
    assert result.in_weather
    show(result, weather.against_count, layout.sketch, widths=(3, 2))
    figures(result, ["availability_low_pct", "availability_high_pct", "worst_month_availability_pct"])
    weather_credit(result.in_weather.weather)


def stations(result: RelaysAnalysis) -> None:
    assert result.in_weather and result.in_weather.weather.site_fog
    fog_stations(result.in_weather.weather.site_fog, "relays")


def reach(result: RelaysAnalysis) -> None:
    show(result, layout.reach)
    figures(result, ["max_range_km", "required_power_dbm"])


def clear_air(result: RelaysAnalysis) -> None:
    views: dict[str, View] = {"Outage": overview, "Relay gain": lambda r: show(r, outage.gains), "Where": where}
    pick("Clear air", views | {"Signal": in_time, "Range extension": range_extension}, result)


def choose_weather(workspace: Workspace) -> None:
    weather_choice(workspace, {"steady": "One steady attenuation"})


hold_back_slow_search()
lead: list[Lead]
tabs: dict[str, View]
if direct := workspace_of("relays").scenario.direct:
    lead = ["relays.count", "link.range_km", laser_picker, "terminal.power_dbm"]
    lead += ["relays.power", "target.availability_pct"]
    at_site = direct.fog and direct.fog.source == "site" and not (direct.measured or direct.visibility)
    tabs = {"Availability": availability, "Reach": reach} | ({"Stations used": stations} if at_site else {})
    tabs["Turbulence"] = clear_air
else:
    lead = ["relays.count", "relays.topology", "relays.protocol", "link.margin_db", "link.range_km"]
    lead += ["turbulence.cn2", "turbulence.model", "target.outage_probability"]
    tabs = {"Outage": overview, "How many": how_many, "Where": where, "Signal": in_time}
study_page(
    "relays",
    lead=[*lead, choose_weather],
    tabs=tabs,
    elsewhere=OWN_CONTROLS,
    model={
        "Fading": fading_laws,
        "Fenton-Wilkinson": lambda r: figures(r, ["approx_outage_probability", "approx_margin_db"]),
    },
    actions=actions,
)
