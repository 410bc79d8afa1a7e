"""Charts of a sweep and of a sensitivity, for any input and any result."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from models.explore.quantities import Dial, Output
from models.explore.sensitivity import Swing

from . import style
from .chart import Axis, Chart, Drawn, as_text, nines_axis

HEIGHT = 340
MOST_DECADES = 16
DECIBELS_SHOWN = 60
"""How far from the target a chart follows a result in decibels."""
NOTHING = "The result has no value anywhere in this sweep. Choose another result or other values."

Values = NDArray[np.float64]


class Reading:
    """How a result is laid along an axis: as nines, in decades or evenly, without letting its extremes take over."""

    def __init__(self, output: Output, values: Any, anchors: Sequence[float | None] = ()) -> None:
        """`anchors`, such as the target, are always in view."""
        held = [float(anchor) for anchor in anchors if anchor is not None and math.isfinite(anchor)]
        every = np.append(np.ravel(values), held)
        every = every[np.isfinite(every)]
        self.nines = output.nines and bool(10 > np.min(100 - every) >= 0) and bool(np.any(every < 100))
        self.log = self.nines or (output.figure.log and every.min() >= 0 and every.max() > 1e-250)
        low, high = float(every.min()), float(every.max())
        unit = output.figure.unit
        self.axis = Axis(output.short_label, unit, hover=".10~g" if output.nines else ".4~g")
        if self.log:
            shown, kept = (100 - np.array(part) if self.nines else np.array(part) for part in (every, held))
            high, low = float(shown.max()), float(shown[shown > 0].min())
            depth = 1e-8 if self.nines else high * 10.0**-MOST_DECADES
            low = max(low, 1e-280, min(depth, kept[kept > 0].min(initial=np.inf) / 10)) / (3 if shown.min() <= 0 else 1)
            ends = (low / 1.5, high * 1.5)
            on_nines = nines_axis(min(ends[0], high / 12), min(max(ends[1], low * 12), 110), output.short_label)
            self.axis = replace(on_nines, hover=".10~g") if self.nines else replace(self.axis, log=True, range=ends)
        elif unit.startswith("dB") and held and high - low > 2 * DECIBELS_SHOWN:
            low, high = max(low, min(held) - DECIBELS_SHOWN), min(high, max(held) + DECIBELS_SHOWN)
            self.axis = replace(self.axis, range=(low - 2, high + 2))
        self.low, self.high = low, high
        self._perfect = self.nines and every.max() >= 100
        if self._perfect:
            ticks = {at: text for at, text in (self.axis.ticks or {}).items() if at > 2 * low}
            self.axis = replace(self.axis, ticks={**ticks, low: "100"})

    def place(self, values: Any) -> Values:
        """Where values are drawn. On a logarithmic axis, zero lies along the edge."""
        placed = np.array(values, dtype=float)
        placed = np.where(np.isfinite(placed), 100 - placed if self.nines else placed, np.nan)
        return np.maximum(placed, self.low) if self.log else placed

    def shade(self, values: Any) -> Values:
        """The same on a colour bar, which is always even."""
        placed = np.clip(self.place(values), self.low, self.high)
        return np.log10(placed) * (-1 if self.nines else 1) if self.log else placed.clip(-1e30, 1e30)

    def bar_ticks(self) -> dict[str, Any]:
        if not self.log:
            return {}
        low, high = math.floor(math.log10(self.low)), math.ceil(math.log10(self.high))
        powers = range(low, high + 1, max(1, (high - low) // 7))
        ticks = [step * 10.0**power for power in powers for step in ((1, 2, 5) if high - low < 3 else (1,))]
        texts = [f"{100 - tick:.12g}" if self.nines else f"{tick:g}" for tick in ticks]
        if self._perfect:
            kept = [(tick, text) for tick, text in zip(ticks, texts, strict=True) if tick > 2 * self.low]
            ticks, texts = map(list, zip(*kept, (self.low, "100"), strict=True))
        return {"tickvals": [math.log10(tick) * (-1 if self.nines else 1) for tick in ticks], "ticktext": texts}

    def hover(self, *before: str, name: str = "") -> str:
        return "<br>".join([*before, self.axis.hover_line("customdata")]) + f"<extra>{as_text(name)}</extra>"


def _input_axis(dial: Dial, values: Sequence[float]) -> tuple[Axis, Any]:
    """The axis, and a function that places values on it: a target in nines is spread out as its slider is."""
    spec, low, high = dial.spec, min(values), max(values)
    if spec.stops and spec.unit == "%" and low >= 50 and 99.9 <= high < 100:
        return replace(nines_axis(100 - high, 100 - low, spec.label), hover=""), lambda v: 100 - np.asarray(v)
    log = low > 0 and (dial.log or (bool(spec.stops) and high > 100 * low))
    return Axis(spec.label, spec.unit, log=log), np.asarray


def _hover_line(axis: Axis, field: str) -> str:
    return axis.hover_line(field) if axis.hover else f"{as_text(axis.title)}: 100 − %{{{field}:.3~g}} %"


def _target_label(output: Output, target: float) -> str:
    return f"Target {target:.10g} {output.figure.unit}".strip()


def curves(
    dial: Dial, x: Sequence[float], output: Output, family: Mapping[str, Values], *, own: str | None = None,
    target: float | None = None, now: float | None = None, answers: Sequence[tuple[float, float]] = (), by: str = "",
) -> Drawn:  # fmt: skip
    """A result against an input. `own` names the scenario's curve, `now` is its result, and `by` tells curves apart."""
    if not any(np.isfinite(values).any() for values in family.values()):
        return NOTHING
    reading, (across, place) = Reading(output, list(family.values()), [target, now]), _input_axis(dial, x)
    title = f"{output.label} against {_lowered(dial.spec.label)}" + (f", by {_lowered(by)}" if by else "")
    chart = Chart(title, across, reading.axis, height=HEIGHT)

    def hovering(values: Any, name: str) -> dict[str, Any]:
        return {"customdata": values, "hovertemplate": reading.hover(_hover_line(across, "x"), name=name)}

    for index, (name, values) in enumerate(family.items()):
        colour, width = style.SERIES[index % len(style.SERIES)], 3.5 if name == own else 2
        chart.line(place(x), reading.place(values), name, colour, width=width, **hovering(values, name))
        if np.isfinite(values).sum() <= 15:
            chart.traces[-1] |= {"mode": "lines+markers", "marker": {"size": 7}}
    if now is not None and math.isfinite(now) and dial.now is not None and min(x) <= dial.now <= max(x):
        chart.operating_point(place(dial.now), reading.place(now).item(), "Now", **hovering([now], "Now"))
    if answers:
        at, reached = zip(*answers, strict=True)
        extras = hovering(reached, "Answer")
        chart.points(place(at), reading.place(reached), "Answer", style.GOOD, symbol="diamond", size=14, **extras)
    if target is not None:
        chart.mark_y(reading.place(target).item(), _target_label(output, target))
        along = np.log10(place(x)) if across.log else place(x)
        if _clearer_at_start(along, reading.shade(list(family.values())) - reading.shade(target)):
            for label in chart.layout["annotations"]:
                label |= {"x": 0, "xanchor": "left"}
    return chart.figure()


