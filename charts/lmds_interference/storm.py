"""A storm crossing the map. The animation plays in the browser, with no call to the server."""

from typing import Any

import numpy as np

from models.studies.lmds_interference import InterferenceAnalysis

from .. import style
from ..chart import HEIGHT, Axis, Chart, Drawn
from ..plan_view import INK, QUIET, dot
from ..player import player
from ..plotly_private import unvalidated_figure
from . import ground
from .link import NO_INTERFERER

NO_STORM = "No storm is set. Switch one on under Storm."
_UNLABELLED = {"color": "rgba(0,0,0,0)", "size": 1}
_DOWN = "#B9C0CA"


def _traced(result: InterferenceAnalysis, **extras: Any) -> Chart:
    times_s, link = result.curves.storm_trace()
    minutes, cir_db, fade_db = times_s / 60, link.cir_db[:, 0], link.fade_db[:, 0]
    down, target_db = fade_db > link.margin_db[0], result.scenario.target.cir_db
    top_db = max(float(cir_db[~down].max(initial=0)), target_db, result.cir_clear_db or 0) + 6
    y = Axis("CIR and fade", "dB", range=(min(float(cir_db[~down].min(initial=0)), 0) - 1, top_db), hover=".1f")
    chart = Chart("The link through the storm", Axis("Time", "min", range=(0, minutes[-1]), hover=".1f"), y)
    chart.line(
        minutes, fade_db, "Fade", style.RAIN, width=1.5, fill="tozeroy", fillcolor=style.faint(style.RAIN), **extras
    )
    chart.line(minutes, cir_db, "CIR", style.TOTAL, width=3, main=True, **extras)
    if down.any():
        chart.line(minutes, np.where(down, cir_db, np.nan), "Lost to noise", _DOWN, width=5, **extras)
    return chart.line(minutes[[0, -1]], [target_db] * 2, "Target", ground.TARGET, dash="dash", width=1.5, **extras)


def trace(result: InterferenceAnalysis) -> Drawn:
    if result.passage is None:
        return NO_STORM
    return NO_INTERFERER if result.cir_clear_db is None else _traced(result).figure()


def film(result: InterferenceAnalysis) -> Drawn:
    """The map with the rain over it, beside the link's own trace."""
    if result.passage is None:
        return NO_STORM
    if not result.maps.served.any():
        return "No sector reaches any of the area."
    frames, minutes = result.curves.storm_film(), result.passage.times_s / 60
    (x, y), (low, high) = frames.area.axes, ground.CIR_SCALE_DB
    level_db = frames.cir_db.clip(low - 10, high + 30).round(1)
    peak_mm_h = result.passage.storm.peak_mm_h
    step = max(round(peak_mm_h / 5), 1)
    first = int(frames.rain_mm_h.mean(axis=(1, 2)).argmax())
    moving = [
        [
            {"z": level_db[i]},
            {"z": frames.down[i].astype(np.uint8)},
            {"z": frames.rain_mm_h[i]},
            {"x": [minutes[i]] * 2},
        ]
        for i in range(len(minutes))
    ]
    chart = ground.blank_map(result, "CIR under the storm, with rain in mm/h")
    chart.field(
        x, y, level_db[first], Axis("CIR", "dB", range=(low, high), hover=".1f"), zsmooth="best", hoverongaps=False
    )
    chart.traces[0]["colorbar"] |= {"x": 0.42, "title": {"text": "CIR (dB)", "side": "right"}}
    quiet: dict[str, Any] = {"showscale": False, **QUIET}
    veil = [[0, style.faint(_DOWN, 0)], [1, style.faint(_DOWN, 0.92)]]
    chart.add("heatmap", x, y, "", **moving[first][1], zmin=0, zmax=1, colorscale=veil, zsmooth="best", **quiet)
    contours = {"start": step, "end": 4 * step, "size": step, "coloring": "none", "showlabels": True}
    contours["labelfont"] = {"color": INK, "size": 12}
    chart.add(
        "contour", x, y, "", **moving[first][2], contours=contours, line={"color": "#0B3C78", "width": 1.5}, **quiet
    )
    beside = _traced(result, xaxis="x2", yaxis="y2")
    assert beside.y.range
    chart.line(moving[first][3]["x"], beside.y.range, "", style.GREY, width=1.5, xaxis="x2", yaxis="y2", **QUIET)
    ground.sites(chart, result)
    dot(chart, result.marker, ground.marker_name(result))
    chart.traces += beside.traces
    right = beside.figure().to_dict()["layout"]
    bare = {"showgrid": False}
    figure = chart.figure(
        xaxis=bare | {"domain": [0, 0.41]}, yaxis=bare, height=HEIGHT + 15, margin={"t": 50},
        xaxis2=right["xaxis"] | {"domain": [0.56, 1], "anchor": "y2"}, yaxis2=right["yaxis"] | {"anchor": "x2"},
        **player(minutes, first, (0.56, 1.04), x=0.72, y=1.0, len=0.28, ticklen=0, font=_UNLABELLED),
    )  # fmt: skip
    kinds = ("heatmap", "heatmap", "contour", "scatter")
    reel = [
        {"name": str(i), "traces": [0, 1, 2, 3], "data": [{"type": k} | d for k, d in zip(kinds, data, strict=True)]}
        for i, data in enumerate(moving)
    ]
    return unvalidated_figure(data=chart.traces, layout=figure.to_dict()["layout"], frames=reel)
