"""Where the stations are, and what each is worth."""

import numpy as np
from numpy.typing import ArrayLike

from models.geo.place import positions_deg
from models.numerics import Array
from models.studies.mission import MissionAnalysis
from models.studies.mission.curves import TRACK_HOURS

from .. import style, world
from ..chart import Axis, Chart, Drawn, as_text, count_axis
from .delivery import NOTHING

ONE_STATION = "There is only one station. Add others to compare networks of several sizes."
_MOST_LABELS = 12
_CONTINENTS_DEG = 200
"""On a wider map the circles are too small to hold the names."""


def _unbroken(region: world.Region, latitude_deg: ArrayLike, longitude_deg: ArrayLike) -> tuple[Array, Array]:
    """x and y of a line, with a gap wherever it goes round the back of the map."""
    x = region.longitudes(longitude_deg)
    jumps = np.flatnonzero(np.abs(np.diff(x)) > 180) + 1
    return np.insert(x, jumps, np.nan).round(2), np.insert(np.asarray(latitude_deg), jumps, np.nan).round(2)


def ground_track(result: MissionAnalysis) -> Drawn:
    places, curves = result.scenario.stations, result.curves
    north, east = positions_deg(places)
    circles = np.hstack([np.column_stack([curves.circle(site), [np.nan, np.nan]]) for site in result.chosen])
    drawn = circles[:, ~np.isnan(circles[0])]
    region = world.region_around(np.append(north, drawn[0]), np.append(east, drawn[1]), aspect=1.5, least_deg=20)
    chart = world.map_chart(f"Ground track for {TRACK_HOURS} h, and the stations' coverage", region, borders=False)
    latitude_deg, longitude_deg, seen = curves.ground_track
    chart.line(*_unbroken(region, latitude_deg, longitude_deg), "Ground track", style.faint(style.GREY, 0.45), width=1)
    chart.line(*_unbroken(region, *circles), "Coverage", style.BLUE, width=1.5)
    chart.line(
        *_unbroken(region, np.where(seen, latitude_deg, np.nan), longitude_deg), "In view", style.OPTICAL, width=3
    )
    east, chosen = region.longitudes(east), np.isin(np.arange(len(places)), result.chosen)
    names = np.array([as_text(name) for name in result.names])
    for name, own, colour, symbol in (
        ("Not built", ~chosen, style.BLUE, "circle-open"),
        ("", chosen, style.BLUE, "circle"),
    ):
        if own.any():
            hover = "%{text}<extra></extra>"
            chart.points(
                east[own], north[own], name, colour, symbol=symbol, text=names[own].tolist(), hovertemplate=hover
            )
    if region.east - region.west > _CONTINENTS_DEG and result.size <= _MOST_LABELS:
        for site in result.chosen:
            chart.note(east[site], curves.circle(site)[0].max(), result.names[site], yanchor="bottom")
    elif result.size <= _MOST_LABELS:
        world.label_last(chart, region, east, north, chosen)
    return chart.figure(xaxis={"visible": False}, yaxis={"visible": False})


def worth(result: MissionAnalysis) -> Drawn:
    x, names = Axis("Lost without it", "GB a day"), [as_text(name) for name in result.selected_sites]
    chart = Chart("Marginal worth of each station", x, Axis("", hover=""), height=max(370, 120 + 24 * len(names)))
    chart.bars(result.marginal_capacity_gb, names, "Capacity", style.faint(style.GREY, 0.5), orientation="h")
    chart.bars(result.marginal_volume_gb, names, "Delivered", style.TOTAL, orientation="h")
    return chart.figure(yaxis={"autorange": "reversed", "showgrid": False, "type": "category"})


def _against_count(result: MissionAnalysis, title: str, y: Axis, lines: dict[str, tuple[str, str]]) -> Chart:
    """`lines` gives each one's attribute of a step, and its colour. The last stands for the scenario."""
    steps = list(result.curves.growth())
    chart = Chart(title, count_axis("Stations", 1, len(steps)), y)
    chosen = [as_text(", ".join(result.names[site] for site in step.sites)[:120]) for step in steps]
    for name, (key, colour) in lines.items():
        values, hover = [getattr(step, key) for step in steps], f"{y.hover_line('y')}<br>%{{text}}<extra>{name}</extra>"
        sizes, main = np.arange(1, len(steps) + 1), colour == style.TOTAL
        chart.line(sizes, np.array(values, float), name, colour, main=main, text=chosen, hovertemplate=hover)
        chart.traces[-1]["mode"] = "lines+markers"
    return chart


def volume_against_count(result: MissionAnalysis) -> Drawn:
    if len(result.names) == 1:
        return ONE_STATION
    lines = {"Capacity": ("capacity_gb", style.GUIDE), "Delivered": ("volume_gb", style.TOTAL)}
    chart = _against_count(result, "Daily volume against stations", Axis("Data", "GB a day"), lines)
    chart.operating_point(result.size, result.daily_volume_gb, "This network")
    return chart.mark_y(result.traffic.daily_gb, "Produced").figure(yaxis={"rangemode": "tozero"})


def latency_against_count(result: MissionAnalysis) -> Drawn:
    if len(result.names) == 1 or result.latency_95_h is None:
        return ONE_STATION if len(result.names) == 1 else NOTHING
    lines, target_h = {"Latency, 95 %": ("latency_95_h", style.TOTAL)}, result.scenario.target.latency_h
    chart = _against_count(result, "Latency against stations", Axis("Latency, 95 %", "h"), lines)
    chart.operating_point(result.size, result.latency_95_h, "This network")
    return chart.mark_y(target_h, f"Target {target_h:g} h").figure(yaxis={"rangemode": "tozero"})
