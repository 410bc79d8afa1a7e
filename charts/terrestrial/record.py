"""When the outages come, from measured weather."""

from typing import Any

import numpy as np

from models.studies.terrestrial import TerrestrialAnalysis
from models.wording import SHORT_MONTHS

from .. import style
from ..chart import Axis, Chart, Drawn, thinned

NEEDS_RECORD = "This needs weather hour by hour. Upload a record, or choose one of the New York stations of 2013."
NEVER_DOWN = "The link is never down in this record."
SERIES_HEIGHT = 210


def by_month(result: TerrestrialAnalysis) -> Drawn:
    outage, seen = result.monthly_outage_pct, result.statistics
    if outage is None:
        return "Typed weather has no months. Choose a place, a station or a record."
    if not np.nanmax(outage):
        return NEVER_DOWN
    target = result.scenario.target.availability_pct
    thin_months = seen.thin_months if seen else np.zeros(12, bool)
    names = [f"{month}*" if thin else month for month, thin in zip(SHORT_MONTHS, thin_months, strict=True)]
    footnote = "* under half observed" if thin_months.any() else ""
    chart = Chart("Time down by month", Axis(footnote, hover=""), Axis("Time down", "%"))
    colours = [style.OPTICAL if month == result.worst_month else style.BLUE for month in range(1, 13)]
    hover = "%{x}: down %{y:.3~g} %, up %{customdata:.5~g} %<extra></extra>"
    chart.bars(names, outage, "", colours, customdata=100 - outage, hovertemplate=hover, main=True)
    for month in np.flatnonzero(np.isnan(outage)):
        chart.note(int(month), 0, "no data", textangle=-90, yanchor="bottom")
    # Named in the legend, since a bar may stand anywhere that a label could.
    allowed = np.full(len(names), 100 - target)
    chart.line(names, allowed, f"Allowed by the {target:.10g} % target", style.GUIDE, dash="dash", width=2)
    return chart.figure(xaxis={"showgrid": False, "range": [-0.6, 11.6]})


def by_month_and_hour(result: TerrestrialAnalysis) -> Drawn:
    if result.outages is None:
        return NEEDS_RECORD
    if not result.outage_count:
        return NEVER_DOWN
    chart = Chart("Time down by month and hour", Axis("Month", hover=""), Axis("Hour of the day, UTC"))
    chart.field(
        SHORT_MONTHS, np.arange(24), result.outages.by_month_and_hour_pct.T, Axis("Time down", "%", hover=".2~g")
    )
    return chart.figure(xaxis={"showgrid": False}, yaxis={"showgrid": False, "dtick": 6})


def outage_durations(result: TerrestrialAnalysis) -> Drawn:
    if result.outages is None:
        return NEEDS_RECORD
    if not result.outage_count:
        return NEVER_DOWN
    lengths, counts = np.unique(result.outages.durations_h.round(2), return_counts=True)
    at_least = np.cumsum(counts[::-1])[::-1]
    chart = Chart("Outage duration distribution", Axis("Duration", "h"), Axis("Outages at least this long"))
    fill: dict[str, Any] = {"fill": "tozeroy", "fillcolor": style.faint(style.OPTICAL)}
    chart.line(
        np.append(0, lengths), np.append(at_least[0], at_least), "", style.OPTICAL, shape="vh", main=True, **fill
    )
    return chart.figure(yaxis={"rangemode": "tozero"})


def _series(title: str, y: Axis, time: np.ndarray, values: np.ndarray, colour: str) -> Chart:
    """The line breaks where the record has a long gap."""
    kept = thinned(values)
    steps = np.diff(time).astype(float)
    gaps = np.flatnonzero(steps > max(steps.sum() / 200, 4 * np.median(steps))) if len(steps) else kept[:0]
    at = np.searchsorted(kept, gaps, "right")
    x, drawn = np.insert(time[kept], at, time[gaps]), np.insert(values[kept], at, np.nan)
    chart = Chart(title, Axis("", hover=""), y, height=SERIES_HEIGHT)
    return chart.line(np.datetime_as_string(x, "m"), drawn, "", colour, width=1.2)


def visibility_series(result: TerrestrialAnalysis) -> Drawn:
    if result.outages is None:
        return NEEDS_RECORD
    time, visibility_km, _ = result.curves.margin_series()
    chart = _series("Visibility through the record", Axis("Visibility", "km", log=True), time, visibility_km, style.FOG)
    return chart.mark_y(result.min_visibility_km, "Link drops").figure()


def margin_series(result: TerrestrialAnalysis) -> Drawn:
    if result.outages is None:
        return NEEDS_RECORD
    time, _, margin_db = result.curves.margin_series()
    top = max(result.weather_allowance_db, 0) + 5
    axis = Axis("Margin", "dB", range=(max(min(margin_db.min(), 0) - 5, margin_db.max() - 2.5 * top - 20), top))
    return (
        _series("Margin through the record (UTC)", axis, time, margin_db, style.OPTICAL)
        .mark_y(0, "Link drops")
        .figure()
    )
