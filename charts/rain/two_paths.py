"""The correlation of the fades on two paths."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from models.link.combining import COMBINERS
from models.studies.rain import RainAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn

_COLOURS = {"First path": style.RAIN, "Second path": style.ORANGE, "Both": style.TOTAL}
_COMBINER_COLOURS = style.RAIN, style.TOTAL, style.PINK, style.ORANGE, style.GREEN
_DASHES = {"Second path": "dash", "Both, in one rain cell": "dot"}


def _why_none(result: RainAnalysis) -> str:
    return result.curves.why_none if result.pair else "Switch on the second path to see how often both fade together."


def plan(result: RainAnalysis) -> Drawn:
    if (reason := _why_none(result)) or not (pair := result.pair):
        return reason
    ends = {"First path": np.array([0j, result.path.fade.lengths_km[1]]), "Second path": np.array(pair.second_ends_km)}
    points = np.concatenate(list(ends.values()))
    reach = 0.6 * max(np.ptp(points.real), np.ptp(points.imag), 0.1)
    x, y = (float(part.max() + part.min()) / 2 for part in (points.real, points.imag))
    axes = Axis("x", "km", range=(x - 1.4 * reach, x + 1.4 * reach)), Axis("y", "km", range=(y - reach, y + reach))
    title = "The ground below the wet part of each path" if result.path.slant else "The paths from above"
    chart = Chart(title, *axes, equal_axes=True, height=330)
    for name, path in ends.items():
        marker = {"symbol": ["circle", "arrow"], "angleref": "previous", "size": [11, 15]}
        line = {"color": _COLOURS[name], "width": 3.5}
        chart.add("scatter", path.real, path.imag, name, mode="lines+markers", line=line, marker=marker)
    return chart.figure()


def joint_exceedance(result: RainAnalysis) -> Drawn:
    if reason := _why_none(result):
        return reason
    levels_db, curves = result.curves.joint_exceedance()
    time = Axis("Time exceeded", "%", log=True, range=(min(0.0005, result.allowed_pct / 2), 2))
    by_itu = " by ITU-R P.618" if result.pair and result.pair.separate_stations else ""
    chart = Chart(
        f"Joint attenuation exceedance{by_itu}",
        Axis("Rain attenuation", "dB", range=(0, levels_db[-1])),
        time,
        height=330,
    )
    for name, percents in curves.items():
        both, colour, dash = name == "Both", _COLOURS.get(name, style.TOTAL), _DASHES.get(name, "solid")
        chart.line(levels_db, percents.clip(1e-12), name, colour, width=4 if both else 2, dash=dash, main=both)
    margin_db = result.scenario.target.margin_db
    chart.mark_x(margin_db, f"Margin {margin_db:g} dB")
    return chart.mark_target(result.scenario.target.availability_pct).figure()


def combining(result: RainAnalysis) -> Drawn:
    if (reason := _why_none(result)) or not (pair := result.pair):
        return reason
    margins_db, curves = result.curves.outage_by_combiner()
    own_pct, chosen = max(result.combined_outage_pct or 0, 1e-12), COMBINERS[pair.placed.combining]
    least_pct = max(min(result.allowed_pct / 5, own_pct / 2), 1e-7)
    outage = Axis("Outage", "%", log=True, range=(least_pct, min(max(20 * result.allowed_pct, 2 * own_pct), 100)))
    title = "Outage by diversity combining" + ", on ITU-R P.618" * pair.separate_stations
    chart = Chart(title, Axis("Fade margin of the first path", "dB", range=(0, margins_db[-1])), outage, height=330)
    for (name, percents), colour in zip(curves.items(), _COMBINER_COLOURS, strict=True):
        own = name == chosen
        chart.line(margins_db, percents.clip(1e-12), name, colour, width=4 if own else 2, main=own)
    chart.operating_point(pair.margins_db[0], own_pct)
    return chart.mark_target(result.scenario.target.availability_pct).figure()


def _correlations(result: RainAnalysis, title: str, axis: Axis, curves: Sequence[NDArray[Any]], own: float) -> Drawn:
    x, of_fades, of_scores = curves
    chart = Chart(title, axis, Axis("Correlation", range=(0, 1.03), hover=".3f"), height=330)
    chart.line(x, of_fades, "Of the fades, ρ", style.RAIN, width=3.5, main=True)
    if result.sigma is not None:
        chart.line(x, of_scores, "Of their logarithms, ρₙ", style.PINK)
    return chart.operating_point(own, result.path_correlation or 0, "These paths").figure()


def against_angle(result: RainAnalysis) -> Drawn:
    if (reason := _why_none(result)) or not (second := result.scenario.second_path):
        return reason
    axis = Axis("Heading of the second path", "°", ticks={angle: str(angle) for angle in range(0, 361, 90)})
    curves = result.curves.correlation_against_angle()
    return _correlations(result, "Correlation against angle", axis, curves, second.angle_deg % 360)


def against_spacing(result: RainAnalysis) -> Drawn:
    if (reason := _why_none(result)) or not (second := result.scenario.second_path):
        return reason
    axis, curves = Axis("Start y of the second path", "km"), result.curves.correlation_against_spacing()
    return _correlations(result, "Correlation against spacing", axis, curves, second.y_km)


def _outage_against(result: RainAnalysis, title: str, axis: Axis, curve: Sequence[NDArray[Any]], own: float) -> Drawn:
    x, percents = curve[0], curve[1].clip(1e-12)
    span = min(percents.min(), result.allowed_pct) / 2, min(2 * max(percents.max(), result.allowed_pct), 100)
    chart = Chart(title, axis, Axis("Both down", "%", log=True, range=span), height=330)
    chart.line(x, percents, "Both down", style.TOTAL, width=3.5, main=True)
    chart.operating_point(own, float(np.interp(own, x, percents)))
    return chart.mark_target(result.scenario.target.availability_pct).figure()


def against_separation(result: RainAnalysis) -> Drawn:
    if (reason := _why_none(result)) or not (pair := result.pair):
        return reason
    if not pair.stations:
        return "The two-site method of ITU-R P.618 is for slant paths, in a climate with rain."
    axis, curve = Axis("Distance between the stations", "km", log=True), result.curves.outage_against_separation()
    return _outage_against(result, "Site diversity by ITU-R P.618", axis, curve, max(pair.separation_km, 1))


def against_delay(result: RainAnalysis) -> Drawn:
    if not (repeat := result.scenario.time_diversity):
        return "Switch on time diversity to see what sending everything twice gains."
    if reason := result.curves.why_none:
        return reason
    axis, curve = Axis("Delay between the copies", "s", log=True), result.curves.outage_against_delay()
    return _outage_against(result, "Time diversity", axis, curve, repeat.delay_s)
