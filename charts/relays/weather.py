"""Availability in real weather, against the number of relays."""

import numpy as np

from models.studies.relays import RelaysAnalysis

from .. import style
from ..availability import AvailabilityChart
from ..chart import Axis, Drawn
from .outage import scheme


def against_count(result: RelaysAnalysis) -> Drawn:
    if result.availability_pct is None:
        return "One steady attenuation gives no availability. Choose a place's climate, a station or a record."
    outage, interval = result.curves.weather_outage_pct
    counts, target = np.arange(len(outage)), result.scenario.target.availability_pct
    floor = max(min((outage if interval is None else interval).min(), (100 - target) / 5), (100 - target) / 1000)
    worst = max(outage.max() if interval is None else interval.max(), 100 - target, 100 - result.availability_pct)
    axis = Axis("Relays, evenly placed", ticks={count: str(count) for count in counts.tolist()})
    chart = AvailabilityChart(f"Availability with {scheme(result)}", axis, floor, 1.5 * worst)
    if interval is not None:
        chart.interval(counts, *interval)
    chart.outage(counts, outage)
    chart.points(counts, outage.clip(floor), "", style.OPTICAL, size=7, hoverinfo="skip", hovertemplate="")
    return chart.finished(result.network.count, result.availability_pct, target)