def _clearer_at_start(along: Values, above_target: Values) -> bool:
    """Whether the curves keep further from the target's line in the first quarter of the axis than in the last."""
    share, gaps = (along - along[0]) / (along[-1] - along[0] or 1), np.nan_to_num(np.abs(above_target), nan=np.inf)
    return bool(gaps[:, share < 0.25].min() > gaps[:, share > 0.75].min(initial=np.inf))


def contour(
    dials: tuple[Dial, Dial], x: Sequence[float], y: Sequence[float], output: Output, grid: Values,
    target: float | None = None,
) -> Drawn:  # fmt: skip
    """A result over two inputs, with the line along which it equals the target."""
    if not np.isfinite(grid).any():
        return NOTHING
    (across, place_x), (up, place_y) = _input_axis(dials[0], x), _input_axis(dials[1], y)
    finite = grid[np.isfinite(grid)]
    crossed = target is not None and finite.min() <= target <= finite.max() and finite.min() < finite.max()
    reading = Reading(output, grid, [target] if crossed else [])
    names = " and ".join(_lowered(dial.spec.label) for dial in dials)
    shades = reading.shade(grid)
    missed = " (the target is not crossed)" * (target is not None and not crossed)
    chart = Chart(f"{output.label} against {names}{missed}", across, up, height=HEIGHT + 20)
    chart.field(
        place_x(x), place_y(y), shades, Axis(output.short_label, output.figure.unit), kind="contour", customdata=grid,
        hovertemplate=reading.hover(_hover_line(across, "x"), _hover_line(up, "y")), line={"width": 0},
        connectgaps=False,
    )  # fmt: skip
    chart.traces[-1]["colorbar"] |= reading.bar_ticks()
    if crossed and target is not None:
        level = reading.shade(target).item()
        level += 1e-9 * (np.nanmean(shades) - level)  # a target at the very edge of the values still gets its line
        levels = {"coloring": "none", "start": level, "end": level, "size": 1}
        for name, colour, width in (("", "white", 6), (_target_label(output, target), style.BAD, 3)):
            chart.add(
                "contour", place_x(x), place_y(y), name, z=shades, contours=levels, autocontour=False, showscale=False,
                line={"color": colour, "width": width}, hoverinfo="skip", hovertemplate=None, connectgaps=False,
            )  # fmt: skip
    at_x, at_y = dials[0].now, dials[1].now
    if at_x is not None and at_y is not None and min(x) <= at_x <= max(x) and min(y) <= at_y <= max(y):
        chart.operating_point(place_x(at_x), place_y(at_y), "Now", hoverinfo="name", hovertemplate=None)
    ends = [_extent(axis, place(values)) for axis, place, values in ((across, place_x, x), (up, place_y, y))]
    return chart.figure(xaxis=ends[0], yaxis=ends[1], showlegend=True)


