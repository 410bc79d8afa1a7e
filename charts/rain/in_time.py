"""Fades as they come and go."""

import numpy as np

from models.studies.rain import RainAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn, thinned


def _why_no_crossing(result: RainAnalysis) -> str:
    if result.crosses_margin:
        return ""
    side = "always" if result.outage_pct > 50 else "never"
    return result.curves.why_none or f"The fade is {side} past this margin, so there are no separate fades to count."


def series(result: RainAnalysis) -> Drawn:
    if reason := result.curves.why_none:
        return reason
    time_s, fades = result.in_time.series()
    settings = result.scenario.series
    margin_db = result.scenario.target.margin_db
    unit, seconds = ("min", 60) if time_s[-1] <= 14400 else ("h", 3600) if time_s[-1] <= 4e5 else ("days", 86400)
    frequencies = [f"{ghz:g} GHz" for ghz in (result.scenario.link.frequency_ghz, result.in_time.other_ghz or 0)]
    names = ["First path", "Second path"] if result.pair else frequencies
    title = "A random stretch of the year" if settings.peak_db is None else f"An event of {settings.peak_db:g} dB"
    deepest = max(fade.max() for fade in fades)
    shows_margin = margin_db < 4 * deepest
    top = 1.08 * max(deepest, margin_db * shows_margin) or 1
    chart = Chart(title, Axis("Time", unit), Axis("Rain attenuation", "dB", range=(0, top)), height=320)
    for fade, name, colour in zip(fades, names, (style.RAIN, style.ORANGE), strict=False):
        kept = thinned(fade)
        chart.line(time_s[kept] / seconds, fade[kept], name, colour, width=1.6, main=fade is fades[0])
    return (chart.mark_y(margin_db, f"Margin {margin_db:g} dB") if shows_margin else chart).figure()


def durations(result: RainAnalysis) -> Drawn:
    if reason := _why_no_crossing(result):
        return reason
    duration_s, count = result.in_time.durations()
    shown = np.arange(len(count)) < max((count > 1e-4 * result.fades_per_year).sum(), 2)
    title = f"Fade duration exceedance at {result.scenario.target.margin_db:g} dB"
    chart = Chart(title, Axis("Duration", "s", log=True), Axis("Fades a year", log=True), height=320)
    chart.line(duration_s[shown], count[shown], "", style.RAIN, width=3.5, main=True)
    return chart.figure()


def counts(result: RainAnalysis) -> Drawn:
    if reason := _why_no_crossing(result):
        return reason
    axes = Axis("Time step", "s", log=True), Axis("Fades a year", log=True)
    chart = Chart("Fade count against sampling interval", *axes, height=320)
    chart.line(*result.in_time.counts(), "Model", style.RAIN, width=3.5, main=True)
    if result.itu_fades_per_year:
        chart.points([10], [result.itu_fades_per_year], "ITU-R P.530-17", style.ORANGE, symbol="diamond", size=11)
    return chart.operating_point(result.scenario.series.step_s, result.fades_per_year, "This step").figure()


def slopes(result: RainAnalysis) -> Drawn:
    if reason := _why_no_crossing(result):
        return reason
    slope_db_s, curves = result.in_time.slopes()
    title = f"Fade slope at {result.scenario.target.margin_db:g} dB, over {result.scenario.series.step_s:g} s"
    chart = Chart(title, Axis("Slope", "dB/s"), Axis("Probability density", "s/dB"), height=320)
    return chart.family(slope_db_s, curves, main="Model").figure()


def dynamic_parameter(result: RainAnalysis) -> Drawn:
    scenario = result.scenario
    if scenario.rain.dynamic_from == "path" or not scenario.applies("rain.dynamic_from"):
        return "β is given for the path. Take it at a point instead, and the path's follows from its length."
    if reason := result.curves.why_none:
        return reason
    km, dynamic_per_s = result.in_time.dynamic_against_length()
    length = Axis("Ground under the wet path" if result.path.slant else "Range", "km", log=True)
    chart = Chart("Dynamic parameter against path length", length, Axis("β", "10⁻³/s", hover=".3f"), height=320)
    chart.line(km, 1000 * dynamic_per_s, "Of the fade", style.RAIN, width=3.5, main=True)
    point = np.full(2, 1000 * scenario.rain.point_dynamic_per_s)
    chart.line(km[[0, -1]], point, "Of rain at a point", style.GUIDE, dash="dash")
    return chart.operating_point(
        max(float(result.path.fade.lengths_km[1]), km[0]), 1000 * result.dynamic_per_s
    ).figure()


def spectrum(result: RainAnalysis) -> Drawn:
    if reason := result.curves.why_none:
        return reason
    if (curves := result.in_time.spectrum()) is None:
        return "The spectrum has a closed form for lognormal rain only."
    hertz, exact, asymptote = curves
    density = Axis("Power density", "dB²/Hz", log=True, range=(exact[-1], 10 * exact[0]))
    chart = Chart("Power spectral density of the fade", Axis("Frequency", "Hz", log=True), density, height=320)
    chart.line(hertz, exact, "Model", style.RAIN, width=3.5, main=True)
    return chart.line(hertz, asymptote, "20 dB a decade", style.GUIDE, dash="dash").figure()
