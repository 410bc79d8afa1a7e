"""What further gateways buy."""

import numpy as np

from models.geo.place import positions_deg
from models.studies.gateway import GatewayAnalysis
from models.wording import counted

from .. import style, world
from ..chart import Axis, Chart, Drawn, as_text
from .link import HEIGHT, UNDER_LEFT

_SEPARATION = Axis("Separation", "km", log=True)
_ALONE = "Add a second gateway to see this."
_MOST_LABELS = 12


def against_separation(result: GatewayAnalysis) -> Drawn:
    """Each site keeps its own climate and elevation; only the distance between them changes."""
    distances_km, outage_pct = result.curves.against_separation()
    names = [place.name for place in result.places]
    pair = " and ".join(names[:2]) if result.scenario.gateways else f"Two gateways like {names[0]}"
    shown_pct = [*outage_pct, result.site_outage_pct[0], result.allowed_pct]
    time = Axis("Both below the committed rate", "%", log=True, range=(min(shown_pct) / 2, 3 * max(shown_pct)))
    chart = Chart("Joint outage against separation", _SEPARATION, time, height=HEIGHT)
    chart.line(distances_km, outage_pct, pair, style.TOTAL, width=3.5, main=True)
    if (km := result.separation_km) is not None and distances_km[0] <= km <= distances_km[-1]:
        chart.mark_x(km, f"{km:.3g} km")
    chart.line(distances_km[[0, -1]], [result.site_outage_pct[0]] * 2, f"{names[0]} alone", style.RADIO, width=2)
    if len(names) <= 2:
        chart.mark_target(result.scenario.target.availability_pct, yanchor="top")
    return chart.figure()


def rain_against_separation(result: GatewayAnalysis) -> Drawn:
    found = result.curves.rain_against_separation() if result.scenario.gateways else _ALONE
    if isinstance(found, str):
        return found
    distances_km, curves = found
    margins = " and ".join(f"{margin:g}" for margin in dict.fromkeys(result.rain_margins_db))
    time = Axis("Both beyond the margin", "%", log=True)
    chart = Chart(f"Rain alone beyond {margins} dB, by two methods", _SEPARATION, time, height=HEIGHT)
    for name, outage_pct in curves.items():
        standard = name.startswith("ITU")
        colour, dash = (style.RAIN, "solid") if standard else (style.TOTAL, "dash")
        chart.line(distances_km, outage_pct.clip(1e-30), name, colour, dash=dash, main=standard)
    if (km := result.separation_km) is not None and distances_km[0] <= km <= distances_km[-1]:
        chart.mark_x(km, f"{km:.3g} km")
    return chart.figure(showlegend=True)


def against_spares(result: GatewayAnalysis) -> Drawn:
    if not result.scenario.gateways:
        return _ALONE
    active, spares = result.scenario.network.required_sites, np.arange(result.scenario.spares + 1)
    x = Axis("Spares, in the order listed", ticks={int(n): str(n) for n in spares}, range=(-0.2, spares[-1] + 0.2))
    title = f"Outage against spares, with {counted(active, 'active gateway')}"
    chart = Chart(title, x, Axis("Share of the year", "%", log=True), height=HEIGHT)
    looks = {"Outage": (style.TOTAL, "solid"), "Traffic lost": (style.RADIO, "solid")}
    for name, percents in result.curves.against_spares().items():
        colour, dash = looks.get(name, (style.GREY, "dot"))
        line, marker = {"color": colour, "dash": dash, "width": 3}, {"size": 9}
        chart.add(
            "scatter", spares, percents, name, main=name == "Outage", mode="lines+markers", line=line, marker=marker
        )
    return chart.mark_target(result.scenario.target.availability_pct, **UNDER_LEFT).figure()


def site_map(result: GatewayAnalysis) -> Drawn:
    north, east = positions_deg(result.places)
    region = world.region_around(north, east, aspect=1.6, least_deg=3)
    chart = world.map_chart("The gateways", region, height=HEIGHT)
    names = np.array([as_text(place.name) for place in result.places])
    active = np.arange(len(names)) < result.scenario.network.required_sites
    hover = "%{text}<br>Outage alone: %{customdata:.3g} %<extra></extra>"
    for role, which, colour, symbol in (
        ("Active", active, style.RADIO, "circle"),
        ("Spare", ~active, style.ORANGE, "diamond"),
    ):
        if which.any():
            chart.points(
                region.longitudes(east[which]), north[which], role, colour, symbol=symbol, size=12,
                mode="markers+text" if len(names) <= _MOST_LABELS else "markers", text=names[which].tolist(),
                textposition="top center" if role == "Active" else "bottom center", cliponaxis=False,
                customdata=np.array(result.site_outage_pct)[which], hovertemplate=hover,
            )  # fmt: skip
    return chart.figure()