def _extent(axis: Axis, placed: Values) -> dict[str, Any]:
    ends = np.array(axis.range or (placed.min(), placed.max()))
    return {"range": (np.log10(ends) if axis.log else ends).tolist(), "showgrid": False}


def tornado(output: Output, now: float, swings: Sequence[Swing], labels: Mapping[str, str]) -> Drawn:
    """A pair of bars for each input, from the present result to the result with that input lowered and raised."""
    if not swings:
        return f"No single input moves {_lowered(output.label)} over this step. Try a larger step or another result."
    reading = Reading(output, [(swing.at_low, swing.at_high) for swing in swings], [now])
    names, start = [as_text(labels[swing.key]) for swing in swings], reading.place(now).item()
    height = max(HEIGHT - 100, 120 + 23 * len(swings))
    chart = Chart(f"What moves {_lowered(output.label)} most", reading.axis, Axis("", hover=""), height=height)
    for name, colour, values in (
        ("Input lowered", style.BLUE, [swing.at_low for swing in swings]),
        ("Input raised", style.ORANGE, [swing.at_high for swing in swings]),
    ):
        chart.bars(
            reading.place(values) - start, names, name, colour, base=start, orientation="h", customdata=values,
            hovertemplate=reading.hover("%{y}", name=name),
        )  # fmt: skip
    chart.layout["shapes"].append(
        {"type": "line", "x0": start, "x1": start, "yref": "paper", "y0": 0, "y1": 1, "line": {"color": style.GUIDE}}
    )
    sides = {"type": "category", "autorange": "reversed", "showgrid": False, "dtick": 1}
    return chart.figure(yaxis=sides, barmode="group", bargap=0.35)


def _lowered(label: str) -> str:
    """As it reads within a sentence; an abbreviation keeps its capitals."""
    return label[0].lower() + label[1:] if label[1:2].islower() and label.split()[0][1:].isalpha() else label
