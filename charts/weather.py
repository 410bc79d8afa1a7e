"""Where a place's weather comes from, and how sure it is."""

import numpy as np
from numpy.typing import ArrayLike

from models.climate.world.fog import SiteFog

from . import style
from .chart import Axis, Chart, Drawn, as_text
from .world import map_chart, region_around

NO_STATIONS = "This fog does not come from the stations near a site."


def band(chart: Chart, x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: str) -> Chart:
    """The 80 % interval round a curve. Draw it first."""
    edge_x, edge_y = np.append(x, np.flip(x)), np.append(low, np.flip(high))
    return chart.line(
        edge_x, edge_y, "80 % interval", colour, width=0, fill="toself", fillcolor=style.faint(colour),
        hoverinfo="skip", hovertemplate="", legendrank=2000,
    )  # fmt: skip


def stations_used(fog: SiteFog) -> Drawn:
    """A marker's area is its station's weight."""
    places = [fog.place, *(station.place for station in fog.stations)]
    region = region_around([p.latitude_deg for p in places], [p.longitude_deg for p in places], least_deg=1)
    chart = map_chart(f"Weather stations used for {fog.place.name}", region)
    for counted, name, colour in ((True, "Hours counted", style.BLUE), (False, "Hours estimated", style.ORANGE)):
        if used := [station for station in fog.stations if station.counted == counted]:
            marker = {"color": colour, "size": [7 + 30 * station.weight**0.5 for station in used]}
            chart.points(
                region.longitudes([s.place.longitude_deg for s in used]), [s.place.latitude_deg for s in used], name,
                colour, marker=marker, hovertemplate="%{text}<extra></extra>",
                text=[as_text(f"{s.place.name}: {s.distance_km:.0f} km, weight {s.weight:.0%}") for s in used],
            )  # fmt: skip
    chart.operating_point(float(region.longitudes(fog.place.longitude_deg)), fog.place.latitude_deg, "The site")
    return chart.figure()


def site_visibility(fog: SiteFog) -> Drawn:
    visibility_km = np.geomspace(0.05, 20, 120)
    year, low, high = (100 * one.share_below(visibility_km) for one in (fog.year, fog.low, fog.high))
    chart = Chart(
        f"Visibility distribution at {fog.place.name}",
        Axis("Visibility", "km", log=True),
        Axis("Time below", "%", log=True, range=(max(low[0], 1e-4), 100)),
    )
    return band(chart, visibility_km, low, high, style.FOG).line(visibility_km, year, "The year", style.FOG).figure()
