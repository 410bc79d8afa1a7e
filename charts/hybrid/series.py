"""The weather, both attenuations and the active branch in time, and what the switch's settings cost."""

from dataclasses import replace
from typing import Any

import numpy as np

from models.numerics import Array
from models.studies.hybrid import HybridAnalysis
from models.studies.hybrid.timeline import Timeline

from .. import style
from ..chart import Axis, Chart, Drawn, thinned
from .common import COLOURS

NEEDS_TIMELINE = (
    "This station is bundled as statistics, with no order in time. Upload a record, or choose one of the New York "
    "stations of 2013."
)
_STRIP_CELLS = 700
_LEAST_DB = 0.1
_DECADES = {10.0**power: f"{10.0**power:g}" for power in range(-3, 6)}


class _Window:
    """A stretch of a timeline on its own time axis: dates where there are any, or else time since the start."""

    def __init__(self, timeline: Timeline, samples: slice) -> None:
        self.samples, edges_s = samples, timeline.clock.edges_s
        self.origin = None if timeline.time is None else timeline.time[0]
        since = edges_s[:-1] if timeline.time is None else (timeline.time - timeline.time[0]).astype(float)
        self.starts_s = since[samples]
        self.ends_s = self.starts_s + np.diff(edges_s)[samples]
        span_s = self.ends_s[-1] - self.starts_s[0]
        self.unit, self.unit_s = (
            ("days", 86_400) if span_s > 4e5 else ("h", 3600) if self.ends_s[-1] > 7200 else ("min", 60)
        )
        self.gaps = np.flatnonzero(self.starts_s[1:] - self.ends_s[:-1] > span_s / 500)
        self.axis = Axis("Time", self.unit) if self.origin is None else Axis("Time, UTC", hover="")

    def place(self, seconds: Array) -> Array:
        if self.origin is None:
            return seconds / self.unit_s
        return np.asarray(np.datetime_as_string(self.origin + seconds.astype("timedelta64[s]"), "s"))

    def steps(self, values: Array) -> tuple[Array, Array]:
        """Few enough points to draw, with the peaks kept and the line broken at each long gap."""
        kept = np.union1d(thinned(values, 600), [0, len(values) - 1, *self.gaps, *(self.gaps + 1)])
        last = np.append(self.gaps, len(values) - 1)
        at = np.repeat(np.searchsorted(kept, last, "right"), 2)
        closing = np.column_stack([values[last], np.full(len(last), np.nan)]).ravel()
        seconds = np.insert(self.starts_s[kept], at, np.repeat(self.ends_s[last], 2))
        return self.place(seconds), np.insert(values[kept], at, closing)

    def spans(self, flags: Array) -> tuple[Array, Array]:
        """The ends of each stretch with the flag set, and 0, 0, nan for each. None is too thin to be seen."""
        cell_s = (self.ends_s[-1] - self.starts_s[0]) / _STRIP_CELLS
        starts = self.starts_s[flags]
        ends = np.maximum(self.ends_s[flags], starts + cell_s)
        apart = np.append(True, starts[1:] > ends[:-1] + cell_s / 4)[: len(starts)]
        stretches = np.column_stack([starts[apart], ends[np.roll(apart, -1)], ends[np.roll(apart, -1)]])
        return self.place(stretches.ravel()), np.tile([0, 0, np.nan], len(stretches))


def _weather_panel(chart: Chart, result: HybridAnalysis, window: _Window, droplets: Array) -> dict[str, Any]:
    if result.scenario.link.slant:
        axis, name = Axis("Water", "kg/m²", range=(0, 1.1 * max(droplets.max(), 0.1))), "Cloud water"
    else:
        top = 10 if np.isinf(droplets).any() else droplets.max()
        droplets, name = droplets.clip(1e-3, top), "Visibility"
        axis = Axis("Visibility", "km", log=True, range=(min(droplets.min(), 1) / 1.5, 1.5 * top), ticks=_DECADES)
    hover = f"{window.axis.hover_line('x')}<br>{axis.hover_line('y')}<extra></extra>"
    colour = style.CAUSES[result.weather.droplet_cause]
    chart.line(*window.steps(droplets), name, colour, width=1.5, shape="hv", yaxis="y2", hovertemplate=hover)
    return replace(axis, title=axis.unit, unit="").layout([droplets], cramped=True) | {
        "domain": [0.78, 1],
        "anchor": "x",
    }


