"""A chart's lines, markers and bars in plain numbers, and the axes that they lie on."""

import html
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from models.numerics import Array

from ..chart import Drawn

Trace = dict[str, Any]


def plain(markup: Any) -> str:
    """Plotly's text without its tags."""
    return html.unescape(re.sub(r"<[^>]*>", "", str(markup or "").replace("<br>", " ")))


def seen_traces(figure: go.Figure) -> list[Trace]:
    traces = (trace.to_plotly_json() for trace in figure.data)
    return [trace for trace in traces if trace.get("opacity") != 0 and trace.get("visible", True) is True]


def printable(drawn: Drawn) -> bool:
    """Lines, markers and bars in set colours, on one pair of axes of numbers or names, over any picture."""
    if isinstance(drawn, str) or drawn.frames:
        return False
    return all(
        trace["type"] in ("scatter", "scattergl", "bar")
        and not {"xaxis", "yaxis", "stackgroup", "error_x", "error_y"} & trace.keys()
        and not {"colorscale", "pattern"} & trace.get("marker", {}).keys()
        and all(np.asarray(trace.get(axis)).dtype.kind in "fiuU" for axis in "xy")
        for trace in seen_traces(drawn)
    ) and "date" not in (drawn.layout.xaxis.type, drawn.layout.yaxis.type)


@dataclass
class Scale:
    """An axis. Its ends are powers of ten if it is logarithmic, as in plotly."""

    spec: Mapping[str, Any]
    names: Sequence[str]
    ends: tuple[float, float] = (0, 1)
    pixels: tuple[float, float] = (0, 1)

    @property
    def log(self) -> bool:
        return self.spec.get("type") == "log"

    @property
    def title(self) -> str:
        return plain(self.spec.get("title", {}).get("text")) if self.spec.get("visible", True) else ""

    def numbers(self, values: Any) -> Array:
        if self.names and np.asarray(values).dtype.kind == "U":
            return np.array([self.names.index(name) for name in np.ravel(values)], dtype=float)
        return np.atleast_1d(np.asarray(values, dtype=float))

    def linear(self, values: Any) -> Array:
        numbers = self.numbers(values)
        return np.log10(np.maximum(numbers, 1e-300)) if self.log else numbers

    def place(self, linear: Any) -> Array:
        shares = np.clip((np.asarray(linear) - self.ends[0]) / (self.ends[1] - self.ends[0]), -30, 30)
        return np.asarray(self.pixels[0] + shares * (self.pixels[1] - self.pixels[0]))

    def at(self, values: Any) -> Array:
        return self.place(self.linear(values))

    def fit(self, columns: Sequence[Array]) -> None:
        if self.spec.get("range") is not None:
            self.ends = self.spec["range"][0], self.spec["range"][1]
            return
        values = self.linear(np.concatenate([*columns, []]))
        values = values[np.isfinite(values) & (values != -300)]
        low, high = (values.min(), values.max()) if values.size else (0.0, 1.0)
        room = 0.5 if self.names else 0.06 * (high - low) or 1.0
        self.ends = low - room * bool(low or self.names or self.log), high + room
        if self.spec.get("autorange") == "reversed":
            self.ends = self.ends[1], self.ends[0]

    def ticks(self, most: int) -> dict[float, str]:
        """Labels by their place in `linear` units."""
        low, high = sorted(self.ends)
        if not self.spec.get("visible", True) or not self.spec.get("showticklabels", True):
            return {}
        if (values := self.spec.get("tickvals")) is not None:
            texts = self.spec.get("ticktext", values)
            found = dict(zip(self.linear(values).tolist(), map(plain, texts), strict=False))
        elif self.names:
            found = {float(index): plain(name) for index, name in enumerate(self.names)}
        else:
            rough = (high - low) / max(most, 2)
            decade = 10.0 ** math.floor(math.log10(rough))
            step = next(decade * digit for digit in (1, 2, 5, 10) if decade * digit >= rough)
            step = max(step, 1) if self.log else step
            places = (index * step for index in range(math.ceil(low / step), math.floor(high / step) + 1))
            found = {at: _power(at) if self.log else f"{at:.8g}".replace("-", "−") for at in places}
        return {at: text for at, text in sorted(found.items()) if low - 1e-9 <= at <= high + 1e-9}


def _power(exponent: float) -> str:
    return "10" + f"{exponent:.0f}".translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")) if exponent else "1"


def scales(traces: Sequence[Trace], layout: Mapping[str, Any]) -> tuple[Scale, Scale]:
    """Both axes. Each bar trace gains its `boxes`: two rows for the sides in x, and two for those in y."""
    axes = {}
    for axis in "xy":
        named = (trace[axis] for trace in traces if np.asarray(trace[axis]).dtype.kind == "U")
        axes[axis] = Scale(layout.get(f"{axis}axis", {}), list(dict.fromkeys(n for names in named for n in names)))
    bars = [trace for trace in traces if trace["type"] == "bar"]
    for trace, boxes in zip(bars, _boxes(bars, axes, layout.get("barmode", "group")), strict=True):
        trace["boxes"] = boxes
    for axis, scale in axes.items():
        columns = [np.ravel(t["boxes"][axis]) if "boxes" in t else scale.numbers(t[axis]) for t in traces]
        if scale.names:
            columns = [np.array([0.0, len(scale.names) - 1])]
        marks = (
            shape for shape in layout.get("shapes", ()) if f"{axis}0" in shape and shape.get(f"{axis}ref", axis) == axis
        )
        scale.fit([*columns, *(scale.numbers([mark[f"{axis}0"], mark[f"{axis}1"]]) for mark in marks)])
    return axes["x"], axes["y"]


def _boxes(bars: Sequence[Trace], axes: Mapping[str, Scale], mode: str) -> Iterator[dict[str, Array]]:
    tops: dict[float, float] = {}
    for index, trace in enumerate(bars):
        across, along = "yx" if trace.get("orientation") == "h" else "xy"
        places, lengths = axes[across].numbers(trace[across]), axes[along].numbers(trace[along])
        gaps = np.diff(np.unique(places))
        width = np.asarray(trace.get("width", 0.8 * (gaps.min() if gaps.size and not axes[across].names else 1)))
        base = np.broadcast_to(np.asarray(trace.get("base", 0), dtype=float), places.shape)
        if mode in ("stack", "relative") and "base" not in trace:
            base = np.array([tops.get(place, 0.0) for place in places])
            tops.update(zip(places, base + lengths, strict=True))
        elif mode == "group":
            places = places + width * ((index + 0.5) / len(bars) - 0.5)
            width = width / len(bars)
        yield {across: np.array([places - width / 2, places + width / 2]), along: np.array([base, base + lengths])}


def stepped(x: Array, y: Array, shape: str) -> tuple[Array, Array]:
    """The corners of a line of plotly's `shape`."""
    first, second = slice(None, -1), slice(1, None)
    if shape in ("hv", "vh"):
        return x.repeat(2)[second if shape == "hv" else first], y.repeat(2)[first if shape == "hv" else second]
    if shape == "hvh" and len(x):
        return np.concatenate([x[:1], ((x[first] + x[second]) / 2).repeat(2), x[-1:]]), y.repeat(2)
    return x, y


def corners(path: str) -> tuple[Array, Array]:
    """Of an SVG path of straight lines, such as a coast, with nan between its pieces."""
    numbers = np.array(re.findall(r"-?[\d.]+(?:e[-+]?\d+)?|nan", path.replace("M", " nan nan ")), dtype=float)
    return numbers[::2], numbers[1::2]
