"""What a cloud record says: who is cloudy when, for how long, and how well the models match it."""

import numpy as np

from models.studies.ground_network import GroundNetworkAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn, as_text
from ..plan_view import QUIET
from .network import outage_bars
from .reference import law_line

NEEDS_RECORD = "This needs a cloud record of the sites."
STRIP_SAMPLES = 336


def models_against_record(result: GroundNetworkAnalysis) -> Drawn:
    if result.candidates.record is None:
        return NEEDS_RECORD
    outages = result.curves.models_against_record()
    outage_pct = 100 * np.array(list(outages.values()))
    x = Axis("Outage of the chosen sites", "%", range=(0, 1.25 * outage_pct.max() or 1))
    chart = Chart("The models against the record", x, Axis("", hover=""))
    colours = [style.TOTAL if name == "The record" else style.faint(style.GREY, 0.7) for name in outages]
    return outage_bars(chart, outage_pct, list(outages), colours, text=[f"{value:.3g} %" for value in outage_pct])


def correlation_against_distance(result: GroundNetworkAnalysis) -> Drawn:
    record, apart_km, names = result.candidates.record, result.candidates.distance_km, result.candidates.names
    if record is None:
        return NEEDS_RECORD
    if apart_km is None or len(names) < 2:
        return "Fitting the law needs two or more sites with coordinates. Give them in the table of sites."
    first, second = np.triu_indices(len(names), 1)
    distance_km = np.linspace(0, np.sqrt(1.15 * max(apart_km.max(), 50)), 80) ** 2
    chart = Chart("Correlation of the cloud masks", Axis("Distance", "km"), Axis("Correlation", hover=".3f"))
    for name, curve in result.curves.mask_correlations(distance_km).items():
        law_line(chart, distance_km, curve, name)
    pairs = [as_text(f"{names[one]} and {names[other]}") for one, other in zip(first, second, strict=True)]
    hover = "%{text}<br>%{x:.0f} km: %{y:.3f}<extra></extra>"
    chart.points(
        apart_km[first, second], record.correlation[first, second], "Pairs of sites", style.OPTICAL, size=7,
        text=pairs, hovertemplate=hover,
    )  # fmt: skip
    return chart.figure(yaxis={"rangemode": "tozero"})


def strip(result: GroundNetworkAnalysis, first: int = 0) -> Drawn:
    """The stretch of the record that starts at this sample."""
    record, serving = result.candidates.record, result.serving
    if record is None or serving is None:
        return NEEDS_RECORD
    part = slice(first, first + STRIP_SAMPLES)
    dated = record.times is not None
    x = (record.index * record.step_min / 1440 if record.times is None else record.times)[part]
    names = {float(row): as_text(name) for row, name in enumerate(result.selected_sites)}
    y = Axis("", ticks=names, range=(len(names) - 0.5, -0.5))
    chart = Chart(
        "Cloud (grey) and the site that carries the link (red)",
        Axis("", hover="") if dated else Axis("Time", "days"),
        y,
    )
    cloudy = record.cloudy[list(result.chosen), part]
    shades = [[0, style.faint(style.SKY, 0.15)], [1, style.faint(style.GREY, 0.75)]]
    shown = Axis("Cloudy", range=(0, 1))
    chart.field(x, list(names), cloudy, shown, colorscale=shades, showscale=False, ygap=4, **QUIET)
    carried = np.where(serving[part] < 0, np.nan, serving[part])
    chart.line(x, carried, "Serving site", style.OPTICAL, shape="hvh", width=1.5, hoverinfo="x", hovertemplate=None)
    chart.traces[-1] |= {"mode": "lines+markers", "marker": {"size": 5}}
    return chart.figure(
        showlegend=False, xaxis={"showgrid": False, "range": [str(x[0]), str(x[-1])]}, yaxis={"showgrid": False}
    )


def outage_durations(result: GroundNetworkAnalysis) -> Drawn:
    if (hours := result.outage_hours) is None:
        return NEEDS_RECORD
    if not len(hours):
        return "The chosen sites have no outage in this record."
    lengths, counts = np.unique(hours, return_counts=True)
    chart = Chart(
        "Outage duration distribution", Axis("Duration", "h", log=True), Axis("Outages at least this long", log=True)
    )
    chart.line(lengths, counts[::-1].cumsum()[::-1], "", style.TOTAL, shape="vh", main=True)
    chart.traces[-1] |= {"mode": "lines+markers", "marker": {"size": 4}}
    return chart.figure()


def by_year(result: GroundNetworkAnalysis) -> Drawn:
    if len(years := result.curves.by_year()) < 2:
        return "The spread between years needs a dated cloud record of two years or more."
    outage_pct = 100 * np.array(list(years.values()))
    chart = Chart("Yearly outage in the record", Axis("", hover=""), Axis("Outage", "%"))
    chart.bars([str(year) for year in years], outage_pct, "", style.TOTAL, text=[f"{pct:.3g}" for pct in outage_pct])
    return chart.mark_y(100 * result.allowed_outage, "Target").figure(xaxis={"type": "category"})
