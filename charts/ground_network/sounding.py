"""One sounding against height, with its cloud layers shaded."""

import numpy as np

from models.studies.ground_network import GroundNetworkAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn

NEEDS_SOUNDING = "This needs a sounding."


def _profile(result: GroundNetworkAnalysis, title: str, x: Axis, lines: dict[str, tuple[str, str, str]]) -> Drawn:
    """`lines` gives the name, colour and dash of each of the profile's columns to draw."""
    if (clouds := result.clouds) is None:
        return NEEDS_SOUNDING
    top_m = min(clouds.height_m[-1], max([12_000, *(layer.top_m + 500 for layer in clouds.layers)]))
    shown = np.flatnonzero(clouds.height_m <= top_m)[:: max(1, round(top_m / 5000))]
    chart = Chart(title, x, Axis("Height", "km", range=(min(0, clouds.height_m[0] / 1000), top_m / 1000)))
    for layer in clouds.layers:
        band = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "y0": layer.base_m / 1000, "y1": layer.top_m / 1000}
        chart.layout["shapes"].append(
            band | {"fillcolor": style.faint(style.CLOUD, 0.22), "line": {"width": 0}, "layer": "below"}
        )
    for column, (name, colour, dash) in lines.items():
        chart.line(getattr(clouds, column)[shown], clouds.height_m[shown] / 1000, name, colour, dash=dash, width=2)
    return chart.figure()


def humidity(result: GroundNetworkAnalysis) -> Drawn:
    lines = {
        "humidity_pct": ("Humidity", style.BLUE, "solid"),
        "critical_pct": ("Critical humidity", style.GUIDE, "dash"),
    }
    return _profile(result, "Humidity, with cloud shaded", Axis("Relative humidity", "%", range=(0, 105)), lines)


def water(result: GroundNetworkAnalysis) -> Drawn:
    if result.clouds and not result.clouds.layers:
        return "This sounding has no cloud, so it holds no liquid water or ice."
    lines = {"liquid_g_m3": ("Liquid", style.BLUE, "solid"), "ice_g_m3": ("Ice", style.ORANGE, "solid")}
    return _profile(result, "Water in the cloud", Axis("Water content", "g/m³"), lines)


def temperature(result: GroundNetworkAnalysis) -> Drawn:
    return _profile(result, "Temperature", Axis("Temperature", "°C"), {"temperature_c": ("", style.RED, "solid")})


def pressure(result: GroundNetworkAnalysis) -> Drawn:
    return _profile(result, "Pressure", Axis("Pressure", "hPa"), {"pressure_hpa": ("", style.GREEN, "solid")})


def against_elevation(result: GroundNetworkAnalysis) -> Drawn:
    if result.clouds is None or not result.cloud_attenuation_db:
        return "This needs a sounding with cloud in it."
    link = result.scenario.link
    elevation_deg = np.linspace(min(10, link.elevation_deg), 90, 41)
    loss_db = [result.clouds.attenuation_db(link.wavelength_nm, elevation) for elevation in elevation_deg]
    chart = Chart("Attenuation against elevation", Axis("Elevation", "°"), Axis("Cloud attenuation", "dB"))
    chart.line(elevation_deg, loss_db, f"{link.wavelength_nm:g} nm", style.CLOUD, main=True)
    chart.operating_point(link.elevation_deg, result.cloud_attenuation_db, "This beam")
    return chart.figure(yaxis={"rangemode": "tozero"})
