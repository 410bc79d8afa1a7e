"""What takes a feeder network down: at each site, and in all."""

import numpy as np

from models.studies.ground_network import GroundNetworkAnalysis
from models.wording import availability

from .. import style
from ..chart import Axis, Chart, Drawn, as_text
from .network import outage_bars

NO_SATELLITE = "Only cloud is counted so far. With a satellite, each site gets its own elevation and turbulence outage."
_LOOKS = {"Cloud": (style.CLOUD, "circle"), "Turbulence": (style.OPTICAL, "diamond"), "Radio": (style.RADIO, "square")}
_LEAST_PCT = 1e-4


def by_site(result: GroundNetworkAnalysis) -> Drawn:
    if result.site_elevation_deg is None:
        return NO_SATELLITE
    seen = zip(result.selected_sites, result.site_elevation_deg, strict=True)
    names = [f"{as_text(name)}, {elevation_deg:.0f}°" for name, elevation_deg in seen]
    x = Axis("Outage", "% of the year", log=True, range=(_LEAST_PCT / 2, 150))
    chart = Chart("Outage of each site, by cause", x, Axis("Site and elevation", hover=""))
    for cause, outage in result.curves.site_outages().items():
        colour, symbol = _LOOKS[cause]
        hover = f"%{{y}}<br>Outage: %{{customdata:.3~g}} %<extra>{cause}</extra>"
        shown = np.maximum(100 * outage, _LEAST_PCT)
        chart.points(shown, names, cause, colour, symbol=symbol, size=11, customdata=100 * outage, hovertemplate=hover)
    return chart.figure(yaxis={"autorange": "reversed", "type": "category"})


def by_cause(result: GroundNetworkAnalysis) -> Drawn:
    if not (outages := result.curves.by_cause()):
        return NO_SATELLITE
    outage_pct = 100 * np.array(list(outages.values()))
    x = Axis("Outage", "% of the year", range=(0, 1.7 * outage_pct.max() or 1))
    chart = Chart("Network outage, step by step", x, Axis("", hover=""))
    colours = [style.CLOUD] * (len(outages) - 1) + [style.TOTAL]
    text = [f"up {availability(100 - own)}" for own in outage_pct]
    return outage_bars(chart, outage_pct, list(outages), colours, text=text)
