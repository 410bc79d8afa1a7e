"""How often the link is down, and why."""

import numpy as np

from models.studies.terrestrial import TerrestrialAnalysis

from .. import style
from ..availability import AvailabilityChart
from ..chart import Axis, Chart, Drawn
from ..weather import NO_STATIONS, stations_used

NEEDS_STATISTICS = "One weather condition gives no availability. Choose a station, a record or a distribution."


def _floor_pct(result: TerrestrialAnalysis) -> float:
    """The rarest outage worth showing: well below the target's, and below the link's own."""
    allowed, outage = 100 - result.scenario.target.availability_pct, 100 - (result.availability_pct or 0)
    return max(min(allowed / 20, outage / 2 or allowed), allowed / 1000)


def against_range(result: TerrestrialAnalysis) -> Drawn:
    if result.availability_pct is None:
        return NEEDS_STATISTICS
    range_km, outage = result.curves.outage_against_range()
    floor, target = _floor_pct(result), result.scenario.target.availability_pct
    worst = 2 * max(outage["most"].max(), 100 - target)
    chart = AvailabilityChart("Availability against range", Axis("Range", "km", log=True, hover=".3~g"), floor, worst)
    if interval := result.curves.interval_against_range():
        chart.interval(*interval)
    if not np.array_equal(outage["most"], outage["least"]):
        chart.outage(range_km, outage["least"], "If clear above the ceiling")
    chart.outage(range_km, outage["most"])
    return chart.finished(result.range_km, result.availability_pct, target)


def fog_stations(result: TerrestrialAnalysis) -> Drawn:
    return stations_used(fog) if (fog := result.weather.site_fog) else NO_STATIONS


def exceedance(result: TerrestrialAnalysis) -> Drawn:
    if result.availability_pct is None:
        return NEEDS_STATISTICS
    loss_db, curves = result.curves.exceedance()
    floor, target = _floor_pct(result), result.scenario.target.availability_pct
    chart = Chart(
        "Attenuation exceedance (CCDF)",
        Axis("Weather loss over the path", "dB", range=(0, loss_db[-1])),
        Axis("Time exceeded", "%", log=True, range=(floor, 100)),
    )
    chart.line(loss_db, curves.pop("total").clip(floor / 10), "All weather", style.TOTAL, width=4.5, main=True)
    for cause, exceeded in curves.items():
        if exceeded.max() > floor:
            chart.line(loss_db, exceeded.clip(floor / 10), cause.title(), style.CAUSES[cause], width=2)
    if (allowance := result.weather_allowance_db) > 0:
        chart.mark_x(allowance, f"Allowance {allowance:.1f} dB")
        chart.operating_point(allowance, max(100 - result.availability_pct, floor))
    return chart.mark_target(target).figure()
