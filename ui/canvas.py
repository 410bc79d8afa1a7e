"""A plotly figure on a page.

`st.plotly_chart` throws its chart away at each change and draws the new one three times over. This one is redrawn once,
in place, so it keeps its zoom and does not flicker. It also reports clicks on maps, not only on markers.
"""

import json
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from charts.chart import HEIGHT
from charts.plotly_private import figure_json
from charts.report_page import PAPER_SCRIPT
from ui.server.plotly_library import LIBRARY

Point = dict[str, Any]
"""The `x` and `y` that were clicked, and the `customdata` there if the trace has any."""

_CANVAS_SCRIPT = Path(__file__).with_name("canvas.js").read_text("utf-8")
_SCRIPT = f"const LIBRARY = {json.dumps(LIBRARY)};\n{PAPER_SCRIPT}\n{_CANVAS_SCRIPT}"
_mount = st.components.v2.component("fadeline_canvas", js=_SCRIPT, isolate_styles=False)


def canvas(
    figure: go.Figure, key: str, on_click: Callable[[Point], None] | None = None, *, toolbar: bool = True
) -> None:
    def clicked() -> None:
        point = st.session_state[key].get("point")
        if on_click and isinstance(point, dict) and all(_is_number(point.get(axis)) for axis in "xy"):
            on_click(point)

    options = json.dumps({"toolbar": toolbar, "clickable": on_click is not None, "name": key.removeprefix("chart-")})
    data = f'{options[:-1]}, "figure": {figure_json(figure)}}}'
    _mount(key=key, data=data.encode(), height=figure.layout.height or HEIGHT, on_point_change=clicked)


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and math.isfinite(value)
