"""What every map of this study has: equal axes, banded colours, the sites, the terminal and something to click."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import NDArray

from .. import style
from ..chart import Axis, Chart, as_text

if TYPE_CHECKING:
    from models.studies.lmds_interference.maps import Area
    from models.studies.lmds_interference.result import InterferenceResult

HEIGHT = 450
CIR_SCALE_DB = (8, 44)
TARGET = "#FF5A1F"
"""Stands out against every colour of the map's scale."""
INK = "#1B2430"
_CLICK_STEPS = 30
_NEVER_DIMMED = {"unselected": {"marker": {"opacity": 1}}}


def blank_map(result: InterferenceResult, title: str) -> Chart:
    area = result.maps.area
    origin = "" if result.layout else " of its site" if result.scenario.tdma_upstream else " of the site"
    x = Axis(f"East{origin}", "km", range=(area.low.real, area.high.real), hover=".2f")
    y = Axis(f"North{origin}", "km", range=(area.low.imag, area.high.imag), hover=".2f")
    return Chart(title, x, y, equal_axes=True, height=HEIGHT)


def finished(chart: Chart, **layout: Any) -> go.Figure:
    bare = {"showgrid": False, "ticks": "outside", "ticklen": 3}
    return chart.figure(**({"xaxis": bare, "yaxis": bare, "hoverdistance": 30} | layout))


def bands(
    chart: Chart, area: Area, image: NDArray[Any], z: Axis, step: float, scale: str | Sequence[Any] = style.MAP_SCALE
) -> None:
    """Filled bands over the range of `z`; the first and last take in everything beyond it."""
    assert z.range
    low, high = z.range
    x, y, image = to_the_edges(area, image.clip(low - step, high + step))
    chart.field(
        x, y, image, Axis(z.title, z.unit), kind="contour", contours={"start": low, "end": high, "size": step},
        line={"width": 0.4, "color": "rgba(255,255,255,0.25)"}, hoverinfo="skip", hovertemplate=None, connectgaps=False,
    )  # fmt: skip
    if scale != style.MAP_SCALE:
        chart.traces[-1]["colorscale"] = scale


def to_the_edges(area: Area, image: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """Contours stop at the outer pixels' centres, so those are moved out to the map's edge."""
    x, y = (axis.copy() for axis in area.axes)
    x[[0, -1]], y[[0, -1]] = (area.low.real, area.high.real), (area.low.imag, area.high.imag)
    return x, y, image.astype(np.float32)


def level_line(chart: Chart, area: Area, image: NDArray[Any], level: float, name: str) -> None:
    """A bold contour, if the map crosses the level."""
    if (image < level).any() and (image >= level).any():
        x, y, z = to_the_edges(area, image.clip(level - 20, level + 20))
        contours = {"start": level, "end": level, "size": 1, "coloring": "none"}
        line = {"color": TARGET, "width": 2.5}
        chart.add(
            "contour", x, y, name, z=z, contours=contours, line=line, showscale=False, hoverinfo="skip",
            hovertemplate=None, connectgaps=False,
        )  # fmt: skip


def segments(starts: Any, ends: Any) -> tuple[NDArray[Any], NDArray[Any]]:
    """Separate straight lines as one trace's x and y."""
    points = np.column_stack(np.broadcast_arrays(starts, np.atleast_1d(ends), complex(np.nan, np.nan))).ravel()
    return points.real, points.imag


def dot(chart: Chart, places: Any, name: str, symbol: str = "circle", size: float = 13, **extras: Any) -> None:
    places = np.atleast_1d(places)
    marker = {"color": "white", "symbol": symbol, "size": size, "line": {"color": INK, "width": min(size / 6, 2)}}
    quiet = {"hoverinfo": "skip", "hovertemplate": None, "cliponaxis": False}
    chart.points(places.real, places.imag, name, "white", **({"marker": marker} | quiet | _NEVER_DIMMED | extras))


def sites(chart: Chart, result: InterferenceResult) -> None:
    """Each mast, with a whisker for each of the user's sectors."""
    if not result.layout:
        dot(chart, 0j, "Site", "triangle-up", 15)
        return
    network = result.network
    tips = network.place + 0.2 * result.reach_km * 1j * np.exp(-1j * np.radians(network.azimuth_deg))
    chart.line(*segments(network.place, tips), "", INK, width=1.5, hoverinfo="skip", hovertemplate=None)
    dot(chart, network.sites, "Site", "triangle-up", 12 if len(network.sites) < 40 else 6)


def terminal(chart: Chart, result: InterferenceResult) -> None:
    """The marker, its wanted path, and downstream the paths of its strongest interferers."""
    quiet: dict[str, Any] = {"hoverinfo": "skip", "hovertemplate": None}
    if result.served:
        if not result.scenario.upstream and (strongest := result.curves.interferers[:3]):
            ends = [interferer.place for interferer in strongest]
            chart.line(*segments(result.marker, ends), "", "white", dash="dot", width=1.5, **quiet)
        home = result.network.place[result.here.serving[0]] if result.layout else 0j
        chart.line(*segments(result.marker, home), "", "white", width=2, **quiet)
    area, place = result.maps.area, result.marker
    if area.low.real <= place.real <= area.high.real and area.low.imag <= place.imag <= area.high.imag:
        dot(chart, place, "Interferer" if result.scenario.tdma_upstream else "Terminal")


def click_targets(chart: Chart, result: InterferenceResult, image: NDArray[Any], z: Axis) -> None:
    """Only points can be clicked, so unseen ones cover the map. They carry its hover text too."""
    area, steps = result.maps.area, _CLICK_STEPS + 14 * bool(result.layout)
    across, up = np.meshgrid(*[np.linspace(0, 1, steps + 1)] * 2)
    rows, columns = (
        (share * count).astype(int).clip(0, count - 1) for share, count in zip((up, across), image.shape, strict=True)
    )
    values, size = image[rows, columns], area.high - area.low
    x, y = area.low.real + across * size.real, area.low.imag + up * size.imag
    shown = np.isfinite(values) & (np.hypot(x, y) > 0)
    reading = [
        f"{as_text(z.title)}: {value:.1f} {z.unit}" if value < 150 else "No interference" for value in values[shown]
    ]
    if z.ticks:
        reading = [as_text(z.ticks[value]) for value in values[shown]]
    if result.layout:
        serving = area.image(result.maps.clear.serving)[rows, columns][shown].astype(int)
        reading = [f"{text}<br>{as_text(result.network.names[s])}" for text, s in zip(reading, serving, strict=True)]
    hover = "%{text}<br>%{x:.2f} km east, %{y:.2f} km north<extra></extra>"
    chart.points(x[shown].round(4), y[shown].round(4), "", "rgba(0,0,0,0)", size=3, text=reading, hovertemplate=hover)
