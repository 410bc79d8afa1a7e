"""What aperture, pre-distortion and elevation buy."""

import numpy as np

from models.studies.uplink import UplinkAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn
from .common import UPLINK_ONLY, threshold_chart, thresholds_dbm

_DIAMETER = Axis("Transmit diameter", "m", log=True, hover=".3~g")
_ELEVATION = Axis("Elevation", "°", hover=".1f")


def against_aperture(result: UplinkAnalysis) -> Drawn:
    curves, title = result.curves, "Threshold power against aperture"
    chart = threshold_chart(result, title, _DIAMETER, "transmitter_m", curves.by_aperture, curves.own_name)
    best = result.best_aperture
    name = f"Best, {best.transmitter_m:.2g} m"
    return chart.points(
        [best.transmitter_m], [best.threshold_power_dbm], name, style.GOLD, symbol="star", size=14
    ).figure()


def margin_map(result: UplinkAnalysis) -> Drawn:
    rows = result.curves.by_elevation_and_aperture()
    margin = np.array([thresholds_dbm(row) for row in rows]) - result.scenario.receiver.sensitivity_dbm
    if np.isnan(margin).all():
        return "The turbulence is too strong for the model at every diameter and elevation."
    diameters, elevations = [link.transmitter_m for link in rows[0]], [row[0].elevation_deg for row in rows]
    top = 3 * np.ceil(np.nanmax(margin) / 3)
    levels = {"start": top - 30, "end": top, "size": 3, "showlines": False}
    chart = Chart("Margin by aperture and elevation", _DIAMETER, _ELEVATION)
    scale = Axis("Margin", "dB", hover=".1f")
    chart.field(diameters, elevations, margin, scale, kind="contour", contours=levels, connectgaps=False)
    if np.nanmin(margin) < 0 < np.nanmax(margin):
        zero = {"start": 0, "end": 0, "size": 1, "coloring": "none"}
        line = {"color": style.OPTICAL, "width": 3}
        look = {"contours": zero, "line": line, "hoverinfo": "skip", "hovertemplate": None, "connectgaps": False}
        chart.add("contour", diameters, elevations, "Link just closes", z=margin, main=False, **look)
    return chart.operating_point(result.link.transmitter_m, result.link.elevation_deg).figure()


def _own_method(result: UplinkAnalysis) -> str:
    return next(name for name, link in result.curves.by_method.items() if link is result.link)


def against_modes(result: UplinkAnalysis) -> Drawn:
    if result.link.downlink:
        return UPLINK_ONLY
    title, axis = "Threshold power against corrected modes", Axis("Corrected modes")
    return threshold_chart(result, title, axis, "modes", result.curves.by_modes(), _own_method(result)).figure()


def order_variances(result: UplinkAnalysis) -> Drawn:
    if result.link.downlink:
        return UPLINK_ONLY
    orders, variance, error = result.curves.order_variances()
    chart = Chart(
        "Residual phase variance by Zernike order",
        Axis("Zernike radial order (1 is tilt)"),
        Axis("Phase variance", "rad²", log=True, hover=".2~g"),
    )
    chart.line(orders, variance, "Uncorrected", style.BLUE).points(orders, variance, "", style.BLUE)
    if error.any():
        chart.line(orders, error, "Corrected", style.OPTICAL, main=True).points(orders, error, "", style.OPTICAL)
    else:
        chart.note(orders.mean(), variance[1], "With no point-ahead or delay, correction leaves nothing")
    if harmful := result.link.first_harmful_order:
        chart.mark_x(harmful, f"Harmful from order {harmful}", xanchor="right" if harmful > orders.mean() else "left")
    return chart.figure()


def against_elevation(result: UplinkAnalysis) -> Drawn:
    title, curves = "Threshold power against elevation", result.curves.by_elevation
    return threshold_chart(result, title, _ELEVATION, "elevation_deg", curves, _own_method(result)).figure()


def losses_against_elevation(result: UplinkAnalysis) -> Drawn:
    links = result.curves.own_by_elevation
    holds = np.array([not link.beyond_model for link in links])
    if not holds.any():
        return "The turbulence is too strong for the model at every elevation. Use a smaller transmit diameter."
    vacuum = np.array([link.vacuum_power_dbm for link in links])
    losses = {**result.curves.losses_by_elevation(), "longer path": vacuum[-1] - vacuum}
    chart = Chart("Each loss against elevation", _ELEVATION, Axis("Loss", "dB", hover=".2f"))
    chart.family(
        [link.elevation_deg for link in links],
        {name.capitalize(): np.where(holds, loss, np.nan) for name, loss in losses.items()},
    )
    return chart.mark_x(result.link.elevation_deg, "This link").figure()
