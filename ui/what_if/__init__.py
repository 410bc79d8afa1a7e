"""The What if tab, the same for every study."""

from typing import Any

import streamlit as st

from charts.gallery import leading_chart
from models.schema import Result
from ui import notices, pins
from ui.state.workspace import workspace_for
from ui.views import pick, plot
from ui.what_if.batch import batch_view
from ui.what_if.sensitivity import sensitivity_view
from ui.what_if.solve import solve_view
from ui.what_if.sweep import sweep_view


def what_if_tab(result: Result[Any]) -> None:
    views = {
        "Sweep": sweep_view,
        "Solve": solve_view,
        "Sensitivity": sensitivity_view,
        "Pins": _pins_view,
        "Batch": batch_view,
    }
    pick("What if", views, result)


def _pins_view(result: Result[Any]) -> None:
    study = result.scenario.study
    if not pins.pins_of(study):
        notices.notice("Press Pin, above, then change an input. Up to four scenarios can be compared.", "empty")
        return
    table, chart = st.columns(2)
    with table:
        pins.compare(workspace_for(result), "tab")
    with chart:
        draw, drawn = leading_chart(result)
        name = f"{study}-{draw.__name__}"
        plot(pins.with_pins(result, draw, name, drawn), name)
