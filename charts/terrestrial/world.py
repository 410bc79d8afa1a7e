"""The same equipment at every weather station on Earth."""

import numpy as np
from plotly.colors import get_colorscale

from models.studies.terrestrial import TerrestrialAnalysis

from .. import style
from ..chart import Drawn, as_text
from ..world import Region, map_chart

_TICKS_KM = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100)


def longest_links(result: TerrestrialAnalysis) -> Drawn:
    stations, range_km = result.curves.longest_links_km()
    if not range_km.any():
        return "This equipment closes no link, even in clear air."
    region, target = Region(-180, 180, -60, 84), result.scenario.target.availability_pct
    chart = map_chart(f"Longest link that meets {target:.10g} % in fog and haze", region, height=400, borders=False)
    shade = np.log10(range_km.clip(1e-3))
    low, high = np.percentile(shade, [1, 99])
    bar = {"title": {"text": "Range (km)", "side": "right"}, "thickness": 14, "outlinewidth": 0}
    bar |= {"tickvals": np.log10(_TICKS_KM), "ticktext": [f"{km:g}" for km in _TICKS_KM]}
    marker = {"color": shade.round(3), "colorscale": get_colorscale(style.MAP_SCALE), "cmin": low, "cmax": high}
    chart.points(
        stations.longitude_deg, stations.latitude_deg, "", style.GUIDE, marker=marker | {"size": 4, "colorbar": bar},
        text=[as_text(name.decode()) for name in stations.name], customdata=range_km.round(3),
        hovertemplate="%{text}: %{customdata:.3~g} km<extra></extra>",
    )  # fmt: skip
    site = result.path.place
    chart.operating_point(float(region.longitudes(site.longitude_deg)), site.latitude_deg, "")
    return chart.figure(xaxis={"visible": False}, yaxis={"visible": False})
