"""The sector from above: each user's CIR before and after the assignment, and its codes."""

from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import NDArray
from plotly.colors import get_colorscale

from models.studies.lmds_codes import CodesAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn, as_text
from ..plan_view import BARE, INK, QUIET, dot, square_map, stepped

HEIGHT = 375
CODE_COLOURS = ("#D5DEE8", "#F6D746", "#FCA50A", "#E8602D", "#BC3754", "#87216B", "#57106E", "#2F0A5B", "#0B0724")
"""For 1, 2, 4 and up to 256 codes: darker is more."""


def code_key(counts: list[int]) -> dict[str, Any]:
    return {"tickvals": list(range(len(counts))), "ticktext": [str(count) for count in counts]}


def codes_name(result: CodesAnalysis) -> str:
    return "Code length over the basic" if result.scenario.codes.scheme == "vsf" else "Codes a user"


def _map(result: CodesAnalysis, title: str, values: NDArray[Any], z: Axis, scale: Any, **key: Any) -> Chart:
    """The key lies under the map, so that three fit abreast."""
    assert z.range
    users = result.users
    span = (0, users.extent_km * (1.03 if users.listed else 1))
    chart = square_map(title, span, users.low, height=HEIGHT)
    bar = {"orientation": "h", "thickness": 12, "outlinewidth": 0, "yref": "container", "y": 0, "yanchor": "bottom"}
    bar |= {"title": {"text": z.heading, "side": "bottom", "font": {"size": 13}}, "ypad": 0, "xpad": 0, **key}
    if not users.listed:
        return chart.field(*users.axes, users.image(values), z, colorscale=scale, colorbar=bar, hoverongaps=False)
    marker = {"color": values, "colorscale": scale, "cmin": z.range[0], "cmax": z.range[1], "colorbar": bar}
    largest = 18 if len(users) <= 200 else 8
    marker |= {"size": 4 + (largest - 4) * np.sqrt(users.load / users.load.max()), "opacity": 1}
    marker["line"] = {"color": style.GREY, "width": 1}
    names = [as_text(row.name) for row in result.scenario.subscribers]
    hover = f"%{{text}}<br>{z.hover_line('marker.color')}<extra></extra>"
    return chart.points(
        users.places.real, users.places.imag, "", INK, marker=marker, cliponaxis=False, text=names, hovertemplate=hover
    )


def _finished(chart: Chart) -> go.Figure:
    look = BARE | {"showgrid": chart.traces[0]["type"] == "scatter"}
    dot(chart, 0j, "", "triangle-up", 14)
    return chart.figure(xaxis=look, yaxis=look | {"constraintoward": "top"}, showlegend=False)


def _levels(result: CodesAnalysis, title: str, level_db: NDArray[Any]) -> go.Figure:
    users, target_db = result.users, result.scenario.target.cir_db
    low = float(np.floor(result.level_db.min()))
    z = Axis(result.ratio_name, "dB", range=(low, low + 16), hover=".1f")
    chart = _map(result, title, level_db, z, get_colorscale(style.MAP_SCALE))
    if users.listed:
        short = users.places[level_db < target_db - 1e-9]
        chart.points(short.real, short.imag, "", style.BAD, symbol="circle-open", cliponaxis=False, **QUIET)
        chart.traces[-1]["marker"] |= {"size": 22 if len(users) <= 200 else 10, "line": {"width": 2}}
    else:
        chart.outline(*users.axes, users.image(level_db), target_db, "Target")
    return _finished(chart)


def one_code(result: CodesAnalysis) -> Drawn:
    return _levels(result, f"{result.ratio_name} with one code each", result.level_db)


def assigned(result: CodesAnalysis) -> Drawn:
    return _levels(result, f"{result.ratio_name} after the assignment", result.cir_db)


def _codes(result: CodesAnalysis, title: str) -> Chart:
    counts, given = result.scenario.codes.counts, result.assignment.codes.astype(np.uint16)
    z = Axis(codes_name(result), range=(-0.5, len(counts) - 0.5))
    chart = _map(result, title, np.log2(given), z, stepped(CODE_COLOURS[: len(counts)]), **code_key(counts))
    trace = chart.traces[0]
    trace["customdata"] = given if result.users.listed else result.users.image(given)
    for field in ("z", "marker.color"):
        trace["hovertemplate"] = trace["hovertemplate"].replace(f"%{{{field}:", "%{customdata:")
    return chart


def codes(result: CodesAnalysis) -> Drawn:
    return _finished(_codes(result, "Code assignment"))


def chooser(result: CodesAnalysis) -> Drawn:
    chart, users = _codes(result, "Click to choose a user"), result.users
    place = users.places[result.chosen]
    chart.operating_point(place.real, place.imag, "", **QUIET)
    chart.traces[-1]["marker"]["color"] = style.BLUE
    return _finished(chart)
