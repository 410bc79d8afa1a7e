"""Where the decibels go, and what buys them back."""

import numpy as np

from models.studies.terrestrial import TerrestrialAnalysis

from .. import style
from ..budget import waterfall as budget_waterfall
from ..chart import Axis, Chart, Drawn


def _weather(result: TerrestrialAnalysis) -> str:
    return f"{result.scenario.target.availability_pct:.10g} % weather" if result.loss else "this weather"


def _margin_axis(result: TerrestrialAnalysis, highest: float) -> Axis:
    return Axis("Margin", "dB", range=(min(-30, result.margin_db - 10), max(highest, 0) + 5))


def waterfall(result: TerrestrialAnalysis) -> Drawn:
    title = f"Link budget in {_weather(result)}"
    return budget_waterfall(title, result.curves.budget())


def margin_against_range(result: TerrestrialAnalysis) -> Drawn:
    range_km, curves = result.curves.margin_against_range()
    own = list(curves)[1]
    chart = Chart(
        f"Margin against range in {_weather(result)}", Axis("Range", "km"), _margin_axis(result, curves[own].max())
    )
    chart.family(range_km, curves, main=own).mark_y(0, "Link drops")
    return chart.operating_point(result.range_km, result.margin_db).figure()


def margin_against_power(result: TerrestrialAnalysis) -> Drawn:
    power_dbm, curves = result.curves.margin_against_power()
    chart = Chart(f"Margin against power in {_weather(result)}", Axis("Transmit power", "dBm"), Axis("Margin", "dB"))
    chart.family(power_dbm, curves, main=list(curves)[1]).mark_y(0, "Link drops")
    return chart.operating_point(result.budget.power_dbm, result.margin_db).figure()


def power_against_visibility(result: TerrestrialAnalysis) -> Drawn:
    visibility_km, curves = result.curves.power_against_visibility()
    sensitivity, allowance = result.budget.sensitivity_dbm, result.weather_allowance_db
    chart = Chart(
        "Received power in fog",
        Axis("Visibility", "km", log=True),
        Axis(
            "Received power", "dBm", range=(sensitivity + min(allowance, 0) - 25, sensitivity + max(allowance, 0) + 5)
        ),
    )
    chart.family(visibility_km, curves, main=result.curves.fog_model_name).mark_y(sensitivity, "Sensitivity")
    if visibility_km[0] <= result.min_visibility_km <= visibility_km[-1]:
        chart.operating_point(result.min_visibility_km, sensitivity, "Link drops")
    return chart.figure()


def margin_against_divergence(result: TerrestrialAnalysis) -> Drawn:
    divergence, curves = result.curves.margin_against_divergence()
    chart = Chart(
        "Margin against divergence", Axis("Divergence", "mrad", log=True), _margin_axis(result, curves["steady"].max())
    )
    if result.scenario.pointing.sways:
        best = int(curves["scenario"].argmax())
        chart.line(divergence, curves["steady"], "Without sway", style.GUIDE, dash="dot")
        chart.line(divergence, curves["scenario"], "With sway", style.OPTICAL, main=True)
        chart.mark_x(divergence[best], f"Best {divergence[best]:.2g} mrad")
    else:
        chart.line(divergence, curves["steady"], "No jitter (set it under Pointing)", style.OPTICAL, main=True)
    chart.operating_point(result.scenario.transmitter.divergence_mrad, result.margin_db)
    return chart.mark_y(0, "Link drops").figure()


def sun_path(result: TerrestrialAnalysis) -> Drawn:
    receiver = result.scenario.receiver
    compass: dict[float, str] = {
        0: "N",
        45: "NE",
        90: "E",
        135: "SE",
        180: "S",
        225: "SW",
        270: "W",
        315: "NW",
        360: "N",
    }
    clear = f"clears the receiver by {result.sun_clearance_deg:.2g}°"
    chart = Chart(
        f"The sun {clear if result.sun_clearance_deg else 'crosses the receiver’s view'}",
        Axis("Azimuth", "°", range=(0, 360), ticks=compass),
        Axis("Elevation", "°", range=(min(-10, receiver.elevation_deg - 5), 90)),
    )
    paths = result.curves.sun_paths().items()
    for (day, (azimuth, elevation)), colour in zip(paths, (style.ORANGE, style.GREEN, style.BLUE), strict=True):
        wraps = np.abs(np.diff(azimuth, prepend=azimuth[0])) > 180
        chart.line(azimuth, np.where(wraps, np.nan, elevation), day, colour)
    return (
        chart.mark_y(0, "")
        .operating_point(receiver.azimuth_deg, receiver.elevation_deg, "Receiver looks here")
        .figure()
    )
