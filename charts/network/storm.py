"""A storm crosses the network: a film that plays in the browser, and each hop's rate through it."""

from typing import Any

import numpy as np

from models.numerics import Array
from models.studies.network import NetworkAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn, as_text
from ..plan_view import INK, QUIET
from ..player import player
from ..plotly_private import unvalidated_figure
from . import maps
from .outage import MOST_ROWS, NO_HOPS

_DOWN = "#D7191C"
_RAIN_SCALE = [[0, "rgba(30,100,200,0)"], [0.15, "rgba(30,100,200,0.3)"], [1, "rgba(10,40,140,0.85)"]]
_LOOKS: dict[str, dict[str, Any]] = {
    "Rerouted traffic": {"colour": "#FFE95C", "width": 12},
    "Top rate": {"colour": style.GREEN, "width": 4},
    "Slower mode": {"colour": "#F08C00", "width": 4},
    "No traffic": {"colour": "white", "width": 1.5},
    "Down": {"colour": _DOWN, "width": 4, "dash": "dot"},
}
_EVERY = 4
"""Cells of the plan to one of the rain."""


def _shares(result: NetworkAnalysis) -> Array:
    """Of each hop's top rate, at each time."""
    passage, top = result.plan.passage, np.clip(result.top_rates_gbps, 1e-9, 1e9)
    return np.where(passage.up, np.minimum(passage.crossing.rates_gbps, 1e9) / top, 0)


def film(result: NetworkAnalysis) -> Drawn:
    """It opens on the worst moment."""
    if not result.links:
        return NO_HOPS
    passage, shares, ends = result.plan.passage, _shares(result), maps.hop_ends(result)
    places, top_mm_h = result.plan.places[::_EVERY, ::_EVERY], result.scenario.storm.peak_mm_h
    rain = (255 * np.minimum(passage.crossing.rain_at_mm_h(places) / top_mm_h, 1)).round().astype(np.uint8)
    usual = result.routes.loads(
        result.demands_gbps if result.demands_gbps.any() else np.full(len(result.site_places), 1e-9), len(ends)
    )
    frames = []
    for image, share, load, cut_off in zip(rain, shares, passage.loads_gbps, passage.cut_off, strict=True):
        full = share > 1 - 1e-6
        states = (load > usual * (1 + 1e-6), full, (share > 0) & ~full, (share > 0) & (load == 0), share == 0)
        marks = [*(maps.broken(ends[state]) for state in states)]
        marks.append((result.site_places[cut_off].real, result.site_places[cut_off].imag))
        lines = ({"type": "scatter", "x": np.append(x, np.nan), "y": np.append(y, np.nan)} for x, y in marks)
        frames.append([{"type": "heatmap", "z": image}, *lines])
    first = int(np.lexsort([-shares.mean(axis=1), (shares == 0).sum(axis=1)])[-1])
    chart, now = maps.base(result, "", grey=True), frames[first]
    key = {"title": {"text": "Rain (mm/h)", "side": "right"}, "thickness": 10, "outlinewidth": 0, "len": 0.5, "y": 0}
    key["x"] = 0.44
    key |= {"yanchor": "bottom", "tickvals": [0, 127, 255], "ticktext": [f"{top_mm_h * s:g}" for s in (0, 0.5, 1)]}
    look = {"zmin": 0, "zmax": 255, "colorscale": _RAIN_SCALE, "colorbar": key, "zsmooth": "best", **QUIET}
    chart.add("heatmap", places[0].real, places[:, 0].imag, "", z=now[0]["z"], **look)
    for (name, line), trace in zip(_LOOKS.items(), now[1:], strict=False):
        chart.line(trace["x"], trace["y"], "" if name == "No traffic" else name, **line, **QUIET)
    marker = {"color": style.faint(_DOWN, 0.55), "size": 30, "line": {"color": _DOWN, "width": 2}}
    chart.points(now[-1]["x"], now[-1]["y"], "Site cut off", INK, marker=marker, **QUIET)
    maps.site_marks(chart, result)
    beside = _timeline(result)
    chart.traces.append(beside.traces[0] | {"xaxis": "x2", "yaxis": "y2", "showscale": False})
    minutes, rows = passage.crossing.times_s / 60, list(beside.y.range or ())
    for frame, minute in zip(frames, minutes.tolist(), strict=True):
        frame.append({"type": "scatter", "x": [minute] * 2})
    chart.line(now[-1]["x"], rows, "", _DOWN, xaxis="x2", yaxis="y2", **QUIET)
    moving = [*range(len(now) - 1), len(chart.traces) - 1]
    across = Axis("Minutes. Yellow is the top rate, dark is down", range=(0, float(minutes[-1]))).layout([], False)
    across["title"] |= {"font": {"size": 12}, "standoff": 8}
    chart.layout["xaxis"]["domain"] = [0, 0.42]
    still = maps.finished(
        chart, height=375, margin={"t": 58, "b": 0, "l": 0},
        legend=maps.KEY | {"x": 0.43, "xref": "paper", "xanchor": "left", "yref": "paper", "y": 1},
        xaxis2=across | {"domain": [0.73, 1], "anchor": "y2"},
        yaxis2=beside.y.layout([], False) | {"anchor": "x2", "tickfont": {"size": 11}, "showgrid": False},
        **player(minutes, first, (0, 1.05), x=0.16, y=1.02, len=0.7, ticklen=2, font={"size": 11}),
    )  # fmt: skip
    assert not isinstance(still, str)
    reel = [{"name": str(i), "traces": moving, "data": data} for i, data in enumerate(frames)]
    return unvalidated_figure(data=chart.traces, layout=still.to_dict()["layout"], frames=reel)


def timeline(result: NetworkAnalysis) -> Drawn:
    return _timeline(result).figure(yaxis={"tickfont": {"size": 11}, "showgrid": False}) if result.links else NO_HOPS


def _timeline(result: NetworkAnalysis) -> Chart:
    shares = _shares(result)
    order = np.argsort(shares.mean(axis=0), kind="stable")[:MOST_ROWS]
    ticks = {float(row): as_text(result.links[hop].row.title[:28]) for row, hop in enumerate(order.tolist())}
    names = Axis("", range=(len(order) - 0.5, -0.5), ticks=ticks, hover="")
    chart = Chart("Each hop's rate in the storm", Axis("Time", "min", hover=".1f"), names, height=maps.HEIGHT)
    minutes = result.plan.passage.crossing.times_s / 60
    share = Axis("Of its top rate", "%", range=(0, 100), hover=".0f")
    hover = "%{x:.1f} min: %{z:.0f} % of the top rate<extra></extra>"
    chart.field(minutes, np.arange(len(order)), 100 * shares[:, order].T, share, ygap=2, hovertemplate=hover)
    return chart
