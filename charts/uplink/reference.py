"""The atmosphere above the station."""

import numpy as np

from models.studies.uplink import UplinkAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn


def turbulence_profile(result: UplinkAnalysis) -> Drawn:
    height_km = np.geomspace(0.01, 25, 150)
    chart = Chart(
        "Turbulence against height",
        Axis("Cn²", "m⁻²ᐟ³", log=True, hover=".2e"),
        Axis("Height above the station", "km", log=True),
    )
    return chart.line(result.link.profile.cn2(1000 * height_km), height_km, "", style.OPTICAL, main=True).figure()


def wind_profile(result: UplinkAnalysis) -> Drawn:
    height_km, path = np.linspace(0, 25, 101), result.link.turbulence
    chart = Chart("Wind against height", Axis("Speed", "m/s"), Axis("Height above the station", "km"))
    chart.line(
        path.profile.wind_m_s(1000 * height_km), height_km, "Wind" * bool(path.slew_mrad_s), style.BLUE, main=True
    )
    if path.slew_mrad_s:
        chart.line(path.crossing_speed_m_s(1000 * height_km), height_km, "With the slew", style.GUIDE, dash="dot")
    return chart.figure(xaxis={"rangemode": "tozero"})


def isoplanatic_angle(result: UplinkAnalysis) -> Drawn:
    link, links = result.link, result.curves.own_by_elevation
    angle = [one.turbulence.isoplanatic_angle_urad for one in links]
    top = 1.12 * max(*angle, 0 if link.downlink else link.point_ahead_urad)
    chart = Chart("Isoplanatic angle against elevation", Axis("Elevation", "°"), Axis("Angle", "µrad", range=(0, top)))
    chart.line([one.elevation_deg for one in links], angle, "Isoplanatic angle", style.OPTICAL, main=True)
    chart.operating_point(link.elevation_deg, result.isoplanatic_angle_urad)
    return (chart if link.downlink else chart.mark_y(link.point_ahead_urad, "Point-ahead")).figure()