def _branch_panel(chart: Chart, window: _Window, up: Array, on_radio: Array) -> dict[str, Any]:
    rows = {
        "Down": (~up, style.GREY),
        "Radio": (up & on_radio, style.RADIO),
        "Optical": (up & ~on_radio, style.OPTICAL),
    }
    for row, (name, (flags, colour)) in enumerate(rows.items()):
        x, y = window.spans(flags)
        hover = f"{window.axis.hover_line('x')}<extra>{name}</extra>"
        chart.line(x, y + row, name, colour, width=12, yaxis="y3", showlegend=False, hovertemplate=hover)
    axis = Axis("", range=(-0.6, 2.6), ticks=dict(enumerate(rows)))
    return axis.layout([], cramped=True) | {"domain": [0, 0.19], "anchor": "x", "showgrid": False, "fixedrange": True}


def _timeline(result: HybridAnalysis, title: str, samples: slice) -> Drawn:
    timeline, switch = result.timeline, result.switch
    assert timeline and switch
    window = _Window(timeline, samples)
    losses = {"optical": timeline.optical_db[samples], "radio": timeline.radio_db[samples]}
    top = 2.5 * max(*(loss.max() for loss in losses.values()), result.optical_margin_db, result.radio_margin_db, 1)
    y = Axis("Attenuation", "dB", log=True, range=(0.85 * _LEAST_DB, top), ticks=_DECADES)
    chart = Chart(title, window.axis, y, height=400)
    for branch, colour in COLOURS.items():
        chart.line(*window.steps(losses[branch].clip(_LEAST_DB)), branch.title(), colour, width=1.5, shape="hv")
    for (branch, colour), dash in zip(COLOURS.items(), ("dash", "dot"), strict=True):
        if (margin_db := result.margin_db(branch)) > 0:
            ends = window.place(np.array([window.starts_s[0], window.ends_s[-1]]))
            chart.line(ends, [margin_db] * 2, f"{branch.title()} margin", colour, width=1.5, dash=dash)
    return chart.figure(
        yaxis={"domain": [0.23, 0.73]},
        yaxis2=_weather_panel(chart, result, window, timeline.droplets[samples]),
        yaxis3=_branch_panel(chart, window, switch.up[samples], switch.on_radio[samples]),
        xaxis={"anchor": "y3"},
    )


def _step(timeline: Timeline) -> str:
    return f"{timeline.step_s / 60:.3g} min" if timeline.step_s > 90 else f"{timeline.step_s:.3g} s"


def whole(result: HybridAnalysis) -> Drawn:
    if result.timeline is None:
        return NEEDS_TIMELINE
    what = "The record" if result.scenario.measured else "A synthetic series"
    return _timeline(result, f"{what}, sampled every {_step(result.timeline)}, and the active branch", slice(None))


def _event(result: HybridAnalysis, cause: str, title: str) -> Drawn:
    if result.timeline is None:
        return NEEDS_TIMELINE
    if (samples := result.curves.event(cause)) is None:
        cure = "" if result.scenario.measured else " Try another seed or a longer duration, under Time series."
        return f"There is no {cause} in this {'record' if result.scenario.measured else 'series'}.{cure}"
    return _timeline(result, f"{title}, sampled every {_step(result.timeline)}, and the active branch", samples)


def rain_event(result: HybridAnalysis) -> Drawn:
    return _event(result, "rain", "The heaviest rain")


def droplet_event(result: HybridAnalysis) -> Drawn:
    return _event(result, result.weather.droplet_cause, f"The thickest {result.weather.droplet_cause}")


def _against_hold(result: HybridAnalysis, title: str, y: Axis, column: int) -> Chart:
    holds_s, curves = result.curves.against_hold_time
    chart = Chart(title, Axis("Hold time", "min"), y)
    own = list(curves)[-1]
    chart.family(holds_s / 60, {name: columns[column] for name, columns in curves.items()}, main=own)
    hold_s = result.scenario.switching.hold_s
    return chart.operating_point(hold_s / 60, float(np.interp(hold_s, holds_s, curves[own][column])))


def switches_against_hold(result: HybridAnalysis) -> Drawn:
    if result.timeline is None:
        return NEEDS_TIMELINE
    chart = _against_hold(result, f"Switches, sampled every {_step(result.timeline)}", Axis("Switches a day"), 0)
    if (theory := result.curves.unheld_switches_a_day()) is not None:
        chart.mark_y(theory, "Theory, with no hold time")
    return chart.figure(yaxis={"rangemode": "tozero"})


def optical_share_against_hold(result: HybridAnalysis) -> Drawn:
    if result.timeline is None:
        return NEEDS_TIMELINE
    return _against_hold(result, "Optical share against hold time", Axis("Time on the optical branch", "%"), 1).figure()
