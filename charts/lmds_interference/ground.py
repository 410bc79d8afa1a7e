"""What every map of this study has: equal axes, banded colours, the sites, the terminal and something to click."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import NDArray
from plotly.colors import sample_colorscale

from models.studies.lmds_interference import InterferenceAnalysis
from models.studies.lmds_interference.maps import Area

from .. import style
from ..chart import Axis, Chart, as_text
from ..plan_view import BARE, INK, QUIET, dot, inwards, stepped

HEIGHT = 455
CIR_SCALE_DB = (8, 44)
TARGET = "#FF5A1F"
"""Stands out against every colour of the map's scale."""
_CLICK_STEPS = 60


def blank_map(result: InterferenceAnalysis, title: str) -> Chart:
    area = result.maps.area
    origin = "" if result.layout else " of its site" if result.scenario.tdma_upstream else " of the site"
    x = Axis(f"East{origin}", "km", range=(area.low.real, area.high.real), hover=".2f")
    y = Axis(f"North{origin}", "km", range=(area.low.imag, area.high.imag), hover=".2f")
    return Chart(title, x, y, equal_axes=True, height=HEIGHT)


def finished(chart: Chart, **layout: Any) -> go.Figure:
    return chart.figure(**({"xaxis": BARE, "yaxis": BARE, "hoverdistance": 30} | layout))


def finished_map(chart: Chart, result: InterferenceAnalysis, image: NDArray[Any], z: Axis) -> go.Figure:
    """With the terminal, the sites and something to click, and the map hard against its key."""
    click_targets(chart, result, image, z)
    terminal(chart, result)
    sites(chart, result)
    return finished(chart, xaxis=BARE | {"constraintoward": "right"}, showlegend=False)


def filled(
    chart: Chart, area: Area, image: NDArray[Any], edges: NDArray[Any], colours: Sequence[str], key: dict[str, Any]
) -> None:
    """Bands between evenly spaced edges; the first and last take in everything beyond. `key` is the colour bar.

    Plotly draws contours round gaps very slowly, so a map with gaps is a smoothed heatmap in the same steps.
    """
    look = {"colorscale": stepped(colours), "zmin": edges[0], "zmax": edges[-1], **QUIET}
    look["colorbar"] = {"thickness": 14, "outlinewidth": 0, "tickfont": {"size": 13}, "xpad": 6, "ypad": 0} | key
    z = image.clip(edges[0], edges[-1]).astype(np.float32)
    if np.isnan(z).any():
        chart.add("heatmap", *area.axes, "", z=z, zsmooth="best", **look)
        return
    step = edges[1] - edges[0]
    contours = {"start": edges[1], "end": edges[-2] + step / 100, "size": step}
    line = {"width": 0.4, "color": "rgba(255,255,255,0.25)"}
    chart.add("contour", *to_the_edges(area), "", z=z, contours=contours, line=line, **look)


