"""Availability in real weather, against the number of relays."""

import numpy as np

from models.studies.relays import RelaysAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn, nines_axis
from ..weather import band
from .outage import scheme


def against_count(result: RelaysAnalysis) -> Drawn:
    if result.availability_pct is None:
        return "One steady attenuation gives no availability. Choose a place's climate, a station or a record."
    outage, interval = result.curves.weather_outage_pct
    counts, target = np.arange(len(outage)), result.scenario.target.availability_pct
    floor = max(min((outage if interval is None else interval).min(), (100 - target) / 5), (100 - target) / 1000)
    worst = max(outage.max() if interval is None else interval.max(), 100 - target, 100 - result.availability_pct)
    chart = Chart(
        f"Availability with {scheme(result)}",
        Axis("Relays, evenly placed", ticks={count: str(count) for count in counts.tolist()}),
        nines_axis(0.8 * floor, min(1.5 * worst, 120)),
    )
    hover = "Relays: %{x}<br>Availability: %{customdata:.6~g} %<extra></extra>"
    if interval is not None:
        band(chart, counts, interval[0].clip(floor), interval[1].clip(floor), style.OPTICAL)
    chart.line(
        counts,
        outage.clip(floor),
        "Availability",
        style.OPTICAL,
        customdata=100 - outage,
        hovertemplate=hover,
        main=True,
    )
    chart.points(counts, outage.clip(floor), "", style.OPTICAL, size=7, hoverinfo="skip", hovertemplate="")
    now = result.availability_pct
    chart.operating_point(result.network.count, max(100 - now, floor), customdata=[now], hovertemplate=hover)
    return chart.mark_y(100 - target, f"Target {target:.10g} %").figure()
