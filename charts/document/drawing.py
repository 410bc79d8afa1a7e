"""A page's plotly figure drawn on paper, as vectors, with no browser. Lengths are in the figure's own pixels."""

import base64
import io
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import plotly.graph_objects as go
from reportlab.lib.utils import ImageReader

from models.numerics import Array

from .. import style
from .fonts import MUTED, width_of
from .pen import Pen
from .traces import Trace, corners, plain, scales, seen_traces, stepped

POINTS_A_PIXEL = 0.56
_GRID = {"color": "#E3E7EB", "width": 1}
_TICK = {"size": 12, "color": MUTED}
_ROW, _SWATCH = 18, 30


class Drawing:
    def __init__(self, canvas: Any, figure: go.Figure, width_pt: float, height_pt: float) -> None:
        self.pen, self.layout, self.traces = Pen(canvas), figure.layout.to_plotly_json(), seen_traces(figure)
        self.width, self.height = width_pt / POINTS_A_PIXEL, height_pt / POINTS_A_PIXEL
        self.x, self.y = scales(self.traces, self.layout)

    def draw(self) -> None:
        canvas = self.pen.canvas
        canvas.scale(POINTS_A_PIXEL, POINTS_A_PIXEL)
        canvas.setLineJoin(1)
        title = plain(self.layout.get("title", {}).get("text"))
        size = min(13, 13 * self.width / max(width_of(title, 13, True), 1))
        self.pen.text(0, self.height, title, {"size": size, "weight": 700}, "left", "top")
        self._axes(self._legend())
        canvas.saveState()
        frame = canvas.beginPath()
        frame.rect(self.x.pixels[0], self.y.pixels[0], np.ptp(self.x.pixels), np.ptp(self.y.pixels))
        canvas.clipPath(frame, stroke=0)
        self._pictures()
        self._shapes("below", "between")
        self._bars()
        self._lines()
        self._shapes("above")
        canvas.restoreState()
        self._markers()
        self._notes()

    def _legend(self) -> float:
        """Along the bottom, in as many rows as it takes; gives its height."""
        named = [trace for trace in self.traces if trace.get("name") and trace.get("showlegend", True)]
        left, row, places = 0.0, 0, []
        for trace in named if self.layout.get("showlegend", len(named) > 1) else []:
            width = _SWATCH + width_of(plain(trace["name"]), 12) + 14
            left, row = (0, row + 1) if left and left + width - 14 > self.width else (left, row)
            places.append((trace, left, row))
            left += width
        for trace, left, line in places:
            y, ends = (row - line + 0.5) * _ROW, (left, left + _SWATCH - 6)
            if trace["type"] == "bar" or trace.get("fill"):
                self.pen.box(ends, (y - 5, y + 5), _fill(trace))
            if "lines" in _mode(trace):
                self.pen.path(ends, (y, y), trace.get("line", {}))
            if "markers" in _mode(trace):
                marker = _one(trace.get("marker", {}), 0)
                self.pen.marker(sum(ends) / 2, y, marker | {"size": min(marker.get("size", 6), 12)})
            self.pen.text(left + _SWATCH, y, plain(trace["name"]), across="left")
        return (row + 1) * _ROW + 2 if places else 0

    def _axes(self, floor: float) -> None:
        x, y, pen = self.x, self.y, self.pen
        y_ticks, x_ticks = y.ticks(int(self.height / 45)), x.ticks(int(self.width / 60))
        left = 20 * bool(y.title) + 8 + max((width_of(text, 12) for text in y_ticks.values()), default=0)
        widest = max((width_of(text, 12) for text in x_ticks.values()), default=0)
        slanted = bool(x.names) and widest * len(x_ticks) > self.width - left - 10
        below = 8 + (0.57 * widest + 10 if slanted else 14)
        x.pixels, y.pixels = (left, self.width - 10), (floor + below + 20 * bool(x.title), self.height - 26)
        if y.spec.get("scaleanchor"):
            spans = abs(x.ends[1] - x.ends[0]), abs(y.ends[1] - y.ends[0]) * y.spec.get("scaleratio", 1)
            size = min(np.ptp(x.pixels) / spans[0], np.ptp(y.pixels) / spans[1])
            left += (np.ptp(x.pixels) - size * spans[0]) / 2
            x.pixels, y.pixels = (left, left + size * spans[0]), (y.pixels[1] - size * spans[1], y.pixels[1])
        for at, text in _apart({float(y.place(at)): text for at, text in y_ticks.items()}, 13):
            pen.path(x.pixels, (at, at), _GRID if y.spec.get("showgrid", True) else {})
            pen.text(left - 6, at, text, _TICK, "right")
        for at, text in _apart({float(x.place(at)): text for at, text in x_ticks.items()}, 16 if slanted else widest):
            pen.path((at, at), y.pixels, _GRID if x.spec.get("showgrid", True) else {})
            pen.text(at, y.pixels[0] - 4, text, _TICK, "right" if slanted else "center", "top", turn_deg=35 * slanted)
        if x_ticks or y_ticks:
            pen.box(x.pixels, y.pixels, None, {"color": "#B4BCC5", "width": 1})
        pen.text(sum(x.pixels) / 2, y.pixels[0] - below, x.title, up="top")
        beside = left - 10 - max((width_of(text, 12) for text in y_ticks.values()), default=0)
        size = min(12, 12 * (self.height - floor - 20) / max(width_of(y.title, 12), 1))
        pen.text(beside, sum(y.pixels) / 2, y.title, {"size": size}, up="bottom", turn_deg=90)

    def _pictures(self) -> None:
        for image in self.layout.get("images", ()):
            x, y = (
                self.x.at(image["x"] + np.array([0, image["sizex"]])),
                self.y.at(image["y"] - np.array([image["sizey"], 0])),
            )
            content = ImageReader(io.BytesIO(base64.b64decode(image["source"].partition(",")[2])))
            self.pen.canvas.drawImage(content, x[0], y[0], x[1] - x[0], y[1] - y[0])

    def _bars(self) -> None:
        for trace in (trace for trace in self.traces if "boxes" in trace):
            boxes = zip(self.x.at(trace["boxes"]["x"]).T, self.y.at(trace["boxes"]["y"]).T, strict=True)
            for index, (x, y) in enumerate(boxes):
                self.pen.box(x, y, _fill(trace, index))

    def _lines(self) -> None:
        before = np.empty((2, 0))
        for trace in (trace for trace in self.traces if "boxes" not in trace):
            line = trace.get("line", {})
            points = np.array(stepped(self.x.at(trace["x"]), self.y.at(trace["y"]), line.get("shape", "linear")))
            known = points[:, np.isfinite(points).all(axis=0)]
            if (fill := trace.get("fill")) == "toself":
                self.pen.path(points[0], points[1], {}, _fill(trace))
            elif fill in ("tozeroy", "tonexty") and known.size:
                zero = np.array([known[0, [0, -1]], self.y.at([0, 0])])
                around = np.hstack([known, (before if fill == "tonexty" and before.size else zero)[:, ::-1]])
                self.pen.path(around[0], around[1], {}, _fill(trace))
            if "lines" in _mode(trace):
                self.pen.path(points[0], points[1], line)
            before = known

    def _shapes(self, *layers: str) -> None:
        for shape in (shape for shape in self.layout.get("shapes", ()) if shape.get("layer", "above") in layers):
            if shape["type"] == "path":
                x, y = corners(shape["path"])
                self.pen.path(self.x.at(x), self.y.at(y), shape.get("line", {}), shape.get("fillcolor"))
                continue
            x, y = (self._placed(shape, axis, [shape[f"{axis}0"], shape[f"{axis}1"]]) for axis in "xy")
            if shape["type"] == "line":
                self.pen.path(x, y, shape.get("line", {}))
            elif shape["type"] == "rect":
                self.pen.box(x, y, shape.get("fillcolor"), shape.get("line"))

    def _placed(self, item: Mapping[str, Any], axis: str, values: Any, *, linear: bool = False) -> Array:
        scale = self.x if axis == "x" else self.y
        if item.get(f"{axis}ref", axis) != axis:
            return np.asarray(scale.pixels[0] + np.asarray(values) * np.ptp(scale.pixels))
        return np.asarray(scale.place(scale.numbers(values)) if linear else scale.at(values))

    def _within(self, x: float, y: float) -> bool:
        return self.x.pixels[0] - 1 <= x <= self.x.pixels[1] + 1 and self.y.pixels[0] - 1 <= y <= self.y.pixels[1] + 1

    def _markers(self) -> None:
        for trace in self.traces:
            if "boxes" in trace:
                self._bar_labels(trace)
            elif _mode(trace) != "lines":
                for index, (x, y) in enumerate(zip(self.x.at(trace["x"]), self.y.at(trace["y"]), strict=False)):
                    if self._within(x, y):
                        self._point(trace, index, x, y)

    def _point(self, trace: Trace, index: int, x: float, y: float) -> None:
        marker = _one({"color": trace.get("line", {}).get("color", style.BLUE)} | trace.get("marker", {}), index)
        if "markers" in _mode(trace):
            self.pen.marker(x, y, marker)
        if "text" in _mode(trace):
            label = _one({key: trace.get(key, "") for key in ("text", "textposition", "textfont")}, index)
            side, gap = label["textposition"], marker.get("size", 6) / 2 + 2
            right, up = ("right" in side) - ("left" in side), ("top" in side) - ("bottom" in side)
            anchors = ("center", "left", "right")[right], ("middle", "bottom", "top")[up]
            self.pen.text(x + gap * right, y + gap * up, plain(label["text"]), label["textfont"] or None, *anchors)

    def _bar_labels(self, trace: Trace) -> None:
        if trace.get("textposition") != "outside":
            return
        boxes = self.x.at(trace["boxes"]["x"]).T, self.y.at(trace["boxes"]["y"]).T
        for text, x, y in zip(trace.get("text", ()), *boxes, strict=False):
            if trace.get("orientation") == "h":
                self.pen.text(x.max() + 3, y.mean(), plain(text), across="left")
            else:
                self.pen.text(x.mean(), y[1], plain(text), up="bottom" if y[1] >= y[0] else "top")

    def _notes(self) -> None:
        for note in self.layout.get("annotations", ()):
            x, y = (self._placed(note, axis, [note[axis]], linear=True)[0] for axis in "xy")
            if self._within(x, y):
                font = note.get("font", {}) | {"size": note.get("font", {}).get("size", 13) - 1}
                across, words = note.get("xanchor", "center"), plain(note["text"])
                x += note.get("xshift", 0) + {"left": 3, "right": -3}.get(across, 0)
                self.pen.text(x, y + note.get("yshift", 0), words, font, across, note.get("yanchor", ""), backed=True)


def _mode(trace: Trace) -> str:
    return "" if trace["type"] == "bar" else str(trace.get("mode", "lines"))


def _one(look: Mapping[str, Any], index: int) -> dict[str, Any]:
    """One point's look, where a property may be given for each point."""
    listed = (list, tuple, np.ndarray)
    return {
        key: _one(held, index) if isinstance(held, dict) else held[index] if isinstance(held, listed) else held
        for key, held in look.items()
        if not isinstance(held, listed) or index < len(held)
    }


def _fill(trace: Trace, index: int = 0) -> str:
    return str(trace.get("fillcolor") or _one(trace.get("marker", {}), index).get("color", style.faint(style.GREY)))


def _apart(labels: Mapping[float, str], least: float) -> Iterator[tuple[float, str]]:
    last = -np.inf
    for at, text in sorted(labels.items()):
        if at - last >= least:
            last = at
            yield at, text