def bands(
    chart: Chart, area: Area, image: NDArray[Any], z: Axis, step: float, scale: str = style.MAP_SCALE,
    target: float | None = None,
) -> None:  # fmt: skip
    """Filled bands over the range of `z`, with the target as a bold line."""
    assert z.range
    edges = np.arange(z.range[0], z.range[1] + step / 2, step)
    ticks = {float(edge): f"{edge:g}" for edge in edges[:: 1 + len(edges) // 10] if edges[0] < edge < edges[-1]}
    if target is not None and edges[1] <= target <= edges[-2]:
        ticks = {at: text for at, text in ticks.items() if abs(at - target) > 0.8 * step}
        ticks[target] = f'<span style="color:{TARGET}"><b>{target:g} target</b></span>'
    key = {"title": {"text": z.unit, "font": {"size": 13}}, "tickvals": list(ticks), "ticktext": list(ticks.values())}
    filled(chart, area, image, edges, sample_colorscale(scale, np.linspace(0, 1, len(edges) - 1).tolist()), key)
    if target is not None and len((line := level_line(area, image, target))[0]):
        chart.line(*line, "Target", TARGET, width=1.3 if area.network else 2.5, **QUIET)


def to_the_edges(area: Area) -> tuple[NDArray[Any], NDArray[Any]]:
    """Contours stop at the outer pixels' centres, so those are moved out to the map's edge."""
    x, y = (axis.copy() for axis in area.axes)
    x[[0, -1]], y[[0, -1]] = (area.low.real, area.high.real), (area.low.imag, area.high.imag)
    return x, y


def level_line(area: Area, image: NDArray[Any], level: float) -> tuple[NDArray[Any], NDArray[Any]]:
    """Where the map crosses a level, as a short line in each square of four pixels (marching squares)."""
    x, y = to_the_edges(area)
    row, column = np.nonzero(_corners(image >= level).sum(axis=0) % 4 * np.isfinite(_corners(image).sum(axis=0)))
    values, places = (
        _corners(each)[:, row, column].T for each in (image.clip(level - 20, level + 20), x + 1j * y[:, None])
    )
    next_values, next_places = np.roll(values, -1, axis=1), np.roll(places, -1, axis=1)
    crossed = (values >= level) != (next_values >= level)
    share = (level - values[crossed]) / (next_values - values)[crossed]
    starts, ends = (places[crossed] + share * (next_places - places)[crossed]).reshape(-1, 2).T
    overlap = 0.2 * (ends - starts)  # hides the joints
    east, north = segments(starts - overlap, ends + overlap)
    return east.astype(np.float32), north.astype(np.float32)


def _corners(image: NDArray[Any]) -> NDArray[Any]:
    return np.stack([image[:-1, :-1], image[:-1, 1:], image[1:, 1:], image[1:, :-1]])


def segments(starts: Any, ends: Any) -> tuple[NDArray[Any], NDArray[Any]]:
    """Separate straight lines as one trace's x and y."""
    points = np.column_stack(np.broadcast_arrays(starts, np.atleast_1d(ends), complex(np.nan, np.nan))).ravel()
    return points.real, points.imag


def sites(chart: Chart, result: InterferenceAnalysis) -> None:
    """Each mast, with a whisker for each of the user's sectors."""
    if not result.layout:
        dot(chart, 0j, "Site", "triangle-up", 15)
        return
    network = result.network
    tips = network.place + 0.2 * result.reach_km * 1j * np.exp(-1j * np.radians(network.azimuth_deg))
    chart.line(*segments(network.place, tips), "", INK, width=1.5, **QUIET)
    dot(chart, network.sites, "Site", "triangle-up", 12 if len(network.sites) < 40 else 6)


def terminal(chart: Chart, result: InterferenceAnalysis) -> None:
    """The marker, its wanted path, and downstream the paths of its strongest interferers."""
    if result.served:
        if not result.scenario.upstream and (strongest := result.interferers[:3]):
            ends = [interferer.place for interferer in strongest]
            chart.line(*segments(result.marker, ends), "", "white", dash="dot", width=1.5, **QUIET)
        home = result.network.place[result.here.serving[0]] if result.layout else 0j
        chart.line(*segments(result.marker, home), "", "white", width=2, **QUIET)
    area, place = result.maps.area, result.marker
    if area.low.real <= place.real <= area.high.real and area.low.imag <= place.imag <= area.high.imag:
        name, off_middle = marker_name(result), place - (area.low + area.high) / 2
        dot(chart, place, name)
        chart.note(
            place.real,
            place.imag,
            name,
            font={"size": 13, "weight": 600},
            **inwards(off_middle.real > 0, off_middle.imag > 0, 7),
        )


def marker_name(result: InterferenceAnalysis) -> str:
    return "Interferer" if result.scenario.tdma_upstream else "Terminal"


def click_targets(chart: Chart, result: InterferenceAnalysis, image: NDArray[Any], z: Axis) -> None:
    """An unseen, coarser map on top takes the clicks and carries the hover text, with values beyond the colours."""
    area, shares = result.maps.area, np.linspace(0, 1, _CLICK_STEPS + 1)
    pixels = np.ix_(*((shares * count).astype(int).clip(0, count - 1) for count in image.shape))
    values, size = image[pixels].clip(max=999), area.high - area.low
    x, y = area.low.real + shares * size.real, area.low.imag + shares * size.imag
    values = np.where(np.hypot(x, y[:, None]) > 0, values, np.nan)
    hover, words = f"{as_text(z.title)}: %{{z:.1f}} {z.unit}", {}
    if z.ticks or result.layout or (values >= 150).any():
        hover, words = "%{text}", {"text": [[_reading(value, z) for value in row] for row in values.tolist()]}
    if result.layout:
        serving = np.nan_to_num(area.image(result.maps.clear.serving)[pixels]).astype(int)
        names = np.array([f"<br>{as_text(name)}" for name in result.network.names])
        words["text"] = np.char.add(words["text"], names[serving]).tolist()
    hover += "<br>%{x:.2f} km east, %{y:.2f} km north<extra></extra>"
    look: dict[str, Any] = {"opacity": 0, "showscale": False, "hoverongaps": False, "hovertemplate": hover, **words}
    chart.add("heatmap", x.round(4), y.round(4), "", z=values.astype(np.float32), **look)


def _reading(value: float, z: Axis) -> str:
    if z.ticks:
        return as_text(z.ticks.get(value, ""))
    return f"{as_text(z.title)}: {value:.1f} {z.unit}" if value < 150 else "No interference"
