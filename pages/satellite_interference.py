"""Adjacent satellites: does the downlink meet the error mask beside its neighbours?"""

from collections.abc import Callable
from functools import partial

import streamlit as st

from charts.chart import Drawn
from charts.satellite_interference import errors, fades, spacing
from models.schema import Input
from models.studies.satellite_interference import SatelliteAnalysis
from models.studies.satellite_interference.presets import GREEK_SITES
from ui import notices
from ui.inputs.controls import combined_control
from ui.inputs.form import table_form
from ui.inputs.site_picker import site_picker
from ui.page import study_page
from ui.state.workspace import Workspace, workspace_for
from ui.views import View, figures, pick, plot, show

SATELLITE = "link.satellite_longitude_deg"
SPACING = Input(
    "number", "Spacing", "Moves every neighbour to this many degrees of longitude from the satellite.", "°",
    limits=(0.02, 80), span=(0.5, 10),
)  # fmt: skip


def orbit(workspace: Workspace) -> None:
    scenario = workspace.scenario
    longitude, spacings = scenario.get(SATELLITE), [round(abs(offset), 6) for offset in scenario.offsets_deg]
    if spacings:
        combined_control(
            workspace, SPACING, min(spacings), lambda new: scenario.placing(longitude, [new] * len(spacings))
        )
    combined_control(workspace, scenario.input(SATELLITE), longitude, lambda new: scenario.placing(new, spacings))


def mask(result: SatelliteAnalysis) -> None:
    show(result, errors.against_the_mask, spacing.power_needed if result.can_move_neighbours else errors.in_clear_sky)


def compare(result: SatelliteAnalysis) -> None:
    def by(kind: str, result: SatelliteAnalysis) -> None:
        show(result, partial(errors.compared, kind=kind), partial(spacing.power_needed, kind=kind))

    views: dict[str, View] = {
        "Mask points and clear sky": lambda r: show(r, errors.touching_the_mask, errors.in_clear_sky),
        "By the neighbours' level": partial(by, "level"),
        "By frequency": partial(by, "frequency"),
        "By Greek site": partial(by, "site"),
    }
    pick("Compare", views, result)


def flat_and_solid(draw: Callable[..., Drawn], result: SatelliteAnalysis) -> None:
    """A map over both neighbours, beside its surface."""
    if isinstance(surface := draw(result, solid=True), str):
        notices.notice(surface, "empty")
        return
    flat, solid = st.columns(2)
    with flat:
        show(result, draw)
    with solid:
        plot(surface, f"satellite_interference-{draw.__name__}-3d")


def neighbours(result: SatelliteAnalysis) -> None:
    def in_the_sky(result: SatelliteAnalysis) -> None:
        table, sketch = st.columns(2)
        with table:
            table_form(workspace_for(result), "interferers", place="tab")
        with sketch:
            show(result, spacing.sky)

    views: dict[str, View] = {
        "Positions and levels": in_the_sky,
        "Both spacings": partial(flat_and_solid, spacing.both_spacings),
    }
    pick("Spacing", views, result)
    figures(result, ["elevation_deg", "ebn0_db", "carrier_to_interference_db", "interference_penalty_db"])


def rain(result: SatelliteAnalysis) -> None:
    views: dict[str, View] = {
        "Fades": lambda r: show(r, fades.exceedance, fades.allowed_fade),
        "Margin over both neighbours": partial(flat_and_solid, fades.allowed_fade_map),
    }
    pick("Rain", views, result)
    margins, excess = st.columns(2)
    with margins:
        st.markdown("**Fade margin before an outage**")
        notices.facts(result.curves.limiting_margins())
    with excess:
        share = result.scenario.target.exceedance_pct
        notices.facts({f"Differential attenuation at {share:g} %": result.to_text("differential_attenuation_db")})
        if site := st.menu_button("Use the published rain of a Greek site", list(GREEK_SITES)):
            workspace_for(result).change(GREEK_SITES[site], "Place")
            st.rerun()


study_page(
    "satellite_interference",
    lead=[
        site_picker,
        "link.ebn0_db",
        "budget.dish_m",
        "budget.eirp_dbw",
        orbit,
        "link.frequency_ghz",
        "link.modulation",
        "rain.method",
    ],
    tabs={"Error mask": mask, "Compare": compare, "Spacing": neighbours, "Rain": rain},
    elsewhere=["interferers", SATELLITE],
)
