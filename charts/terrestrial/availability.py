"""How often the link is down, and why."""

import numpy as np

from models.studies.terrestrial import TerrestrialAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn, nines_axis
from ..weather import NO_STATIONS, band, stations_used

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
    nines = nines_axis(floor * 0.8, min(2 * max(outage["most"].max(), 100 - target), 120))
    chart = Chart("Availability against range", Axis("Range", "km", log=True), nines)
    hover = "Range: %{x:.3~g} km<br>Availability: %{customdata:.6~g} %<extra></extra>"
    if interval := result.curves.interval_against_range():
        band(chart, interval[0], interval[1].clip(floor), interval[2].clip(floor), style.OPTICAL)
    if not np.array_equal(outage["most"], outage["least"]):
        best = outage["least"]
        name = "If clear above the ceiling"
        chart.line(
            range_km, best.clip(floor), name, style.GUIDE, dash="dot", customdata=100 - best, hovertemplate=hover
        )
    worst = outage["most"]
    chart.line(
        range_km,
        worst.clip(floor),
        "Availability",
        style.OPTICAL,
        customdata=100 - worst,
        hovertemplate=hover,
        main=True,
    )
    now = result.availability_pct
    chart.operating_point(result.range_km, max(100 - now, floor), customdata=[now], hovertemplate=hover)
    return chart.mark_y(100 - target, f"Target {target:.10g} %").figure()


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
    return chart.mark_y(100 - target, f"Target {target:.10g} %").figure()
