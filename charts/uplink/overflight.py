"""The link along one pass of the satellite."""

import numpy as np

from models.studies.uplink import UplinkAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn

_TIME = Axis("Time after rising", "min", hover=".2f")


def margin(result: UplinkAnalysis) -> Drawn:
    if isinstance(flight := result.flight, str):
        return flight
    margin_db = flight.margin_db
    low, high = min(max(margin_db.min(), margin_db.max() - 60), 0), max(margin_db.max(), 0)
    title = f"Margin through the pass{f' of {result.pass_start[:16]} UTC' if result.pass_start else ''}"
    chart = Chart(title, _TIME, Axis("Margin", "dB", range=(low - 2, high + 3), hover=".1f"))
    chart.line(flight.chosen.track.time_s / 60, margin_db, "", style.OPTICAL, width=3.5, main=True)
    return chart.mark_y(0, "Link drops").figure()


def data_rate(result: UplinkAnalysis) -> Drawn:
    if isinstance(flight := result.flight, str):
        return flight
    if not flight.closed_s:
        return "The link never closes in this pass, so it carries no data."
    time_s, rate_gbps = flight.carried
    title = "Data rate through the pass" if flight.modem_gbps else "Photon-limited data rate (an upper bound)"
    chart = Chart(title, _TIME, Axis("Data rate", "Gbit/s", hover=".3~g"))
    fill = {"fill": "tozeroy", "fillcolor": style.faint(style.OPTICAL)}
    chart.add(
        "scatter", time_s[::4] / 60, rate_gbps[::4], "", main=True, mode="lines",
        line={"color": style.OPTICAL, "width": 2.5}, **fill,
    )  # fmt: skip
    return chart.figure(yaxis={"exponentformat": "power", "rangemode": "tozero"})


def elevation(result: UplinkAnalysis) -> Drawn:
    if isinstance(flight := result.flight, str):
        return flight
    track = flight.chosen.track
    chart = Chart("Elevation through the pass", _TIME, Axis("Elevation", "°", range=(0, 92), hover=".1f"))
    hover = "%{y:.1f}° up, at azimuth %{customdata[0]:.0f}°<br>Range: %{customdata[1]:.0f} km<extra></extra>"
    seen = np.column_stack([track.azimuth_deg, track.range_km])
    chart.line(track.time_s / 60, track.elevation_deg, "", style.BLUE, main=True, customdata=seen, hovertemplate=hover)
    return chart.mark_y(result.scenario.passes.mask_deg, "").figure()


def point_ahead(result: UplinkAnalysis) -> Drawn:
    if isinstance(flight := result.flight, str):
        return flight
    track = flight.chosen.track
    angles = {
        "Point-ahead": track.point_ahead_urad,
        "Isoplanatic angle": np.array([link.turbulence.isoplanatic_angle_urad for link in flight.links]),
    }
    chart = Chart("Point-ahead through the pass", _TIME, Axis("Angle", "µrad", hover=".1f"))
    return chart.family(track.time_s / 60, angles).figure(yaxis={"rangemode": "tozero"})
