"""A chart in the house style. It gathers plain dicts, since plotly's own validation costs more than most models."""

import html
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self, TypeAlias

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike, NDArray
from plotly.colors import get_colorscale

from . import style
from .plotly_private import unvalidated_figure

Drawn: TypeAlias = go.Figure | str
"""A figure, or the reason in words why there is none."""
Draw = Callable[[Any], Drawn]
"""A chart of a study: it takes the result."""

HEIGHT = 370
LEFT: dict[str, Any] = {"x": 0, "xanchor": "left"}
"""For the label of a level: at its left end, where curves that rise to the right leave room."""
MAIN = "main"
"""The `meta` of the traces that stand for the scenario itself; pinned scenarios overlay theirs."""


def as_text(text: str) -> str:
    """Plotly reads some HTML in labels and `%{...}` in hover texts; users' names must stay text."""
    return html.escape(text, quote=False).replace("%{", "%&#123;")


def target_text(availability_pct: float) -> str:
    return f"Target {availability_pct:.10g} %"


@dataclass(frozen=True)
class Axis:
    title: str
    unit: str = ""
    log: bool = False
    range: tuple[float, float] | None = None
    """In the data's own units, on a log axis too. Falling values turn the axis round."""
    ticks: Mapping[float, str] | None = None
    hover: str = ".4~g"
    """A d3 format; empty for dates and names."""

    @property
    def heading(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title

    def hover_line(self, field: str) -> str:
        value = f"%{{{field}:{self.hover}}}" if self.hover else f"%{{{field}}}"
        return f"{as_text(self.title)}{': ' if self.title else ''}{value} {self.unit}".strip()

    def layout(self, columns: Sequence[Any], cramped: bool) -> dict[str, Any]:
        axis: dict[str, Any] = {
            "title": {"text": as_text(self.heading), "font": {"size": 14}, "standoff": 12},
            "tickfont": {"size": 13},
            "showgrid": True,
            "gridcolor": style.faint(style.GREY, 0.2),
            "zeroline": False,
            "automargin": True,
        }
        if self.range:
            axis["range"] = [math.log10(end) if self.log else end for end in self.range]
        if self.log:
            axis |= {"type": "log", **_log_ticks(self.range or _positive_extent(columns), cramped)}
        if self.ticks:
            axis |= {"tickmode": "array", "tickvals": list(self.ticks), "ticktext": list(self.ticks.values())}
        return axis


def nines_axis(best_outage_pct: float, worst_outage_pct: float = 100, title: str = "Availability") -> Axis:
    """Plot the outage in percent on this axis, and it reads as availability: 90, 99, 99.9."""
    steps = (1, 5) if worst_outage_pct / best_outage_pct < 5000 else (1,)
    outages = {step * 10.0**-power: max(power, 0) for power in range(-2, 9) for step in steps}
    ticks = {outage: f"{100 - outage:.{decimals}f}" for outage, decimals in outages.items() if outage <= 100}
    return Axis(title, "%", log=True, range=(worst_outage_pct, best_outage_pct), ticks=ticks)


def count_axis(title: str, low: int, high: int) -> Axis:
    step = 1 if high - low <= 12 else 2 if high - low <= 24 else 5
    ticks = {float(count): str(count) for count in range(low, high + 1) if count % step == 0}
    return Axis(title, range=(low - 0.6, high + 0.6), ticks=ticks)


def _positive_extent(columns: Sequence[Any]) -> tuple[float, float]:
    values = np.concatenate([np.asarray(column, dtype=float).ravel() for column in (*columns, ())])
    values = values[np.isfinite(values) & (values > 0)]
    return (values.min(), values.max()) if len(values) else (1, 10)


def _log_ticks(extent: tuple[float, float], cramped: bool) -> dict[str, Any]:
    low, high = sorted(math.log10(end) for end in extent)
    if low < -5.5 or high > 6.5:
        return {"exponentformat": "power", "dtick": max(1, math.ceil((high - low) / 8))}
    steps = (1,) if high - low > (1.5 if cramped else 3) else (1, 2, 5) if high - low > 1 else (1, 1.5, 2, 3, 4, 5, 7)
    values = [step * 10.0**power for power in range(math.floor(low) - 1, math.ceil(high) + 1) for step in steps]
    return {"tickmode": "array", "tickvals": values, "ticktext": [f"{v:.8f}".rstrip("0").rstrip(".") for v in values]}


class Chart:
    """Add traces and marks, then call `figure`. Keyword extras go to plotly as they are, in nested dicts."""

    def __init__(self, title: str, x: Axis, y: Axis, *, equal_axes: bool = False, height: int = HEIGHT) -> None:
        self.x, self.y = x, y
        self.traces: list[dict[str, Any]] = []
        self.layout: dict[str, Any] = {
            "title": {"text": as_text(title), "font": {"size": 15}, "x": 0, "xref": "container", "pad": {"l": 4}},
            "height": height,
            "margin": {"l": 8, "r": 12, "t": 40, "b": 8},
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 0,
                "yref": "container",
                "yanchor": "bottom",
                "font": {"size": 13},
            },
            "hovermode": "closest",
            "shapes": [],
            "annotations": [],
            "xaxis": {"constrain": "domain"} if equal_axes else {},
            "yaxis": {"scaleanchor": "x", "constrain": "domain"} if equal_axes else {},
        }

    def add(self, kind: str, x: ArrayLike, y: ArrayLike, name: str, *, main: bool = False, **extras: Any) -> Self:
        """Any kind of trace. One with no name stays out of the legend."""
        hover = f"{self.x.hover_line('x')}<br>{self.y.hover_line('y')}<extra>{as_text(name)}</extra>"
        trace = {"type": kind, "x": np.asarray(x), "y": np.asarray(y), "name": as_text(name), "showlegend": bool(name)}
        self.traces.append(trace | {"hovertemplate": hover} | ({"meta": MAIN} if main else {}) | extras)
        return self

    def line(
        self, x: ArrayLike, y: ArrayLike, name: str, colour: str, *, dash: str = "solid", width: float = 2.5,
        shape: str = "linear", **extras: Any,
    ) -> Self:  # fmt: skip
        line = {"color": colour, "dash": dash, "width": width, "shape": shape}
        return self.add("scatter", x, y, name, mode="lines", line=line, **extras)

    def family(self, x: ArrayLike, curves: Mapping[str, ArrayLike], *, main: str | None = None, **extras: Any) -> Self:
        """A line for each member, the scenario's own drawn heavier."""
        for index, (name, y) in enumerate(curves.items()):
            colour, own = style.SERIES[index % len(style.SERIES)], name == main
            self.line(x, y, name, colour, width=3.5 if own else 2, main=own, **extras)
        return self

    def points(
        self, x: ArrayLike, y: ArrayLike, name: str, colour: str, *, symbol: str = "circle", size: float = 8,
        **extras: Any,
    ) -> Self:  # fmt: skip
        look: dict[str, Any] = {"mode": "markers", "marker": {"color": colour, "symbol": symbol, "size": size}}
        return self.add("scatter", x, y, name, **(look | extras))

    def operating_point(self, x: float, y: float, name: str = "This link", **extras: Any) -> Self:
        marker = {"color": style.OPTICAL, "size": 13, "line": {"color": "white", "width": 2}}
        return self.add("scatter", [x], [y], name, mode="markers", marker=marker, cliponaxis=False, **extras)

    def bars(self, x: ArrayLike, y: ArrayLike, name: str, colour: str | Sequence[str], **extras: Any) -> Self:
        return self.add("bar", x, y, name, **{"marker": {"color": colour}, **extras})

    def field(
        self, x: ArrayLike, y: ArrayLike, values: ArrayLike, z: Axis, *, kind: str = "heatmap", **extras: Any
    ) -> Self:
        """A heatmap or, with `kind="contour"`, a contour map; `values` has a row for each y."""
        hover = "<br>".join([self.x.hover_line("x"), self.y.hover_line("y"), z.hover_line("z")]) + "<extra></extra>"
        bar = {"title": {"text": as_text(z.heading), "side": "right"}, "thickness": 14, "outlinewidth": 0}
        look: dict[str, Any] = {"colorscale": get_colorscale(style.MAP_SCALE), "colorbar": bar, "hovertemplate": hover}
        limits: dict[str, Any] = {"zmin": z.range[0], "zmax": z.range[1]} if z.range else {}
        return self.add(kind, x, y, "", z=np.asarray(values, dtype=np.float32), **(look | limits | extras))

    def outline(self, x: ArrayLike, y: ArrayLike, values: NDArray[Any], level: float, name: str) -> Self:
        """The one contour of a field at a level, if the field reaches it."""
        if not np.nanmin(values) < level < np.nanmax(values):
            return self
        contours = {"start": level, "end": level, "size": 1, "coloring": "none"}
        line = {"color": style.BAD, "width": 3}
        return self.add(
            "contour", x, y, name, z=values, contours=contours, line=line, hoverinfo="skip", hovertemplate=""
        )

    def surface(self, x: ArrayLike, y: ArrayLike, values: ArrayLike, z: Axis) -> go.Figure:
        """The finished figure of a field in three dimensions, in place of `field` and `figure`.

        It is seen from whichever end of its diagonal is lower, so that the high ground hides nothing.
        """
        titles = {"xaxis": self.x.heading, "yaxis": self.y.heading, "zaxis": z.unit}
        scene: dict[str, Any] = {name: {"title": {"text": as_text(text)}, "nticks": 6} for name, text in titles.items()}
        heights = np.asarray(values)
        side = -1.4 if heights[0, 0] < heights[-1, -1] else 1.4
        scene |= {
            "camera": {"eye": {"x": side, "y": side, "z": 0.7}, "center": {"z": -0.22}},
            "aspectratio": {"x": 1, "y": 1, "z": 0.7},
        }
        hidden = {"visible": False}
        return self.field(x, y, values, z, kind="surface", showscale=False).figure(
            scene=scene, xaxis=hidden, yaxis=hidden
        )

    def mark_y(self, y: float, label: str, colour: str = style.GUIDE, **place: Any) -> Self:
        """A dashed level across the chart. `place` moves its label, as `LEFT` does."""
        place = {"x": 1, "xref": "paper", "xanchor": "right", "yanchor": "bottom"} | place
        return self._mark("y", y, label, colour, {"xref": "paper", "x0": 0, "x1": 1}, place)

    def mark_target(self, availability_pct: float, **place: Any) -> Self:
        """On an axis of outage in percent."""
        return self.mark_y(100 - availability_pct, target_text(availability_pct), **place)

    def mark_x(self, x: float, label: str, colour: str = style.GUIDE, **place: Any) -> Self:
        place = {"y": 1, "yref": "paper", "xanchor": "left", "yanchor": "top"} | place
        return self._mark("x", x, label, colour, {"yref": "paper", "y0": 0, "y1": 1}, place)

    def _mark(self, axis: str, at: float, label: str, colour: str, span: dict[str, Any], place: dict[str, Any]) -> Self:
        log = getattr(self, axis).log
        if math.isfinite(at) and (at > 0 or not log):
            line = {"color": colour, "width": 1.5, "dash": "dash"}
            self.layout["shapes"].append({"type": "line", f"{axis}0": at, f"{axis}1": at, "line": line, **span})
            self._annotate(label, {axis: math.log10(at) if log else at, **place})
        return self

    def note(self, x: float, y: float, label: str, **extras: Any) -> Self:
        """Text at a point, given in the data's units."""
        place = {"x": math.log10(x) if self.x.log else x, "y": math.log10(y) if self.y.log else y}
        return self._annotate(label, place | extras)

    def _annotate(self, label: str, place: dict[str, Any]) -> Self:
        if label:
            self.layout["annotations"].append(
                {"text": as_text(label), "showarrow": False, "font": {"size": 13}} | place
            )
        return self

    def figure(self, **layout: Any) -> go.Figure:
        """The finished figure; `layout` entries that are dicts are merged into the house style's."""
        merged = dict(self.layout)
        for name, axis in (("x", self.x), ("y", self.y)):
            columns, cramped = [t[name] for t in self.traces if name in t], name == "y" and merged["height"] < 300
            merged[f"{name}axis"] = axis.layout(columns, cramped) | merged[f"{name}axis"]
        for key, value in layout.items():
            merged[key] = merged.get(key, {}) | value if isinstance(value, dict) else value
        return unvalidated_figure(data=self.traces, layout={"template": {"layout": {}}, **merged})


def thinned(values: NDArray[Any], buckets: int = 1000) -> NDArray[np.intp]:
    """Indices that keep the lowest and highest value of each stretch of a long series, so that fades survive."""
    if len(values) <= 2 * buckets:
        return np.arange(len(values))
    size = -(-len(values) // buckets)
    blocks = np.pad(values, (0, -len(values) % size), mode="edge").reshape(-1, size)
    starts = np.arange(len(blocks)) * size
    return np.unique(np.concatenate([starts + blocks.argmin(axis=1), starts + blocks.argmax(axis=1)]))
